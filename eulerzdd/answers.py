"""Answers that need not be exact, and say how good they are."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from eulerzdd.trail import Trail

__all__ = ["Route"]


@dataclass(frozen=True)
class Route:
    """A cheap trail, from `cheapest_trail` or `cheapest_circuit`.

    Attributes
    ----------
    total
        The sum of the costs of its turns.
    bound
        No trail costs less than this.
    optimal
        Whether it is proved that none costs less than `total`, which is then the bound. With costs
        that are floats, that holds up to the rounding of their sum.
    """

    trail: Trail
    total: int | float | Fraction
    bound: int | float | Fraction
    optimal: bool
