"""Adjacency matrices. An entry counts the edges from its row's node to its column's."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eulerzdd.errors import FileFormatError
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.directions import from_arcs, from_neighbours
from eulerzdd.io.graphs.given import Fit, Given
from eulerzdd.io.text import literals, sizes
from eulerzdd.io.text.messages import shown
from eulerzdd.io.text.table import Table
from eulerzdd.io.text.values import is_number, node_values, tidy
from eulerzdd.wording import note, option, say

__all__ = ["fit", "fit_in_brackets", "read"]

Entries = NDArray[np.float64]

_TITLE_ROWS = 4
_WORDS = {"": 0, "-": 0, ".": 0, "false": 0, "true": 1}


@dataclass(frozen=True, eq=False)
class _Square:
    """Rows of entries, with or without names above them and to their left."""

    body: Table
    above: list[str] | None = None
    left: list[str] | None = None

    def entries(self) -> Entries:
        """Return the matrix, with NaN for a word that is no number."""
        n, skipped = len(self.body), self.left is not None
        words, places, row = self.body.filled()
        column = np.arange(len(row)) - (self.body.widths.cumsum() - self.body.widths)[row] - skipped
        entries, is_entry = np.zeros((n, n)), column >= 0
        values = np.array(list(map(_entry, words)))
        entries[row[is_entry], column[is_entry]] = values[places[is_entry]]
        return entries

    @property
    def is_named_twice(self) -> bool:
        return bool(self.above and self.left and set(self.above) == set(self.left))


def fit(given: Given) -> Fit:
    if _in_digits(given) is not None:
        return Fit.SURE
    square = _square(given)
    if square is None or (given.names_its_ends and not square.is_named_twice):
        return Fit.NO
    entries, n = square.entries(), len(square.body)
    if square.is_named_twice and n > 1 and entries.any() and np.isnan(entries).sum() <= n - 2:
        assert square.above is not None
        # The rows could also be two edges, each after a row number.
        are_edges_too = n == 2 and all(map(is_number, square.above))
        return Fit.MAYBE if are_edges_too else Fit.SURE
    if square.above is None and square.left is None:
        return _fit_of(entries)
    # Numbers below a header or beside a name are more often an edge list's.
    is_sparse = np.count_nonzero(entries == 0) >= n and not entries[:, 2:].all()
    return _fit_of(entries) if n > 2 and (is_sparse or _is_regular(entries)) else Fit.NO


def fit_in_brackets(given: Given) -> Fit:
    data = given.data
    # A square of n rows has n * n entries, so a long list of edges need not be parsed for this.
    has_few_rows = (max(map(data.count, (b"[", b"(", b"{"))) - 1) ** 2 <= len(data)
    is_numeric = has_few_rows and not re.search(rb"[\"':]", data)
    entries = _in_brackets(given) if is_numeric else None
    return Fit.NO if entries is None else _fit_of(entries)


def read(given: Given) -> GraphFile:
    entries = _in_brackets(given) if literals.opens(given.lines) else _in_digits(given)
    nodes: Sequence[Hashable]
    if entries is not None:
        nodes = range(len(entries))
    elif square := _square(given):
        nodes, entries = _named(square)
    else:
        raise FileFormatError(
            "the file is not a square matrix: each row needs as many entries as there are rows"
        )
    is_count = np.isfinite(entries) & (entries >= 0) & (entries == np.floor(entries))
    if not is_count.all():
        u, v = (nodes[i] for i in np.argwhere(~is_count)[0])
        raise FileFormatError(
            f"the matrix entry from {u!r} to {v!r} is not a number of edges, 0 or more",
            "Give weights as the third column of an edge list.",
        )
    sizes.check_limit(int(entries.clip(max=2.0**53).sum()), sizes.MAX_EDGES, "edges")
    counts = np.unique(entries[entries > 1])
    if given.options.format != "matrix" and (len(counts) > 3 or counts.max(initial=0) > 9):
        text = (
            "an entry such as {:.0f} was read as that many parallel edges, which {} confirms; "
            "give weights or distances as the third column of an edge list"
        )
        note(say(text, counts[-1], option("format", "matrix")))
    arcs = np.argwhere(entries).astype(np.int32).repeat(entries[entries > 0].astype(int), axis=0)
    return from_neighbours(from_arcs(nodes, arcs, True), given.options, one_sided=False)


def _fit_of(entries: Entries) -> Fit:
    """Tell how well a square of numbers fits a matrix. Its rows could also be edges with data."""
    n = len(entries)
    if n < 2 or np.isnan(entries).any():
        return Fit.NO
    if n == 2:
        is_bundle = not entries.diagonal().any() and entries[0, 1] == entries[1, 0] > 1
        return Fit.MAYBE if is_bundle else Fit.NO
    if _is_regular(entries):
        return Fit.LIKELY if n > 3 else Fit.MAYBE
    has_loop = (entries[:, 0] == entries[:, 1]).any()
    are_odd_edges = not entries[:, 2:].all() or (has_loop and not entries.all())
    return Fit.MAYBE if n > 4 or are_odd_edges else Fit.NO


def _is_regular(entries: Entries) -> bool:
    """Whether the entries look like an adjacency matrix: symmetric, loopless, or all 0 or 1."""
    is_symmetric = np.array_equal(entries, entries.T)
    return bool(is_symmetric or not entries.diagonal().any() or np.isin(entries, (0, 1)).all())


def _entry(word: str) -> float:
    if is_number(word):
        try:
            return float(word.replace(",", "."))
        except ValueError:
            return np.nan
    return _WORDS.get(word.strip().lower(), np.nan)


def _square(given: Given) -> _Square | None:
    """Find a square matrix in the rows below any titles, or return None."""
    rows = given.rows
    if len(rows) > rows.widths.max(initial=0) + _TITLE_ROWS + 1:
        return None
    for i, top in enumerate(given.sample[: _TITLE_ROWS + 1]):
        if len(top) > 1 and (square := _square_from(rows[i:], list(map(tidy, top)))):
            titles = {cell for row in given.sample[:i] for cell in row if not is_number(cell)}
            return None if titles.intersection(square.left or ()) else square
        is_size = len(top) == 2 and top[0] == str(len(rows) - i - 1) != "2"
        if len(top) > 1 and all(map(is_number, top)) and not is_size:
            break
    return None


def _square_from(rows: Table, top: list[str]) -> _Square | None:
    """Read `rows` as a square with names above it, to its left, both or neither; or None.

    `top` holds the cells of the first row.
    """
    if rows.widths.min() < 0 or abs(rows.widths.max() - len(rows)) > 1:
        return None
    sizes.check_limit(len(rows) ** 2, 2 * sizes.MAX_EDGES, "entries", "an edge list may be larger")
    words, places = rows.columns([0])
    left = [tidy(words[place]).removesuffix(":") for place in places[:, 0]]
    spelt = {name.casefold(): name for name in left[1:]}
    if len(spelt) == len(left) - 1:  # The header may differ from the rows' names in letter case.
        top = [spelt.get(name.casefold(), name) for name in top]
    n, width = len(rows), int(rows.widths.max())
    are_names = len(set(left[1:])) == n - 1
    if width == n and len(top) == n - 1 > 2 and are_names and set(top) == set(left[1:]):
        return _Square(rows[1:], top, left[1:])
    if width == n and (is_number(top[0]) or not are_names):
        return _Square(rows) if (rows.widths == n).all() else None
    if width == n and len(top) == n:
        return _Square(rows[1:], top[1:], left[1:])
    if width == n - 1 == len(set(top)) and _are_labels(top):
        return _Square(rows[1:], top)
    if width == n + 1 and len(set(left)) == n and _are_labels(left):
        return _Square(rows, None, left)
    return None


def _are_labels(words: list[str]) -> bool:
    return not any(map(is_number, words)) or _is_counting(words)


def _is_counting(words: list[str]) -> bool:
    """Whether the words count up from 0 or 1, perhaps after a V or X as R writes them."""
    numbers = [word.lstrip("VX") for word in words]
    return any(numbers == [str(i + first) for i in range(len(words))] for first in (0, 1))


def _named(square: _Square) -> tuple[Sequence[Hashable], Entries]:
    """Return the nodes and the entries. Named columns are put in the order of the rows."""
    above, left, entries = square.above, square.left, square.entries()
    if above and left and square.is_named_twice:
        column = {name: i for i, name in enumerate(above)}
        entries = entries[:, [column[name] for name in left]]
    elif above and left and _is_counting(left):
        left = None if not _is_counting(above) else left
    elif above and left and not _is_counting(above):
        stray = next(name for name in (*above, *left) if (name in above) != (name in left))
        raise FileFormatError(
            f"the matrix names {shown(stray)} on one side only; its rows and its columns must be "
            "the same nodes"
        )
    names = left or above
    nodes: Sequence[Hashable] = node_values(names) if names else range(len(entries))
    if len(set(nodes)) < len(nodes):
        raise FileFormatError("the matrix gives two of its nodes the same name")
    return nodes, entries


def _in_digits(given: Given) -> Entries | None:
    """Read a matrix with rows such as ``0110``, without delimiters; None for any other file."""
    if len(given.lines) < 3 or not all(line.isdigit() for line in given.lines):
        return None
    rows = given.data[len(given.preamble) :].split()
    if set(map(len, rows)) != {len(rows)} or not (digits := b"".join(rows)).isdigit():
        return None
    sizes.check_limit(len(digits), 2 * sizes.MAX_EDGES, "entries", "an edge list may be larger")
    entries = np.frombuffer(digits, dtype=np.uint8) - ord("0")
    return entries.astype(np.float64).reshape(len(rows), -1)


def _in_brackets(given: Given) -> Entries | None:
    rows: Any = literals.parse(given.data)
    is_square = isinstance(rows, list) and all(
        isinstance(row, list)
        and len(row) == len(rows)
        and all(isinstance(entry, int | float) for entry in row)
        for row in rows
    )
    return np.array(rows, dtype=np.float64) if rows and is_square else None
