"""Counts circuits by a sweep that holds only the layers in use."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from _eulerzdd import frontier as kernels

from eulerzdd.engine import Engine, Request, objection_unless_plain
from eulerzdd.frontier import shards
from eulerzdd.frontier.schedule import SLICE_SECONDS, Schedule, order_search
from eulerzdd.graph import Ints
from eulerzdd.runtime.cost import Cost
from eulerzdd.runtime.journal import Journal, Words
from eulerzdd.runtime.run import Run

__all__ = ["FrontierCounter"]

_WHAT = "the frontier count"
# Planning another engine would take longer than a count of this many seconds, and these an edge.
_QUICK_SECONDS, _QUICK_SECONDS_PER_EDGE = 0.002, 2e-5


def _root(plan: kernels.Plan) -> Words:
    return np.array([[0] * plan.key_words + [1]], dtype=np.uint64)


def _total(plan: kernels.Plan, last: Words) -> int:
    return int.from_bytes(last[:, plan.key_words :].tobytes(), "little")


class FrontierCounter(Engine[int]):
    """Counts the circuits of a connected graph with even degrees and no loop."""

    method = "frontier"

    @classmethod
    def objection(cls, request: Request, run: Run) -> str | None:
        return objection_unless_plain(request)

    def __init__(self, request: Request, run: Run) -> None:
        self._graph, self._run = request.problem.graph, run
        self._search = order_search(self._graph)
        self.schedule = Schedule(self._graph, self._search.order(_QUICK_SECONDS))

    @property
    def cost(self) -> Cost:
        return self.schedule.cost

    @property
    def is_favoured(self) -> bool:
        quick = _QUICK_SECONDS + _QUICK_SECONDS_PER_EDGE * self._graph.m
        return self.cost.seconds <= quick and self._run.checkpoint is None

    def refine(self, horizon: float) -> None:
        """A checkpoint belongs to one order, so with one the search stops at just that order."""
        if self._run.checkpoint is None:
            self._adopt(self._search.order(horizon, self._run.check))
            return
        while not self.has_begun(self._run) and self._search.improve():
            self._adopt(self._search.best)

    def has_begun(self, run: Run) -> bool:
        return run.journal(self.method, self.schedule.graph.ends).begun

    def _adopt(self, order: Ints) -> None:
        if order is not self.schedule.order:
            self.schedule = Schedule(self._graph, order)

    def execute(self, run: Run) -> int:
        schedule = self.schedule
        run.admit(_WHAT, self.cost)
        journal = run.journal(self.method, schedule.graph.ends)
        with schedule.guard(run, _WHAT) as memory:
            plan = schedule.plan
            step, parts = self._resume(journal)
            while True:
                if run.client is not None:
                    step, parts = shards.sweep_while_wide(run, schedule, step, parts, journal)
                sweep = kernels.CountingSweep(plan, step, list(parts), memory, run.cores)
                del parts
                self._sweep_here(sweep, journal, run)
                if sweep.step == plan.steps:
                    break
                step, parts = sweep.step, sweep.take(1 + sweep.records // shards.CARRIED_RECORDS)
                del sweep
            (last,) = sweep.take(1)
        journal.finish(plan.steps, [last])
        return _total(plan, last)

    def _resume(self, journal: Journal) -> tuple[int, Iterable[Words]]:
        plan = self.schedule.plan
        saved = journal.read(plan.steps)
        if saved is None:
            return 0, [_root(plan)]
        step, parts = saved
        return step, (part.reshape(-1, plan.key_words + plan.limbs_before(step)) for part in parts)

    def _sweep_here(self, sweep: kernels.CountingSweep, journal: Journal, run: Run) -> None:
        steps, narrow_only = self.schedule.plan.steps, run.client is not None
        while sweep.step < steps:
            sweep.advance(sweep.step + 1 if narrow_only else steps, SLICE_SECONDS)
            run.report(self.schedule.fraction(sweep.step))
            if journal.due:
                journal.write(sweep.step, sweep.take(1 + sweep.records // shards.WIDE_RECORDS))
            if narrow_only and sweep.records > shards.WIDE_RECORDS:
                return
