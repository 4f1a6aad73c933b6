"""Text as rows of cells, and the search for its delimiter."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
from _eulerzdd import io as kernels
from numpy.typing import NDArray

from eulerzdd.errors import FileFormatError, InputError, ResourceLimitError
from eulerzdd.graph import Ints
from eulerzdd.io.text import sizes
from eulerzdd.io.text.decoding import line_at
from eulerzdd.io.text.headers import end_columns, segment_columns
from eulerzdd.io.text.messages import either, shown
from eulerzdd.io.text.values import is_number
from eulerzdd.wording import option

__all__ = ["SHAPE", "SPACES", "Table", "quote_shapes", "quote_tuples", "read_table"]

SPACES = " "
"""The delimiter that stands for any run of spaces and tabs."""

SHAPE = re.compile(
    rb"(?:SRID=\d+;)?(?i:(?:MULTI)?(?:LINESTRING|POLYGON) ?Z?M? ?)\("
    rb"|01(?:0[25]00|E[AD]03)00[0-9A-F]0[0-9A-Fa-f]{72}"
)
"""Matches the start of a line or polygon in well-known text, or of a line in hex WKB."""

_SHAPE_TEXT = rb"(?:SRID=\d+;)?(?i:(?:MULTI)?(?:LINESTRING|POLYGON) ?Z?M? ?)\([-+\d .,()eE]*"
_SHAPE_CELL = re.compile(rb'"[^"\n]*"|\{.*|(?<![^\s,;|])(' + _SHAPE_TEXT + rb"\))")
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": SPACES, "comma": ",", "semicolon": ";"}
_SAMPLE_ROWS = 200
_SAMPLE_LINE = re.compile(rb"^(?![ \t]*(?:[#%]|//))[ \t]*[^\s].{0,4000}", re.MULTILINE)
_EXCEL_HINT = re.compile(rb'"?sep=([\t ,;|])"?[\t,;]*\n')
_QUOTED = re.compile(rb'(?<![^\s,;|])"[^"\n]*"(?![^\s,;|])')
_TUPLE = rb'\((?:[^()"\n]|\([^()"\n]{0,200}\)){1,200}\)'
_TUPLE_CELL = re.compile(rb'"[^"\n]*"|\{.*|(?<![^\s,;|])(' + _TUPLE + rb")(?![^\s,;|])")
_NO_WIDTHS = np.empty(0, dtype=np.int32)


@dataclass(frozen=True, eq=False)
class Table:
    """A selection of the non-empty rows of the text `data`. Cells are parsed on demand.

    `starts` holds each row's offset in `data`. `widths` counts each row's cells up to the last that
    is not empty; -1 marks a misplaced quote.
    """

    data: bytes
    delimiter: str
    starts: NDArray[np.uint32]
    widths: Ints

    @classmethod
    def split(cls, data: bytes, delimiter: str) -> Table:
        starts, widths = kernels.find_rows(data, delimiter, sizes.MAX_EDGES + _SAMPLE_ROWS)
        sizes.check_limit(len(starts), sizes.MAX_EDGES, "rows")
        return cls(data, delimiter, starts, widths)

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, rows: slice | NDArray[np.bool_]) -> Table:
        return Table(self.data, self.delimiter, self.starts[rows], self.widths[rows])

    def columns(self, columns: Sequence[int]) -> tuple[list[str], Ints]:
        """Return the distinct words in `columns`, and each cell's index among those words.

        The indices have a row for each row of the table, and a column for each of `columns`.
        """
        words, places = self._number(columns)
        return words, places.reshape(len(self), len(columns))

    def cells(self) -> tuple[list[str], Ints]:
        """Return the distinct words of all cells, and each cell's index among them, row by row."""
        return self._number(())

    def filled(self) -> tuple[list[str], Ints, Ints]:
        """As `cells`, but without each row's trailing empty cells. Also return each cell's row."""
        sizes.check_limit(int(self.widths.sum()), 2 * sizes.MAX_EDGES, "cells")
        rows = np.arange(len(self), dtype=np.int32).repeat(self.widths)
        return *self._number((), np.ascontiguousarray(self.widths)), rows

    def row(self, i: int) -> list[str]:
        words, places = self[i : i + 1].cells()
        return [words[place] for place in places.tolist()]

    def sample(self, rows: int = _SAMPLE_ROWS) -> list[list[str]]:
        """The first rows."""
        return [self.row(i) for i in range(min(rows, len(self)))]

    def byte_at(self, position: int) -> NDArray[np.uint8]:
        """The byte at `position` in each row."""
        return np.frombuffer(self.data, dtype=np.uint8).take(self.starts + position, mode="clip")

    def comments(self) -> NDArray[np.bool_]:
        """Whether each row begins with ``#``, ``%`` or ``//``."""
        first = self.byte_at(0)
        marked: NDArray[np.bool_] = (first == ord("#")) | (first == ord("%"))
        if (slash := first == ord("/")).any():
            marked |= slash & (self.byte_at(1) == ord("/"))
        return marked

    def place(self, i: int) -> str:
        """Return the line number and text of row `i`, worded as the subject of an error message."""
        start = int(self.starts[i])
        text = self.data[start : start + 400].partition(b"\n")[0].decode(errors="ignore")
        return f"line {line_at(self.data, start)}, {shown(text)},"

    def error(self, i: int, fault: str, *ways_out: str) -> FileFormatError:
        """Make the error that names row `i` and says what is wrong with it."""
        return FileFormatError(f"{self.place(i)} {fault}", *ways_out)

    def refuse(self, bad: NDArray[np.bool_], fault: str, *ways_out: str) -> None:
        """Raise an error for the first row that is `bad`, if any is."""
        if bad.any():
            raise self.error(int(bad.argmax()), fault, *ways_out)

    def refuse_words(
        self, bad: NDArray[np.bool_], places: Ints, fault: str, *ways_out: str
    ) -> None:
        """Raise an error for the first row that has a bad word, if any has.

        `bad` has a flag for each distinct word, and `places` holds the indices from `columns`.
        """
        if bad.any():
            raise self.error(int(bad[places].argmax()) // places.shape[1], fault, *ways_out)

    def refuse_misplaced_quotes(self) -> None:
        self.refuse(self.widths < 0, "has a quote that is not closed at the end of its cell")

    def refuse_wide_rows(self) -> None:
        widest = self.widths.max(initial=0)
        sizes.check_limit(widest, sizes.MAX_COLUMNS, "cells in a row", "put one edge on a line")

    def _number(self, columns: Sequence[int], widths: Ints = _NO_WIDTHS) -> tuple[list[str], Ints]:
        try:
            places, words = kernels.number_cells(
                self.data, self.delimiter, self.starts, widths, columns, sizes.MAX_NODES
            )
        except OverflowError:
            raise ResourceLimitError(
                f"the file has more than {sizes.MAX_NODES:,} different names or values, the limit"
            ) from None
        return words, places


def read_table(data: bytes, delimiter: str | None = None, suffix: str = "") -> Table:
    """Split `data` into a table. By default, a ``sep=`` line or the rows tell the delimiter."""
    hint = _EXCEL_HINT.match(data)
    if delimiter is None:
        delimiter = hint[1].decode() if hint else _find_delimiter(data, suffix)
    delimiter = _DELIMITER_NAMES.get(delimiter, delimiter)
    if len(delimiter) != 1 or not delimiter.isascii() or delimiter in '"\n\r':
        raise InputError(f"a delimiter is one ASCII character, 'tab' or 'space', not {delimiter!r}")
    return Table.split(data, delimiter)[1 if hint else 0 :]


def quote_shapes(data: bytes) -> bytes:
    """Quote each shape in well-known text, so that its commas and spaces do not split it."""
    return _SHAPE_CELL.sub(lambda cell: b'"%s"' % cell[1] if cell[1] else cell[0], data)


def quote_tuples(data: bytes) -> bytes:
    """Quote each tuple so that it stays one cell, if the first rows have nodes like ``(0, 1)``."""
    cells = (cell[1] or b"" for cell in _TUPLE_CELL.finditer(data, 0, 2**14))
    if not any(b"," in cell for cell in cells):
        return data
    return _TUPLE_CELL.sub(lambda cell: b'"%s"' % cell[1] if cell[1] else cell[0], data)


def _find_delimiter(data: bytes, suffix: str) -> str:
    """Find the delimiter that splits the first rows best."""
    if SHAPE.search(data, 0, 2**14):  # Shapes are long, and full of commas.
        data = re.sub(_SHAPE_TEXT + rb"\)", b"0", data[: 2**20])
    lines = [line[0] for line in islice(_SAMPLE_LINE.finditer(data), _SAMPLE_ROWS)]
    sample = (b"\n".join(lines) or data[:4000]).decode(errors="ignore").encode()
    sample = _QUOTED.sub(lambda cell: cell[0].translate(None, b"\t;,|"), sample)
    splits: dict[str, list[list[str]]] = {}
    for delimiter in "\t;,| ":
        if delimiter.encode() not in (
            sample.replace(b"\t", b" ") if delimiter == SPACES else sample
        ):
            continue
        table = Table.split(sample, delimiter)
        rows = table[table.widths > 1].sample()
        if delimiter != SPACES and any(map(end_columns, rows[:20])):
            return delimiter
        if any(map(segment_columns, rows[:20])):
            return delimiter
        if rows and (2 * len(rows) >= len(table) or _are_lone_nodes(table, rows)):
            splits[delimiter] = rows

    spaced = splits.pop(SPACES, [])
    if not splits or (suffix not in (".csv", ".tsv") and _is_spaced(spaced, splits)):
        return SPACES
    # Drop a delimiter if a rival is left in the first two cells of every row. Those cells are most
    # likely the edge's ends, which hold no delimiter.
    clean = [
        delimiter
        for delimiter, rows in splits.items()
        if not any(
            all(rival in row[0] + row[1] for row in rows) for rival in splits.keys() - {delimiter}
        )
    ]
    if clean or "\t" in splits:
        return (clean or ["\t"])[0]
    first, second, *_ = splits
    other = second if first == "," else first
    if "," in (first, second) and all(is_number(row[1]) for row in splits[other]):
        return other  # The commas are decimal marks.
    raise FileFormatError(
        f"the rows can be split at {first!r} or at {second!r}",
        either(option("delimiter", first), option("delimiter", second)),
    )


def _are_lone_nodes(table: Table, rows: list[list[str]]) -> bool:
    """Whether each one-cell row of `table` names a node that also occurs in `rows`.

    An adjacency list has such rows for the nodes with no neighbours left to list.
    """
    cells = {cell for row in rows for cell in row}
    return cells.issuperset(table[table.widths <= 1].columns([0])[0])


def _is_spaced(rows: list[list[str]], rivals: dict[str, list[list[str]]]) -> bool:
    """Whether spaces are the delimiter, although others also split the rows.

    `rows` are split at spaces, and `rivals` has the rows for each other delimiter. Spaces win if
    the others occur only as decimal commas, in NetworkX's edge data, or as stray tabs.
    """
    if rows and all(_are_coordinates(row) for row in rows):
        return True
    if not rows or any(re.search("[;,|]", row[0] + row[1]) for row in rows):
        return False
    if not all(is_number(cell) or cell[:1] == "{" for row in rows for cell in row[2:]):
        return False
    tabbed = rivals.get("\t")
    if tabbed is None or all(is_number(cell) for row in rows for cell in row):
        return len(rows) >= max(map(len, rivals.values()))
    return len(tabbed) < len(rows) and not any(" " in cell for row in tabbed for cell in row)


def _are_coordinates(row: list[str]) -> bool:
    return len(row) > 3 and all(is_number(cell) and "," not in (cell[0], cell[-1]) for cell in row)
