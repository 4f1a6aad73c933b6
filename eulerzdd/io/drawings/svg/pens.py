"""Sorts a drawing's lines into pens: one for each colour in each layer."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np

from eulerzdd.arcs import Mask
from eulerzdd.graph import Floats, Ints
from eulerzdd.io.drawings.svg.tree import INKSCAPE
from eulerzdd.turns.polylines import Indices
from eulerzdd.wording import note

__all__ = ["Nib", "pens_of"]

_ALIKE = 0.25  # widths or opacities that differ by less than this fraction get no note


class Nib(NamedTuple):
    """How one shape's line looks in the file. `is_stroke` is false for the outline of a fill."""

    layer: Element | None
    colour: str
    width: float
    opacity: float
    cap: str | None
    join: str | None
    is_stroke: bool


def pens_of(
    nibs: Sequence[Nib], nib_of: Indices, lengths: Floats, is_dot: Mask
) -> tuple[Ints, list[dict[str, str]]]:
    """Return the pen of each visible line, from 1, and the SVG attributes of each pen.

    Pens are numbered in the order of their first lines. A pen looks like its nib with the most ink.
    """
    ink = np.bincount(nib_of, lengths, len(nibs))
    dots = set(nib_of[is_dot].tolist())
    groups: dict[tuple[Element | None, str], list[int]] = {}
    for number in dict.fromkeys(nib_of.tolist()):
        groups.setdefault((nibs[number].layer, nibs[number].colour), []).append(number)

    pen_of_nib, pens, is_mixed = np.zeros(len(nibs), np.int32), [], False
    for pen, numbers in enumerate(groups.values(), 1):
        pen_of_nib[numbers] = pen
        main = nibs[max(numbers, key=lambda i: (nibs[i].is_stroke, ink[i]))]
        is_mixed |= any(nibs[i].is_stroke and not _look_alike(nibs[i], main) for i in numbers)
        # A dot can be seen only with the caps that it was drawn with.
        cap = next((nibs[i].cap for i in numbers if i in dots), main.cap)
        pens.append(_attributes(main._replace(cap=cap)))
    if is_mixed:
        note(
            "lines of one colour differ in width or opacity, and all were given the commonest; "
            "put them in different layers to keep them apart"
        )
    return pen_of_nib[nib_of], pens


def _look_alike(a: Nib, b: Nib) -> bool:
    pairs = (a.width, b.width), (a.opacity, b.opacity)
    return all(math.isclose(*pair, rel_tol=_ALIKE) for pair in pairs)


def _attributes(nib: Nib) -> dict[str, str]:
    found = {"stroke": nib.colour, "stroke-width": f"{nib.width:.6g}"}
    if nib.cap is not None:
        found["stroke-linecap"] = nib.cap
    if nib.join is not None:
        found["stroke-linejoin"] = nib.join
    if nib.opacity < 1:
        found["stroke-opacity"] = f"{nib.opacity:.3g}"
    if nib.layer is not None:
        found["layer"] = nib.layer.get(f"{INKSCAPE}label") or nib.layer.get("id", "")
    return found
