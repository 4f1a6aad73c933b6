"""What an engine is asked for: the circuits of a closed graph.

Trails from `start` to `goal` become circuits when one more edge, the *closing edge*, leads from the
goal back to the start. A circuit is its set of turns, and a turn is a pair of ports at one vertex.
So every diagram stores pairings of ports (*mates*), and one walk along them gives the darts.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from _eulerzdd import graph as kernels
from numpy.typing import NDArray

from eulerzdd.graph import Ints, Multigraph
from eulerzdd.lazy import cached_property

__all__ = ["Problem", "Turn"]

Turn = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Problem:
    """The trails of `graph` from `start` to `goal`, or its circuits.

    With `one_way_loops`, trails that differ only in the direction of loops are one. Their
    representative walks a loop forwards if the edge before it has a lower number than the edge
    after it; the first and the last step are always forwards.
    """

    graph: Multigraph
    start: int
    goal: int
    circuits: bool = False
    one_way_loops: bool = False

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
    def walk(self) -> tuple[int, int, NDArray[np.bool_]]:
        """The dart that a walk along the mates begins with, its steps, and the loops to orient."""
        one_way = self.graph.loops if self.one_way_loops else np.zeros(0, dtype=np.bool_)
        return 2 * self.graph.m if self.has_closing_edge else 0, self.graph.m, one_way

    def representative(self, darts: Ints) -> Ints:
        """The trail that stands for `darts`."""
        return kernels.orient_loops(darts, self.graph.loops) if self.one_way_loops else darts

    def mates(self, darts: Ints) -> Ints | None:
        """The mates of a walk, or None if it is not one of these trails."""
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
