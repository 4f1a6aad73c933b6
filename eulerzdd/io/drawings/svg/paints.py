"""Reads the values of ``stroke`` and ``fill``: colours in any of CSS's notations, and gradients."""

from __future__ import annotations

from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import tinycss2
from tinycss2.color4 import Color, parse_color

__all__ = ["Paint", "paint_of"]


class Paint(NamedTuple):
    """A colour such as ``#ff0000``, and how opaque it is.

    A gradient, a pattern or a colour that cannot be read is black, and is not *plain*.
    """

    colour: str
    opacity: float
    is_plain: bool = True


@lru_cache(maxsize=1024)
def paint_of(text: str) -> Paint:
    """Read a paint. A colour outside the sRGB notations, such as ``oklch(...)``, keeps its own.

    >>> paint_of("hsl(120deg 100% 25% / 50%)"), paint_of("#f00 icc-color(a, 1)").colour
    (Paint(colour='#008000', opacity=0.5, is_plain=True), '#ff0000')
    """
    colour = None
    with suppress(ValueError, IndexError, AttributeError):  # as tinycss2 fails on `color()`
        first = tinycss2.parse_component_value_list(text, skip_comments=True)[0]
        colour = parse_color(first)
    if not isinstance(colour, Color):
        return Paint("#000000", 1, is_plain=False)
    if colour.space not in ("srgb", "hsl", "hwb"):
        opaque = first.serialize().partition("/")[0].rstrip(" )")
        return Paint(f"{' '.join(opaque.split())})", colour.alpha)
    channels = (round(255 * max(0, min(1, c))) for c in colour.to("srgb").coordinates)
    return Paint(f"#{bytes(channels).hex()}", colour.alpha)
