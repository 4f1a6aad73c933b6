"""Where the header, the edges and their two ends lie in an edge list.

A row that is wrongly kept or dropped changes every answer. So a row is set aside as a header, title
or comment only on evidence, and the best evidence is that its words are not nodes.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from eulerzdd.errors import FileFormatError, InputError
from eulerzdd.graph import Ints
from eulerzdd.io.graphs.tables.columns import ARROWS
from eulerzdd.io.text.headers import end_columns, plain
from eulerzdd.io.text.messages import either
from eulerzdd.io.text.table import SPACES, Table
from eulerzdd.io.text.values import is_number, tidied, tidy
from eulerzdd.lazy import cached_property
from eulerzdd.wording import note, option, say

__all__ = ["Layout", "check_repeated_header", "find_layout", "has_arrows", "parse_columns"]

_HEADER_ROWS = 20  # How far down a header is looked for.
_HEADER, _NO_HEADER = option("header", True), option("header", False)


@dataclass(frozen=True, eq=False)
class Layout:
    """One way to read a table: any titles `above`, the header, the edges, and the ends' columns."""

    above: Table
    header: list[str] | None
    body: Table
    ends: tuple[int, int]

    @cached_property
    def words(self) -> tuple[list[str], Ints]:
        return self.body.columns(self.ends)

    @cached_property
    def names(self) -> set[str]:
        return set(tidied(self.words[0])) - {""}

    def names_a_node(self, row: list[str]) -> bool:
        """Whether `row`, read as an edge, would share a node with the edges in `body`."""
        return any(i < len(row) and tidy(row[i]) in self.names for i in self.ends)


def parse_columns(columns: str | Sequence[str | int] | None) -> list[str] | None:
    if columns is None:
        return None
    given = (
        columns
        if isinstance(columns, Iterable) and not isinstance(columns, str)
        else str(columns).split(",")
    )
    names = [str(column).strip() for column in given]
    if len(names) != 2 or names[0] == names[1] or any(re.fullmatch(r"-\d+|0*", n) for n in names):
        raise InputError(
            f"columns are two different names, or numbers counted from 1, not {columns!r}"
        )
    return names


def _locate(columns: list[str], row: list[str]) -> tuple[int, int] | None:
    """Return the indices of the two `columns`, given by number or by a name in `row`; or None."""
    names, found = list(map(plain, row)), []
    for column in columns:
        if re.fullmatch("[0-9]{1,6}", column):
            found.append(int(column) - 1)
        elif column in row:
            found.append(row.index(column))
        elif plain(column) in names:
            found.append(names.index(plain(column)))
    return (found[0], found[1]) if len(set(found)) == 2 else None


def find_layout(
    rows: Table, remarks: Table, header: bool | None, columns: list[str] | None
) -> Layout:
    """Find the header, the rows of edges, and the columns of their ends.

    `remarks` are the comment rows, one of which may be the header. `header` and `columns` are the
    user's options.
    """
    top = rows.sample(_HEADER_ROWS)
    chosen = _locate(columns, []) if columns else None
    recognise = partial(_locate, columns) if columns and not chosen else end_columns
    first = next((i for i, width in enumerate(rows.widths[: len(top)]) if width not in (0, 1)), 0)
    bare = Layout(rows[:first], None, rows[first:], chosen or (0, 1))

    if header is not False:
        if top[first][:1] == [""] and _numbers_columns(top[first][1 : rows.widths[first]]):
            # pandas has written its index before columns that have no names.
            return Layout(rows[:first], top[first], rows[first + 1 :], chosen or (1, 2))
        for i, row in enumerate(top):
            if ends := recognise(row):
                headed = Layout(rows[:i], row, rows[i + 1 :], chosen or ends)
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
        if not header:
            _doubt_first_edge(bare)
    return headed if header else bare


def _commented_header(remarks: Table, rows: Table) -> list[str]:
    """The cells of the last comment before the first row."""
    before = int(np.searchsorted(remarks.starts, rows.starts[0]))
    cells = remarks.row(before - 1) if before else []
    if cells:
        cells[0] = cells[0].lstrip("#%/ ")
    return cells[1:] if remarks.delimiter == SPACES and cells[:1] == [""] else cells


def _is_named_header(headed: Layout, rows: Table, i: int) -> bool:
    """Whether row `i`, which has headings such as ``u, v``, is a header and not an edge.

    Nodes may have such names too. Raise an error if the evidence does not settle it.
    """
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
    check_repeated_header(headed)
    raise _header_or_edge(rows, i)


def _is_unknown_header(headed: Layout, rows: Table, i: int) -> bool:
    """Whether row `i`, the first, is a header although it has none of the usual headings.

    Raise an error if the evidence does not settle it.
    """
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
    if not touches and _numbers_columns(row):
        text = (
            "{} was read as a header that numbers the columns; "
            "{} confirms that, and {} keeps it as an edge"
        )
        note(say(text, rows.place(i), _HEADER, _NO_HEADER))
        return True
    if rows.widths[i] < 2 or has_arrows(headed):
        return False
    raise _header_or_edge(rows, i)


def _numbers_columns(row: list[str]) -> bool:
    """Whether `row` is 0, 1, 2, …, the header that pandas writes for columns without names."""
    return len(row) > 1 and row == list(map(str, range(len(row))))


def _doubt_first_edge(bare: Layout) -> None:
    """Question a first row that looks like an edge, but may be something else.

    Raise an error if it may give the numbers of nodes and edges. Add a note if it may be a header.
    """
    body, (words, places) = bare.body, bare.words
    if len(body) < 3 or body.widths[0] < 2 or has_arrows(bare):
        return
    row, first, rest = body.row(0), places[0], places[1:]
    is_met = [bool((rest == place).any()) for place in set(first.tolist())]
    n, m = str(len(words) - is_met.count(False)), str(len(rest))
    if row == [n, n, m] or (row in ([n, m], [m, n]) and not all(is_met)):
        raise body.error(
            0,
            f"could give the sizes ({n} nodes, {m} edges) or be an edge",
            say("Skip it with {}, or keep it with {}.", _HEADER, _NO_HEADER),
        )
    is_apart = not any(is_met) and len(words) <= len(body) + 2
    if is_apart or (_numbers_columns(row) and _stands_out(bare, is_pendant=not all(is_met))):
        text = "{} was read as an edge, but may be a header; {} skips it, and {} confirms the edge"
        note(say(text, body.place(0), _HEADER, _NO_HEADER))


def _stands_out(bare: Layout, *, is_pendant: bool) -> bool:
    """Whether the first edge is suspicious enough to be a header.

    It is if it is repeated more often than any other edge, as in concatenated files. It also is if
    it raises the number of odd vertices from two to four, and is repeated or pendant.
    """
    body, places = bare.body, bare.words[1]
    first, *others = Counter(map(frozenset, places[:10_000].tolist())).values()
    is_repeated = body.row(0) in body[1:].sample()
    if is_repeated and others and first > max(others):
        return True
    is_odd = np.bincount(places.reshape(-1)) % 2 == 1
    spoils = is_odd[places[0]].all() and is_odd.sum() == 4
    return bool(spoils and (is_repeated or (is_pendant and body.delimiter != SPACES)))


def _ends_of(row: list[str], layout: Layout) -> list[str]:
    return [row[i] for i in layout.ends if i < len(row)]


def _shape(name: str) -> str:
    """Return a name's pattern: one for all numbers, one for single letters, one for v1, v2, …."""
    return "0" if is_number(name) else "a" if len(name) == 1 else re.sub(r"\d+", "0", name)


def _captions(headed: Layout) -> set[int]:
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
    return rows.error(i, "could be a header or an edge", either(_HEADER, _NO_HEADER))


def has_arrows(layout: Layout) -> bool:
    """Tell whether a sign stands between the ends, as in ``a -> b``."""
    body = layout.body
    return len(body) > 0 and body.widths[0] >= 3 and body.row(0)[1] in ARROWS


def check_repeated_header(layout: Layout) -> None:
    """Refuse a table whose header occurs again among the edges, as in concatenated files."""
    words, places = layout.words
    names = _ends_of(layout.header or [], layout)
    if len(names) == 2 and all(len(name) > 1 and name in words for name in names):
        again = (places == [words.index(name) for name in names]).all(axis=1)
        way_out = say("Remove it, or keep both with {}.", _NO_HEADER)
        layout.body.refuse(again, "repeats the header", way_out)
