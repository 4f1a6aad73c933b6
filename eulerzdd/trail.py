"""One Euler trail, on the user's own nodes and edge keys."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np

from eulerzdd import notebook
from eulerzdd.graph import Ints
from eulerzdd.labels import LabelledGraph, Step

__all__ = ["Trail"]

_REPR_VERTICES = 12


class Trail:
    """An immutable walk that uses every edge once. Its length and items are those of `edges`.

    Trails are equal if they take the same steps and walk each loop the same way.

    Examples
    --------
    >>> from eulerzdd import find_trail
    >>> trail = find_trail([("a", "b"), ("b", "c")])
    >>> trail
    Trail('a' -> 'b' -> 'c')
    >>> trail.vertices, len(trail), trail[0]
    (('a', 'b', 'c'), 2, ('a', 'b', 0))
    """

    __slots__ = ("_darts", "_edges", "_graph", "_start")

    def __init__(self, graph: LabelledGraph, start: int, darts: bytes) -> None:
        self._graph = graph
        self._start = start
        self._darts = darts
        self._edges: tuple[Step, ...] | None = None

    @property
    def edges(self) -> tuple[Step, ...]:
        """The steps in walking order: ``(u, v)``, or ``(u, v, key)`` in a multigraph."""
        edges = self._edges
        if edges is None:
            edges = self._edges = self._graph.steps(self._darts)
        return edges

    @property
    def vertices(self) -> tuple[Hashable, ...]:
        """The nodes in walking order, one more than there are steps."""
        heads = self._graph.structure.vertex_at[darts_of(self) ^ 1]
        return (self._graph.nodes[self._start], *self._graph.labels(heads))

    @property
    def reversed_loops(self) -> tuple[int, ...]:
        """The positions in `edges` of the undirected loops that are walked backwards."""
        darts = darts_of(self)
        return tuple(np.flatnonzero(self._graph.structure.loops[darts >> 1] & darts).tolist())

    def __len__(self) -> int:
        return len(self._darts) // 4

    def __iter__(self) -> Iterator[Step]:
        return iter(self.edges)

    def __getitem__(self, position: int | slice) -> Any:
        return self.edges[position]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Trail):
            return NotImplemented
        if self._graph is other._graph:
            return (self._start, self._darts) == (other._start, other._darts)
        return (
            self._graph.nodes[self._start] == other._graph.nodes[other._start]
            and self.edges == other.edges
            and self.reversed_loops == other.reversed_loops
        )

    def __hash__(self) -> int:
        return hash((self.edges, self.reversed_loops))

    def __repr__(self) -> str:
        return f"Trail({outline(self)})"

    def _repr_html_(self) -> str:
        return notebook.table(f"Trail of {len(self):,} steps", [("nodes", outline(self))])


def outline(trail: Trail) -> str:
    """Write a trail's first nodes as text.

    The arrow ``-k->`` shows an edge whose key k is not 0, and ``~>`` a loop walked backwards.
    """
    head = Trail(trail._graph, trail._start, trail._darts[: 4 * _REPR_VERTICES])
    text = repr(trail._graph.nodes[trail._start])
    for position, (_, node, *key) in enumerate(head.edges):
        shaft = "~" if position in head.reversed_loops else "-"
        mark = f"{shaft}{key[0]!r}" if key and key[0] != 0 else ""
        text += f" {mark}{shaft}> {node!r}"
    return text + f" ... {len(trail)} steps" * (len(head) < len(trail))


def darts_of(trail: Trail) -> Ints:
    """The trail's darts in `graph_of(trail)`."""
    return np.frombuffer(trail._darts, dtype=np.int32)


def graph_of(trail: Trail) -> LabelledGraph:
    """The snapshot that the trail was found in."""
    return trail._graph


def start_of(trail: Trail) -> int:
    """The trail's first vertex in `graph_of(trail)`."""
    return trail._start
