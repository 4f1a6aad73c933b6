"""Reads shapefiles, whose parts lie either in one folder or in a ZIP archive."""

from __future__ import annotations

import io
import os
import zipfile
from pathlib import Path, PurePosixPath

from eulerzdd.errors import Error, FileFormatError
from eulerzdd.io.graphs.contents import Columns, GraphFile
from eulerzdd.io.graphs.given import Given, Reading
from eulerzdd.io.graphs.maps.features import Shapes, from_features
from eulerzdd.io.graphs.maps.isolation import copies, isolated
from eulerzdd.io.graphs.maps.layers import chosen_layer, read_layer
from eulerzdd.io.text import sizes
from eulerzdd.wording import note

__all__ = ["read"]

_PARTS = (".shp", ".shx", ".dbf", ".cpg", ".prj")
_MAGIC = b"\0\0\x27\x0a"
_LINE_TYPES = (3, 13, 23)  # plain, with heights, and with measures
_HEADER_BYTES = 100


def read(given: Given) -> GraphFile:
    """Read the lines, with their attributes as edge data. `given` holds the bytes of the file."""
    options = given.options
    parts = _unzipped(given.data, options) if given.data.startswith(b"PK") else _beside(given)
    _check(parts)
    # GDAL never sees the coordinate system, whose description could name other files.
    crs = parts.pop(".prj", b"").decode("utf-8-sig", errors="replace").strip() or None
    with copies({f"layer{suffix}": content for suffix, content in parts.items()}) as folder:
        shapes, columns = isolated(
            "a shapefile", "pyogrio", _parse, folder / "layer.shp", options.encoding
        )
    if ".dbf" not in parts:
        note("the shapefile's .dbf is missing, and with it any names and one-way streets")
    return from_features(shapes, columns, options, crs)


def _beside(given: Given) -> dict[str, bytes]:
    """Gather the parts that lie in the same folder under the same name."""
    parts = {}
    for suffix in _PARTS if given.path else ():
        stem = os.path.splitext(given.path or "")[0]
        if path := next(filter(os.path.isfile, (stem + suffix, stem + suffix.upper())), None):
            sizes.check_limit(os.path.getsize(path), sizes.MAX_BYTES, "bytes", sizes.SMALLER_AREA)
            parts[suffix] = Path(path).read_bytes()
    return parts if given.suffix in (".shx", ".dbf") else parts | {".shp": given.data}


def _unzipped(data: bytes, options: Reading) -> dict[str, bytes]:
    """Unpack the parts of one shapefile of lines, in memory."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            layers: dict[str, dict[str, zipfile.ZipInfo]] = {}
            for member in archive.infolist():
                path = PurePosixPath(member.filename)
                if path.suffix.lower() in _PARTS and not path.name.startswith("._"):
                    layers.setdefault(str(path.with_suffix("")), {})[path.suffix.lower()] = member
            layers = {name: members for name, members in layers.items() if ".shp" in members}
            if not layers:
                raise FileFormatError(
                    "the file is a ZIP archive without a shapefile, or a spreadsheet",
                    "Unpack it, or save it as CSV.",
                )
            names = [name for name in layers if _has_lines(archive, layers[name][".shp"])]
            stems = [PurePosixPath(name).name for name in names]
            stems = stems if len(set(stems)) == len(stems) else names
            members = layers[names[stems.index(chosen_layer(stems, options.layer))]]
            size = sum(member.file_size for member in members.values())
            sizes.check_limit(size, sizes.MAX_BYTES, "bytes when unpacked", sizes.SMALLER_AREA)
            return {suffix: _member(archive, member) for suffix, member in members.items()}
    except (Error, MemoryError):
        raise
    except Exception as error:  # Each method of compression has errors of its own.
        raise FileFormatError(
            f"the ZIP archive or spreadsheet is damaged: {error!s:.200}"
        ) from error


def _member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, size: int | None = None) -> bytes:
    """Unpack a member, never past the size that it declares."""
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise FileFormatError("the ZIP archive has an unusual kind of compression", "Unpack it.")
    with archive.open(member) as file:
        return file.read(member.file_size if size is None else size)


def _has_lines(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bool:
    return int.from_bytes(_member(archive, member, _HEADER_BYTES)[32:36], "little") in _LINE_TYPES


def _check(parts: dict[str, bytes]) -> None:
    """Refuse parts that are shorter than they declare, or that disagree with each other.

    GDAL would read a truncated file without complaint.
    """
    if not parts.get(".shp", b"").startswith(_MAGIC):
        raise FileFormatError("the shapefile's .shp is missing or damaged")
    declared: dict[str, int] = {
        s: 2 * int.from_bytes(parts[s][24:28], "big") for s in (".shp", ".shx") if s in parts
    }
    if (table := parts.get(".dbf")) is not None:
        rows, start, width = (
            int.from_bytes(table[a:b], "little") for a, b in ((4, 8), (8, 10), (10, 12))
        )
        declared[".dbf"] = max(start + rows * width, 32)
        if ".shx" in parts and declared[".shx"] != _HEADER_BYTES + 8 * rows:
            raise FileFormatError(
                "the shapefile's .shx and .dbf differ in their number of features"
            )
    for suffix, size in declared.items():
        if len(parts[suffix]) < size:
            raise FileFormatError(f"the shapefile's {suffix} is cut short")


def _parse(path: Path, encoding: str | None) -> tuple[Shapes, Columns]:
    """Read the copy in the worker. GDAL can rebuild a missing index there."""
    import pyogrio

    pyogrio.set_gdal_config_options({"SHAPE_RESTORE_SHX": not path.with_suffix(".shx").exists()})
    return read_layer(str(path), None, encoding)
