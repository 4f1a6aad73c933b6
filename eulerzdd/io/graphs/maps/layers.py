"""What shapefiles and GeoPackages share: choosing a layer, and reading it with GDAL."""

from __future__ import annotations

import math
import warnings
from collections.abc import Sequence
from typing import Any

from eulerzdd.errors import FileFormatError
from eulerzdd.io.graphs.contents import Columns
from eulerzdd.io.graphs.maps.features import Shapes, shapes_of
from eulerzdd.io.text import sizes
from eulerzdd.io.text.messages import either, shown
from eulerzdd.wording import option, say

__all__ = ["chosen_layer", "read_layer"]

_LAYERS_LISTED = 20


def chosen_layer(names: Sequence[str], asked: str | None) -> str:
    """Return the layer that was `asked` for, or else the only one. `names` are those with lines.

    Raises
    ------
    FileFormatError
        If there is none, or a choice is needed.
    """
    if not names:
        raise FileFormatError("the file has no layer of lines")
    if asked in names or (asked is None and len(names) == 1):
        return asked or names[0]
    cause = (
        f"has no layer of lines named {shown(str(asked))}"
        if asked
        else "has several layers of lines"
    )
    options = [option("layer", name) for name in names[:_LAYERS_LISTED]]
    raise FileFormatError(f"the file {cause}", either(*options))


def read_layer(path: str, layer: str | None, encoding: str | None) -> tuple[Shapes, Columns]:
    """Read a layer's features. This runs in the worker, on a copy that refers to no other file."""
    import pyogrio
    import shapely

    with warnings.catch_warnings():
        # GDAL warns about heights, and about the tables that were removed from the copy.
        warnings.simplefilter("ignore")
        about = pyogrio.read_info(path, layer=layer, encoding=encoding)
        sizes.check_limit(about["features"], sizes.MAX_LINES, "features", sizes.SMALLER_AREA)
        try:
            about, _, geometries, fields = pyogrio.raw.read(
                path, layer=layer, encoding=encoding, force_2d=True, datetime_as_string=True
            )
        except UnicodeError as error:
            way_out = say("Name its encoding, as in {}.", option("encoding", "cp1252"))
            raise FileFormatError(f"the layer's text is not UTF-8: {error}", way_out) from None
        shapes = shapes_of(shapely.from_wkb(geometries, on_invalid="ignore"))
    columns = zip(about["fields"], fields, strict=True)
    return shapes, {str(name): list(map(_plain, values.tolist())) for name, values in columns}


def _plain(value: Any) -> Any:
    """Convert a field from GDAL to a plain value: NaN to None, and a date or a list to text."""
    if isinstance(value, float) and math.isnan(value):
        return None
    return value if isinstance(value, int | float | str | bytes | None) else str(value)
