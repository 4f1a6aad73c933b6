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
from eulerzdd.io.graphs.given import Fit, Given
from eulerzdd.io.graphs.tables.columns import further_columns
from eulerzdd.io.text import sizes
from eulerzdd.io.text.table import SPACES, Table
from eulerzdd.labels import LabelledGraph
from eulerzdd.wording import option, say

__all__ = ["PROBLEM_LINE", "fit_size_line", "read_dimacs", "read_java"]

PROBLEM_LINE = re.compile(rb"p[ \t]+[A-Za-z][\w-]*(?:[ \t]+[0-9]+){2,3}[ \t]*$", re.MULTILINE)

_COUNT = re.compile("0|[1-9][0-9]{0,17}")


def fit_size_line(given: Given) -> Fit:
    """Tell how well the first row fits a size line "n m", the numbers of vertices and edges."""
    rows, options = given.rows, given.options
    size, body = _size_line(rows), rows[1:]
    if size is None or options.format or options.header is not None:
        return Fit.NO
    if not all(_COUNT.fullmatch(word) for row in given.sample[1:20] for word in row[:2]):
        return Fit.NO
    n, m = size
    if len(rows.row(0)) == 2 and 2 * np.count_nonzero(body.widths > 2) > len(body):
        if n == len(body) == body.widths.min() and any("0" in row[2:] for row in given.sample):
            return Fit.MAYBE if m == n == 3 else Fit.NO  # It may give the size of a matrix.
        is_list = m != len(body) and len(np.unique(body.widths)) > 1
        return Fit.NO if is_list else Fit.SURE
    # Even with a wrong m, the row may be a size line: m is too large to be a vertex, and no vertex
    # exceeds n.
    if m == len(body) or (m > n and len(body) >= 10):
        words, _ = body.columns((0, 1))
        if all(_COUNT.fullmatch(word) and int(word) <= n for word in words):
            return Fit.MAYBE
    return Fit.NO


def read_java(given: Given) -> GraphFile:
    """Read a line "n m", then m lines "u v" or "u v weight"."""
    rows = given.rows
    size = _size_line(rows)
    if size is None:
        fault = "is not a size line with the numbers of vertices and edges"
        raise rows.error(0, fault) if len(rows) else FileFormatError("the file is empty")
    n, m = size
    body = rows[1:]
    if m != len(body):
        way_out = say("If it is an edge, say so with {}.", option("columns", "1,2"))
        are_edges = given.options.format is None and bool((body.widths > 1).all())
        raise rows.error(0, f"announces {m} edges, but {len(body)} follow", *[way_out] * are_edges)
    ways_out = [say("{} skips the size line.", option("header", True))] * (not given.options.format)
    graph = _numbered_graph(body, (0, 1), n, given.options.is_directed(), ways_out=ways_out)
    return GraphFile(graph, partial(further_columns, body, [], (0, 1)))


def read_dimacs(given: Given) -> GraphFile:
    """Read a line "p kind n m", then m lines "e u v", "a u v" or, in PACE, "u v"."""
    data, rows = given.data, Table.split(given.data, SPACES)
    rows = rows[~rows.comments() & (rows.byte_at(0) != ord("c"))]
    if not len(rows) or not PROBLEM_LINE.match(data, int(rows.starts[0])):
        fault = "is not a problem line such as 'p edge 5 10'"
        raise rows.error(0, fault) if len(rows) else FileFormatError("the file is empty")
    rows.refuse_wide_rows()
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
    directed = given.options.is_directed(tag == ["a"])
    extra = 3 if problem == "min" else 1  # A min-cost arc has a lower bound, a capacity and a cost.
    graph = _numbered_graph(body, columns, sum(sides), directed, extra)
    if m != len(body):
        raise rows.error(0, f"announces {m} edges, but {len(body)} follow")
    taken = range(columns[1] + 1)
    header = ["", "", "", "low", "capacity", "weight"] if problem == "min" else []
    coordinates = _coordinates(lines[kind == ord("v")])
    return GraphFile(graph, partial(further_columns, body, header, taken), coordinates)


def _size_line(rows: Table) -> tuple[int, int] | None:
    if not len(rows) or rows.widths[0] != 2:
        return None
    n, m = rows.row(0)[:2]
    return (int(n), int(m)) if _COUNT.fullmatch(n) and _COUNT.fullmatch(m) else None


def _numbered_graph(
    body: Table,
    columns: Sequence[int],
    n: int,
    directed: bool,
    extra: int = 1,
    ways_out: Sequence[str] = (),
) -> LabelledGraph:
    """Build the graph on the nodes ``1 .. n``, or on ``0 .. n - 1`` if 0 occurs and n does not.

    A row may have `extra` cells after its two ends.
    """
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
    body.refuse_words(is_bad, places, fault, *ways_out)
    ends = (numbers - first).astype(np.int32).take(places)
    return LabelledGraph(Multigraph(n, ends, directed), tuple(range(first, first + n)))


def _coordinates(lines: Table) -> dict[Hashable, dict[str, Any]]:
    """Read the nodes' positions from lines "v vertex x y"."""
    words, places = lines.columns((1, 2, 3))
    return {
        int(words[vertex]): {"pos": (words[x], words[y])}
        for vertex, x, y in places.tolist()
        if _COUNT.fullmatch(words[vertex])
    }
