"""Formats that are not tables: GraphML, GML, node-link JSON, graph6 and sparse6.

NetworkX parses all but JSON. Its readers merge edges that share an id or a key, so each document
is first changed to give them no such chance.
"""

from __future__ import annotations

import json
import re
import warnings
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree import ElementTree

import networkx as nx
import numpy as np

from eulerzdd.errors import FileFormatError, ResourceLimitError
from eulerzdd.graph import Multigraph
from eulerzdd.io.graphs.contents import Columns, GraphFile
from eulerzdd.io.text import sizes
from eulerzdd.io.text.escapes import printable
from eulerzdd.io.text.messages import option
from eulerzdd.labels import LabelledGraph, frozen

__all__ = ["read_document"]

_GRAPHML = "{http://graphml.graphdrawing.org/xmlns}"
_GML_TOKEN = re.compile(r'"[^"]*"|#.*|[A-Za-z]\w*|[][]')
_MAX_GRAPH6_BYTES = 2**22  # NetworkX spends Python time on each of a byte's six bits.


def read_document(data: bytes, format: str, directed: bool | None) -> GraphFile:
    """Read one of this module's formats."""
    limit = _MAX_GRAPH6_BYTES if format in ("graph6", "sparse6") else sizes.MAX_DOCUMENT_BYTES
    sizes.check_limit(len(data), limit, f"bytes of {format}", "an edge list or CSV may be larger")
    with _reporting_damage(format):
        if format == "json":
            return _read_json(data.decode(), directed)
        G = {"graphml": _read_graphml, "gml": _read_gml}.get(format, _read_graph6)(data.decode())
        if directed and not G.is_directed():
            raise FileFormatError(
                f"the file declares an undirected graph; leave out {option('directed', True)}"
            )
        directed = G.is_directed() if directed is None else directed
        return _graph_file(dict(G.nodes(data=True)), G.edges(data=True), directed)


@contextmanager
def _reporting_damage(format: str) -> Iterator[None]:
    """The parsers meet damage with exceptions of almost any class."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About ports and untyped data, which change no edge.
            yield
    except (FileFormatError, ResourceLimitError, MemoryError):
        raise
    except Exception as error:
        cause = f"{error} is missing or unknown" if isinstance(error, KeyError) else str(error)
        cause = printable(cause[:200])
        raise FileFormatError(f"the file is not valid {format}: {cause}") from error


def _graph_file(
    nodes: dict[Hashable, dict[str, Any]],
    edges: Iterable[tuple[Hashable, Hashable, dict[str, Any]]],
    directed: bool,
) -> GraphFile:
    if not nodes:
        raise FileFormatError("the graph has no node")
    vertex_of = {node: vertex for vertex, node in enumerate(nodes)}
    edges = list(edges)
    ends = np.array([(vertex_of[u], vertex_of[v]) for u, v, _ in edges], dtype=np.int32)

    def read_columns() -> Columns:
        names = dict.fromkeys(name for *_, data in edges for name in data)
        sizes.check_limit(len(names), sizes.MAX_COLUMNS, "edge attributes", "remove some")
        return {str(name): [data.get(name) for *_, data in edges] for name in names}

    structure = Multigraph(len(nodes), ends.reshape(-1, 2), directed)
    return GraphFile(LabelledGraph(structure, tuple(nodes)), read_columns, nodes)


def _read_graphml(text: str) -> nx.Graph[Any]:
    if "<!ENTITY" in text:
        raise FileFormatError("the file declares XML entities, which are not read; remove them")
    root = ElementTree.fromstring(text.lstrip())
    for element in root.iter():
        if "}" not in element.tag:
            element.tag = _GRAPHML + element.tag
    if root.tag != _GRAPHML + "graphml":
        raise FileFormatError("the file is XML but not GraphML")
    if (graphs := len(root.findall(_GRAPHML + "graph"))) != 1:
        raise FileFormatError(f"the file holds {graphs} graphs; it must hold one")
    edges = list(root.iter(_GRAPHML + "edge"))
    for number, edge in enumerate(edges):
        if None in (edge.get("source"), edge.get("target")):
            raise FileFormatError(f"edge {number + 1} lacks its source or its target")
        edge.set("id", str(number))
    G: nx.Graph[Any] = nx.parse_graphml(
        ElementTree.tostring(root, "unicode"), force_multigraph=True
    )
    if G.number_of_edges() != len(edges):
        raise FileFormatError("the file has edges in nested graphs; flatten it")
    for kind, items in (("node", G.nodes.values()), ("edge", G.edges.values())):
        for data in items:
            data.update(G.graph.get(f"{kind}_default", {}) | data)
    return G


def _read_gml(text: str) -> nx.Graph[Any]:
    G: nx.Graph[Any] = nx.parse_gml(_as_keyless_multigraph(text), label="id")
    labels = {node: data.get("label") for node, data in G.nodes(data=True)}
    are_names = all(isinstance(label, str | int) for label in labels.values())
    if not are_names or len(set(labels.values())) < len(G):
        return G
    for data in G.nodes.values():
        del data["label"]
    return nx.relabel_nodes(G, labels)


def _as_keyless_multigraph(text: str) -> str:
    """Declare a multigraph, and rename the attributes that would say otherwise or merge edges."""
    path: list[str] = []
    name = ""

    def rewrite(match: re.Match[str]) -> str:
        nonlocal name
        token = match[0]
        if token == "[":
            path.append(name)
            return "[ multigraph 1 " if path == ["graph"] else token
        if token == "]":
            del path[-1:]
        elif token[0].isalpha():
            name = token
            if (*path[:3], name) in (("graph", "multigraph"), ("graph", "edge", "key")):
                return f"gml_{name}"
        return token

    return _GML_TOKEN.sub(rewrite, text)


def _read_graph6(text: str) -> nx.Graph[Any]:
    lines = re.sub(">>(graph|sparse)6<<", "", text).split()
    if len(lines) != 1:
        raise FileFormatError(f"the file holds {len(lines)} graphs; it must hold one")
    if not re.fullmatch(":?[?-~]+", lines[0]):
        raise FileFormatError("the file has characters that graph6 and sparse6 do not use")
    line = lines[0].encode()
    # Two tildes open a count of 36 bits, for which NetworkX would make that many nodes.
    if (body := line.removeprefix(b":")).startswith(b"~~"):
        n = sum((byte - 63) << 6 * place for place, byte in enumerate(body[2:8][::-1]))
        sizes.check_limit(n, sizes.MAX_NODES // 10, "vertices", "an edge list may be larger")
    parse: Any = nx.from_graph6_bytes if body == line else nx.from_sparse6_bytes
    G: nx.Graph[Any] = parse(line)
    return G


def _read_json(text: str, directed: bool | None) -> GraphFile:
    """Node-link data as NetworkX and D3 write it, or a bare list of edges."""
    document = json.loads(text, object_pairs_hook=_without_repeats)
    if isinstance(document, list):
        document = {"edges": document}
    lists = [name for name in ("edges", "links") if isinstance(document.get(name), list)]
    if len(lists) != 1:
        raise FileFormatError('node-link JSON has one list named "edges" or "links"')
    declared = document.get("directed", False)
    if declared not in (True, False):
        raise FileFormatError(f'"directed" is {declared!r}, not true or false')

    nodes: dict[Hashable, dict[str, Any]] = {}
    for index, entry in enumerate(document.get("nodes", [])):
        data = entry if isinstance(entry, dict) else {"id": entry}
        node = frozen(data.pop("id", index))
        if node is None or node in nodes:
            raise FileFormatError(f"node {index + 1} has no id of its own: {node!r}")
        nodes[node] = data
    is_closed = bool(nodes)
    edges = []
    for number, entry in enumerate(document[lists[0]], 1):
        u, v, data = _json_edge(entry)
        for node in (u, v):
            if node is None:
                raise FileFormatError(f'edge {number} lacks its "source" or its "target"')
            if is_closed and node not in nodes:
                raise FileFormatError(f'edge {number} has the end {node!r}, not among the "nodes"')
            nodes.setdefault(node, {})
        edges.append((u, v, data))
    return _graph_file(nodes, edges, bool(declared) if directed is None else directed)


def _json_edge(entry: Any) -> tuple[Hashable, Hashable, dict[str, Any]]:
    if isinstance(entry, list) and len(entry) in (2, 3):
        rest = entry[2] if entry[2:] else {}
        data = rest if isinstance(rest, dict) else {"weight": rest}
        return frozen(entry[0]), frozen(entry[1]), data
    data = entry if isinstance(entry, dict) else {}
    u, v = ("source", "target") if "source" in data else ("from", "to")
    return frozen(data.pop(u, None)), frozen(data.pop(v, None)), data


def _without_repeats(members: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON parsers keep the last of two members with one name, which would lose edges."""
    found: dict[str, Any] = {}
    for name, value in members:
        if found.setdefault(name, value) is not value:
            raise FileFormatError(f"an object has two members named {name!r}")
    return found
