"""What every graph reader takes: a file's text, and what the user has said about it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import islice

from eulerzdd.errors import FileFormatError, InputError
from eulerzdd.io.formats import GRAPH_FORMATS
from eulerzdd.io.text.decoding import line_at
from eulerzdd.io.text.headers import end_columns
from eulerzdd.io.text.messages import option, shown
from eulerzdd.io.text.table import Table, quote_tuples, read_table
from eulerzdd.lazy import cached_property

__all__ = ["Fit", "Given", "Reading"]

_STATEMENT = re.compile(rb"^[ \t]*(?![#%]|//)(\S.{0,4000})", re.MULTILINE)
_TIGHT_COMMENT = re.compile(rb"^[ \t]*[#%][^\s#%].{0,99}", re.MULTILINE)
_SAMPLE_LINES = 200


class Fit(IntEnum):
    """How well a file fits a shape, beside the reading as an edge list."""

    NO = 0
    MAYBE = 1  # The user is asked.
    LIKELY = 2  # It is taken, with a note.
    SURE = 3


@dataclass(frozen=True)
class Reading:
    """The options of `read_graph`."""

    format: str | None = None
    directed: bool | None = None
    header: bool | None = None
    encoding: str | None = None
    delimiter: str | None = None
    columns: str | Sequence[str | int] | None = None
    comments: bool | None = None
    both_ways: bool = False

    def __post_init__(self) -> None:
        if self.format is not None and self.format not in GRAPH_FORMATS:
            raise InputError(
                f"unknown format {self.format!r}; choose from {', '.join(GRAPH_FORMATS)}"
            )
        if self.both_ways and self.directed:
            raise InputError("both_ways gives an undirected graph, so it cannot go with directed")

    def is_directed(self, declared: bool = False) -> bool:
        """The user's word on direction, or else the file's."""
        return not self.both_ways and bool(declared if self.directed is None else self.directed)

    @property
    def settles_direction(self) -> bool:
        return self.directed is not None or self.both_ways


@dataclass(frozen=True, eq=False)
class Given:
    """`data` is clean UTF-8. Each view of it is made once, for all who ask."""

    data: bytes
    suffix: str
    options: Reading

    @cached_property
    def lines(self) -> list[str]:
        """The first lines that are neither empty nor comments, or their beginnings."""
        found = islice(_STATEMENT.finditer(self.data), _SAMPLE_LINES)
        return [line[1].decode(errors="ignore").strip() for line in found]

    @cached_property
    def preamble(self) -> bytes:
        """The comments on top."""
        first = _STATEMENT.search(self.data)
        return self.data[: first.start() if first else None]

    @cached_property
    def table(self) -> Table:
        delimiter = self.options.delimiter or ("\t" if self.options.format == "tsv" else None)
        return read_table(quote_tuples(self.data), delimiter, self.suffix)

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

    def refuse_doubtful_comments(self) -> None:
        """Among the rows, one such as ``#1,b`` may be struck out, or begin with a name."""
        found = _TIGHT_COMMENT.search(self.data, len(self.preamble))
        if found and self.options.comments is None:
            line, text = line_at(self.data, found.start()), found[0].decode(errors="ignore")
            raise FileFormatError(
                f"line {line}, {shown(text)}, could be a comment or a row; "
                f"say which with {option('comments', True)} or {option('comments', False)}"
            )

    @cached_property
    def names_its_ends(self) -> bool:
        """Whether a row on top has headings such as ``source`` and ``target``."""
        return any(map(end_columns, self.sample[:5]))
