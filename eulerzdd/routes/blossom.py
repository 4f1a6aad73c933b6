"""Minimum T-joins by PyMatching. It ignores Ctrl-C, so only a worker calls these functions.

A T-join is a set of edges that has odd degree at the vertices marked `odd`, and at no others.
"""

from __future__ import annotations

import math

import numpy as np

from eulerzdd.arcs import Mask
from eulerzdd.graph import Floats, Multigraph
from eulerzdd.routes.network import Network, as_matrix, edges_between, first_of_parallel

__all__ = ["MAX_WEIGHT", "finest_join", "odd_vertices", "rounded_join"]

# PyMatching does not round whole weights up to this size.
MAX_WEIGHT = 2**24 - 1
# PyMatching doubles the weights, and hangs if a path gets longer than 2^31. This leaves a margin.
_MAX_DISTANCE = 2**29
# Edges this many times lighter than the heaviest have lost too many digits in rounding.
_MUCH_LIGHTER = 1024


def finest_join(network: Network, odd: Mask) -> tuple[Mask, int]:
    """Find a T-join that is minimum up to rounding, and a lower bound on the true minimum.

    Weights are rounded relative to the heaviest edge. So the edges that outweigh the whole solution
    are dropped, and the problem is solved again with finer rounding. If the solution itself uses
    very heavy edges, those are fixed, and only the rest of it is solved again.
    """
    graph, lengths = network.graph, np.array(network.lengths, dtype=object)
    chosen, bound = _whole_join(network, odd)
    kept, heaviest = np.zeros_like(chosen), max(network.lengths)
    while bound < network.total(chosen):
        rest = network.total(chosen & ~kept)
        if heaviest <= 4 * rest:
            kept = kept | (chosen & (lengths * _MUCH_LIGHTER > heaviest))
            rest = network.total(chosen & ~kept)
            if heaviest <= _MUCH_LIGHTER * rest:
                break
        if not rest:
            break
        light = np.flatnonzero(lengths <= rest)
        found, least = _whole_join(network.part(light), odd ^ odd_vertices(graph, kept))
        chosen, heaviest = kept.copy(), max(lengths[light])
        chosen[light] = found
        bound = bound if kept.any() else max(bound, least)
    return chosen, bound


def _whole_join(network: Network, odd: Mask) -> tuple[Mask, int]:
    """Call `rounded_join` on whole lengths of any size, scaled down so that floats hold them."""
    unit = math.gcd(*network.lengths) or 1
    unit <<= max((max(network.lengths) // unit).bit_length() - 53, 0)
    weights = np.array([length // unit for length in network.lengths], dtype=np.float64)
    chosen, bound = rounded_join(network.graph, weights, odd)
    return chosen, math.ceil(bound) * unit


def rounded_join(graph: Multigraph, weights: Floats, odd: Mask) -> tuple[Mask, float]:
    """Round the weights down, and return the minimum T-join for them and its rounded weight.

    The rounded weight is a lower bound on the true minimum. An edge of infinite weight is never
    taken. Each connected component of the other edges must have an even number of `odd` vertices.
    """
    from pymatching import Matching
    from scipy.sparse import csc_matrix

    chosen = np.zeros(graph.m, dtype=np.bool_)
    if not odd.any():
        return chosen, 0.0
    edges = first_of_parallel(graph, np.argsort(weights, kind="stable"))
    edges = edges[np.isfinite(weights[edges])]
    diameter = _diameter(Multigraph(graph.n, graph.ends[edges]), weights[edges], odd)
    edges = edges[weights[edges] <= diameter]  # no shortest path has a longer edge
    simple = Multigraph(graph.n, graph.ends[edges])
    # A power of two scales floats exactly, and keeps whole weights whole if they fit.
    excess = max(weights[edges].max() / MAX_WEIGHT, diameter / _MAX_DISTANCE)
    exponent = math.ceil(math.log2(excess or 1))
    rounded = np.floor(np.ldexp(weights[edges], -exponent))

    columns = np.arange(0, 2 * simple.m + 1, 2)
    entries = np.ones(2 * simple.m, dtype=np.uint8), np.sort(simple.ends).reshape(-1), columns
    matching = Matching.from_check_matrix(
        csc_matrix(entries, shape=(simple.n, simple.m)),
        weights=rounded,
        faults_matrix=csc_matrix((0, simple.m), dtype=np.uint8),
    )
    on_paths = edges_between(simple, matching.decode_to_edges_array(odd.astype(np.uint8)))
    chosen[edges] = np.bincount(on_paths, minlength=simple.m) % 2 == 1
    return chosen, math.ldexp(rounded[chosen[edges]].sum(), exponent)


def _diameter(graph: Multigraph, weights: Floats, odd: Mask) -> float:
    """An upper bound on the distance between two connected `odd` vertices.

    The blossom method grows discs round the odd vertices. The discs never overlap, so no radius
    exceeds half of this bound.
    """
    from scipy.sparse.csgraph import dijkstra

    vertices = np.flatnonzero(odd)
    roots = vertices[np.unique(graph.components()[vertices], return_index=True)[1]]
    matrix = as_matrix(graph, weights)
    return 2 * float(dijkstra(matrix, directed=False, indices=roots, min_only=True)[odd].max())


def odd_vertices(graph: Multigraph, edges: Mask) -> Mask:
    """The vertices at which an odd number of these edges end."""
    return np.asarray(np.bincount(graph.ends[edges].reshape(-1), minlength=graph.n) % 2 == 1)
