"""Writes strokes as an SVG for a plotter: a layer for each pen, and a path for each stroke."""

from __future__ import annotations

import io
import math
import os
from collections.abc import Iterator, Mapping
from html import escape
from itertools import groupby
from typing import IO, Any

import numpy as np

from eulerzdd.errors import InputTypeError
from eulerzdd.io.atomic import FilePath, replacing
from eulerzdd.io.text.escapes import printable
from eulerzdd.plotting.artwork import Artwork
from eulerzdd.routes.strokes import Strokes
from eulerzdd.turns.polylines import Polylines, bounds_of

__all__ = ["PAGE_ATTRIBUTES", "save_strokes"]

PAGE_ATTRIBUTES = ("width", "height", "viewBox", "preserveAspectRatio")

_PEN_ATTRIBUTES = ("stroke", "stroke-width", "stroke-opacity", "stroke-linecap", "stroke-linejoin")
_NAMESPACES = {
    "xmlns": "http://www.w3.org/2000/svg",
    "xmlns:inkscape": "http://www.inkscape.org/namespaces/inkscape",
}
_DIGITS = 7  # significant digits of a coordinate, relative to the drawing's size
_STRAIGHT = 1e-7  # A line that turns by less than this many radians is straight.
# For a graph that has no page, as fractions of its size:
_MARGIN = 0.05
_PEN_WIDTH = 0.003


def save_strokes(artwork: Artwork, strokes: Strokes, target: FilePath | IO[str]) -> None:
    """Write the strokes in their order. A graph that was not read from SVG gets a fitting page."""
    artwork.require_plane("an SVG")
    if isinstance(target, str | os.PathLike):
        with replacing(target, text=True) as file:
            _write(artwork, strokes, file)
    elif hasattr(target, "write") and not isinstance(target, io.BufferedIOBase | io.RawIOBase):
        _write(artwork, strokes, target)
    else:
        raise InputTypeError(f"an SVG is written to a path or a text file, not to {target!r:.60}")


def _write(artwork: Artwork, strokes: Strokes, file: IO[str]) -> None:
    lines = _without_straight_points(artwork.lines(strokes))
    whole = artwork.edges.points if artwork.structure.m else np.zeros((1, 2))
    low, high = whole.min(axis=0), whole.max(axis=0)
    size = float((high - low).max()) or 1
    page = artwork.about.get("page") if artwork.geometry.is_page else None
    if page is None:  # The y axis of an SVG points down.
        lines = Polylines(lines.points * (1, -1) + (0, low[1] + high[1]), lines.bounds)
        box = *(low - _MARGIN * size), *(high - low + 2 * _MARGIN * size)
        page = {"viewBox": " ".join(f"{number:.12g}" for number in box)}
    plain = {"stroke": "#000000", "stroke-width": f"{_PEN_WIDTH * size:.3g}"}
    pens = artwork.about.get("pens") or [plain | dict.fromkeys(_PEN_ATTRIBUTES[-2:], "round")]

    file.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    file.write(_tag("svg", _NAMESPACES | _chosen(page, PAGE_ATTRIBUTES)))
    paths = _paths(lines, _DIGITS - math.ceil(math.log10(size)))
    for layer, (number, own) in enumerate(groupby(artwork.pens_of(strokes).tolist()), 1):
        pen = pens[number - 1]
        names = {"id": f"layer{layer}", "inkscape:label": pen.get("layer") or number}
        look = {"fill": "none"} | plain | _chosen(pen, _PEN_ATTRIBUTES)
        file.write(_tag("g", {"inkscape:groupmode": "layer"} | names | look))
        file.writelines(next(paths) for _ in own)
        file.write("</g>\n")
    file.write("</svg>\n")


def _chosen(attributes: Mapping[str, Any], names: tuple[str, ...]) -> dict[str, Any]:
    return {name: attributes[name] for name in names if name in attributes}


def _tag(name: str, attributes: Mapping[str, Any]) -> str:
    pairs = (f' {key}="{escape(printable(str(value)))}"' for key, value in attributes.items())
    return f"<{name}{''.join(pairs)}>\n"


def _paths(lines: Polylines, decimals: int) -> Iterator[str]:
    is_closed = (lines.firsts == lines.lasts).all(axis=1).tolist()
    rounded = Polylines(np.round(lines.points, decimals) + 0.0, lines.bounds)
    for line, closes in zip(rounded, is_closed, strict=True):
        first, *rest = (f"{x:.15g},{y:.15g}" for x, y in line.tolist())
        yield f'<path d="M{first} L{" ".join(rest)}{" Z" * closes}"/>\n'


def _without_straight_points(lines: Polylines) -> Polylines:
    """Drop the points that a line passes without turning, at which a plotter might slow down."""
    steps = np.diff(lines.points, axis=0)
    (x, y), (u, v) = steps[:-1].T, steps[1:].T
    is_kept = np.ones(len(lines.points), dtype=np.bool_)
    is_kept[1:-1] = np.abs(x * v - y * u) >= _STRAIGHT * (x * u + y * v)
    is_kept[lines.bounds[:-1]] = is_kept[lines.bounds[1:] - 1] = True
    sizes = np.bincount(lines.owners[is_kept], minlength=len(lines))
    return Polylines(lines.points[is_kept], bounds_of(sizes))
