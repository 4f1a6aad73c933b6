"""Edge lists, CSV and TSV: one edge a row."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np

from eulerzdd.errors import FileFormatError
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.directions import from_arcs
from eulerzdd.io.graphs.given import Given
from eulerzdd.io.graphs.oneway import with_arrows
from eulerzdd.io.graphs.tables.columns import arrows_of, declared_directions, further_columns
from eulerzdd.io.graphs.tables.layout import (
    Layout,
    check_repeated_header,
    find_layout,
    has_arrows,
    parse_columns,
)
from eulerzdd.io.graphs.tables.nodes import nodes_of
from eulerzdd.io.text.headers import end_columns, plain
from eulerzdd.io.text.messages import either, shown
from eulerzdd.io.text.table import Table
from eulerzdd.io.text.values import tidy
from eulerzdd.labels import numbered
from eulerzdd.wording import note, option, say

__all__ = ["read"]

_NOT_NODES = {
    "",
    "id",
    "fid",
    "index",
    "no",
    "edge",
    "edgeid",
    "weight",
    "length",
    "unnamed0",
    "y1",
}
# The comment with which KONECT or SNAP opens a file.
_DECLARATION = re.compile(
    rb"""(?imx) ^[ \t"]* (?: %\W* (a?sym|bip) \b
                 | [#%]\W* ((?:un)?directed) (?: \s.{0,99}(?:graph|network) | \W*$ ) )"""
)


def read(given: Given) -> GraphFile:
    """Read a table with the two ends of an edge, and any data, in each row."""
    options, table, rows = given.options, given.table, given.rows
    remarks = table[:0] if rows is table else table[table.comments()]
    table.refuse_wide_rows()
    if not len(rows):
        way_out = say("{} reads its comments as edges.", option("comments", False))
        raise FileFormatError("the file has no edge", *[way_out] * _could_be_edges(remarks))
    layout = find_layout(rows, remarks, options.header, parse_columns(options.columns))
    if not len(layout.body):
        way_out = say("{} reads the header as an edge.", option("header", False))
        raise FileFormatError(
            "the file has a header and no edge", *[way_out] * _could_be_edges(rows)
        )
    header, taken = layout.header or [], tuple(layout.ends)
    declaration = _DECLARATION.search(rows.data, 0, int(layout.body.starts[0]))
    kind = (declaration[1] or declaration[2]).decode().lower() if declaration else ""
    is_backward = np.zeros(0, dtype=np.bool_)
    if options.columns is None and has_arrows(layout):
        is_arrow, is_backward = arrows_of(layout.body)
        layout, taken = replace(layout, ends=(2, 0) if is_backward[0] else (0, 2)), (0, 1, 2)
        is_backward = is_backward != is_backward[0]
    elif (declared := declared_directions(layout.body, header, taken)) is not None:
        is_arrow = declared
    else:
        is_arrow = np.array([kind in ("asym", "directed")])

    is_size_line = bool(header and header[0].isdecimal())
    _check_widths(layout, lenient=options.columns is not None or is_size_line)
    _check_titles(layout)
    if options.comments is None and not kind:
        _check_comments(layout, remarks)
    if options.columns is None and not kind and len(taken) == 2:
        _check_columns(layout, is_confirmed=options.format == "edgelist")
    check_repeated_header(layout)

    words, places = _two_sides(*layout.words) if kind == "bip" else layout.words
    nodes, vertex = nodes_of(words, layout.body)
    ends = places if len(nodes) == len(words) else vertex[places]
    if is_backward.any():
        ends = np.where(is_backward[:, None], ends[:, ::-1], ends)
    read = replace(
        from_arcs(nodes, ends, directed=False),
        read_columns=partial(further_columns, layout.body, header, taken),
    )
    read = with_arrows(read, is_arrow, options)
    _note_multiplicities(read, header, given)
    if len(header) > max(layout.ends):
        return replace(read, end_names=(header[layout.ends[0]], header[layout.ends[1]]))
    return read


def _note_multiplicities(read: GraphFile, header: list[str], given: Given) -> None:
    """Note a column that may count parallel edges, since each row is read as one edge.

    That is a column ``multiplicity`` or ``copies``, or the weight in a KONECT file that is declared
    ``positive``.
    """
    names = [tidy(name) for name in header if plain(name) in ("multiplicity", "copies")]
    for name in ["weight"] if re.match(rb"%\W*\w+\W+positive", given.preamble) else names:
        if any(value not in (1, None) for value in read.columns.get(name, ())):
            note(
                f"each row was read as one edge, and its {shown(name)} as data; "
                "for parallel edges, repeat the row"
            )


def _could_be_edges(rows: Table) -> bool:
    return len(rows) > 0 and bool(rows.widths.min() == rows.widths.max() > 1)


def _two_sides(words: list[str], places: Ints) -> tuple[list[str], Ints]:
    """Name a bipartite graph's nodes L1, L2, … and R1, R2, …: KONECT numbers each side from 1."""
    used, ends = numbered(2 * places.astype(np.int64) + (0, 1))
    names = ["LR"[code % 2] + words[code // 2] for code in np.array(used).tolist()]
    return names, ends.reshape(-1, 2)


def _check_widths(layout: Layout, *, lenient: bool) -> None:
    """Refuse a row with too few or too many cells, since its ends may be in the wrong ones.

    With `lenient`, extra cells are allowed.
    """
    body, widths = layout.body, layout.body.widths
    body.refuse_misplaced_quotes()
    u, v = layout.ends
    if (is_short := widths <= max(u, v)).any():
        body.refuse(is_short, f"lacks a node in column {u + 1} or {v + 1}", *_better_split(layout))
    if lenient:
        return
    if layout.header:
        allowed, model = len(layout.header), "the header"
    else:
        allowed, model = len(body.row(int(widths.argmin()))), "other rows"
    body.refuse(
        widths > allowed,
        f"has more cells than the {allowed} of {model}",
        "Put quotes around a cell that holds the delimiter.",
        say("Or name the columns of the two ends, as in {}.", _columns(u, v)),
    )


def _better_split(layout: Layout) -> list[str]:
    """Advise a delimiter that gives every row its two ends, if there is one."""
    body = layout.body
    for delimiter in ",;|\t :-/~=&+_".replace(body.delimiter, ""):
        if delimiter.encode() in body.data[int(body.starts[0]) :][:4000]:
            table = Table.split(body.data, delimiter)
            rows = table[~table.comments() & (table.starts >= body.starts[0])]
            if (
                _could_be_edges(rows)
                and max(layout.ends) < rows.widths[0] <= 4
                and all(rows.row(0))
            ):
                name = {"\t": "tab", " ": "space"}.get(delimiter, delimiter)
                return [say("{} splits every row.", option("delimiter", name))]
    return []


def _columns(u: int, v: int) -> str:
    return option("columns", f"{u + 1},{v + 1}")


def _check_titles(layout: Layout) -> None:
    """Refuse a row above the edges that was set aside as a title, but may be an edge."""
    above, width = layout.above, layout.body.widths[0]
    for i, row in enumerate(above.sample()):
        words = re.split(r"[\s,;|]+", row[0]) if above.widths[i] == 1 else []
        is_broken_edge = not layout.header and len(words) <= width and layout.names & set(words)
        if is_broken_edge or (above.widths[i] == width and layout.names_a_node(row)):
            raise above.error(
                i, "names a node but is not among the edges", "Mend it, or begin it with '# '."
            )


def _check_comments(layout: Layout, remarks: Table) -> None:
    """Refuse a row that was set aside as a comment, but may be an edge.

    ``#1,b`` is an edge if ``#1`` is a node, and a comment if it is the edge ``1,b`` commented out.
    """
    remarks = remarks[remarks.widths > max(layout.ends)]
    if not len(remarks):
        return
    words, places = remarks.columns(layout.ends)
    is_node = np.array([tidy(word) in layout.names for word in words])[places]
    is_spaced = np.isin(remarks.byte_at(1), list(b" \t#%/"))
    remarks.refuse(
        np.where(is_spaced, is_node[:, 0] & (layout.ends[0] == 0), is_node.any(axis=1)),
        "could be a comment or an edge",
        either(option("comments", True), option("comments", False)),
    )


def _check_columns(layout: Layout, *, is_confirmed: bool) -> None:
    """Refuse a wide table if its first two columns may not be the ends.

    A header that names them as ends settles it. `is_confirmed` says that the user asked for an edge
    list, which leaves only the check of the header.
    """
    body, header = layout.body, layout.header
    if body.widths.max() == 2 or layout.ends != (0, 1) or (header and end_columns(header)):
        return
    words, places = layout.words
    is_first = np.zeros(len(words), dtype=np.bool_)
    is_first[places[:, 0]] = True
    are_apart = not is_first[places[:, 1]].any()
    sample = body.sample()
    if header and (are_apart or {plain(name) for name in header[:2]} & _NOT_NODES):
        raise FileFormatError(
            f"it is unclear which of the columns {', '.join(map(shown, header))} are the two ends",
            say("Name them, as in {}.", _columns(*_likeliest_ends(sample))),
        )
    if is_confirmed:
        return
    if len(body) == 1 and not header and all(re.fullmatch(r"\w+-\w+", cell) for cell in sample[0]):
        way_out = say("Put each on a line, or for one edge say {}.", _columns(0, 1))
        raise body.error(0, "could be several edges", way_out)
    if len(sample) < 3:
        return
    counts = ([str(i + first) for i in range(len(sample))] for first in (0, 1))
    if [row[0] for row in sample] in counts and (are_apart or _has_edges_after_number(body)):
        raise body.error(
            0,
            "could begin with a row number or with a node",
            say("Name the columns of the two ends, with {} or {}.", _columns(1, 2), _columns(0, 1)),
        )
    if len(sample[0]) > 3 and {cell for row in sample for cell in row[1:-1]} <= {"0", "1", "-1"}:
        raise body.error(
            0,
            "looks like a row of a matrix that is not square, which is not read",
            say("If it is an edge, say so with {}.", _columns(0, 1)),
        )


def _likeliest_ends(sample: list[list[str]]) -> tuple[int, int]:
    """Guess the columns of the ends: the two that have the most words in common."""
    columns = [set(column) for column in zip(*sample, strict=False)][:20]
    pairs = combinations(range(len(columns)), 2)
    return max(pairs, key=lambda p: (len(columns[p[0]] & columns[p[1]]), p[0] == 1))


def _has_edges_after_number(body: Table) -> bool:
    """Whether the rows look like ``number, u, v``, and not like ``u, v, weight``.

    The first column counts up in both cases if the graph is a weighted path or cycle. That has each
    node only once in its second column, so then stronger evidence is needed.
    """
    words, places = body[:10_000].columns((1, 2))
    graph = Multigraph(len(words), places)
    has_trail = not graph.components().any() and np.count_nonzero(graph.degrees % 2) <= 2
    seconds, thirds = (set(places[:, side].tolist()) for side in (0, 1))
    if len(seconds) == len(places):
        return bool(has_trail and not graph.loops.any())
    do_mix = 2 * len(seconds & thirds) >= min(len(seconds), len(thirds))
    return len(thirds) > 1 and bool(has_trail or do_mix)
