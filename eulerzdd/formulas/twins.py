"""Twins: vertices that can be swapped without changing the graph."""

from __future__ import annotations

from collections import Counter

from eulerzdd.graph import Multigraph

__all__ = ["multiplicities", "twin_classes"]


def multiplicities(graph: Multigraph) -> list[Counter[int]]:
    """For each vertex, its number of edges to each neighbour."""
    edges: list[Counter[int]] = [Counter() for _ in range(graph.n)]
    for (u, v), times in Counter(map(tuple, graph.ends.tolist())).items():
        edges[u][v] += times
        edges[v][u] += times
    return edges


def twin_classes(edges: list[Counter[int]]) -> list[list[int]]:
    """The classes of a graph without loops, by their first vertex.

    Twins with k edges between them have equal rows once each is given k edges to itself.
    """
    first_with: dict[frozenset[tuple[int, int]], int] = {}
    classes: dict[int, list[int]] = {}
    for v, row in enumerate(edges):
        plain = frozenset(row.items())
        rows = [plain, *(plain | {(v, k)} for k in set(row.values()))]
        classes.setdefault(min(first_with.setdefault(key, v) for key in rows), []).append(v)
    return list(classes.values())
