"""A 95% confidence interval for the mean of independent descents, given their logarithms."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

__all__ = ["FEWEST_REACHED", "Interval", "interval_of"]

FEWEST_REACHED = 12
# Descents are *uneven* if their variance, relative to the mean squared, is above this. Their mean
# may then be too low, because rare, large descents have not been seen yet.
_EVEN = 0.75
_CAUTION = 1.5  # widens the interval that the log-normal model gives for uneven descents
_Z = 1.959964


@dataclass(frozen=True)
class Interval:
    """An estimate and its 95% interval. `value`, `low` and `high` are natural logarithms."""

    value: float
    low: float
    high: float
    # The variance of one descent, relative to the mean squared. For uneven descents it is at least
    # the variance of their logarithms.
    variance: float
    note: str | None = None  # why the interval is wider than the standard error suggests

    @property
    def error(self) -> float:
        """The larger half of the interval, relative to the value."""
        return math.expm1(min(max(self.high - self.value, self.value - self.low), 700))

    def descents_for(self, error: float) -> float:
        """Estimate how many descents of this variance reach `error`, with a small margin."""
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

    If the number of descents was chosen from the variance of the first ones, pass that variance as
    `least_variance`. The interval then cannot shrink just because the later descents happen to
    agree. This is Stein's two-stage method.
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

    # A descent's logarithm is a sum of many small terms, so it is nearly normal. A log-normal model
    # therefore predicts what unseen large descents add to the mean (Cox's interval). The result
    # covers both that interval and the plain one.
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
    """The 97.5% quantile of Student's t for a sample of `n`, by a series in 1 / (n - 1)."""
    z, freedom = _Z, n - 1
    return z + (z**3 + z) / (4 * freedom) + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * freedom**2)
