"""What every graph reader returns."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from eulerzdd.arcs import Mask
from eulerzdd.errors import FileFormatError
from eulerzdd.graph import Floats, Ints, Multigraph
from eulerzdd.io.graphs.lengths import LENGTH_NAMES, are_lengths, guessed_crs
from eulerzdd.io.text import sizes
from eulerzdd.io.text.headers import AXES, crs_named, plain, position_columns
from eulerzdd.io.text.values import as_numbers, as_point
from eulerzdd.labels import LabelledGraph
from eulerzdd.lazy import cached_property
from eulerzdd.turns import globe
from eulerzdd.turns.geometry import line_of
from eulerzdd.turns.polylines import Polylines

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["Columns", "GraphFile", "Positions", "Rotation"]

Columns: TypeAlias = dict[str, list[Any]]
Positions: TypeAlias = dict[Hashable, tuple[float, ...]]
Rotation: TypeAlias = dict[Hashable, list[Hashable]]

# A column is in metres if its sum is within this fraction of the measured length in metres.
_SAME_UNIT = 0.05


@dataclass(frozen=True, eq=False)
class GraphFile:
    """A graph, with its edges in the file's order, and what else the file says about it.

    Attributes
    ----------
    read_columns
        Parses the edges' data. Most commands need none, so that waits until `columns` is used.
    node_data, graph_data
        The attributes of each node that has some, and those of the whole graph.
    end_names
        The headings of a table's two columns of nodes.
    lists_arcs
        Whether the file could be listing each edge from both its ends.
    line
        The number of the graph's line, in a format with one graph on each.
    oneway
        For each edge, whether it leads only from its first end to its second. None if the file
        does not say so edge by edge, or if the graph is undirected and the caller did not ask.
    has_arrows
        Whether the file itself says that edges are directed, as opposed to the user.
    may_state_direction
        False if no column is about direction, which saves parsing them all to find that out.
    """

    graph: LabelledGraph
    read_columns: Callable[[], Columns] = dict
    node_data: dict[Hashable, dict[str, Any]] = field(default_factory=dict)
    end_names: tuple[str, str] = ("source", "target")
    graph_data: dict[str, Any] = field(default_factory=dict)
    lists_arcs: bool = True
    line: int | None = None
    oneway: Mask | None = None
    has_arrows: bool = False
    may_state_direction: bool = True

    @cached_property
    def columns(self) -> Columns:
        """The edges' data: each column has a value or None for every edge."""
        return self.read_columns()

    def column_named(self, name: str) -> str | None:
        """Find the column that is called `name`, apart from letter case and punctuation."""
        if name in self.columns:
            return name
        return next((found for found in self.columns if plain(found) == plain(name)), None)

    def column(self, name: str) -> list[Any]:
        """Return the values of a column, with numbers for text that spells them.

        If all edges can be measured, that gives the column ``measured``, and also ``length`` if
        the file has none.

        Raises
        ------
        FileFormatError
            If there is no such column.
        """
        if (found := self.column_named(name)) is not None:
            return as_numbers(self.columns[found])
        if plain(name) in ("length", "measured") and self._measured is not None:
            return list(self._measured.tolist())
        there = ", ".join(map(repr, self.columns)) or "none"
        raise FileFormatError(f"the edges have no column {name!r}; the file has {there}")

    @cached_property
    def length_column(self) -> str | None:
        """The name under which `column` has the edges' lengths, or None if they have none.

        A column with gaps is chosen only if no other is complete.
        """
        named = [name for name in map(self.column_named, LENGTH_NAMES) if name is not None]
        complete = (name for name in named if are_lengths(self.column(name)))
        partial = (n for n in named if any(are_lengths([value]) for value in self.column(n)))
        name = next(complete, None) or next(partial, None)
        return name or (None if self._measured is None or "length" in named else "length")

    def unit_of(self, name: str) -> str | None:
        """Return ``"m"`` if the column `name` agrees with the edges' measured metres, else None."""
        values, metres = self.column(name), self.metres_beside(name)
        if metres is None or not are_lengths(values):
            return None
        return "m" if math.isclose(sum(values), metres, rel_tol=_SAME_UNIT) else None

    def metres_beside(self, name: str) -> float | None:
        """Measure all edges in metres, to compare with the column `name`; None if that cannot be.

        The coordinate system is guessed only if the column is itself measured.
        """
        crs = self._crs if self.column_named(name) is None else self.about.get("crs")
        if not globe.is_known(crs) or self._measured is None:
            return None
        return float(self._measured.sum())

    @cached_property
    def positions(self) -> Positions:
        """The position of each node that has one: from its own data, or else from its edges'."""
        found = {node: p for node, data in self.node_data.items() if (p := _position(data))}
        for side, end in enumerate(self.end_names):
            if axes := position_columns(list(self.columns), end, side + 1):
                nodes = self.graph.labels(self.graph.structure.ends[:, side])
                for node, x, y in zip(nodes, *map(self.columns.__getitem__, axes), strict=True):
                    if point := as_point(x, y):
                        found.setdefault(node, point)
        return found or self._ends_of_shapes()

    @cached_property
    def about(self) -> dict[str, Any]:
        """`graph_data`, with the ``crs`` that the names of the positions imply."""
        data = next(filter(None, self.node_data.values()), {})
        names = {plain(str(name)) for name in data}
        axes = next((pair for pair in AXES if names.issuperset(pair)), None)
        axes = axes or position_columns(list(self.columns), self.end_names[0], 1)
        has_other = not names.isdisjoint(("pos", "position", "graphics"))
        return (crs_named(*axes) if axes and not has_other else {}) | self.graph_data

    def with_edges(self, kept: NDArray[Any] | None = None, *, directed: bool) -> GraphFile:
        """Return the file with only the edges in `kept`: a mask, edge numbers, or None for all."""
        structure = self.graph.structure
        if kept is None:
            graph = LabelledGraph(replace(structure, directed=directed), self.graph.nodes)
            return self._with_graph(graph)
        edges = np.arange(structure.m)[kept]

        def read_columns() -> Columns:
            numbers = edges.tolist()
            return {name: [values[e] for e in numbers] for name, values in self.columns.items()}

        graph = LabelledGraph(
            Multigraph(structure.n, structure.ends[edges], directed), self.graph.nodes
        )
        oneway = None if self.oneway is None else self.oneway[edges]
        return replace(self, graph=graph, read_columns=read_columns, oneway=oneway)

    def with_ends(self, ends: Ints) -> GraphFile:
        """Return the file with other ends for the same edges."""
        structure = replace(self.graph.structure, ends=np.ascontiguousarray(ends))
        return self._with_graph(LabelledGraph(structure, self.graph.nodes))

    def with_columns(self, changed: Columns) -> GraphFile:
        """Return the file with some columns added or replaced."""
        return replace(self, read_columns=lambda: self.columns | changed)

    def to_networkx(self) -> nx.MultiGraph[Any]:
        """Build the NetworkX graph, with all data. A shape becomes well-known text.

        Raises
        ------
        ResourceLimitError
            If the graph is too large for NetworkX.
        """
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
        columns = dict(self.columns)
        if name := self.column_named("geometry"):
            columns[name] = list(map(_as_text, columns[name]))
        tails, heads = (graph.labels(ends) for ends in structure.ends.T)
        for e, (u, v, key) in enumerate(zip(tails, heads, graph.keys, strict=True)):
            if data := {
                name: values[e] for name, values in columns.items() if values[e] is not None
            }:
                G.edges[u, v, key].update(data)
        return G

    def _with_graph(self, graph: LabelledGraph) -> GraphFile:
        return replace(self, graph=graph, read_columns=lambda: self.columns)

    @cached_property
    def _shapes(self) -> dict[int, Floats]:
        """The points of each edge that has a ``geometry``."""
        values = self.columns.get(self.column_named("geometry") or "geometry", ())
        lines = ((e, line_of(value)) for e, value in enumerate(values) if value is not None)
        return {edge: line for edge, line in lines if line is not None}

    def _ends_of_shapes(self) -> Positions:
        """Infer the nodes' positions from the end points of their edges' shapes.

        A shape may run against its edge, so each node takes the end point that most of its shapes
        share. No node is placed unless every node with an edge can be.
        """
        if not self._shapes:
            return {}
        ends, nodes = self.graph.structure.ends.tolist(), self.graph.nodes
        tips = {e: [tuple(p) for p in line[[0, -1]].tolist()] for e, line in self._shapes.items()}
        votes: dict[int, Counter[tuple[float, ...]]] = {}
        for edge, points in tips.items():
            for side, vertex in enumerate(ends[edge]):
                votes.setdefault(vertex, Counter()).update([points[side], points[1 - side]])
        if len(votes) < np.count_nonzero(self.graph.structure.degrees):
            return {}
        places: dict[int, tuple[float, ...]] = {}
        taken: set[tuple[float, ...]] = set()
        # Place the nodes with the most votes first. A dead end has a tie between the two ends of
        # its shape, and then takes the one that its neighbour did not.
        for vertex in sorted(votes, key=lambda v: -max(votes[v].values())):
            count = votes[vertex]
            places[vertex] = max(count, key=lambda point: (count[point], point not in taken))
            taken.add(places[vertex])
        return {nodes[vertex]: places[vertex] for vertex in sorted(places)}

    @cached_property
    def _lines(self) -> Polylines | None:
        """Each edge as a polyline: its shape, or else straight. None if one cannot be placed."""
        structure, positions, shapes = self.graph.structure, self.positions, self._shapes
        axes = set(map(len, positions.values())) | ({2} if shapes else set())
        if len(axes) != 1:
            return None
        nowhere = (math.nan,) * axes.pop()
        ends = np.array([positions.get(node, nowhere) for node in self.graph.nodes])[structure.ends]
        if shapes:
            lines = Polylines.of([shapes.get(edge, line) for edge, line in enumerate(ends)])
        else:
            lines = Polylines.straight(ends)
        return None if np.isnan(lines.points).any() else lines

    @cached_property
    def _crs(self) -> object:
        if "crs" in self.about or self._lines is None:
            return self.about.get("crs")
        return guessed_crs(self._lines.points)

    @cached_property
    def _measured(self) -> Floats | None:
        """The length of each edge's polyline: in metres if the coordinates fit a known system."""
        if self._lines is None:
            return None
        points = self._lines.points
        is_misnamed = globe.is_geographic(self._crs) and not globe.could_be_lonlat(points[:, :2])
        if is_misnamed or not globe.is_known(self._crs):
            return self._lines.lengths()
        return globe.lengths(replace(self._lines, points=points[:, :2]), self._crs)


def _as_text(shape: Any) -> Any:
    if not isinstance(shape, np.ndarray):
        return shape
    return f"LINESTRING ({', '.join(f'{x!r} {y!r}' for x, y in shape.tolist())})"


def _position(data: dict[str, Any]) -> tuple[float, ...] | None:
    """Find a node's position among its attributes, under any of the usual names."""
    if isinstance(exact := data.get("pos"), tuple) and all(type(x) is float for x in exact):
        return exact  # Our own readers of meshes and lines give it so, with two axes or three.
    named = {plain(str(name)): value for name, value in data.items()}
    place = named.get("pos", named.get("position", named.get("graphics")))
    if isinstance(place, str):
        place = place.strip("()[]! ").replace(",", " ").split()
    if isinstance(place, list | tuple) and len(place) in (2, 3):
        return as_point(place[0], place[1])
    if isinstance(place, dict):
        named.update(place)
    return next((as_point(named[x], named[y]) for x, y in AXES if {x, y} <= named.keys()), None)
