"""GraphML, with the labels and positions that yEd adds. Nested graphs are flattened."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING

from eulerzdd.errors import FileFormatError
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.documents.assembly import Data, Edge, assemble, parsing
from eulerzdd.io.graphs.documents.markup import Attribute, needed, parse
from eulerzdd.io.graphs.given import Given
from eulerzdd.io.text.messages import shown

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

__all__ = ["read_graphml"]

_DIRECTED = Attribute("directed", "boolean")


def read_graphml(given: Given) -> GraphFile:
    with parsing(given, "graphml") as text:
        root, graph = parse(text, "GraphML")
    if graph.find(".//hyperedge") is not None:
        raise FileFormatError("the file has a hyperedge, and an edge must have exactly two ends")
    keys = _Keys(root)
    nodes: dict[Hashable, Data] = {}
    for number, node in enumerate(graph.iter("node"), 1):
        nodes.setdefault(needed(node, "id", number), {}).update(keys.data(node))

    graph_of = {edge: inner for inner in graph.iter("graph") for edge in inner.findall("edge")}
    edges = []
    for number, edge in enumerate(graph.iter("edge"), 1):
        tail, head = needed(edge, "source", number), needed(edge, "target", number)
        if (directed := _DIRECTED.value(edge.get("directed"))) is None:
            directed = _is_directed(graph_of.get(edge, graph), otherwise=_is_directed(graph))
        edges.append(Edge(tail, head, directed, keys.data(edge)))
    return assemble(nodes, edges, keys.data(graph), _is_directed(graph), given.options)


def _is_directed(graph: Element, otherwise: bool = False) -> bool:
    stated = graph.get("edgedefault")
    return otherwise if stated is None else stated.strip().lower() == "directed"


class _Keys:
    """The attributes that a document declares, and their defaults."""

    def __init__(self, root: Element) -> None:
        self._attributes: dict[str | None, Attribute] = {}
        self._defaults: dict[str, Data] = {"graph": {}, "node": {}, "edge": {}}
        for key in root.findall("key"):
            name = key.get("attr.name") or key.get("yfiles.type") or key.get("id", "")
            attribute = Attribute(name, key.get("attr.type", "string").strip())
            self._attributes[key.get("id")] = attribute
            if (default := key.find("default")) is None or len(default):
                continue
            for kind, defaults in self._defaults.items():
                if key.get("for", "all").strip() in (kind, "all"):
                    _put(defaults, attribute, default.text)

    def data(self, owner: Element) -> Data:
        """Return the attributes of a graph, a node or an edge."""
        data = self._defaults[owner.tag].copy()
        for entry in owner.findall("data"):
            if (attribute := self._attributes.get(entry.get("key"))) is None:
                key = shown(entry.get("key", ""))
                raise FileFormatError(f"the file has data for the key {key}, but declares none")
            if len(entry):
                data |= _graphics(entry)
            else:
                _put(data, attribute, entry.text)
        return data


def _put(data: Data, attribute: Attribute, text: str | None) -> None:
    if (value := attribute.value(text)) is not None:
        data[attribute.name] = value


def _graphics(entry: Element) -> Data:
    """Return the label, shape and position in yEd's data. The position is its box's centre."""
    data: Data = {}
    for path in ".//NodeLabel", ".//EdgeLabel":
        if (label := entry.find(path)) is not None:
            data["label"] = label.text
    for path, name in ("GenericNode", "configuration"), (".//Shape", "type"):
        if (shape := entry.find(path)) is not None:
            data["shape_type"] = shape.get(name)
    for box in entry.findall(".//Geometry")[:1] or entry.findall("RectD"):  # yEd, and yEd Live
        sizes = {name.lower(): text for name, text in box.items()}
        for axis, side in ("x", "width"), ("y", "height"):
            corner, size = (Attribute(n, "double").value(sizes.get(n)) or 0.0 for n in (axis, side))
            data[axis] = corner + size / 2
    return data
