"""Cytoscape's SIF: a node, a relation, and each node to which it has that relation."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from eulerzdd.errors import FileFormatError
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.directions import from_arcs
from eulerzdd.io.graphs.given import Fit, Given
from eulerzdd.io.graphs.tables.columns import ARROWS
from eulerzdd.io.graphs.tables.nodes import nodes_of
from eulerzdd.io.text.headers import plain
from eulerzdd.io.text.table import read_table
from eulerzdd.io.text.values import is_number
from eulerzdd.labels import numbered

__all__ = ["fit", "read"]

_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interactswith"}
_FEW = 3


def fit(given: Given) -> Fit:
    rows = [row for row in given.sample if len(row) > 1]
    if not rows or min(map(len, rows)) < 3 or given.names_its_ends:
        return Fit.NO
    sources, relations = ({row[i] for row in rows} for i in (0, 1))
    targets = {cell for row in rows for cell in row[2:]}
    if relations & (sources | targets | ARROWS.keys()) or any(map(is_number, relations)):
        return Fit.NO
    if set(map(plain, relations)) <= _RELATIONS:
        return Fit.SURE
    if not sources & targets:
        are_names = not any(map(is_number, targets)) and len(targets) > 1
        return Fit.MAYBE if len(relations) == 1 and len(sources) > 1 and are_names else Fit.NO
    if all(map(is_number, targets)):  # They may be the weights of a bipartite graph.
        return Fit.MAYBE if len(relations) <= _FEW else Fit.NO
    return Fit.LIKELY if len(relations) <= _FEW else Fit.MAYBE


def read(given: Given) -> GraphFile:
    given.refuse_doubtful_comments()
    rows = given.rows
    # If tabs separate the cells, names may hold spaces.
    if b"\t" in given.data and given.options.delimiter is None:
        rows = given.without_comments(read_table(rows.data, "\t"))
    if not len(rows):
        raise FileFormatError("the file has no edge")
    rows.refuse_misplaced_quotes()
    rows.refuse(rows.widths == 2, "has a relation but no node after it")
    words, places, row = rows.filled()
    firsts = rows.widths.cumsum() - rows.widths
    column = np.arange(len(row)) - firsts[row]
    is_target = (column > 1) & np.array([bool(word) for word in words])[places]
    is_node = is_target | (column == 0)
    used, among_used = numbered(places[is_node])
    nodes, vertex_of_used = nodes_of([words[place] for place in np.array(used)], rows)
    vertex = np.zeros(len(row), dtype=np.int32)
    vertex[is_node] = vertex_of_used[among_used]
    heads = firsts[row[is_target]]
    arcs = np.column_stack([vertex[heads], vertex[is_target]])
    return replace(
        from_arcs(nodes, arcs, given.options.is_directed()),
        read_columns=lambda: {"interaction": [words[place] for place in places[heads + 1]]},
    )
