"""Formats that state their size and number their vertices: Java, DIMACS and PACE."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from functools import partial
from typing import Any

import numpy as np

from eulerzdd.errors import FileFormatError
from eulerzdd.graph import Multigraph
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.edge_list import further_columns
from eulerzdd.io.text import sizes
from eulerzdd.io.text.messages import option
from eulerzdd.io.text.table import SPACES, Table
from eulerzdd.labels import LabelledGraph

__all__ = ["PROBLEM_LINE", "has_size_line", "read_dimacs", "read_java"]

PROBLEM_LINE = re.compile(rb"p[ \t]+[A-Za-z][\w-]*(?:[ \t]+[0-9]+){2,3}[ \t]*$", re.MULTILINE)

_COUNT = re.compile("0|[1-9][0-9]{0,17}")
_AS_EDGES = f"if it is an edge, say so with {option('format', 'edgelist')}"


def has_size_line(table: Table) -> bool:
    """Whether the first row is "n m". Raises `FileFormatError` if it could as well be an edge."""
    rows = _without_comments(table)
    size = _size_line(rows)
    body = rows[1:]
    if size is None or not all(_COUNT.fullmatch(w) for row in body.sample(20) for w in row[:2]):
        return False
    n, m = size
    if len(rows.row(0)) == 2 and 2 * np.count_nonzero(body.widths > 2) > len(body):
        return True
    # A size line that is merely wrong shows itself in that m is no vertex and n bounds all others.
    if m == len(body) or (m > n and len(body) >= 10):
        words, _ = body.columns((0, 1))
        if all(_COUNT.fullmatch(word) and int(word) <= n for word in words):
            raise rows.error(
                0,
                f"could be a size line ({n} vertices, {m} edges) or an edge; "
                f"say which with {option('format', 'java')} or {option('format', 'edgelist')}",
            )
    return False


def read_java(table: Table, directed: bool | None) -> GraphFile:
    """A line "n m", then m lines "u v" or "u v weight"."""
    rows = _without_comments(table)
    size = _size_line(rows)
    if size is None:
        fault = "is not a size line with the numbers of vertices and edges"
        raise rows.error(0, fault) if len(rows) else FileFormatError("the file is empty")
    n, m = size
    body = rows[1:]
    if m != len(body):
        raise rows.error(0, f"announces {m} edges, but {len(body)} follow; {_AS_EDGES}")
    graph = _numbered_graph(body, (0, 1), n, bool(directed))
    return GraphFile(graph, partial(further_columns, body, [], (0, 1)))


def read_dimacs(data: bytes, directed: bool | None) -> GraphFile:
    """A line "p kind n m", then m lines "e u v", "a u v" or, in PACE, "u v"."""
    rows = _without_comments(Table.split(data, SPACES))
    rows = rows[rows.byte_at(0) != ord("c")]
    if not len(rows) or not PROBLEM_LINE.match(data, int(rows.starts[0])):
        fault = "is not a problem line such as 'p edge 5 10'"
        raise rows.error(0, fault) if len(rows) else FileFormatError("the file is empty")
    sizes.check_limit(rows.widths.max(), sizes.MAX_COLUMNS, "cells in a row", "check its format")
    _, problem, *counts = rows.row(0)
    if not all(map(_COUNT.fullmatch, counts)):
        raise rows.error(0, "has a size that is too large")
    *sides, m = map(int, counts)  # A bipartite PACE graph gives the size of each side.

    lines = rows[1:]
    kind = lines.byte_at(0)
    body = lines[(kind != ord("n")) & (kind != ord("v"))]
    tag = body.row(0)[:1] if len(body) else []
    columns = (1, 2) if tag in (["e"], ["a"]) else (0, 1)
    if columns[0]:
        body.refuse(body.columns([0])[1][:, 0] > 0, f"does not begin with {tag[0]!r} as edges do")
    directed = tag == ["a"] if directed is None else directed
    extra = 3 if problem == "min" else 1  # Least flow, capacity and cost.
    graph = _numbered_graph(body, columns, sum(sides), directed, extra)
    if m != len(body):
        raise rows.error(0, f"announces {m} edges, but {len(body)} follow")
    taken = range(columns[1] + 1)
    header = ["", "", "", "low", "capacity", "weight"] if problem == "min" else []
    coordinates = _coordinates(lines[kind == ord("v")])
    return GraphFile(graph, partial(further_columns, body, header, taken), coordinates)


def _without_comments(table: Table) -> Table:
    marked = table.comments()
    return table[~marked] if marked.any() else table


def _size_line(rows: Table) -> tuple[int, int] | None:
    if not len(rows) or rows.widths[0] != 2:
        return None
    n, m = rows.row(0)[:2]
    return (int(n), int(m)) if _COUNT.fullmatch(n) and _COUNT.fullmatch(m) else None


def _numbered_graph(
    body: Table, columns: Sequence[int], n: int, directed: bool, extra: int = 1
) -> LabelledGraph:
    """Vertices are ``1 .. n``, or ``0 .. n - 1`` if 0 occurs, and come in that order."""
    sizes.check_limit(n, sizes.MAX_NODES, "vertices")
    if not n:
        raise FileFormatError("the file announces no vertex")
    body.refuse_misplaced_quotes()
    body.refuse(body.widths <= columns[1], "does not have two vertices")
    body.refuse(body.widths > columns[1] + 1 + extra, "has more cells than an edge and its weight")
    words, places = body.columns(columns)
    if not "".join(words).isdecimal() or max(map(len, words)) > 18:
        words = [word if _COUNT.fullmatch(word) else "-1" for word in words]
    numbers = np.fromiter(map(int, words), dtype=np.int64)
    first = 0 if 0 in numbers and n not in numbers else 1
    is_bad = (numbers < first) | (numbers >= first + n)
    fault = f"has a vertex outside {first} to {first + n - 1}, the range that the file announces"
    body.refuse_words(is_bad, places, fault)
    ends = (numbers - first).astype(np.int32).take(places)
    return LabelledGraph(Multigraph(n, ends, directed), tuple(range(first, first + n)))


def _coordinates(lines: Table) -> dict[Hashable, dict[str, Any]]:
    """From lines "v vertex x y"."""
    words, places = lines.columns((1, 2, 3))
    return {
        int(words[vertex]): {"pos": (words[x], words[y])}
        for vertex, x, y in places.tolist()
        if _COUNT.fullmatch(words[vertex])
    }
