"""Arcs that stand for undirected edges, as in the neighbour lists of files and of dicts.

Each function takes an ``(m, 2)`` array of arcs, from the first column to the second.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Ints

__all__ = ["Mask", "has_reverse", "is_mirrored", "is_one_sided", "one_of_each_pair"]

Mask = NDArray[np.bool_]


def is_mirrored(arcs: Ints) -> bool:
    """Whether there are as many arcs from u to v as from v to u, for all u and v."""
    u, v = arcs[:, 0], arcs[:, 1]
    # A quick test that needs no sort: in most lists that are not mirrored, the first or the last
    # arc has no reverse.
    if not all((v[u == b] == a).any() for a, b in (*arcs[:1], *arcs[-1:])):
        return False
    return np.array_equal(np.sort(_codes(u, v)), np.sort(_codes(v, u)))


def has_reverse(arcs: Ints) -> Mask:
    """Mark the arcs from u to v for which there is also one from v to u."""
    return np.isin(_codes(arcs[:, 0], arcs[:, 1]), _codes(arcs[:, 1], arcs[:, 0]))


def is_one_sided(arcs: Ints) -> bool:
    """Whether all arcs lead to later vertices, or all to earlier ones, loops aside.

    That is how an undirected graph is listed with each edge once. A digraph of this kind has a
    trail only if it is a path.
    """
    u, v = arcs[:, 0], arcs[:, 1]
    return bool((u <= v).all() or (u >= v).all())


def one_of_each_pair(arcs: Ints, kinds: Ints | None = None) -> Mask:
    """Mark the arcs to keep when u -> v and v -> u of the same kind stand for one edge.

    Between two vertices, the arcs of the more frequent direction are kept. In a tie, the direction
    that is listed first wins. Loops are always kept.

    >>> one_of_each_pair(np.array([[1, 0], [0, 1], [2, 1], [1, 2], [1, 2]])).tolist()
    [True, False, False, True, True]
    """
    u, v = arcs[:, 0], arcs[:, 1]
    bundles = _codes(np.minimum(u, v), np.maximum(u, v))
    if kinds is not None:
        bundles = _codes(np.unique(bundles, return_inverse=True)[1], kinds)
    _, firsts, bundle = np.unique(bundles, return_index=True, return_inverse=True)
    as_first = u == u[firsts][bundle]
    first_wins = 2 * np.bincount(bundle, as_first) >= np.bincount(bundle)
    kept: Mask = as_first == first_wins[bundle]
    return kept


def _codes(high: NDArray[np.integer], low: NDArray[np.integer]) -> NDArray[np.int64]:
    return high.astype(np.int64) << 32 | low
