"""``postman``: the shortest route over every street, from a map to the files that show it."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Callable, Hashable
from contextlib import nullcontext
from dataclasses import replace

import numpy as np

from eulerzdd.cli.inputs import inputs
from eulerzdd.cli.places import Places
from eulerzdd.cli.report import Exit, note
from eulerzdd.errors import InputError
from eulerzdd.io.atomic import replacing
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.lengths import are_lengths
from eulerzdd.io.text.headers import plain
from eulerzdd.io.text.names import node_named
from eulerzdd.io.trails.destinations import PICTURE_FORMATS, format_for, suffix
from eulerzdd.io.trails.walks import geometry_for, write_itinerary
from eulerzdd.runtime.run import Run
from eulerzdd.streets.itinerary import Itinerary, street_names
from eulerzdd.streets.postman import shortest_walk
from eulerzdd.streets.reach import Ends, NoWalkError, Reach, largest
from eulerzdd.streets.town import Column, Town
from eulerzdd.turns.earth import is_on_earth, nearest_vertex, on_earth
from eulerzdd.turns.geometry import Geometry
from eulerzdd.wording import say

__all__ = ["postman"]


def postman(options: Namespace) -> Exit:
    run = Run(progress=options.progress, max_seconds=options.max_seconds)
    ((file, _),) = inputs(options, run, several=False)
    if options.join:
        from eulerzdd.cli.strokes import linked

        file = linked(file, options)
    geometry = _geometry(file, options)
    writers = [_writer(path, file, geometry, options) for path in options.outputs or ["-"]]
    town = asked = _town(file, geometry, options)

    words = options.source, options.target
    source, target = (None if word is None else node_named(file.graph, word) for word in words)
    closed = not options.open and target is None
    try:
        if options.near:
            source = _start_near(options.near, town, Ends.of(town, None, target, closed))
        if options.largest:
            town = largest(town, source=source, target=target, closed=closed)
        walk = shortest_walk(
            town, run.restarted(), source=source, target=target, closed=closed, seed=options.seed
        )
    except NoWalkError as error:
        is_drawing = geometry is not None and not geometry.lonlat
        if is_drawing and any(part.reason == "not connected" for part in error.parts):
            longer, join = "Give --join a longer distance.", "--join links the pieces."
            error.amend(longer if options.join else join)
        note(say("there is no route: {}", error.message))
        return Exit.NO

    names = street_names(file.columns, file.graph.structure.m)
    itinerary = replace(Itinerary.of(walk, file.graph, geometry, names), required=asked.required)
    for write in writers:
        write(itinerary)
    for line in itinerary.summary():
        note(line)
    return Exit.DONE


def _geometry(file: GraphFile, options: Namespace) -> Geometry | None:
    """Return where the streets lie, in longitude and latitude if the file says how to get them."""
    try:
        geometry = Places(file, options).geometry
    except InputError as error:
        if options.positions is not None or options.lonlat:
            raise
        note(say("{}, so no position is used", error.cause))
        return None
    return on_earth(geometry, "a map") if is_on_earth(geometry) else geometry


def _town(file: GraphFile, geometry: Geometry | None, options: Namespace) -> Town:
    """Read the streets from the file's columns, with a note on any default that may surprise."""

    def column(name: str | None) -> Column | None:
        return None if name is None else Column(name, file.column(name))

    weight = options.weight or file.length_column
    if weight is None:
        note("the input has no lengths, so each street counts as 1; --weight can name a column")
    elif weight != "length" and options.weight is None:
        note(f"the lengths are those of the column {weight!r}; --weight can name another")
    if options.required is None and (unused := file.column_named("required")):
        note(f"every street is walked; --required {unused} would obey the column of that name")

    oneway = np.zeros(file.graph.structure.m, np.bool_) if options.ignore_oneway else file.oneway
    shapes = file.column_named("geometry")
    unit = None
    if weight is not None and plain(weight) in (plain(file.length_column or ""), "measured"):
        unit = file.unit_of(weight)
        if shapes and not unit and not options.weight and plain(weight) == "length":
            _note_other_length(file, weight)
    return Town.of(
        file.graph,
        column(weight),
        oneway=None if oneway is None else Column("oneway", oneway),
        required=column(options.required),
        shapes=None if shapes is None else file.columns[shapes],
        geometry=geometry,
        unit=unit,
    )


def _note_other_length(file: GraphFile, name: str) -> None:
    """Note that a column is not the lines' length in metres, as after they were clipped."""
    values, metres = file.column(name), file.metres_beside(name)
    if metres and are_lengths(values):
        note(
            f"the column {name!r} sums to {sum(values):,.6g}, but the lines measure "
            f"{metres:,.0f} m; --weight measured takes their lengths instead"
        )


def _start_near(point: tuple[float, float], town: Town, ends: Ends) -> Hashable:
    """Choose the node nearest to `point` among those where a walk of the largest part can start."""
    structure, legs = town.graph.structure, Reach(town, ends).legs
    can_start = np.zeros(structure.n, dtype=np.bool_)
    # A walk starts in the first strongly connected component: at an end of an edge inside it, or at
    # the tail of the arc that leaves it.
    can_start[structure.ends[legs == 0]] = can_start[structure.ends[legs == 1, 0]] = True
    among = can_start if can_start.any() else structure.degrees > 0
    vertex, distance = nearest_vertex(town.geometry, point, among)
    away = f"{distance:,.0f} m" if is_on_earth(town.geometry) else f"{distance:.6g}"
    note(f"the route starts at {town.graph.nodes[vertex]!r}, {away} from the point of --near")
    return town.graph.nodes[vertex]


def _writer(
    path: str, file: GraphFile, geometry: Geometry | None, options: Namespace
) -> Callable[[Itinerary], object]:
    """Return a function that writes the walk to `path`.

    The format is chosen now, so that a track or a picture without positions is refused before the
    search.
    """
    is_for_plotter = suffix(path) == "svg" and geometry is not None and geometry.is_page
    if options.format == "svg" or (options.format is None and is_for_plotter):
        from eulerzdd.cli.strokes import write_line

        destination = None if path == "-" else path
        return lambda itinerary: write_line(file, geometry, itinerary.darts, destination)
    if options.format is None and suffix(path) in PICTURE_FORMATS:
        from eulerzdd import drawing

        drawing.check_drawable(file.graph.structure, geometry)
        return lambda itinerary: drawing.draw_itinerary(itinerary, path)

    format = options.format or format_for(path)
    geometry = geometry_for(format, geometry)

    def write(itinerary: Itinerary) -> None:
        with nullcontext(sys.stdout) if path == "-" else replacing(path, text=True) as out:
            write_itinerary(replace(itinerary, geometry=geometry), out, format)

    return write
