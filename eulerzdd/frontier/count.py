"""Counts circuits by a sweep that holds only the layers in use."""

from __future__ import annotations

import math
import sys
from collections import Counter
from collections.abc import Iterable

import numpy as np
from _eulerzdd import frontier as kernels

from eulerzdd.frontier import shards
from eulerzdd.frontier.schedule import SLICE_SECONDS, Schedule, order_search
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.limits import ANY_WIDTH
from eulerzdd.runtime.context import Context
from eulerzdd.runtime.journal import Journal, Words
from eulerzdd.runtime.progress import Report

__all__ = ["FrontierCounter", "count_unplanned"]

_WHAT = "the frontier count"
_ADVICE = (
    'Raise max_memory, or pass a Dask client=; method="dense" needs no memory if the graph is '
    f"small and dense. {ANY_WIDTH}"
)


def count_unplanned(closed: Multigraph) -> int:
    """The circuits of a graph so small that any order will do, and splitting it would not pay."""
    edges, number = closed.ends.tolist(), dict[int, int]()
    ends = [number.setdefault(v, len(number)) for e in edges if e[0] != e[1] for v in e]
    factor, degrees = 1, Counter(ends)
    for u, v in edges:
        if u == v:  # it fits before any other end there; with none, it is the circuit
            vertex = number.get(u, 0)
            factor *= degrees[vertex] or 1
            degrees[vertex] += 2
    if not ends:
        return factor
    plan = kernels.Plan(len(number), np.array(ends, dtype=np.int32).reshape(-1, 2))
    sweep = kernels.CountingSweep(plan, 0, [_root(plan)], sys.maxsize, 1)
    sweep.advance(plan.steps, math.inf)
    return factor * _total(plan, sweep.take(1)[0])


def _root(plan: kernels.Plan) -> Words:
    return np.array([[0] * plan.key_words + [1]], dtype=np.uint64)


def _total(plan: kernels.Plan, last: Words) -> int:
    return int.from_bytes(last[:, plan.key_words :].tobytes(), "little")


class FrontierCounter:
    """Counts the circuits of a connected graph with even degrees and no loop."""

    method = "frontier"

    def __init__(self, graph: Multigraph, horizon: float = math.inf) -> None:
        self._graph, self._search = graph, order_search(graph)
        self._adopt(self._search.order(horizon))

    def search_on(self, horizon: float) -> None:
        """Give the order the effort that work of `horizon` seconds deserves."""
        if (order := self._search.order(horizon)) is not self.schedule.order:
            self._adopt(order)

    def _adopt(self, order: Ints) -> None:
        self.schedule: Schedule = Schedule(self._graph, order)
        self.cost = self.schedule.cost

    def count(self, context: Context, report: Report) -> int:
        schedule, limits = self.schedule, context.limits
        if context.client is None:
            limits.admit(_WHAT, self.cost, _ADVICE)
        context.admit_time(_WHAT, self.cost, _ADVICE)
        journal = context.journal(self.method, schedule.graph.ends)
        with schedule.guard(limits, _WHAT, _ADVICE) as memory:
            plan = schedule.plan
            step, parts = self._resume(journal)
            while True:
                if context.client is not None:
                    step, parts = shards.sweep_while_wide(
                        context.client, schedule, step, parts, journal, report
                    )
                sweep = kernels.CountingSweep(plan, step, list(parts), memory, limits.cores)
                del parts
                self._sweep_here(sweep, journal, report, narrow_only=context.client is not None)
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

    def _sweep_here(
        self, sweep: kernels.CountingSweep, journal: Journal, report: Report, *, narrow_only: bool
    ) -> None:
        steps = self.schedule.plan.steps
        while sweep.step < steps:
            sweep.advance(sweep.step + 1 if narrow_only else steps, SLICE_SECONDS)
            report(self.schedule.fraction(sweep.step))
            if journal.due:
                journal.write(sweep.step, sweep.take(1 + sweep.records // shards.WIDE_RECORDS))
            if narrow_only and sweep.records > shards.WIDE_RECORDS:
                return
