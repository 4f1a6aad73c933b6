"""Products of factorials, as large as a genome's."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from eulerzdd.structure.split import product

if TYPE_CHECKING:
    from flint import fmpz

__all__ = ["factorials"]


def factorials(numbers: Iterable[int]) -> fmpz:
    """The product of their factorials, as FLINT's integer, which divides in nearly linear time."""
    from flint import fmpz

    times: Counter[Any] = Counter(numbers)
    powers: list[Any] = [fmpz.fac_ui(number) ** times[number] for number in times if number > 1]
    return fmpz(product(powers))
