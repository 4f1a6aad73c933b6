"""The user's weights as whole numbers, so that sums and comparisons are exact."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, NamedTuple

from eulerzdd.errors import InputError
from eulerzdd.labels import LabelledGraph

__all__ = ["Lengths"]


class Lengths(NamedTuple):
    """The weight of edge ``e`` is ``whole[e] / denominator``."""

    whole: list[int]
    denominator: int = 1

    @classmethod
    def of(cls, graph: LabelledGraph, weights: Sequence[Any] | None, name: str) -> Lengths:
        """Convert the edges' weights, which are numbers or their text. The default weight is 1.

        `name` is what an error message calls the weights.
        """
        if weights is None:
            return cls([1] * graph.structure.m)
        ratios = []
        for edge, weight in enumerate(weights):
            if (ratio := _ratio(weight)) is None:
                (step,) = graph.edges([edge])
                found = f"no {name!r}" if weight is None else f"{weight!r} for {name!r}"
                raise InputError(
                    f"the edge {step[:2]!r} has {found}; "
                    "every edge needs a finite number, 0 or more"
                )
            ratios.append(ratio)
        common = math.lcm(*{denominator for _, denominator in ratios})
        return cls([numerator * (common // own) for numerator, own in ratios], common)

    def as_weight(self, total: int) -> int | float:
        """Convert a sum of whole lengths back: to an int if all weights are whole, else a float."""
        return total if self.denominator == 1 else float(Decimal(total) / self.denominator)


def _ratio(weight: Any) -> tuple[int, int] | None:
    """The numerator and denominator of a weight, or None if it is no valid weight.

    A float is taken as it prints, so that 0.1 and 0.2 add up to 0.3.
    """
    with suppress(ValueError, ArithmeticError):
        if isinstance(weight, str):
            weight = int(weight) if weight.isdecimal() else float(weight)
        if isinstance(weight, float | int | Real | Decimal) and not weight < 0:
            if isinstance(weight, float) or not isinstance(weight, Integral | Fraction):
                return Decimal(str(weight)).as_integer_ratio()
            return int(weight.numerator), int(weight.denominator)
    return None
