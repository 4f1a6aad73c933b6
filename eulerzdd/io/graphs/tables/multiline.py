"""NetworkX's multiline adjacency lists: a node and its degree, then a line for each neighbour."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from eulerzdd.errors import FileFormatError
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.directions import from_arcs, from_neighbours
from eulerzdd.io.graphs.given import Fit, Given
from eulerzdd.io.graphs.tables.columns import networkx_columns
from eulerzdd.io.graphs.tables.nodes import nodes_of
from eulerzdd.io.text import sizes
from eulerzdd.io.text.messages import shown
from eulerzdd.labels import numbered

__all__ = ["fit", "read"]

_COUNTED = re.compile(r"(.*[^\s,;|])[\s,;|]+([0-9]{1,9})")
_WITH_DATA = re.compile(r"([^{]*[^\s,;|{])[\s,;|]*(\{.*\})?")


def fit(given: Given) -> Fit:
    lines = given.lines
    if len(lines) < 2 or not _COUNTED.fullmatch(lines[0]):
        return Fit.NO
    try:
        entries = list(_entries(lines, whole=False))
    except FileFormatError:
        return Fit.NO
    neighbours = [(name, data) for name, data in entries if data is not None]
    if neighbours and all(data for _, data in neighbours):
        return Fit.SURE
    are_words = not any(re.search(r"[\s,;|]", re.sub(r"\(.*\)", "", n)) for n, _ in neighbours)
    return Fit.SURE if are_words and 0 < len(neighbours) < len(entries) - 1 else Fit.NO


def read(given: Given) -> GraphFile:
    """Read blocks of a line "node count" followed by that many lines "neighbour {data}"."""
    sizes.check_document(given.data, "a multiline adjacency list")
    lines = (line.strip() for line in given.data.decode().split("\n"))
    entries = list(_entries((line for line in lines if line and line[0] != "#"), whole=True))
    if not entries:
        raise FileFormatError("the file has no node")
    is_head = np.array([data is None for _, data in entries])
    order = np.argsort(~is_head, kind="stable")
    words, places = numbered([entries[i][0] for i in order.tolist()])
    nodes, vertex = nodes_of(list(map(str, words)))
    heads, neighbours = np.split(vertex[places], [is_head.sum()])
    arcs = np.column_stack([heads[is_head.cumsum()[~is_head] - 1], neighbours])
    records, record_of = numbered([data or "{}" for _, data in entries if data is not None])
    read = replace(
        from_arcs(nodes, arcs, True),
        read_columns=lambda: networkx_columns(list(map(str, records)), record_of.tolist()) or {},
    )
    return from_neighbours(read, given.options, one_sided=True)


def _entries(lines: Iterable[str], *, whole: bool) -> Iterator[tuple[str, str | None]]:
    """Yield ``(node, None)`` for a line that opens a block, and ``(neighbour, data)`` for others.

    `whole` says that `lines` is the whole file, so that the last block must be complete.
    """
    node, left = "", 0
    for line in lines:
        match = (_WITH_DATA if left else _COUNTED).fullmatch(line[:10_000])
        if not match:
            wanted = f"a neighbour of {shown(node)}" if left else "a node and its degree"
            raise FileFormatError(f"the line {shown(line)} is not {wanted}")
        if left:
            left -= 1
            yield match[1], match[2] or ""
        else:
            node, left = match[1], int(match[2])
            yield node, None
    if left and whole:
        raise FileFormatError(f"the file ends before the last {left} neighbours of {shown(node)}")
