"""The options of ``postman``."""

from __future__ import annotations

import math
from argparse import ArgumentTypeError, BooleanOptionalAction, Namespace

from eulerzdd.cli.options import values
from eulerzdd.cli.options.adder import Adder
from eulerzdd.io.trails.destinations import WALK_FORMATS, suffix

__all__ = ["add_options", "conflict"]


def add_options(add: Adder) -> None:
    add(
        "postman",
        "--output",
        "-o",
        dest="outputs",
        action="append",
        metavar="FILE",
        help=".gpx, .geojson, .csv (a cue sheet), .jsonl, .txt, or a picture: .png, .svg, .pdf; "
        "give it again for more files (default: standard output)",
    )
    formats = "default: by the suffix of --output, else text; svg is one line for a plotter"
    add("postman", "--format", choices=(*WALK_FORMATS, "svg"), help=formats)

    add.section = "which route"
    weight = "what to minimise (default: a column such as length, else measured lengths)"
    add("postman", "--weight", metavar="COLUMN", help=weight)
    add("postman", "--source", metavar="NODE", help="start here")
    near = "start at the node nearest to this point"
    add("postman", "--near", type=_point, metavar="LON,LAT", help=near)
    add("postman", "--target", metavar="NODE", help="finish here")
    add("postman", "--open", action="store_true", help="finish anywhere, not at the start")
    required = "a street may be left out where this column says no"
    add("postman", "--required", metavar="COLUMN", help=required)
    add("postman", "--ignore-oneway", action="store_true", help="walk any street either way")
    largest = "leave out the streets that cannot be reached or left, and say which"
    add("postman", "--largest", action="store_true", help=largest)

    add.section = "resources"
    seconds = "to improve a route that is not proved the shortest (default: 20)"
    add("postman", "--max-seconds", type=values.seconds, default=20, metavar="S", help=seconds)
    add("postman", "--seed", type=int, help="for the random choices of that search")
    add("postman", "--progress", action=BooleanOptionalAction, help="default: at a terminal")


def conflict(options: Namespace) -> str | None:
    """Say which of the options of ``postman`` cannot go together, if any."""
    if options.near and options.source is not None:
        return "--near and --source both say where to start; give one"
    outputs = options.outputs or []
    if options.format and (outputs[1:] or any(suffix(path) in ("png", "pdf") for path in outputs)):
        return "--format cannot serve a picture or several outputs; their suffixes give the format"
    return None


def _point(word: str) -> tuple[float, float]:
    east, _, north = word.strip("()[] ").partition(",")
    point = values.number(east), values.number(north)
    if not all(map(math.isfinite, point)):
        raise ArgumentTypeError(f"{word!r} is not a longitude and a latitude, such as -122.3,37.8")
    return point
