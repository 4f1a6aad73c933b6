"""Finds a digraph's trails by rank, and draws them at random."""

from __future__ import annotations

import random
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from _eulerzdd import directed as kernels

from eulerzdd.directed.orders import Orders
from eulerzdd.directed.threads import threads_for
from eulerzdd.directed.trees import Tree, Trees
from eulerzdd.engine import Engine, Request, objection_unless_digraph
from eulerzdd.errors import ResourceLimitError
from eulerzdd.graph import Ints
from eulerzdd.lazy import cached_property
from eulerzdd.problem import Problem
from eulerzdd.runtime.cost import Cost
from eulerzdd.runtime.run import Run
from eulerzdd.structure.factorials import product

__all__ = ["Best", "BestBuild", "BestIndex"]

_SECONDS_PER_ARC = 1e-7
_BYTES_PER_ARC = 80
_QUICK_ARCS = 1100  # a digraph of this size is counted in about a tenth of a second at most


@dataclass(frozen=True)
class Best:
    """Stands in for the diagram in a digraph's set of trails, which needs only the graph."""

    method = "best"
    nodes = 0


class BestBuild(Engine[Best]):
    """The engine for a digraph's set of trails. It builds nothing, and its cost is one draw's."""

    method = Best.method
    is_favoured = True

    @classmethod
    def objection(cls, request: Request, run: Run) -> str | None:
        return objection_unless_digraph(request)

    def __init__(self, request: Request, run: Run) -> None:
        self._arcs = request.problem.graph.m

    @property
    def cost(self) -> Cost:
        return Cost(_SECONDS_PER_ARC * self._arcs, _BYTES_PER_ARC * self._arcs, "no diagram")

    def execute(self, run: Run) -> Best:
        return Best()


class BestIndex:
    """Ranks, lists and draws the trails of a digraph that has at least one, as packed darts.

    The problem's root arc is taken out of the closed graph, so a trail leads over all other arcs
    from that arc's head to its tail. Trails are sorted first by their tree of last exits. Those of
    one tree are numbered in mixed radix: each vertex's order of exits is a digit, and the highest
    vertex is the most significant. This order is part of the saved format.

    `count` gives the number of trails. It is called only when that is needed.
    """

    empty = False

    def __init__(self, problem: Problem, count: Callable[[], int], run: Run) -> None:
        self._problem, self._compute_count, self._run = problem, count, run
        self._goal, self._start = problem.closed.ends[problem.root].tolist()

    @cached_property
    def count(self) -> int:
        return self._compute_count()

    @property
    def known_count(self) -> int | None:
        if self._problem.graph.m <= _QUICK_ARCS:
            with suppress(ResourceLimitError):
                return self.count
        return vars(self).get("count")

    def draw(self, k: int, generator: random.Random) -> list[bytes]:
        threads = threads_for(k, k * self._problem.graph.m, self._run)
        draws = self._draws.take(generator.getrandbits(64), 0, k, threads)
        for i, darts in enumerate(draws):
            draws[i] = self._packed(np.frombuffer(darts, dtype=np.int32))
        return draws

    def run(self, start: int, stop: int | None) -> Iterator[bytes]:
        if (stop is not None and stop <= start) or not (found := self._locate(start)):
            return
        first, rest = found
        for tree in self._trees.following(first):
            digits, orders = self._digits(tree), {}
            for vertex, digit in digits.items():
                rest, rank = divmod(rest, digit.count) if rest else (0, 0)
                orders[vertex] = digit.at(rank)
            turning = [(digits[v], order) for v, order in orders.items() if len(order) > 1]
            while True:
                yield self._walk(orders)
                if (start := start + 1) == stop:
                    return
                if not any(digit.advance(order) for digit, order in turning):
                    break

    def at(self, ranks: Sequence[int]) -> list[bytes]:
        return [next(self.run(rank, rank + 1)) for rank in ranks]

    def holds(self, darts: Ints) -> bool:
        return self._problem.mates(darts) is not None

    def rank(self, darts: Ints) -> int | None:
        if not self.holds(darts):
            return None
        closed = self._problem.closed
        arcs = self._from_root(darts)[::-1] >> 1
        orders: dict[int, list[int]] = {vertex: [] for vertex in self._exits}
        exits = self._exit_of[arcs]
        for vertex, exit in zip(closed.ends[arcs, 0].tolist(), exits.tolist(), strict=True):
            orders[vertex].append(exit)
        tree = {v: self._head_of[order[0]] for v, order in orders.items() if v != self._goal}
        rank = 0
        for vertex, digit in reversed(self._digits(tree).items()):
            if len(orders[vertex]) > 1:
                rank = rank * digit.count + digit.rank(orders[vertex])
        if tree == self._trees.first():
            return rank
        return rank + self._trails_of(self._trees.weight_before(tree))

    def _locate(self, rank: int) -> tuple[Tree, int] | None:
        """Find the tree of the trail of this rank, and its rank among that tree's trails."""
        first = self._trees.first()
        if not rank or rank < self._trails_of_first_tree:
            return first, rank
        weight = self._trees.weight  # first, since a limit refuses this sooner than the count
        if rank >= self.count:
            return None
        tree, before = self._trees.at(rank * weight // self.count)
        return tree, rank - self._trails_of(before)

    def _trails_of(self, weight: int) -> int:
        """Count the trails of trees with this total weight. The count is proportional to it."""
        return weight * self.count // self._trees.weight

    @cached_property
    def _trails_of_first_tree(self) -> int:
        return product(digit.count for digit in self._digits(self._trees.first()).values())

    def _digits(self, tree: Tree) -> dict[int, Orders]:
        """Map each vertex to the orders of its exits whose last exit leads to its parent."""
        digits, head = {}, self._head_of.__getitem__
        for vertex, exits in self._exits.items():
            low, high = 0, len(exits)
            if vertex != self._goal:
                low = bisect_left(exits, tree[vertex], key=head)
                high = bisect_right(exits, tree[vertex], key=head)
            digits[vertex] = Orders(exits, low, high)
        return digits

    def _walk(self, orders: dict[int, list[int]]) -> bytes:
        """Pack the trail that takes each vertex's exits in its order, which is given last first."""
        left = {vertex: reversed(order) for vertex, order in orders.items()}
        vertex, head_of, exits = self._start, self._head_of, []
        for _ in range(len(head_of)):
            exits.append(exit := next(left[vertex]))
            vertex = head_of[exit]
        return self._packed(2 * self._arcs[exits])

    def _from_root(self, darts: Ints) -> Ints:
        """Return the darts that follow the root arc in a circuit of the closed graph."""
        found = np.flatnonzero(darts == 2 * self._problem.root)
        return np.concatenate([darts[found[0] + 1 :], darts[: found[0]]]) if len(found) else darts

    def _packed(self, darts: Ints) -> bytes:
        """Pack the trail in which `darts` follow the root arc."""
        problem = self._problem
        if not problem.has_closing_edge:
            darts = np.concatenate([[2 * problem.root], darts], dtype=np.int32)
        return problem.representative(darts).tobytes()

    @cached_property
    def _draws(self) -> kernels.Draws:
        closed = self._problem.closed
        darts = self._from_root(closed.euler_tour(self._start))
        visits = np.concatenate([[self._start], closed.vertex_at[darts ^ 1]], dtype=np.int32)
        return kernels.trail_draws(visits, closed.n, darts.tobytes())

    # Here an *exit* is an arc's index in `_arcs`, which has all arcs but the root arc, sorted by
    # tail and head. If parallel arcs are merged, they all share the exit of the first of them.

    @cached_property
    def _arcs(self) -> Ints:
        arcs = np.argsort(self._problem.closed.bundles(), kind="stable").astype(np.int32)
        return np.extract(arcs != self._problem.root, arcs)

    @cached_property
    def _exit_of(self) -> Ints:
        """The exit of each arc."""
        closed, places = self._problem.closed, np.arange(len(self._arcs))
        if self._problem.merge_parallel:
            bundles = closed.bundles()[self._arcs]
            places = np.searchsorted(bundles, bundles)
        exit_of = np.zeros(closed.m, dtype=np.int32)
        exit_of[self._arcs] = places
        return exit_of

    @cached_property
    def _head_of(self) -> list[int]:
        """The head of each exit."""
        heads: list[int] = self._problem.closed.ends[self._arcs, 1].tolist()
        return heads

    @cached_property
    def _exits(self) -> dict[int, list[int]]:
        """The exits of each vertex that has any, ascending."""
        exits: dict[int, list[int]] = {}
        tails = self._problem.closed.ends[self._arcs, 0].tolist()
        for tail, exit in zip(tails, self._exit_of[self._arcs].tolist(), strict=True):
            exits.setdefault(tail, []).append(exit)
        return exits

    @cached_property
    def _trees(self) -> Trees:
        heads = {u: [self._head_of[exit] for exit in exits] for u, exits in self._exits.items()}
        return Trees(heads, self._goal, self._run)
