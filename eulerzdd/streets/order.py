"""Puts the passes of a walk in order: with the fewest U-turns, and then with little turning."""

from __future__ import annotations

import random
from collections import defaultdict, deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from operator import attrgetter

import numpy as np
from _eulerzdd import routes as kernels
from numpy.typing import NDArray

from eulerzdd.errors import OutOfTime
from eulerzdd.graph import Floats, Ints, Multigraph
from eulerzdd.labels import LabelledGraph
from eulerzdd.lazy import cached_property
from eulerzdd.montecarlo.search import Search
from eulerzdd.problem import Problem
from eulerzdd.routes.direct import fewest_alike
from eulerzdd.runtime.run import Run
from eulerzdd.streets.job import Passes
from eulerzdd.streets.reach import Ends
from eulerzdd.streets.town import Town
from eulerzdd.turns.geometry import Geometry
from eulerzdd.turns.rule import Prices
from eulerzdd.turns.table import tabulate

__all__ = ["in_order"]

# In degrees. It is more than any exchange of two turns can save.
_U_TURN = 1000.0
# The work is bounded by counts, not by the clock, so that it gives the same walk each time.
_MAX_TURNS_PER_STEP, _FEW_TURNS = 100, 10_000
_ANNEALED_STEPS = 500_000  # sweeps times steps
_REVERSED_STEPS = 100_000  # rounds of reversal times steps
_MAX_ROUNDS = 30
_FIRST_SWEEPS = 16
_MAX_SEARCHED = 1000  # vertices, for one cycle


def in_order(town: Town, passes: Passes, ends: Ends, seed: int, run: Run) -> Ints:
    """Return the darts of the walk. If time runs out, it has the best order found until then."""
    darts = np.arange(len(passes), dtype=np.int32).repeat(passes)
    if not len(darts):
        return darts
    best = _Steps(town, darts, ends).plain_order()
    degrees = best.steps.problem.closed.degrees
    if degrees @ degrees > _MAX_TURNS_PER_STEP * len(darts) + _FEW_TURNS:
        return best.darts()
    with suppress(OutOfTime):
        if best.steps.problem.graph.directed:
            for order in _with_few_u_turns(best.steps, seed, run):
                best = min(best, order, key=attrgetter("u_turns"))
        if town.geometry is not None:
            prices = _turning_prices(town.geometry, best.steps.ports)
            for order in _annealed(best, prices, _ANNEALED_STEPS, seed, run):
                best = min(order, best, key=attrgetter("u_turns"))
    return best.darts()


@dataclass(frozen=True, eq=False)
class _Steps:
    """The passes as a graph with an edge for each. It is directed if any street is one-way."""

    town: Town
    darts: Ints  # the town's dart for each pass
    ends: Ends

    @cached_property
    def ports(self) -> Ints:
        """The town's port for each port. A turn between two that share one is a U-turn."""
        closing = np.array([-1, -2], dtype=np.int32)[: 0 if self._is_circuit else 2]
        return np.append(np.column_stack([self.darts, self.darts ^ 1]), closing)

    @cached_property
    def problem(self) -> Problem:
        graph, (start, goal, _) = self._graph, self.ends
        if self._is_circuit:
            return Problem(graph, int(graph.ends[0, 0]), int(graph.ends[0, 0]), circuits=True)
        if not self._uneven:
            start = goal = goal if start is None else start
        elif graph.directed or (start, goal) == (None, None):
            start, goal = self._uneven
        else:
            start, goal = sorted(
                self._uneven, key=lambda v: v != start if goal is None else v == goal
            )
        assert start is not None and goal is not None
        return Problem(graph, start, goal)

    @cached_property
    def forced(self) -> NDArray[np.intp]:
        """The U-turns that each vertex forces, because most of its passes are of one street."""
        closed = self.problem.closed
        _, first, sizes = np.unique(self.ports, return_index=True, return_counts=True)
        at = closed.vertex_at[first]
        return np.bincount(
            at.repeat(np.maximum(sizes - closed.degrees[at] // 2, 0)), None, closed.n
        )

    def plain_order(self) -> _Order:
        """An order that needs no search. Without one-way streets it has the fewest U-turns."""
        problem = self.problem
        if not problem.graph.directed:
            return _Order(self, fewest_alike(problem, self.ports))
        mates = problem.mates(problem.graph.euler_tour(problem.start))
        assert mates is not None
        return _Order(self, mates)

    @cached_property
    def _graph(self) -> Multigraph:
        structure = self.town.graph.structure
        ends = structure.vertex_at[np.column_stack([self.darts, self.darts ^ 1])]
        return Multigraph(structure.n, ends, bool(self.town.oneway[self.darts >> 1].any()))

    @cached_property
    def _uneven(self) -> list[int]:
        """The two vertices at which the walk must end, or none. In a digraph the start is first."""
        graph = self._graph
        surplus = 2 * np.bincount(graph.ends[:, 0], minlength=graph.n) - graph.degrees
        vertices = np.flatnonzero(surplus % 2)
        return list(map(int, vertices[np.argsort(-surplus[vertices], kind="stable")]))

    @property
    def _is_circuit(self) -> bool:
        return self.ends.start is None and self.ends.goal is None and not self._uneven


@dataclass(frozen=True, eq=False)
class _Order:
    """The steps, and the mate of each of their ports."""

    steps: _Steps
    mates: Ints

    @cached_property
    def turning_back(self) -> NDArray[np.intp]:
        """The two ports of each U-turn."""
        return np.flatnonzero(self.steps.ports == self.steps.ports[self.mates])

    @property
    def u_turns(self) -> int:
        return len(self.turning_back) // 2

    def darts(self) -> Ints:
        """The town's darts in walking order.

        A circuit begins at its first vertex where it makes no U-turn, so that it can be walked
        from any other step with no more of them. An open walk begins at a U-turn, and saves it.
        """
        steps, (root, length, _) = self.steps, self.steps.problem.walk
        darts: Ints = steps.ports[kernels.follow(self.mates, root, length)]
        if not steps.problem.circuits:
            return darts
        is_u_turn, at = darts == np.roll(darts, 1) ^ 1, steps.town.graph.structure.vertex_at[darts]
        return np.roll(darts, -np.lexsort((at, is_u_turn == steps.ends.closed))[0])


def _annealed(first: _Order, prices: Prices, work: int, seed: int, run: Run) -> Iterator[_Order]:
    """Yield ever cheaper orders of the same steps, until sweeps times steps pass `work`."""
    steps, problem = first.steps, first.steps.problem
    graph = LabelledGraph(problem.graph, steps.town.graph.nodes)
    search = Search(graph, problem, tabulate(problem, None, prices, run), seed, run)
    search.offer(first.mates)
    for sweeps in chain([0], search.improve(run)):
        assert search.mates is not None
        yield _Order(steps, search.mates)
        if max(2 * sweeps, _FIRST_SWEEPS) * len(steps.darts) > work:
            return


def _turning_prices(geometry: Geometry, ports: Ints) -> Prices:
    """A turn costs its angle, and a U-turn far more. An edge of no length meets all at 90°."""
    tails, heads = geometry.rays(strict=False)
    leaving = heads - tails
    leaving /= np.maximum(np.hypot.reduce(leaving, axis=1, keepdims=True), np.finfo(float).tiny)

    def costs(p: Ints, q: Ints) -> Floats:
        cosines = -(leaving[ports[p]] * leaving[ports[q]]).sum(axis=1)
        return np.where(ports[p] == ports[q], _U_TURN, np.degrees(np.arccos(cosines.clip(-1, 1))))

    return Prices(costs)


def _with_few_u_turns(steps: _Steps, seed: int, run: Run) -> Iterator[_Order]:
    """Yield orders of directed steps. Between them, cycles of two-way streets are turned round.

    A street that is passed there and back may force a U-turn to keep the walk in one piece. Once
    a cycle through one of the two passes is reversed, both run the same way, and cannot.
    """
    chance = random.Random(seed)
    for _ in range(min(_REVERSED_STEPS // len(steps.darts) + 1, _MAX_ROUNDS)):
        prices = Prices(partial(_are_u_turns, steps.ports))
        for order in _annealed(steps.plain_order(), prices, _ANNEALED_STEPS // 50, seed, run):
            yield order
            at = steps.problem.closed.vertex_at[order.turning_back]
            is_avoidable = (np.bincount(at, minlength=len(steps.forced)) > 2 * steps.forced)[at]
            if not is_avoidable.any():
                return
        passes = (order.turning_back[is_avoidable] >> 1).tolist()
        chance.shuffle(passes)
        darts = _reversed_through(steps, passes)
        if np.array_equal(darts, steps.darts):
            return
        steps = replace(steps, darts=darts)


def _are_u_turns(ports: Ints, p: Ints, q: Ints) -> Floats:
    return np.asarray(ports[p] == ports[q], dtype=np.float64)


def _reversed_through(steps: _Steps, passes: list[int]) -> Ints:
    """Reverse a short cycle of two-way passes through each of these, at most one for a street."""
    at, darts = steps.town.graph.structure.vertex_at.tolist(), steps.darts.tolist()
    two_way = np.flatnonzero(~steps.town.oneway[steps.darts >> 1]).tolist()
    touching = defaultdict(list)
    for one in two_way:
        touching[at[darts[one]]].append(one)
        touching[at[darts[one] ^ 1]].append(one)

    def cycle_through(first: int) -> list[int]:
        tail, head = at[darts[first]], at[darts[first] ^ 1]
        came_by, queue = {head: first}, deque([head])
        while queue and tail not in came_by and len(came_by) < _MAX_SEARCHED:
            here = queue.popleft()
            for one in touching[here]:
                dart = darts[one]
                if at[dart ^ 1] not in came_by and dart >> 1 != darts[first] >> 1:
                    came_by[at[dart ^ 1]] = one
                    queue.append(at[dart ^ 1])
        cycle = [came_by[tail]] if tail in came_by else []
        while cycle and cycle[-1] != first:
            cycle.append(came_by[at[darts[cycle[-1]]]])
        return cycle

    changed: set[int] = set()
    for one in passes:
        if darts[one] >> 1 not in changed and not steps.town.oneway[darts[one] >> 1]:
            for other in cycle_through(one):
                darts[other] ^= 1
                changed.add(darts[other] >> 1)
    return np.array(darts, dtype=np.int32)
