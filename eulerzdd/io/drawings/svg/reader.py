"""Reads an SVG file as a graph, whose edges are its lines and curves, cut where they meet."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from eulerzdd.arcs import Mask
from eulerzdd.errors import FileFormatError
from eulerzdd.graph import Floats, Ints
from eulerzdd.io.drawings.junctions import cut
from eulerzdd.io.drawings.svg.clipping import visible_parts
from eulerzdd.io.drawings.svg.outlines import Curves
from eulerzdd.io.drawings.svg.page import Page
from eulerzdd.io.drawings.svg.pens import pens_of
from eulerzdd.io.drawings.svg.scene import Scene
from eulerzdd.io.drawings.svg.tree import Tree
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.given import Given
from eulerzdd.io.graphs.lines import from_lines
from eulerzdd.plotting.effort import effort_of
from eulerzdd.turns.polylines import Indices, Polylines, bounds_of, rounded
from eulerzdd.wording import note

__all__ = ["read_drawing"]

# These are fractions of the drawing's diagonal:
_SNAP = 2e-4  # the default snapping distance
_FLATNESS = _SNAP / 8  # how far a polyline may stray from its curve
_DOT = 1e-6  # the length of the line that stands for a dot
_LARGEST = 1e100


def read_drawing(given: Given) -> GraphFile:
    """Read an SVG as a graph.

    The graph's data holds the page, the pens, and ``as_drawn``: the strokes, ink and travel of
    plotting the file unchanged.
    """
    options, tree = given.options, Tree(given.data)
    page = Page(tree.root)
    scene = Scene(tree, page)
    del tree
    lines, rows, is_dot = _ink(scene, page, options.snap)
    diagonal = _diagonal(lines.points, page)
    if not page.holds(lines.points, _SNAP * diagonal).all():
        note("some lines reach past the edge of the page, and were kept")

    pens, looks = pens_of(list(scene.nibs), _of_rows(scene, "nib")[rows], lines.lengths(), is_dot)
    as_drawn = effort_of(*_subpaths(lines, scene.subpath_of_rows()[rows], pens))
    if options.one_pen:
        pens = np.ones_like(pens)
    snap = _SNAP * diagonal if options.snap is None else options.snap
    pieces, pens = _cut_by_pen(lines, pens, options.split is not False, snap)
    pieces, origin = _without_loops(pieces)
    pens = pens[origin]

    as_cut = replace(options, split=False, snap=None)
    several = pens if pens.min() < pens.max() else None
    file = from_lines(pieces, lambda: {"pen": pens.tolist()}, as_cut, pens=several)
    about: dict[str, Any] = {"page": page.attributes, "unit_mm": page.millimetres}
    return replace(file, graph_data=about | {"pens": looks, "as_drawn": as_drawn._asdict()})


def _ink(scene: Scene, page: Page, snap: float | None) -> tuple[Polylines, Indices, Mask]:
    """Return the visible lines, the scene's row for each, and which of them are dots.

    Note what was left out or changed.
    """
    remarks = [
        f"{what} ({count:,} time{'s' * (count > 1)}){advice and '; '}{advice}"
        for (what, advice), count in scene.remarks.items()
    ]
    nothing = "; ".join(["the drawing has no line that can be seen", *remarks])
    if not scene.nibs:
        raise FileFormatError(nothing)
    curves = Curves(scene.tracer, _of_rows(scene, "matrix"))
    if not (np.abs(curves.controls) < _LARGEST).all():
        raise FileFormatError("the drawing has a coordinate that is no number, or is far too large")
    landmarks = curves.landmarks(np.flatnonzero(_of_rows(scene, "nib") >= 0))
    diagonal = _diagonal(landmarks, page)
    # A small snapping distance needs finer flattening, to tell where curves touch.
    flatness = np.clip((snap or math.inf) / 8, _FLATNESS * diagonal / 100, _FLATNESS * diagonal)
    lines, rows = visible_parts(scene, curves.flattened(flatness), 1e-9 * diagonal)

    subpaths = scene.subpath_of_rows()[rows]
    is_point = np.bincount(subpaths, lines.lengths())[subpaths] == 0
    has_caps = np.array([nib.cap not in (None, "butt") for nib in scene.nibs])
    is_dot = is_point & has_caps[_of_rows(scene, "nib")[rows]]
    lines.points[lines.bounds[1:][is_dot] - 1, 0] += _DOT * diagonal
    is_seen = is_dot | ~is_point
    if not is_seen.any():
        raise FileFormatError(nothing)
    if unseen := len(np.unique(subpaths[~is_seen])):
        remarks.append(f"lines of no length were left out ({unseen:,}); round caps make them dots")
    for remark in remarks:
        note(remark)
    return lines.take(np.flatnonzero(is_seen)), rows[is_seen], is_dot[is_seen]


def _of_rows(scene: Scene, field: str) -> Any:
    """Return for each of the scene's rows the value of `field` in its `Look`."""
    values = np.array([getattr(look, field) for look in scene.looks])
    return values[np.array(scene.look_of)[scene.shape_of_rows()]]


def _diagonal(points: Floats, page: Page) -> float:
    """Return the diagonal of the points' bounding box, which tolerances are relative to.

    It is capped at the page's diagonal, so that a stray shape far off the page does not inflate it.
    """
    limit = math.hypot(*page.box[2:]) if page.box else math.inf
    return min(math.hypot(*np.ptp(points, axis=0)), limit) or (limit if page.box else 1)


def _subpaths(lines: Polylines, subpath_of: Indices, pens: Ints) -> tuple[Polylines, Ints]:
    """Return the strokes as the file draws them, sorted by pen, and the pen of each."""
    is_first = np.diff(subpath_of, prepend=-1) != 0
    is_first[1:] |= (lines.firsts[1:] != lines.lasts[:-1]).any(axis=1)
    strokes = Polylines(lines.points, lines.bounds[np.append(is_first, True)])
    order = np.argsort(pens[is_first], kind="stable")
    return strokes.take(order), pens[is_first][order]


def _cut_by_pen(lines: Polylines, pens: Ints, split: bool, snap: float) -> tuple[Polylines, Ints]:
    """Cut lines where they meet lines of the same pen. Return the pieces and their pens.

    The pens' drawings are moved apart, side by side, so that one call of `cut` handles them all.
    """
    size = float(np.ptp(lines.points, axis=0).max())
    snap = min(snap, 2 * size)
    shifts = np.column_stack([pens - 1, 0 * pens]) * (size + 4 * snap + size / 8)
    apart = Polylines(lines.points + shifts[lines.owners], lines.bounds)
    pieces, origin = cut(apart, split=split, snap=snap, once=True)
    points = rounded(pieces.points - shifts[origin][pieces.owners], apart.points)
    return Polylines(points, pieces.bounds), pens[origin]


def _without_loops(pieces: Polylines) -> tuple[Polylines, Indices]:
    """Halve each closed piece, since a step cannot say which way it goes round a loop."""
    is_loop = (pieces.firsts == pieces.lasts).all(axis=1)
    middles = (pieces.bounds[:-1] + pieces.sizes // 2)[is_loop]
    points = np.insert(pieces.points, middles, pieces.points[middles], axis=0)
    origin = np.arange(len(pieces)).repeat(1 + is_loop)
    sizes, halves = pieces.sizes[origin], np.flatnonzero(np.diff(origin) == 0)
    sizes[halves], sizes[halves + 1] = sizes[halves] // 2 + 1, (sizes[halves] + 1) // 2
    return Polylines(points, bounds_of(sizes)), origin
