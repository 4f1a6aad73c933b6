"""All trails as the frontier's DAG, which can count, rank and unrank them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import dropwhile

import numpy as np
from _eulerzdd import frontier as kernels
from numpy.typing import NDArray

from eulerzdd.engine import Engine, Request, objection_unless_plain
from eulerzdd.frontier.schedule import SLICE_SECONDS, Schedule, order_search
from eulerzdd.frontier.stem import StemmedTrails, long_stem
from eulerzdd.graph import Ints
from eulerzdd.lazy import cached_property
from eulerzdd.problem import Problem
from eulerzdd.runtime.cost import Cost
from eulerzdd.runtime.run import Run
from eulerzdd.structure.chains import Skeleton, contract_chains
from eulerzdd.structure.order import positions
from eulerzdd.wording import option, say

__all__ = ["Dag", "DagBuild"]

Table = NDArray[np.uint32]

_WHAT = "the frontier DAG"
_EDGES_PLANNED_A_SECOND = 50_000
_TIMES_COUNTING = 2.5  # building the DAG takes this many times as long as a count
_BYTES_PER_STATE = 52  # its arcs and their offsets, without the count


@dataclass(frozen=True, eq=False)
class Dag:
    """Every trail of a problem. native/frontier/replay.hpp says what a path means."""

    order: Ints  # the closed graph's vertices of degree above 2
    first: Table  # the first arc of each row, and one past the last; row 0 is the root
    arcs: Table  # (row, weight); the row after the last is the goal

    method = "frontier"

    @property
    def nodes(self) -> int:
        return len(self.first) - 1

    def index(self, problem: Problem, memory: int) -> kernels.DagTrails | StemmedTrails:
        closed = problem.closed
        skeleton = contract_chains(closed)
        position = positions(self.order, closed.n)[closed.vertex_at]
        loops = _inserted_loops(problem, skeleton)
        stem = long_stem(self.first, self.arcs)
        trails = kernels.DagTrails(
            self.first, self.arcs, position, skeleton.mates, loops, problem.walk, len(stem), memory
        )
        return StemmedTrails(stem, trails) if stem else trails


class DagBuild(Engine[Dag]):
    """Builds the DAG. The order search alone decides the order of its trails."""

    method = Dag.method
    is_favoured = True

    @classmethod
    def objection(cls, request: Request, run: Run) -> str | None:
        if request.problem.only_one_way_loops:  # the DAG needs another edge to insert loops at
            return say("cannot hold a graph of only loops with {}", option("distinct", "edges"))
        return objection_unless_plain(request)

    @classmethod
    def offers(cls, request: Request, run: Run) -> Sequence[DagBuild]:
        is_hopeless = request.problem.graph.m > request.seconds * _EDGES_PLANNED_A_SECOND
        return [] if is_hopeless else [cls(request, run)]

    def __init__(self, request: Request, run: Run) -> None:
        self.problem = request.problem
        self.skeleton = contract_chains(self.problem.closed)
        core = self.skeleton.core
        self.schedule = Schedule(core, order_search(core).order(request.seconds, run.check))

    @cached_property
    def cost(self) -> Cost:
        schedule = self.schedule
        counting = schedule.cost
        counted = sum(dropwhile(lambda states: states == 1, schedule.states))  # below the stem
        stored = sum(schedule.states) * _BYTES_PER_STATE + counted * 8 * schedule.mean_limbs
        return Cost(_TIMES_COUNTING * counting.seconds, stored, counting.size)

    def execute(self, run: Run) -> Dag:
        schedule = self.schedule
        run.admit(_WHAT, self.cost)
        with schedule.guard(run, _WHAT) as memory, run.showing("building the DAG") as run:
            plan = schedule.plan
            sweep = kernels.IndexingSweep(plan, self._loop_factors(), memory, run.cores)
            while sweep.step < plan.steps:
                sweep.advance(plan.steps, SLICE_SECONDS, run.check)
                run.report(schedule.fraction(sweep.step))
            return Dag(
                self.skeleton.vertices[schedule.order],
                *_with_rows_for(sweep.overflows, *sweep.finish()),
            )

    def _loop_factors(self) -> NDArray[np.uint32]:
        """Count, for each loop in turn, the ways to insert it into the circuit so far.

        A loop can go into any turn at its vertex, in either direction, which gives one way for each
        port already there. A one-way loop has half as many ways.
        """
        loops = _inserted_loops(self.problem, self.skeleton)
        vertices = self.problem.closed.vertex_at[loops[:, 0]].tolist()
        missing = Counter(vertices)
        factors = []
        for vertex, one_way in zip(vertices, loops[:, 2].tolist(), strict=True):
            ends = int(self.problem.closed.degrees[vertex]) - 2 * missing[vertex]
            missing[vertex] -= 1
            factors.append(ends // 2 if one_way else ends)
        return np.array(factors, dtype=np.uint32)


def _with_rows_for(overflows: list[int], first: Table, arcs: Table) -> tuple[Table, Table]:
    """Add rows to the DAG for the arcs whose weights do not fit into 32 bits.

    `overflows` is a flat list of pairs: an arc, and the factor that its weight is missing. The arc
    is redirected to a new row, whose only arc has that factor as its weight and leads to the old
    target. The new row comes right after the row that the arc leaves.

    >>> first, arcs = np.uint32([0, 2, 3]), np.uint32([[1, 5], [2, 6], [2, 7]])
    >>> [part.tolist() for part in _with_rows_for([1, 8, 0, 9], first, arcs)]
    [[0, 2, 3, 4, 5], [[1, 5], [2, 6], [3, 9], [4, 8], [4, 7]]]
    """
    if not overflows:
        return first, arcs
    pairs = np.reshape(overflows, (-1, 2))
    heavy, factors = pairs[pairs[:, 0].argsort()].T
    before = np.searchsorted(first, heavy, "right")
    arcs[:, 0] += np.searchsorted(before, arcs[:, 0], "right").astype(np.uint32)
    added = np.column_stack([arcs[heavy, 0], factors])
    arcs[heavy, 0] = before + np.arange(len(heavy))
    sizes = np.insert(np.diff(first, prepend=0), before + 1, 1)
    places = first[before].astype(np.intp)
    return sizes.cumsum(dtype=np.uint32), np.insert(arcs, places, added, axis=0)


def _inserted_loops(problem: Problem, skeleton: Skeleton) -> Ints:
    """List the loops that are inserted into a circuit of the rest of the graph.

    Each row is (port, port, whether it is one-way). A chain that returns to its vertex counts as a
    loop. If the graph has nothing but loops, the last one that is not one-way serves as the
    circuit, and is not listed.
    """
    p, q = skeleton.loops.T
    one_way = (p ^ 1 == q) & (p < 2 * problem.graph.m) & problem.one_way_loops
    loops = np.column_stack([p, q, one_way]).astype(np.int32)
    if len(loops) and not skeleton.core.m:
        return np.delete(loops, np.flatnonzero(~one_way)[-1], axis=0)
    return loops
