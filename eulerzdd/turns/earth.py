"""Finds a graph's longitudes and latitudes, for a GPS track or for the node nearest a point."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from eulerzdd.arcs import Mask
from eulerzdd.errors import InputError
from eulerzdd.graph import Floats
from eulerzdd.turns import globe
from eulerzdd.turns.geometry import Geometry, Placement
from eulerzdd.turns.polylines import Polylines
from eulerzdd.wording import Words, note, option, say

__all__ = ["is_on_earth", "nearest_vertex", "on_earth"]

_GIVE_DEGREES = Words(
    "Pass pos={node: (lon, lat)}.", "Give a table of node,lon,lat with --positions."
)
_NAME_THE_SYSTEM = Words(
    "If they are projected, name their system in G.graph['crs'].",
    "If they are projected, name their system with --crs.",
)
_SAME_PLACE = 0.01  # in degrees; the datums of two descriptions of a place may differ this much
_FAR = 100_000  # in metres


def is_on_earth(geometry: Geometry | None) -> bool:
    """Tell whether the graph itself says where on the earth it lies."""
    return geometry is not None and bool(
        geometry.lonlat or geometry.crs is not None or geometry.degrees
    )


def on_earth(geometry: Geometry | None, purpose: str) -> Geometry:
    """Return the geometry in longitude and latitude, or raise an error that names the `purpose`.

    Coordinates of an unknown system are taken for degrees if they can be, with a note.
    """
    if geometry is None:
        cause = say("{} needs the nodes' positions, and the graph has none", purpose)
        raise InputError(cause, _GIVE_DEGREES)
    graph, earth = geometry.graph, geometry
    if geometry.crs is not None:
        earth = geometry.converted()
    if geometry.degrees and (stated := Placement().geometry(graph, geometry.degrees, True)):
        gaps = (earth.points[:, :2] - stated.points + 180) % 360 - 180
        if not earth.lonlat or (np.abs(gaps) > _SAME_PLACE).any():
            earth = replace(stated, shapes=_fitted_shapes(geometry, stated.points))
    if not earth.lonlat:
        is_flat = earth.points.shape[1] == 2
        if not is_flat or (np.abs(earth.points) > (180, 90)).any():
            cause = say(
                "{} needs longitudes and latitudes, and the positions are not degrees", purpose
            )
            raise InputError(cause, _GIVE_DEGREES, *[_NAME_THE_SYSTEM] * is_flat)
        confirm = option("lonlat", True)
        note(say("x and y were taken as longitude and latitude; {} confirms that", confirm))
    return replace(earth, crs=globe.LONLAT).converted()  # This checks the shapes' points too.


def nearest_vertex(
    geometry: Geometry | None, point: tuple[float, float], among: Mask
) -> tuple[int, float]:
    """Return the vertex nearest to `point`, of those that `among` marks, and its distance.

    On the earth, `point` is a longitude and a latitude, and the distance is in metres. Elsewhere
    both are in the graph's own coordinates.
    """
    if geometry is None or is_on_earth(geometry):
        geometry = on_earth(geometry, "finding the nearest node")
    if not len(vertices := np.flatnonzero(among)):
        raise InputError("the graph has no edge, so no walk begins near any point")
    points = geometry.points[vertices, :2]

    def distances(*place: float) -> Floats:
        if geometry.lonlat and not globe.could_be_lonlat(np.array([place])):
            return np.array([np.inf])
        lines = Polylines.straight(np.stack([points, np.broadcast_to(place, points.shape)], axis=1))
        return globe.lengths(lines, globe.LONLAT if geometry.lonlat else None)

    found = distances(*point)
    if geometry.lonlat and found.min() > _FAR:
        if distances(*point[::-1]).min() < _FAR:
            cause = f"the point {point} is far from the map, but {point[::-1]} is near it"
            raise InputError(cause, "The longitude comes first.")
        if found.min() == np.inf:
            raise InputError(f"the point {point} is not a (longitude, latitude) in degrees")
    return int(vertices[found.argmin()]), float(found.min())


def _fitted_shapes(geometry: Geometry, degrees: Floats) -> dict[int, Floats]:
    """Carry the shapes from an unknown projection over to nodes whose `degrees` are known.

    Any projection is nearly linear along one street. So each shape goes through the linear map that
    fits the nodes best, and is then stretched to end exactly at its nodes.
    """
    structure = geometry.graph.structure
    if not geometry.shapes:
        return {}
    used = structure.degrees > 0
    degrees = degrees.copy()
    degrees[used, 0] = np.unwrap(degrees[used, 0], period=360)
    known, wanted = (p[used] - p[used].mean(axis=0) for p in (geometry.points, degrees))
    linear, _, rank, _ = np.linalg.lstsq(known, wanted, rcond=1e-9)
    shapes = {}
    for edge, shape in geometry.shapes.items() if rank == 2 else ():
        moved = (shape - shape[0]) @ linear
        first, last = degrees[structure.ends[edge]]
        along = np.append(0, np.hypot(*np.diff(shape, axis=0).T).cumsum())
        shapes[edge] = first + moved + np.outer(along / along[-1], last - first - moved[-1])
    return shapes
