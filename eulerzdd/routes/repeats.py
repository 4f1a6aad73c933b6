"""Repeats the cheapest edges that give a graph a circuit or a trail: the postman problem."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from eulerzdd.errors import InputError, InputTypeError, NoTrailError, ResourceLimitError
from eulerzdd.graph import Multigraph
from eulerzdd.labels import GraphLike, LabelledGraph, Step, as_labelled
from eulerzdd.routes.flow import cheapest_flow
from eulerzdd.routes.lengths import Lengths
from eulerzdd.routes.network import Network
from eulerzdd.routes.t_join import t_join
from eulerzdd.runtime.run import Run
from eulerzdd.structure.endpoints import require_connected
from eulerzdd.wording import function, say

__all__ = ["MAX_REPEATS", "Repeats", "cheapest_repeats", "eulerize"]

MAX_REPEATS = 10_000_000

_STROKES = say("{} covers any graph without repeats.", function("strokes"))


@dataclass(frozen=True, eq=False)
class Repeats:
    """A graph with its repeats added.

    `graph` has the original edges, followed by a copy of each of `edges`. `cost` is the total
    weight of the copies.
    """

    graph: LabelledGraph
    edges: tuple[int, ...]
    cost: int | float

    @property
    def steps(self) -> tuple[Step, ...]:
        """The copies, each with its new key."""
        m = self.graph.structure.m
        return self.graph.edges(range(m - len(self.edges), m))


def eulerize(
    G: GraphLike,
    weight: str | None = None,
    *,
    closed: bool = True,
    source: Hashable | None = None,
    target: Hashable | None = None,
    max_seconds: float = 60,
) -> nx.MultiGraph[Any]:
    """Repeat the edges of least total weight that give `G` an Euler circuit, or a trail.

    Parameters
    ----------
    G
        The graph. Every edge of a digraph is one-way.
    weight
        The name of an edge attribute that holds a number, or the text of one. Without it, the
        fewest edges are repeated.
    closed
        False asks only for a trail.
    source, target
        The ends of that trail. An end that is not given is put where it saves most.
    max_seconds
        The limit on time.

    Returns
    -------
    networkx.MultiGraph or networkx.MultiDiGraph
        A copy of `G` with the repeats. Each has the data of its original, a new key, and
        ``repeat=True``.

    Raises
    ------
    NoTrailError
        If no repeats can help, as in a graph of several components.
    ResourceLimitError
        If the work takes longer than `max_seconds`, or is predicted to.

    See Also
    --------
    postman : The walk itself, also where streets are one-way, two-way or optional.

    In an undirected graph with more than about a hundred odd vertices, the weights are rounded.
    They keep about seven digits, relative to the longest path without a junction. A digraph is
    always solved exactly.

    Examples
    --------
    >>> G = nx.Graph()
    >>> G.add_weighted_edges_from([(0, 1, 9), (0, 2, 1), (2, 1, 1), (0, 3, 2), (3, 1, 2)])
    >>> [(u, v) for u, v, repeat in eulerize(G, "weight").edges(data="repeat") if repeat]
    [(0, 2), (1, 2)]
    >>> H = eulerize(G, "weight", closed=False, source=2)
    >>> [(u, v) for u, v, repeat in H.edges(data="repeat") if repeat] in ([(0, 2)], [(1, 2)])
    True
    """
    run = Run(max_seconds=max_seconds)
    if callable(weight):
        raise InputTypeError(
            "weight is the name of an edge attribute; store the function's values first"
        )
    if not isinstance(G, nx.Graph):
        if weight is not None:
            raise InputTypeError(
                f"weight needs a NetworkX graph with edge data, not {type(G).__name__}"
            )
        G = as_labelled(G).to_networkx()
    graph = as_labelled(G)
    data = [data for *_, data in G.edges(data=True)]
    weights = None if weight is None else [attributes.get(weight) for attributes in data]
    repeats = cheapest_repeats(
        graph, run, weights, weight or "", closed=closed, source=source, target=target
    )
    H: nx.MultiGraph[Any] = nx.MultiDiGraph(G) if G.is_directed() else nx.MultiGraph(G)
    for edge, (u, v, key) in zip(repeats.edges, repeats.steps, strict=True):
        H.add_edge(u, v, key)
        H.edges[u, v, key].update(data[edge], repeat=True)
    return H


def cheapest_repeats(
    graph: LabelledGraph,
    run: Run,
    weights: Sequence[Any] | None = None,
    name: str = "weight",
    *,
    closed: bool = True,
    source: Hashable | None = None,
    target: Hashable | None = None,
) -> Repeats:
    """Find the repeats of least total weight, as `eulerize` does. `name` names the weights."""
    structure = graph.structure
    if closed and not (source is None and target is None):
        raise InputError("a circuit has no ends; source and target need closed=False")
    require_connected(graph)
    lengths = Lengths.of(graph, weights, name)
    # How many more repeats must end at each vertex than start there.
    demand = 2 * np.bincount(structure.ends[:, 0], minlength=structure.n) - structure.degrees
    for end, change in (source, -1), (target, 1):
        if end is not None:
            if structure.m and not structure.degrees[graph.vertex(end)]:
                raise NoTrailError(f"a trail cannot start or end at {end!r}, which has no edge")
            demand[graph.vertex(end)] += change
    free = not closed and source is None, not closed and target is None

    network = Network(structure, lengths.whole)
    if (times := _times(network, demand, free, run)) is None:
        raise _no_way_back(graph, closed)
    if times.sum() > MAX_REPEATS:
        raise ResourceLimitError(
            f"the graph needs {times.sum():,} repeats, and the limit is {MAX_REPEATS:,}", _STROKES
        )
    repeated = np.arange(structure.m).repeat(times).tolist()
    cost = lengths.as_weight(network.total(times))
    return Repeats(_with_copies(graph, repeated), tuple(repeated), cost)


def _times(
    network: Network, demand: NDArray[Any], free: tuple[bool, bool], run: Run
) -> NDArray[Any] | None:
    """How often to repeat each edge, or None if no repeats meet the demand."""
    if network.graph.loops.all() or not demand.any():
        return np.zeros(network.graph.m, dtype=np.intp)
    try:
        with run.guard("finding the cheapest repeats"):
            if network.graph.directed:
                return cheapest_flow(network, demand, *free, run)
            return t_join(network, demand % 2 == 1, sum(free), run).edges
    except ResourceLimitError as error:
        error.amend("Eulerize the network district by district.", _STROKES)
        raise


def _no_way_back(graph: LabelledGraph, closed: bool) -> NoTrailError:
    """The error for a digraph that is not strongly connected. It names an arc to blame."""
    arcs = graph.structure.ends.tolist()
    part = nx.condensation(nx.DiGraph(arcs)).graph["mapping"]
    u, v = (graph.nodes[end] for end in next(arc for arc in arcs if part[arc[0]] != part[arc[1]]))
    return NoTrailError(
        f"no path leads back from {v!r} to {u!r}, so repeating edges cannot "
        f"{'close a circuit' if closed else 'give such a trail'}"
    )


def _with_copies(graph: LabelledGraph, edges: list[int]) -> LabelledGraph:
    """The graph with a copy of each of `edges` after its own edges."""
    structure = graph.structure
    if not edges:
        return graph
    ends = np.concatenate([structure.ends, structure.ends[edges]])
    grown = Multigraph(structure.n, ends, structure.directed)
    if not graph.has_own_keys:
        return LabelledGraph(grown, graph.nodes)
    # As in NetworkX, a new key starts at the number of parallel edges, and rises until unused.
    keys, bundles = list(graph.keys), grown.bundles().tolist()
    used, count = set(zip(bundles, keys, strict=False)), Counter(bundles[: structure.m])
    for bundle in bundles[structure.m :]:
        while (bundle, count[bundle]) in used:
            count[bundle] += 1
        keys.append(count[bundle])
        count[bundle] += 1
    return LabelledGraph(grown, graph.nodes, keys)
