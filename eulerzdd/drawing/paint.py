"""Paints sketches: the nodes, the bare edges, a trail, and the line graph."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle, pairwise
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from eulerzdd.drawing.canvas import GREY, HUES, INK, ORDER, Canvas
from eulerzdd.drawing.layout import Points
from eulerzdd.drawing.sketch import Sketch
from eulerzdd.labels import LabelledGraph

__all__ = [
    "ARROW",
    "SQUARE",
    "paint_graph",
    "paint_line_graph",
    "paint_names",
    "paint_nodes",
    "paint_trail",
    "place",
]

# Polygons that point along the real axis, measured in widths of a trail's line.
ARROW = np.array([2.2, -2 + 1.9j, -1.1, -2 - 1.9j])
SQUARE = 1.35 * np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j])
_BADGE_RADIUS = 2.45


def paint_nodes(canvas: Canvas, sketch: Sketch, graph: LabelledGraph, labels: bool) -> None:
    """Paint each node as a disc that lets the turns show through, with its name beside it."""
    canvas.discs(sketch.points, sketch.radius, GREY, alpha=0.22)
    if labels:
        paint_names(canvas, sketch, graph)


def paint_names(canvas: Canvas, sketch: Sketch, graph: LabelledGraph) -> None:
    """Write each node's name beside its disc."""
    spots = sketch.points + (sketch.radius + canvas.pen) * np.exp(1j * sketch.name_heading)
    for node, spot, heading in zip(graph.nodes, spots, sketch.name_heading, strict=True):
        canvas.text(spot, node, 3.4, INK, heading=heading)


def paint_graph(canvas: Canvas, sketch: Sketch, graph: LabelledGraph, labels: bool) -> None:
    """Paint the bare edges, with arrows if they are directed and keys where they are parallel."""
    structure = graph.structure
    canvas.lines(list(sketch.curves), [GREY] * structure.m, width=0.7)
    if structure.directed:
        arrow = ARROW * canvas.pen
        arrows = [place(arrow, curve, -1, -arrow[0].real) for curve in sketch.curves]
        canvas.shapes(arrows, [GREY] * structure.m)
    if labels:
        darts = [2 * edge for edge in _parallel(graph)]
        for dart, spot in zip(darts, sketch.clear_spots(darts), strict=True):
            canvas.text(sketch.along(dart)[spot], graph.keys[dart >> 1], 2.6, INK, fill="white")


def paint_trail(canvas: Canvas, sketch: Sketch, darts: Sequence[int], numbers: bool) -> None:
    """Paint a trail as one line, from a dot at its start to a square at its goal.

    Each step has its own colour, an arrow and, with `numbers`, its number.
    """
    pen = canvas.pen
    colours = list(ORDER(np.linspace(0, 1, len(darts))))
    steps = [sketch.along(dart) for dart in darts]
    turns = [sketch.turn(*pair) for pair in pairwise(darts)]
    # A step reaches from the middle of the turn before it to the middle of the turn after it.
    before = [steps[0][:0], *(turn[len(turn) // 2 - 1 : -1] for turn in turns)]
    after = [*(turn[1 : len(turn) // 2 + 2] for turn in turns), steps[-1][:0]]
    canvas.lines(
        [np.concatenate(parts) for parts in zip(before, steps, after, strict=True)], colours
    )

    canvas.discs(steps[0][:1], 1.7 * pen, colours[:1])
    canvas.shapes([place(SQUARE * pen, steps[-1], -1)], colours[-1:])
    spots = list(zip(steps, sketch.clear_spots(darts), strict=True))
    size = min(2.8, 6 / len(str(len(darts))))
    numbers = numbers and canvas.legible(size)
    lead = _BADGE_RADIUS * pen if numbers else 0
    canvas.shapes([place(ARROW * pen, step, spot, lead) for step, spot in spots], colours)
    if numbers:
        centres = np.concatenate([place(np.zeros(1), step, spot, -lead) for step, spot in spots])
        canvas.discs(centres, _BADGE_RADIUS * pen, colours)
        for number, centre in enumerate(centres, 1):
            canvas.text(centre, number, size, "white", bold=True)


def paint_line_graph(
    canvas: Canvas, sketch: Sketch, line: nx.Graph[int], graph: LabelledGraph
) -> None:
    """Paint a box for each edge of the graph, and a line for each turn, coloured by its label.

    The sketch's vertices and edges are those of `line`, in their order.
    """
    labels = [line.edges[turn]["label"] for turn in line.edges]
    named = [edge for edge, label in enumerate(labels) if label is not None]
    hues = dict(zip(dict.fromkeys(labels[edge] for edge in named), cycle(HUES), strict=False))
    tails, heads = sketch.points[sketch.structure.ends].T
    curves = np.column_stack([tails, sketch.curves, heads])
    canvas.lines(list(curves), [hues.get(label, GREY) for label in labels], width=0.6)
    for edge, spot in zip(named, sketch.clear_spots([2 * edge for edge in named]), strict=True):
        at, label = sketch.curves[edge, spot], labels[edge]
        canvas.text(at, label, 2.8, hues[label], fill="white", bold=True)

    roles = {line.graph["start"]: ("start", ORDER(0.0)), line.graph["goal"]: ("goal", ORDER(1.0))}
    dash = "→" if graph.structure.directed else "–"
    parallel = {graph.step_of[2 * edge + way] for edge in _parallel(graph) for way in (0, 1)}
    for at, node in zip(sketch.points, line, strict=True):
        role, fill = roles.get(node) or ("", INK)
        step = line.nodes[node]["edge"]
        name = f"{step[0]}{dash}{step[1]}" if step else ""
        key = f"({step[2]})" if step in parallel else ""
        canvas.text(at, " ".join(filter(None, (role, name, key))), 3.2, "white", fill=fill)


def _parallel(graph: LabelledGraph) -> list[int]:
    """Return the edges that have a parallel edge, and so need a key to name them."""
    _, bundle, size = np.unique(graph.structure.bundles(), return_inverse=True, return_counts=True)
    edges: list[int] = np.flatnonzero(size[bundle] > 1).tolist()
    return edges


def place(shape: NDArray[Any], curve: Points, sample: int, lead: float = 0) -> Points:
    """Return `shape` moved onto the curve and rotated to point along it.

    Its origin lies at the distance `lead` along the curve from the point ``curve[sample]``.
    """
    travelled = np.concatenate([[0], np.abs(np.diff(curve)).cumsum()])
    target = travelled[sample] + lead
    heading = np.angle(np.interp(target, travelled, np.gradient(curve)))
    placed: Points = np.interp(target, travelled, curve) + shape * np.exp(1j * heading)
    return placed
