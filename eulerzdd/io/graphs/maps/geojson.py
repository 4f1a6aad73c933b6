"""GeoJSON: a collection of features, one feature or geometry, or a sequence of those."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from eulerzdd.errors import FileFormatError
from eulerzdd.graph import Floats
from eulerzdd.io.graphs.contents import Columns, GraphFile
from eulerzdd.io.graphs.documents.assembly import parsing
from eulerzdd.io.graphs.given import Given
from eulerzdd.io.graphs.maps.features import Shapes, from_features
from eulerzdd.io.text import sizes
from eulerzdd.io.text.messages import shown
from eulerzdd.turns import globe
from eulerzdd.turns.polylines import Polylines

__all__ = ["read"]

_BETWEEN_TEXTS = re.compile(r"[\s\x1e]*")


def read(given: Given) -> GraphFile:
    """Read the lines, with their properties as edge data."""
    sizes.check_document(given.data, "GeoJSON", sizes.SMALLER_AREA)
    with parsing(given, "GeoJSON") as text:
        documents = list(_documents(text))
        features = [feature for document in documents for feature in _features(document)]
        shapes = _shapes(features)
        with_lines = set(shapes.features.tolist())
        columns = _columns([_data(f) if i in with_lines else {} for i, f in enumerate(features)])
        crs = _crs(documents[0])
    return from_features(shapes, columns, given.options, crs)


def _documents(text: str) -> Iterator[Any]:
    """Yield each top-level JSON value in the text. Large exports have one on each line."""
    decoder, at = json.JSONDecoder(), 0
    while (gap := _BETWEEN_TEXTS.match(text, at)) and gap.end() < len(text):
        document, at = decoder.raw_decode(text, gap.end())
        yield document


def _features(document: Any) -> list[Any]:
    if isinstance(document, list):
        return document
    if "geometryType" in document or document.get("type") == "Topology":
        raise FileFormatError(
            "the file is Esri's JSON or TopoJSON, which are not read", "Convert it to GeoJSON."
        )
    if "features" in document:
        return list(document["features"])
    return [document if document["type"] == "Feature" else {"geometry": document}]


def _shapes(features: list[Any]) -> Shapes:
    lines, owners, polygons, missing = [], [], 0, 0
    for number, feature in enumerate(features):
        try:
            parts = list(_parts(feature["geometry"]))
        except (KeyError, TypeError, ValueError, OverflowError) as error:
            raise FileFormatError(f"feature {number + 1} has no valid geometry") from error
        found = [part for part in parts if not isinstance(part, str)]
        lines += found
        owners += [number] * len(found)
        polygons += sum(isinstance(part, str) and part.endswith("Polygon") for part in parts)
        missing += not parts
    return Shapes(Polylines.of(lines), np.array(owners, dtype=np.intp), polygons, missing)


def _parts(geometry: Any) -> Iterator[Floats | str]:
    """Yield the points of each line in a geometry, and the type of anything else."""
    if geometry is None:
        return
    kind = geometry["type"]
    if kind == "GeometryCollection":
        for member in geometry["geometries"]:
            yield from _parts(member)
    elif kind in ("LineString", "MultiLineString"):
        coordinates = geometry["coordinates"]
        for line in filter(None, [coordinates] if kind == "LineString" else coordinates):
            yield np.array([(x, y) for x, y, *_ in line], dtype=np.float64).reshape(len(line), 2)
    elif kind in ("Point", "MultiPoint", "Polygon", "MultiPolygon"):
        yield kind
    else:
        raise FileFormatError(f"a geometry has the unknown type {shown(str(kind))}")


def _data(feature: Any) -> dict[str, Any]:
    """Return a feature's properties. Some converters nest OpenStreetMap's tags in them."""
    data = dict(feature.get("properties") or {})
    if isinstance(data.get("tags"), dict):
        data.update(data.pop("tags"))
    if "id" in feature:
        data.setdefault("id", feature["id"])
    return {k: v for k, v in data.items() if not (isinstance(v, float) and math.isnan(v))}


def _columns(rows: list[dict[str, Any]]) -> Columns:
    names = dict.fromkeys(name for row in rows for name in row)
    cells = len(names) * len(rows)
    sizes.check_limit(cells, sizes.MAX_EDGES, "properties times features", "keep fewer properties")
    return {name: [row.get(name) for row in rows] for name in names}


def _crs(document: Any) -> str:
    """Return the coordinate system that an older file names, or else longitude and latitude.

    A link to a system's description is never followed.
    """
    crs = document.get("crs") if isinstance(document, dict) else None
    if not isinstance(crs, dict):
        return str(crs or globe.LONLAT)
    details = crs.get("properties", {})
    return str(details.get("name") or (f"EPSG:{details['code']}" if "code" in details else "link"))
