"""The page of an SVG file. A drawing keeps the units of the page's ``viewBox``."""

from __future__ import annotations

import math
import re
from xml.etree.ElementTree import Element

import numpy as np

from eulerzdd.arcs import Mask
from eulerzdd.errors import FileFormatError
from eulerzdd.graph import Floats
from eulerzdd.io.drawings.svg.space import Space, view_box
from eulerzdd.io.drawings.svg.styles import declarations_of
from eulerzdd.io.drawings.svg.tree import name_of
from eulerzdd.io.drawings.svg.writer import PAGE_ATTRIBUTES

__all__ = ["Page"]

_MM_PER_PIXEL = 25.4 / 96
_FIXED_LENGTH = re.compile(r"[\d.]+(mm|cm|in|pt|pc|px)")


class Page:
    """What the outermost element says of the page.

    Attributes
    ----------
    attributes
        Those that another file needs in order to have the same page.
    box
        The left, top, width and height in the drawing's units, if the file states them.
    millimetres
        The size of one of those units on paper.
    """

    def __init__(self, root: Element) -> None:
        root = _with_size_from_style(root)
        self.attributes = {name: root.attrib[name] for name in PAGE_ATTRIBUTES if root.get(name)}
        try:
            self.box = view_box(root)
            width, height = _size(root, self.box)
            self._to_pixels = Space().viewport(root, width, height)
        except (ValueError, ArithmeticError) as error:
            raise FileFormatError(f"the page cannot be read: {error}") from None
        self.millimetres = self._to_pixels.scale * _MM_PER_PIXEL
        if not 0 < self.millimetres < math.inf:
            raise FileFormatError("the page has no area")
        if self.box is None and not any("%" in root.get(name, "%") for name in ("width", "height")):
            self.box = 0, 0, width, height
        self.space = Space(width=self._to_pixels.width, height=self._to_pixels.height)

    def transformed(self, transform: str) -> Space:
        """Return the page's space under the root element's `transform`, which acts on pixels."""
        a, _, _, d, e, f = self._to_pixels.matrix
        pixels = self.space.times(1 / a, 0, 0, 1 / d, -e / a, -f / d)
        return pixels.transformed(transform).times(*self._to_pixels.matrix)

    def holds(self, points: Floats, margin: float) -> Mask:
        """Whether each point is on the page, or within `margin` of it."""
        left, top, width, height = self.box or (0, 0, math.inf, math.inf)
        offsets = points - (left, top) if self.box else np.zeros_like(points)
        return np.asarray(
            ((offsets >= -margin) & (offsets <= np.add((width, height), margin))).all(1)
        )

    def is_covered_by(self, shape: Element, space: Space) -> bool:
        """Whether a shape is a rectangle that covers the whole page."""
        if name_of(shape) != "rect":
            return False
        x, y, width, height = space.lengths(shape, "x", "y", "width", "height")
        a, b, c, d, e, f = space.matrix
        left, top, across, down = self.box or (0, 0, self.space.width, self.space.height)
        return _covers(a * x + c * y + e - left, a * width + c * height, across) and _covers(
            b * x + d * y + f - top, b * width + d * height, down
        )

    def from_pixels(self, length: float) -> float:
        """Convert a length in pixels on the screen or the paper to the drawing's units."""
        return length / self._to_pixels.scale


def _covers(start: float, extent: float, side: float) -> bool:
    """Whether the interval from `start` to ``start + extent`` holds nearly all of 0 to `side`."""
    low, high = sorted((start, start + extent))
    return min(high, side) - max(low, 0) > 0.99 * side


def _with_size_from_style(root: Element) -> Element:
    """Return the root's attributes, with a ``width`` or ``height`` that only its style gives."""
    styled = {
        name: value
        for name, value, _ in declarations_of(root.get("style", ""))
        if name in ("width", "height") and _FIXED_LENGTH.fullmatch(value)
    }
    return Element(root.tag, styled | root.attrib)


def _size(root: Element, box: tuple[float, float, float, float] | None) -> tuple[float, float]:
    """Return the page's width and height in pixels. A missing one follows from the view box."""
    around = Space() if box is None else Space(width=box[2], height=box[3])
    width, height = around.lengths(root, "width", "height", default="100%")
    if box is not None and "height" not in root.attrib:
        height = width * box[3] / box[2]
    elif box is not None and "width" not in root.attrib:
        width = height * box[2] / box[3]
    return width, height
