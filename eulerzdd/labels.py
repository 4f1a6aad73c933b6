"""Takes a snapshot of the user's graph: an integer multigraph, and the names of its parts."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, compress, islice
from operator import itemgetter
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from _eulerzdd import graph as kernels
from numpy.typing import NDArray

from eulerzdd.arcs import is_mirrored, is_one_sided, one_of_each_pair
from eulerzdd.errors import InputError, InputTypeError
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.lazy import cached_property
from eulerzdd.wording import note

if TYPE_CHECKING:
    import networkx as nx

__all__ = [
    "END_NAMES",
    "GraphLike",
    "LabelledGraph",
    "Step",
    "as_labelled",
    "frozen",
    "is_networkx",
    "listed_arcs",
    "numbered",
]

Step: TypeAlias = tuple[Any, ...]
GraphLike: TypeAlias = "nx.Graph[Any] | Iterable[Any] | NDArray[Any] | LabelledGraph"

# Up to this many edges, all trails of a graph share one table of step tuples.
_STEP_TABLE_EDGES = 100_000
# Pairs of column headings that name an edge's two ends. An earlier pair wins over a later one.
END_NAMES = [
    ("source", "target"),
    ("from", "to"),
    ("node1", "node2"),
    ("vertex1", "vertex2"),
    ("nodea", "nodeb"),
    ("src", "dst"),
    ("src", "dest"),
    ("source", "destination"),
    ("source", "dest"),
    ("origin", "destination"),
    ("u", "v"),
    ("始点", "終点"),
    ("tail", "head"),
    ("start", "end"),
]


class LabelledGraph:
    """A snapshot of the user's graph.

    `nodes[v]` is the user's name for vertex ``v``. Steps carry a key if `keyed`. Without `keys`,
    parallel edges are numbered from 0, as NetworkX numbers them.
    """

    def __init__(
        self,
        structure: Multigraph,
        nodes: Sequence[Hashable],
        keys: Sequence[Hashable] | None = None,
        *,
        keyed: bool = True,
    ) -> None:
        self.structure = structure
        self.nodes = nodes
        self.keyed = keyed
        self.has_own_keys = keys is not None
        if keys is not None:
            vars(self)["keys"] = keys

    def __getstate__(self) -> dict[str, Any]:
        kept = ("structure", "nodes", "keyed", "has_own_keys", "keys")
        return {name: value for name, value in vars(self).items() if name in kept}

    @cached_property
    def keys(self) -> Sequence[Hashable]:
        """The key of each edge."""
        distinct, numbers = self.numbered_keys
        return kernels.take(distinct, numbers.tobytes())

    @cached_property
    def numbered_keys(self) -> tuple[tuple[Hashable, ...], Ints]:
        """The distinct keys, and for each edge the index of its key among them."""
        if self.has_own_keys:
            return numbered(self.keys)
        structure = self.structure
        ranks = kernels.parallel_ranks(structure.n, structure.ends, structure.directed)
        return tuple(range(ranks.max(initial=0) + 1)), ranks

    @cached_property
    def vertex_of(self) -> Mapping[Hashable, int]:
        """The vertex of each node."""
        return {node: vertex for vertex, node in enumerate(self.nodes)}

    def vertex(self, node: Hashable) -> int:
        """Return the vertex of `node`, or raise `NodeNotFound`."""
        try:
            return self.vertex_of[node]
        except (KeyError, TypeError):
            from networkx import NodeNotFound

            raise NodeNotFound(f"{node!r} is not a node of the graph") from None

    @cached_property
    def step_of(self) -> tuple[Step, ...]:
        """The step of each dart."""
        return self._make_steps(np.arange(2 * self.structure.m, dtype=np.int32))

    @cached_property
    def dart_of(self) -> Mapping[Step, int]:
        """The dart of each step that can be walked; for a loop, its even dart."""
        stride = 2 if self.structure.directed else 1
        return {self.step_of[dart]: dart for dart in range(0, len(self.step_of), stride)[::-1]}

    def steps(self, darts: bytes) -> tuple[Step, ...]:
        """Convert darts, packed as 32-bit integers, to steps on the user's nodes."""
        if self.structure.m <= _STEP_TABLE_EDGES:
            return kernels.take(self.step_of, darts)
        return self._make_steps(np.frombuffer(darts, dtype=np.int32))

    def edges(self, edges: Sequence[int]) -> tuple[Step, ...]:
        """Convert edge numbers to steps, each in the direction in which its edge was given."""
        return self._make_steps(2 * np.array(edges, dtype=np.int32))

    def labels(self, vertices: Ints) -> tuple[Hashable, ...]:
        """The nodes of an array of vertices."""
        return kernels.take(tuple(self.nodes), vertices.tobytes())

    def to_networkx(self) -> nx.MultiGraph[Any]:
        """A NetworkX multigraph with the same nodes, edges and keys, and no data."""
        import networkx as nx

        G: nx.MultiGraph[Any] = nx.MultiDiGraph() if self.structure.directed else nx.MultiGraph()
        G.add_nodes_from(self.nodes)
        tails, heads = (self.labels(ends) for ends in self.structure.ends.T)
        for u, v, key in zip(tails, heads, self.keys, strict=True):
            G.add_edge(u, v, key)
        return G

    def _make_steps(self, darts: Ints) -> tuple[Step, ...]:
        at = self.structure.vertex_at
        columns = [self.labels(at[darts]), self.labels(at[darts ^ 1])]
        if self.keyed:
            columns.append(kernels.take(tuple(self.keys), (darts >> 1).tobytes()))
        return tuple(zip(*columns, strict=True))


def as_labelled(G: GraphLike) -> LabelledGraph:
    """Take a snapshot of a graph in any form that users hold one.

    That is a NetworkX graph or a view of it or of its edges, an iterable of pairs, an ``(m, 2)``
    array, a data frame with an edge in each row, or a dict of each node's neighbours.
    """
    # Whoever holds a NetworkX graph has imported NetworkX; nobody else should wait for it.
    networkx = sys.modules.get("networkx")
    if isinstance(G, LabelledGraph):
        graph = G
    elif networkx and isinstance(G, networkx.Graph):
        graph = _from_networkx(G)
    elif networkx and isinstance(G, networkx.reportviews.OutEdgeView):
        graph = _from_networkx(G._graph)
    elif networkx and isinstance(G, networkx.reportviews.OutEdgeDataView):
        graph = _from_pairs((edge[:2] for edge in G), G._viewer._graph.is_directed())
    elif networkx and isinstance(G, networkx.reportviews.NodeView):
        raise InputTypeError("G.nodes has no edges; pass G itself")
    elif isinstance(G, np.ndarray):
        graph = _from_array(G)
    elif hasattr(G, "columns"):
        graph = _from_frame(G)
    elif isinstance(G, Mapping):
        graph = _from_neighbours(G)
    elif isinstance(G, Iterable) and not isinstance(G, str | bytes):
        graph = _from_pairs(G)
    else:
        hint = "; read_graph reads a file" if isinstance(G, str) or hasattr(G, "__fspath__") else ""
        raise InputTypeError(
            "expected a NetworkX graph, an iterable of (u, v) pairs, an (m, 2) array or a dict of "
            f"neighbours, not {type(G).__name__}{hint}"
        )
    if not graph.structure.n:
        from networkx import NetworkXPointlessConcept

        raise NetworkXPointlessConcept("the graph has no node")
    return graph


def is_networkx(thing: object, kind: str = "Graph") -> bool:
    """Whether `thing` is an instance of the NetworkX class named `kind`.

    This never imports NetworkX: if it is not loaded yet, no such instance can exist.
    """
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(thing, getattr(networkx, kind))


def frozen(item: Any) -> Any:
    """Convert lists and arrays to tuples, at any depth.

    JSON and NumPy return a tuple node as a list or an array, which cannot be hashed.
    """
    if isinstance(item, np.ndarray):
        item = item.tolist()
    return tuple(map(frozen, item)) if isinstance(item, list | tuple) else item


def numbered(values: Iterable[Hashable] | NDArray[Any]) -> tuple[tuple[Hashable, ...], Ints]:
    """Return the distinct values in order of first appearance, and each value's index among them.

    >>> numbered(np.array([7, 5, 7]))
    ((7, 5), array([0, 1, 0], dtype=int32))
    """
    if isinstance(values, list) and len(values) > 1000 and set(map(type, values)) == {int}:
        with suppress(OverflowError):
            values = np.array(values, dtype=np.int64)
    if isinstance(values, np.ndarray):
        if values.dtype.kind in "iu" and values.size:
            return _numbered_integers(np.asarray(values).reshape(-1))
        values = np.asarray(values).reshape(-1).tolist()
    place: dict[Hashable, int] = {}
    places = [place.setdefault(value, len(place)) for value in values]
    return tuple(place), np.array(places, dtype=np.int32)


def _numbered_integers(values: NDArray[Any]) -> tuple[tuple[Hashable, ...], Ints]:
    """Do `numbered` for integers: by a lookup table if their range is small, else by sorting."""
    low, high = int(values.min()), int(values.max())
    if high - low < 4 * len(values) and high < 2**63:
        wide = np.ascontiguousarray(values, dtype=np.int64)
        places, distinct = kernels.by_appearance(wide, low, high - low + 1)
        return tuple(distinct.tolist()), places
    ascending, ranks = np.unique(values, return_inverse=True)
    places, order = kernels.by_appearance(ranks, 0, len(ascending))
    return tuple(ascending[order].tolist()), places


def _from_networkx(G: nx.Graph[Any]) -> LabelledGraph:
    """Take a snapshot of a NetworkX graph. Edges are numbered in the order of ``G.edges``."""
    vertex_of = {node: vertex for vertex, node in enumerate(G)}
    nodes, rows = (list(map(itemgetter(side), G.adjacency())) for side in (0, 1))
    if rows and not isinstance(rows[0], dict):
        return _from_view(G, vertex_of)
    tails, heads = (
        np.fromiter(map(vertex_of.__getitem__, side), dtype=np.int32)
        for side in (nodes, chain.from_iterable(rows))
    )
    tails = tails.repeat(np.fromiter(map(len, rows), dtype=np.intp))
    is_listed = (tails <= heads) | G.is_directed()
    ends, keys = np.column_stack([tails[is_listed], heads[is_listed]]), None
    if G.is_multigraph():
        every_bundle = chain.from_iterable(row.values() for row in rows)
        bundles = list(compress(every_bundle, is_listed.tolist()))
        ends = ends.repeat(np.fromiter(map(len, bundles), dtype=np.intp), axis=0)
        keys = tuple(chain.from_iterable(bundles))
    structure = Multigraph(len(vertex_of), ends, G.is_directed())
    return LabelledGraph(structure, tuple(vertex_of), keys, keyed=G.is_multigraph())


def _from_view(G: Any, vertex_of: dict[Hashable, int]) -> LabelledGraph:
    """Take a snapshot of a filtered view, edge by edge.

    `_from_networkx` relies on the lengths of the adjacency rows, which in such a view can count
    hidden neighbours too.
    """
    edges = [edge for edge in G.edges]  # noqa: C416  # `list` would ask for a length
    ends = np.array([(vertex_of[edge[0]], vertex_of[edge[1]]) for edge in edges], dtype=np.int32)
    keys = tuple(edge[2] for edge in edges) if G.is_multigraph() else None
    structure = Multigraph(len(vertex_of), ends.reshape(-1, 2), G.is_directed())
    return LabelledGraph(structure, tuple(vertex_of), keys, keyed=G.is_multigraph())


def listed_arcs(neighbours: Mapping[Any, Any]) -> tuple[tuple[Hashable, ...], Ints]:
    """Read a dict of neighbours. Return its nodes, and an arc from each node to each neighbour."""
    vertex_of = {node: vertex for vertex, node in enumerate(neighbours)}
    ends: list[int] = []
    for tail, (node, listed) in enumerate(neighbours.items()):
        if isinstance(listed, str | bytes) or not isinstance(listed, Iterable):
            raise InputTypeError(
                f"a dict gives each node a list or a dict of its neighbours, but {node!r} has "
                f"{listed!r}; if its keys are the edges, pass list(G)"
            )
        for neighbour in listed:
            head = vertex_of.setdefault(neighbour, len(vertex_of))
            ends += (tail, head) * _parallel(
                listed[neighbour] if isinstance(listed, Mapping) else None
            )
    return tuple(vertex_of), np.array(ends, dtype=np.int32).reshape(-1, 2)


def _parallel(data: Any) -> int:
    """Count the edges that a neighbour's entry stands for: one, or in a multigraph one per key."""
    is_keyed = isinstance(data, Mapping) and all(isinstance(d, Mapping) for d in data.values())
    return len(data) or 1 if is_keyed else 1


def _from_neighbours(neighbours: Mapping[Any, Any]) -> LabelledGraph:
    """Read a dict of neighbours, and guess whether it is directed.

    It is undirected if it lists every edge at both ends, or if it `is_one_sided`.
    """
    nodes, arcs = listed_arcs(neighbours)
    if (ends := _named_ends(neighbours)) and (arcs[:, 1] >= len(neighbours)).all():
        raise InputError(
            f"the dict's keys {ends[0]!r} and {ends[1]!r} look like columns; pass "
            "pandas.DataFrame(G) if they are, or networkx.MultiDiGraph(G) if they are nodes"
        )
    if is_mirrored(arcs):
        return LabelledGraph(Multigraph(len(nodes), arcs[one_of_each_pair(arcs)]), nodes)
    directed = not is_one_sided(arcs)
    note(
        "the dict lists some edges at one end only, and was read as "
        f"{'directed' if directed else 'undirected'}; pass networkx.MultiDiGraph(G) or "
        "networkx.MultiGraph(G) to say which it is",
    )
    return LabelledGraph(Multigraph(len(nodes), arcs, directed), nodes)


def _named_ends(names: Iterable[Any]) -> list[Any]:
    """Find the two of `names` that stand for an edge's tail and head. Return [] if none do."""
    spelt = {name.lower(): name for name in names if isinstance(name, str)}
    return next(([spelt[u], spelt[v]] for u, v in END_NAMES if u in spelt and v in spelt), [])


def _from_frame(frame: Any) -> LabelledGraph:
    """Read a data frame, of pandas or a library like it, with an edge in each row."""
    index = getattr(frame, "index", None)
    if _named_ends(getattr(index, "names", ())) and not _named_ends(frame.columns):
        frame = frame.reset_index()  # as OSMnx keeps its edges
    names = list(frame.columns)
    ends = _named_ends(names) or names
    is_matrix = type(index).__name__ == "Index" and list(frame.index[: len(names) + 1]) == names
    if not hasattr(frame, "to_numpy") or len(set(ends)) != 2 or len(ends) != 2 or is_matrix:
        raise InputError(
            f"which of the columns {', '.join(map(repr, names[:20]))} are the two ends? Pass just "
            "those, as in G[[a, b]].to_numpy(); networkx.from_pandas_adjacency reads a matrix"
        )
    if hasattr(frame, "isna") and (gaps := frame[ends].isna().to_numpy().any(axis=1)).any():
        raise InputError(f"edge {gaps.argmax()} of the data frame lacks a node")
    graph = _from_array(frame[ends].to_numpy())
    types = {str(x).lower() for name in names if str(name).lower() == "type" for x in frame[name]}
    if "directed" in types and len(types) > 1:
        raise InputError(
            "the data frame's column Type has both directed and other edges",
            "Drop the column, or the edges of one kind.",
        )
    return LabelledGraph(replace(graph.structure, directed="directed" in types), graph.nodes)


def _from_pairs(pairs: Iterable[Sequence[Hashable]], directed: bool = False) -> LabelledGraph:
    pairs = iter(pairs)
    first = list(islice(pairs, 1))
    if first and isinstance(first[0], Mapping):
        raise InputError("edge 0 is a dict, not a pair of nodes; pass pandas.DataFrame(G) for rows")
    vertex_of: dict[Hashable, int] = {}
    ends: list[int] = []
    for position, pair in enumerate(chain(first, pairs)):
        try:
            u, v = pair
            ends.append(vertex_of.setdefault(u, len(vertex_of)))
            ends.append(vertex_of.setdefault(v, len(vertex_of)))
        except (TypeError, ValueError):
            raise InputError(
                f"edge {position} is {pair!r}, not a pair of hashable nodes; "
                "for keys or data, pass a NetworkX graph"
            ) from None
    structure = Multigraph(len(vertex_of), np.array(ends, dtype=np.int32).reshape(-1, 2), directed)
    return LabelledGraph(structure, tuple(vertex_of))


def _from_array(array: NDArray[Any]) -> LabelledGraph:
    if array.ndim != 2 or array.shape[1] != 2:
        raise InputError(f"an array of edges has the shape (m, 2), not {array.shape}")
    if array.dtype.kind == "f" and np.isnan(array).any():
        raise InputError(f"edge {np.isnan(array).any(axis=1).argmax()} has NaN for a node")
    if array.dtype.kind not in "iu":
        return _from_pairs(array.tolist())
    nodes, ends = numbered(array)
    return LabelledGraph(Multigraph(len(nodes), ends.reshape(-1, 2)), nodes)
