"""Answers that need not be exact, and say how good they are."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from eulerzdd import notebook
from eulerzdd.trail import Trail, outline

__all__ = ["Estimate", "Route"]

_DIGITS = 6  # the most significant digits that an estimate shows


@dataclass(frozen=True)
class Route:
    """A cheap trail, from `cheapest_trail` or `cheapest_circuit`.

    Attributes
    ----------
    trail : Trail
        The best trail found.
    total : int, float or Fraction
        The sum of the costs of its turns.
    bound : int, float or Fraction
        No trail costs less than this.
    optimal : bool
        Whether the trail is proved to be a cheapest one; `bound` then equals `total`. With costs
        that are floats, the proof holds up to the rounding of their sum.

    Examples
    --------
    >>> from eulerzdd import cheapest_trail, rules
    >>> route = cheapest_trail([("a", "b"), ("b", "a"), ("a", "c")], rules.u_turn)
    >>> route.trail.vertices, route.total, route.optimal
    (('a', 'b', 'a', 'c'), 1, True)
    """

    trail: Trail
    total: int | float | Fraction
    bound: int | float | Fraction
    optimal: bool

    def _repr_html_(self) -> str:
        rows = {"total": self.total, "bound": self.bound, "optimal": self.optimal}
        title = f"Route of {len(self.trail):,} steps"
        return notebook.table(title, [*rows.items(), ("nodes", outline(self.trail))])


@dataclass(frozen=True, repr=False)
class Estimate:
    """An approximate number of trails, from `estimate_trails` or `estimate_circuits`.

    Attributes
    ----------
    value : int
        The best guess.
    low, high : int
        A 95% interval for the true number. It has no width if and only if `value` is exact.
    note : str or None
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
        """Make the estimate of a number that is known.

        Parameters
        ----------
        count
            The number.
        note
            A remark for the user.

        Returns
        -------
        Estimate
            An estimate whose interval has no width.

        Examples
        --------
        >>> Estimate.exactly(264)
        <Estimate 264 ± 0% (exact)>
        """
        return cls(count, count, count, note)

    @classmethod
    def from_logs(cls, *logs: float, note: str | None = None) -> Estimate:
        """Make an estimate from logarithms, for a graph that is known to have a trail.

        Parameters
        ----------
        *logs
            The natural logarithms of `value`, `low` and `high`.
        note
            A remark for the user.

        Returns
        -------
        Estimate
            An estimate of at least 1. Its interval is rounded outwards, and always has a width.

        Examples
        --------
        >>> Estimate.from_logs(1000, 999.9, 1000.1)
        <Estimate 2.0e434 ± 11%>
        """
        ways: list[Callable[[float], int]] = [round, math.floor, math.ceil]
        value, low, high = (max(_whole(log, way), 1) for log, way in zip(logs, ways, strict=True))
        return cls(value, low, max(high, low + 1), note)

    @property
    def exact(self) -> bool:
        """Whether `value` is the true number.

        Examples
        --------
        >>> Estimate(100, 90, 110).exact
        False
        """
        return self.low == self.high

    @property
    def log10(self) -> float:
        """The decimal logarithm of `value`, which may be too large for a float.

        Examples
        --------
        >>> Estimate.exactly(10**400).log10
        400.0
        """
        return math.log10(self.value) if self.value else -math.inf

    def __str__(self) -> str:
        if self.exact:
            return f"{_written(self.value, _DIGITS if self.value >= 10**15 else 15)} ± 0% (exact)"
        error = Fraction(max(self.high - self.value, self.value - self.low), self.value)
        if error > 0.5:
            value, low, high = (_written(n, 2) for n in (self.value, self.low, self.high))
            return f"{value} ({low} to {high})"
        # The error is rounded up, and the value shows only the digits that the error leaves sure.
        decimals = min(max(-math.floor(math.log10(error or 1e-9) + 1.7), 0), _DIGITS)
        percent = math.ceil(error * 10 ** (2 + decimals)) / 10**decimals
        return f"{_written(self.value, 2 + (error < 0.06) + decimals)} ± {percent:.{decimals}f}%"

    def __repr__(self) -> str:
        return f"<Estimate {self}>"

    def _repr_html_(self) -> str:
        interval = " to ".join(_written(end, 3) for end in (self.low, self.high))
        rows = {"95% interval": None if self.exact else interval, "note": self.note}
        return notebook.table(f"Estimate: {self}", [row for row in rows.items() if row[1]])


def _whole(log: float, rounded: Callable[[float], int]) -> int:
    """Return ``exp(log)`` as an integer, even where a float would overflow.

    Only the leading digits are computed and `rounded`. The rest are 0.
    """
    exponent = max(math.floor(log / math.log(10)) - 2 * _DIGITS, 0)
    return int(rounded(math.exp(log - exponent * math.log(10))) * 10**exponent)


def _written(number: int, digits: int) -> str:
    """Format a short number in full, and a long one in scientific notation with `digits` digits."""
    if number < 10 ** max(digits, 6):
        return f"{number:,}"
    exponent, fraction = divmod(math.log10(number), 1)
    mantissa, carry = f"{10**fraction:.{digits - 1}e}".split("e")
    return f"{mantissa}e{exponent + int(carry):.0f}"
