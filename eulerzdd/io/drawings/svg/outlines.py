"""Traces the outlines of SVG paths and basic shapes, and flattens them to polylines.

An outline is a sequence of *rows*, each one straight line or one curve. Every curve is held as a
rational cubic Bézier curve whose two inner control points have the same weight. That form is exact
for SVG's Bézier curves and for arcs of ellipses, and an affine transform preserves it.
"""

from __future__ import annotations

import math
from array import array
from typing import Any, TypeAlias
from xml.etree.ElementTree import Element

import numpy as np
from svgelements import Arc, SVGLexicalParser

from eulerzdd.graph import Floats
from eulerzdd.io.drawings.svg.space import Space
from eulerzdd.io.drawings.svg.tree import name_of
from eulerzdd.io.text import sizes
from eulerzdd.turns.polylines import Indices, Polylines, bounds_of, distances, ranges

__all__ = ["MAX_POINTS", "SHAPES", "Curves", "Tracer"]

SHAPES = frozenset(["path", "line", "polyline", "polygon", "rect", "circle", "ellipse"])
MAX_POINTS = 20_000_000

_Point: TypeAlias = tuple[float, float]
_STRAIGHT = 0.0  # the weight that marks a row as a straight line
_FEWEST_SEGMENTS = 4  # in a curve, so that no vertex of a small circle looks like a corner


class Tracer:
    """Collects outlines as rows.

    svgelements' parser of path data calls `move`, `line`, `cubic` and so on, one for each command.
    """

    def __init__(self) -> None:
        self.rows = array("d")  # for each line or curve, its four points and its weight
        self.subpaths = array("q")  # the first row of each
        self.x = self.y = 0.0
        self._start: _Point | None = None
        self._is_new = True  # whether the next row begins a subpath
        self._is_area = False
        # For a smooth curve that follows: its row, its degree, and its implied control point.
        self._mirrored: tuple[int, int, _Point] | None = None

    def __len__(self) -> int:
        return len(self.rows) // 9

    @property
    def is_one_line(self) -> bool:
        """Whether all that was traced is a single straight line."""
        return len(self) == 1 and self.rows[-1] == _STRAIGHT

    def trace(self, element: Element, space: Space, *, is_area: bool = False) -> None:
        """Add a shape's outline in its own coordinates. Bad attributes raise `ValueError`.

        With `is_area`, each open subpath is closed by a straight line, as a fill closes it.
        """
        name, self._is_area = name_of(element), is_area
        if name == "path":
            self._path(element.get("d", ""))
        elif name == "line":
            x1, y1, x2, y2 = space.lengths(element, "x1", "y1", "x2", "y2")
            self.move((x1, y1))
            self.line((x2, y2))
        elif name in ("polyline", "polygon"):
            if points := element.get("points", "").strip():
                self._path(f"M{points}{'Z' * (name == 'polygon')}")
        elif name == "rect":
            x, y, width, height = space.lengths(element, "x", "y", "width", "height")
            rx, ry = _radii(element, space)
            self._box(x, y, x + width, y + height, min(rx, width / 2), min(ry, height / 2))
        else:
            x, y, r = space.lengths(element, "cx", "cy", "r")
            rx, ry = (r, r) if name == "circle" else _radii(element, space)
            self._box(x - rx, y - ry, x + rx, y + ry, rx, ry)
        self._end_subpath()

    def _end_subpath(self) -> None:
        if self._is_area and not self._is_new and (self.x, self.y) != self._home:
            is_one_line = len(self) == self.subpaths[-1] + 1 and self.rows[-1] == _STRAIGHT
            if not is_one_line:
                self.line(self._home)
        self._is_new = True

    def _path(self, data: str) -> None:
        parser = SVGLexicalParser()
        try:
            parser.parse(self, data)
            is_whole = parser.pos == len(data) or data.strip() == "none"
        except (ValueError, TypeError, ArithmeticError):
            is_whole = False
        if not is_whole:
            near = data[max(parser.pos - 20, 0) : parser.pos + 20]
            raise ValueError(f"its outline is damaged near {near!r}")

    def _box(self, left: float, top: float, right: float, low: float, rx: float, ry: float) -> None:
        """Trace a rectangle with rounded corners. With the largest radii, it is an ellipse."""
        if right <= left or low <= top:
            return
        rx, ry = (rx, ry) if rx > 0 and ry > 0 else (0, 0)
        corners = [
            ((right - rx, top), (right, top), (right, top + ry)),
            ((right, low - ry), (right, low), (right - rx, low)),
            ((left + rx, low), (left, low), (left, low - ry)),
            ((left, top + ry), (left, top), (left + rx, top)),
        ]
        self.move(corners[-1][-1])
        for before, corner, after in corners:
            if math.dist((self.x, self.y), before) > 1e-9 * (rx + ry):
                self.line(before)
            if rx:
                self._conic(corner, after if corner != (left, top) else self._home, math.sqrt(0.5))

    @property
    def current_point(self) -> Tracer:
        """The point that the parser adds relative coordinates to. It reads `x` and `y`."""
        return self

    def start(self) -> None:
        self.x, self.y, self._start = 0.0, 0.0, None

    def move(self, point: _Point, **_: Any) -> None:
        self._end_subpath()
        self.x, self.y = self._start = point
        self._mirrored = None

    def line(self, end: _Point, **_: Any) -> None:
        self._add((self.x, self.y), end, end, _STRAIGHT)

    def horizontal(self, x: float, relative: bool) -> None:
        self.line((x + relative * self.x, self.y))

    def vertical(self, y: float, relative: bool) -> None:
        self.line((self.x, y + relative * self.y))

    def closed(self, **_: Any) -> None:
        if self._is_new or (self.x, self.y) != self._home:
            self.line(self._home)
        self.move(self._home)

    def cubic(self, first: _Point, second: _Point, end: _Point, **_: Any) -> None:
        self._add(first, second, end, 1)
        self._mirrored = len(self), 3, (2 * end[0] - second[0], 2 * end[1] - second[1])

    def quad(self, control: _Point, end: _Point, **_: Any) -> None:
        self._conic(control, end, 1)
        self._mirrored = len(self), 2, (2 * end[0] - control[0], 2 * end[1] - control[1])

    def smooth_cubic(self, second: _Point, end: _Point, **_: Any) -> None:
        self.cubic(self._implied_control(3), second, end)

    def smooth_quad(self, end: _Point, **_: Any) -> None:
        self.quad(self._implied_control(2), end)

    def arc(
        self, rx: float, ry: float, tilt: float, large: bool, sweep: bool, end: _Point, **_: Any
    ) -> None:
        arc = Arc((self.x, self.y), abs(rx), abs(ry), tilt, large, sweep, end)
        if not arc.sweep:
            self.line(end)
            return
        parts = math.ceil(abs(arc.sweep) / (math.pi / 2) - 1e-6) or 1
        half = arc.sweep / parts / 2
        centre, one, other = (complex(p.x, p.y) for p in (arc.center, arc.prx, arc.pry))
        offset = (complex(self.x, self.y) - centre) / (one - centre)
        begin = math.atan2(offset.imag * abs(one - centre) / abs(other - centre), offset.real)

        def point(halves: int, scale: float) -> _Point:
            angle = begin + halves * half
            radius = (one - centre) * math.cos(angle) + (other - centre) * math.sin(angle)
            return (centre + radius * scale).real, (centre + radius * scale).imag

        for i in range(1, parts + 1):
            stop = end if i == parts else point(2 * i, 1)
            self._conic(point(2 * i - 1, 1 / math.cos(half)), stop, math.cos(half))

    @property
    def _home(self) -> _Point:
        if self._start is None:
            raise ValueError("a path begins with a move")
        return self._start

    def _implied_control(self, degree: int) -> _Point:
        if self._mirrored and self._mirrored[:2] == (len(self), degree):
            return self._mirrored[2]
        return self.x, self.y

    def _conic(self, control: _Point, end: _Point, weight: float) -> None:
        """Add a rational quadratic Bézier curve, by raising it to degree three."""
        x, y, total = 2 * weight * control[0], 2 * weight * control[1], 1 + 2 * weight
        first = (self.x + x) / total, (self.y + y) / total
        self._add(first, ((end[0] + x) / total, (end[1] + y) / total), end, total / 3)

    def _add(self, first: _Point, second: _Point, end: _Point, weight: float) -> None:
        if self._is_new:
            self.x, self.y = self._home
            self.subpaths.append(len(self))
            self._is_new = False
        self.rows.extend((self.x, self.y, *first, *second, *end, weight))
        self.x, self.y = end


def _radii(element: Element, space: Space) -> list[float]:
    """Return an element's ``rx`` and ``ry``. If one is left out, it equals the other."""
    rx, ry = space.lengths(element, "rx", "ry", default="-1")
    return [rx if rx >= 0 else ry, ry if ry >= 0 else rx]


class Curves:
    """A tracer's rows in the page's coordinates. `matrices` has the transform of each row."""

    def __init__(self, tracer: Tracer, matrices: Floats) -> None:
        rows = np.frombuffer(tracer.rows).reshape(-1, 9)
        x, y = rows[:, 0:8:2, None], rows[:, 1:8:2, None]
        matrices = matrices[:, None]
        with np.errstate(all="ignore"):  # The caller checks that the points are finite.
            self.controls: Floats = (
                x * matrices[..., :2] + y * matrices[..., 2:4] + matrices[..., 4:]
            )
        self._weights = rows[:, 8].copy()

    def landmarks(self, rows: Indices) -> Floats:
        """Return the ends of `rows` and the midpoints of the curved ones, to estimate an extent."""
        middles = self._at(rows[self._weights[rows] != _STRAIGHT], np.array([0.5]))
        return np.concatenate([self.controls[rows, 0], self.controls[rows, 3], middles])

    def flattened(self, tolerance: float) -> Polylines:
        """A polyline for each row, which strays from it by at most about `tolerance`."""
        is_curved = self._weights != _STRAIGHT
        curved = self.controls[is_curved]
        bends = distances(curved[:, :2] + curved[:, 2:], 2 * curved[:, 1:3]).max(axis=1, initial=0)
        counts = np.ones(len(is_curved))
        counts[is_curved] = np.ceil(np.sqrt(0.75 * bends / tolerance)).clip(min=_FEWEST_SEGMENTS)
        total = int(counts.sum()) + len(counts)
        sizes.check_limit(total, MAX_POINTS, "points on its lines", "divide the drawing")
        numbers = counts.astype(np.intp) + 1
        bounds, points = bounds_of(numbers), np.empty((total, 2))
        points[bounds[:-1]], points[bounds[1:] - 1] = self.controls[:, 0], self.controls[:, 3]
        rows, steps = np.arange(len(counts)).repeat(numbers - 2), ranges(numbers - 2) + 1
        points[bounds[rows] + steps] = self._at(rows, steps / counts[rows])
        return Polylines(points, bounds)

    def _at(self, rows: Indices, t: Floats) -> Floats:
        s, inner = 1 - t, 3 * self._weights[rows] * t * (1 - t)
        factors = s**3, inner * s, inner * t, t**3
        points = sum(f[:, None] * self.controls[rows, i] for i, f in enumerate(factors))
        return np.asarray(points / (s**3 + inner + t**3)[:, None])
