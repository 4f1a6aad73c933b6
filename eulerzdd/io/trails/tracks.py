"""Writes trails as lines on the earth: GPX tracks and GeoJSON features."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import IO, Any

import numpy as np

from eulerzdd.graph import Ints
from eulerzdd.turns.geometry import Floats, Geometry, Positions

__all__ = ["Track", "on_earth", "write_geojson", "write_gpx"]

Track = tuple[Ints, dict[str, Any]]  # the darts, and what is known of them: a number, a cost

_DECIMALS = 7  # about a centimetre


def on_earth(geometry: Geometry, degrees: Positions | None) -> Geometry | None:
    """The geometry in longitude and latitude, or None if it cannot be had.

    Projected nodes may know their `degrees` too. The points between them then follow by the
    quadratic map that fits the nodes best, which over a city is right to centimetres.
    """
    if geometry.lonlat:
        return geometry
    if degrees is None:
        fits = geometry.points.shape[1] == 2 and not (np.abs(geometry.points) > (180, 90)).any()
        return replace(geometry, lonlat=True) if fits else None
    points = np.array([degrees[node] for node in geometry.graph.nodes], dtype=np.float64)
    used = geometry.graph.structure.degrees > 0
    known = geometry.points[used, :2]
    middle, size = known.mean(axis=0), known.std() or 1

    def terms(projected: Floats) -> Floats:
        x, y = ((projected - middle) / size).T
        linear = [np.ones_like(x), x, y]
        return np.column_stack(linear + [x * x, x * y, y * y] * (len(known) >= 12))

    fit, _, rank, _ = np.linalg.lstsq(terms(known), points[used], rcond=None)
    shapes = {edge: terms(shape) @ fit for edge, shape in geometry.shapes.items() if rank >= 3}
    for edge, shape in shapes.items():
        shape[[0, -1]] = points[geometry.graph.structure.ends[edge]]
    return Geometry(geometry.graph, points, shapes, lonlat=True)


def write_gpx(tracks: Iterable[Track], geometry: Geometry, out: IO[str]) -> None:
    """GPX 1.1, with a track for each trail."""
    out.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    out.write('<gpx version="1.1" creator="eulerzdd" xmlns="http://www.topografix.com/GPX/1/1">\n')
    for darts, facts in tracks:
        name = ", ".join(f"{key} {value}" for key, value in facts.items()) or "trail"
        out.write(f"<trk><name>{name}</name><trkseg>\n")
        out.writelines(
            f'<trkpt lat="{north:.{_DECIMALS}f}" lon="{(east + 180) % 360 - 180:.{_DECIMALS}f}"/>\n'
            for east, north in _line(geometry, darts)
        )
        out.write("</trkseg></trk>\n")
    out.write("</gpx>\n")


def write_geojson(tracks: Iterable[Track], geometry: Geometry, out: IO[str]) -> None:
    """A FeatureCollection, with a LineString for each trail."""
    out.write('{"type":"FeatureCollection","features":[')
    for position, (darts, facts) in enumerate(tracks):
        line = [[round(x, _DECIMALS) for x in point] for point in _line(geometry, darts)]
        shape = {"type": "LineString", "coordinates": line} if len(line) > 1 else None
        feature = {"type": "Feature", "properties": facts, "geometry": shape}
        out.write(",\n" if position else "\n")
        out.write(json.dumps(feature, separators=(",", ":"), default=float))
    out.write("\n]}\n")


def _line(geometry: Geometry, darts: Ints) -> Iterator[list[float]]:
    last = None
    for dart in darts.tolist():
        for point in geometry.along(dart).tolist():
            if point != last:
                yield (last := point)
