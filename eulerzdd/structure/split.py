"""Splits a count at cut vertices and two-edge cuts. Loops and chains are cases of those."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise

import numpy as np
from _eulerzdd import structure as kernels

from eulerzdd.graph import Ints, Multigraph
from eulerzdd.structure.factorials import factorial, product

__all__ = ["split"]


def split(graph: Multigraph) -> tuple[int, list[tuple[Multigraph, int]]]:
    """A factor, and pieces with their repeats, whose circuits multiply to those of `graph`.

    The graph has a circuit. Each piece is connected, and has two or more vertices and no loop.
    """
    blocks, labels = kernels.find_cuts(graph.n, graph.ends)
    # Each block gets its own copy of a cut vertex.
    count = int(blocks.max()) + 1
    copies, ends = np.unique(
        graph.ends.astype(np.int64) * count + blocks[:, None], return_inverse=True
    )
    apart = Multigraph(len(copies), ends.reshape(-1, 2).astype(np.int32), graph.directed)
    factor = _interleavings(copies // count, apart.degrees // 2, graph.directed)

    # A circuit passes the edges of a class of two-edge cuts in turn, and between two of them stays
    # in one piece. That piece gets an edge from where the circuit leaves it to where it came in.
    tour = graph.euler_tour(int(graph.ends[0, 0]))
    tour = tour[np.argsort(labels[tour >> 1], kind="stable")]
    labels = labels[tour >> 1]
    firsts = np.flatnonzero(np.append(True, labels[1:] != labels[:-1]))
    following = np.roll(tour, -1)
    following[np.roll(firsts - 1, -1)] = tour[firsts]
    rewired = Multigraph(
        apart.n, apart.vertex_at[np.column_stack([following, tour ^ 1])], graph.directed
    )
    # Labels can agree by chance. They did not if every rewired edge but one a class made a piece.
    parts = rewired.components()
    if (parts == np.arange(apart.n)).sum() != count + graph.m - len(firsts):
        rewired, parts = apart, apart.components()
    pieces = _pieces(rewired, parts)
    if graph.directed:
        return factor, pieces
    # Between two vertices, a circuit is any order of the edges after the first.
    bundles = (factorial(piece.m - 1) ** times for piece, times in pieces if piece.n == 2)
    return product([factor, *bundles]), [pair for pair in pieces if pair[0].n > 2]


def _interleavings(owners: np.ndarray, passes: np.ndarray, directed: bool) -> int:
    """The ways to weave the blocks' circuits together at the cut vertices.

    Seen from such a vertex, each circuit is a cycle of excursions. Cycles of a and b excursions
    interleave in (a + b - 1)! / ((a - 1)! (b - 1)!) ways, and twice that if one may be reversed.
    """
    shared = np.bincount(owners)[owners] > 1
    at_vertex: dict[int, list[int]] = {}
    for owner, number in zip(owners[shared].tolist(), passes[shared].tolist(), strict=True):
        at_vertex.setdefault(owner, []).append(number)
    factors = []
    for numbers, times in Counter(map(tuple, at_vertex.values())).items():
        ways = factorial(sum(numbers) - 1) // product(factorial(a - 1) for a in numbers)
        factors.append((ways if directed else ways << len(numbers) - 1) ** times)
    return product(factors)


def _pieces(graph: Multigraph, parts: Ints) -> list[tuple[Multigraph, int]]:
    """The components with more than a loop, each numbered from 0. Equal ones come once."""
    by_part = np.argsort(parts, kind="stable")
    number = np.empty(graph.n, dtype=np.int32)
    number[by_part] = np.arange(graph.n) - np.searchsorted(parts[by_part], parts[by_part])
    ends = graph.ends[~graph.loops]
    if not graph.directed:
        ends = np.sort(ends, axis=1)
    ends = ends[np.lexsort((ends[:, 1], ends[:, 0], parts[ends[:, 0]]))]
    starts = np.flatnonzero(np.diff(parts[ends[:, 0]], prepend=-1, append=-1)).tolist()
    packed = number[ends].tobytes()
    repeats = Counter(packed[8 * a : 8 * b] for a, b in pairwise(starts))
    arrays = {key: np.frombuffer(key, dtype=np.int32).reshape(-1, 2) for key in repeats}
    return [
        (Multigraph(int(piece.max()) + 1, piece, graph.directed), repeats[key])
        for key, piece in arrays.items()
    ]
