"""What every graph reader returns."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from itertools import compress
from typing import TYPE_CHECKING, Any, TypeAlias

from eulerzdd.arcs import Mask
from eulerzdd.errors import FileFormatError
from eulerzdd.graph import Multigraph
from eulerzdd.io.text import sizes
from eulerzdd.io.text.headers import AXES, crs_named, plain, position_columns
from eulerzdd.io.text.values import as_point, column_values
from eulerzdd.labels import LabelledGraph
from eulerzdd.lazy import cached_property

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["Columns", "GraphFile", "Positions", "Rotation"]

Columns: TypeAlias = dict[str, list[Any]]
Positions: TypeAlias = dict[Hashable, tuple[float, ...]]
Rotation: TypeAlias = dict[Hashable, list[Hashable]]


@dataclass(frozen=True, eq=False)
class GraphFile:
    """A graph, with its edges in the file's order, and what else the file says about it.

    `end_names` are the headings of a table's two node columns. `lists_arcs` is false where the
    format cannot give an edge from both its ends. `line` is set in a format with a graph a line.
    """

    graph: LabelledGraph
    read_columns: Callable[[], Columns] = dict
    node_data: dict[Hashable, dict[str, Any]] = field(default_factory=dict)
    end_names: tuple[str, str] = ("source", "target")
    graph_data: dict[str, Any] = field(default_factory=dict)
    lists_arcs: bool = True
    line: int | None = None

    @cached_property
    def columns(self) -> Columns:
        """Each further column, with a value or None for every edge. Parsed on first use."""
        return self.read_columns()

    def column(self, name: str) -> list[Any]:
        """The column of that name, in any case, or `FileFormatError`.

        If it holds only text, as all do in the GraphML of OSMnx, numbers are read from that.
        """
        for found in (name, *self.columns):
            if found in self.columns and plain(found) == plain(name):
                values = self.columns[found]
                if not all(value is None or isinstance(value, str) for value in values):
                    return values
                return column_values([value or "" for value in values], ",")
        there = ", ".join(map(repr, self.columns)) or "none"
        raise FileFormatError(f"the edges have no column {name!r}; the file has {there}")

    @cached_property
    def positions(self) -> Positions:
        """The position of each node that has one, from its own data or that of an edge."""
        found = {node: p for node, data in self.node_data.items() if (p := _position(data))}
        for side, end in enumerate(self.end_names):
            if axes := position_columns(list(self.columns), end, side + 1):
                nodes = self.graph.labels(self.graph.structure.ends[:, side])
                for node, x, y in zip(nodes, *map(self.columns.__getitem__, axes), strict=True):
                    if point := as_point(x, y):
                        found.setdefault(node, point)
        return found

    @cached_property
    def about(self) -> dict[str, Any]:
        """`graph_data`, with the ``crs`` that the names of the positions imply."""
        data = next(filter(None, self.node_data.values()), {})
        names = {plain(str(name)) for name in data}
        axes = next((pair for pair in AXES if names.issuperset(pair)), None)
        axes = axes or position_columns(list(self.columns), self.end_names[0], 1)
        has_other = not names.isdisjoint(("pos", "position", "graphics"))
        return (crs_named(*axes) if axes and not has_other else {}) | self.graph_data

    def with_edges(self, kept: Mask | None = None, *, directed: bool) -> GraphFile:
        """The same file with only the edges that are `kept`, by default all."""
        structure, nodes = self.graph.structure, self.graph.nodes
        ends = structure.ends if kept is None else structure.ends[kept]
        graph = LabelledGraph(Multigraph(structure.n, ends, directed), nodes)
        if kept is None:
            return replace(self, graph=graph)

        def read_columns() -> Columns:
            return {name: list(compress(values, kept)) for name, values in self.columns.items()}

        return replace(self, graph=graph, read_columns=read_columns)

    def to_networkx(self) -> nx.MultiGraph[Any]:
        """The graph with the same nodes and keys, and with all data of graph, nodes and edges."""
        import networkx as nx

        graph, structure = self.graph, self.graph.structure
        sizes.check_limit(
            structure.n + structure.m,
            sizes.MAX_NETWORKX_ITEMS,
            "nodes and edges for a NetworkX graph",
            "the eulerzdd command reads larger files, and the library takes a NumPy array of edges",
        )
        G = graph.to_networkx()
        G.graph.update(self.about)
        for node, data in self.node_data.items():
            if node in G:
                G.nodes[node].update(data)
                G.nodes[node].pop("pos", None)
        nx.set_node_attributes(G, self.positions, "pos")
        columns = self.columns.items()
        tails, heads = (graph.labels(ends) for ends in structure.ends.T)
        for e, (u, v, key) in enumerate(zip(tails, heads, graph.keys, strict=True)):
            if data := {name: column[e] for name, column in columns if column[e] is not None}:
                G.edges[u, v, key].update(data)
        return G


def _position(data: dict[str, Any]) -> tuple[float, ...] | None:
    if isinstance(exact := data.get("pos"), tuple) and all(type(x) is float for x in exact):
        return exact  # As a reader of meshes or segments made it, with two axes or three.
    named = {plain(str(name)): value for name, value in data.items()}
    place = named.get("pos", named.get("position", named.get("graphics")))
    if isinstance(place, str):
        place = place.strip("()[]! ").replace(",", " ").split()
    if isinstance(place, list | tuple) and len(place) in (2, 3):
        return as_point(place[0], place[1])
    if isinstance(place, dict):
        named.update(place)
    return next((as_point(named[x], named[y]) for x, y in AXES if {x, y} <= named.keys()), None)
