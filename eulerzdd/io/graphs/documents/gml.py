"""Reads GML, with NetworkX's parser.

That parser merges edges that share a key, forgets which end of an undirected edge came first, and
takes only its own spelling of numbers and strings. So the text is first rewritten as a digraph in
which each edge's key is its number, with each value spelt as NetworkX spells it.
"""

from __future__ import annotations

import re
from collections.abc import Hashable
from typing import Any

from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.documents.assembly import Data, Edge, assemble, parsing
from eulerzdd.io.graphs.given import Given

__all__ = ["read_gml"]

_TOKEN = re.compile(r'"[^"]*"|#.*|[-+]?[A-Za-z]\w*|[][]|[-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?')
# NetworkX would obey these keys, so they get the prefix "gml_".
_RENAMED = {("graph", "multigraph"), ("graph", "directed"), ("graph", "edge", "key")}
_NAMES = ("id", "label", "source", "target")
_WORDS = {"inf": "INF", "infinity": "INF", "nan": "NAN", "true": "1", "false": "0"}


def read_gml(given: Given) -> GraphFile:
    import networkx as nx

    with parsing(given, "gml") as text:
        G: Any = nx.parse_gml(_rewritten(text).split("\n"), label="id")
    G.graph.pop("gml_multigraph", None)
    stated = G.graph.pop("gml_directed", None)
    name_of = _names(G.nodes)
    edges = []
    for tail, head, _, data in sorted(G.edges(keys=True, data=True), key=lambda edge: edge[2]):
        directed = data.get("directed") == 1 if stated is None else bool(stated)
        edges.append(Edge(name_of[tail], name_of[head], directed, data))
    nodes = {name_of[node]: data for node, data in G.nodes.items()}
    return assemble(nodes, edges, G.graph, bool(stated), given.options)


def _names(nodes: dict[Hashable, Data]) -> dict[Hashable, Hashable]:
    """Map each node's id to its name.

    If all nodes have distinct labels, those are the names, and they are removed from the nodes'
    data. Otherwise the ids are the names.
    """
    labels = [data.get("label") for data in nodes.values()]
    if all(isinstance(label, str | int) for label in labels) and len(set(labels)) == len(labels):
        return {node: data.pop("label") for node, data in nodes.items()}
    return {node: node for node in nodes}


def _rewritten(text: str) -> str:
    """Rewrite the text for NetworkX's parser, keeping the line numbers for its error messages."""
    path: list[str] = []
    key: str | None = None  # the key whose value comes next
    edges = 0

    def rewrite(match: re.Match[str]) -> str:
        nonlocal key, edges
        token = match[0]
        if token.startswith("#"):
            return ""
        if token == "]":
            del path[-1:]
            return token
        if key is None:
            key = token
            return f"gml_{key}" if (*path[:3], key) in _RENAMED else key
        owner, key = key, None
        if token != "[":
            return _respelt(token, is_name=owner in _NAMES)
        path.append(owner)
        if path == ["graph", "edge"]:
            edges += 1
            return f"[ key {edges} "
        return "[ multigraph 1 directed 1 " if path == ["graph"] else token

    return _TOKEN.sub(rewrite, text)


def _respelt(value: str, is_name: bool) -> str:
    if value.startswith('"'):
        return " ".join(re.split(r"\n\s*", value)) + "\n" * value.count("\n")
    if (word := value.lstrip("+-")).isalpha():
        known = None if is_name else _WORDS.get(word.lower())
        return "-INF" if known == "INF" and value.startswith("-") else known or value
    if word[0].isdigit() and "." not in value:
        return re.sub("[eE]", ".0e", value)  # NetworkX would read 5e-05 as 5 and "e -05".
    return value
