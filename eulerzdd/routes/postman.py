"""Repeats the cheapest edges that give a graph a circuit: the Chinese postman problem."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import combinations, pairwise
from numbers import Integral, Real
from typing import Any

import networkx as nx
import numpy as np

from eulerzdd.errors import NoTrailError, ResourceLimitError
from eulerzdd.graph import Multigraph
from eulerzdd.labels import LabelledGraph, Step, as_labelled
from eulerzdd.structure.endpoints import require_connected

__all__ = ["Repeats", "cheapest_repeats", "eulerize"]

_MAX_EDGES = 200_000
_MAX_FLOW_EDGES = 50_000
_MAX_MATCHING_SECONDS = 180
_MAX_REPEATS = 10_000_000


@dataclass(frozen=True, eq=False)
class Repeats:
    """`graph` has the original edges, then a copy of each of `edges`, which weigh `cost` in all."""

    graph: LabelledGraph
    edges: tuple[int, ...]
    cost: int | float

    @property
    def steps(self) -> tuple[Step, ...]:
        """The copies, each with its new key."""
        m = self.graph.structure.m
        return self.graph.edges(range(m - len(self.edges), m))


def eulerize(G: nx.Graph[Any], weight: str | None = None) -> nx.MultiGraph[Any]:
    """A multigraph copy of `G` that has a circuit, through repeated edges of least total weight.

    `weight` names an edge attribute; without it, the fewest edges are repeated. A repeat has the
    data of its original, a new key, and ``repeat=True``. `NoTrailError` says when repeats cannot
    help. The answer is exact; past some thousand odd vertices, `ResourceLimitError` is raised.

    Examples
    --------
    >>> G = nx.Graph()
    >>> G.add_weighted_edges_from([(0, 1, 9), (0, 2, 1), (2, 1, 1), (0, 3, 2), (3, 1, 2)])
    >>> [(u, v) for u, v, repeat in eulerize(G, "weight").edges(data="repeat") if repeat]
    [(0, 2), (1, 2)]
    """
    if not isinstance(G, nx.Graph):
        raise TypeError(f"expected a NetworkX graph, not {type(G).__name__}")
    graph = as_labelled(G)
    data = [data for *_, data in G.edges(data=True)]
    weights = None if weight is None else [attributes.get(weight) for attributes in data]
    repeats = cheapest_repeats(graph, weights, weight or "")
    H: nx.MultiGraph[Any] = nx.MultiDiGraph(G) if G.is_directed() else nx.MultiGraph(G)
    for edge, (u, v, key) in zip(repeats.edges, repeats.steps, strict=True):
        H.add_edge(u, v, key)
        H.edges[u, v, key].update(data[edge], repeat=True)
    return H


def cheapest_repeats(
    graph: LabelledGraph, weights: Sequence[Any] | None = None, name: str = "weight"
) -> Repeats:
    """The repeats of least total weight. Messages call the weights by `name`."""
    structure = graph.structure
    require_connected(graph)
    if weights is not None:
        _check_weights(graph, weights, name)
    if structure.directed:
        demand = 2 * np.bincount(structure.ends[:, 0], minlength=structure.n) - structure.degrees
    else:
        demand = structure.degrees & 1
    if not demand.any():
        return Repeats(_with_copies(graph, []), (), 0)

    _check_size(structure.m, _MAX_FLOW_EDGES if structure.directed else _MAX_EDGES, "edges")
    lengths, unit = ([1] * structure.m, 1) if weights is None else _as_integers(weights)
    network = _cheapest_edges(structure, lengths, demand.tolist())
    times = _balance(network, graph) if structure.directed else _pair_up(network)
    _check_size(times.total(), _MAX_REPEATS, "repeats to make")
    edges = sorted(times.elements())
    total = sum(lengths[edge] for edge in edges)
    cost = total if unit == 1 else float(Decimal(total) / unit)
    return Repeats(_with_copies(graph, edges), tuple(edges), cost)


def _check_weights(graph: LabelledGraph, weights: Sequence[Any], name: str) -> None:
    for edge, weight in enumerate(weights):
        is_number = isinstance(weight, int | float | Real | Decimal)
        if not (is_number and weight == weight and 0 <= weight < math.inf):
            (step,) = graph.edges([edge])
            found = f"no {name!r}" if weight is None else f"{weight!r} for {name!r}"
            raise ValueError(
                f"the edge {step[:2]!r} has {found}; every edge needs a finite number, 0 or more"
            )


def _check_size(size: int, limit: int, unit: str) -> None:
    if size > limit:
        raise ResourceLimitError(
            f"too large to eulerize exactly: {size:,} {unit}, and the limit is {limit:,}; "
            "take a smaller part of the network, or add the repeats with a routing tool"
        )


def _as_integers(weights: Sequence[Any]) -> tuple[list[int], int]:
    """Whole multiples of ``1 / unit``: NetworkX's matchings and flows are exact only on those."""
    exact = [Fraction(int(w) if isinstance(w, Integral) else str(w)) for w in weights]
    unit = math.lcm(*{fraction.denominator for fraction in exact})
    return [f.numerator * (unit // f.denominator) for f in exact], unit


def _cheapest_edges(structure: Multigraph, lengths: list[int], demand: list[int]) -> nx.Graph[int]:
    """The edges worth repeating: no loop, and of parallel edges the lightest."""
    network: nx.Graph[int] = nx.DiGraph() if structure.directed else nx.Graph()
    for edge, (u, v) in enumerate(structure.ends.tolist()):
        if u != v and (not network.has_edge(u, v) or lengths[edge] < network[u][v]["weight"]):
            network.add_edge(u, v, weight=lengths[edge], edge=edge)
    nx.set_node_attributes(network, {v: demand[v] for v in network}, "demand")
    return network


def _balance(network: Any, graph: LabelledGraph) -> Counter[int]:
    """A cheapest flow into the vertices with more edges out than in."""
    parts = nx.condensation(network)
    if len(parts) > 1:
        part = parts.graph["mapping"]
        u, v = (graph.nodes[w] for w in next(e for e in network.edges if part[e[0]] != part[e[1]]))
        raise NoTrailError(
            f"no path leads back from {v!r} to {u!r}, so repeating edges cannot close a circuit"
        )
    _, flow = nx.network_simplex(network)
    return Counter({edge: flow[u][v] for u, v, edge in network.edges(data="edge")})


def _pair_up(network: nx.Graph[int]) -> Counter[int]:
    """A cheapest set of edges that meets just the odd vertices an odd number of times.

    Paths between blocks must pass their cut vertices, so each block is a problem of its own.
    """
    odd = {v for v, data in network.nodes.items() if data["demand"]}
    problems = []
    for members, cut_vertex in _blocks_leaves_first(network):
        ends = (members & odd) - {cut_vertex}
        if len(ends) % 2:
            ends.add(cut_vertex)
        odd ^= ends
        if ends:
            problems.append((_induced(network, members), sorted(ends)))
    plans = [_plan(block, terminals) for block, terminals in problems]
    seconds = round(sum(seconds for seconds, _ in plans))
    _check_size(seconds, _MAX_MATCHING_SECONDS, "predicted seconds to pair up the odd vertices")
    return Counter(edge for _, solve in plans for edge in solve())


def _blocks_leaves_first(network: nx.Graph[int]) -> list[tuple[set[int], int]]:
    """Each block, and its vertex nearest to a root; a block comes before those nearer the root."""
    depth = nx.single_source_shortest_path_length(network, next(iter(network)))
    members: Iterable[Any] = nx.biconnected_components(network)
    blocks = [(block, min(block, key=depth.__getitem__)) for block in members]
    return sorted(blocks, key=lambda pair: -depth[pair[1]])


def _induced(network: nx.Graph[int], block: set[int]) -> nx.Graph[int]:
    """A copy, since views are slow to search. A hub's neighbours are not listed for each block."""
    hub = max(block, key=lambda v: len(network[v]))
    return nx.Graph(
        (u, v, data) for u in sorted(block - {hub}) for v, data in network[u].items() if v in block
    )


def _plan(block: nx.Graph[int], terminals: list[int]) -> tuple[float, Callable[[], set[int]]]:
    """The quicker of two reductions to a matching, and roughly its seconds in NetworkX."""
    k, m = len(terminals), block.number_of_edges()
    port_pairs = sum(len(neighbours) ** 2 for neighbours in block.adj.values()) // 2
    by_paths, by_ports = 1.6e-6 * k * (k * k + m), 7e-6 * m * port_pairs
    solve = _match_terminals if by_paths <= by_ports else _match_ports
    return min(by_paths, by_ports), partial(solve, block, terminals)


def _match_terminals(block: nx.Graph[int], terminals: list[int]) -> set[int]:
    """For few terminals: pair them up by their distances, and take the shortest paths."""
    pairs: nx.Graph[int] = nx.Graph()
    for i, u in enumerate(terminals[:-1]):
        distance = nx.single_source_dijkstra_path_length(block, u)
        pairs.add_weighted_edges_from((u, v, distance[v]) for v in terminals[i + 1 :])
    chosen: set[int] = set()
    for u, v in nx.min_weight_matching(pairs):
        _, path = nx.bidirectional_dijkstra(block, u, v)
        chosen ^= {block[a][b]["edge"] for a, b in pairwise(path)}
    return chosen


def _match_ports(block: nx.Graph[int], terminals: list[int]) -> set[int]:
    """For many terminals: an edge is chosen if its two ports are matched with each other.

    The other ports of a vertex pair up among themselves for free. A spare port, where needed,
    gives the number of chosen edges its parity.
    """
    ports: dict[int, list[int]] = {v: [] for v in block}
    pairs: nx.Graph[int] = nx.Graph()
    for u, v, data in block.edges(data=True):
        port = 2 * data["edge"]
        ports[u].append(port)
        ports[v].append(port + 1)
        pairs.add_edge(port, port + 1, weight=data["weight"])
    odd = set(terminals)
    for v, own in ports.items():
        spare = [-1 - v] * ((len(own) + (v in odd)) % 2)
        pairs.add_edges_from(combinations(own + spare, 2), weight=0)
    return {p >> 1 for p, q in nx.min_weight_matching(pairs) if p >= 0 and p ^ q == 1}


def _with_copies(graph: LabelledGraph, edges: list[int]) -> LabelledGraph:
    structure = graph.structure
    if not edges:
        return graph
    ends = np.concatenate([structure.ends, structure.ends[edges]])
    grown = Multigraph(structure.n, ends, structure.directed)
    if not graph.has_own_keys:
        return LabelledGraph(grown, graph.nodes)
    # As in NetworkX, a new key is the first unused number from the count of parallel edges on.
    keys, bundles = list(graph.keys), grown.bundles().tolist()
    used, count = set(zip(bundles, keys, strict=False)), Counter(bundles[: structure.m])
    for bundle in bundles[structure.m :]:
        while (bundle, count[bundle]) in used:
            count[bundle] += 1
        keys.append(count[bundle])
        count[bundle] += 1
    return LabelledGraph(grown, graph.nodes, keys)
