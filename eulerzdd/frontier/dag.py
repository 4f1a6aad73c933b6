"""All trails as the frontier's DAG, which can count, rank and unrank them."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np
from _eulerzdd import frontier as kernels
from numpy.typing import NDArray

from eulerzdd.frontier.schedule import SLICE_SECONDS, Schedule, order_search
from eulerzdd.graph import Ints
from eulerzdd.limits import ANY_WIDTH, Cost, Limits
from eulerzdd.problem import Problem
from eulerzdd.runtime.progress import progress_bar
from eulerzdd.structure.chains import Skeleton, contract_chains
from eulerzdd.structure.order import positions

__all__ = ["Dag", "DagBuild"]

_WHAT = "the frontier DAG"
_ADVICE = (
    "Raise max_memory, or do without the index: count_trails holds only two layers, and "
    f"iter_trails lists without one. {ANY_WIDTH}"
)
_TIMES_COUNTING = 2.5
_BYTES_PER_STATE = 52  # its arcs and their offsets, without the count


@dataclass(frozen=True, eq=False)
class Dag:
    """Every trail of a problem. native/frontier/replay.hpp says what a path means."""

    order: Ints  # the closed graph's vertices of degree above 2
    first: NDArray[np.uint32]  # the first arc of each row, and one past the last; row 0 is the root
    arcs: NDArray[np.uint32]  # (row, weight); the row after the last is the goal

    method = "frontier"

    @property
    def nodes(self) -> int:
        return len(self.first) - 1

    def index(self, problem: Problem, memory: int) -> kernels.DagTrails:
        closed = problem.closed
        skeleton = contract_chains(closed)
        position = positions(self.order, closed.n)[closed.vertex_at]
        loops = _inserted_loops(problem, skeleton)
        return kernels.DagTrails(
            self.first, self.arcs, position, skeleton.mates, loops, problem.walk, memory
        )


class DagBuild:
    """A build that is planned but not run."""

    method = Dag.method

    def __init__(self, problem: Problem, limits: Limits, horizon: float = math.inf) -> None:
        self.problem, self.limits = problem, limits
        self.skeleton = contract_chains(problem.closed)
        core = self.skeleton.core
        self.schedule = schedule = Schedule(core, order_search(core).order(horizon))
        counting = schedule.cost
        stored = sum(schedule.states) * (_BYTES_PER_STATE + 8 * schedule.mean_limbs)
        self.cost = Cost(_TIMES_COUNTING * counting.seconds, stored, counting.size)

    def run(self) -> Dag:
        schedule, limits = self.schedule, self.limits
        limits.admit(_WHAT, self.cost, _ADVICE)
        with (
            schedule.guard(limits, _WHAT, _ADVICE) as memory,
            progress_bar("building the DAG", limits.progress) as report,
        ):
            plan = schedule.plan
            sweep = kernels.IndexingSweep(plan, self._loop_factors(), memory, limits.cores)
            while sweep.step < plan.steps:
                sweep.advance(plan.steps, SLICE_SECONDS)
                report(schedule.fraction(sweep.step))
            return Dag(self.skeleton.vertices[schedule.order], *sweep.finish())

    def _loop_factors(self) -> NDArray[np.uint32]:
        """A loop fits before any end at its vertex; a one-way loop, into any turn."""
        loops = _inserted_loops(self.problem, self.skeleton)
        vertices = self.problem.closed.vertex_at[loops[:, 0]].tolist()
        missing = Counter(vertices)
        factors = []
        for vertex, one_way in zip(vertices, loops[:, 2].tolist(), strict=True):
            ends = int(self.problem.closed.degrees[vertex]) - 2 * missing[vertex]
            missing[vertex] -= 1
            factors.append(ends // 2 if one_way else ends)
        return np.array(factors, dtype=np.uint32)


def _inserted_loops(problem: Problem, skeleton: Skeleton) -> Ints:
    """Rows of (port, port, one-way) for the loops that go into a circuit of the rest.

    If there is no rest, the last loop that is not one-way is that circuit.
    """
    p, q = skeleton.loops.T
    one_way = (p ^ 1 == q) & (p < 2 * problem.graph.m) & problem.one_way_loops
    loops = np.column_stack([p, q, one_way]).astype(np.int32)
    if len(loops) and not skeleton.core.m:
        return np.delete(loops, np.flatnonzero(~one_way)[-1], axis=0)
    return loops
