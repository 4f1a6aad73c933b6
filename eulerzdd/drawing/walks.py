"""A postman's walk as a map: how often each street is walked, and which streets are one-way."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from eulerzdd.drawing.atlas import Atlas, round_up
from eulerzdd.drawing.canvas import GREY, INK, Canvas, Pen
from eulerzdd.drawing.layout import Points
from eulerzdd.drawing.paint import ARROW, SQUARE, paint_names, place
from eulerzdd.drawing.sketch import Sketch
from eulerzdd.streets.itinerary import Itinerary

__all__ = ["paint_walk"]

# The colours differ in lightness and the lines in width, so the map also reads in grey.
_ONCE = Pen("#6aa5e8", 1.1)
_TWICE = Pen("#f07f13", 1.9)
_OFTEN = Pen("#dc2650", 2.6)
_LEFT_OUT = Pen("#59616e", 0.8, dashed=True)
_OPTIONAL = Pen("#ccd1d9", 0.8)
_START = "#15803d"

_MOST_NAMED_NODES = 30
_MOST_NAMED_STREETS = 80
_MOST_NUMBERED_STEPS = 40
_MILESTONES = 30
_MOST_ARROWS = 5000
_METRES_A_DEGREE = 111_195


def paint_walk(
    canvas: Canvas, plan: Atlas | Sketch, itinerary: Itinerary, labels: bool, numbers: bool
) -> None:
    """Paint a walk's streets, marks and legend. `plan` has a curve for each street."""
    painter = _Painter(canvas, plan, itinerary)
    key = painter.streets() | painter.arrows() | painter.ends()
    if labels:
        painter.node_names()
    if numbers:
        key |= painter.milestones()
    if labels:
        painter.street_names()
    if itinerary.geometry and itinerary.geometry.lonlat:
        _paint_scale(canvas, plan.outline())
    canvas.key(key, "\n".join(line[0].upper() + line[1:] for line in itinerary.summary()))


class _Mark(NamedTuple):
    """A disc that some text or symbol covers."""

    centre: complex
    radius: float


class _Painter:
    """Paints the map of a walk, one kind of mark at a time.

    A method whose marks need explaining returns their entries for the legend. Step numbers and
    street names that would cover an earlier mark are left out.
    """

    def __init__(self, canvas: Canvas, plan: Atlas | Sketch, itinerary: Itinerary) -> None:
        self._canvas, self._plan, self._itinerary = canvas, plan, itinerary
        self._curves = (
            plan.side_by_side(2 * canvas.pen) if isinstance(plan, Atlas) else [*plan.curves]
        )
        self._size = max(3.4, 8 / canvas.pen_points)  # the size of text, in line widths
        self._letter = self._size * canvas.pen  # the height of text, in the plan's coordinates
        self._marks: list[_Mark] = []

    def streets(self) -> dict[str, Pen]:
        itinerary, key = self._itinerary, {}
        passes, required = itinerary.passes, itinerary.required[itinerary.streets]
        for label, pen, is_chosen in (
            ("optional, not walked", _OPTIONAL, (passes == 0) & ~required),
            ("left out", _LEFT_OUT, (passes == 0) & required),
            ("walked once", _ONCE, passes == 1),
            ("twice", _TWICE, passes == 2),
            ("three times or more", _OFTEN, passes > 2),
        ):
            if is_chosen.any():
                self._canvas.strokes([self._curves[i] for i in np.flatnonzero(is_chosen)], pen)
                key[label] = pen
        if isinstance(self._plan, Sketch):
            self._canvas.discs(self._plan.points, self._plan.radius, GREY, alpha=0.22)
        return dict(sorted(key.items(), key=lambda entry: entry[1] in (_OPTIONAL, _LEFT_OUT)))

    def arrows(self) -> dict[str, Pen]:
        """Put an arrowhead on each one-way street that has room for it, the longest first."""
        pen, steps = self._canvas.pen, list(map(self._step, self._itinerary.oneway))
        lengths = np.array(list(map(_length, steps)))
        roomy = [i for i in np.argsort(-lengths)[:_MOST_ARROWS] if lengths[i] > 3 * pen]
        arrows = [place(1.15 * pen * ARROW, steps[i], 0, lengths[i] / 2) for i in roomy]
        self._canvas.shapes(arrows, [INK] * len(arrows))
        self._marks += [_Mark(arrow.mean(), 1.6 * pen) for arrow in arrows]
        return {"one-way": Pen(INK, marker=">")} if arrows else {}

    def ends(self) -> dict[str, Pen]:
        darts = self._itinerary.darts
        if not len(darts):
            return {}
        first, last = (self._step(darts[end])[end] for end in (0, -1))
        vertices = self._itinerary.graph.structure.vertex_at[[darts[0], darts[-1] ^ 1]]
        if isinstance(self._plan, Sketch):
            first, last = self._plan.points[vertices]
        radius = 0.85 * self._letter
        self._canvas.discs(
            np.array([first, first]), radius * np.array([1.25, 1]), ["white", _START]
        )
        self._marks += [_Mark(first, radius), _Mark(last, radius)]
        if vertices[0] == vertices[1]:
            return {"start and finish": Pen(_START, marker="o")}
        squares = [last + scale * radius * SQUARE for scale in (0.8, 0.62)]
        self._canvas.shapes(squares, ["white", INK])
        return {"start": Pen(_START, marker="o"), "finish": Pen(INK, marker="s")}

    def node_names(self) -> None:
        graph, plan = self._itinerary.graph, self._plan
        if isinstance(plan, Sketch):
            paint_names(self._canvas, plan, graph)
        elif len(graph.nodes) <= _MOST_NAMED_NODES:
            tips = np.array([(curve[0], curve[-1]) for curve in self._curves]).reshape(-1)
            for vertex, tip in dict(zip(plan.structure.vertex_at, tips, strict=True)).items():
                node, spot = graph.nodes[vertex], tip + (0.7 + 0.7j) * self._letter
                if not isinstance(node, tuple):  # A node that is a tuple only repeats its position.
                    self._canvas.text(spot, node, self._size, INK, heading=math.pi / 4)
                    self._marks.append(_Mark(spot + (1 + 0.5j) * self._letter, self._letter))

    def milestones(self) -> dict[str, Pen]:
        """Mark the walk's progress: in kilometres for a long walk in metres, else in steps."""
        itinerary = self._itinerary
        steps, total = len(itinerary.darts), itinerary.step_lengths.sum()
        if itinerary.in_metres and steps > _MOST_NUMBERED_STEPS and total > 0:
            stride = round_up(total / _MILESTONES)
            stones = np.arange(stride, total, stride)
            travelled = np.append(0, itinerary.step_lengths.cumsum())
            places = np.interp(stones, travelled, np.arange(steps + 1))
            label, texts = "kilometres walked", [f"{stone / 1000:g}" for stone in stones]
        else:
            stride = round_up(steps / _MOST_NUMBERED_STEPS) if steps else 1
            numbers = np.arange(stride, steps + 1, stride)
            places = (numbers - 0.72).astype(
                np.float64
            )  # early in the step, so its direction shows
            label, texts = "number of the step, near its start", list(map(str, numbers))
        for at, text in zip(places.tolist(), texts, strict=True):
            self._badge(self._step(itinerary.darts[int(at)]), at % 1, text)
        return {label: Pen(INK, marker="$1$")} if texts else {}

    def street_names(self) -> None:
        """Write each name once, beside the longest straight stretch that has room for it."""
        names = [self._itinerary.names[street] for street in self._itinerary.streets]
        unwritten = set(names) - {""}
        if not 0 < len(unwritten) <= _MOST_NAMED_STREETS:
            return
        named = (i for i, name in enumerate(names) if name)
        stretches = [(names[i], *ends) for i in named for ends in _stretches(self._curves[i])]
        inked = self._cells(np.concatenate([_sampled(c, self._letter / 4) for c in self._curves]))
        for name, tail, head in sorted(stretches, key=lambda s: -abs(s[2] - s[1])):
            if name in unwritten and self._write_beside(name, tail, head, inked):
                unwritten.remove(name)

    def _write_beside(self, name: str, tail: complex, head: complex, inked: set[complex]) -> bool:
        """Write a name beside the straight stretch from `tail` to `head`. Return whether it fit.

        The name must avoid earlier marks, and the grid cells in `inked`, which streets run through.
        """
        width = 0.55 * len(name) * self._letter
        if abs(head - tail) < 0.5 * width:
            return False
        way = (head - tail) / abs(head - tail) * (1 if (head - tail).real >= 0 else -1)
        gap, slide = 0.75 * self._letter + 1.5 * self._canvas.pen, abs(head - tail) / 4
        for along, aside in product((0, -1, 1), (1, -1, 1.8, -1.8)):
            middle = (tail + head) / 2 + way * (along * slide + 1j * aside * gap)
            row = middle + way * np.linspace(-width / 2, width / 2, 3 * len(name))
            box = row + way * self._letter * np.array([[-0.25j], [0.25j]])
            marks = [_Mark(spot, 0.4 * self._letter) for spot in row[::3]]
            if inked.isdisjoint(self._cells(box)) and self._claim(marks):
                self._canvas.text(middle, name, self._size, "#4b5563", slope=cmath.phase(way))
                return True
        return False

    def _cells(self, points: Points) -> set[complex]:
        """Return the cells of a fine grid that these points lie in."""
        return set(np.round(points.reshape(-1) / (0.4 * self._letter)).tolist())

    def _badge(self, step: Points, share: float, text: str) -> None:
        """Write a number at the fraction `share` of a step's length, or nearby if that is taken."""
        radius, length = (0.4 + 0.25 * len(text)) * self._letter, _length(step)
        for shift in 2.1 * radius * np.array([0, -1, 1, 1j, -1j, -2, 2]):
            lead = np.clip(share * length + shift.real, 0, length)
            (spot,) = place(np.array([1j * shift.imag]), step, 0, lead)
            if self._claim([_Mark(spot, radius)]):
                self._canvas.text(spot, text, 0.9 * self._size, "white", fill=INK, bold=True)
                return

    def _step(self, dart: int) -> Points:
        """Return the curve of a step, in walking order."""
        itinerary = self._itinerary
        at, street = itinerary.graph.structure.vertex_at, itinerary.street_of[dart >> 1]
        is_backwards = dart & 1 if street == dart >> 1 else at[dart] != at[2 * street]
        curve: Points = self._curves[int(np.searchsorted(itinerary.streets, street))]
        return curve[::-1] if is_backwards else curve

    def _claim(self, marks: list[_Mark]) -> bool:
        """Reserve room for the marks and return True, unless one would cover an earlier mark."""
        if self._marks:
            old, new = np.array(self._marks), np.array(marks)[:, None]
            if (np.abs(old[:, 0] - new[..., 0]) < (old[:, 1] + new[..., 1]).real).any():
                return False
        self._marks += marks
        return True


def _length(curve: Points) -> float:
    return float(np.abs(np.diff(curve)).sum())


def _sampled(curve: Points, spacing: float) -> Points:
    travelled = np.append(0, np.abs(np.diff(curve)).cumsum())
    return np.asarray(np.interp(np.arange(0, travelled[-1], spacing), travelled, curve))


def _stretches(curve: Points) -> Iterator[tuple[complex, complex]]:
    """Cut a curve into pieces that are nearly straight, and yield the ends of each."""
    chord = curve[-1] - curve[0]
    asides = np.abs(((curve - curve[0]) * chord.conjugate()).imag)
    if len(curve) < 3 or asides.max() < 0.03 * abs(chord) ** 2:
        yield curve[0], curve[-1]
    else:
        yield from _stretches(curve[: len(curve) // 2 + 1])
        yield from _stretches(curve[len(curve) // 2 :])


def _paint_scale(canvas: Canvas, outline: Points) -> None:
    """Paint a scale bar under the left corner of a map whose unit is a degree of latitude."""
    metres = round_up(max(abs(outline[1] - outline[0]) * _METRES_A_DEGREE / 16, 1))
    bar = outline[0] - 5j * canvas.pen + np.array([0, metres / _METRES_A_DEGREE])
    ticked = np.repeat(bar, 2) + 1.5j * canvas.pen * np.array([1, 0, 0, 1])
    canvas.strokes([ticked], Pen(INK, 0.5))
    label = f"{metres // 1000:,} km" if metres >= 1000 else f"{metres} m"
    size = max(3.4, 10 / canvas.pen_points)
    canvas.text(bar[1] + 2 * canvas.pen, label, size, INK, heading=0)
