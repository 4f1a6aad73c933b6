"""Orders strokes so that the pen travels little between them (see native/routes/travel.hpp).

Stroke ``s`` has two *tips*: ``2s``, where it begins, and ``2s + 1``, where it ends. A *path* lists
the tips in the order in which the pen passes them, so it also says which strokes are reversed.
"""

from __future__ import annotations

import numpy as np
from _eulerzdd import routes as kernels
from scipy.spatial import cKDTree

from eulerzdd.graph import Floats, Ints
from eulerzdd.turns.polylines import Indices, distances

__all__ = ["first_path", "in_spatial_order", "shortened"]

_NEIGHBOURS = 10
_GREEDY_NEIGHBOURS = 5
_MOST_FOR_TWO_TRIES = 60_000  # tips


def first_path(points: Floats, directed: bool) -> Ints:
    """A path to begin the search with. `points` has a row for each tip.

    Taking the shortest moves first suits scattered strokes, and always going on to the nearest
    stroke suits hatching. Unless there are very many strokes, both are tried and improved.
    """
    greedy = _greedy_path(points, directed)
    if len(points) > _MOST_FOR_TWO_TRIES:
        return greedy
    near = _nearest(points, np.arange(len(points), dtype=np.int32), directed, _NEIGHBOURS)
    middles = (points[::2] + points[1::2]) / 2
    outermost = int(distances(middles, middles.mean(axis=0)).argmax())
    nearest = kernels.nearest_first(near, 2 * outermost)
    paths = [kernels.shorten_travel(points, near, path, directed, 0) for path in (greedy, nearest)]
    return min(paths, key=lambda path: distances(points[path[1:-1:2]], points[path[2::2]]).sum())


def _greedy_path(points: Floats, directed: bool) -> Ints:
    """Build a path by joining the closest free tips first, as long as that closes no cycle.

    This grows chains of strokes, and `far` has the tip at the other end of each free tip's chain.
    Any chains that are left over are joined in the order of their tips.
    """
    tips = np.arange(len(points), dtype=np.int32)
    mates, far, free = np.full_like(tips, -1), tips ^ 1, tips
    while len(free) > 2:
        near = _nearest(points, free, directed, _GREEDY_NEIGHBOURS)
        pairs = np.column_stack([free.repeat(near.shape[1]), near.reshape(-1)])
        lengths = distances(points[pairs[:, 0]], points[pairs[:, 1]])
        mates, far = kernels.chain_greedily(mates, far, pairs[np.argsort(lengths, kind="stable")])
        before, free = len(free), tips[mates < 0]
        if len(free) > 0.95 * before:
            break  # Little progress: many tips coincide, and have the same few nearest tips.
    starts = free[free & 1 == 0] if directed else free[free < far[free]]
    # Join the chains into one cycle through an extra, last stroke. `follow` treats that stroke as
    # the closing edge, and so reads the cycle as a path.
    stops = np.append(far[starts], np.int32(len(tips) + 1))
    starts = np.roll(np.append(starts, np.int32(len(tips))), -1)
    mates = np.append(mates, np.zeros(2, dtype=np.int32))
    mates[stops], mates[starts] = starts, stops
    entries = kernels.follow(mates, len(tips), len(tips) // 2)
    return np.column_stack([entries, entries ^ 1]).reshape(-1)


def shortened(points: Floats, path: Ints, directed: bool, effort: int) -> Ints:
    """Shorten a path by local search, which goes on for `effort` steps past its first optimum."""
    near = _nearest(points, np.arange(len(points), dtype=np.int32), directed, _NEIGHBOURS)
    return kernels.shorten_travel(points, near, path, directed, effort)


def in_spatial_order(points: Floats) -> Indices:
    """An order of the points that keeps close ones together. The search is faster on such input."""
    return np.asarray(_tree(points).indices)


def _nearest(points: Floats, tips: Ints, directed: bool, count: int) -> Ints:
    """Return a row for each of `tips`, with the `count` nearest among them.

    If undirected, a row also has the tip itself. If directed, the row of a stroke's start has only
    ends of strokes, and the row of an end only starts.
    """
    if not directed:
        return _nearest_among(points, tips, tips, count + 1)
    is_end = tips & 1 == 1
    near = np.empty((len(tips), min(count, len(tips) // 2)), dtype=np.int32)
    for side in is_end, ~is_end:
        near[side] = _nearest_among(points, tips[side], tips[~side], count)
    return near


def _nearest_among(points: Floats, tips: Ints, others: Ints, count: int) -> Ints:
    found = _tree(points[others]).query(points[tips], min(count, len(others)))[1]
    return np.asarray(others[found].reshape(len(tips), -1))


def _tree(points: Floats) -> cKDTree:
    """Build a k-d tree. It cannot split equal points, so all points are perturbed slightly."""
    size = float(np.ptp(points, axis=0).max()) or 1
    shaken = points + np.random.default_rng(0).random(points.shape) * (1e-9 * size)
    return cKDTree(shaken, balanced_tree=False)
