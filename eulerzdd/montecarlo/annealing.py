"""Descents of the walk that each give an unbiased estimate of the number of circuits.

A state of c circuits has the weight λ^(c - 1). At λ = 1 the total weight is the product of the
vertices' numbers of pairings, and a state can be drawn exactly. A descent does that, and lowers λ a
little before each move, while it multiplies up how the present state's weight changes (Neal's
annealed importance sampling). At the last λ it takes the share of its time with c = 1.

The product's expectation is the number of circuits, however badly the walk mixes. Bad mixing shows
as descents that differ widely.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from _eulerzdd import montecarlo as kernels

from eulerzdd.graph import Floats
from eulerzdd.montecarlo.states import sites_of
from eulerzdd.runtime.run import Run
from eulerzdd.runtime.tasks import run_tasks
from eulerzdd.turns.table import TurnTable

__all__ = ["Annealer", "Descent", "Schedule"]

_PHASES, _LAST_PHASES = 30, 3
_FEWEST_PORTS = 40_000  # that a descent sweeps; with fewer, starting it would cost as much
_PORTS_PER_TASK = 300_000  # some milliseconds; a cluster's task gets a hundred times that
_ENOUGH_SHARE = 0.6


@dataclass(frozen=True, eq=False)
class Descent:
    """The result of one descent."""

    log_count: float  # minus infinity if it never reached one circuit
    excess: Floats  # the mean of c - 1 in each phase
    share: Floats  # and the share of c = 1


@dataclass(frozen=True, eq=False)
class Schedule:
    """How a descent lowers λ. In each phase, log λ goes evenly from one knot to the next.

    The last few phases keep λ constant, and measure the share of the time with one circuit.
    """

    knots: Floats
    sweeps: int  # in each phase

    @classmethod
    def first(cls, sites: kernels.Sites) -> Schedule:
        knots = np.linspace(0, -3 - math.log(sites.slots), _PHASES + 1)
        return cls(_held(knots), math.ceil(_FEWEST_PORTS / sites.slots / _PHASES))

    def refined(self, descents: list[Descent]) -> Schedule:
        """Respace the knots for equal variance in each phase, down to where c = 1 is usual."""
        knots = self.knots[: _PHASES + 1]
        spread = np.std([descent.excess[:_PHASES] for descent in descents], axis=0)
        spread = np.convolve(np.pad(spread, 1, "edge"), [1, 2, 1], "valid")
        spread += 0.03 * spread.mean() + 1e-9
        end = self.log_lambda_for(_ENOUGH_SHARE, descents)
        if end is None:
            end, knots = knots[-1] - 1, np.append(knots, knots[-1] - 1)
            spread = np.append(spread, spread[-1])
        lengths = np.append(0, np.cumsum(spread * -np.diff(knots)))
        marks = np.linspace(0, np.interp(-end, -knots, lengths), _PHASES + 1)
        return replace(self, knots=_held(np.interp(marks, lengths, knots)))

    def log_lambda_for(self, share: float, descents: list[Descent]) -> float | None:
        """The first knot by which the descents spent this share of their time with one circuit."""
        reached = np.mean([descent.share for descent in descents], axis=0) >= share
        return float(self.knots[1 + reached.argmax()]) if reached.any() else None


def _held(knots: Floats) -> Floats:
    return np.pad(knots, (0, _LAST_PHASES), "edge")


class Annealer:
    """Makes independent descents. Each has its own random stream, so threads change nothing."""

    def __init__(self, table: TurnTable, sites: kernels.Sites, seed: int) -> None:
        self._table, self._sites, self._seed, self._streams = table, sites, seed, 0

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_sites": None}

    def descents(self, schedule: Schedule, count: int, run: Run) -> Iterator[Descent]:
        """Yield `count` new descents, or fewer and then raise `OutOfTime`."""
        slots = _PORTS_PER_TASK * (1 if run.client is None else 100)
        size = math.ceil(slots / (self._sites.slots * schedule.sweeps * _PHASES))
        size = min(size, math.ceil(count / run.workers))
        streams = range(self._streams, self._streams + count)
        self._streams += count
        parts = (streams[i : i + size] for i in range(0, count, size))
        for descents in run_tasks(partial(self._descend, schedule), parts, run):
            yield from descents

    def walk(self) -> kernels.Walk:
        """A walk with a random stream of its own."""
        self._streams += 1
        return kernels.Walk(self._sites, self._seed, self._streams - 1)

    def _descend(self, schedule: Schedule, streams: range, run: Run) -> list[Descent]:
        sites = self._sites or sites_of(self._table, run)
        descents, steps = [], np.diff(schedule.knots)
        for stream in streams:
            run.check()
            walk = kernels.Walk(sites, self._seed, stream)
            log_count = walk.scatter(run.check)
            excess, share = walk.glide(schedule.knots, schedule.sweeps, run.check).T
            reached = float(share[-_LAST_PHASES:].sum()) / _LAST_PHASES
            log_count += float(steps @ excess) + (math.log(reached) if reached else -math.inf)
            descents.append(Descent(log_count, excess, share))
        return descents
