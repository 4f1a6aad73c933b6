"""Nearly uniform, nearly independent circuits from the walk.

At a fixed λ all states with one circuit have the same weight. So the sweeps that end in one are a
Markov chain of their own, whose stationary distribution is uniform. Draws are spaced along it.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from _eulerzdd import montecarlo as kernels
from numpy.typing import NDArray

from eulerzdd.errors import ResourceLimitError
from eulerzdd.graph import Ints
from eulerzdd.montecarlo.annealing import Runner, Schedule
from eulerzdd.runtime.context import Context
from eulerzdd.runtime.deadline import Deadline, OutOfTime
from eulerzdd.runtime.progress import Report
from eulerzdd.runtime.tasks import run_tasks
from eulerzdd.units import format_seconds

__all__ = ["Sampler"]

_CHAINS = 4
_SHARE = 0.15  # of sweeps that end in one circuit; a higher λ gives fewer, but moves more
_SLOTS_COMPARED = 20_000  # in each chain, which measures a correlation to about 0.01
_CORRELATION = 0.05  # at half the spacing


class Sampler:
    """Several chains from independent starts, which take turns to give the draws."""

    def __init__(
        self,
        runner: Runner,
        sites: kernels.Sites,
        context: Context,
        deadline: Deadline,
        report: Report,
    ) -> None:
        self._runner, self._sites, self._context, self._deadline = runner, sites, context, deadline
        self._chains = [runner.walk() for _ in range(_CHAINS)]
        self._done = 0.0
        self._waiting: Callable[[], None] = lambda: report(self._done)

    def draw(self, k: int) -> list[Ints]:
        """The mates of `k` circuits."""
        drawn: list[Ints] = []
        cause = "too few runs of the walk reached one circuit; the rule may allow few, or none"
        try:
            log_lambda = self._cool()
            cause = "walks from different starts still differ, so draws would not be uniform"
            spacing = self._spacing(log_lambda)
            cause = f"the walk needs {spacing:,} visits between independent draws"
            while len(drawn) < k:
                count = min(math.ceil((k - len(drawn)) / _CHAINS), 1 + len(drawn) // 8)
                states = self._visit(log_lambda, spacing, count)
                drawn += list(states.swapaxes(0, 1).reshape(count * _CHAINS, -1))
                self._done = len(drawn) / k
        except OutOfTime:
            raise ResourceLimitError(
                f"{len(drawn):,} of {k:,} draws were done in "
                f"{format_seconds(self._deadline.seconds)}: {cause}. Raise max_seconds."
            ) from None
        return drawn[:k]

    def _cool(self) -> float:
        """Find the λ to draw at, and bring each chain there from an exact draw at λ = 1."""
        schedule, where = (
            Schedule.first(self._sites),
            (self._context, self._deadline, self._waiting),
        )
        for attempt in range(64):
            runs = list(self._runner.runs(schedule, 2 * _CHAINS, *where))
            log_lambda = schedule.log_lambda_for(_SHARE, runs)
            if attempt and log_lambda is not None:
                break
            schedule = replace(schedule.refined(runs), sweeps=3 * schedule.sweeps)
        assert log_lambda is not None
        knots = schedule.knots[schedule.knots >= log_lambda]

        def cool(walk: kernels.Walk, deadline: Deadline) -> None:
            walk.scatter(deadline.check)
            walk.glide(knots, schedule.sweeps, deadline.check)

        list(run_tasks(cool, self._chains, *where))
        return log_lambda

    def _spacing(self, log_lambda: float) -> int:
        """Twice the visits after which a chain is no more like its past than like another chain."""
        count, spacing = 2 + _SLOTS_COMPARED // self._sites.slots, 1
        while True:
            states = self._visit(log_lambda, spacing, count)
            own = (states[:, 1:] != states[:, :-1]).mean()
            others = (states != np.roll(states, 1, axis=0)).mean()
            spacing *= 2
            if own >= (1 - _CORRELATION) * others:
                return spacing

    def _visit(self, log_lambda: float, spacing: int, count: int) -> NDArray[np.int32]:
        """`count` states of each chain."""
        task = partial(_states, log_lambda, spacing, count)
        states = run_tasks(task, self._chains, self._context, self._deadline, self._waiting)
        return np.array(list(states))


def _states(
    log_lambda: float, spacing: int, count: int, walk: kernels.Walk, deadline: Deadline
) -> NDArray[np.int32]:
    deadline.check()
    return walk.visit(log_lambda, spacing, count, deadline.check).reshape(count, -1)
