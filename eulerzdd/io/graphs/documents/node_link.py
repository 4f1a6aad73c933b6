"""JSON or Python's literals: node-link data, a list of edges, or a dict of neighbours."""

from __future__ import annotations

import json
import re
from collections.abc import Hashable
from typing import Any

from eulerzdd.errors import FileFormatError
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.directions import from_arcs, from_neighbours
from eulerzdd.io.graphs.documents.assembly import Data, Edge, assemble, parsing
from eulerzdd.io.graphs.given import Given
from eulerzdd.io.text import literals
from eulerzdd.labels import frozen, listed_arcs

__all__ = ["read_json"]


def read_json(given: Given) -> GraphFile:
    with parsing(given, "json") as text:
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
        nodes, arcs = listed_arcs(_with_integer_keys(document))
    if not nodes:
        raise FileFormatError("the graph has no node")
    return from_neighbours(from_arcs(nodes, arcs, True), given.options)


def _with_integer_keys(neighbours: dict[Any, Any]) -> dict[Any, Any]:
    """Turn the key "1" back into 1 if the neighbours are numbers. JSON writes every key as text."""
    lists = [value for value in neighbours.values() if isinstance(value, list)]
    numbers = any(isinstance(item, int) for items in lists for item in items)
    return {
        int(key) if numbers and re.fullmatch(r"-?\d+", str(key)) else key: (
            frozen(value) if isinstance(value, list) else value
        )
        for key, value in neighbours.items()
    }


def _from_node_link(document: Data, given: Given) -> GraphFile:
    """Read the form that NetworkX and D3 write."""
    lists = [name for name in ("edges", "links") if isinstance(document.get(name), list)]
    if len(lists) != 1:
        raise FileFormatError('node-link JSON must have one list named "edges" or "links"')
    directed = document.get("directed", False)
    if directed not in (True, False):
        raise FileFormatError(f'"directed" is {directed!r}, not true or false')

    nodes: dict[Hashable, Data] = {}
    for index, entry in enumerate(document.get("nodes", [])):
        data = entry if isinstance(entry, dict) else {"id": entry}
        node = frozen(data.pop("id", index))
        if node is None or node in nodes:
            raise FileFormatError(f"node {index + 1} has a null or repeated id: {node!r}")
        nodes[node] = data
    edges = []
    for number, entry in enumerate(document[lists[0]], 1):
        tail, head, data = _edge(entry)
        for node in (tail, head):
            if node is None:
                raise FileFormatError(f'edge {number} lacks its "source" or its "target"')
            if nodes and node not in nodes:
                raise FileFormatError(f'edge {number} has the end {node!r}, not among the "nodes"')
        edges.append(Edge(tail, head, bool(directed), data))
    about = document["graph"] if isinstance(document.get("graph"), dict) else {}
    return assemble(nodes, edges, about, bool(directed), given.options)


def _edge(entry: Any) -> tuple[Hashable, Hashable, Data]:
    if isinstance(entry, list) and len(entry) in (2, 3):
        rest = entry[2] if entry[2:] else {}
        data = rest if isinstance(rest, dict) else {"weight": rest}
        return frozen(entry[0]), frozen(entry[1]), data
    data = entry if isinstance(entry, dict) else {}
    u, v = ("source", "target") if "source" in data else ("from", "to")
    return frozen(data.pop(u, None)), frozen(data.pop(v, None)), data


def _without_repeats(members: list[tuple[str, Any]]) -> Data:
    """Refuse two members with one name. JSON parsers keep the last, which would lose edges."""
    found: Data = {}
    for name, value in members:
        if found.setdefault(name, value) is not value:
            raise FileFormatError(f"an object has two members named {name!r}")
    return found
