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
    """Make a line through concentric circles.

    Parameters
    ----------
    k
        The number of circles.

    Returns
    -------
    networkx.MultiGraph
        A graph with ``6**k`` trails.

    Examples
    --------
    >>> from eulerzdd import count_trails
    >>> count_trails(ring(3))
    216
    """
    G: nx.MultiGraph[int] = nx.MultiGraph()
    nx.add_path(G, range(2 * k + 2))
    G.add_edges_from((i, 2 * k + 1 - i) for i in range(1, k + 1) for _ in range(2))
    return G


def diamond(k: int) -> nx.Graph[tuple[int, int]]:
    """Make the Aztec diamond: the grid points with ``|x + 1/2| + |y + 1/2| <= k``.

    Parameters
    ----------
    k
        The order of the diamond.

    Returns
    -------
    networkx.Graph
        The first node has degree 2, and ``(0, 0)`` is central. Nodes have a ``pos`` attribute.

    Examples
    --------
    >>> from eulerzdd import count_circuits
    >>> count_circuits(diamond(2))
    40
    """
    span = range(-k, k)
    points = [(x, y) for x in span for y in span if abs(2 * x + 1) + abs(2 * y + 1) <= 2 * k]
    G: nx.Graph[tuple[int, int]] = nx.Graph()
    G.add_nodes_from((point, {"pos": point}) for point in points)
    G.add_edges_from(((x, y), q) for x, y in points for q in [(x + 1, y), (x, y + 1)] if q in G)
    return G


def kolam(k: int) -> nx.Graph[tuple[int, int]]:
    """Make a diamond round each dot of a square grid. Neighbouring diamonds share a corner.

    Parameters
    ----------
    k
        The number of dots on each side.

    Returns
    -------
    networkx.Graph
        The dots lie at even coordinates, and nodes have a ``pos`` attribute. The graph has as many
        circuits without crossings as the grid has spanning trees.

    Examples
    --------
    >>> from eulerzdd import count_circuits
    >>> count_circuits(kolam(2))
    40
    """
    G: nx.Graph[tuple[int, int]] = nx.Graph()
    for x, y in product(range(0, 2 * k, 2), repeat=2):
        corners = [(x - 1, y), (x, y - 1), (x + 1, y), (x, y + 1)]
        G.add_nodes_from((corner, {"pos": corner}) for corner in corners)
        nx.add_cycle(G, corners)
    return G


def bunch(k: int) -> nx.MultiGraph[int]:
    """Make two nodes with parallel edges between them.

    Parameters
    ----------
    k
        The number of edges.

    Returns
    -------
    networkx.MultiGraph
        A graph with ``k!`` trails.

    Examples
    --------
    >>> from eulerzdd import count_trails
    >>> count_trails(bunch(4))
    24
    """
    return nx.MultiGraph([(0, 1)] * k)


def subdivided_bunch(k: int) -> nx.Graph[int]:
    """Make a `bunch` with a node in the middle of every edge.

    Parameters
    ----------
    k
        The number of edges of the bunch.

    Returns
    -------
    networkx.Graph
        A graph with ``k!`` trails.

    Examples
    --------
    >>> from eulerzdd import count_trails
    >>> count_trails(subdivided_bunch(4))
    24
    """
    return nx.Graph([(end, middle) for middle in range(2, k + 2) for end in (0, 1)])


def complete(k: int) -> nx.Graph[int]:
    """Make the complete graph.

    Parameters
    ----------
    k
        The number of nodes.

    Returns
    -------
    networkx.Graph
        It has circuits if `k` is odd.

    Examples
    --------
    >>> from eulerzdd import count_circuits
    >>> count_circuits(complete(5))
    132
    """
    G: nx.Graph[int] = nx.complete_graph(k)
    return G


def torus(k: int) -> nx.Graph[tuple[int, int]]:
    """Make a square grid whose opposite sides are joined.

    Parameters
    ----------
    k
        The number of nodes on each side.

    Returns
    -------
    networkx.Graph
        Every node has degree 4.

    Raises
    ------
    ValueError
        If `k` is less than 3.

    Examples
    --------
    >>> from eulerzdd import count_circuits
    >>> count_circuits(torus(3))
    8616
    """
    _require_three(k, "torus")
    G: nx.Graph[tuple[int, int]] = nx.grid_2d_graph(k, k, periodic=True)
    return G


def antiprism(k: int) -> nx.Graph[int]:
    """Make two polygons joined by a band of triangles.

    Parameters
    ----------
    k
        The number of corners of each polygon.

    Returns
    -------
    networkx.Graph
        Every node has degree 4.

    Raises
    ------
    ValueError
        If `k` is less than 3.

    Examples
    --------
    >>> from eulerzdd import count_circuits
    >>> count_circuits(antiprism(3))
    372
    """
    _require_three(k, "antiprism")
    # The edges of `nx.circulant_graph` come in an order that differs between NetworkX's versions.
    n = 2 * k
    G: nx.Graph[int] = nx.empty_graph(n)
    for sign in (-1, 1):
        G.add_edges_from((v, (v + sign * offset) % n) for v in range(n) for offset in (1, 2))
    return G


def _require_three(k: int, name: str) -> None:
    if k < 3:
        raise InputError(f"the {name} needs a size of 3 or more, not {k}")


FAMILIES: dict[str, Callable[[int], nx.Graph[Any]]] = {
    family.__name__: family
    for family in (antiprism, bunch, complete, diamond, kolam, ring, subdivided_bunch, torus)
}
