"""Tables with a column of lines, in well-known text or in the hexadecimal form of PostGIS."""

from __future__ import annotations

import re

import numpy as np

from eulerzdd.errors import FileFormatError
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.given import Given
from eulerzdd.io.graphs.maps.features import Shapes, from_features, shapes_of
from eulerzdd.io.graphs.maps.isolation import isolated
from eulerzdd.io.graphs.tables.columns import further_columns
from eulerzdd.io.text import sizes
from eulerzdd.io.text.messages import shown

__all__ = ["read"]

_SRID = re.compile(r"(?i)SRID=(\d{1,9});")


def read(given: Given) -> GraphFile:
    """Read the line of each row, with the other cells as edge data."""
    if given.shape_cell is None:
        raise FileFormatError("no column holds lines such as 'LINESTRING (0 0, 1 1)'")
    given.refuse_doubtful_comments()
    rows, (first, column) = given.rows, given.shape_cell
    # The header is the first row that is as wide as the first row with a shape, unless it is that
    # row itself. Shorter rows above it are titles.
    widths = list(map(len, given.sample[: first + 1]))
    top = next(i for i, width in enumerate(widths) if width >= widths[-1])
    has_header = top < first if given.options.header is None else given.options.header
    header, body = rows.row(top) if has_header else [], rows[top + has_header :]
    sizes.check_limit(len(body), sizes.MAX_LINES, "lines", sizes.SMALLER_AREA)
    body.refuse_misplaced_quotes()
    body.refuse_wide_rows()
    if header:
        way_out = "Put quotes around a cell that holds the delimiter."
        body.refuse(body.widths > len(header), "has more cells than the header", way_out)

    words, places = body.columns([column])
    cells = [words[place].strip() for place in places[:, 0].tolist()]
    shapes, broken, systems = isolated("well-known text", "shapely", _parse, cells)
    if broken is not None:
        raise body.error(broken, f"has {shown(cells[broken])}, which is no valid geometry")
    if len(systems) > 1:
        raise FileFormatError("the lines have different SRIDs", "Convert them to one system.")
    columns = further_columns(body, header or [""], [column])
    return from_features(
        shapes, columns, given.options, f"EPSG:{min(systems)}" if systems else None
    )


def _parse(cells: list[str]) -> tuple[Shapes, int | None, set[int]]:
    """Parse the cells as geometries. This runs in the worker.

    Return the shapes, the index of the first invalid cell or None, and the SRIDs that occur.
    """
    import shapely

    is_filled = np.array([bool(cell) for cell in cells], dtype=np.bool_)
    is_hex = np.array([cell[:2] in ("00", "01") for cell in cells], dtype=np.bool_)
    texts = np.array([_SRID.sub("", cell, count=1) for cell in cells], dtype=object)
    geometries = np.full(len(cells), None, dtype=object)
    is_text = is_filled & ~is_hex
    with np.errstate(all="ignore"):
        geometries[is_text] = shapely.from_wkt(texts[is_text], on_invalid="ignore")
        geometries[is_hex] = shapely.from_wkb(texts[is_hex], on_invalid="ignore")
    systems = {int(found[1]) for found in map(_SRID.match, cells) if found}
    systems |= set(shapely.get_srid(geometries).tolist())
    is_broken = is_filled & shapely.is_missing(geometries)
    broken = int(is_broken.argmax()) if is_broken.any() else None
    return shapes_of(geometries), broken, systems - {0, -1}
