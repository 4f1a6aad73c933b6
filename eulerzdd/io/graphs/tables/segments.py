"""Tables of line segments. A row has two points, and equal points are one node."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from eulerzdd.errors import FileFormatError
from eulerzdd.graph import Multigraph
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.directions import from_arcs
from eulerzdd.io.graphs.given import Fit, Given
from eulerzdd.io.graphs.lines import from_lines, numbered_rows
from eulerzdd.io.graphs.tables.columns import further_columns
from eulerzdd.io.text.headers import crs_named, segment_columns
from eulerzdd.io.text.table import Table
from eulerzdd.io.text.values import as_point, column_values, is_number
from eulerzdd.labels import numbered
from eulerzdd.turns.polylines import Polylines
from eulerzdd.wording import note, option, say

__all__ = ["fit", "read"]

_HEADER_ROWS = 20
_ROWS_COMPARED = 5_000
# Points closer than this fraction of the drawing's size were surely meant to be equal.
_ROUNDING = 1e-7


def fit(given: Given) -> Fit:
    if found := _header(given):
        i, columns = found
        has_ends = given.names_its_ends or _names_its_points(given.sample[i + 1 :], columns)
        return Fit.NO if has_ends else Fit.SURE
    rows = given.sample[1:]
    if len(rows) < 2 or given.names_its_ends or {len(row) for row in rows} not in ({4}, {6}):
        return Fit.NO
    if not all(is_number(cell) for row in rows for cell in row):
        return Fit.NO
    body = _without_caption(given.rows)
    are_whole = all(cell.lstrip("-").isdecimal() for row in body.sample() for cell in row[:2])
    if not are_whole:  # Nodes are seldom named by fractions.
        return Fit.LIKELY
    return Fit.MAYBE if _do_meet(body, len(rows[0]) // 2) else Fit.NO


def read(given: Given) -> GraphFile:
    """Read a table with the coordinates of a segment's two ends, and any data, in each row."""
    given.refuse_doubtful_comments()
    rows, header = given.rows, []
    if found := _header(given):
        i, columns = found
        header, body = rows.row(i), rows[i + 1 :]
    else:
        body = rows[1:] if given.options.header else _without_caption(rows)
        columns = tuple(range(6 if len(body) and (body.widths == 6).all() else 4))
    if not len(body):
        raise FileFormatError("the file has no segment")
    body.refuse_misplaced_quotes()
    body.refuse_wide_rows()
    body.refuse(
        body.widths > (len(header) or body.widths.min()),
        "has more cells than the others",
        "Put quotes around a number that holds the delimiter.",
    )
    words, places = body.columns(columns)
    values = column_values(words, body.delimiter)
    is_bad = np.array([isinstance(x, str) or not as_point(x, 0) for x in values])
    body.refuse_words(is_bad, places, "does not have a number for each coordinate of two points")

    numbers, number_of_word = numbered(values)
    cells = number_of_word[places].reshape(2 * len(body), -1)
    read_columns = partial(further_columns, body, header, columns)
    about = crs_named(header[columns[0]], header[columns[1]]) if header else {}
    options = given.options
    if options.split or options.snap:
        if len(columns) > 4:
            text = "the segments lie in space, and {} and {} work only in the plane"
            raise FileFormatError(say(text, option("split", True), option("snap")))
        lines = Polylines.straight(np.array(numbers, dtype=np.float64)[cells].reshape(-1, 2, 2))
        once = bool(options.split) and not options.directed
        read = from_lines(lines, read_columns, options, crs=about.get("crs"), once=once)
        return replace(read, lists_arcs=True)
    firsts, ends = numbered_rows(cells)
    nodes = [tuple(map(numbers.__getitem__, point)) for point in cells[firsts].tolist()]
    coordinates = np.array(nodes, dtype=np.float64)
    _note_near_points(nodes, coordinates, is_flat=len(columns) == 4 and not about)
    return replace(
        from_arcs(nodes, ends.reshape(-1, 2), options.is_directed()),
        read_columns=read_columns,
        node_data={
            node: {"pos": tuple(xy)} for node, xy in zip(nodes, coordinates.tolist(), strict=True)
        },
        graph_data=about,
    )


def _header(given: Given) -> tuple[int, tuple[int, ...]] | None:
    """The header's row, and the columns of the first point and then of the second."""
    for i, row in enumerate(given.sample[:_HEADER_ROWS]):
        if columns := segment_columns(row):
            return i, columns
    return None


def _without_caption(rows: Table) -> Table:
    return rows[1:] if len(rows) and not any(map(is_number, rows.row(0))) else rows


def _names_its_points(rows: list[list[str]], columns: tuple[int, ...]) -> bool:
    """Whether the first two columns name the ends, and the coordinates are just their positions."""
    rows = [row for row in rows if len(row) > max(columns)]
    if min(columns) < 2 or not {row[0] for row in rows} & {row[1] for row in rows}:
        return False
    half = len(columns) // 2
    placed = {
        (row[side], *(row[i] for i in columns[side * half :][:half]))
        for row in rows
        for side in (0, 1)
    }
    return len(placed) == len({name for name, *_ in placed})


def _do_meet(body: Table, axes: int) -> bool:
    """Whether the rows, read as segments, share end points as those of a drawing do.

    An edge list with further columns of numbers, read in the same way, does not.
    """
    part = body[:_ROWS_COMPARED]
    cells = part.columns(range(2 * axes))[1].reshape(-1, axes)
    points, ends = numbered_rows(cells)
    firsts, seconds = set(ends[::2].tolist()), set(ends[1::2].tolist())
    shared = len(firsts & seconds) / max(len(firsts), len(seconds))
    if 2 * shared * len(body) >= len(part) and len(firsts & seconds) > 1:
        return True
    is_connected = not Multigraph(len(points), ends.reshape(-1, 2)).components().any()
    return is_connected and len(seconds) > 1 and len(points) <= len(part)


def _note_near_points(
    nodes: Sequence[Hashable], coordinates: NDArray[np.float64], *, is_flat: bool
) -> None:
    """Note two points that differ only by rounding.

    `is_flat` says that the drawing is plane and not in degrees, so that `snap` can be advised.
    """
    halved = coordinates / 2  # So that no difference overflows.
    size = float(np.ptp(halved, axis=0).max()) or 1
    cells = np.round((halved - halved.min(axis=0)) / size / _ROUNDING)
    order = np.lexsort(cells.T)
    near = np.flatnonzero((np.diff(cells[order], axis=0) == 0).all(axis=1))
    if len(near):
        a, b = (nodes[i] for i in order[near[0] :][:2])
        way_out = option("snap", float(f"{5 * size * _ROUNDING:.1g}")) if is_flat else "rounding"
        text = (
            "the points {} and {} are nearly equal, and were kept as two nodes; {} makes them one"
        )
        note(say(text, a, b, way_out))
