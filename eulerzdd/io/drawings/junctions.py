"""Makes lines meet: snaps ends that nearly touch, and splits lines where they cross or touch.

Only anchors snap (see linework.py). If every point of a curve did, two tangent circles would share
a stretch, where they should share a point.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from eulerzdd.errors import InputError
from eulerzdd.graph import Ints
from eulerzdd.io.drawings.contacts import contacts
from eulerzdd.io.drawings.doubles import without_double_curves, without_double_segments
from eulerzdd.io.drawings.linework import Linework, may_meet
from eulerzdd.io.drawings.nearness import follow, leaders, nearby
from eulerzdd.turns.polylines import Indices, Polylines, distances, feet, point_at, rounded
from eulerzdd.wording import note

__all__ = ["cut"]

# Points coincide if they differ by at most this fraction of the largest coordinate.
_ROUNDING = 1e-11
# Coordinates must lie between this and its inverse in size, or squared distances would overflow or
# underflow.
_LARGEST = 1e100
# A vertex is a corner, and not a point on a flattened curve, if any of these is exceeded:
_CORNER = math.radians(30)  # the angle by which the line turns
_SWERVE = 40  # the turn's sideways offset over the shorter segment, in snapping distances
_UNEVEN = 4  # the ratio of the two segments' lengths
# Copies of a curve may be this many snapping distances apart, since flattening adds an error.
_DOUBLE_REACH = 1.5


def cut(
    lines: Polylines, *, split: bool, snap: float, layers: Ints | None = None, once: bool = False
) -> tuple[Polylines, Indices]:
    """Cut plane lines into pieces whose ends are exactly equal where they meet.

    Parameters
    ----------
    lines
        The lines, with finite coordinates.
    split
        Whether lines also meet where they cross or touch, and not only end to end.
    snap
        What is within this distance meets. No point moves much farther.
    layers
        A number for each line. Lines of different layers meet only where one of them ends.
    once
        Whether to keep just the first copy of a stretch that is there twice, with a note.

    Returns
    -------
    tuple
        The pieces, in the order and the direction of their lines, and the line of each. A line
        that shrinks to a point of another has no piece.

    Raises
    ------
    InputError
        If the coordinates are too large or too small to compute with.
    ResourceLimitError
        If too many lines cross.

    Examples
    --------
    >>> tee = Polylines.straight(np.array([[(0, 0), (2, 0)], [(1, 0.01), (1, 1)]]))
    >>> pieces, origin = cut(tee, split=True, snap=0.1)
    >>> pieces.firsts.tolist(), origin.tolist()
    ([[0.0, 0.0], [1.0, 0.0], [1.0, 0.0]], [0, 0, 1])
    """
    work = Linework.of(lines, layers)
    if not len(work.ends):
        return Polylines.of([]), work.origin
    largest = float(np.abs(lines.points).max())
    if not 1 / _LARGEST < largest < _LARGEST:
        raise InputError(f"coordinates of the size {largest:.3g} are out of range", "Rescale them.")
    reach = min(max(snap, _ROUNDING * largest), 4 * largest)

    doubled = 0.0
    if once:
        work, doubled = _without_doubles(work, None)
    work = _welded(_with_corners(work, reach) if split else work, reach)
    if split:
        work = _with_anchors_on_lines(work, reach)
    if once:
        work, more = _without_doubles(work, _DOUBLE_REACH * reach)
        if (doubled := doubled + more) > reach:
            percent = 100 * doubled / lines.lengths().sum()
            note(f"{percent:.3g}% of the ink was left out, since its lines are drawn twice")
    if split:
        work = _with_crossings(work, reach)
    vertices, bounds, origin = work.pieces((work.degrees > 2) & split)
    return Polylines(work.points[vertices], bounds), origin


def _without_doubles(work: Linework, reach: float | None) -> tuple[Linework, float]:
    """Drop repeated segments, and return what is left with the length that was dropped.

    If `reach` is given, also drop curves that stay within it of an earlier one.
    """
    single = without_double_segments(work)
    if reach is not None:
        single = without_double_curves(single, reach)
    if len(single.ends) == len(work.ends):
        return work, 0.0
    return single, float(work.lengths.sum() - single.lengths.sum())


def _with_corners(work: Linework, reach: float) -> Linework:
    """Make the ends, junctions and corners the anchors.

    Only the shape decides, so it does not matter how the file divides it into lines.
    """
    segments, sides = np.nonzero(work.beyond >= 0)
    vertices, others = work.ends[segments, sides], work.beyond[segments, sides]
    here = work.points[vertices]
    arriving = here - work.points[work.ends[segments, 1 - sides]]
    leaving = work.points[work.ends[others].sum(axis=1) - vertices] - here
    one, other = work.lengths[segments], work.lengths[others]
    is_corner = np.einsum("ij,ij->i", arriving, leaving) < math.cos(_CORNER) * one * other
    across = np.abs(arriving[:, 0] * leaving[:, 1] - arriving[:, 1] * leaving[:, 0])
    is_corner |= (across > _SWERVE * reach * np.maximum(one, other)) | (one > _UNEVEN * other)
    is_anchor = (work.degrees != 2) & (work.degrees > 0)
    is_anchor[vertices[is_corner]] = True
    # A smooth ring gets one anchor, so that a second copy of it can be found. Its place is random.
    # If it were always the leftmost point, rings that touch there would share a stretch.
    curves, at = replace(work, is_anchor=is_anchor).curves, work.ends.reshape(-1)
    places = np.random.default_rng(0).integers(curves.bounds[:-1], curves.bounds[1:])
    is_anchor[at[curves.darts[places[~is_anchor[at[curves.firsts]]]]]] = True
    return replace(work, is_anchor=is_anchor)


def _welded(work: Linework, reach: float) -> Linework:
    """Merge the anchors that are close."""
    return work.merged(_anchor_leaders(work, reach))


def _anchor_leaders(work: Linework, reach: float, new: int = 0) -> Indices:
    """Return for each vertex the nearby anchor that it merges into, or else the vertex itself.

    Only anchors that lie on a segment merge, and the last `new` vertices, which lie on none yet.
    """
    is_placed = (work.degrees > 0) | (np.arange(len(work.points)) >= len(work.points) - new)
    anchors, leader = np.flatnonzero(work.is_anchor & is_placed), np.arange(len(work.points))
    leader[anchors] = anchors[leaders(work.points[anchors], work.point_layers[anchors], reach)]
    return leader


def _with_anchors_on_lines(work: Linework, reach: float) -> Linework:
    """Reroute each line through the anchors within `reach` of it.

    An anchor that is a dead end moves onto the nearest such line, which then need not bend.
    """
    anchors = np.flatnonzero(work.is_anchor & (work.degrees > 0))
    segments = work.points[work.ends]
    found = []
    for which, segment in nearby(segments, reach, work.points[anchors]):
        vertex = anchors[which]
        is_open = (work.ends[segment, 0] != vertex) & (work.ends[segment, 1] != vertex)
        is_open &= may_meet(work.point_layers[vertex], work.layers[segment])
        vertex, segment = vertex[is_open], segment[is_open]
        share, gap = feet(work.points[vertex], segments[segment])
        is_taken = gap <= reach
        for end, other in zip(work.ends[segment].T, work.beyond[segment].T, strict=True):
            # Of neighbouring segments on a curve, take only the nearest. Skip a segment if the
            # vertex is within reach of an anchor at its end.
            rival = feet(work.points[vertex], segments[other])[1]
            is_nearer = (gap < rival) | ((gap == rival) & (segment < other))
            is_clear = distances(work.points[vertex], work.points[end]) > reach
            is_taken &= np.where(work.is_anchor[end], is_clear, is_nearer)
        found.append([column[is_taken] for column in (vertex, segment, share, gap)])
    vertex, segment, share, gap = map(np.concatenate, zip(*found, strict=True))
    if not len(vertex):
        return work
    order = np.lexsort([gap, vertex])
    nearest = order[np.diff(vertex[order], prepend=-1) != 0]
    loose = nearest[(work.degrees[vertex[nearest]] == 1) & (gap[nearest] > 0)]
    points = work.points.copy()
    points[vertex[loose]] = rounded(point_at(segments[segment[loose]], share[loose]), points)
    return _tidied(replace(work, points=points).through(segment, vertex, share), reach)


def _with_crossings(work: Linework, reach: float) -> Linework:
    """Give a vertex to each place where two lines cross or touch."""
    segments, shares = contacts(work, reach)
    if not len(segments):
        return work
    one, other = (point_at(work.points[work.ends[segments[:, i]]], shares[:, i]) for i in (0, 1))
    work = work.with_anchors(rounded((one + other) / 2, work.points), work.layers[segments[:, 0]])
    vertices = _anchor_leaders(work, reach, len(segments))[-len(segments) :]
    return _tidied(
        work.through(segments.reshape(-1), vertices.repeat(2), shares.reshape(-1)), reach
    )


def _tidied(work: Linework, reach: float) -> Linework:
    """Contract the segments at junctions that are no longer than `reach`.

    A segment shorter than the snapping distance has no meaningful direction.
    """
    short = np.flatnonzero(work.lengths <= reach)
    pairs = work.ends[short[np.argsort(work.lengths[short], kind="stable")]]
    is_backwards = work.degrees[pairs[:, 0]] < work.degrees[pairs[:, 1]]
    pairs[is_backwards] = pairs[is_backwards, ::-1]
    return work.merged(follow(len(work.points), pairs[work.degrees[pairs[:, 0]] > 2]))
