"""Lines as straight segments between shared vertices, in the form that cutting works on."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from eulerzdd.arcs import Mask
from eulerzdd.graph import Floats, Ints, Multigraph
from eulerzdd.lazy import cached_property
from eulerzdd.routes.strokes import Strokes, fewest_strokes
from eulerzdd.turns.polylines import Indices, Polylines, distances

__all__ = ["Linework", "first_equal", "may_meet"]

_EVERY_LAYER = np.iinfo(np.int32).min


@dataclass(frozen=True, eq=False)
class Linework:
    """Lines as straight segments, in the order and direction of the lines they come from.

    An *anchor* is a vertex that snaps to what is near it: an end, a corner or a junction. Other
    vertices only shape a curve. A *curve* leads from one anchor to the next.
    """

    points: Floats
    point_layers: Ints
    is_anchor: Mask
    ends: Indices  # the two vertices of each segment
    origin: Indices  # the line of each segment
    line_layers: Ints

    @classmethod
    def of(cls, lines: Polylines, layers: Ints | None) -> Linework:
        """Split `lines` into segments, with the lines' ends as the anchors.

        Equal points of one layer become one vertex, as do equal ends of any layers.
        """
        layers = np.zeros(len(lines), dtype=np.int32) if layers is None else layers
        owners, starts = lines.owners, lines.segment_starts
        is_end = np.zeros(len(owners), dtype=np.bool_)
        is_end[lines.bounds[:-1]] = is_end[lines.bounds[1:] - 1] = True
        point_layers = np.where(is_end, _EVERY_LAYER, layers[owners]).astype(np.int32)
        first = first_equal(*lines.points.T, point_layers)
        kept, vertex = np.unique(first, return_inverse=True)
        ends = np.column_stack([vertex[starts], vertex[starts + 1]])
        whole = cls(
            lines.points[kept], point_layers[kept], is_end[kept], ends, owners[starts], layers
        )
        return whole.only(ends[:, 0] != ends[:, 1])

    @cached_property
    def degrees(self) -> Indices:
        """The number of segments at each vertex."""
        return np.bincount(self.ends.reshape(-1), minlength=len(self.points))

    @cached_property
    def lengths(self) -> Floats:
        """The length of each segment."""
        return distances(self.points[self.ends[:, 0]], self.points[self.ends[:, 1]])

    @cached_property
    def layers(self) -> Ints:
        """The layer of each segment."""
        return self.line_layers[self.origin]

    @cached_property
    def beyond(self) -> Indices:
        """For each end of each segment, the other segment there; -1 unless the degree is 2."""
        at = self.ends.reshape(-1)
        ports = np.flatnonzero(self.degrees[at] == 2)
        pairs = ports[np.argsort(at[ports], kind="stable")].reshape(-1, 2)
        beyond = np.full(len(at), -1)
        beyond[pairs] = pairs[:, ::-1] >> 1
        return beyond.reshape(-1, 2)

    @cached_property
    def curves(self) -> Strokes:
        """The segments of each curve, as darts. A ring without anchors is one curve."""
        at, n = self.ends.reshape(-1).copy(), len(self.points)
        stops = np.flatnonzero((self.is_anchor | (self.degrees != 2))[at])
        at[stops] = n + np.arange(len(stops))
        return fewest_strokes(Multigraph(n + len(stops), at.astype(np.int32).reshape(-1, 2)))

    def only(self, kept: Mask) -> Linework:
        """The same vertices with some of the segments."""
        return replace(self, ends=self.ends[kept], origin=self.origin[kept])

    def merged(self, leader: Indices) -> Linework:
        """Replace each vertex v by ``leader[v]``, and drop the segments that shrink to a point.

        A component that would vanish altogether, such as a dot, stays as it is.
        """
        ends = leader[self.ends]
        survives = np.zeros(len(leader), dtype=np.bool_)
        survives[ends[ends[:, 0] != ends[:, 1]]] = True
        ends = np.where(survives[ends], ends, self.ends)
        is_anchor, point_layers = self.is_anchor.copy(), self.point_layers.copy()
        is_anchor[leader[self.is_anchor]] = True
        point_layers[leader[self.point_layers == _EVERY_LAYER]] = _EVERY_LAYER
        moved = replace(self, ends=ends, is_anchor=is_anchor, point_layers=point_layers)
        return moved.only(ends[:, 0] != ends[:, 1])

    def with_anchors(self, points: Floats, layers: Ints) -> Linework:
        """Append `points` as new anchors, which lie on no segment yet."""
        return replace(
            self,
            points=np.concatenate([self.points, points]),
            point_layers=np.concatenate([self.point_layers, layers]),
            is_anchor=np.concatenate([self.is_anchor, np.ones(len(points), dtype=np.bool_)]),
        )

    def through(self, segments: Indices, vertices: Indices, shares: Floats) -> Linework:
        """Subdivide each of `segments` with the matching one of `vertices`.

        `shares` gives each vertex's place as a fraction of the segment's length, which orders
        several vertices on one segment.
        """
        is_new = first_equal(segments, vertices) == np.arange(len(segments))
        is_new &= (self.ends[segments] != vertices[:, None]).all(axis=1)
        segments = np.concatenate([np.arange(len(self.ends)), segments[is_new]])
        tails = np.concatenate([self.ends[:, 0], vertices[is_new]])
        order = np.lexsort([np.append(np.full(len(self.ends), -1.0), shares[is_new]), segments])
        segments, tails = segments[order], tails[order]
        is_last = np.diff(segments, append=-1) != 0
        heads = np.where(is_last, self.ends[segments, 1], np.roll(tails, -1))
        return replace(self, ends=np.column_stack([tails, heads]), origin=self.origin[segments])

    def pieces(self, is_cut: Mask) -> tuple[Indices, Indices, Indices]:
        """Cut the lines at the marked vertices and at gaps.

        Returns the vertices of all pieces, their bounds in that array, and the line of each.
        """
        tails, heads = self.ends.T
        is_first = is_cut[tails] | (np.diff(self.origin, prepend=-1) != 0)
        firsts = np.flatnonzero(is_first | (tails != np.roll(heads, 1)))
        vertices = np.insert(heads, firsts, tails[firsts])
        bounds = np.append(firsts + np.arange(len(firsts)), len(vertices))
        return vertices, bounds, self.origin[firsts]


def may_meet(layers: Ints, others: Ints) -> Mask:
    """Whether things on these layers can meet. The end of a line meets every layer."""
    return np.asarray((layers == others) | (np.minimum(layers, others) == _EVERY_LAYER))


def first_equal(*columns: Floats | Ints | Indices) -> Indices:
    """For each row of the columns, return the index of the first row that equals it.

    >>> first_equal(np.array([7, 5, 7, 7]), np.array([1, 1, 2, 1])).tolist()
    [0, 1, 2, 0]
    """
    order = np.lexsort(columns)
    is_new = np.arange(len(order)) == 0
    for column in columns:
        ordered = column[order]
        is_new[1:] |= ordered[1:] != ordered[:-1]
    first = np.empty_like(order)
    first[order] = order[is_new][np.cumsum(is_new) - 1]
    return first
