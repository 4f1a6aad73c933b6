"""Products and factorials, from a few digits to as many as a genome's count has."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from flint import fmpz

__all__ = ["factorial", "factorials", "product"]

# Python's integers are quicker than FLINT up to about these sizes: for the argument of a single
# factorial, and for the sum of the arguments in a product of factorials.
_MAX_FACTORIAL = 20_000
_MAX_SUM = 1000


def product(factors: Iterable[int]) -> int:
    """Multiply in a balanced tree, which is far faster than in a row for many large numbers.

    >>> product([2, 3, 7]), product([])
    (42, 1)
    """
    level = list(factors)
    while len(level) > 2:
        level = [math.prod(level[i : i + 2]) for i in range(0, len(level), 2)]
    return math.prod(level)


def factorial(n: int) -> int:
    """Return n!. FLINT computes it if n is large enough to repay the import."""
    return math.factorial(n) if n < _MAX_FACTORIAL else int(factorials([n]))


def factorials(numbers: Collection[int]) -> int | fmpz:
    """Multiply the factorials of some natural numbers.

    A large result is FLINT's integer, which divides in nearly linear time.

    >>> factorials([3, 3, 2])
    72
    """
    if sum(numbers) <= _MAX_SUM:
        return math.prod(map(math.factorial, numbers))
    from flint import fmpz

    times: Counter[Any] = Counter(numbers)
    powers: list[Any] = [fmpz.fac_ui(number) ** times[number] for number in times if number > 1]
    return fmpz(product(powers))
