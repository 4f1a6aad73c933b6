"""Nearly uniform, nearly independent circuits from the walk.

At a fixed λ all states with one circuit have the same weight. A *visit* is a sweep that ends in
such a state. The visits form a Markov chain of their own, whose stationary distribution is uniform.
Draws are taken from that chain, many visits apart.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial

import numpy as np
from _eulerzdd import montecarlo as kernels
from numpy.typing import NDArray

from eulerzdd.errors import OutOfTime
from eulerzdd.graph import Ints
from eulerzdd.montecarlo.annealing import Annealer, Schedule
from eulerzdd.runtime.run import MORE_TIME, Run
from eulerzdd.runtime.tasks import run_tasks
from eulerzdd.units import format_seconds

__all__ = ["Sampler"]

_CHAINS = 4
# λ is chosen so that about this share of the sweeps are visits. A higher λ gives fewer visits, but
# mixes faster.
_SHARE = 0.15
_SLOTS_COMPARED = 20_000  # per chain; enough to measure a correlation to about 0.01
_CORRELATION = 0.05  # the most that is allowed between visits half a spacing apart


class Sampler:
    """Draws circuits from several Markov chains with independent starts, in rotation."""

    def __init__(self, annealer: Annealer, sites: kernels.Sites, run: Run) -> None:
        self._annealer, self._sites, self._run = annealer, sites, run
        self._chains = [annealer.walk() for _ in range(_CHAINS)]

    def draw(self, k: int) -> list[Ints]:
        """Draw `k` circuits, and return the mates of each."""
        drawn: list[Ints] = []
        cause = "too few descents of the walk reached one circuit; the rule may allow few, or none"
        try:
            log_lambda = self._cool()
            cause = "walks from different starts still differ, so draws would not be uniform"
            spacing = self._spacing(log_lambda)
            cause = f"the random walk mixes slowly, and needs {spacing:,} visits between two draws"
            while len(drawn) < k:
                count = min(math.ceil((k - len(drawn)) / _CHAINS), 1 + len(drawn) // 8)
                states = self._visit(log_lambda, spacing, count)
                drawn += list(states.swapaxes(0, 1).reshape(count * _CHAINS, -1))
                self._run.show(len(drawn) / k)
        except OutOfTime:
            seconds = format_seconds(self._run.max_seconds or 0)
            done = f"{len(drawn):,} of {k:,} draws were done in {seconds}"
            raise OutOfTime(f"{done}: {cause}", MORE_TIME) from None
        return drawn[:k]

    def _cool(self) -> float:
        """Choose the λ to draw at, and cool each chain to it from λ = 1. Return log λ."""
        schedule = Schedule.first(self._sites)
        for attempt in range(64):
            descents = list(self._annealer.descents(schedule, 2 * _CHAINS, self._run))
            log_lambda = schedule.log_lambda_for(_SHARE, descents)
            if attempt and log_lambda is not None:
                break
            schedule = replace(schedule.refined(descents), sweeps=3 * schedule.sweeps)
        assert log_lambda is not None
        knots = schedule.knots[schedule.knots >= log_lambda]

        def cool(walk: kernels.Walk, run: Run) -> None:
            walk.scatter(run.check)
            walk.glide(knots, schedule.sweeps, run.check)

        list(run_tasks(cool, self._chains, self._run))
        return log_lambda

    def _spacing(self, log_lambda: float) -> int:
        """The number of visits to leave between two draws.

        It is twice the number after which a chain resembles its own past no more than it resembles
        another chain.
        """
        count, spacing = 2 + _SLOTS_COMPARED // self._sites.slots, 1
        while True:
            states = self._visit(log_lambda, spacing, count)
            own = (states[:, 1:] != states[:, :-1]).mean()
            others = (states != np.roll(states, 1, axis=0)).mean()
            spacing *= 2
            if own >= (1 - _CORRELATION) * others:
                return spacing

    def _visit(self, log_lambda: float, spacing: int, count: int) -> NDArray[np.int32]:
        """Advance each chain, and give `count` of its circuits, `spacing` visits apart."""
        task = partial(_states, log_lambda, spacing, count)
        states = run_tasks(task, self._chains, self._run)
        return np.array(list(states))


def _states(
    log_lambda: float, spacing: int, count: int, walk: kernels.Walk, run: Run
) -> NDArray[np.int32]:
    run.check()
    return walk.visit(log_lambda, spacing, count, run.check).reshape(count, -1)
