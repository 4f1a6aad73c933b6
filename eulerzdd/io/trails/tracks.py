"""Writes trails as lines on the earth: GPX tracks and GeoJSON features.

A straight segment takes the shorter way round the globe.
"""

from __future__ import annotations

import json
import math
from collections.abc import Iterable
from typing import IO, Any

import numpy as np

from eulerzdd.graph import Floats
from eulerzdd.io.trails.writer import Facts, Written, with_facts
from eulerzdd.trail import Trail, darts_of
from eulerzdd.turns.geometry import Geometry

__all__ = ["in_range", "write_tracks"]

_Line = list[list[float]]

_DECIMALS = 7  # about a centimetre


def write_tracks(
    trails: Written, earth: Geometry, out: IO[str], format: str, first_index: int | None = None
) -> None:
    """Write trails as ``gpx`` or ``geojson``. `earth` is in longitude and latitude."""
    tracks = ((_line(earth, trail), facts) for trail, facts in with_facts(trails, first_index))
    (_write_gpx if format == "gpx" else _write_geojson)(tracks, out)


def in_range(points: Floats) -> Floats:
    """Round points, and bring each longitude to at least -180 and less than 180, as GPX demands.

    >>> in_range(np.array([[237.6, 37.8], [179.99999999, -1e-9]])).tolist()
    [[-122.4, 37.8], [-180.0, 0.0]]
    """
    points = points.round(_DECIMALS)
    points[:, 0] = (points[:, 0] + 180) % 360 - 180
    return points.round(_DECIMALS) + 0.0  # Adding 0 turns -0.0 into 0.0.


def _line(earth: Geometry, trail: Trail) -> _Line:
    """Return the points of a trail, with none twice in a row."""
    if not len(trail):
        return []
    points = in_range(np.concatenate([earth.along(dart) for dart in darts_of(trail).tolist()]))
    line: _Line = points[np.append(True, np.diff(points, axis=0).any(axis=1))].tolist()
    return line


def _write_gpx(tracks: Iterable[tuple[_Line, Facts]], out: IO[str]) -> None:
    """Write GPX 1.1, with a track for each trail."""
    out.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    out.write('<gpx version="1.1" creator="eulerzdd" xmlns="http://www.topografix.com/GPX/1/1">\n')
    for line, facts in tracks:
        out.write(f"<trk><name>{str(facts) or 'trail'}</name><trkseg>\n")
        out.writelines(
            f'<trkpt lat="{north:.{_DECIMALS}f}" lon="{east:.{_DECIMALS}f}"/>\n'
            for east, north in line
        )
        out.write("</trkseg></trk>\n")
    out.write("</gpx>\n")


def _write_geojson(tracks: Iterable[tuple[_Line, Facts]], out: IO[str]) -> None:
    """Write a FeatureCollection, with a feature for each trail."""
    out.write('{"type":"FeatureCollection","features":[')
    for position, (line, facts) in enumerate(tracks):
        out.write(",\n" if position else "\n")
        out.write(f'{{"type":"Feature","properties":{{{facts.json[:-1]}}},"geometry":')
        out.write(json.dumps(_shape(_cut_at_antimeridian(line)), separators=(",", ":")) + "}")
    out.write("\n]}\n")


def _shape(parts: list[_Line]) -> dict[str, Any] | None:
    if len(parts) > 1:
        return {"type": "MultiLineString", "coordinates": parts}
    return {"type": "LineString", "coordinates": parts[0]} if parts else None


def _cut_at_antimeridian(line: _Line) -> list[_Line]:
    """Cut a line wherever it crosses longitude 180, so that no segment runs round the globe.

    A point on that meridian is written as 180 or as -180, whichever side its part lies on.
    """
    parts = [line[:1]]
    for east, north in line[1:]:
        last_east, last_north = parts[-1][-1]
        # `east`, shifted by whole turns to within 180° of the last point.
        beside = east + 360 * round((last_east - east) / 360)
        if abs(beside) > 180:
            border = math.copysign(180, beside)
            share = (border - last_east) / (beside - last_east)
            crossing = round(last_north + share * (north - last_north), _DECIMALS)
            parts[-1] += [[border, crossing]] * (last_east != border)
            parts.append([[-border, crossing]])
            beside = east
        parts[-1].append([beside, north])
    return [part for part in parts if len(part) > 1]
