"""Formats that are not tables: GraphML, GML, and JSON or Python's literals.

NetworkX parses the first two. Its readers merge edges that share an id or a key, and forget which
end of an undirected edge came first. So each document is first changed into a digraph whose edges
have their numbers for keys.
"""

from __future__ import annotations

import json
import re
import warnings
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from eulerzdd.errors import FileFormatError, ResourceLimitError
from eulerzdd.io.graphs.contents import Columns, GraphFile
from eulerzdd.io.graphs.directions import from_arcs, from_neighbours, one_direction
from eulerzdd.io.graphs.given import Given
from eulerzdd.io.text import literals, sizes
from eulerzdd.io.text.escapes import printable
from eulerzdd.labels import frozen, listed_arcs

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["read_gml", "read_graphml", "read_json"]

_GRAPHML = "{http://graphml.graphdrawing.org/xmlns}"
_GML_TOKEN = re.compile(r'"[^"]*"|#.*|[A-Za-z]\w*|[][]|[-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?')
_GML_RENAMED = {("graph", "multigraph"), ("graph", "directed"), ("graph", "edge", "key")}
_NOT_DATA = ("node_default", "edge_default", "gml_multigraph", "rotation", "no_rotation")


def read_graphml(given: Given) -> GraphFile:
    with _parsing(given, "graphml") as text:
        G, declared = _parse_graphml(text)
    return _from_networkx(G, one_direction(declared, given.options))


def read_gml(given: Given) -> GraphFile:
    with _parsing(given, "gml") as text:
        G = _parse_gml(text)
    return _from_networkx(G, given.options.is_directed(G.graph.pop("gml_directed", False)))


def read_json(given: Given) -> GraphFile:
    """Node-link data as NetworkX and D3 write it, a list of edges, or a dict of neighbours."""
    with _parsing(given, "json") as text:
        try:
            document = json.loads(text, object_pairs_hook=_without_repeats)
        except json.JSONDecodeError:
            if re.search('"(edges|links)"', text):
                raise
            document = literals.parse(given.data)
        if isinstance(document, list):
            document = {"edges": document}
        if document.keys() & {"edges", "links", "nodes"}:
            return _from_node_link(document, given)
        nodes, arcs = listed_arcs(_with_like_keys(document))
    if not nodes:
        raise FileFormatError("the graph has no node")
    return from_neighbours(from_arcs(nodes, arcs, True), given.options)


@contextmanager
def _parsing(given: Given, format: str) -> Iterator[str]:
    """Give the text. The parsers meet damage in it with exceptions of almost any class."""
    sizes.check_document(given.data, format)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About ports and untyped data, which change no edge.
            yield given.data.decode()
    except (FileFormatError, ResourceLimitError, MemoryError):
        raise
    except Exception as error:
        cause = f"{error} is missing or unknown" if isinstance(error, KeyError) else str(error)
        cause = printable(cause[:200])
        raise FileFormatError(f"the file is not valid {format}: {cause}") from error


def _from_networkx(G: nx.MultiDiGraph[Any], directed: bool) -> GraphFile:
    numbered_edges = sorted(G.edges(keys=True, data=True), key=lambda edge: edge[2])
    edges = [(u, v, data) for u, v, _, data in numbered_edges]
    return _graph_file(dict(G.nodes(data=True)), edges, directed, G.graph)


def _graph_file(
    nodes: dict[Hashable, dict[str, Any]],
    edges: Iterable[tuple[Hashable, Hashable, dict[str, Any]]],
    directed: bool,
    about: dict[str, Any],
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

    return replace(
        from_arcs(tuple(nodes), ends.reshape(-1, 2), directed),
        read_columns=read_columns,
        node_data=nodes,
        graph_data={name: value for name, value in about.items() if name not in _NOT_DATA},
    )


def _parse_graphml(text: str) -> tuple[nx.MultiDiGraph[Any], set[bool]]:
    """The graph, and what its edges declare of their direction."""
    from xml.etree import ElementTree

    import networkx as nx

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
    graph = next(root.iter(_GRAPHML + "graph"))
    is_directed = graph.get("edgedefault", "").lower() == "directed"
    graph.set("edgedefault", "directed")
    edges = list(root.iter(_GRAPHML + "edge"))
    said = {edge.attrib.pop("directed", str(is_directed)).lower() for edge in edges}
    for number, edge in enumerate(edges):
        if None in (edge.get("source"), edge.get("target")):
            raise FileFormatError(f"edge {number + 1} lacks its source or its target")
        edge.set("id", str(number))
    G: Any = nx.parse_graphml(ElementTree.tostring(root, "unicode"), force_multigraph=True)
    if G.number_of_edges() != len(edges):
        raise FileFormatError("the file has edges in nested graphs; flatten it")
    for kind, items in (("node", G.nodes.values()), ("edge", G.edges.values())):
        for data in items:
            data.update(G.graph.get(f"{kind}_default", {}) | data)
    return G, {word in ("true", "1") for word in said} or {is_directed}


def _parse_gml(text: str) -> Any:
    import networkx as nx

    G: Any = nx.parse_gml(_as_numbered_digraph(text), label="id")
    labels = {node: data.get("label") for node, data in G.nodes(data=True)}
    are_names = all(isinstance(label, str | int) for label in labels.values())
    if not are_names or len(set(labels.values())) < len(G):
        return G
    for data in G.nodes.values():
        del data["label"]
    return nx.relabel_nodes(G, labels)


def _as_numbered_digraph(text: str) -> str:
    """Declare a multidigraph with keys, and rename the attributes that would say otherwise."""
    path: list[str] = []
    name, edges = "", 0

    def rewrite(match: re.Match[str]) -> str:
        nonlocal name, edges
        token = match[0]
        if token == "[":
            path.append(name)
            if path == ["graph", "edge"]:
                edges += 1
                return f"[ key {edges} "
            return "[ multigraph 1 directed 1 " if path == ["graph"] else token
        if token == "]":
            del path[-1:]
        elif token[0].isalpha():
            name = token
            if (*path[:3], name) in _GML_RENAMED:
                return f"gml_{name}"
        elif token[0] not in '"#' and "." not in token:
            return re.sub("[eE]", ".0e", token)  # NetworkX would read 5e-05 as 5 and "e -05".
        return token

    return _GML_TOKEN.sub(rewrite, text)


def _with_like_keys(neighbours: dict[Any, Any]) -> dict[Any, Any]:
    """JSON writes the key 1 as "1", but leaves it a number in a list."""
    lists = [value for value in neighbours.values() if isinstance(value, list)]
    numbers = any(isinstance(item, int) for items in lists for item in items)
    return {
        int(key) if numbers and re.fullmatch(r"-?\d+", str(key)) else key: (
            frozen(value) if isinstance(value, list) else value
        )
        for key, value in neighbours.items()
    }


def _from_node_link(document: dict[str, Any], given: Given) -> GraphFile:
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
    about = document["graph"] if isinstance(document.get("graph"), dict) else {}
    return _graph_file(nodes, edges, given.options.is_directed(declared), about)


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
