"""SVG files. Reading them needs the extra "svg", and writing them does not."""

from __future__ import annotations

from importlib.util import find_spec
from typing import TYPE_CHECKING

from eulerzdd.errors import MissingExtraError

if TYPE_CHECKING:
    from eulerzdd.io.graphs.contents import GraphFile
    from eulerzdd.io.graphs.given import Given

__all__ = ["read"]


def read(given: Given) -> GraphFile:
    """Read a drawing, or say how to install what that needs."""
    if not all(map(find_spec, ["shapely", "svgelements", "tinycss2"])):
        raise MissingExtraError.of("reading SVG", "svg")
    from eulerzdd.io.drawings.svg.reader import read_drawing

    return read_drawing(given)
