"""Descents of the walk that each give an unbiased estimate of the number of circuits.

A state of c circuits has the weight λ^(c - 1). At λ = 1 the total weight is the product of the
vertices' numbers of pairings, and a state can be drawn exactly. A descent starts from such a draw,
and lowers λ a little before each move (Neal's annealed importance sampling). Its result is the
product of the total weight at λ = 1, the factors by which each lowering changes the current state's
weight, and the share of its time at the last λ that it spends with c = 1.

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
# A descent sweeps at least this many ports in all. A shorter one would be mostly start-up cost.
_FEWEST_PORTS = 40_000
_PORTS_PER_TASK = 300_000  # a few milliseconds; a cluster's task is 100 times as long
_ENOUGH_SHARE = 0.6


@dataclass(frozen=True, eq=False)
class Descent:
    """The result of one descent."""

    log_count: float  # minus infinity if it never reached one circuit
    excess: Floats  # the mean of c - 1 in each phase
    share: Floats  # the share of each phase's moves with c = 1


@dataclass(frozen=True, eq=False)
class Schedule:
    """How a descent lowers λ. The `knots` are the values of log λ between the phases.

    Within a phase, log λ falls linearly from one knot to the next. The last few phases keep λ
    constant, and measure the share of the time with one circuit.
    """

    knots: Floats
    sweeps: int  # in each phase

    @classmethod
    def first(cls, sites: kernels.Sites) -> Schedule:
        """Make a short schedule with evenly spaced knots, for use before any descent is known."""
        knots = np.linspace(0, -3 - math.log(sites.slots), _PHASES + 1)
        return cls(_held(knots), math.ceil(_FEWEST_PORTS / sites.slots / _PHASES))

    def refined(self, descents: list[Descent]) -> Schedule:
        """Respace the knots so that each phase adds about the same variance to the result.

        The new schedule ends where `descents` spent most of their time with one circuit. If they
        never did, it ends a little lower than this one.
        """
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
        """Find the first log λ at which `descents` had one circuit for `share` of their time.

        That is the knot at the end of the first such phase, or None if no phase reached `share`.
        """
        reached = np.mean([descent.share for descent in descents], axis=0) >= share
        return float(self.knots[1 + reached.argmax()]) if reached.any() else None


def _held(knots: Floats) -> Floats:
    """Repeat the last knot, which adds the final phases at constant λ."""
    return np.pad(knots, (0, _LAST_PHASES), "edge")


class Annealer:
    """Makes independent descents.

    Each has its own random stream, so the results do not depend on the number of threads.
    """

    def __init__(self, table: TurnTable, sites: kernels.Sites, seed: int) -> None:
        self._table, self._sites, self._seed, self._streams = table, sites, seed, 0

    def __getstate__(self) -> dict[str, Any]:
        """Leave out the sites, which cannot be pickled. A worker rebuilds them from the table."""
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
