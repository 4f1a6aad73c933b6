"""Reads a town from the attributes of a NetworkX graph."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np

from eulerzdd.errors import InputError, InputTypeError
from eulerzdd.graph import Multigraph
from eulerzdd.labels import GraphLike, LabelledGraph, as_labelled
from eulerzdd.streets.flags import as_flag
from eulerzdd.streets.town import Column, Town
from eulerzdd.turns.earth import is_on_earth, on_earth
from eulerzdd.turns.geometry import geometry_of
from eulerzdd.wording import note

__all__ = ["town_of"]


def town_of(G: GraphLike, weight: str | None, oneway: str | None, required: str | None) -> Town:
    """Read the streets of `G`, given the names of its edge attributes as `postman` takes them."""
    graph = as_labelled(G)
    data = [data for *_, data in G.edges(data=True)] if isinstance(G, nx.Graph) else None
    town = Town.of(
        graph,
        _column(data, "weight", weight),
        oneway=_column(data, "oneway", oneway),
        required=_column(data, "required", required),
        shapes=data and [attributes.get("geometry") for attributes in data],
    )
    if data is None:
        return town
    if oneway is None:
        _note_unused_flags(data, graph.structure.directed)
    elif not graph.structure.directed:
        town = _with_directions(town, data)
    try:
        geometry = geometry_of(G, town.graph)
        if not is_on_earth(geometry):
            return replace(town, geometry=geometry)
        # OSMnx and `read_graph` give a map's lengths in metres, under this name.
        unit = "m" if weight == "length" else None
        return replace(town, geometry=on_earth(geometry, "the walk"), unit=unit)
    except InputError as error:
        note(f"{error.cause}, so the walk takes no account of angles")
        return town


def _column(data: list[dict[str, Any]] | None, argument: str, name: Any) -> Column | None:
    if name is None:
        return None
    if not isinstance(name, str):
        raise InputTypeError(f"{argument} is the name of an edge attribute, not {name!r:.40}")
    if data is None:
        raise InputTypeError(f"{argument} needs a NetworkX graph with edge data")
    if data and not any(name in attributes for attributes in data):
        names = ", ".join(map(repr, data[0])) or "none"
        raise InputError(f"no edge has the attribute {name!r}; the first has {names}")
    return Column(name, [attributes.get(name) for attributes in data])


def _note_unused_flags(data: list[dict[str, Any]], directed: bool) -> None:
    """Warn if the edges have a ``oneway`` attribute that would change the walk."""
    with suppress(ValueError):
        if any(as_flag(attributes.get("oneway")) is (not directed) for attributes in data):
            note(
                f"every edge was taken as {'one' if directed else 'two'}-way, though the edges "
                "have the attribute 'oneway'; oneway=\"oneway\" obeys it"
            )


def _with_directions(town: Town, data: list[dict[str, Any]]) -> Town:
    """Orient each one-way edge of an undirected graph away from the node named in its ``from``."""
    graph = town.graph
    ends = graph.structure.ends.copy()
    for edge in np.flatnonzero(town.oneway).tolist():
        nodes, tail = [graph.nodes[end] for end in ends[edge]], data[edge].get("from")
        if tail not in nodes:
            raise InputError(
                f"the edge {tuple(nodes)!r} is one-way, but the graph is undirected",
                "Pass a directed graph, or name the node at which the edge begins in its 'from'.",
            )
        if tail != nodes[0]:
            ends[edge] = ends[edge, ::-1].copy()
    structure = Multigraph(graph.structure.n, ends)
    turned = LabelledGraph(structure, graph.nodes, graph.keys, keyed=graph.keyed)
    return replace(town, graph=turned, given=graph)
