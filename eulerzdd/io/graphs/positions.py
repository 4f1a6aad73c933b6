"""Reads a table of node positions."""

from __future__ import annotations

from eulerzdd.errors import FileFormatError
from eulerzdd.io.graphs.contents import Positions
from eulerzdd.io.text.decoding import Source, read_text, suffix_of
from eulerzdd.io.text.headers import AXES, crs_named, plain
from eulerzdd.io.text.messages import naming_file
from eulerzdd.io.text.names import Names
from eulerzdd.io.text.table import Table, quote_tuples, read_table
from eulerzdd.io.text.values import as_point, column_values, is_number
from eulerzdd.labels import LabelledGraph

__all__ = ["read_positions"]

_NODE_HEADINGS = ("node", "vertex", "nodeid", "id", "name", "label")


def read_positions(
    path_or_file: Source,
    graph: LabelledGraph,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
) -> tuple[Positions, dict[str, str]]:
    """Read the positions of the nodes of `graph` from a table with the columns ``node, x, y``.

    Also return the graph attribute ``crs``, if the header names longitude and latitude.

    Rows for other nodes are ignored, and nodes without a row are left out.
    """
    with naming_file(path_or_file):
        table = read_table(
            quote_tuples(read_text(path_or_file, encoding)), delimiter, suffix_of(path_or_file)
        )
        table.refuse_wide_rows()
        names = Names(graph.nodes)
        is_comment = table.comments()
        for i in is_comment.nonzero()[0].tolist():
            is_comment[i] = names.value("".join(table.row(i)[:1])) not in graph.vertex_of
        body, (node_column, *axes), crs = _find_columns(table[~is_comment])

        words, places = body.columns([node_column])
        nodes = [names.value(word) for word in words]
        words, coordinates = body.columns(axes)
        values = column_values(words, body.delimiter)
        positions: Positions = {}
        for i, (place, (x, y)) in enumerate(zip(places[:, 0], coordinates.tolist(), strict=True)):
            point, node = as_point(values[x], values[y]), nodes[place]
            if point is None:
                raise body.error(i, "does not have two numbers for x and y")
            if node in graph.vertex_of and positions.setdefault(node, point) != point:
                raise body.error(i, f"gives {node!r} a second position")
        if not positions:
            raise FileFormatError(f"no row names a node of the graph, such as {graph.nodes[0]!r}")
        return positions, crs


def _find_columns(rows: Table) -> tuple[Table, tuple[int, int, int], dict[str, str]]:
    """Return the rows below any header, the columns of node, x and y, and any ``crs`` implied."""
    header: list[str] = []
    columns, first = (0, 1, 2), 0
    for i, row in enumerate(rows.sample(20)):
        names = list(map(plain, row))
        if axes := next((pair for pair in AXES if set(pair) <= set(names)), None):
            x, y = map(names.index, axes)
            named = [names.index(name) for name in _NODE_HEADINGS if name in names]
            node = named[0] if named else min({0, 1, 2} - {x, y})
            header, columns, first = row, (node, x, y), i + 1
            break
    else:
        if len(rows) and not any(map(is_number, rows.row(0)[1:])):
            first = 1
    body, width = rows[first:], len(header) or 3
    body.refuse_misplaced_quotes()
    body.refuse(body.widths > width, f"has more than {width} cells; the columns are node, x, y")
    return body, columns, crs_named(header[columns[1]], header[columns[2]]) if header else {}
