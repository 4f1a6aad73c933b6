"""Writes a postman's walk: as a track, a cue sheet, or the list of its nodes."""

from __future__ import annotations

from dataclasses import replace
from typing import IO

import numpy as np

from eulerzdd.io.formats import TRACK_FORMATS
from eulerzdd.io.text.names import Names, csv_cell
from eulerzdd.io.trails.tracks import in_range, write_tracks
from eulerzdd.io.trails.writer import Facts, write_trails
from eulerzdd.streets.cues import cues
from eulerzdd.streets.itinerary import Itinerary
from eulerzdd.turns.earth import is_on_earth, on_earth
from eulerzdd.turns.geometry import Geometry

__all__ = ["geometry_for", "write_itinerary"]


def geometry_for(format: str, geometry: Geometry | None) -> Geometry | None:
    """Return the geometry that `write_itinerary` needs for a format.

    A track needs longitudes and latitudes, and raises an error if there are none. A cue sheet uses
    them if there are any.
    """
    if format in TRACK_FORMATS:
        return on_earth(geometry, {"gpx": "GPX", "geojson": "GeoJSON"}[format])
    return on_earth(geometry, "") if format == "csv" and is_on_earth(geometry) else geometry


def write_itinerary(itinerary: Itinerary, out: IO[str], format: str) -> None:
    """Write a walk in any format of trails or tracks. ``csv`` is a cue sheet."""
    walk, geometry = itinerary.walk, geometry_for(format, itinerary.geometry)
    facts = Facts(None, walk.length, walk.bound, walk.optimal, walk.u_turns, cost_name="length")
    if format == "csv":
        _write_cue_sheet(replace(itinerary, geometry=geometry), out)
    elif format in TRACK_FORMATS and geometry:
        write_tracks([(facts, itinerary.trail)], geometry, out, format)
    else:
        write_trails([(facts, itinerary.trail)], out, format)


def _write_cue_sheet(itinerary: Itinerary, out: IO[str]) -> None:
    """Write a CSV row for each cue: a turn, and the steps that follow it up to the next cue."""
    graph, geometry, darts = itinerary.graph, itinerary.geometry, itinerary.darts
    nodes = Names(graph.nodes).quoted("[,;]", spreadsheet=True)
    places = in_range(geometry.points) if geometry and geometry.lonlat else None
    lengths = itinerary.step_lengths
    travelled = np.append(0, lengths.cumsum())
    out.write(
        "at,turn,name,length,repeated,source,target" + ",lon,lat" * (places is not None) + "\n"
    )
    for turn, first, stop in cues(itinerary):
        source, target = graph.structure.vertex_at[[darts[first], darts[stop - 1] ^ 1]]
        run, name = lengths[first:stop], csv_cell(itinerary.names[darts[first] >> 1])
        figures = travelled[first], run.sum(), run[itinerary.is_repeat[first:stop]].sum()
        at, length, repeated = (_figure(figure, itinerary.in_metres) for figure in figures)
        cells = [at, turn, name, length, repeated, nodes[source], nodes[target]]
        cells += [] if places is None else [f"{degrees:.7f}" for degrees in places[source]]
        out.write(",".join(cells) + "\n")


def _figure(length: float, in_metres: bool) -> str:
    return f"{round(length, 2) if in_metres else length:.12g}"
