"""A graph as a map: thin lines along its edges' own shapes, for streets and large drawings."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from eulerzdd.drawing.canvas import GREY, INK, ORDER, Canvas
from eulerzdd.drawing.layout import Points, flattened
from eulerzdd.drawing.paint import ARROW, SQUARE, place
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.turns.geometry import Geometry
from eulerzdd.turns.polylines import Polylines
from eulerzdd.turns.rotation import lanes

__all__ = ["Atlas", "paint_map", "round_up"]

_MILESTONES = 60
_MOST_ARROWS = 4000


class Atlas:
    """The curves of some edges, laid out as a map.

    `unit` sets the scale of all marks. It makes a line about a ninth as wide as a typical edge is
    long. It is raised where lines would be too thin to see, and capped so that the map's diagonal
    is at least `least_size` units.
    """

    def __init__(self, geometry: Geometry, edges: Ints, least_size: float) -> None:
        self.structure = Multigraph(len(geometry.points), geometry.graph.structure.ends[edges])
        lines = Polylines.of([geometry.along(2 * edge) for edge in edges.tolist()])
        self._points = flattened(geometry, lines.points)
        self.curves = np.split(self._points, lines.bounds[1:-1])
        self.lengths = np.array([np.abs(np.diff(curve)).sum() for curve in self.curves])
        extent = abs(np.diff(self.outline())[0]) or 1
        thinnest = extent / (0.6 * math.sqrt(self.structure.m))
        self.unit = float(min(max(3.5 * np.median(self.lengths), thinnest), extent / least_size))

    def outline(self) -> Points:
        x, y = self._points.real, self._points.imag
        return np.array([complex(x.min(), y.min()), complex(x.max(), y.max())])

    def side_by_side(self, gap: float) -> list[Points]:
        """Return the curves, with parallel edges moved `gap` apart."""
        return list(map(_shifted, self.curves, (gap * lanes(self.structure)[::2]).tolist()))


def paint_map(canvas: Canvas, atlas: Atlas, darts: Sequence[int], numbers: bool) -> None:
    """Paint the trail `darts` on a map, or the bare edges if `darts` is empty.

    Parallel edges lie side by side, so that a repeated edge is visible.
    """
    pen = canvas.pen
    curves = atlas.side_by_side(1.35 * pen)
    if not darts:
        canvas.lines(curves, [GREY] * len(curves), margin=False)
        return
    steps = [curves[dart >> 1][:: -1 if dart & 1 else 1] for dart in darts]
    colours = ORDER(np.linspace(0, 1, len(steps)))
    joined = [np.append(step, after[0]) for step, after in pairwise(steps)]
    canvas.lines([*joined, steps[-1]], list(colours), margin=False)

    lengths = atlas.lengths[np.array(darts) >> 1]
    roomy = np.flatnonzero(lengths > 9 * pen)
    roomy = roomy[:: math.ceil((len(roomy) + 1) / _MOST_ARROWS)]
    arrows = [place(0.9 * pen * ARROW, steps[i], 0, 0.4 * lengths[i]) for i in roomy.tolist()]
    canvas.shapes(arrows, list(colours[roomy]))

    size = 7 / canvas.pen_points
    canvas.discs(steps[0][:1], 0.8 * size * pen, [INK])
    canvas.shapes([steps[-1][-1] + 0.3 * size * pen * SQUARE], [colours[-1]])
    canvas.text(
        steps[0][0] + 1j * size * pen, "start", 1.2 * size, INK, heading=math.pi / 2, fill="white"
    )
    stride = round_up(len(steps) / _MILESTONES)
    for i in range(stride - 1, len(steps) * numbers, stride):
        spot = place(np.zeros(1), steps[i], 0, 0.7 * lengths[i])[0]
        canvas.text(spot, i + 1, size, "white", fill=colours[i], bold=True)


def _shifted(curve: Points, shift: float) -> Points:
    """Move a curve to its left."""
    return curve + 1j * shift * np.exp(1j * np.angle(np.gradient(curve))) if shift else curve


def round_up(value: float) -> int:
    """Round up to the next of 1, 2, 5, 10, 20 and so on."""
    power: int = 10 ** max(math.floor(math.log10(value)), 0)
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= value)
