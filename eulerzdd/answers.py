"""Answers that need not be exact, and say how good they are."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from eulerzdd.trail import Trail

__all__ = ["Estimate", "Route"]

_DIGITS = 6  # that an estimate keeps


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


@dataclass(frozen=True, repr=False)
class Estimate:
    """About how many trails there are, from `estimate_trails` or `estimate_circuits`.

    Attributes
    ----------
    low, high
        A 95% interval for the true number. It has no width if and only if `value` is exact.
    note
        Why the interval was widened, or why there is no trail; else None.

    Examples
    --------
    >>> print(Estimate(16 * 10**418, 146 * 10**417, 174 * 10**417))
    1.6e419 ± 9%
    >>> Estimate(2000, 150, 31000)
    <Estimate 2,000 (150 to 31,000)>
    """

    value: int
    low: int
    high: int
    note: str | None = None

    @classmethod
    def exactly(cls, count: int, note: str | None = None) -> Estimate:
        return cls(count, count, count, note)

    @classmethod
    def from_logs(cls, *logs: float, note: str | None = None) -> Estimate:
        """From the natural logarithms of value, low and high, where some trail has been seen."""
        ways: list[Callable[[float], int]] = [round, math.floor, math.ceil]
        value, low, high = (max(_whole(log, way), 1) for log, way in zip(logs, ways, strict=True))
        return cls(value, low, max(high, low + 1), note)

    @property
    def exact(self) -> bool:
        return self.low == self.high

    @property
    def log10(self) -> float:
        """The decimal logarithm of `value`, which may be too large for a float."""
        return math.log10(self.value) if self.value else -math.inf

    def __str__(self) -> str:
        if self.exact:
            return f"{_written(self.value, _DIGITS if self.value >= 10**15 else 15)} ± 0% (exact)"
        error = Fraction(max(self.high - self.value, self.value - self.low), self.value)
        if error > 0.5:
            value, low, high = (_written(n, 2) for n in (self.value, self.low, self.high))
            return f"{value} ({low} to {high})"
        # The error is rounded up, and the value has the digits that it leaves meaning.
        decimals = min(max(-math.floor(math.log10(error or 1e-9) + 1.7), 0), _DIGITS)
        percent = math.ceil(error * 10 ** (2 + decimals)) / 10**decimals
        return f"{_written(self.value, 2 + (error < 0.06) + decimals)} ± {percent:.{decimals}f}%"

    def __repr__(self) -> str:
        return f"<Estimate {self}>"


def _whole(log: float, rounded: Callable[[float], int]) -> int:
    exponent = max(math.floor(log / math.log(10)) - 2 * _DIGITS, 0)
    return int(rounded(math.exp(log - exponent * math.log(10))) * 10**exponent)


def _written(number: int, digits: int) -> str:
    if number < 10 ** max(digits, 6):
        return f"{number:,}"
    exponent, fraction = divmod(math.log10(number), 1)
    mantissa, carry = f"{10**fraction:.{digits - 1}e}".split("e")
    return f"{mantissa}e{exponent + int(carry):.0f}"
