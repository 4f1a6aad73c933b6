"""A graph as lines on paper, with its pens and its page."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from eulerzdd.errors import InputError
from eulerzdd.graph import Floats, Ints, Multigraph
from eulerzdd.lazy import cached_property
from eulerzdd.plotting.effort import Effort, effort_of
from eulerzdd.routes.strokes import Strokes
from eulerzdd.turns.geometry import Geometry
from eulerzdd.turns.polylines import Polylines, bounds_of

__all__ = ["Artwork"]

_METRES_PER_DEGREE = 111_195
_LARGEST = 1e100  # Squares of coordinates must not overflow.


@dataclass(frozen=True, eq=False)
class Artwork:
    """A graph with positions. Longitudes and latitudes are drawn in metres, east and north.

    Attributes
    ----------
    about
        The graph's attributes. For a graph read from an SVG, they include ``page`` and ``pens``.
    pen_column
        The attribute ``pen`` of each edge. It is ignored unless `about` has ``pens``.
    """

    geometry: Geometry
    about: Mapping[str, Any] = field(default_factory=dict)
    pen_column: Sequence[Any] = ()

    def __post_init__(self) -> None:
        if np.nanmax(np.abs(self.geometry.points), initial=0) > _LARGEST:
            raise InputError("the positions are too far out to measure", "Rescale them.")

    @property
    def structure(self) -> Multigraph:
        """The graph without its labels."""
        return self.geometry.graph.structure

    @cached_property
    def pens(self) -> Ints:
        """The pen of each edge, from 1. An edge that names none of the graph's pens gets pen 1."""
        numbers = {number: number for number in range(1, len(self.about.get("pens", ())) + 1)}
        if len(numbers) < 2 or not self.pen_column:
            return np.ones(self.structure.m, dtype=np.int32)
        return np.array([numbers.get(pen, 1) for pen in self.pen_column], dtype=np.int32)

    @cached_property
    def scale(self) -> Floats:
        """The length on paper of one unit along each axis of the positions."""
        if not self.geometry.lonlat:
            return np.ones(self.geometry.points.shape[1])
        latitude = math.radians(np.nanmean(self.geometry.points[:, 1]))
        return np.array([_METRES_PER_DEGREE * math.cos(latitude), _METRES_PER_DEGREE])

    @cached_property
    def points(self) -> Floats:
        """The point of each vertex on paper."""
        return self.geometry.points * self.scale

    @cached_property
    def edges(self) -> Polylines:
        """The line of each edge on paper, from its first end to its second."""
        straight = Polylines.straight(self.points[self.structure.ends])
        if not (shapes := self.geometry.shapes):
            return straight
        curved = Polylines.of(list(shapes.values()))
        chosen = np.arange(len(straight))
        chosen[list(shapes)] = len(straight) + np.arange(len(shapes))
        curved = Polylines(curved.points * self.scale, curved.bounds)
        return Polylines.concatenate([straight, curved]).take(chosen)

    def require_plane(self, purpose: str) -> None:
        """Raise `InputError` if the positions have more than two coordinates."""
        if self.points.shape[1] > 2:
            raise InputError(f"{purpose} needs a flat drawing, and the positions lie in space")

    def lines(self, strokes: Strokes) -> Polylines:
        """The line that each stroke draws."""
        steps = self.edges.take(strokes.darts >> 1, backwards=strokes.darts & 1 == 1)
        is_joint = np.ones(len(steps), dtype=np.bool_)
        is_joint[strokes.bounds[:-1]] = False
        points = np.delete(steps.points, steps.bounds[:-1][is_joint], axis=0)
        return Polylines(points, bounds_of(steps.sizes - is_joint)[strokes.bounds])

    def pens_of(self, strokes: Strokes) -> Ints:
        """The pen of each stroke, which is that of its first edge."""
        return np.asarray(self.pens[strokes.firsts >> 1])

    def by_pen(self, strokes: Strokes) -> Strokes:
        """Sort the strokes by pen, keeping the order of each pen's strokes."""
        return strokes.take(np.argsort(self.pens_of(strokes), kind="stable"))

    def effort(self, strokes: Strokes) -> Effort:
        """What it takes to draw the strokes in their order."""
        return effort_of(self.lines(strokes), self.pens_of(strokes))

    def effort_as_given(self) -> Effort:
        """What it takes to draw the input without any planning.

        An SVG is drawn path by path. Any other graph is drawn edge by edge, and the pen is lifted
        wherever an edge does not begin at the end of the one before.
        """
        if "as_drawn" in self.about:
            return Effort(**self.about["as_drawn"])
        tails, heads = self.structure.ends.T
        firsts = np.flatnonzero(tails != np.append(-1, heads)[:-1])
        darts = 2 * np.arange(len(tails), dtype=np.int32)
        return self.effort(Strokes(darts, np.append(firsts, len(tails))))
