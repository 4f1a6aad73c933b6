"""Decides whether an ambiguous file is directed, and merges edges listed from both ends."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from eulerzdd.arcs import Mask, has_reverse, is_mirrored, is_one_sided, one_of_each_pair
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.given import Reading
from eulerzdd.io.graphs.lengths import LENGTH_NAMES
from eulerzdd.io.text.headers import plain
from eulerzdd.io.text.messages import counted
from eulerzdd.labels import LabelledGraph, numbered
from eulerzdd.turns.geometry import line_of
from eulerzdd.wording import note, option, say

__all__ = [
    "count_listed_twice",
    "each_once",
    "from_arcs",
    "from_neighbours",
    "listed_twice",
    "settle_both_ways",
]

_DIRECTED, _UNDIRECTED = option("directed", True), option("directed", False)
_BOTH_WAYS = option("both_ways", True)


def from_arcs(nodes: Sequence[Hashable], arcs: Ints, directed: bool) -> GraphFile:
    """Make a `GraphFile` without data. Each row of `arcs` holds two indices into `nodes`."""
    return GraphFile(LabelledGraph(Multigraph(len(nodes), arcs, directed), tuple(nodes)))


def from_neighbours(
    read: GraphFile, options: Reading, *, one_sided: bool | None = None
) -> GraphFile:
    """Decide what graph a list of neighbours stands for. `read` has an arc to each neighbour.

    If every arc has its reverse, each such pair is one undirected edge. If the arcs are one-sided
    (see `is_one_sided`), each is an undirected edge. Otherwise the graph is directed. The user's
    options override all this.

    `one_sided` says whether the format lists an edge at one end only: True if it does, False if it
    never does, and None if it may.
    """
    structure = read.graph.structure
    arcs = structure.ends
    if options.directed:
        return read.with_edges(directed=True)
    if is_mirrored(arcs) or options.both_ways:
        loops = np.bincount(arcs[structure.loops, 0])
        if len(loops) and not (loops % 2).any():
            note(
                "a node that is its own neighbour twice got two loops, as in NetworkX; "
                "if the file counts each loop twice, halve those entries"
            )
        return replace(read.with_edges(one_of_each_pair(arcs), directed=False), lists_arcs=False)
    if options.directed is False:
        return read.with_edges(directed=False)
    if one_sided is not False and is_one_sided(arcs):
        if not one_sided:
            text = (
                "each edge is listed at one end only, and was read as undirected; "
                "{} confirms that, and {} reads arrows"
            )
            note(say(text, _UNDIRECTED, _DIRECTED))
        return read.with_edges(directed=False)
    if one_sided is not False or is_one_sided(arcs):
        text = (
            "some edges are listed at one end only, so the graph was read as directed; "
            "{} confirms that, and {} makes it undirected"
        )
        note(say(text, _DIRECTED, _BOTH_WAYS))
    return read.with_edges(directed=True)


def settle_both_ways(read: GraphFile, options: Reading, *, is_town: bool) -> GraphFile:
    """Merge u -> v and v -> u into one edge, if the option `both_ways` is set.

    Without it, add a note if every edge is listed in both directions. In a town, whose one-way
    streets are listed once, the note is added if any edge is.
    """
    structure = read.graph.structure
    if not read.lists_arcs or structure.directed:
        return read
    if options.both_ways:
        return read.with_edges(each_once(read), directed=False)
    if read.line is None and is_mirrored(structure.ends) and not structure.loops.all():
        text = (
            "every edge is listed in both directions, and each was kept as two parallel edges; "
            "{} takes the two as one"
        )
        note(say(text, _BOTH_WAYS))
    elif is_town and (twice := count_listed_twice(read)):
        text = (
            "the file lists {} in both directions, and each was kept as two parallel edges; "
            "{} takes the two as one"
        )
        note(say(text, counted(twice, "edge"), _BOTH_WAYS))
    return read


def listed_twice(read: GraphFile) -> Mask:
    """Mark the edges that pair up with a reverse of the same shape and length."""
    structure = read.graph.structure
    is_twice = np.zeros(structure.m, dtype=np.bool_)
    if not read.lists_arcs:
        return is_twice
    shapes, lengths = _shapes_and_lengths(read)
    waiting: dict[Hashable, list[int]] = {}
    for edge in np.flatnonzero(has_reverse(structure.ends)).tolist():
        u, v = structure.ends[edge].tolist()
        kind = _course(shapes[edge]), _rounded(lengths[edge])
        if reverses := waiting.get((v, u, kind)):
            is_twice[[edge, reverses.pop()]] = True
        else:
            waiting.setdefault((u, v, kind), []).append(edge)
    return is_twice


def count_listed_twice(read: GraphFile) -> int:
    """Count the pairs that `listed_twice` finds, loops aside."""
    return int((listed_twice(read) & ~read.graph.structure.loops).sum()) // 2


def each_once(read: GraphFile) -> Mask:
    """Return a mask of the edges that remain when each arc is merged with its reverse.

    Two arcs with different shapes are different streets and both stay. So do loops of different
    lengths.
    """
    structure = read.graph.structure
    shapes, lengths = _shapes_and_lengths(read)
    courses = list(map(_course, shapes))
    kept = one_of_each_pair(structure.ends, numbered(courses)[1])
    waiting: set[Hashable] = set()
    for edge in np.flatnonzero(structure.loops).tolist():
        loop = int(structure.ends[edge, 0]), courses[edge] or _rounded(lengths[edge])
        kept[edge] = loop not in waiting
        waiting ^= {loop}
    return kept


def _shapes_and_lengths(read: GraphFile) -> tuple[list[Any], list[Any]]:
    """The columns that tell two edges between the same nodes apart. A missing one is all None."""
    columns = {plain(name): column for name, column in read.columns.items()}
    blank = [None] * read.graph.structure.m
    lengths = next((columns[name] for name in ("length", *LENGTH_NAMES) if name in columns), blank)
    return columns.get("geometry", blank), lengths


def _course(geometry: Any) -> Hashable:
    """Return a shape's inner points in a form that ignores its direction; None if it has none."""
    if (line := None if geometry is None else line_of(geometry)) is None:
        return None
    bends = [tuple(map(_rounded, point)) for point in line[1:-1].tolist()]
    return tuple(min(bends, bends[::-1])) or None


def _rounded(value: Any) -> str:
    try:
        return f"{float(value):.10g}"
    except (TypeError, ValueError, OverflowError):
        return str(value)
