"""Splits a count at cut vertices and two-edge cuts. Loops and chains are cases of those."""

from __future__ import annotations

from collections import Counter

import numpy as np
from _eulerzdd import structure as kernels

from eulerzdd.graph import Multigraph
from eulerzdd.structure.factorials import factorial, product

__all__ = ["split"]


def split(graph: Multigraph) -> tuple[int, list[tuple[Multigraph, int]]]:
    """Split a graph into pieces whose circuits can be counted one by one.

    Parameters
    ----------
    graph
        A graph that has an Euler circuit.

    Returns
    -------
    factor : int
        The number of circuits of `graph` is this factor times the product of the pieces' counts.
    pieces : list of (Multigraph, int)
        Each different piece, and how often it occurs. A piece is connected, has no loop, and has
        at least two vertices, or three if it is undirected.

    Examples
    --------
    Two triangles that share a vertex leave nothing to count:

    >>> split(Multigraph(5, np.int32([[0, 1], [1, 2], [2, 0], [0, 3], [3, 4], [4, 0]])))
    (2, [])
    """
    n, ends, directed = graph.n, graph.ends, graph.directed
    tour = graph.euler_tour(ends.item(0))
    cut_vertices, parts = kernels.split(n, ends, directed, *kernels.find_cuts(n, ends), tour)
    factors = [
        _interleavings(passes, directed) ** times for passes, times in Counter(cut_vertices).items()
    ]
    pieces = []
    for (size, packed), times in Counter(parts).items():
        edges = np.frombuffer(packed, np.int32).reshape(-1, 2)
        if size == 2 and not directed:
            # Between two vertices, a circuit is any order of the edges after the first.
            factors.append(factorial(len(edges) - 1) ** times)
        else:
            pieces.append((Multigraph(size, edges, directed), times))
    return product(factors), pieces


def _interleavings(passes: tuple[int, ...], directed: bool) -> int:
    """Count the ways to weave circuits into one at a cut vertex.

    `passes` says how often each circuit passes that vertex. Seen from there, a circuit is a cycle
    of excursions. Cycles of a and b excursions interleave in (a + b - 1)! / ((a - 1)! (b - 1)!)
    ways, and twice that if one may be reversed.
    """
    ways = factorial(sum(passes) - 1) // product(factorial(a - 1) for a in passes)
    return ways if directed else ways << len(passes) - 1
