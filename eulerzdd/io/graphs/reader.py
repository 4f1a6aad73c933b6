"""Reads a graph from a file of any supported format."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from eulerzdd.errors import FileFormatError
from eulerzdd.io.formats import GRAPH_FORMATS
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.edge_list import read_edge_list
from eulerzdd.io.graphs.numbered import PROBLEM_LINE, has_size_line, read_dimacs, read_java
from eulerzdd.io.text import sizes
from eulerzdd.io.text.decoding import Source, read_text, suffix_of
from eulerzdd.io.text.messages import naming_file, option
from eulerzdd.io.text.table import read_table

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["read_graph", "read_graph_file"]

_SUFFIXES = {".graphml": "graphml", ".gml": "gml", ".g6": "graph6", ".s6": "sparse6"}
_FIRST_STATEMENT = re.compile(rb"^[ \t]*(?!c[ \t\n]|[#%]|//)(?=\S)", re.MULTILINE)
_OPENINGS = {
    "graphml": rb"<(\?xml|!--|!DOCTYPE|graphml)",
    "json": rb'\{\s*["}]|\[\s*[][{]',
    "gml": rb"((Creator|Version)\b.{0,200}\s{1,9}){0,2}graph\s*\[",
    "graph6": rb">>graph6<<|[?-~]+\s*\Z",
    "sparse6": rb">>sparse6<<|:[?-~]+$",
    "dimacs": PROBLEM_LINE.pattern,
}
# These would pass for edge lists, and give a wrong graph.
_UNSUPPORTED = {
    "Matrix Market": rb"%%MatrixMarket",
    "Pajek": rb"(?i)\*(vertices|network)\b",
    "Graphviz DOT": rb"(strict\s+)?(di)?graph\b[^\n{,;]{0,99}\s{0,9}\{",
}


def read_graph(
    path_or_file: Source,
    *,
    format: str | None = None,
    directed: bool | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    comments: bool | None = None,
) -> nx.MultiGraph[Any]:
    """Read a `MultiGraph`, or a `MultiDiGraph`, from a path or an open file, gzipped or not.

    Repeated rows are parallel edges, further columns are edge data, and positions become the node
    attribute ``pos``. Each option is found from the file if left out; where the file can be read
    two ways, `FileFormatError` names the line and the option that settles it.

    - `format`: ``edgelist``, ``csv``, ``tsv``, ``java``, ``dimacs``, ``pace``, ``graph6``,
      ``sparse6``, ``graphml``, ``gml`` or ``json``.
    - `directed`: by default as the file declares, else undirected.
    - `header`: whether the first row names the columns.
    - `encoding`: for a file without a byte-order mark.
    - `delimiter`: one character, ``"tab"``, or ``"space"`` for any run of blanks.
    - `columns`: the two that hold the ends, by name or by number from 1.
    - `comments`: whether rows that begin with ``#``, ``%`` or ``//`` are comments.

    Examples
    --------
    >>> from io import StringIO
    >>> list(read_graph(StringIO("From;To;km\\nA;B;1,5\\nB;A;2")).edges(data=True))
    [('A', 'B', {'km': 1.5}), ('A', 'B', {'km': 2})]
    """
    read = read_graph_file(
        path_or_file,
        format=format,
        directed=directed,
        header=header,
        encoding=encoding,
        delimiter=delimiter,
        columns=columns,
        comments=comments,
    )
    with naming_file(path_or_file):
        return _as_networkx(read)


def read_graph_file(
    path_or_file: Source,
    *,
    format: str | None = None,
    directed: bool | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    comments: bool | None = None,
) -> GraphFile:
    """As `read_graph`, with the same nodes and keys, but without a NetworkX graph."""
    if format is not None and format not in GRAPH_FORMATS:
        raise ValueError(f"unknown format {format!r}; choose from {', '.join(GRAPH_FORMATS)}")
    suffix = f".{format}" if format else suffix_of(path_or_file)
    with naming_file(path_or_file):
        data = read_text(path_or_file, encoding)
        if not data or data.isspace():
            raise FileFormatError("the file is empty")
        format = format or _SUFFIXES.get(suffix) or _format_by_content(data, suffix)
        if format in ("dimacs", "pace"):
            return read_dimacs(data, directed)
        if format not in (None, "edgelist", "csv", "tsv", "java"):
            from eulerzdd.io.graphs.documents import read_document  # Imports NetworkX.

            return read_document(data, format, directed)

        table = read_table(data, delimiter or ("\t" if format == "tsv" else None), suffix)
        may_be_java = format is None and header is None and columns is None
        if format == "java" or (may_be_java and has_size_line(table)):
            return read_java(table, directed)
        return read_edge_list(
            table, directed=directed, header=header, columns=columns, comments=comments
        )


def _format_by_content(data: bytes, suffix: str) -> str | None:
    """None stands for a table."""
    statement = _FIRST_STATEMENT.search(data)
    start = statement.end() if statement else 0
    for name, opening in _UNSUPPORTED.items():
        if any(re.compile(opening).match(data, at) for at in (0, start)):
            raise FileFormatError(
                f"the file looks like {name}, which is not read; convert it to CSV or GraphML, "
                f"or if it is an edge list say so with {option('format', 'edgelist')}"
            )
    for format, opening in _OPENINGS.items():
        is_lone_word = format == "graph6" and (start or suffix in (".csv", ".tsv"))
        if not is_lone_word and re.compile(opening, re.MULTILINE).match(data, start):
            return format
    return "json" if suffix == ".json" else None


def _as_networkx(read: GraphFile) -> nx.MultiGraph[Any]:
    import networkx as nx

    graph, structure = read.graph, read.graph.structure
    sizes.check_limit(
        structure.n + structure.m,
        sizes.MAX_NETWORKX_ITEMS,
        "nodes and edges for a NetworkX graph",
        "the eulerzdd command reads larger files, and the library takes a NumPy array of edges",
    )
    G: nx.MultiGraph[Any] = nx.MultiDiGraph() if structure.directed else nx.MultiGraph()
    for node in graph.nodes:
        G.add_node(node)
        G.nodes[node].update(read.node_data.get(node, ()))
        G.nodes[node].pop("pos", None)
    nx.set_node_attributes(G, read.positions, "pos")
    columns = read.columns.items()
    tails, heads = (graph.labels(ends) for ends in structure.ends.T)
    for e, (u, v, key) in enumerate(zip(tails, heads, graph.keys, strict=True)):
        G.add_edge(u, v, key)
        if data := {name: column[e] for name, column in columns if column[e] is not None}:
            G.edges[u, v, key].update(data)
    return G
