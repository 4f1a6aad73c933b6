"""What the names in a header row mean."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

from eulerzdd.labels import END_NAMES

__all__ = ["AXES", "crs_named", "end_columns", "plain", "position_columns", "segment_columns"]

_AFFIXES = ["", "id", "node", "nodeid", "vertex", "name", "label", "station", "stop", "city"]
# The prefixes or suffixes that mark the columns of a segment's first and second point.
_POINTS = [
    ("0", "1"),
    ("1", "2"),
    ("a", "b"),
    ("s", "e"),
    ("begin", "end"),
    ("", "2"),
    ("", "end"),
    *END_NAMES,
]

AXES = [("x", "y"), ("lon", "lat"), ("lng", "lat"), ("long", "lat"), ("longitude", "latitude")]
"""The names of a position's two coordinates."""


def plain(name: str) -> str:
    """A column's name without case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold())


def crs_named(x: str, y: str) -> dict[str, str]:
    """Return the graph attribute ``crs`` if the columns `x` and `y` are longitude and latitude.

    >>> crs_named("Start Lng", "Start Lat"), crs_named("x", "y")
    ({'crs': 'OGC:CRS84'}, {})
    """
    return {"crs": "OGC:CRS84"} if re.search("lon|lng", plain(x)) and "lat" in plain(y) else {}


def end_columns(row: Sequence[str]) -> tuple[int, int] | None:
    """The columns of an edge's two ends, if `row` is a header that names them.

    >>> end_columns(["id", "To node", "From node"])
    (2, 1)
    """
    column = {plain(name): i for i, name in reversed(list(enumerate(row)))}
    for first, second in END_NAMES:
        for affix in _AFFIXES if len(first) > 1 else [""]:
            for u, v in ((first + affix, second + affix), (affix + first, affix + second)):
                # Past the first two columns, a bare "start" and "end" are more often times.
                if u in column and v in column and (u != "start" or column[u] < 2):
                    return column[u], column[v]
    return None


def position_columns(names: Sequence[str], end: str, number: int) -> tuple[str, str] | None:
    """Find the two columns that hold the position of one end of an edge, and return their names.

    `end` is the name of that end's own column, and `number` is 1 for the first end or 2 for the
    second. Either may mark the coordinates.

    >>> position_columns(["x1", "y1", "to_x", "to_y"], "to", 2)
    ('to_x', 'to_y')
    """
    named = {plain(name): name for name in names}
    for tag in (str(number), plain(end)):
        for x, y in AXES:
            for a, b in ((x + tag, y + tag), (tag + x, tag + y)):
                if a in named and b in named:
                    return named[a], named[b]
    return None


def segment_columns(row: Sequence[str]) -> tuple[int, ...] | None:
    """Return the columns of a segment's coordinates, if `row` is a header that names them.

    The first point's columns come first, then the second point's.

    >>> segment_columns(["id", "Start X", "End X", "Start Y", "End Y"])
    (1, 3, 2, 4)
    """
    if len(row) < 4 or all(cell[-1:].isdigit() and not cell[:1].isalpha() for cell in row[:20]):
        return None
    column = {plain(name): i for i, name in enumerate(row)}
    for tags in _POINTS:
        for axes in (("x", "y", "z"), *AXES):
            found = [column.get(a + tag, column.get(tag + a)) for tag in tags for a in axes]
            if None not in found:
                return tuple(i for i in found if i is not None)
    return None
