"""Writes trails as lines on the earth: GPX tracks and GeoJSON features."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import IO

import numpy as np

from eulerzdd.graph import Floats
from eulerzdd.io.trails.writer import Facts
from eulerzdd.trail import Trail, darts_of
from eulerzdd.turns.geometry import Geometry, Positions

__all__ = ["on_earth", "write_geojson", "write_gpx"]

Tracks = Iterable[tuple[Trail, Facts]]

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


def write_gpx(tracks: Tracks, geometry: Geometry, out: IO[str]) -> None:
    """GPX 1.1, with a track for each trail."""
    out.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    out.write('<gpx version="1.1" creator="eulerzdd" xmlns="http://www.topografix.com/GPX/1/1">\n')
    for trail, facts in tracks:
        out.write(f"<trk><name>{str(facts) or 'trail'}</name><trkseg>\n")
        out.writelines(
            f'<trkpt lat="{north:.{_DECIMALS}f}" lon="{(east + 180) % 360 - 180:.{_DECIMALS}f}"/>\n'
            for east, north in _line(geometry, trail)
        )
        out.write("</trkseg></trk>\n")
    out.write("</gpx>\n")


def write_geojson(tracks: Tracks, geometry: Geometry, out: IO[str]) -> None:
    """A FeatureCollection, with a LineString for each trail."""
    out.write('{"type":"FeatureCollection","features":[')
    for position, (trail, facts) in enumerate(tracks):
        line = [[round(x, _DECIMALS) for x in point] for point in _line(geometry, trail)]
        shape = {"type": "LineString", "coordinates": line} if len(line) > 1 else None
        out.write(",\n" if position else "\n")
        out.write(f'{{"type":"Feature","properties":{{{facts.json[:-1]}}},"geometry":')
        out.write(json.dumps(shape, separators=(",", ":")) + "}")
    out.write("\n]}\n")


def _line(geometry: Geometry, trail: Trail) -> Iterator[list[float]]:
    last = None
    for dart in darts_of(trail).tolist():
        for point in geometry.along(dart).tolist():
            if point != last:
                yield (last := point)
