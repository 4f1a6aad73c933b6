"""Edge lists, CSV and TSV: one edge a row.

A row that is wrongly kept or dropped changes every answer. So a row is set aside as a header, title
or comment only on evidence, and the best evidence is that its words are not nodes.
"""

from __future__ import annotations

import ast
import re
import warnings
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from eulerzdd.errors import FileFormatError
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.io.graphs.contents import Columns, GraphFile
from eulerzdd.io.text.headers import end_columns, plain
from eulerzdd.io.text.messages import option, shown
from eulerzdd.io.text.table import SPACES, Table
from eulerzdd.io.text.values import column_values, is_number, node_values, tidy
from eulerzdd.labels import LabelledGraph, numbered
from eulerzdd.lazy import cached_property

__all__ = ["further_columns", "read_edge_list"]

_HEADER_ROWS = 20  # How far down a header is looked for.
_ARROWS = {"--": False, "-": False, "<->": False, "->": True, "-->": True, "→": True}
_NOT_NODES = {"", "id", "fid", "index", "no", "edge", "edgeid", "weight", "length", "unnamed0"}
_COLUMNS = option("columns", "1,2")


@dataclass(frozen=True, eq=False)
class _Layout:
    """One way to read a table: the rows on top, the header, the edges and their two columns."""

    above: Table
    header: list[str] | None
    body: Table
    ends: tuple[int, int]

    @cached_property
    def words(self) -> tuple[list[str], Ints]:
        return self.body.columns(self.ends)

    @cached_property
    def names(self) -> set[str]:
        return set(map(tidy, self.words[0])) - {""}

    def names_a_node(self, row: list[str]) -> bool:
        """Whether `row`, read as an edge, would touch the others."""
        return any(i < len(row) and tidy(row[i]) in self.names for i in self.ends)


def read_edge_list(
    table: Table,
    *,
    directed: bool | None,
    header: bool | None,
    columns: str | Sequence[str | int] | None,
    comments: bool | None,
) -> GraphFile:
    """Read `table` with the options of `read_graph`."""
    marked = table.comments() if comments is not False else np.zeros(len(table), dtype=np.bool_)
    remarks, rows = table[marked], table[~marked] if marked.any() else table
    if not len(rows):
        advice = f"; {option('comments', False)} reads its comments as edges" * bool(len(remarks))
        raise FileFormatError(f"the file has no edge{advice}")
    layout = _find_layout(rows, remarks, header, _parse_columns(columns))
    if not len(layout.body):
        raise FileFormatError(
            f"the file has a header and no edge; {option('header', False)} reads it as one"
        )
    if columns is None and (arrow := _arrow(layout)):
        layout = replace(layout, ends=(0, 2))
        directed = _ARROWS[arrow] if directed is None else directed

    _check_widths(layout, lenient=columns is not None)
    _check_titles(layout)
    if comments is None:
        _check_comments(layout, remarks)
    if columns is None:
        _check_columns(layout)

    words, places = layout.words
    values = node_values(words)
    _check_names(layout, values)
    nodes, vertex = numbered(values)
    ends = places if len(nodes) == len(words) else vertex[places]
    graph = LabelledGraph(Multigraph(len(nodes), ends, bool(directed)), nodes)
    taken = (0, 1, 2) if columns is None and _arrow(layout) else layout.ends
    read = GraphFile(graph, partial(further_columns, layout.body, layout.header or [], taken))
    if layout.header and len(layout.header) > max(layout.ends):
        return replace(
            read, end_names=(layout.header[layout.ends[0]], layout.header[layout.ends[1]])
        )
    return read


def _parse_columns(columns: str | Sequence[str | int] | None) -> list[str] | None:
    if columns is None:
        return None
    given = columns.split(",") if isinstance(columns, str) else columns
    names = [str(column).strip() for column in given]
    if len(names) != 2 or names[0] == names[1] or any(re.fullmatch(r"-\d+|0*", n) for n in names):
        raise ValueError(
            f"columns are two different names, or numbers counted from 1, not {columns!r}"
        )
    return names


def _locate(columns: list[str], row: list[str]) -> tuple[int, int] | None:
    """The positions of the columns asked for, if `row` has the names among them."""
    names, found = list(map(plain, row)), []
    for column in columns:
        if re.fullmatch("[0-9]{1,6}", column):
            found.append(int(column) - 1)
        elif column in row:
            found.append(row.index(column))
        elif plain(column) in names:
            found.append(names.index(plain(column)))
    return (found[0], found[1]) if len(set(found)) == 2 else None


def _find_layout(
    rows: Table, remarks: Table, header: bool | None, columns: list[str] | None
) -> _Layout:
    top = rows.sample(_HEADER_ROWS)
    chosen = _locate(columns, []) if columns else None
    recognise = partial(_locate, columns) if columns and not chosen else end_columns
    first = next((i for i, width in enumerate(rows.widths[: len(top)]) if width not in (0, 1)), 0)
    bare = _Layout(rows[:first], None, rows[first:], chosen or (0, 1))

    if header is not False:
        for i, row in enumerate(top):
            if ends := recognise(row):
                headed = _Layout(rows[:i], row, rows[i + 1 :], chosen or ends)
                if header or (columns and not chosen) or _is_named_header(headed, rows, i):
                    return headed
                break
        row = _commented_header(remarks, rows)
        if len(row) == len(top[first]) and (ends := recognise(row)):
            return replace(bare, header=row, ends=chosen or ends)
    if columns and not chosen:
        wanted = " and ".join(map(repr, columns))
        raise rows.error(first, f"is not a header with the columns {wanted}")

    headed = replace(bare, header=top[first], body=rows[first + 1 :])
    if header is None:
        header = _is_unknown_header(headed, rows, first)
    return headed if header else bare


def _commented_header(remarks: Table, rows: Table) -> list[str]:
    """The cells of the last comment before the first row."""
    before = int(np.searchsorted(remarks.starts, rows.starts[0]))
    cells = remarks.row(before - 1) if before else []
    if cells:
        cells[0] = cells[0].lstrip("#%/ ")
    return cells[1:] if remarks.delimiter == SPACES and cells[:1] == [""] else cells


def _is_named_header(headed: _Layout, rows: Table, i: int) -> bool:
    """For a row with names such as ``u, v``, which nodes may have too."""
    assert headed.header is not None
    edges_above = headed.above[headed.above.widths == rows.widths[i]]
    if len(edges_above) and replace(headed, body=edges_above).names_a_node(headed.header):
        return False
    if not headed.names_a_node(headed.header):
        return True
    if len(edges_above):
        return False
    if _captions(headed) - set(headed.ends):
        return True
    _check_repeated_header(headed)
    raise _header_or_edge(rows, i)


def _is_unknown_header(headed: _Layout, rows: Table, i: int) -> bool:
    """For a first row without any of the usual names."""
    row, captions = headed.header, _captions(headed)
    assert row is not None
    sample = [_ends_of(cells, headed) for cells in (row, *headed.body.sample())]
    if not captions and len({tuple(map(_shape, ends)) for ends in sample}) == 1:
        return False
    touches = headed.names_a_node(row)
    if touches and not captions - set(headed.ends):
        return False
    if captions and not touches:
        return True
    if rows.widths[i] < 2 or _arrow(headed):
        return False
    raise _header_or_edge(rows, i)


def _ends_of(row: list[str], layout: _Layout) -> list[str]:
    return [row[i] for i in layout.ends if i < len(row)]


def _shape(name: str) -> str:
    """Equal for names of one series: all numbers, all single letters, or v1, v2 and so on."""
    return "0" if is_number(name) else "a" if len(name) == 1 else re.sub(r"\d+", "0", name)


def _captions(headed: _Layout) -> set[int]:
    """The columns in which the header has a word above nothing but numbers."""
    sample = headed.body.sample()
    return {
        i
        for i, name in enumerate(headed.header or [])
        if not is_number(name) and plain(name) not in ("", "na", "nan", "null", "none", "inf")
        if (below := [row[i] for row in sample if i < len(row) and row[i]])
        if all(map(is_number, below))
    }


def _header_or_edge(rows: Table, i: int) -> FileFormatError:
    return rows.error(
        i,
        "could be a header or an edge; "
        f"say which with {option('header', True)} or {option('header', False)}",
    )


def _arrow(layout: _Layout) -> str | None:
    """The sign between the ends, in rows such as ``a -> b``."""
    body = layout.body
    if body.delimiter != SPACES or not len(body) or body.widths[0] < 3:
        return None
    if body.row(0)[1] not in _ARROWS:
        return None
    signs, places = body.columns([1])
    body.refuse(places[:, 0] > 0, f"lacks the {signs[0]!r} of the rows before it")
    return signs[0]


def _check_widths(layout: _Layout, *, lenient: bool) -> None:
    """A row with a cell too many or too few may have its ends in the wrong cells."""
    body, widths = layout.body, layout.body.widths
    body.refuse_misplaced_quotes()
    u, v = layout.ends
    body.refuse(
        widths <= max(u, v),
        f"lacks a node in column {u + 1} or {v + 1}; if the cells are not split as they should "
        f"be, name the delimiter, as in {option('delimiter', ';')}",
    )
    if lenient:
        return
    if layout.header:
        allowed, model = len(layout.header), "the header"
    else:
        allowed, model = len(body.row(int(widths.argmin()))), "other rows"
    body.refuse(
        widths > allowed,
        f"has more cells than the {allowed} of {model}; put quotes around a cell that holds the "
        f"delimiter, or name the columns of the two ends, as in {_COLUMNS}",
    )


def _check_titles(layout: _Layout) -> None:
    above, width = layout.above, layout.body.widths[0]
    for i, row in enumerate(above.sample()):
        words = re.split(r"[\s,;|]+", row[0]) if above.widths[i] == 1 else []
        is_broken_edge = not layout.header and len(words) <= width and layout.names & set(words)
        if is_broken_edge or (above.widths[i] == width and layout.names_a_node(row)):
            raise above.error(
                i, "names a node but is not among the edges; mend it, or begin it with '# '"
            )


def _check_repeated_header(layout: _Layout) -> None:
    """Files that were joined have their header again further down."""
    words, places = layout.words
    names = _ends_of(layout.header or [], layout)
    if len(names) == 2 and all(len(name) > 1 and name in words for name in names):
        again = (places == [words.index(name) for name in names]).all(axis=1)
        layout.body.refuse(
            again, f"repeats the header; remove it, or keep both with {option('header', False)}"
        )


def _check_comments(layout: _Layout, remarks: Table) -> None:
    """``#1,b`` is an edge if ``#1`` is a node, and a comment if the edge ``1,b`` is struck out."""
    remarks = remarks[remarks.widths > max(layout.ends)]
    if not len(remarks):
        return
    words, places = remarks.columns(layout.ends)
    is_node = np.array([tidy(word) in layout.names for word in words])[places]
    is_spaced = np.isin(remarks.byte_at(1), list(b" \t#%/"))
    remarks.refuse(
        np.where(is_spaced, is_node[:, 0] & (layout.ends[0] == 0), is_node.any(axis=1)),
        "could be a comment or an edge; "
        f"say which with {option('comments', True)} or {option('comments', False)}",
    )


def _check_columns(layout: _Layout) -> None:
    """Where no heading vouches for the first two columns, look for signs that they are not ends."""
    body, header = layout.body, layout.header
    width = int(body.widths.max())
    if width == 2 or (header and end_columns(header)):
        return
    words, places = layout.words
    is_first = np.zeros(len(words), dtype=np.bool_)
    is_first[places[:, 0]] = True
    are_apart = not is_first[places[:, 1]].any()
    if header and (are_apart or {plain(name) for name in header[:2]} & _NOT_NODES):
        names = ", ".join(map(shown, header))
        raise FileFormatError(
            f"which of the columns {names} are the two ends? Name them, as in {_COLUMNS}"
        )
    sample = body.sample()
    counts = ([str(i + first) for i in range(len(sample))] for first in (0, 1))
    if are_apart and len(sample) > 2 and [row[0] for row in sample] in counts:
        raise body.error(
            0, f"could begin with a row number; name the columns of the two ends, as in {_COLUMNS}"
        )
    cells = {cell for row in sample for cell in row[1:]}
    is_square = len(body) in (width, len(sample[0]), len(sample[0]) - 1)
    if is_square and (cells <= {"0", "1"} or _is_symmetric(sample)):
        raise body.error(
            0, f"looks like a row of an adjacency matrix; if it is an edge, say so with {_COLUMNS}"
        )


def _is_symmetric(rows: list[list[str]]) -> bool:
    return len(rows) > 3 and rows == list(map(list, zip(*rows, strict=False)))


def _check_names(layout: _Layout, values: list[Hashable]) -> None:
    _check_repeated_header(layout)
    if isinstance(values[0], str):
        is_bad = np.array([not value or "\n" in str(value) for value in values])
        fault = "has a node whose name is empty or runs past the line"
        layout.body.refuse_words(is_bad, layout.words[1], fault)


def further_columns(body: Table, header: list[str], taken: Sequence[int]) -> Columns:
    """The columns other than `taken`. Without a heading, a first one of numbers is ``weight``."""
    columns: Columns = {}
    for i in range(int(body.widths.max(initial=0))):
        if i in taken:
            continue
        words, places = body.columns([i])
        rows = places[:, 0].tolist()
        if not header and (records := _networkx_data(words)):
            for key in dict.fromkeys(key for record in records for key in record):
                columns[str(key)] = [records[row].get(key) for row in rows]
            continue
        values = column_values(words, body.delimiter)
        name = tidy(header[i]) if i < len(header) else ""
        if not header and i == max(taken) + 1 and any(map(is_number, words)):
            name = "weight"
        columns[name if name and name not in columns else f"column{i + 1}"] = [
            values[row] for row in rows
        ]
    return columns


def _networkx_data(words: list[str]) -> list[dict[Any, Any]] | None:
    """The dictionaries that `networkx.write_edgelist` puts after the ends: literals, never code."""
    if not all(word[:1] == "{" and len(word) < 10_000 for word in words):
        return None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About odd escapes, as if the file were source code.
            records = [ast.literal_eval(re.sub(r"\bnp\.\w+\(", "(", word)) for word in words]
    except (ValueError, TypeError, SyntaxError, MemoryError, RecursionError, OverflowError):
        return None
    return records if all(isinstance(record, dict) for record in records) else None
