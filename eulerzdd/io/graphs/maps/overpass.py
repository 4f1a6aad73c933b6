"""Reads the JSON of Overpass and of OpenStreetMap's own API."""

from __future__ import annotations

import json
from collections.abc import Hashable
from typing import Any

from eulerzdd.errors import FileFormatError
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.documents.assembly import parsing
from eulerzdd.io.graphs.given import Given
from eulerzdd.io.graphs.maps.ways import Extract, Way, from_extract
from eulerzdd.io.text import sizes

__all__ = ["read"]


def read(given: Given) -> GraphFile:
    """Read the streets of a query that ends with ``out geom``, or that also outputs the nodes."""
    sizes.check_document(given.data, "Overpass JSON", sizes.SMALLER_AREA)
    with parsing(given, "Overpass JSON") as text:
        document = json.loads(text)
        extract = Extract(remark=str(document.get("remark", "")))
        for element in document["elements"]:
            _add(element, extract)
    return from_extract(extract, given.options)


def _add(element: dict[str, Any], extract: Extract) -> None:
    kind = element["type"]
    tags = {key: str(value) for key, value in element.get("tags", {}).items()}
    if kind == "node":
        if "lon" in element:
            extract.places[int(element["id"])] = _place(element)
        if "barrier" in tags:
            extract.barriers[int(element["id"])] = tags
    elif kind == "way" and "highway" in tags:
        # Where the query has clipped a way, its points are null.
        places = [_place(point) if point else None for point in element.get("geometry", ())]
        nodes: list[Hashable] = [*map(int, element.get("nodes", ()))] or [*places]
        if places:
            extract.places |= {n: at for n, at in zip(nodes, places, strict=True) if at}
        extract.ways[int(element["id"])] = Way(tags, nodes)
    elif kind == "relation" and tags.get("type", "").startswith("restriction"):
        members = element.get("members", ())
        extract.restrictions.append([int(m["ref"]) for m in members if m["type"] == "way"])


def _place(point: dict[str, Any]) -> tuple[float, float]:
    lon, lat = float(point["lon"]), float(point["lat"])
    if not (abs(lon) <= 180 and abs(lat) <= 90):
        raise FileFormatError(f"the point ({lon}, {lat}) is no longitude and latitude")
    return lon, lat
