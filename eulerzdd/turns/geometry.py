"""Where a graph lies: its nodes' points, its edges' own shapes, and which way they leave."""

from __future__ import annotations

import math
import re
import warnings
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from eulerzdd.errors import InputError, InputTypeError
from eulerzdd.graph import Floats
from eulerzdd.labels import GraphLike, LabelledGraph

__all__ = ["Geometry", "Placement", "Positions", "geometry_of"]

Positions: TypeAlias = Mapping[Any, Any]

_LONLAT_NAMES = (("lon", "lat"), ("lng", "lat"), ("longitude", "latitude"))
# As an EPSG code (WGS 84, ETRS89, NAD83), an OGC name, a PROJ string or well-known text.
_GEOGRAPHIC = re.compile(
    r"^(?!.*proj(cs|crs))(.*epsg\W*(4326|4258|4269)\b|.*crs:?84|.*longlat|geog(cs|crs)|\W*wgs\W?84\W*$"
    r"|4326$)",
    re.IGNORECASE | re.DOTALL,
)
_LINESTRING = re.compile(r"\s*(?:SRID=\d+;)?LINESTRING\s*Z?M?\s*\(([^()]*)\)\s*", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Geometry:
    """An edge without a shape of its own is straight."""

    graph: LabelledGraph
    points: Floats  # two or three coordinates for each vertex; NaN where an isolated one has none
    shapes: dict[int, Floats] = field(default_factory=dict)  # from an edge's first end on
    lonlat: bool = False

    def along(self, dart: int) -> Floats:
        """The points of a step in walking order, from node to node."""
        shape = self.shapes.get(dart >> 1)
        if shape is None:
            shape = self.points[self.graph.structure.ends[dart >> 1]]
        return shape[::-1] if dart & 1 else shape

    def rays(self) -> tuple[Floats, Floats]:
        """For each port two points: its edge leaves as the line from the first to the second does.

        They are equal for a loop without a shape.
        """
        structure = self.graph.structure
        tails = self.points[structure.vertex_at]
        heads = self.points[structure.ends[:, ::-1].reshape(-1)]
        for edge, shape in self.shapes.items():
            tails[2 * edge : 2 * edge + 2] = shape[0], shape[-1]
            heads[2 * edge : 2 * edge + 2] = shape[1], shape[-2]
        pointless = (tails == heads).all(axis=1) & ~structure.loops.repeat(2)
        if pointless.any():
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
    """What a graph says of where it lies: its nodes' attributes, its edges' shapes, its ``crs``."""

    nodes: Mapping[Any, Mapping[str, Any]] = field(default_factory=dict)
    shapes: Iterable[Any] = ()
    crs: object = None
    is_assembled: bool = False  # the nodes' positions come from another file than the shapes

    @property
    def degrees(self) -> Positions | None:
        """The nodes' longitudes and latitudes, if all have attributes of those names."""
        return next(filter(None, map(self._attributes, _LONLAT_NAMES)), None)

    def geometry(
        self, graph: LabelledGraph, pos: Positions | None = None, lonlat: bool | None = None
    ) -> Geometry | None:
        """None without positions. The ``crs`` holds for its own, shapes for any that they join."""
        own, geographic = self._own_positions()
        is_own = own is not None and (pos is None or _same(pos, own))
        if (pos := own if is_own else pos) is None:
            return None
        points = _locate(graph, pos)
        if lonlat is None:
            highest = np.nanmax(np.abs(points[:, 1]), initial=0)
            lonlat = is_own and geographic and bool(highest <= 90)
        if lonlat:
            points = points[:, :2]
            _check_latitudes(graph, points)
        shapes = _shapes(self.shapes, graph, points) if points.shape[1] == 2 else {}
        if (self.is_assembled or not is_own) and not _end_at(points, shapes, graph):
            shapes = {}
        return Geometry(graph, points, shapes, lonlat)

    def _own_positions(self) -> tuple[Positions | None, bool]:
        """The nodes' attributes, and whether the graph calls them longitude and latitude."""
        given = {node: data["pos"] for node, data in self.nodes.items() if "pos" in data}
        plain, degrees = given or self._attributes("xy"), self.degrees
        if degrees and (not plain or _same(plain, degrees)):
            return degrees, True
        return plain or None, bool(_GEOGRAPHIC.match(str(self.crs).strip()))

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
    """The geometry of `G`, whose snapshot is `graph`, or None if it has no positions."""
    if isinstance(pos, Geometry):
        return pos
    if pos is not None and not isinstance(pos, Mapping):
        raise InputTypeError(
            f"pos must map each node to (x, y); it cannot be a {type(pos).__name__}"
        )
    placement = Placement()
    if isinstance(G, nx.Graph):
        shapes = (data.get("geometry") for *_, data in G.edges(data=True))
        placement = Placement(G.nodes, shapes, G.graph.get("crs"))
    return placement.geometry(graph, pos, lonlat)


def _same(pos: Positions, other: Positions) -> bool:
    with suppress(KeyError, TypeError, ValueError):
        return all(tuple(pos[node]) == tuple(point) for node, point in other.items())
    return False


def _locate(graph: LabelledGraph, pos: Positions) -> Floats:
    """Points that all lie at one height have two coordinates."""
    needed = (graph.structure.degrees > 0).tolist()
    located: dict[int, tuple[float, ...]] = {}
    size = 0
    for vertex, node in enumerate(graph.nodes):
        if needed[vertex]:
            located[vertex] = _point(node, pos, size)
            size = len(located[vertex])
    for vertex in np.flatnonzero(graph.structure.degrees == 0).tolist():
        with suppress(ValueError):
            located[vertex] = _point(graph.nodes[vertex], pos, size)
            size = len(located[vertex])
    points = np.full((graph.structure.n, size or 2), np.nan)
    if located:
        points[list(located)] = list(located.values())
    is_flat = size == 3 and np.nanmin(points[:, 2]) == np.nanmax(points[:, 2])
    return points[:, :2] if is_flat else points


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
            "which is no (longitude, latitude) in degrees"
        )


def _shapes(values: Iterable[Any], graph: LabelledGraph, points: Floats) -> dict[int, Floats]:
    shapes, unread = {}, []
    for edge, value in enumerate(values):
        if value is None or (isinstance(value, str | float) and str(value) in ("", "nan")):
            continue
        shape = _line(value)
        if shape is None:
            unread.append(edge)
        elif len(shape) > 1:
            # An undirected graph does not keep which end its shape begins at.
            gaps = np.abs(shape[[0, -1], None] - points[graph.structure.ends[edge]]).sum(axis=2)
            shapes[edge] = shape[::-1] if gaps[0, 1] + gaps[1, 0] < gaps.trace() else shape
    if unread:
        warnings.warn(
            f"the 'geometry' of {len(unread)} edges, such as {graph.edges(unread[:1])[0][:2]!r}, "
            "is no LINESTRING or list of points; they are taken as straight",
            stacklevel=6,
        )
    return shapes


def _end_at(points: Floats, shapes: dict[int, Floats], graph: LabelledGraph) -> bool:
    """Whether most shapes lead from node to node, up to rounding."""
    fitting = sum(
        np.abs(shape[[0, -1]] - points[graph.structure.ends[edge]]).sum()
        < 0.05 * np.ptp(shape, axis=0).sum()
        for edge, shape in shapes.items()
    )
    return bool(2 * fitting > len(shapes))


def _line(value: Any) -> Floats | None:
    """The points of well-known text, a Shapely line or a list, with none twice in a row."""
    with suppress(TypeError, ValueError, IndexError, NotImplementedError):
        if isinstance(value, str):
            match = _LINESTRING.fullmatch(value)
            value = match and [point.split() for point in match[1].split(",")]
        line = np.array(getattr(value, "coords", value), dtype=np.float64)[:, [0, 1]]
        if line.ndim == 2 and np.isfinite(line).all():
            return np.concatenate([line[:1], line[1:][(line[1:] != line[:-1]).any(axis=1)]])
    return None
