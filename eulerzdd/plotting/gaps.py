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

# Links are sought between this many points spread along the lines, plus the ends of each segment.
_SAMPLES = 20_000
_SLACK = 1 + 1e-9  # A gap of exactly the given distance counts, however it was rounded.


def bridges(artwork: Artwork, distance: float) -> Indices:
    """Choose pairs of vertices to join by an edge, so that each new edge saves a stroke.

    The two vertices belong to one pen and are at most `distance` apart. Shorter gaps are taken
    first. A bridge leads from the end of one stroke to the start of another, and a closed stroke
    can begin and end at any of its vertices.
    """
    pieces = _Pieces(artwork)
    pen_at = np.zeros(artwork.structure.n, dtype=np.int32)
    pen_at[artwork.structure.ends] = artwork.pens[:, None]
    by_pen = np.argsort(pen_at, kind="stable")[np.count_nonzero(pen_at == 0) :]
    found: list[tuple[int, int]] = []
    for tips in np.split(by_pen, np.flatnonzero(np.diff(pen_at[by_pen])) + 1):
        before = -1
        # Only neighbouring tips are tried. Dropping the bridged ones makes new neighbours, so
        # repeat.
        while len(found) > before:
            before, tips = len(found), tips[[pieces.is_tip(tip) for tip in tips.tolist()] or []]
            pairs = tips[_neighbours(artwork.points[tips])]
            gaps = distances(*artwork.points[pairs.T])
            for u, v in pairs[_ascending(gaps, distance)].tolist():
                found += [pair for pair in [(u, v), (v, u)] if pieces.bridge(*pair)]
    return np.array(found, dtype=np.intp).reshape(-1, 2)


class _Pieces:
    """Tracks the connected components as bridges are added, and the strokes that each needs.

    `_excess` is the `surplus` of each vertex. `_ends` counts, for each component, the ends of
    strokes that its degrees force. A component needs half as many strokes, and at least one.
    """

    def __init__(self, artwork: Artwork) -> None:
        graph = artwork.structure
        piece, excess = graph.components(), surplus(graph)
        self._directed = graph.directed
        self._piece: list[int] = piece.tolist()
        self._excess: list[int] = excess.tolist()
        self._ends: list[int] = np.bincount(piece, np.abs(excess), graph.n).astype(int).tolist()
        self._joined = DisjointSet(np.unique(piece).tolist())

    def is_tip(self, vertex: int) -> bool:
        """Whether a stroke must end at `vertex`, or may because its component is Eulerian."""
        return bool(self._excess[vertex]) or not self._ends[self._joined[self._piece[vertex]]]

    def bridge(self, tail: int, head: int) -> bool:
        """Add an edge from `tail` to `head` if that saves a stroke, and say whether it did."""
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
    """Connect the components of a drawing by straight links up to `distance`, shortest first.

    `piece` names the component of each segment. Returns the two segments that each link joins, and
    where it meets each, as a fraction of that segment's length. Only pairs of segments whose sample
    points are Delaunay neighbours are considered.
    """
    lengths = distances(segments[:, 0], segments[:, 1])
    counts = (lengths * (_SAMPLES / (lengths.sum() or math.inf))).astype(np.intp) + 2
    owner = np.arange(len(segments)).repeat(counts)
    # Keep the samples just inside a segment's ends, so that segments which share a vertex do not
    # hide each other's samples.
    shares = (ranges(counts) / (counts[owner] - 1)).clip(1e-4, 1 - 1e-4)
    pairs = owner[_neighbours(point_at(segments[owner], shares))]
    pairs = pairs[piece[pairs[:, 0]] != piece[pairs[:, 1]]]
    shares, gaps = closest_points(segments[pairs[:, 0]], segments[pairs[:, 1]])
    order = _ascending(gaps, distance)
    joined = DisjointSet(np.unique(piece).tolist())
    taken = order[[joined.merge(a, b) for a, b in piece[pairs[order]].tolist()] or []]
    return pairs[taken], shares[taken]


def _ascending(gaps: Floats, distance: float) -> Indices:
    """Return the indices of the gaps of at most `distance`, the shortest first."""
    return np.argsort(gaps, kind="stable")[: np.count_nonzero(gaps <= distance * _SLACK)]


def _neighbours(points: Floats) -> Indices:
    """Return pairs of close points: the edges of a Delaunay triangulation, or all pairs if few.

    However the points are split into two sets, the closest pair between the sets is among these.
    """
    if len(points) < 8:
        return np.column_stack(np.triu_indices(len(points), 1))
    centred = (points - points.mean(axis=0)) / (np.ptp(points, axis=0).max() or 1)
    # Three far corners ensure a triangulation even if the points are collinear. The option "QJ"
    # perturbs the points, which separates equal ones.
    framed = np.concatenate([centred, [(-9, -9), (9, -9), (0, 9)]])
    firsts, heads = Delaunay(framed, qhull_options="QJ").vertex_neighbor_vertices
    tails = np.arange(len(framed)).repeat(np.diff(firsts))
    is_inner = (tails < heads) & (heads < len(points))
    return np.column_stack([tails[is_inner], heads[is_inner]])
