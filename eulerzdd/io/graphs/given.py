"""What every graph reader takes: a file's text, and what the user has said about it."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import islice
from numbers import Real

from eulerzdd.errors import FileFormatError, InputError, InputTypeError
from eulerzdd.io.formats import GRAPH_FORMATS, NETWORKS
from eulerzdd.io.text.decoding import line_at
from eulerzdd.io.text.headers import end_columns
from eulerzdd.io.text.messages import either, shown
from eulerzdd.io.text.table import SHAPE, Table, quote_shapes, quote_tuples, read_table
from eulerzdd.lazy import cached_property
from eulerzdd.turns import globe
from eulerzdd.wording import option, say

__all__ = ["Fit", "Given", "Reading"]

_STATEMENT = re.compile(rb"^[ \t]*(?![#%]|//)(\S.{0,4000})", re.MULTILINE)
_TIGHT_COMMENT = re.compile(rb"^[ \t]*[#%][^\s#%].{0,99}", re.MULTILINE)
_SAMPLE_LINES = 200


class Fit(IntEnum):
    """How well a file fits a shape, such as a matrix, compared with reading it as an edge list."""

    NO = 0
    MAYBE = 1  # The file is ambiguous, so an error asks the user to choose.
    LIKELY = 2  # The shape is taken, with a note.
    SURE = 3


@dataclass(frozen=True)
class Reading:
    """The options of `read_graph`.

    `mixed` is an extra one: whether the caller can take a mixed graph, by `GraphFile.oneway`.
    """

    format: str | None = None
    directed: bool | None = None
    header: bool | None = None
    encoding: str | None = None
    delimiter: str | None = None
    columns: str | Sequence[str | int] | None = None
    comments: bool | None = None
    both_ways: bool = False
    network: str | None = None
    layer: str | None = None
    crs: object = None
    split: bool | None = None
    snap: float | None = None
    one_pen: bool = False
    mixed: bool = False

    def __post_init__(self) -> None:
        for name, choices in ("format", GRAPH_FORMATS), ("network", NETWORKS):
            if (value := getattr(self, name)) not in (None, *choices):
                raise InputError(f"unknown {name} {value!r}", f"Choose from {', '.join(choices)}.")
        if self.both_ways and self.directed:
            text = "{} gives an undirected graph, so it cannot go with {}"
            raise InputError(say(text, option("both_ways", True), option("directed", True)))
        snap: object = self.snap
        if snap is not None and not (isinstance(snap, Real) and 0 <= float(snap) < math.inf):
            raise InputError(say("{} takes a distance, 0 or more, not {!r}", option("snap"), snap))
        if self.crs not in (None, "none") and not globe.is_known(self.crs):
            raise InputError(
                f"unknown coordinate system {self.crs!r}",
                "Give a code such as EPSG:32610, or 'none' for a plane.",
            )
        if not isinstance(self.delimiter, str | None):
            raise InputTypeError(f"a delimiter is a character, not {self.delimiter!r}")

    def is_directed(self, declared: bool = False) -> bool:
        """Tell whether the graph is directed: as the user says, or else as the file declares."""
        return not self.both_ways and bool(declared if self.directed is None else self.directed)

    @property
    def drops_direction(self) -> bool:
        """Whether the user has asked for an undirected graph, whatever the file says."""
        return self.both_ways or (self.directed is not None and not self.directed)


@dataclass(frozen=True, eq=False)
class Given:
    """A file's content and reading options, with cached views of it that all readers share.

    `data` is clean UTF-8, unless the format is binary. `path` is for finding companion files.
    """

    data: bytes
    suffix: str
    options: Reading
    path: str | None = None

    @cached_property
    def lines(self) -> list[str]:
        """The first 200 lines that are neither empty nor comments. Very long ones are cut short."""
        found = islice(_STATEMENT.finditer(self.data), _SAMPLE_LINES)
        return [line[1].decode(errors="ignore").strip() for line in found]

    @cached_property
    def preamble(self) -> bytes:
        """The comments and empty lines before the first line of content."""
        first = _STATEMENT.search(self.data)
        return self.data[: first.start() if first else None]

    @cached_property
    def table(self) -> Table:
        delimiter = self.options.delimiter or ("\t" if self.options.format == "tsv" else None)
        data = quote_shapes(self.data) if self._has_shapes else self.data
        return read_table(quote_tuples(data), delimiter, self.suffix)

    @cached_property
    def rows(self) -> Table:
        return self.without_comments(self.table)

    def without_comments(self, table: Table) -> Table:
        if self.options.comments is False or not (marked := table.comments()).any():
            return table
        return table[~marked]

    @cached_property
    def sample(self) -> list[list[str]]:
        """The first rows, each up to its last cell that is not empty."""
        widths = self.rows.widths[:_SAMPLE_LINES].tolist()
        return [row[:width] for row, width in zip(self.rows.sample(), widths, strict=False)]

    @cached_property
    def _has_shapes(self) -> bool:
        return bool(SHAPE.search(self.data, 0, 2**14))

    @cached_property
    def shape_cell(self) -> tuple[int, int] | None:
        """The row and the column of the first cell that holds a line or a polygon, if any does."""
        for i, row in enumerate(self.sample if self._has_shapes else ()):
            for column, cell in enumerate(row):
                if SHAPE.match(cell[:99].strip().encode()):
                    return i, column
        return None

    def refuse_doubtful_comments(self) -> None:
        """Refuse a line such as ``#1,b`` among the rows, unless the option `comments` is set.

        It could be a row that was commented out, or one whose first node begins with ``#``.
        """
        found = _TIGHT_COMMENT.search(self.data, len(self.preamble))
        if found and self.options.comments is None:
            line, text = line_at(self.data, found.start()), found[0].decode(errors="ignore")
            raise FileFormatError(
                f"line {line}, {shown(text)}, could be a comment or a row",
                either(option("comments", True), option("comments", False)),
            )

    @cached_property
    def names_its_ends(self) -> bool:
        """Whether one of the first rows has headings such as ``source`` and ``target``."""
        return any(map(end_columns, self.sample[:5]))
