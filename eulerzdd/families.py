"""The graph families of the published tables, and a few more for experiments."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from typing import Any

import networkx as nx

from eulerzdd.errors import InputError

__all__ = [
    "FAMILIES",
    "antiprism",
    "bunch",
    "complete",
    "diamond",
    "kolam",
    "ring",
    "subdivided_bunch",
    "torus",
]


def ring(k: int) -> nx.MultiGraph[int]:
    """A line through `k` concentric circles. It has ``6**k`` trails."""
    G: nx.MultiGraph[int] = nx.MultiGraph()
    nx.add_path(G, range(2 * k + 2))
    G.add_edges_from((i, 2 * k + 1 - i) for i in range(1, k + 1) for _ in range(2))
    return G


def diamond(k: int) -> nx.Graph[tuple[int, int]]:
    """The Aztec diamond: the grid points with ``|x + 1/2| + |y + 1/2| <= k``.

    The first node has degree 2; ``(0, 0)`` is central. Nodes have a ``pos`` attribute.
    """
    span = range(-k, k)
    points = [(x, y) for x in span for y in span if abs(2 * x + 1) + abs(2 * y + 1) <= 2 * k]
    G: nx.Graph[tuple[int, int]] = nx.Graph()
    G.add_nodes_from((point, {"pos": point}) for point in points)
    G.add_edges_from(((x, y), q) for x, y in points for q in [(x + 1, y), (x, y + 1)] if q in G)
    return G


def kolam(k: int) -> nx.Graph[tuple[int, int]]:
    """A diamond round each dot of a `k` by `k` grid; neighbouring diamonds share a corner.

    The dots lie at even coordinates, and nodes have a ``pos`` attribute. The circuits without
    crossings are as many as the spanning trees of the grid.
    """
    G: nx.Graph[tuple[int, int]] = nx.Graph()
    for x, y in product(range(0, 2 * k, 2), repeat=2):
        corners = [(x - 1, y), (x, y - 1), (x + 1, y), (x, y + 1)]
        G.add_nodes_from((corner, {"pos": corner}) for corner in corners)
        nx.add_cycle(G, corners)
    return G


def bunch(k: int) -> nx.MultiGraph[int]:
    """`k` parallel edges. It has ``k!`` trails."""
    return nx.MultiGraph([(0, 1)] * k)


def subdivided_bunch(k: int) -> nx.Graph[int]:
    """`bunch(k)` with a vertex in the middle of every edge."""
    return nx.Graph([(end, middle) for middle in range(2, k + 2) for end in (0, 1)])


def complete(k: int) -> nx.Graph[int]:
    """The complete graph on `k` vertices."""
    G: nx.Graph[int] = nx.complete_graph(k)
    return G


def torus(k: int) -> nx.Graph[tuple[int, int]]:
    """The `k` by `k` grid with its sides joined."""
    _require_three(k, "torus")
    G: nx.Graph[tuple[int, int]] = nx.grid_2d_graph(k, k, periodic=True)
    return G


def antiprism(k: int) -> nx.Graph[int]:
    """Two `k`-gons joined by a band of triangles."""
    _require_three(k, "antiprism")
    G: nx.Graph[int] = nx.circulant_graph(2 * k, [1, 2])
    return G


def _require_three(k: int, name: str) -> None:
    if k < 3:
        raise InputError(f"the {name} needs a size of 3 or more, not {k}")


FAMILIES: dict[str, Callable[[int], nx.Graph[Any]]] = {
    family.__name__: family
    for family in (antiprism, bunch, complete, diamond, kolam, ring, subdivided_bunch, torus)
}
