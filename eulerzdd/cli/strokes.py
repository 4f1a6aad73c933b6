"""``strokes``, and what ``postman`` needs in order to draw with one line."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from eulerzdd.cli.output import trail_writer
from eulerzdd.cli.report import note
from eulerzdd.cli.subject import Subject
from eulerzdd.errors import InputError
from eulerzdd.graph import Ints
from eulerzdd.io.atomic import replacing
from eulerzdd.io.drawings.svg.writer import save_strokes
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.text.messages import counted
from eulerzdd.io.trails.destinations import PICTURE_FORMATS, format_for, suffix
from eulerzdd.plotting.artwork import Artwork
from eulerzdd.plotting.effort import Effort, format_length
from eulerzdd.plotting.plan import plan_strokes
from eulerzdd.routes.strokes import Strokes
from eulerzdd.runtime.run import Run
from eulerzdd.trail import Trail
from eulerzdd.turns.geometry import Geometry

if TYPE_CHECKING:
    from eulerzdd.cli.options.drawings import Distance

__all__ = ["linked", "strokes", "write_line"]


def strokes(subject: Subject, options: Namespace) -> None:
    """Plan the strokes and write them. For a drawing, compare the effort before and after."""
    is_svg = "page" in subject.file.graph_data
    cost = options.cost or ("angle" if is_svg else "none")
    order = is_svg if options.order is None else options.order
    _settle_output(options)
    # The first of these that applies needs positions, and is named in the error if there are none.
    asked = {"--order": order, "--join": options.join, "--picture": options.picture}
    asked |= {"an SVG": is_svg or options.format == "svg"}
    purpose = next((name for name, value in asked.items() if value), None)

    artwork = before = None
    if purpose is not None:
        artwork = _artwork(subject.file, subject.places.geometry, purpose)
        before = artwork.effort_as_given()
    if artwork is not None and options.join:
        from eulerzdd.io.drawings.joining import with_bridges

        file = with_bridges(subject.file, artwork, _in_units(options.join, subject.file))
        _note_links(file, options, "bridged", "gap")
        subject = Subject(options, file, None)
        artwork = _artwork(file, subject.places.geometry, "--join")

    write = None if options.format in ("svg", None) else trail_writer(subject)
    graph, price = subject.graph, None if cost == "none" else subject.places.cost(cost)
    planned = plan_strokes(graph, price, artwork if order else None, Run())
    if artwork is not None:
        planned = artwork.by_pen(planned)
        if options.picture:
            from eulerzdd.drawing.travel import draw_travel

            draw_travel(artwork, planned, options.picture)
        if options.format == "svg":
            save_strokes(artwork, planned, options.output or sys.stdout)
    if write is not None:
        darts, bounds = planned
        starts = graph.structure.vertex_at[darts].tolist()
        with _printing_to(options.output):
            write(
                Trail(graph, starts[i], darts[i:j].tobytes()) for i, j in pairwise(bounds.tolist())
            )
    if artwork is not None and before is not None:
        after = artwork.effort(planned)
        note(f"before: {_worded(before, artwork)}")
        note(f"after:  {_worded(after, artwork)}")
        if after.strokes > before.strokes:
            note(
                "there are more strokes than before, since no stretch is drawn twice now. --snap 0 "
                "keeps lines that only come close, and postman --open retraces instead of lifting."
            )


def linked(file: GraphFile, options: Namespace) -> GraphFile:
    """Return the file with the links that ``--join`` adds between its connected components."""
    from eulerzdd.cli.places import Places
    from eulerzdd.io.drawings.joining import with_links

    artwork = _artwork(file, Places(file, options).geometry, "--join")
    file = with_links(file, artwork, _in_units(options.join, file), options.weight)
    _note_links(file, options, "added", "link")
    return file


def write_line(file: GraphFile, geometry: Geometry | None, darts: Ints, path: str | None) -> None:
    """Write a walk as the one path of an SVG, by default to standard output."""
    if (pens := len(file.graph_data.get("pens", ()))) > 1:
        note(f"one line cannot change pens, so the first of the drawing's {pens} draws it all")
    line = Strokes(darts, np.unique([0, len(darts)]))
    save_strokes(_artwork(file, geometry, "an SVG"), line, path or sys.stdout)


def _settle_output(options: Namespace) -> None:
    """Set `options.format`, by default from the suffix of ``--output``.

    An output that is a PNG or a PDF is taken as ``--picture`` if that is not given. The format then
    stays None, and only the picture is written.
    """
    kind = None if options.format or not options.output else suffix(options.output)
    if kind in PICTURE_FORMATS and kind != "svg" and not options.picture:
        options.picture, options.output = options.output, None
    elif kind is not None:
        options.format = "svg" if kind == "svg" else format_for(options.output)
    else:
        options.format = options.format or "text"
    if options.picture:
        from eulerzdd.drawing import check_path

        check_path(options.picture)


def _artwork(file: GraphFile, geometry: Geometry | None, purpose: str) -> Artwork:
    if geometry is None:
        raise InputError(
            f"{purpose} needs the nodes' positions, and the input has none",
            "Give a table of node,x,y with --positions.",
        )
    return Artwork(geometry, file.graph_data, file.columns.get("pen", ()))


def _in_units(distance: Distance, file: GraphFile) -> float:
    """Convert the distance of ``--join`` to the drawing's own units."""
    if not distance.on_paper:
        return distance.amount
    if "unit_mm" not in file.graph_data:
        raise InputError("only an SVG has a size on paper", "Give --join a bare number.")
    return distance.amount / float(file.graph_data["unit_mm"])


def _note_links(file: GraphFile, options: Namespace, verb: str, noun: str) -> None:
    """Report how many edges ``--join`` added, and clear ``--positions``.

    The joined file carries all positions itself, including those of the nodes that joining added.
    """
    options.positions = None
    note(f"--join {verb} {counted(sum(map(bool, file.columns['link'])), noun)}")


def _worded(effort: Effort, artwork: Artwork) -> str:
    ink, travel = (format_length(length, artwork.about) for length in effort[1:])
    return f"{counted(effort.strokes, 'stroke')}, ink {ink}, travel {travel}"


@contextmanager
def _printing_to(path: str | None) -> Iterator[None]:
    if path is None:
        yield
        return
    with replacing(path, text=True) as file, redirect_stdout(file):
        yield
