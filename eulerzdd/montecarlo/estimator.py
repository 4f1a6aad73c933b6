"""Spends the time on runs: first slower ones, until they agree, and then more of them."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from eulerzdd.errors import ResourceLimitError
from eulerzdd.montecarlo.annealing import Run, Runner, Schedule
from eulerzdd.montecarlo.interval import Interval, interval_of
from eulerzdd.runtime.context import Context
from eulerzdd.runtime.deadline import Deadline, OutOfTime
from eulerzdd.units import format_seconds

__all__ = ["Estimator"]

Show = Callable[[float, Interval | None], None]  # the share done, and the interval so far

_ROUND = 32  # runs
_WANTED_VARIANCE, _ENOUGH_VARIANCE = 0.15, 0.4
_MOST_SLOWING = 16


class Estimator:
    """Each round has new runs on one schedule. The answer is the last round's alone.

    A run's time does not depend on its result, so the deadline favours none.
    """

    def __init__(
        self, runner: Runner, error: float, context: Context, deadline: Deadline, show: Show
    ) -> None:
        self._runner, self._error, self._context = runner, error, context
        self._deadline, self._show = deadline, show
        self._runs: list[Run] = []
        self._first: Interval | None = None  # of this round's first runs
        self._earlier: Interval | None = None  # of the round before
        self._shown: Interval | None = None

    def run(self, schedule: Schedule) -> Interval:
        """An interval within the error, or the best that there is time for."""
        with suppress(OutOfTime):
            self._rounds(schedule)
        if (interval := self._interval()) is not None:
            return interval
        reached = sum(run.log_count > -math.inf for run in self._runs)
        cause = (
            f"only {reached} of {len(self._runs)} runs of the walk reached one circuit. The rule "
            "may allow few trails, or none; find_trail looks for one"
            if len(self._runs) >= _ROUND
            else "too few runs of the walk were done"
        )
        raise ResourceLimitError(
            f"there is no estimate after {format_seconds(self._deadline.seconds)}: {cause}. "
            "Raise max_seconds."
        )

    def _rounds(self, schedule: Schedule) -> None:
        while True:
            seconds = self._begin_round(schedule)
            first = self._first
            if self._earlier and first and first.variance <= _ENOUGH_VARIANCE:
                if self._reach_error(schedule):
                    return
                first = self._interval()
            slowing = first.variance / _WANTED_VARIANCE if first else _MOST_SLOWING / 4
            # This matters only to a call that will run out of time.
            affordable = 0.8 * self._deadline.left / seconds
            while affordable < 2:
                self._add(schedule, _ROUND)
            slowing = min(max(slowing, 2), _MOST_SLOWING, affordable)
            sweeps = math.ceil(schedule.sweeps * slowing)
            schedule = replace(schedule.refined(self._runs), sweeps=sweeps)

    def _begin_round(self, schedule: Schedule) -> float:
        """Returns its seconds. The last round stands until this one has half of its first runs."""
        started = time.monotonic()
        runs: list[Run] = []
        for run in self._runner.runs(schedule, _ROUND, self._context, self._deadline, self._report):
            runs.append(run)
            if len(runs) == _ROUND // 2:
                self._earlier = self._own_interval()
                self._runs, self._first = runs, None
        self._first = self._own_interval()
        self._shown = self._interval()
        return time.monotonic() - started

    def _reach_error(self, schedule: Schedule) -> bool:
        """Add runs until the interval is narrow enough, unless they prove too uneven."""
        interval = self._first
        while interval is not None and interval.note is None:
            wanted = min(interval.runs_for(self._error), 1e12)
            self._add(schedule, max(math.ceil(wanted) - len(self._runs), _ROUND))
            interval = self._interval()
            if interval is not None and interval.note is None and interval.error <= self._error:
                return True
        return False

    def _add(self, schedule: Schedule, count: int) -> None:
        for run in self._runner.runs(schedule, count, self._context, self._deadline, self._report):
            self._runs.append(run)
            if len(self._runs) % (1 + len(self._runs) // 16) == 0:
                self._shown = self._interval()

    def _own_interval(self) -> Interval | None:
        least = self._first.variance if self._first and self._first.note is None else 0
        return interval_of([run.log_count for run in self._runs], least)

    def _interval(self) -> Interval | None:
        own = self._own_interval()
        return self._earlier if own is None else own.checked_by(self._earlier)

    def _report(self) -> None:
        done = 1 - self._deadline.left / self._deadline.seconds
        if self._shown is not None:
            done = max(done, (self._error / self._shown.error) ** 2)
        self._show(done if done == done else 0, self._shown)
