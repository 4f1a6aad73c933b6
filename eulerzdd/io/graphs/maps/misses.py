"""Finds lines that seem to meet, but share no point, and so do not meet in the graph."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from eulerzdd.arcs import Mask
from eulerzdd.graph import Floats, Ints
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.given import Reading
from eulerzdd.io.graphs.lines import metres_per_unit
from eulerzdd.io.text.messages import counted
from eulerzdd.turns import globe
from eulerzdd.turns.polylines import Polylines
from eulerzdd.wording import note, option, say

__all__ = ["note_misses"]

_NEAR_METRES = 0.5
_NEAR_SHARE = 1e-6  # of the extent, where the unit is unknown
_MAX_LINES = 200_000
_BATCH = 200


def note_misses(
    read: GraphFile, lines: Polylines, layers: Ints, crs: object, options: Reading
) -> None:
    """Note lines that cross without a junction, and dead ends that nearly touch another line."""
    if len(lines) > _MAX_LINES:
        return
    scale = metres_per_unit(lines, crs)
    near = _NEAR_METRES
    if not globe.is_known(crs):
        near = float(f"{_NEAR_SHARE * np.ptp(lines.points, axis=0).max():.1g}")
    dead_ends = read.graph.labels(
        np.flatnonzero(read.graph.structure.degrees == 1).astype(np.int32)
    )
    tips = np.array([read.node_data[node]["pos"] for node in dead_ends]).reshape(-1, 2)
    with suppress(ImportError):  # GeoJSON is read without Shapely, and then without this check.
        segments = _Segments(Polylines(lines.points * scale, lines.bounds), layers)
        if (crossing := segments.crossing()) is not None:
            text = (
                "some lines cross without a common point, as at {}, and were kept apart; "
                "{} joins them, unless one is marked as a bridge or a tunnel"
            )
            note(say(text, _place(crossing / scale), option("split", True)))
        if not options.snap and (is_near := segments.are_near(tips * scale, near)).any():
            text = "another line is very near to {}, as at {}; {} with {} joins them"
            number, place = counted(int(is_near.sum()), "dead end"), _place(tips[is_near.argmax()])
            note(say(text, number, place, option("split", True), option("snap", near)))


def _place(point: Floats) -> str:
    return f"({point[0]:.8g}, {point[1]:.8g})"


class _Segments:
    """The straight parts of some lines, in a search tree."""

    def __init__(self, lines: Polylines, layers: Ints) -> None:
        import shapely

        starts = lines.segment_starts
        self._owners = lines.owners[starts]
        self._layers = layers[self._owners]
        self._shapes = np.asarray(shapely.linestrings(lines.points[starts[:, None] + (0, 1)]))
        self._tree = shapely.STRtree(self._shapes)

    def crossing(self) -> Floats | None:
        """Return a point where two segments of one layer cross, or None.

        The search runs in batches, to bound its memory.
        """
        for start in range(0, len(self._shapes), _BATCH):
            ones, others = self._tree.query(self._shapes[start : start + _BATCH], "crosses")
            if (is_level := self._layers[start + ones] == self._layers[others]).any():
                i = is_level.argmax()
                point = self._shapes[start + ones[i]].intersection(self._shapes[others[i]])
                return np.array(point.centroid.coords[0])
        return None

    def are_near(self, points: Floats, distance: float) -> Mask:
        """Mark the points that have more than one line within `distance`."""
        import shapely

        found, segments = self._tree.query(shapely.points(points), "dwithin", distance)
        pairs = np.unique(np.column_stack([found, self._owners[segments]]), axis=0)
        return np.bincount(pairs[:, 0], minlength=len(points)) > 1
