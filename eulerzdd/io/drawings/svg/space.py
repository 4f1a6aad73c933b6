"""An element's coordinate system: its transform, and the viewport that percentages refer to."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from typing import NamedTuple, TypeAlias
from xml.etree.ElementTree import Element

from svgelements import Length, Matrix, Viewbox

__all__ = ["Affine", "Space", "view_box"]

Affine: TypeAlias = tuple[float, float, float, float, float, float]  # as in SVG's matrix()

_PIXELS_PER_INCH = 96
_PER_INCH = {"mm": 25.4, "cm": 2.54}
_FONT_SIZE = 16
# svgelements skips what it cannot read in a transform, which would silently misplace shapes. So a
# transform must match this first.
_TRANSFORM = re.compile(
    r"none|(?:[\s,]*(?:matrix|rotate|(?:translate|scale|skew)[xy]?)\s*"
    r"\((?:[-+\d\s,.%]|(?<=[\d.])[a-z]+)+\))*[\s,]*",
    re.IGNORECASE,
)
_ACROSS = frozenset(["x", "x1", "x2", "cx", "rx", "width"])
_DOWN = frozenset(["y", "y1", "y2", "cy", "ry", "height"])


class Space(NamedTuple):
    """A coordinate system. `matrix` maps it to the page, and percentages refer to its size.

    The methods raise `ValueError` for text that they cannot parse.
    """

    matrix: Affine = (1, 0, 0, 1, 0, 0)
    width: float = 300  # A browser gives this size to a drawing that states none.
    height: float = 150

    @property
    def scale(self) -> float:
        """The factor by which the matrix scales lengths: the geometric mean over its two axes."""
        a, b, c, d, _, _ = self.matrix
        return math.sqrt(abs(a * d - b * c))

    def length(self, text: str, name: str = "") -> float:
        """Convert the length `text` to this space's units.

        The attribute's `name` says whether a percentage is of the width, the height or the
        diagonal.
        """
        try:
            return float(text)
        except ValueError:
            whole = math.hypot(self.width, self.height) / math.sqrt(2)
        whole = self.width if name in _ACROSS else self.height if name in _DOWN else whole
        length = Length(text.lower())
        if length.units in _PER_INCH:  # svgelements rounds these factors.
            length = Length(length.amount / _PER_INCH[length.units], "in")
        value = length.value(_PIXELS_PER_INCH, whole, _FONT_SIZE, _FONT_SIZE / 2)
        if isinstance(value, Length) or not re.search(r"\d", text):
            raise ValueError(f"{text!r:.40} is no length")
        return float(value)

    def lengths(self, element: Element, *names: str, default: str = "0") -> list[float]:
        """Return the element's attributes `names` as lengths in this space's units."""
        texts = (element.get(name) or "auto" for name in names)
        return [
            self.length(default if text == "auto" else text, name)
            for text, name in zip(texts, names, strict=True)
        ]

    def transformed(self, transform: str) -> Space:
        """The space inside an element with this ``transform``."""
        if _TRANSFORM.fullmatch(transform):
            with suppress(TypeError, IndexError, ValueError):
                own = Matrix(transform, ppi=_PIXELS_PER_INCH, width=self.width, height=self.height)
                return self.times(*(float(own[i]) for i in range(6)))
        raise ValueError(f"{transform!r:.40} is no transform")

    def times(self, *inner: float) -> Space:
        """The space inside an element with the transform ``matrix(*inner)``."""
        (a, b, c, d, e, f), (p, q, r, s, x, y) = self.matrix, inner
        linear = a * p + c * q, b * p + d * q, a * r + c * s, b * r + d * s
        return Space((*linear, a * x + c * y + e, b * x + d * y + f), self.width, self.height)

    def viewport(self, element: Element, width: float, height: float) -> Space:
        """The space inside an <svg> or a <symbol> that is shown at this size."""
        if (box := view_box(element)) is None:
            return Space(self.matrix, width, height)
        aspect = " ".join(element.get("preserveAspectRatio", "").split()) or None
        fitted = self.transformed(Viewbox.viewbox_transform(0, 0, width, height, *box, aspect))
        return Space(fitted.matrix, box[2], box[3])


def view_box(element: Element) -> tuple[float, float, float, float] | None:
    """The left, top, width and height in an element's ``viewBox``, if it has one."""
    if not (text := element.get("viewBox", "").strip()):
        return None
    box = Viewbox(text)
    if box.height is None or not (0 < box.width < math.inf and 0 < box.height < math.inf):
        raise ValueError(f"the viewBox {text!r:.40} has no area")
    return box.x, box.y, box.width, box.height
