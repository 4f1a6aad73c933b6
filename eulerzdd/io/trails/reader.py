"""Reads claimed trails back, for `verify_trail` to judge."""

from __future__ import annotations

import io
import json
import re
from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eulerzdd.errors import FileFormatError, InputError
from eulerzdd.graph import Ints
from eulerzdd.io.formats import TRAIL_FORMATS
from eulerzdd.io.text.decoding import Source, read_text
from eulerzdd.io.text.headers import end_columns, plain
from eulerzdd.io.text.messages import naming_file
from eulerzdd.io.text.names import Names
from eulerzdd.io.text.table import SPACES, Table, read_table
from eulerzdd.io.trails.writer import json_values
from eulerzdd.labels import LabelledGraph, frozen, numbered
from eulerzdd.lazy import cached_property
from eulerzdd.verify import Claim

__all__ = ["read_trails"]

_FIRST_LINE = re.compile(rb"^[ \t]*([^\s#].{0,4000})", re.MULTILINE)
_ARROW = re.compile(r"[-~]>|→|([-~])(.+)\1>")
_PAIR = re.compile(rb'\((?:"(?:[^"]|"")*"|[^(),"]*),(?:"(?:[^"]|"")*"|[^(),"]*)\)\s*')


def read_trails(
    path_or_file: Source,
    graph: LabelledGraph,
    *,
    format: str | None = None,
    source: Hashable | None = None,
    encoding: str | None = None,
) -> Iterator[Claim]:
    """Yield each trail in a file that `write_trails` or a person wrote, on the nodes of `graph`.

    A file without a trail is refused, unless the graph has no edges. In the format ``pairs``, an
    undirected edge may be given either way round. Pairs are reversed as needed to join up, starting
    at `source` if the first pair has it.
    """
    if format is not None and format not in TRAIL_FORMATS:
        raise InputError(f"unknown format {format!r}; choose from {', '.join(TRAIL_FORMATS)}")
    with naming_file(path_or_file):
        data = read_text(path_or_file, encoding)
        reader = _Reader(graph, source)
        formats = {
            "text": reader.text,
            "jsonl": reader.json_lines,
            "csv": reader.csv,
            "pairs": reader.pairs,
        }
        walk = None
        for walk in formats[format or _format_of(data)](data):
            yield walk
        if walk is None:
            if graph.structure.m:
                raise FileFormatError("the file holds no trail")
            yield Claim.through((), np.empty(0, dtype=np.int32))


def _format_of(data: bytes) -> str:
    found = _FIRST_LINE.search(data)
    line = found[1] if found else b""
    if re.match(rb'\{\s*"|\[[^\n]*\]\s*$', line):
        return "jsonl"
    if _PAIR.fullmatch(line):
        return "pairs"
    is_header = end_columns(re.split("[,;\t]", line.decode(errors="ignore")))
    return "csv" if is_header or re.fullmatch(b"sep=.", line) else "text"


class _Reader:
    """Reads claimed trails on one graph, with a method for each format."""

    def __init__(self, graph: LabelledGraph, source: Hashable | None) -> None:
        self._graph = graph
        self._source = source
        self._nodes = Names(graph.nodes)

    @cached_property
    def _keys(self) -> Names:
        return Names(self._graph.numbered_keys[0])

    def text(self, data: bytes) -> Iterator[Claim]:
        """Read a trail from each line, with or without arrows.

        A file with one node on each line is read as a single trail.
        """
        rows = _rows(data, SPACES)
        if len(rows) > 1 and rows.widths.max() == 1 and self._is_node(rows.row(0)[0]):
            yield Claim.through(*_named(self._nodes, *rows.cells()))
            return
        for i in range(len(rows)):
            words, places = rows[i : i + 1].cells()
            if len(places) > 1 and _ARROW.fullmatch(words[places[1]]):
                yield self._arrows(rows, i, words, places)
                continue
            if "," in words[0] and not self._is_node(words[0]):
                line = io.BytesIO(data)
                line.seek(int(rows.starts[i]))
                words, places = Table.split(line.readline(), ",").cells()
            yield Claim.through(*_named(self._nodes, words, places))

    def _is_node(self, word: str) -> bool:
        return self._nodes.value(word) in self._graph.vertex_of

    def _arrows(self, rows: Table, i: int, words: list[str], places: Ints) -> Claim:
        """Read row `i`, in which nodes alternate with arrows that may carry keys."""
        distinct, arrow_at = numbered(places[1::2])
        arrows = [m for place in np.array(distinct) if (m := _ARROW.fullmatch(words[place]))]
        if len(arrows) < len(distinct) or len(places) % 2 == 0:
            raise rows.error(i, "does not alternate between nodes and arrows")
        keys = None
        if any(arrow[2] for arrow in arrows):
            keys = [self._keys.value(arrow[2]) if arrow[2] else 0 for arrow in arrows], arrow_at
        return Claim.through(*_named(self._nodes, words, places[::2]), keys)

    def csv(self, data: bytes) -> Iterator[Claim]:
        """Read a step from each row. A new value in the column ``trail`` begins a new trail."""
        table = read_table(data, suffix=".csv")
        table.refuse_wide_rows()
        rows = table[~table.comments()]
        if not len(rows):
            return
        header, body = rows.row(0), rows[1:]
        ends, headings = end_columns(header), list(map(plain, header))
        if ends is None:
            raise rows.error(0, "is not a header with the columns source and target")
        body.refuse_misplaced_quotes()
        body.refuse(body.widths <= max(ends), "lacks a node")
        body.refuse(body.widths > len(header), "has more cells than the header")
        firsts = []
        if "trail" in headings:
            words, places = body.columns([headings.index("trail")])
            if all(map(str.isdigit, words)):
                firsts = (np.flatnonzero(np.diff(places[:, 0])) + 1).tolist()
        for first, last in pairwise([0, *firsts, len(body)] if len(body) else []):
            steps, keys = body[first:last], None
            if "key" in headings:
                words, places = steps.columns([headings.index("key")])
                keys = _named(self._keys, words, places[:, 0], spreadsheet=True)
            yield Claim.along(*_named(self._nodes, *steps.columns(ends), spreadsheet=True), keys)

    def pairs(self, data: bytes) -> Iterator[Claim]:
        """Read a step ``(u,v)`` from each line. An empty line begins a new trail."""
        rows, gaps = _without_brackets(data)
        firsts = np.unique([0, *np.searchsorted(rows.starts, gaps), len(rows)]).tolist()
        trails = [rows[first:last] for first, last in pairwise(firsts)]
        for steps in [rows] if 0 < len(rows) <= self._graph.structure.m else trails:
            nodes, ends = _named(self._nodes, *steps.columns((0, 1)))
            yield Claim.along(
                nodes, ends if self._graph.structure.directed else self._turn(nodes, ends)
            )

    def _turn(self, nodes: Sequence[Hashable], ends: Ints) -> Ints:
        """Reverse pairs as needed so that each begins where the one before it ends.

        From the first pair that cannot be joined up, the rest are left as they are.
        """
        u, v = ends.T
        if np.array_equal(u[1:], v[:-1]) and self._source in (None, nodes[u[0]]):
            return ends
        starts = [start for start in ends[0] if nodes[start] == self._source] or ends[0]
        # A step from x along (u, v) leads to x ^ u ^ v, so a running XOR gives every head.
        crossed = np.bitwise_xor.accumulate(u ^ v)
        best = np.empty((0, 2), dtype=np.int32)
        for start in starts:
            heads = crossed ^ start
            tails = heads ^ u ^ v
            joined = int(np.append((tails == u) | (tails == v), False).argmin())
            if joined > len(best):
                best = np.column_stack([tails[:joined], heads[:joined]])
        return np.concatenate([best, ends[len(best) :]])

    def json_lines(self, data: bytes) -> Iterator[Claim]:
        """Read from each line a list of nodes, or an object with ``vertices`` and ``keys``."""
        node_of, key_of = (
            dict(zip(json_values(names.values), names.values, strict=True))
            for names in (self._nodes, self._keys)
        )
        for number, line in enumerate(io.BytesIO(data), 1):
            if line.isspace():
                continue
            try:
                # The index may be too long for `int`, and is not needed.
                record = json.loads(re.sub(rb'^\{"index":\d+,', b"{", line))
                record = record if isinstance(record, dict) else {"vertices": record}
                nodes, places = _from_json(record["vertices"], node_of, self._nodes)
                keys = _from_json(record["keys"], key_of, self._keys) if "keys" in record else None
            except (ValueError, KeyError, TypeError, RecursionError):
                raise FileFormatError(
                    f'line {number} is not JSON such as {{"vertices": [1, 2, 3, 1]}}'
                ) from None
            if keys and len(keys[1]) != len(places) - 1:
                raise FileFormatError(f"line {number} does not have one key for each step")
            yield Claim.through(nodes, places, keys)


def _rows(data: bytes, delimiter: str) -> Table:
    table = Table.split(data, delimiter)
    rows = table[table.byte_at(0) != ord("#")]
    rows.refuse_misplaced_quotes()
    return rows


def _without_brackets(data: bytes) -> tuple[Table, NDArray[np.intp]]:
    """Parse lines of the form ``(u,v)`` as a table with two columns.

    Return it with the offsets of the empty lines in its text. Only the brackets are removed, so
    errors still give the right line numbers.
    """
    text = np.frombuffer(data + b"\n", dtype=np.uint8)
    ends = np.flatnonzero(text == ord("\n"))
    starts = np.append(0, ends[:-1] + 1)
    first, last = text.take(starts), text.take(ends - 1)
    is_pair = (first == ord("(")) & (last == ord(")"))
    others = np.flatnonzero(~is_pair)
    is_empty, is_remark = starts[others] == ends[others], first[others] == ord("#")
    fault = "is not a pair such as (1,2)"
    if not (is_empty | is_remark).all():
        stripped = b"\n".join(line.strip(b" \t") for line in data.split(b"\n"))
        if stripped != data:
            return _without_brackets(stripped)
        wrong = starts[others[~(is_empty | is_remark)]].astype(np.uint32)
        raise Table(data, ",", wrong, np.ones(len(wrong), dtype=np.int32)).error(0, fault)
    is_kept = np.ones(len(text), dtype=np.bool_)
    is_kept[starts[is_pair]] = is_kept[ends[is_pair] - 1] = False
    rows = Table.split(text[is_kept].tobytes(), ",")
    # Each pair above a line has lost two brackets, which moves the line's offset back.
    moved = starts[others] - 2 * (others - np.arange(len(others)))
    if is_remark.any():
        rows = rows[~np.isin(rows.starts, moved[is_remark])]
    rows.refuse_misplaced_quotes()
    rows.refuse(rows.widths != 2, fault)
    return rows, moved[is_empty]


def _named(
    names: Names, words: list[str], places: Ints, *, spreadsheet: bool = False
) -> tuple[Sequence[Hashable], Ints]:
    """Return the distinct values that some cells name, and each cell's index among them.

    Two different words may name one value.
    """
    values, place_of_word = numbered(names.values_of(words, spreadsheet=spreadsheet))
    return values, places if len(values) == len(words) else place_of_word[places]


def _from_json(
    items: Any, value_of: dict[Hashable, Hashable], names: Names
) -> tuple[Sequence[Hashable], Ints]:
    if not isinstance(items, list):
        raise TypeError
    distinct, places = numbered(map(frozen, items) if list in map(type, items) else items)
    values, place_of = numbered(
        value_of[item] if item in value_of else names.value(str(item)) for item in distinct
    )
    return values, place_of[places]
