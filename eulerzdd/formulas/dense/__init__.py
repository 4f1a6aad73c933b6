"""Counts the circuits of a small, dense graph by a sum over roots of unity, in little memory.

formula.py has the sum, plan.py chooses its form and predicts its cost, and state.py keeps it in a
checkpoint. This file executes it: the sum is cut into slices, and a range of slices is a task.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterator
from typing import Any

from eulerzdd.engine import Engine, Request, objection_unless_plain
from eulerzdd.errors import ResourceLimitError
from eulerzdd.formulas.dense.formula import Part, circuits_from
from eulerzdd.formulas.dense.plan import Plan, Planner
from eulerzdd.formulas.dense.state import resume
from eulerzdd.modular import checked_number
from eulerzdd.runtime import cluster
from eulerzdd.runtime.cost import Cost
from eulerzdd.runtime.run import Run

__all__ = ["DenseCounter"]

_WHAT = "the dense sum"
_TASK_SECONDS = 0.5
_QUICK_TABLE_SECONDS = 0.02  # each task rebuilds the tables, so slow tables lengthen tasks
_THREAD_SECONDS = 3e-4  # the least work that is worth starting a thread for


class DenseCounter(Engine[int]):
    """Counts the circuits of a connected graph with even degrees and no loop."""

    method = "dense"

    @classmethod
    def objection(cls, request: Request, run: Run) -> str | None:
        return objection_unless_plain(request)

    def __init__(self, request: Request, run: Run) -> None:
        self._graph = request.problem.graph
        self._planner = Planner(self._graph)

    @property
    def cost(self) -> Cost:
        return self._planner.cost

    def refine(self, horizon: float) -> None:
        self._planner.refine(horizon)

    def has_begun(self, run: Run) -> bool:
        return run.journal(self.method, self._graph.ends).begun

    def execute(self, run: Run) -> int:
        run.admit(_WHAT, self.cost)
        if (best := self._planner.best) is None:
            raise ResourceLimitError(f"{_WHAT} has {self.cost.size}; the limit is 2^63")
        journal = run.journal(self.method, self._graph.ends)
        state = resume(journal, best)
        if state.sums:
            if run.client is None:
                run.require(_WHAT, state.plan.cost.memory)
            with run.guard(_WHAT):
                for position, residues in _sums(state.plan, state.position, list(state.sums), run):
                    state.advance(position, residues)
                    if journal.due:
                        journal.write(state.position, state.blocks())
                    run.report(position / state.plan.slices)
        coefficient = checked_number(state.finished | state.sums)
        journal.finish(state.position, state.blocks())
        return circuits_from(coefficient, best.graph)


def _sums(
    plan: Plan, position: int, primes: list[int], run: Run
) -> Iterator[tuple[int, list[int]]]:
    """Sum the slices from `position` on. Yield each task's end and its residues, in order."""
    client, workers = run.client, run.workers
    if client is None:
        threads = min(workers, math.ceil(plan.cost.seconds / _THREAD_SECONDS))
        for end, part, slices in _tasks(plan, position, threads):
            yield end, part.add_up(slices, primes, threads, run.check)
        return
    running: deque[tuple[int, Any]] = deque()
    try:
        for end, part, slices in _tasks(plan, position, 1):
            running.append((end, client.submit(part.add_up, slices, primes, pure=False)))
            while running and (len(running) > 4 * workers or end == plan.slices):
                done, future = running.popleft()
                yield done, cluster.gather(client, [future])[0]
    finally:
        client.cancel([future for _, future in running])


def _tasks(plan: Plan, position: int, threads: int) -> Iterator[tuple[int, Part, range]]:
    """Cut the slices from `position` on into tasks. Yield each one's end, part and slices.

    A position counts the slices of all parts, one part after the other.
    """
    before = 0
    for work in plan.work:
        seconds = threads * _TASK_SECONDS * (1 + work.table_seconds / _QUICK_TABLE_SECONDS)
        length = math.ceil(work.slices * seconds / work.sum_seconds)
        for first in range(max(position - before, 0), work.slices, length):
            slices = range(first, min(first + length, work.slices))
            yield before + slices.stop, work.part, slices
        before += work.slices
