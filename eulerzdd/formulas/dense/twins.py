"""Finds twins: vertices that can be swapped without changing the graph."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Multigraph

__all__ = ["TwinGraph", "twin_graph"]


@dataclass(frozen=True, eq=False)
class TwinGraph:
    """A graph with its vertices grouped into classes of twins, sorted by their first vertices."""

    classes: list[list[int]]
    degrees: list[int]  # the degree of each class's vertices
    edges: NDArray[np.int64]  # [a, b]: the edges between a vertex of class a and another of class b

    @property
    def sizes(self) -> list[int]:
        return [len(twins) for twins in self.classes]


def twin_graph(graph: Multigraph, most: int) -> TwinGraph | None:
    """Sort the vertices of a graph without loops into classes of twins.

    Returns None as soon as there are more than `most` classes.
    """
    darts = graph.ends.astype(np.int64) * graph.n + graph.ends[:, ::-1]
    pairs, multiplicities = np.unique(darts, return_counts=True)
    starts = np.searchsorted(pairs, np.arange(graph.n + 1) * graph.n)
    neighbours = pairs % graph.n

    def edges_at(vertex: int) -> dict[int, int]:
        """The number of edges to each neighbour."""
        row = slice(starts[vertex], starts[vertex + 1])
        return dict(zip(neighbours[row].tolist(), multiplicities[row].tolist(), strict=True))

    # Two twins with k edges between them have equal adjacency rows once each gets k on the
    # diagonal. So each vertex is looked up under one key for each possible k.
    first_with: dict[frozenset[tuple[int, int]], int] = {}
    classes: dict[int, list[int]] = {}
    first_rows = []
    for v in range(graph.n):
        row = edges_at(v)
        plain = frozenset(row.items())
        keys = [plain, *(plain | {(v, k)} for k in set(row.values()))]
        first = min([first_with.setdefault(key, v) for key in keys])
        classes.setdefault(first, []).append(v)
        if first == v:
            first_rows.append(row)
        if len(classes) > most:
            return None
    edges = [[row.get(twins[-1], 0) for twins in classes.values()] for row in first_rows]
    degrees = [sum(row.values()) for row in first_rows]
    return TwinGraph(list(classes.values()), degrees, np.array(edges, dtype=np.int64))
