"""GeoPackages: SQLite databases with a table for each layer."""

from __future__ import annotations

import os
import sqlite3
from contextlib import closing
from pathlib import Path

from eulerzdd.errors import FileFormatError
from eulerzdd.io.graphs.contents import Columns, GraphFile
from eulerzdd.io.graphs.given import Given
from eulerzdd.io.graphs.maps.features import Shapes, from_features
from eulerzdd.io.graphs.maps.isolation import copies, isolated
from eulerzdd.io.graphs.maps.layers import chosen_layer, read_layer
from eulerzdd.io.text import sizes
from eulerzdd.io.text.messages import shown

__all__ = ["read"]

_KEEP_ONLY_TABLES = """
    DELETE FROM sqlite_master WHERE sql NOT LIKE 'CREATE TABLE %'
    AND sql NOT LIKE 'CREATE INDEX %' AND sql NOT LIKE 'CREATE UNIQUE INDEX %'
"""
_LAYERS = """
    SELECT table_name, organization, organization_coordsys_id, definition
    FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)
    WHERE geometry_type_name NOT LIKE '%POINT' AND geometry_type_name NOT LIKE '%POLYGON'
    AND geometry_type_name NOT LIKE '%SURFACE'
"""


def read(given: Given) -> GraphFile:
    """Read a layer of lines, with its fields as edge data. `given` holds the bytes of the file."""
    files = {"map.gpkg": given.data}
    # While a program has the file open, its latest edits are in a log beside it.
    if given.path and os.path.isfile(log := f"{given.path}-wal"):
        sizes.check_limit(os.path.getsize(log), sizes.MAX_BYTES, "bytes", sizes.SMALLER_AREA)
        files["map.gpkg-wal"] = Path(log).read_bytes()
    with copies(files) as folder:
        shapes, columns, crs = isolated(
            "a GeoPackage", "pyogrio", _parse, folder / "map.gpkg", given.options.layer
        )
    return from_features(shapes, columns, given.options, crs)


def _parse(path: Path, asked: str | None) -> tuple[Shapes, Columns, str | None]:
    """Strip the copy at `path` down to plain tables, and read a layer. This runs in the worker.

    A view, a trigger, a virtual table or a coordinate system can make GDAL open other files, or
    compute for ever. So all of those are removed first.
    """
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.execute("PRAGMA writable_schema = ON")
        database.execute(_KEEP_ONLY_TABLES)
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        tables = {name.lower() for (name,) in database.execute("SELECT name FROM sqlite_master")}
        if "gpkg_geometry_columns" not in tables:
            raise FileFormatError("the file is an SQLite database, but no GeoPackage of features")
        systems = {name: _system(*details) for name, *details in database.execute(_LAYERS)}
        layer = chosen_layer(list(systems), asked)
        if layer.lower() not in tables:
            cause = f"the layer {shown(layer)} is a query and not a table, and is not run"
            raise FileFormatError(cause, "Export it as a layer of its own.")
        database.execute("UPDATE gpkg_geometry_columns SET srs_id = -1")
        database.execute("DELETE FROM gpkg_spatial_ref_sys")
    return *read_layer(str(path), layer, None), systems[layer]


def _system(organization: object, code: object, definition: object) -> str | None:
    """Name a layer's coordinate system by its code, or else by its description."""
    if str(organization).upper() == "EPSG":
        return f"EPSG:{code}"
    is_defined = isinstance(definition, str) and "undefined" not in definition[:40].lower()
    return str(definition) if is_defined else None
