"""A graph as a map: thin lines along its edges' own shapes, for streets and large drawings."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from eulerzdd.drawing.canvas import GREY, INK, ORDER, Canvas
from eulerzdd.drawing.layout import Points, flattened
from eulerzdd.drawing.paint import ARROW, SQUARE, place
from eulerzdd.turns.geometry import Geometry
from eulerzdd.turns.rotation import lanes

__all__ = ["Atlas", "paint_map"]

_MILESTONES = 60
_MOST_ARROWS = 4000


class Atlas:
    """The curve of each edge. Its unit is such that a pen is about a ninth of a typical edge."""

    def __init__(self, geometry: Geometry) -> None:
        self.structure = geometry.graph.structure
        self.curves = [
            flattened(geometry, geometry.along(dart)) for dart in range(0, 2 * self.structure.m, 2)
        ]
        self._points = np.concatenate(self.curves)
        self.lengths = np.array([np.abs(np.diff(curve)).sum() for curve in self.curves])
        extent = abs(np.diff(self.outline())[0]) or 1
        thinnest = extent / (0.6 * math.sqrt(self.structure.m))
        self.unit = float(min(max(3.5 * np.median(self.lengths), thinnest), extent / 14))

    def outline(self) -> Points:
        x, y = self._points.real, self._points.imag
        return np.array([complex(x.min(), y.min()), complex(x.max(), y.max())])


def paint_map(canvas: Canvas, atlas: Atlas, darts: Sequence[int], numbers: bool) -> None:
    """A trail, or the bare edges. Parallel edges lie side by side, so that a repeat shows."""
    pen = canvas.pen
    shifts = (1.35 * pen * lanes(atlas.structure)[::2]).tolist()
    curves = list(map(_shifted, atlas.curves, shifts))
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
    stride = _round_up(len(steps) / _MILESTONES)
    for i in range(stride - 1, len(steps) * numbers, stride):
        spot = place(np.zeros(1), steps[i], 0, 0.7 * lengths[i])[0]
        canvas.text(spot, i + 1, size, "white", fill=colours[i], bold=True)


def _shifted(curve: Points, shift: float) -> Points:
    """The curve, moved to its left."""
    return curve + 1j * shift * np.exp(1j * np.angle(np.gradient(curve))) if shift else curve


def _round_up(value: float) -> int:
    """The next of 1, 2, 5, 10, 20 and so on."""
    power: int = 10 ** max(math.floor(math.log10(value)), 0)
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= value)
