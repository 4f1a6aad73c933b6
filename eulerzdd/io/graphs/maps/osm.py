"""OpenStreetMap's XML and PBF, which osmium parses."""

from __future__ import annotations

import re
from collections.abc import Hashable
from contextlib import suppress
from pathlib import Path
from typing import Any

from eulerzdd.errors import FileFormatError
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.given import Given
from eulerzdd.io.graphs.maps.isolation import copies, isolated
from eulerzdd.io.graphs.maps.ways import Extract, Way, from_extract
from eulerzdd.io.text import sizes

__all__ = ["read_pbf", "read_xml"]

# The text is UTF-8 by now, whatever it declares.
_DECLARATION = re.compile(rb"\s*(<\?xml[^>]*>)?")
# JOSM keeps a deleted way in its file until the change is uploaded. osmium does not know the mark.
_DELETED_WAY = re.compile(rb"""<way(?=[^<>]*\saction=["']delete)[^<>]*\sid=["'](-?\d{1,19})""")
_REMARK = re.compile(rb"<remark>([^<]*)")


def read_xml(given: Given) -> GraphFile:
    """Read the streets of an export from the website, Overpass, JOSM or osmium."""
    data = given.data
    declaration = _DECLARATION.match(data)
    with copies({"map.osm": data[declaration.end() if declaration else 0 :]}) as folder:
        extract = isolated("OSM XML", "osmium", _parse, folder / "map.osm")
    for way in _DELETED_WAY.findall(data) if b"action=" in data else ():
        extract.ways.pop(int(way), None)
    if remark := _REMARK.search(data):
        extract.remark = remark[1].decode()
    return from_extract(extract, given.options)


def read_pbf(given: Given) -> GraphFile:
    """Read the streets of a PBF extract. `given` holds its bytes."""
    with copies({"map.osm.pbf": given.data}) as folder:
        extract = isolated("OSM PBF", "osmium", _parse, folder / "map.osm.pbf")
    return from_extract(extract, given.options)


def _parse(path: Path) -> Extract:
    """Collect the streets in the worker. Nodes and ways may come in any order."""
    import osmium

    objects = osmium.FileProcessor(str(path))
    if objects.header.has_multiple_object_versions:
        raise FileFormatError(
            "the file holds changes or history, and not one state of the map",
            "Apply them with 'osmium apply-changes', or pick a date with 'osmium time-filter'.",
        )
    extract = Extract()
    item: Any
    for item in objects.with_filter(osmium.filter.KeyFilter("highway", "barrier", "type")):
        if not item.visible:
            continue
        if item.is_way() and "highway" in item.tags:
            extract.ways[item.id] = Way(dict(item.tags), [_node(n, extract) for n in item.nodes])
            sizes.check_limit(len(extract.ways), sizes.MAX_LINES, "streets", sizes.SMALLER_AREA)
        elif item.is_node() and "barrier" in item.tags:
            extract.barriers[item.id] = dict(item.tags)
        elif item.is_relation() and item.tags.get("type", "").startswith("restriction"):
            extract.restrictions.append([m.ref for m in item.members if m.type == "w"])
    _locate(path, extract)
    return extract


def _node(reference: Any, extract: Extract) -> Hashable:
    """Return the name of a way's node: its id, or its position if it has no id.

    Overpass can write positions into the way itself. Such a position is recorded in `extract`.
    """
    node: Hashable = reference.ref
    if (location := reference.location).valid():
        place = location.lon, location.lat
        node = node or place
        extract.places[node] = place
    return node


def _locate(path: Path, extract: Extract) -> None:
    """Look up the places of the ways' nodes."""
    import osmium

    wanted: set[Any] = {node for way in extract.ways.values() for node in way.nodes}
    wanted -= extract.places.keys()
    table = osmium.index.create_map("sparse_mem_map")
    with osmium.io.Reader(str(path), osmium.osm.NODE) as reader:
        osmium.apply(reader, osmium.NodeLocationsForWays(table))
    locations = {}
    for node in wanted:
        if node >= 0:
            with suppress(KeyError):
                locations[node] = table.get(node)
    # The table cannot hold the negative ids that editors give to new nodes.
    if min(wanted, default=0) < 0:
        item: Any
        for item in osmium.FileProcessor(str(path), osmium.osm.NODE):
            if item.id < 0:
                locations[item.id] = item.location
    extract.places |= {n: (at.lon, at.lat) for n, at in locations.items() if at.valid()}
