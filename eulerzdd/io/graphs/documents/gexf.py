"""GEXF 1.0 to 1.3, the format that Gephi saves. Nodes are named by their ids."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING

from eulerzdd.errors import FileFormatError
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.documents.assembly import Data, Edge, assemble, parsing
from eulerzdd.io.graphs.documents.markup import Attribute, needed, parse
from eulerzdd.io.graphs.given import Given
from eulerzdd.io.text.messages import shown
from eulerzdd.wording import note

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

__all__ = ["read_gexf"]

# The attributes that a file may use without declaring them.
_BUILT_IN = (
    Attribute("label", "string"),
    Attribute("kind", "string"),
    Attribute("weight", "double"),
)
_TIMES = frozenset(["start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"])


def read_gexf(given: Given) -> GraphFile:
    with parsing(given, "gexf") as text:
        _, graph = parse(text, "GEXF")
    if any(not _TIMES.isdisjoint(element.attrib) for element in graph.iterfind("*//*")):
        note(
            "the graph changes over time; every node and edge that it ever has was read, "
            "each attribute with the last value that the file lists"
        )
    default_type = graph.get("defaultedgetype", "undirected").strip().lower()
    about = {"name": graph.get("name")} if graph.get("name") else {}
    edges = _edges(graph, default_type)
    return assemble(_nodes(graph), edges, about, default_type != "undirected", given.options)


def _nodes(graph: Element) -> dict[Hashable, Data]:
    attributes = _Attributes(graph, "node")
    nodes: dict[Hashable, Data] = {}
    for number, node in enumerate(graph.iter("node"), 1):
        data = nodes[needed(node, "id", number)] = attributes.data(node)
        if (position := node.find("position")) is not None:
            data["pos"] = [
                Attribute(axis, "double").value(position.get(axis, "0")) for axis in "xy"
            ]
    return nodes


def _edges(graph: Element, default_type: str) -> list[Edge]:
    """Return the edges. One of the type ``mutual`` is two arcs, one each way."""
    attributes = _Attributes(graph, "edge")
    edges = []
    for number, edge in enumerate(graph.iter("edge"), 1):
        tail, head = needed(edge, "source", number), needed(edge, "target", number)
        type, data = edge.get("type", default_type).strip().lower(), attributes.data(edge)
        if type not in ("directed", "undirected", "mutual"):
            raise FileFormatError(
                f"edge {number} has the type {shown(type)}, not directed, undirected or mutual"
            )
        edges.append(Edge(tail, head, type != "undirected", data))
        if type == "mutual":
            edges.append(Edge(head, tail, True, data))
    if any("weight" in edge.data for edge in edges):
        for *_, data in edges:
            data.setdefault("weight", 1.0)  # Gephi leaves out a weight of 1.
    return edges


class _Attributes:
    """The attributes that a graph declares for its nodes or for its edges, and their defaults."""

    def __init__(self, graph: Element, kind: str) -> None:
        self._by_id = {attribute.name: attribute for attribute in _BUILT_IN}
        self._defaults: list[tuple[Attribute, str | None]] = []
        for entry in graph.iterfind(f"attributes[@class='{kind}']/attribute"):
            key = entry.get("id", "")
            self._by_id[key] = Attribute(entry.get("title") or key, entry.get("type", "string"))
            self._defaults += [(self._by_id[key], found.text) for found in entry.findall("default")]

    def data(self, owner: Element) -> Data:
        """Return the attributes of a node or an edge."""
        texts = self._defaults + [
            (a, owner.get(a.name)) for a in _BUILT_IN if a.name in owner.attrib
        ]
        for entry in owner.iterfind("attvalues/attvalue"):
            key = entry.get("for") or entry.get("id", "")  # Version 1.0 has "id".
            if key not in self._by_id:
                raise FileFormatError(
                    f"the file has a value for the attribute {shown(key)}, but declares none"
                )
            texts.append((self._by_id[key], entry.get("value")))
        values = ((attribute.name, attribute.value(text)) for attribute, text in texts)
        return {name: value for name, value in values if value is not None}
