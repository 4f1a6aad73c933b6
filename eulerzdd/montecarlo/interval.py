"""A 95% interval for the mean of independent descents, which are known by their logarithms."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

__all__ = ["FEWEST_REACHED", "Interval", "interval_of"]

FEWEST_REACHED = 12
# Past this variance, relative to the mean squared, the mean may lack some rare, large descents.
_EVEN = 0.75
_CAUTION = 1.5  # on the width that a normal model gives for uneven descents
_Z = 1.959964


@dataclass(frozen=True)
class Interval:
    """An estimate and its 95% interval. `value`, `low` and `high` are natural logarithms."""

    value: float
    low: float
    high: float
    variance: (
        float  # of one descent, relative to the mean squared; for uneven descents, of its logarithm
    )
    note: str | None = None  # why it is wider than the descents' standard error

    @property
    def error(self) -> float:
        """The larger half of the interval, relative to the value."""
        return math.expm1(min(max(self.high - self.value, self.value - self.low), 700))

    def descents_for(self, error: float) -> float:
        """About how many such descents give this error, with a little to spare."""
        return 1.1 * self.variance * (_Z / math.log1p(error)) ** 2 + 4

    def checked_by(self, other: Interval | None) -> Interval:
        """This interval, widened to hold `other` if the two do not overlap."""
        if other is None or (other.low <= self.high and self.low <= other.high):
            return self
        note = (
            "descents from different starts, at different speeds, disagree; the interval holds both"
        )
        low, high = min(self.low, other.low), max(self.high, other.high)
        return replace(self, low=low, high=high, note=note)


def interval_of(logs: list[float], least_variance: float = 0) -> Interval | None:
    """The interval for descents with these logarithms, or None if too few reached one circuit.

    If the number of descents was chosen from the variance of the first ones, pass that as
    `least_variance`. A sample that happens to look even then gets no narrower interval. This is
    Stein's two-stage method.
    """
    n, reached = len(logs), np.array([log for log in logs if log > -math.inf])
    if len(reached) < FEWEST_REACHED:
        return None
    weights = np.exp(np.array(logs) - reached.max())
    value = float(reached.max() + math.log(weights.mean()))
    variance = max(float(weights.var(ddof=1) / weights.mean() ** 2), least_variance)
    # The last term covers events too rare to have been seen in this many descents.
    half = _student(n) * math.sqrt(variance / n) + 0.1 / n * math.sqrt(variance) + 1e-6
    spread = float(reached.var(ddof=1))
    if max(variance, spread) <= _EVEN:
        return Interval(value, value - half, value + half, variance)

    # A descent's logarithm is a sum of many small terms, so nearly normal. That tells what unseen
    # large descents add to the mean (Cox's interval). Both intervals are kept.
    k = len(reached)
    modelled = float(reached.mean()) + spread / 2 + math.log(k / n)
    doubt = spread / k + spread**2 / (2 * (k - 1)) + 1 / k - 1 / n
    wide = _CAUTION * _student(k) * math.sqrt(doubt)
    note = "the descents differ widely, so the interval is widened by a model of their spread"
    if k < n:
        note = f"only {k} of {n} descents reached one circuit, and {note}"
    low, high = min(value - half, modelled - wide), max(value + half, modelled + wide)
    return Interval(max(value, modelled), low, high, max(variance, spread), note)


def _student(n: int) -> float:
    """The 97.5% point of Student's t for `n` values, by its series in the degrees of freedom."""
    z, freedom = _Z, n - 1
    return z + (z**3 + z) / (4 * freedom) + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * freedom**2)
