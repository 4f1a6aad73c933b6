"""Which way edges lead where a file leaves room for doubt, and edges listed from both ends."""

from __future__ import annotations

import re
from collections.abc import Collection, Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from eulerzdd.arcs import Mask, is_mirrored, is_one_sided, one_of_each_pair
from eulerzdd.errors import FileFormatError
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.given import Reading
from eulerzdd.io.text.headers import plain
from eulerzdd.io.text.messages import option
from eulerzdd.labels import LabelledGraph, numbered
from eulerzdd.wording import note

__all__ = ["from_arcs", "from_neighbours", "one_direction", "settle_both_ways"]

_DIRECTED, _UNDIRECTED = option("directed", True), option("directed", False)
_NUMBER = re.compile(r"[-+]?[\d.]+(?:[eE][-+]?\d+)?")


def one_direction(declared: Collection[bool], options: Reading) -> bool:
    """Whether the graph is directed, where each edge declares it for itself."""
    if True in declared and False in declared and not options.settles_direction:
        raise FileFormatError(
            "the file has both directed and undirected edges, and a graph has one kind; "
            f"make them all alike with {_DIRECTED} or {_UNDIRECTED}"
        )
    return options.is_directed(True in declared)


def from_arcs(nodes: Sequence[Hashable], arcs: Ints, directed: bool) -> GraphFile:
    return GraphFile(LabelledGraph(Multigraph(len(nodes), arcs, directed), tuple(nodes)))


def from_neighbours(
    read: GraphFile, options: Reading, *, one_sided: bool | None = None
) -> GraphFile:
    """The graph whose arcs in `read` lead from each node to its neighbours.

    If each has its reverse, the two are one edge. Otherwise the graph is directed, unless the arcs
    are one-sided; `one_sided` is True for a format that is written so, None for one that may be.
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
            note(
                "each edge is listed at one end only, and was read as undirected; "
                f"{_UNDIRECTED} confirms that, and {_DIRECTED} reads arrows"
            )
        return read.with_edges(directed=False)
    if one_sided is not False or is_one_sided(arcs):
        note(
            "some edges are listed at one end only, so the graph was read as directed; "
            f"{_DIRECTED} confirms that, and {option('both_ways', True)} makes it undirected"
        )
    return read.with_edges(directed=True)


def settle_both_ways(read: GraphFile, options: Reading) -> GraphFile:
    """Take u -> v with v -> u as one edge if asked to. If not, note a file that looks like it."""
    structure = read.graph.structure
    if not read.lists_arcs or structure.directed:
        return read
    if options.both_ways:
        return read.with_edges(_each_once(read), directed=False)
    if read.line is None and is_mirrored(structure.ends) and not structure.loops.all():
        note(
            "every edge is listed in both directions, and each was kept as two parallel edges; "
            f"{option('both_ways', True)} takes the two as one"
        )
    return read


def _each_once(read: GraphFile) -> Mask:
    """Two arcs with different courses are different streets, as are loops of different lengths."""
    structure = read.graph.structure
    columns = {plain(name): column for name, column in read.columns.items()}
    blank = [None] * structure.m
    courses = list(map(_course, columns["geometry"])) if "geometry" in columns else blank
    kept = one_of_each_pair(structure.ends, numbered(courses)[1])
    lengths = columns.get("length", columns.get("weight", blank))
    waiting: set[Hashable] = set()
    for edge in np.flatnonzero(structure.loops).tolist():
        loop = int(structure.ends[edge, 0]), courses[edge] or _rounded(lengths[edge])
        kept[edge] = loop not in waiting
        waiting ^= {loop}
    return kept


def _course(geometry: Any) -> Hashable:
    """The bends of a line in well-known text, the same from either end. None if it is straight."""
    if not isinstance(geometry, str):
        return None
    bends = [tuple(map(_rounded, _NUMBER.findall(point))) for point in geometry.split(",")[1:-1]]
    return tuple(min(bends, bends[::-1])) or None


def _rounded(value: Any) -> str:
    try:
        return f"{float(value):.10g}"
    except (TypeError, ValueError, OverflowError):
        return str(value)
