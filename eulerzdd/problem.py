"""What an engine is asked for: the trails or the circuits of an integer graph.

Trails from `start` to `goal` become circuits when one more edge, the *closing edge*, leads from the
goal back to the start. The graph with that edge is the *closed graph*, and engines work on its
circuits. A circuit is its set of turns, and a turn is a pair of ports at one vertex. So every
diagram stores pairings of ports (*mates*), and one walk along them gives the darts.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from _eulerzdd import graph as kernels
from numpy.typing import NDArray

from eulerzdd.graph import Ints, Multigraph
from eulerzdd.lazy import cached_property

__all__ = ["Problem", "Turn", "bundle_sizes", "has_parallel_edges", "rotated"]

Turn = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Problem:
    """The trails of `graph` from `start` to `goal`, or its circuits.

    Two options make several trails count as one, which a *representative* then stands for.

    With `one_way_loops`, the direction in which a loop is walked does not matter. The
    representative walks a loop forwards, leaving by its even port, if the edge before it has a
    lower number than the edge after it. A loop that is the first or the last step is always walked
    forwards. A circuit that begins with a loop runs in the direction in which its second edge has a
    higher number than its last.

    With `merge_parallel`, which is for digraphs, trails with the same sequence of vertices count as
    one. The representative takes the edges of each bundle in ascending order, starting from the
    `root` edge.
    """

    graph: Multigraph
    start: int
    goal: int
    circuits: bool = False
    one_way_loops: bool = False
    merge_parallel: bool = False

    @classmethod
    def circuits_of(cls, graph: Multigraph) -> Problem:
        """The circuits of a graph that has an edge. Each begins with the first edge."""
        start = int(graph.ends[0, 0])
        return cls(graph, start, start, circuits=True)

    @cached_property
    def closed(self) -> Multigraph:
        """The graph, with the closing edge unless circuits are asked for."""
        if self.circuits and self.graph.m:
            return self.graph
        return self.graph.with_edge(self.goal, self.start)

    @property
    def has_closing_edge(self) -> bool:
        return self.closed is not self.graph

    @property
    def only_one_way_loops(self) -> bool:
        """Whether every edge of the closed graph is a loop that is walked one way only."""
        return self.circuits and self.one_way_loops and bool(self.graph.loops.all())

    @cached_property
    def root(self) -> int:
        """The edge of the closed graph at which its circuits are cut open.

        This is the closing edge if there is one, and otherwise edge 0. With `merge_parallel`,
        parallel edges cannot be told apart, so the first edge without a parallel one is preferred
        to edge 0.
        """
        if self.has_closing_edge:
            return self.graph.m
        if not self.merge_parallel:
            return 0
        firsts, sizes = bundle_sizes(self.graph)
        return min(firsts[sizes == 1].tolist(), default=0)

    @property
    def walk(self) -> tuple[int, int, NDArray[np.bool_]]:
        """What a kernel needs to turn mates into a trail.

        That is the dart to start from, the number of steps, and a mask of the one-way loops.
        """
        one_way = self.graph.loops if self.one_way_loops else np.zeros(0, dtype=np.bool_)
        return 2 * self.graph.m if self.has_closing_edge else 0, self.graph.m, one_way

    def representative(self, darts: Ints) -> Ints:
        """Return the representative of the trail `darts`, as the class docstring defines it."""
        if self.merge_parallel:
            darts = self._in_ascending_bundles(darts)
        if self.circuits and len(darts) and (self.merge_parallel or self.one_way_loops):
            darts = self._from_first_edge(darts)
        return kernels.orient_loops(darts, self.graph.loops) if self.one_way_loops else darts

    def mates(self, darts: Ints) -> Ints | None:
        """Return the mates of the representative of `darts`, or None if `darts` is no trail."""
        if not np.array_equal(np.sort(darts >> 1), np.arange(self.graph.m)):
            return None
        darts = self.representative(darts)
        if self.has_closing_edge:
            darts = np.append(darts, np.int32(2 * self.graph.m))
        arrivals, departures = darts ^ 1, np.roll(darts, -1)
        if not np.array_equal(self.closed.vertex_at[arrivals], self.closed.vertex_at[departures]):
            return None
        mates = np.empty(2 * len(darts), dtype=np.int32)
        mates[arrivals], mates[departures] = departures, arrivals
        return mates

    @cached_property
    def _bundles(self) -> tuple[NDArray[np.int64], NDArray[np.intp]]:
        """The bundle of each edge, and the even darts sorted by bundle and then by number."""
        bundles = self.graph.bundles()
        return bundles, 2 * np.argsort(bundles, kind="stable")

    def _in_ascending_bundles(self, darts: Ints) -> Ints:
        """Swap parallel edges so that the trail takes those of each bundle in ascending order."""
        if not self.has_closing_edge:
            darts = rotated(darts, self.root)
        bundles, ascending = self._bundles
        renamed = np.empty_like(darts)
        renamed[np.argsort(bundles[darts >> 1], kind="stable")] = ascending
        return renamed

    def _from_first_edge(self, darts: Ints) -> Ints:
        """Rotate a circuit to begin with edge 0. With `one_way_loops`, fix its direction too."""
        darts = rotated(darts, 0)
        if not self.one_way_loops:
            return darts
        backwards = darts[1] >> 1 < darts[-1] >> 1 if self.graph.loops[0] else darts[0] == 1
        return rotated(darts[::-1] ^ 1, 0) if backwards else darts


def bundle_sizes(graph: Multigraph) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The first edge of each bundle of parallel edges, and its number of edges."""
    _, firsts, sizes = np.unique(graph.bundles(), return_index=True, return_counts=True)
    return firsts, sizes


def has_parallel_edges(graph: Multigraph) -> bool:
    return bool(kernels.parallel_ranks(graph.n, graph.ends, graph.directed).any())


def rotated(darts: Ints, edge: int) -> Ints:
    """Rotate a circuit so that it begins with `edge`."""
    place = (darts >> 1 == edge).argmax()
    return np.concatenate([darts[place:], darts[:place]])
