"""Pictures of a graph, its trails, a walk and the line graph.

matplotlib is imported only when a picture is drawn.
"""

from __future__ import annotations

import math
import os
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from importlib import import_module
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from eulerzdd.api.sets import line_graph
from eulerzdd.drawing.layout import Points, default_layout, flattened
from eulerzdd.drawing.sketch import Sketch
from eulerzdd.errors import InputError, InputTypeError, ResourceLimitError
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.io.trails.destinations import PICTURE_FORMATS, suffix
from eulerzdd.labels import GraphLike, LabelledGraph, as_labelled
from eulerzdd.streets.walk import Walk
from eulerzdd.trail import Trail
from eulerzdd.turns.earth import is_on_earth, on_earth
from eulerzdd.turns.geometry import Geometry, Positions, geometry_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from eulerzdd.drawing.atlas import Atlas
    from eulerzdd.streets.itinerary import Itinerary

__all__ = ["check_drawable", "check_path", "draw", "draw_itinerary", "draw_line_graph"]

_MOST_NODES = 600
_MOST_EDGES = 1200
_MOST_ON_A_MAP = 200_000
_MOST_TRAILS = 100
_MOST_ON_A_SHEET = 5000


def draw(
    G: GraphLike,
    trail: Trail | Iterable[Trail] | Walk | None = None,
    *,
    pos: Positions | Geometry | None = None,
    path: str | os.PathLike[str] | None = None,
    ax: Axes | None = None,
    title: str | Sequence[str] | None = None,
    columns: int | None = None,
    labels: bool = True,
    numbers: bool = True,
) -> Figure:
    """Draw a graph: bare, with a trail, as a sheet of several trails, or with a postman's walk.

    A large graph, or one whose edges have a ``geometry``, is drawn as a map.

    Parameters
    ----------
    G : graph
        The graph, in any form that the library takes.
    trail : Trail, iterable of Trail, or Walk, optional
        What to show. The picture of a `Walk` shows how often it takes each street, and which
        streets are one-way.
    pos : mapping, optional
        The ``(x, y)`` of each node. The default is the nodes' own positions, or a computed layout.
    path : str or path-like, optional
        A .png, .svg or .pdf file to write. It is written whole or not at all.
    ax : matplotlib.axes.Axes, optional
        Where to draw one picture. The default is a new figure, which pyplot does not manage.
    title : str or sequence of str, optional
        One title, or one for each trail.
    columns : int, optional
        The number of pictures in a row of a sheet.
    labels, numbers : bool, default True
        Whether to show the names of nodes and streets, and the order of the steps.

    Returns
    -------
    matplotlib.figure.Figure
        The figure that holds the picture.

    Raises
    ------
    ValueError
        If a trail does not belong to `G`, a node lacks a position, or `path` has another suffix.
    ResourceLimitError
        If the graph or the sheet is too large to draw.
    ImportError
        If matplotlib is not installed.

    Examples
    --------
    >>> figure = draw([("A", "B"), ("B", "C"), ("C", "A")], title="K3")
    >>> [text.get_text() for text in figure.axes[0].texts]
    ['A', 'B', 'C']
    """
    from eulerzdd.drawing import atlas, canvas, paint

    check_path(path)
    if isinstance(trail, Walk):
        from eulerzdd.api.walks import itinerary_of

        if not (title is None or isinstance(title, str)):
            raise InputTypeError(f"a walk has one title, not {title!r:.60}")
        itinerary = itinerary_of(G, trail, pos)
        return draw_itinerary(itinerary, path, ax=ax, title=title, labels=labels, numbers=numbers)
    graph = as_labelled(G)
    geometry = geometry_of(G, graph, pos)
    _check_graph(graph.structure, geometry)
    walks = [[]] if trail is None else [_darts(graph, each) for each in _trails(graph, trail)]
    titles = [title] * len(walks) if title is None or isinstance(title, str) else list(title)
    if len(titles) != len(walks):
        raise InputError(f"got {len(titles)} titles for {len(walks)} pictures")
    if ax is not None and len(walks) > 1:
        raise InputError(f"ax holds one trail, not {len(walks)}; leave it out to get a sheet")
    if columns is not None and not (isinstance(columns, int) and columns > 0):
        raise InputError(f"columns must be a positive integer, not {columns!r}")

    sketch = _plan(graph.structure, geometry, np.arange(graph.structure.m, dtype=np.int32))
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


def draw_itinerary(
    itinerary: Itinerary,
    path: str | os.PathLike[str] | None,
    *,
    ax: Axes | None = None,
    title: str | None = None,
    labels: bool = True,
    numbers: bool = True,
) -> Figure:
    """Draw a postman's walk. The other arguments are those of `draw`."""
    from eulerzdd.drawing import canvas, walks

    structure, geometry = itinerary.graph.structure, itinerary.geometry
    if is_on_earth(geometry):
        geometry = on_earth(geometry, "a map")
    _check_graph(structure, geometry)
    plan = _plan(structure, geometry, itinerary.streets, for_walk=True)
    ax = ax or canvas.new_sheet(plan, 1, 1, title is not None)[0]
    itinerary = replace(itinerary, geometry=geometry)
    walks.paint_walk(canvas.Canvas(ax, plan, title), plan, itinerary, labels, numbers)
    return canvas.finish(ax, path)


def check_drawable(structure: Multigraph, geometry: Geometry | None) -> None:
    """Refuse, before any work, a graph that is too large to draw, or a missing matplotlib."""
    import_module("eulerzdd.drawing.canvas")
    _check_graph(structure, geometry)


def draw_line_graph(
    G: GraphLike,
    source: Hashable | None = None,
    *,
    path: str | os.PathLike[str] | None = None,
    ax: Axes | None = None,
    title: str | None = None,
) -> Figure:
    """Draw ``line_graph(G, source)``: a box for each edge, and a labelled line for each turn.

    Parameters
    ----------
    G : graph
        The graph, in any form that the library takes.
    source : node, optional
        Where trails start. The default is the first node that can start one.
    path, ax, title
        As in `draw`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure that holds the picture.

    Raises
    ------
    NoTrailError
        If `G` has no Euler trail from `source`.
    ResourceLimitError
        If the line graph is too large to draw.
    ImportError
        If matplotlib is not installed.

    Examples
    --------
    >>> figure = draw_line_graph([("A", "B"), ("B", "C")])
    >>> sorted(text.get_text() for text in figure.axes[0].texts)
    ['B', 'goal B–C', 'start A–B']
    """
    from eulerzdd.drawing import canvas, paint

    check_path(path)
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


def _plan(
    structure: Multigraph, geometry: Geometry | None, edges: Ints, *, for_walk: bool = False
) -> Sketch | Atlas:
    """Lay out `edges`, as an `Atlas` (a map) or as a `Sketch` (discs and curves).

    A map needs positions. It is chosen for a large graph, for edges with shapes, for a drawing on a
    page, and for a walk on the earth.
    """
    from eulerzdd.drawing.atlas import Atlas

    is_large = structure.n > _MOST_NODES or structure.m > _MOST_EDGES
    is_map = is_large or (for_walk and is_on_earth(geometry))
    if geometry and len(edges) and (is_map or geometry.shapes or geometry.is_page):
        return Atlas(geometry, edges, least_size=8 if for_walk else 14)
    shown = Multigraph(structure.n, structure.ends[edges], structure.directed)
    return Sketch(shown, _points(geometry) if geometry else default_layout(shown))


def _check_graph(structure: Multigraph, geometry: Geometry | None) -> None:
    if geometry is None or not 0 < structure.m <= _MOST_ON_A_MAP:
        unless = f", or with positions {_MOST_ON_A_MAP:,} edges"
        _check_size("the graph", structure.n, structure.m, unless)


def check_path(path: str | os.PathLike[str] | None) -> None:
    """Refuse a path whose suffix is not that of a picture."""
    if path is not None and suffix(path) not in PICTURE_FORMATS:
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
    """Return the trail's darts in `graph`.

    The steps are looked up by name, since the trail may come from another copy of the graph.
    """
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
    """Return the nodes' positions on paper, or refuse positions that cannot be drawn."""
    geometry.rays()  # This refuses an edge of no length.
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
