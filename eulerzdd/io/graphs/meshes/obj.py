"""Wavefront OBJ: vertices ``v``, faces ``f`` and lines ``l``. Vertices are numbered from 1."""

from __future__ import annotations

import re

import numpy as np

from eulerzdd.graph import Ints
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.given import Given
from eulerzdd.io.graphs.meshes.surface import Mesh, Numbers, mesh_graph
from eulerzdd.io.text.table import SPACES, Table

__all__ = ["read"]


def read(given: Given) -> GraphFile:
    data = re.sub(rb"#.*", b"", given.data)
    data = re.sub(rb"\\[ \t]*\n", b" ", data)
    table = Table.split(re.sub(rb"/\S*", b"", data), SPACES)  # No texture or normal is needed.
    words, places = table.columns([0])
    kind = np.array([word.lower()[:6] for word in words], dtype=str)[places[:, 0]]
    table.refuse(np.isin(kind, ("curv", "surf")), "is a free-form shape; export it as polygons")
    is_vertex, is_face, is_line = kind == "v", (kind == "f") | (kind == "fo"), kind == "l"
    before = is_vertex.cumsum()
    corners, _ = _vertex_lists(table[is_face], before[is_face])
    stops, line = _vertex_lists(table[is_line], before[is_line])
    lines = np.column_stack([stops[:-1], stops[1:]])[line[:-1] == line[1:]]
    sides = table.widths[is_face].astype(np.int64) - 1
    return mesh_graph(Mesh(_points(table[is_vertex]), corners, sides, lines, 1), given.options)


def _points(rows: Table) -> np.ndarray:
    words, places = rows.columns((1, 2, 3))
    values = np.array(list(map(_coordinate, words)), dtype=np.float64)
    rows.refuse_words(~np.isfinite(values), places, "does not have three numbers for x, y and z")
    return values[places]


def _coordinate(word: str) -> float:
    try:
        return float(word.replace(",", "."))  # Some exporters write a decimal comma.
    except ValueError:
        return np.nan


def _vertex_lists(rows: Table, before: Numbers) -> tuple[Numbers, Ints]:
    """Return the vertices that some rows list, and the row of each.

    A negative index counts back from the last vertex above its row. `before` has, for each row, the
    number of vertices above it.
    """
    rows.refuse_misplaced_quotes()
    rows.refuse(rows.widths < 3, "has fewer than two vertices")
    words, places, row = rows.filled()
    is_listed = np.diff(row, prepend=-1) == 0
    numbers = np.array(list(map(_index, words)), dtype=np.int64)[places[is_listed]]
    row = row[is_listed]
    vertices = np.where(numbers < 0, before[row] + numbers, numbers - 1)
    if (vertices < 0).any():
        raise rows.error(int(row[vertices.argmin()]), "names a vertex that is not there")
    return vertices, row


def _index(word: str) -> int:
    """Read an index. A word that is no number gives 0, which names no vertex."""
    return int(word) if len(word) < 12 and word.removeprefix("-").isdecimal() else 0
