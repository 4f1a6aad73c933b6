"""Chooses the gaps across which the pen stays down."""

from __future__ import annotations

import math

import numpy as np
from scipy.cluster.hierarchy import DisjointSet
from scipy.spatial import Delaunay

from eulerzdd.graph import Floats
from eulerzdd.plotting.artwork import Artwork
from eulerzdd.routes.strokes import surplus
from eulerzdd.turns.polylines import Indices, closest_points, distances, point_at, ranges

__all__ = ["bridges", "shortest_links"]

_SAMPLES = 20_000  # points along the lines, beside their vertices, among which links are sought
_SLACK = 1 + 1e-9  # A gap of exactly the given distance counts, however it was rounded.


def bridges(artwork: Artwork, distance: float) -> Indices:
    """Pairs of vertices of one pen, at most `distance` apart, each of which saves a stroke.

    The shortest are taken first. A bridge leads from where a stroke ends to where one begins, and
    a closed stroke can do both at any of its vertices.
    """
    pieces = _Pieces(artwork)
    pen_at = np.zeros(artwork.structure.n, dtype=np.int32)
    pen_at[artwork.structure.ends] = artwork.pens[:, None]
    by_pen = np.argsort(pen_at, kind="stable")[np.count_nonzero(pen_at == 0) :]
    found: list[tuple[int, int]] = []
    for tips in np.split(by_pen, np.flatnonzero(np.diff(pen_at[by_pen])) + 1):
        before = -1
        while len(found) > before:  # A tip that is used up uncovers those behind it.
            before, tips = len(found), tips[[pieces.is_tip(tip) for tip in tips.tolist()] or []]
            pairs = tips[_neighbours(artwork.points[tips])]
            gaps = distances(*artwork.points[pairs.T])
            for u, v in pairs[_ascending(gaps, distance)].tolist():
                found += [pair for pair in [(u, v), (v, u)] if pieces.bridge(*pair)]
    return np.array(found, dtype=np.intp).reshape(-1, 2)


class _Pieces:
    """The connected pieces as bridges are added, and the ends of strokes that each must have."""

    def __init__(self, artwork: Artwork) -> None:
        graph = artwork.structure
        piece, excess = graph.components(), surplus(graph)
        self._directed = graph.directed
        self._piece: list[int] = piece.tolist()
        self._excess: list[int] = excess.tolist()
        self._ends: list[int] = np.bincount(piece, np.abs(excess), graph.n).astype(int).tolist()
        self._joined = DisjointSet(np.unique(piece).tolist())

    def is_tip(self, vertex: int) -> bool:
        """Whether a stroke must or may end at a vertex."""
        return bool(self._excess[vertex]) or not self._ends[self._joined[self._piece[vertex]]]

    def bridge(self, tail: int, head: int) -> bool:
        """Add an edge if that saves a stroke."""
        pieces = {self._joined[self._piece[vertex]] for vertex in (tail, head)}
        old = self._excess[tail], self._excess[head]
        new = (old[0] + 1, old[1] - 1) if self._directed else (1 - old[0], 1 - old[1])
        ends = sum(self._ends[piece] for piece in pieces) + sum(map(abs, new)) - sum(map(abs, old))
        if max(ends, 2) >= sum(max(self._ends[piece], 2) for piece in pieces):
            return False
        self._excess[tail], self._excess[head] = new
        self._joined.merge(self._piece[tail], self._piece[head])
        self._ends[self._joined[self._piece[tail]]] = ends
        return True


def shortest_links(segments: Floats, piece: Indices, distance: float) -> tuple[Indices, Floats]:
    """A spanning forest of the pieces, by straight links of at most `distance` between segments.

    Returns the two segments of each link, and the share of each one's length at which it is met.
    The links are the shortest among segments that have neighbouring sample points.
    """
    lengths = distances(segments[:, 0], segments[:, 1])
    counts = (lengths * (_SAMPLES / (lengths.sum() or math.inf))).astype(np.intp) + 2
    owner = np.arange(len(segments)).repeat(counts)
    # Each segment has its own samples just inside its ends, so that all at a vertex are seen.
    shares = (ranges(counts) / (counts[owner] - 1)).clip(1e-4, 1 - 1e-4)
    pairs = owner[_neighbours(point_at(segments[owner], shares))]
    pairs = pairs[piece[pairs[:, 0]] != piece[pairs[:, 1]]]
    shares, gaps = closest_points(segments[pairs[:, 0]], segments[pairs[:, 1]])
    order = _ascending(gaps, distance)
    joined = DisjointSet(np.unique(piece).tolist())
    taken = order[[joined.merge(a, b) for a, b in piece[pairs[order]].tolist()] or []]
    return pairs[taken], shares[taken]


def _ascending(gaps: Floats, distance: float) -> Indices:
    """The places of the gaps up to `distance`, the shortest first."""
    return np.argsort(gaps, kind="stable")[: np.count_nonzero(gaps <= distance * _SLACK)]


def _neighbours(points: Floats) -> Indices:
    """The edges of a Delaunay triangulation. However the points are divided in two, it has the
    shortest edge between the parts.
    """
    if len(points) < 8:
        return np.column_stack(np.triu_indices(len(points), 1))
    centred = (points - points.mean(axis=0)) / (np.ptp(points, axis=0).max() or 1)
    # Far corners keep points on one line from having no triangle, and "QJ" parts equal ones.
    framed = np.concatenate([centred, [(-9, -9), (9, -9), (0, 9)]])
    firsts, heads = Delaunay(framed, qhull_options="QJ").vertex_neighbor_vertices
    tails = np.arange(len(framed)).repeat(np.diff(firsts))
    is_inner = (tails < heads) & (heads < len(points))
    return np.column_stack([tails[is_inner], heads[is_inner]])
