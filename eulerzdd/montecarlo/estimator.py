"""Decides how many descents an estimate makes, and how slow they are.

Descents are first made slower until they agree. Then more are made until the interval is narrow.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from eulerzdd.errors import OutOfTime
from eulerzdd.montecarlo.annealing import Annealer, Descent, Schedule
from eulerzdd.montecarlo.interval import Interval, interval_of
from eulerzdd.runtime.run import MORE_TIME, Run
from eulerzdd.units import format_seconds
from eulerzdd.wording import function, say

__all__ = ["Estimator"]

_ROUND = 32  # descents
_WANTED_VARIANCE, _ENOUGH_VARIANCE = 0.15, 0.4
_MOST_SLOWING = 16


class Estimator:
    """Makes descents in rounds, each with a slower schedule than the one before.

    The estimate comes from the last round. The round before only widens the interval if the two
    disagree, or stands in while the last has no interval.

    A descent's time does not depend on its result, so stopping at the deadline adds no bias.
    """

    def __init__(
        self, annealer: Annealer, error: float, run: Run, worded: Callable[[Interval], str]
    ) -> None:
        """`worded` turns the interval so far into the text beside the progress bar."""
        self._annealer, self._error, self._worded = annealer, error, worded
        self._run = run.watched(self._show)
        self._descents: list[Descent] = []
        self._first: Interval | None = None  # from this round's first descents
        self._earlier: Interval | None = None  # of the round before
        self._shown: Interval | None = None

    def estimate(self, schedule: Schedule) -> Interval:
        """Return an interval within the wanted error, or the best one when time runs out."""
        with suppress(OutOfTime):
            self._rounds(schedule)
        if (interval := self._interval()) is not None:
            return interval
        reached = sum(descent.log_count > -math.inf for descent in self._descents)
        cause, ways_out = "too few descents of the random walk have finished", [MORE_TIME]
        if len(self._descents) >= _ROUND:
            cause = (
                f"only {reached} of {len(self._descents)} descents of the walk reached one circuit"
            )
            few = "The rule may allow few trails, or none; {} looks for one."
            ways_out.append(say(few, function("find_trail")))
        seconds = format_seconds(self._run.max_seconds or 0)
        raise OutOfTime(f"there is no estimate after {seconds}: {cause}", *ways_out)

    def _rounds(self, schedule: Schedule) -> None:
        """Slow the schedule until the descents agree, then add descents to reach the error."""
        while True:
            seconds = self._begin_round(schedule)
            first = self._first
            if self._earlier and first and first.variance <= _ENOUGH_VARIANCE:
                if self._reach_error(schedule):
                    return
                first = self._interval()
            slowing = first.variance / _WANTED_VARIANCE if first else _MOST_SLOWING / 4
            # The next round must be at least twice as slow, and fit into the time left. If it
            # cannot, spend the remaining time on more descents in this round.
            affordable = 0.8 * self._run.seconds_left / seconds if seconds else math.inf
            while affordable < 2:
                self._add(schedule, _ROUND)
            slowing = min(max(slowing, 2), _MOST_SLOWING, affordable)
            sweeps = math.ceil(schedule.sweeps * slowing)
            schedule = replace(schedule.refined(self._descents), sweeps=sweeps)

    def _begin_round(self, schedule: Schedule) -> float:
        """Make a round's first descents, and return the seconds that they took.

        Once half of them are done they replace the previous round's descents, whose interval is
        kept in `_earlier`.
        """
        started = self._run.seconds_used
        descents: list[Descent] = []
        for descent in self._annealer.descents(schedule, _ROUND, self._run):
            descents.append(descent)
            if len(descents) == _ROUND // 2:
                self._earlier = self._own_interval()
                self._descents, self._first = descents, None
        self._first = self._own_interval()
        self._shown = self._interval()
        return self._run.seconds_used - started

    def _reach_error(self, schedule: Schedule) -> bool:
        """Add descents until the interval is narrow enough. Return False if they prove uneven."""
        interval = self._first
        while interval is not None and interval.note is None:
            wanted = min(interval.descents_for(self._error), 1e12)
            self._add(schedule, max(math.ceil(wanted) - len(self._descents), _ROUND))
            interval = self._interval()
            if interval is not None and interval.note is None and interval.error <= self._error:
                return True
        return False

    def _add(self, schedule: Schedule, count: int) -> None:
        for descent in self._annealer.descents(schedule, count, self._run):
            self._descents.append(descent)
            if len(self._descents) % (1 + len(self._descents) // 16) == 0:
                self._shown = self._interval()

    def _own_interval(self) -> Interval | None:
        """The interval from this round's descents alone."""
        least = self._first.variance if self._first and self._first.note is None else 0
        return interval_of([descent.log_count for descent in self._descents], least)

    def _interval(self) -> Interval | None:
        """This round's interval, checked against the previous round's.

        While this round has no interval yet, the previous round's is returned.
        """
        own = self._own_interval()
        return self._earlier if own is None else own.checked_by(self._earlier)

    def _show(self) -> None:
        done, shown = self._run.seconds_used / (self._run.max_seconds or math.inf), self._shown
        if shown is None:
            self._run.show(done)
        else:
            done = max(done, (self._error / shown.error) ** 2)
            self._run.show(done, lambda: self._worded(shown))
