"""Products and factorials, as large as a genome's."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from flint import fmpz

__all__ = ["factorial", "factorials", "product"]


def product(factors: Iterable[int]) -> int:
    """The product, in a balanced tree, which is far faster for many large numbers."""
    level = list(factors)
    while len(level) > 2:
        level = [math.prod(level[i : i + 2]) for i in range(0, len(level), 2)]
    return math.prod(level)


def factorial(n: int) -> int:
    """By FLINT where that repays importing it."""
    return math.factorial(n) if n < 20_000 else int(factorials([n]))


def factorials(numbers: Iterable[int]) -> fmpz:
    """The product of their factorials, as FLINT's integer, which divides in nearly linear time."""
    from flint import fmpz

    times: Counter[Any] = Counter(numbers)
    powers: list[Any] = [fmpz.fac_ui(number) ** times[number] for number in times if number > 1]
    return fmpz(product(powers))
