"""The options for a plotter: those of ``strokes``, and ``--join``."""

from __future__ import annotations

import math
import re
from argparse import ArgumentTypeError, BooleanOptionalAction
from typing import NamedTuple

from eulerzdd.cli.options.adder import Adder
from eulerzdd.io.formats import TRACK_FORMATS, TRAIL_FORMATS

__all__ = ["Distance", "add_options"]

_MILLIMETRES = {"mm": 1, "cm": 10, "in": 25.4, "pt": 25.4 / 72, "px": 25.4 / 96}


class Distance(NamedTuple):
    """A length in the drawing's own units, or in millimetres if it is `on_paper`."""

    amount: float
    on_paper: bool = False


def add_options(add: Adder) -> None:
    formats = *TRAIL_FORMATS, *TRACK_FORMATS, "svg"
    add("strokes", "--format", choices=formats, help="default: as the suffix of --output, or text")
    add(
        "strokes",
        "--output",
        "-o",
        metavar="FILE",
        help="such as out.svg (default: standard output)",
    )
    add("strokes", "--edge-data", metavar="A,B", help="add these columns of the edges, or all")
    picture = "also draw the pen's travel, to a .png, .svg or .pdf file"
    add("strokes", "--picture", metavar="FILE", help=picture)
    cost = "the cost of a turn, which is kept low (default: angle for an SVG, else none)"
    add("strokes", "--cost", choices=("angle", "u-turns", "none"), help=cost)
    order = "let the pen travel little between strokes (default: for an SVG)"
    add("strokes", "--order", action=BooleanOptionalAction, help=order)
    gaps = "draw across gaps up to this long, in the file's units or such as 0.5mm"
    add("strokes", "--join", type=_distance, metavar="DISTANCE", help=gaps)
    links = "connect the pieces by the shortest links, of any length unless one is given"
    anything = {"nargs": "?", "const": Distance(math.inf)}
    add("postman", "--join", type=_distance, metavar="DISTANCE", help=links, **anything)


def _distance(word: str) -> Distance:
    number = r"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf"
    match = re.fullmatch(f"({number}) ?({'|'.join(_MILLIMETRES)})?", word.strip().lower())
    if not match:
        raise ArgumentTypeError(f"{word!r} is not a distance such as 2 or 0.5mm")
    return Distance(float(match[1]) * _MILLIMETRES.get(match[2], 1), match[2] is not None)
