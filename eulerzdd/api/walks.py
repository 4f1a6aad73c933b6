"""Before and after `postman`: choosing where to start, and writing the walk down."""

from __future__ import annotations

import math
import os
from collections.abc import Hashable
from numbers import Real
from typing import IO

import networkx as nx

from eulerzdd.errors import InputError, InputTypeError
from eulerzdd.io.atomic import replacing
from eulerzdd.io.trails.destinations import WALK_FORMATS, format_for
from eulerzdd.io.trails.walks import write_itinerary
from eulerzdd.labels import GraphLike, as_labelled
from eulerzdd.streets.itinerary import Itinerary, street_names
from eulerzdd.streets.walk import Walk
from eulerzdd.turns.earth import nearest_vertex
from eulerzdd.turns.geometry import Geometry, Positions, geometry_of

__all__ = ["itinerary_of", "nearest_node", "write_walk"]


def write_walk(
    G: GraphLike,
    walk: Walk,
    path_or_file: str | os.PathLike[str] | IO[str],
    *,
    format: str | None = None,
    pos: Positions | None = None,
    lonlat: bool | None = None,
) -> None:
    """Write a postman's walk as a GPX track, as GeoJSON, as a cue sheet, or as a list of nodes.

    Parameters
    ----------
    G : graph
        The graph that the walk was found in, or one that contains it. It gives the positions, and
        the ``name`` and ``geometry`` of each street.
    walk : Walk
        A result of `postman`.
    path_or_file : str, path-like or text file
        Where to write. A path is written whole or not at all.
    format : {"gpx", "geojson", "csv", "jsonl", "text", "pairs"}, optional
        ``csv`` is the cue sheet. The default is the suffix of the path, or ``text`` for a file.
    pos : mapping, optional
        The position of each node, in place of the graph's own.
    lonlat : bool, optional
        Whether positions are longitude and latitude. The default is what the graph says.

    Raises
    ------
    ValueError
        If the format is unknown, if `G` lacks a street of the walk, or if a track is asked for and
        the graph does not say where on the earth it lies.
    OSError
        If the file cannot be written.

    Examples
    --------
    >>> import sys
    >>> import networkx as nx
    >>> from eulerzdd import postman
    >>> G = nx.Graph([("mill", "pond", {"name": "Mill Lane", "length": 120})])
    >>> write_walk(G, postman(G, "length"), sys.stdout, format="csv")
    at,turn,name,length,repeated,source,target
    0,start,Mill Lane,120,0,mill,pond
    120,U-turn,Mill Lane,120,120,pond,mill
    """
    if format is not None and format not in WALK_FORMATS:
        raise InputError(f"unknown format {format!r}; choose from {', '.join(WALK_FORMATS)}")
    itinerary = itinerary_of(G, walk, pos, lonlat)
    if isinstance(path_or_file, str | os.PathLike):
        format = format or format_for(path_or_file)
        with replacing(path_or_file, text=True) as file:
            write_itinerary(itinerary, file, format)
    elif hasattr(path_or_file, "write"):
        write_itinerary(itinerary, path_or_file, format or "text")
    else:
        raise InputTypeError(f"expected a path or an open file, not {type(path_or_file).__name__}")


def nearest_node(G: GraphLike, lon: float, lat: float, *, pos: Positions | None = None) -> Hashable:
    """Find the node that lies nearest to a point, among the nodes that have an edge.

    Parameters
    ----------
    G : graph
        A graph with positions, which may be projected.
    lon, lat : float
        The point, in degrees. If the graph does not say where on the earth it lies, they are x and
        y in its own coordinates.
    pos : mapping, optional
        The ``(x, y)`` of each node, in place of the graph's own positions.

    Returns
    -------
    node
        A `source` for `postman`.

    Raises
    ------
    ValueError
        If the graph has no positions, or if `lon` and `lat` seem to be swapped.

    Examples
    --------
    >>> from eulerzdd import read_graph
    >>> nearest_node(read_graph("examples/village.csv"), 10.0052, 60.0)
    'pond'
    """
    if not all(isinstance(value, Real) and math.isfinite(value) for value in (lon, lat)):
        raise InputError(f"lon and lat must be finite numbers, not {lon!r} and {lat!r}")
    graph = as_labelled(G)
    point, has_edge = (float(lon), float(lat)), graph.structure.degrees > 0
    return graph.nodes[nearest_vertex(geometry_of(G, graph, pos), point, has_edge)[0]]


def itinerary_of(
    G: GraphLike, walk: Walk, pos: Positions | Geometry | None, lonlat: bool | None = None
) -> Itinerary:
    """Combine a walk with the positions, shapes and street names of `G`."""
    if not isinstance(walk, Walk):
        raise InputTypeError(f"expected a Walk, which postman gives, not {type(walk).__name__}")
    graph = as_labelled(G)
    rows = [data for *_, data in G.edges(data=True)] if isinstance(G, nx.Graph) else []
    attributes = {name for data in rows for name in data if isinstance(name, str)}
    columns = {name: [data.get(name) for data in rows] for name in sorted(attributes)}
    names = street_names(columns, graph.structure.m)
    return Itinerary.of(walk, graph, geometry_of(G, graph, pos, lonlat), names)
