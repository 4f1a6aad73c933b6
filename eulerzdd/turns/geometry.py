"""Where a graph lies: its nodes' points, its edges' own shapes, and which way they leave."""

from __future__ import annotations

import math
import re
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np

from eulerzdd.errors import InputError, InputTypeError
from eulerzdd.graph import Floats
from eulerzdd.labels import GraphLike, LabelledGraph
from eulerzdd.turns import globe
from eulerzdd.turns.polylines import Indices, Polylines, bounds_of
from eulerzdd.wording import note

__all__ = ["Geometry", "Placement", "Positions", "geometry_of", "line_of"]

Positions: TypeAlias = Mapping[Any, Any]

_LONLAT_NAMES = (("lon", "lat"), ("lng", "lat"), ("longitude", "latitude"))
_LINESTRING = re.compile(r"\s*(?:SRID=\d+;)?LINESTRING\s*Z?M?\s*\(([^()]*)\)\s*", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Geometry:
    """The points of a graph's vertices, and the shapes of its edges.

    Attributes
    ----------
    points
        Two or three coordinates for each vertex; NaN for an isolated one that has no position.
    shapes
        The points of an edge, from its first end to its second. Any other edge is straight.
    lonlat
        Whether the coordinates are longitude and latitude in degrees.
    crs
        The coordinate system that the graph names, if `globe` knows it.
    degrees
        The longitude and latitude of each node, where the graph has them beside other coordinates.
    is_page
        Whether the graph is a drawing whose y axis points down, as in SVG.
    """

    graph: LabelledGraph
    points: Floats
    shapes: dict[int, Floats] = field(default_factory=dict)
    lonlat: bool = False
    crs: object = None
    degrees: Positions | None = None
    is_page: bool = False

    def along(self, dart: int) -> Floats:
        """Return the points of a step in walking order, from node to node."""
        shape = self.shapes.get(dart >> 1)
        if shape is None:
            shape = self.points[self.graph.structure.ends[dart >> 1]]
        return shape[::-1] if dart & 1 else shape

    def converted(self) -> Geometry:
        """Convert every point from `crs`, which must be known, to longitude and latitude."""
        lines = Polylines.of([self.points, *self.shapes.values()])
        points, *shapes = replace(lines, points=globe.to_lonlat(lines.points, self.crs))
        return Geometry(self.graph, points, dict(zip(self.shapes, shapes, strict=True)), True)

    def rays(self, *, strict: bool = True) -> tuple[Floats, Floats]:
        """Find the direction in which each port's edge leaves its vertex.

        Returns two points for each port: the direction is that from the first to the second. For a
        graph on the earth, the angles between these directions are the true angles on the ground.

        The two points are equal for a loop without a shape, and for an edge of length 0. With
        `strict`, such an edge raises `InputError`.
        """
        if (
            self.crs is not None
            and not self.lonlat
            and not globe.keeps_angles(self.points, self.crs)
        ):
            return self.converted().rays(strict=strict)
        structure = self.graph.structure
        tails = self.points[structure.vertex_at]
        heads = self.points[structure.ends[:, ::-1].reshape(-1)]
        if self.shapes:
            ports, shapes = 2 * np.array(list(self.shapes)), Polylines.of([*self.shapes.values()])
            tails[ports], tails[ports + 1] = shapes.firsts, shapes.lasts
            heads[ports] = shapes.points[shapes.bounds[:-1] + 1]
            heads[ports + 1] = shapes.points[shapes.bounds[1:] - 2]
        pointless = (tails == heads).all(axis=1) & ~structure.loops.repeat(2)
        if strict and pointless.any():
            u, v = structure.ends[pointless.argmax() >> 1]
            raise InputError(
                f"the nodes {self.graph.nodes[u]!r} and {self.graph.nodes[v]!r} are both at "
                f"{tuple(self.points[u].tolist())}, so the edge between them has no direction"
            )
        if not self.lonlat:
            return tails, heads
        # East and north along the great circle, in a form that stays precise for short edges.
        east, north = np.radians(heads - tails).T
        here, there = np.radians(tails[:, 1]), np.radians(heads[:, 1])
        bend = 2 * np.sin(here) * np.cos(there) * np.sin(east / 2) ** 2
        bearings = np.column_stack([np.sin(east) * np.cos(there), np.sin(north) + bend])
        return np.zeros_like(bearings), bearings


@dataclass(frozen=True, eq=False)
class Placement:
    """The raw data that place a graph: node attributes, edge shapes and graph attributes."""

    nodes: Mapping[Any, Mapping[str, Any]] = field(default_factory=dict)
    shapes: Iterable[Any] = ()
    about: Mapping[str, Any] = field(default_factory=dict)
    is_assembled: bool = False  # the nodes' positions come from another file than the shapes

    def geometry(
        self, graph: LabelledGraph, pos: Positions | None = None, lonlat: bool | None = None
    ) -> Geometry | None:
        """Place `graph` at `pos`, or else at its own positions. Returns None if there are none.

        The ``crs`` applies only to the graph's own positions. The shapes are kept at any positions
        that they fit. `lonlat` overrules what the graph says.
        """
        degrees = next(filter(None, map(self._attributes, _LONLAT_NAMES)), None)
        own, crs = self._own_positions(degrees)
        is_own = own is not None and (pos is None or _same(pos, own))
        if (pos := own if is_own else pos) is None:
            return None
        points = _locate(graph, pos)
        if not is_own or not _holds(crs, points) or lonlat not in (None, globe.is_geographic(crs)):
            crs = None
        if lonlat is None:
            lonlat = globe.is_geographic(crs)
        if lonlat:
            points = points[:, :2]
            _check_latitudes(graph, points)
        shapes: dict[int, Floats] = {}
        if points.shape[1] == 2:
            edges, lines = _shapes(self.shapes, graph, points)
            if (is_own and not self.is_assembled) or _fit(
                lines, points[graph.structure.ends[edges]]
            ):
                shapes = dict(zip(edges.tolist(), lines, strict=True))
        if crs is not None and points.shape[1] > 2 and not lonlat:
            crs = None  # The heights affect the angles, so treat the graph as one in space.
        is_page = is_own and "page" in self.about
        return Geometry(graph, points, shapes, lonlat, crs, None if lonlat else degrees, is_page)

    def _own_positions(self, degrees: Positions | None) -> tuple[Positions | None, object]:
        """Return the positions in the nodes' attributes, and their coordinate system."""
        given = {node: data["pos"] for node, data in self.nodes.items() if "pos" in data}
        plain = given or self._attributes("xy")
        if degrees and (not plain or _same(plain, degrees)):
            return degrees, globe.LONLAT
        return plain or None, self.about.get("crs")

    def _attributes(self, names: Iterable[str]) -> Positions | None:
        x, y = names
        with suppress(KeyError, TypeError, ValueError):
            return {node: (float(data[x]), float(data[y])) for node, data in self.nodes.items()}
        return None


def geometry_of(
    G: GraphLike,
    graph: LabelledGraph,
    pos: Positions | Geometry | None = None,
    lonlat: bool | None = None,
) -> Geometry | None:
    """Return the geometry of `G`, whose snapshot is `graph`, or None if it has no positions."""
    if isinstance(pos, Geometry):
        return pos
    if pos is not None and not isinstance(pos, Mapping):
        raise InputTypeError(
            f"pos must map each node to (x, y); it cannot be a {type(pos).__name__}"
        )
    placement, networkx = Placement(), sys.modules.get("networkx")
    if networkx and isinstance(G, networkx.Graph):
        shapes = (data.get("geometry") for *_, data in G.edges(data=True))
        placement = Placement(G.nodes, shapes, G.graph)
    return placement.geometry(graph, pos, lonlat)


def _holds(crs: object, points: Floats) -> bool:
    """Tell whether `crs` is a known system, and the points can be coordinates in it."""
    if not globe.is_known(crs):
        return False
    try:
        globe.to_lonlat(points[:, :2], crs)
    except InputError:
        return False
    return True


def _same(pos: Positions, other: Positions) -> bool:
    with suppress(KeyError, TypeError, ValueError):
        return all(tuple(pos[node]) == tuple(point) for node, point in other.items())
    return False


def _locate(graph: LabelledGraph, pos: Positions) -> Floats:
    """Return the point of each vertex. If all lie at one height, that coordinate is dropped."""
    is_used = graph.structure.degrees > 0
    used = _points_of(graph.labels(np.flatnonzero(is_used).astype(np.int32)), pos)
    isolated, size = {}, used.shape[1] if len(used) else 0
    for vertex in np.flatnonzero(~is_used).tolist():
        with suppress(InputError):
            isolated[vertex] = _point(graph.nodes[vertex], pos, size)
            size = len(isolated[vertex])
    points = np.full((graph.structure.n, size or 2), np.nan)
    points[is_used] = used.reshape(-1, size or 2)
    points[list(isolated)] = np.reshape(list(isolated.values()), (-1, size or 2))
    is_flat = size == 3 and np.nanmin(points[:, 2]) == np.nanmax(points[:, 2])
    return points[:, :2] if is_flat else points


def _points_of(nodes: Sequence[Hashable], pos: Positions) -> Floats:
    """Return the position of each node as a row.

    NumPy converts them all at once. Only if that fails are they checked one by one.
    """
    size = len(_point(nodes[0], pos, 0)) if nodes else 2
    with suppress(TypeError, ValueError):
        points = np.array([pos.get(node) for node in nodes])
        if points.dtype.kind in "iuf" and points.ndim == 2 and np.isfinite(points).all():
            return points.astype(np.float64)
    return np.array([_point(node, pos, size) for node in nodes]).reshape(-1, size)


def _point(node: Hashable, pos: Positions, size: int) -> tuple[float, ...]:
    if node not in pos:
        raise InputError(f"the node {node!r} has no position")
    point = pos[node]
    with suppress(TypeError, ValueError, OverflowError):
        fits = len(point) == size if size else len(point) in (2, 3)
        if fits and not isinstance(point, bytes) and all(map(math.isfinite, point)):
            return tuple(map(float, point))
    wanted = "three finite numbers (x, y, z)" if size == 3 else "two finite numbers (x, y)"
    raise InputError(f"the position of {node!r} is {point!r}, not {wanted}")


def _check_latitudes(graph: LabelledGraph, points: Floats) -> None:
    wrong = np.flatnonzero((np.abs(points) > (360, 90)).any(axis=1))
    if len(wrong):
        raise InputError(
            f"the position of {graph.nodes[wrong[0]]!r} is {tuple(points[wrong[0]].tolist())}, "
            "which is not a (longitude, latitude) in degrees"
        )


def _shapes(
    values: Iterable[Any], graph: LabelledGraph, points: Floats
) -> tuple[Indices, Polylines]:
    """Return the edges that have a shape, and their shapes, each from its edge's first end on."""
    given = {
        edge: _coordinates(value)
        for edge, value in enumerate(values)
        if value is not None and not (isinstance(value, str | float) and str(value) in ("", "nan"))
    }
    read = {edge: line for edge, line in given.items() if line is not None}
    edges, lines = np.array(list(read), dtype=np.intp), Polylines.of(list(read.values()))
    is_finite = np.ones(len(lines), dtype=np.bool_)
    is_finite[lines.owners[~np.isfinite(lines.points).all(axis=1)]] = False
    if unread := sorted(given.keys() - edges[is_finite].tolist()):
        note(
            f"the 'geometry' of {len(unread)} edges, such as {graph.edges(unread[:1])[0][:2]!r}, "
            "is neither a LINESTRING nor a list of points; they are taken as straight"
        )
    lines = _without_stutter(lines)
    kept = np.flatnonzero(is_finite & (lines.sizes > 1))
    # An undirected graph does not keep which end its shape begins at.
    tips = np.stack([lines.firsts[kept], lines.lasts[kept]], axis=1)
    ends = points[graph.structure.ends[edges[kept]]]
    as_given, turned = (np.abs(tips - e).sum(axis=(1, 2)) for e in (ends, ends[:, ::-1]))
    return edges[kept], lines.take(kept, backwards=turned < as_given)


def _fit(lines: Polylines, ends: Floats) -> bool:
    """Tell whether most lines lead from the first of their `ends` to the second, up to rounding."""
    if not len(lines):
        return False
    gaps = np.abs(np.stack([lines.firsts, lines.lasts], axis=1) - ends).sum(axis=(1, 2))
    high, low = (f.reduceat(lines.points, lines.bounds[:-1]) for f in (np.maximum, np.minimum))
    return bool((gaps < 0.05 * (high - low).sum(axis=1)).mean() > 0.5)


def line_of(value: Any) -> Floats | None:
    """Read a line from well-known text, a Shapely line or a list of points, or return None.

    A point that repeats the one before it is dropped.

    >>> line_of("LINESTRING Z (0 0 5, 0 0 6, 1 2 5)").tolist()
    [[0.0, 0.0], [1.0, 2.0]]
    """
    line = _coordinates(value)
    if line is None or not np.isfinite(line).all():
        return None
    return _without_stutter(Polylines.of([line])).points


def _coordinates(value: Any) -> Floats | None:
    """Return the x and y of each point of a line, or None if `value` is no line."""
    with suppress(TypeError, ValueError, OverflowError, NotImplementedError):
        if isinstance(value, str):
            match = _LINESTRING.fullmatch(value)
            value = match and [point.split() for point in match[1].split(",")]
        line = np.asarray(getattr(value, "coords", value), dtype=np.float64)
        if line.ndim == 2 and len(line) and line.shape[1] >= 2:
            return line[:, :2]
    return None


def _without_stutter(lines: Polylines) -> Polylines:
    """Drop each point that repeats the one before it."""
    is_new = (lines.points != np.roll(lines.points, 1, axis=0)).any(axis=1)
    is_new[lines.bounds[:-1]] = True
    sizes = np.bincount(lines.owners[is_new], minlength=len(lines))
    return Polylines(lines.points[is_new], bounds_of(sizes))
