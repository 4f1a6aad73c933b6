"""The formats that a walk can be written in, and the one that a file's name asks for."""

from __future__ import annotations

import os

from eulerzdd.errors import InputError
from eulerzdd.io.formats import TRACK_FORMATS, TRAIL_FORMATS
from eulerzdd.wording import Words, say

__all__ = ["PICTURE_FORMATS", "WALK_FORMATS", "format_for", "suffix"]

WALK_FORMATS = TRAIL_FORMATS + TRACK_FORMATS
PICTURE_FORMATS = ("png", "svg", "pdf")

_BY_SUFFIX = {"": "text", "txt": "text", "json": "jsonl"} | {name: name for name in WALK_FORMATS}


def suffix(path: str | os.PathLike[str]) -> str:
    """Return the extension of a file's name, in lower case and without its dot."""
    return os.path.splitext(path)[1][1:].lower()


def format_for(path: str | os.PathLike[str]) -> str:
    """Return the format of a walk that the suffix of `path` names.

    >>> format_for("Route.GPX"), format_for("route.txt")
    ('gpx', 'text')
    """
    if suffix(path) not in _BY_SUFFIX:
        raise InputError(
            f"cannot tell the format of {os.fspath(path)!r}",
            say(
                "Use .gpx, .geojson, .csv, .jsonl or .txt, or {}.",
                Words("pass format=", "give --format"),
            ),
            Words("For a picture, call draw.", "For a picture, use .png, .svg or .pdf."),
        )
    return _BY_SUFFIX[suffix(path)]
