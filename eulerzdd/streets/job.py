"""The problem that the solvers take: a closed walk on the usable streets, with chains merged."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from eulerzdd.arcs import Mask
from eulerzdd.graph import Multigraph
from eulerzdd.lazy import cached_property
from eulerzdd.routes.contraction import Contraction, port_pairs
from eulerzdd.routes.network import Network

__all__ = ["Counts", "Job", "Passes", "Solution"]

Counts: TypeAlias = NDArray[np.int64]  # how often a walk takes each edge, in either direction
Passes: TypeAlias = NDArray[np.int64]  # how often a walk takes each dart

# If the weights are not whole numbers, a walk counts as optimal when it exceeds the bound by at
# most one part in this many.
_FLOAT_PRECISION = 10**9


class Solution(NamedTuple):
    """A walk's passes, their extra length, and a lower bound on the extra length of any walk."""

    passes: Passes
    extra: int
    bound: int


@dataclass(frozen=True, eq=False)
class Job:
    """Find the shortest closed walk that takes every required edge.

    The first `streets` edges are streets. If the walk is open or has a fixed start, the last edge
    is the closing edge, which leads from the goal to the start and is taken exactly once. An end
    that the user left free is a *hub*: a new vertex with a one-way *spoke* of length 0 to or from
    each `visited` vertex.

    Attributes
    ----------
    legs
        For each street, its number in `Reach.legs`. A walk must take the required streets in
        ascending order of these numbers.
    is_whole
        Whether the user's weights are whole numbers. Then only a gap of exactly 0 is optimal.
    start, goal
        The ends that the user fixed.
    """

    graph: Multigraph
    lengths: list[int]
    oneway: Mask
    required: Mask
    legs: NDArray[np.intp]
    streets: int
    is_whole: bool
    start: int | None = None
    goal: int | None = None

    @property
    def has_closing_edge(self) -> bool:
        return self.graph.m > self.streets

    @cached_property
    def is_street(self) -> Mask:
        return np.arange(self.graph.m) < self.streets

    @cached_property
    def repeatable(self) -> Mask:
        """Whether each dart may be taken as an extra pass."""
        darts = np.column_stack([~self.graph.loops, ~self.graph.loops & ~self.oneway])
        if self.has_closing_edge:
            darts[-1] = False
        return darts.reshape(-1)

    @cached_property
    def visited(self) -> Mask:
        """The vertices that every walk visits: those of required streets, and the fixed ends."""
        visited = np.zeros(self.graph.n, dtype=np.bool_)
        visited[self.graph.ends[self.required & self.is_street]] = True
        visited[[end for end in (self.start, self.goal) if end is not None]] = True
        return visited

    @cached_property
    def required_length(self) -> int:
        return Network(self.graph, self.lengths).total(self.required)

    @cached_property
    def is_in_pieces(self) -> bool:
        """Whether a walk needs optional streets to connect the required ones and its fixed ends."""
        return not self.is_connected_by(self.required)

    def components(self, edges: Mask) -> NDArray[np.int32]:
        """Name each vertex's component in the subgraph of these edges, by its least vertex."""
        return Multigraph(self.graph.n, self.graph.ends[edges]).components()

    def is_connected_by(self, edges: Mask) -> bool:
        """Whether the streets among these edges connect all `visited` vertices."""
        return len(np.unique(self.components(edges & self.is_street)[self.visited])) <= 1

    def extra(self, passes: Passes) -> int:
        """The length of a walk's extra passes: its total length minus the required length."""
        return Network(self.graph, self.lengths).total(passes[::2] + passes[1::2] - self.required)

    def gap(self, solution: Solution) -> int:
        """How much shorter than `solution` a walk might be, or 0 if it counts as optimal."""
        gap, least = solution.extra - solution.bound, self.required_length + solution.bound
        return gap if self.is_whole or gap * _FLOAT_PRECISION > least else 0

    def trimmed(self, passes: Passes) -> Passes:
        """Drop passes that are not connected to the walk, such as a stray cycle of length 0."""
        pieces = self.components((passes[::2] + passes[1::2] > 0) & self.is_street)
        return np.where(pieces[self.graph.vertex_at] == pieces[self.visited.argmax()], passes, 0)

    def contracted(self) -> tuple[Job, NDArray[np.intp]]:
        """Return the job with chains merged into single edges, and the new dart of each old dart.

        Two streets merge at a vertex of degree 2 that is no fixed end, if both are required or both
        optional, and both are two-way or one-way in the same direction. Some shortest walk passes
        such streets equally often. Call this before `closed`.
        """
        graph, ends = self.graph, [end for end in (self.start, self.goal) if end is not None]
        pairs = port_pairs(graph, kept=np.isin(np.arange(graph.n), ends))
        (one, other), in_line = (pairs >> 1).T, (pairs[:, 0] ^ pairs[:, 1]) & 1 == 1
        alike = self.required[one] == self.required[other]
        alike &= np.where(self.oneway[one], self.oneway[other] & in_line, ~self.oneway[other])
        chains = Contraction.of(graph, pairs[alike])

        vertices = np.union1d(chains.graph.ends, np.array(ends, dtype=np.int32))
        renamed = np.searchsorted(vertices, chains.graph.ends).astype(np.int32)
        start, goal = (
            None if end is None else int(np.searchsorted(vertices, end))
            for end in (self.start, self.goal)
        )
        first = np.unique(chains.chain_of, return_index=True)[1]
        columns = self.oneway[first], self.required[first], self.legs[first]
        small = Multigraph(len(vertices), renamed)
        return Job(
            small, chains.sums(self.lengths), *columns, small.m, self.is_whole, start, goal
        ), chains.darts

    def closed(self) -> Job:
        """Add the closing edge, and a hub for each end that is free."""
        network, start, goal = Network(self.graph, self.lengths), self.start, self.goal
        places = np.flatnonzero(self.visited)
        if start is None:
            network, start = network.with_hub(places, 0), network.graph.n
        if goal is None:
            network, goal = network.with_hub(places, 0, inwards=True), network.graph.n
        spokes = network.graph.m - self.streets
        return replace(
            self,
            graph=network.graph.with_edge(goal, start),
            lengths=[*network.lengths, 0],
            oneway=np.append(self.oneway, np.ones(spokes + 1, dtype=np.bool_)),
            required=np.append(self.required, np.arange(spokes + 1) == spokes),
        )
