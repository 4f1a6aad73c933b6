"""The integer multigraph that every engine takes.

Edge ``e`` has two *ports*, ``2e`` at ``ends[e, 0]`` and ``2e + 1`` at ``ends[e, 1]``. A step of a
walk is named by the port it leaves through, and is then called a *dart*: dart ``d`` arrives at
port ``d ^ 1``. A directed edge has only its even dart.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from _eulerzdd import graph as kernels
from numpy.typing import NDArray

from eulerzdd.lazy import cached_property

__all__ = ["Floats", "Ints", "Multigraph"]

Ints = NDArray[np.int32]
Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Multigraph:
    """Vertices ``0 .. n - 1`` and a C-contiguous ``(m, 2)`` array of edges, never changed."""

    n: int
    ends: Ints
    directed: bool = False

    @cached_property
    def m(self) -> int:
        return len(self.ends)

    @property
    def vertex_at(self) -> Ints:
        """The vertex of each port."""
        return self.ends.reshape(-1)

    @cached_property
    def degrees(self) -> NDArray[np.intp]:
        """The number of ports at each vertex, in and out together."""
        return kernels.degrees(self.n, self.ends)

    @cached_property
    def loops(self) -> NDArray[np.bool_]:
        """Whether each edge is a loop."""
        is_loop: NDArray[np.bool_] = self.ends[:, 0] == self.ends[:, 1]
        return is_loop

    @cached_property
    def ports(self) -> list[list[int]]:
        """The ports at each vertex, ascending."""
        ports: list[list[int]] = [[] for _ in range(self.n)]
        for port, vertex in enumerate(self.vertex_at.tolist()):
            ports[vertex].append(port)
        return ports

    def bundles(self) -> NDArray[np.int64]:
        """A number for each edge. Two edges have the same number exactly if they are parallel."""
        u, v = self.ends[:, 0], self.ends[:, 1]
        if not self.directed:
            u, v = np.minimum(u, v), np.maximum(u, v)
        return u.astype(np.int64) * self.n + v

    def with_edge(self, u: int, v: int) -> Multigraph:
        """Return a copy of this graph with an edge from `u` to `v` added as its last edge."""
        ends = np.concatenate([self.ends, np.array([[u, v]], dtype=np.int32)])
        return Multigraph(self.n, ends, self.directed)

    def components(self) -> Ints:
        """For each vertex the least vertex of its (weakly) connected component."""
        return kernels.components(self.n, self.ends)

    def euler_tour(self, start: int) -> Ints:
        """The darts of one Euler trail from `start`, which must exist."""
        return kernels.hierholzer(self.n, self.ends, self.directed, start)
