"""Pictures of a graph, its trails and its line graph. Only drawing one imports matplotlib."""

from __future__ import annotations

import math
import os
from collections.abc import Hashable, Iterable, Sequence
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from eulerzdd.api.sets import line_graph
from eulerzdd.drawing.layout import Points, default_layout, flattened
from eulerzdd.drawing.sketch import Sketch
from eulerzdd.errors import InputError, InputTypeError, ResourceLimitError
from eulerzdd.labels import GraphLike, LabelledGraph, as_labelled
from eulerzdd.trail import Trail
from eulerzdd.turns.geometry import Geometry, Positions, geometry_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

__all__ = ["draw", "draw_line_graph"]

_MOST_NODES = 600
_MOST_EDGES = 1200
_MOST_ON_A_MAP = 200_000
_MOST_TRAILS = 100
_MOST_ON_A_SHEET = 5000
_KINDS = ("png", "svg", "pdf")


def draw(
    G: GraphLike,
    trail: Trail | Iterable[Trail] | None = None,
    *,
    pos: Positions | Geometry | None = None,
    path: str | os.PathLike[str] | None = None,
    ax: Axes | None = None,
    title: str | Sequence[str] | None = None,
    columns: int | None = None,
    labels: bool = True,
    numbers: bool = True,
) -> Figure:
    """Draw `G`, bare or with a trail; several trails give a sheet with `columns` columns.

    `pos` maps each node to ``(x, y)``. It defaults to the nodes' ``pos`` attribute, or else to a
    computed layout. The picture goes on `ax`, or on a new figure that pyplot does not manage, and
    the figure is written to `path` (.png, .svg or .pdf) if that is given. `title` is one string,
    or one for each trail. `labels` and `numbers` show the nodes' names and the steps' numbers.
    A large graph, or one whose edges have a ``geometry``, is drawn as a map.

    Examples
    --------
    >>> figure = draw([("A", "B"), ("B", "C"), ("C", "A")], title="K3")
    >>> [text.get_text() for text in figure.axes[0].texts]
    ['A', 'B', 'C']
    """
    from eulerzdd.drawing import atlas, canvas, paint

    _check_path(path)
    graph = as_labelled(G)
    geometry, n, m = geometry_of(G, graph, pos), graph.structure.n, graph.structure.m
    is_large = n > _MOST_NODES or m > _MOST_EDGES
    is_map = geometry is not None and 0 < m <= _MOST_ON_A_MAP and (is_large or geometry.shapes)
    if not is_map:
        _check_size("the graph", n, m, f", or with positions {_MOST_ON_A_MAP:,} edges")
    walks = [[]] if trail is None else [_darts(graph, each) for each in _trails(graph, trail)]
    titles = [title] * len(walks) if title is None or isinstance(title, str) else list(title)
    if len(titles) != len(walks):
        raise InputError(f"got {len(titles)} titles for {len(walks)} pictures")
    if ax is not None and len(walks) > 1:
        raise InputError(f"ax holds one trail, not {len(walks)}; leave it out to get a sheet")
    if columns is not None and not (isinstance(columns, int) and columns > 0):
        raise InputError(f"columns must be a positive integer, not {columns!r}")

    sketch: Sketch | atlas.Atlas
    if geometry is None:
        sketch = Sketch(graph.structure, default_layout(graph.structure))
    else:
        sketch = atlas.Atlas(geometry) if is_map else Sketch(graph.structure, _points(geometry))
    columns = min(len(walks), columns or max(4, math.ceil(math.sqrt(len(walks)))))
    sheet = [ax] if ax else canvas.new_sheet(sketch, len(walks), columns, title is not None)
    for axes, darts, heading in zip(sheet, walks, titles, strict=True):
        surface = canvas.Canvas(axes, sketch, heading)
        if isinstance(sketch, atlas.Atlas):
            atlas.paint_map(surface, sketch, darts, numbers)
            continue
        paint.paint_nodes(surface, sketch, graph, labels)
        if darts:
            paint.paint_trail(surface, sketch, darts, numbers)
        else:
            paint.paint_graph(surface, sketch, graph, labels)
    return canvas.finish(sheet[0], path)


def draw_line_graph(
    G: GraphLike,
    source: Hashable | None = None,
    *,
    path: str | os.PathLike[str] | None = None,
    ax: Axes | None = None,
    title: str | None = None,
) -> Figure:
    """Draw ``line_graph(G, source)`` with its labels. The other arguments are as in `draw`.

    Examples
    --------
    >>> figure = draw_line_graph([("A", "B"), ("B", "C")])
    >>> sorted(text.get_text() for text in figure.axes[0].texts)
    ['B', 'goal B–C', 'start A–B']
    """
    from eulerzdd.drawing import canvas, paint

    _check_path(path)
    graph = as_labelled(G)
    # A line graph can be huge, so a lower bound on its size comes before building it.
    fewest_turns = int((graph.structure.degrees**2 // 4).sum())
    _check_size("the line graph", graph.structure.m, fewest_turns)
    line = line_graph(graph, source)
    _check_size("the line graph", len(line), line.number_of_edges())

    structure = as_labelled(line).structure
    sketch = Sketch(structure, default_layout(structure))
    ax = ax or canvas.new_sheet(sketch, 1, 1, title is not None)[0]
    paint.paint_line_graph(canvas.Canvas(ax, sketch, title), sketch, line, graph)
    return canvas.finish(ax, path)


def _check_path(path: str | os.PathLike[str] | None) -> None:
    if path is not None and Path(path).suffix[1:].lower() not in _KINDS:
        raise InputError(f"cannot tell the format of {os.fspath(path)!r}; use .png, .svg or .pdf")


def _check_size(what: str, nodes: int, edges: int, unless: str = "") -> None:
    if nodes > _MOST_NODES or edges > _MOST_EDGES:
        raise ResourceLimitError(
            f"{what} is too large to draw: it has at least {nodes:,} nodes and {edges:,} edges, "
            f"and a picture holds {_MOST_NODES:,} nodes and {_MOST_EDGES:,} edges{unless}"
        )


def _trails(graph: LabelledGraph, trail: Trail | Iterable[Trail]) -> list[Trail]:
    if isinstance(trail, Trail) or not isinstance(trail, Iterable):
        trail = [trail]
    most = min(_MOST_TRAILS, _MOST_ON_A_SHEET // max(graph.structure.n, graph.structure.m)) or 1
    trails = list(islice(trail, most + 1))
    for each in trails:
        if not isinstance(each, Trail):
            raise InputTypeError(f"expected a Trail or several Trails, but found {each!r:.60}")
    if not trails:
        raise InputError("there is no trail to draw; leave the trails out to draw the bare graph")
    if len(trails) > most:
        raise ResourceLimitError(
            f"a sheet holds at most {most} trails of this graph; draw a slice or a sample"
        )
    return trails


def _darts(graph: LabelledGraph, trail: Trail) -> list[int]:
    """The trail's darts in `graph`, which need not be the snapshot that it was found in."""
    if len(trail) != graph.structure.m:
        raise InputError(
            f"the trail has {len(trail)} steps, but the graph has {graph.structure.m} edges"
        )
    try:
        darts = [graph.dart_of[step] for step in trail]
    except KeyError as step:
        raise InputError(f"the trail's step {step} is not an edge of the graph") from None
    for position in trail.reversed_loops:
        darts[position] ^= 1
    return darts


def _points(geometry: Geometry) -> Points:
    geometry.rays()  # which refuses an edge of no length
    if np.isnan(geometry.points).any():
        node = geometry.graph.nodes[int(np.isnan(geometry.points[:, 0]).argmax())]
        raise InputError(f"the node {node!r} has no position")
    points, far = flattened(geometry, geometry.points), np.abs(geometry.points).max()
    if len(points) > 1 and not (
        far < 1e100 and np.abs(points - points[0]).max() > max(1e-100, 1e-9 * far)
    ):
        raise InputError(
            "the positions are too close together or too far out to draw; rescale them"
        )
    return points
