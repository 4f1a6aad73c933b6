"""The passes of a walk as an Euler problem: a graph with an edge for each pass."""

from __future__ import annotations

from collections import defaultdict, deque
from dataclasses import dataclass

import numpy as np
from _eulerzdd import routes as kernels
from numpy.typing import NDArray

from eulerzdd.graph import Ints, Multigraph
from eulerzdd.lazy import cached_property
from eulerzdd.problem import Problem
from eulerzdd.routes.direct import fewest_alike
from eulerzdd.streets.reach import Ends
from eulerzdd.streets.town import Town

__all__ = ["Order", "Steps"]

_MAX_SEARCHED = 1000  # the search for one cycle gives up after this many vertices


@dataclass(frozen=True, eq=False)
class Steps:
    """The passes of a walk, not yet in order, as a multigraph with one edge for each pass.

    If any pass is on a one-way street, that graph is directed and every pass keeps its direction.
    """

    town: Town
    darts: Ints  # the town's dart for each pass
    ends: Ends

    @cached_property
    def ports(self) -> Ints:
        """For each port of the graph of passes, the town's port; negative for the closing edge.

        A turn is a U-turn if its two ports have the same value here.
        """
        closing = np.array([-1, -2], dtype=np.int32)[: 0 if self._is_circuit else 2]
        return np.append(np.column_stack([self.darts, self.darts ^ 1]), closing)

    @cached_property
    def problem(self) -> Problem:
        """The Euler problem on the passes. Their degrees decide any end that the user left free."""
        graph, (start, goal, _) = self._graph, self.ends
        if self._is_circuit:
            return Problem(graph, int(graph.ends[0, 0]), int(graph.ends[0, 0]), circuits=True)
        if not self._uneven:
            start = goal = goal if start is None else start
        elif graph.directed or (start, goal) == (None, None):
            start, goal = self._uneven
        else:
            one, other = self._uneven
            start, goal = (one, other) if one == start or other == goal else (other, one)
        assert start is not None and goal is not None
        return Problem(graph, start, goal)

    @cached_property
    def forced(self) -> NDArray[np.intp]:
        """For each vertex, the number of U-turns that no order can avoid.

        If more than half of the passes at a vertex are on one street, some of them must follow each
        other.
        """
        closed = self.problem.closed
        _, first, sizes = np.unique(self.ports, return_index=True, return_counts=True)
        at = closed.vertex_at[first]
        excess = np.maximum(sizes - closed.degrees[at] // 2, 0)
        return np.bincount(at.repeat(excess), minlength=closed.n)

    def plain_order(self) -> Order:
        """An order that needs no search. Without one-way streets it has the fewest U-turns."""
        problem = self.problem
        if not problem.graph.directed:
            return Order(self, fewest_alike(problem, self.ports))
        mates = problem.mates(problem.graph.euler_tour(problem.start))
        assert mates is not None
        return Order(self, mates)

    def reversed_through(self, passes: list[int]) -> Ints:
        """Return the darts after reversing a short directed cycle through each of these passes.

        The cycles use only two-way streets. A pass is skipped if no such cycle is found, or if an
        earlier cycle has reversed a pass of its street.
        """
        at, darts = self.town.graph.structure.vertex_at.tolist(), self.darts.tolist()
        two_way = np.flatnonzero(~self.town.oneway[self.darts >> 1]).tolist()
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
            if darts[one] >> 1 not in changed and not self.town.oneway[darts[one] >> 1]:
                for other in cycle_through(one):
                    darts[other] ^= 1
                    changed.add(darts[other] >> 1)
        return np.array(darts, dtype=np.int32)

    @cached_property
    def _graph(self) -> Multigraph:
        structure = self.town.graph.structure
        ends = structure.vertex_at[np.column_stack([self.darts, self.darts ^ 1])]
        return Multigraph(structure.n, ends, bool(self.town.oneway[self.darts >> 1].any()))

    @cached_property
    def _uneven(self) -> list[int]:
        """The two vertices of odd degree, or none. In a digraph the start comes first."""
        graph = self._graph
        surplus = 2 * np.bincount(graph.ends[:, 0], minlength=graph.n) - graph.degrees
        vertices = np.flatnonzero(surplus % 2)
        return list(map(int, vertices[np.argsort(-surplus[vertices], kind="stable")]))

    @property
    def _is_circuit(self) -> bool:
        return self.ends.start is None and self.ends.goal is None and not self._uneven


@dataclass(frozen=True, eq=False)
class Order:
    """An order of the steps, given by the mate of each of their ports."""

    steps: Steps
    mates: Ints

    @cached_property
    def turning_back(self) -> NDArray[np.intp]:
        """The two ports of each U-turn."""
        return np.flatnonzero(self.steps.ports == self.steps.ports[self.mates])

    @property
    def u_turns(self) -> int:
        return len(self.turning_back) // 2

    def darts(self) -> Ints:
        """Return the town's darts in walking order.

        If the passes form a circuit that may begin anywhere, this chooses where. A closed walk
        avoids beginning in the middle of a U-turn, which would hide that turn from the count. An
        open walk prefers to begin there, since it then never makes that turn.
        """
        steps, (root, length, _) = self.steps, self.steps.problem.walk
        darts: Ints = steps.ports[kernels.follow(self.mates, root, length)]
        if not steps.problem.circuits:
            return darts
        is_u_turn = darts == (np.roll(darts, 1) ^ 1)
        at = steps.town.graph.structure.vertex_at[darts]
        return np.roll(darts, -np.lexsort((at, is_u_turn == steps.ends.closed))[0])
