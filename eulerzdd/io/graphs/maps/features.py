"""From the features of a GIS layer to streets, whichever format they came in."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from eulerzdd.arcs import is_mirrored
from eulerzdd.errors import FileFormatError, InputError
from eulerzdd.io.graphs.contents import Columns, GraphFile
from eulerzdd.io.graphs.directions import each_once
from eulerzdd.io.graphs.given import Reading
from eulerzdd.io.graphs.lengths import guessed_crs
from eulerzdd.io.graphs.lines import from_lines
from eulerzdd.io.graphs.maps import tags
from eulerzdd.io.graphs.maps.misses import note_misses
from eulerzdd.io.text import sizes
from eulerzdd.io.text.headers import end_columns
from eulerzdd.io.text.messages import counted, shown
from eulerzdd.turns import globe
from eulerzdd.turns.polylines import Indices, Polylines
from eulerzdd.wording import note, option, say

__all__ = ["Shapes", "from_features", "in_network", "shapes_of"]

_NAME_IT = say("{} can name the system", option("crs"))


class Shapes(NamedTuple):
    """The lines of some features, the feature of each line, and the number of polygons."""

    lines: Polylines
    features: Indices
    polygons: int
    missing: int  # the features without a geometry that can be read


def shapes_of(geometries: Any) -> Shapes:
    """Take the lines out of an array of Shapely geometries, in which None is a missing one."""
    import shapely

    parts, features = geometries, np.arange(len(geometries))
    while (shapely.get_type_id(parts) >= shapely.GeometryType.MULTIPOINT).any():
        parts, owners = shapely.get_parts(parts, return_index=True)
        features = features[owners]
    dimensions = np.where(shapely.is_empty(parts), -1, shapely.get_dimensions(parts))
    lines = parts[dimensions == 1]
    bounds = np.append(0, shapely.get_num_coordinates(lines).cumsum()).astype(np.intp)
    return Shapes(
        Polylines(shapely.get_coordinates(lines), bounds),
        features[dimensions == 1],
        polygons=int(np.count_nonzero(dimensions == 2)),
        missing=len(geometries) - len(np.unique(features[dimensions >= 0])),
    )


def from_features(shapes: Shapes, columns: Columns, options: Reading, crs: object) -> GraphFile:
    """Build the graph of a layer's lines. `columns` has a value for each feature.

    `crs` is the system that the file names, if any.

    Raises
    ------
    FileFormatError
        If there is no line, or a point lies outside the coordinate system.
    """
    _check(shapes)
    lines, features = shapes.lines, shapes.features
    crs = _system(lines, options.crs or crs)
    columns = _rows(columns, features.tolist())
    ways: Sequence[dict[str, Any]]
    if (ways := tags.tags_of_columns(columns) or []) or options.network not in (None, "all"):
        kept, columns = _chosen(ways, columns, options)
        lines, features, ways = lines.take(np.array(kept)), features[kept], [ways[i] for i in kept]
    is_osm = bool(ways)
    if not is_osm:
        heights = {n.lower(): v for n, v in columns.items() if n.lower() in tags.HEIGHT_KEYS}
        ways = [{key: values[i] for key, values in heights.items()} for i in range(len(lines))]
    layers = np.array(list(map(tags.layer_of, ways)), dtype=np.int32)
    names = _names_of_ends(lines, columns) if len(np.unique(features)) == len(lines) else None
    read = from_lines(
        lines, lambda: columns, options, crs=crs, layers=layers, names=names, features=features
    )
    if names is None and not is_osm and options.split is None:
        note_misses(read, lines, layers, crs, options)
    # If two different streets join each pair of crossings, the arcs look mirrored. That must not
    # pass for a file that lists each street twice.
    has_two_streets = is_mirrored(read.graph.structure.ends) and each_once(read).all()
    return replace(read, lists_arcs=not has_two_streets)


def in_network(read: GraphFile, options: Reading) -> GraphFile:
    """Keep the edges of the chosen network, in a graph whose data are OpenStreetMap's tags."""
    ways = tags.tags_of_columns(read.columns) or []
    kept, columns = _chosen(ways, read.columns, options)
    read = read.with_edges(np.array(kept), directed=read.graph.structure.directed)
    return replace(read, read_columns=lambda: columns)


def _chosen(
    ways: Sequence[tags.Tags], columns: Columns, options: Reading
) -> tuple[list[int], Columns]:
    """Return the rows in the chosen network, and their data with that network's ``oneway``."""
    if not ways:
        raise InputError(
            say(
                "{} needs OpenStreetMap's tags, and the file has no column 'highway' with them",
                option("network", options.network),
            ),
            "Leave it out.",
        )
    kept = tags.chosen_ways(ways, options)
    others = {name: values for name, values in columns.items() if name.lower() != "oneway"}
    oneway = tags.oneway_column([ways[i] for i in kept], options)
    return kept, _rows(others, kept) | {"oneway": oneway}


def _rows(columns: Columns, rows: list[int]) -> Columns:
    return {name: [values[row] for row in rows] for name, values in columns.items()}


def _check(shapes: Shapes) -> None:
    """Refuse a layer without usable lines, and note the features that were left out."""
    lines = shapes.lines
    if not len(lines):
        way_out = "Convert the outlines of its polygons to lines."
        raise FileFormatError("the file has no line", *[way_out] * bool(shapes.polygons))
    sizes.check_limit(len(lines), sizes.MAX_LINES, "lines", sizes.SMALLER_AREA)
    if (is_bad := ~(np.abs(lines.points) < 1e100).all(axis=1)).any():
        feature = shapes.features[lines.owners[is_bad.argmax()]] + 1
        raise FileFormatError(f"feature {feature} has a coordinate that is no finite number")
    if shapes.polygons:
        note(f"left out {counted(shapes.polygons, 'polygon')}; only lines are streets")
    if shapes.missing:
        note(f"left out {counted(shapes.missing, 'feature')} without a geometry that can be read")


def _system(lines: Polylines, crs: object) -> object:
    """Return the coordinate system to use: `crs` if it is known and fits, or a guess without one.

    None and "none" stand for a plane.
    """
    if crs is None or crs == "none":
        return crs or guessed_crs(lines.points)
    if not globe.is_known(crs):
        doubt = f"the coordinate system {shown(str(crs))} is unknown, or refers to another file"
    elif globe.is_geographic(crs) and not globe.could_be_lonlat(lines.points):
        doubt = "the coordinates should be longitude and latitude, but are out of their range"
    else:
        return crs
    note(say("{}, so lengths are in the file's own units; {}", doubt, _NAME_IT))
    return None


def _names_of_ends(lines: Polylines, columns: Columns) -> list[Hashable] | None:
    """Return a name for each point of the lines, if columns such as ``u`` and ``v`` name nodes.

    Two columns qualify if each name occurs at one position only, and equal names join at least half
    as many line ends as equal positions do. An inner point gets a unique name, so that it is no
    junction. Return None if no columns qualify.
    """
    headings = list(columns)
    places = list(map(tuple, np.concatenate([lines.firsts, lines.lasts]).tolist()))
    while pair := end_columns(headings):
        ends = [node for i in pair for node in columns[headings[i]]]
        headings = [name for i, name in enumerate(headings) if i not in pair]
        if not all(isinstance(node, int | float | str) for node in ends):
            continue
        nodes = set(ends)
        joined = len(ends) - len(nodes)
        if len(set(zip(ends, places, strict=True))) == len(nodes) and 2 * joined >= max(
            len(ends) - len(set(places)), 1
        ):
            names: list[Hashable] = [(point,) for point in range(len(lines.points))]
            points = np.concatenate([lines.bounds[:-1], lines.bounds[1:] - 1])
            for point, node in zip(points.tolist(), ends, strict=True):
                names[point] = node
            return names
    return None
