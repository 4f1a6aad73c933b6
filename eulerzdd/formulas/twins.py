"""Twins: vertices that can be swapped without changing the graph."""

from __future__ import annotations

import numpy as np

from eulerzdd.graph import Multigraph

__all__ = ["Multiplicities", "twin_classes"]


class Multiplicities:
    """For each vertex, its number of edges to each neighbour."""

    def __init__(self, graph: Multigraph) -> None:
        darts = graph.ends.astype(np.int64) * graph.n + graph.ends[:, ::-1]
        pairs, self._edges = np.unique(darts, return_counts=True)
        self._first = np.searchsorted(pairs, np.arange(graph.n + 1) * graph.n)
        self._neighbours = pairs % graph.n

    def __len__(self) -> int:
        return len(self._first) - 1

    def __getitem__(self, vertex: int) -> dict[int, int]:
        row = slice(self._first[vertex], self._first[vertex + 1])
        return dict(zip(self._neighbours[row].tolist(), self._edges[row].tolist(), strict=True))


def twin_classes(edges: Multiplicities, most: int) -> list[list[int]]:
    """The classes of a graph without loops, by their first vertex. Stops at `most` of them.

    Twins with k edges between them have equal rows once each is given k edges to itself.
    """
    first_with: dict[frozenset[tuple[int, int]], int] = {}
    classes: dict[int, list[int]] = {}
    for v in range(len(edges)):
        row = edges[v]
        plain = frozenset(row.items())
        rows = [plain, *(plain | {(v, k)} for k in set(row.values()))]
        classes.setdefault(min(first_with.setdefault(key, v) for key in rows), []).append(v)
        if len(classes) == most:
            break
    return list(classes.values())
