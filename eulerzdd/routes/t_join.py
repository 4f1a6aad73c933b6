"""The repeats of an undirected graph: the lightest edges that have odd degree at given vertices."""

from __future__ import annotations

import math
from itertools import pairwise

import networkx as nx
import numpy as np
from _eulerzdd import structure as kernels
from numpy.typing import NDArray

from eulerzdd.errors import ResourceLimitError
from eulerzdd.graph import Multigraph
from eulerzdd.routes import solvers
from eulerzdd.routes.network import ADVICE, Network, solve_in_worker
from eulerzdd.runtime.deadline import Deadline
from eulerzdd.units import format_seconds

__all__ = ["t_join"]

Marks = NDArray[np.bool_]

# NetworkX is taken while it beats importing PyMatching, and for longer if that must round.
_NETWORKX_SECONDS, _UNROUNDED_SECONDS = 0.3, 3.0


def t_join(network: Network, odd: Marks, free_ends: int, deadline: Deadline) -> Marks:
    """Which edges to repeat so that all but `free_ends` of the `odd` vertices become even.

    A free end is a hub with an edge to each odd vertex. Its edges must be so long that it takes
    just one, but no longer than that needs, since the longest edge decides how the others round.
    """
    m, terminals = network.graph.m, np.flatnonzero(odd)
    if len(terminals) <= free_ends:
        return np.zeros(m, dtype=np.bool_)
    spoke = 8 * max(network.lengths) or 1
    while True:
        widened = network
        for _ in range(free_ends):
            widened = widened.with_hub(terminals, spoke)
        chosen = _by_blocks(widened, np.append(odd, np.ones(free_ends, np.bool_)), deadline)
        if chosen[m:].sum() == free_ends:
            return chosen[:m]
        spoke *= 8


def _by_blocks(network: Network, odd: Marks, deadline: Deadline) -> Marks:
    """Paths between blocks must pass their cut vertices, so each block is a problem of its own."""
    graph = network.graph
    block = kernels.find_cuts(graph.n, graph.ends)[0].astype(np.int64)
    # Give each block its own copy of a cut vertex.
    copies, ends = np.unique(block[:, None] * graph.n + graph.ends, return_inverse=True)
    apart = Multigraph(len(copies), ends.astype(np.int32).reshape(-1, 2))
    block_of, vertex_of = np.divmod(copies, graph.n)
    odd = _odd_copies(block_of, vertex_of, odd)

    terminals, sizes = np.bincount(block_of[odd], minlength=block.max() + 1), np.bincount(block)
    chosen = (terminals[block] > 0) & (sizes[block] == 1)
    edges = np.flatnonzero((terminals[block] > 0) & ~chosen)
    if len(edges):
        odd &= sizes[block_of] > 1
        rest = Network(apart, network.lengths).part(edges)
        k, sizes = terminals[sizes > 1].astype(np.float64), sizes[sizes > 1]
        patience = _NETWORKX_SECONDS if rest.fits(solvers.MAX_WEIGHT) else _UNROUNDED_SECONDS
        if 1.6e-6 * (k * (k * k + sizes + 50)).sum() < min(patience, deadline.left):
            chosen[edges] = _by_networkx(rest, odd)
        else:
            _admit(k, deadline)
            chosen[edges] = _by_pymatching(rest, odd, deadline)
    return np.asarray(chosen)


def _odd_copies(block_of: NDArray[np.int64], vertex_of: NDArray[np.int64], odd: Marks) -> Marks:
    """Blocks are numbered from the leaves of their tree; each hands its parity to its parent."""
    owner = np.zeros(len(odd), dtype=np.intp)  # a vertex's copy in the block nearest the root
    np.maximum.at(owner, vertex_of, np.arange(len(vertex_of)))
    is_top = owner[vertex_of] != np.arange(len(vertex_of))
    marks = odd[vertex_of] & ~is_top
    tops = np.flatnonzero(is_top)
    parents = owner[vertex_of[tops]]
    parity = np.bincount(block_of[marks], minlength=len(tops) + 1).tolist()
    for child, parent in enumerate(block_of[parents].tolist()):
        parity[parent] += parity[child] & 1
    marks[tops] = np.array(parity[:-1], dtype=np.intp) & 1
    np.bitwise_xor.at(marks, parents, marks[tops])
    return np.asarray(marks)


def _admit(terminals: NDArray[np.float64], deadline: Deadline) -> None:
    """PyMatching's time on street plans grows about as the third power of the odd vertices."""
    seconds = float(((terminals / 11_000) ** 3).sum())
    if seconds > deadline.seconds:
        raise ResourceLimitError(
            f"pairing up {terminals.sum():,.0f} odd vertices is predicted to take about "
            f"{format_seconds(seconds)}, and max_seconds is {deadline.seconds:g}. {ADVICE}"
        )


def _by_networkx(network: Network, odd: Marks) -> Marks:
    """Pair the odd vertices by their distances, and take the shortest paths between them."""
    G: nx.Graph[int] = nx.Graph()
    for edge, (u, v) in enumerate(network.graph.ends.tolist()):
        G.add_edge(u, v, weight=network.lengths[edge], edge=edge)
    chosen = np.zeros(network.graph.m, dtype=np.bool_)
    for block in nx.connected_components(G):
        terminals = sorted(v for v in block if odd[v])
        pairs: nx.Graph[int] = nx.Graph()
        for i, u in enumerate(terminals[:-1]):
            distance = nx.single_source_dijkstra_path_length(G, u)
            pairs.add_weighted_edges_from((u, v, distance[v]) for v in terminals[i + 1 :])
        for u, v in nx.min_weight_matching(pairs):
            _, path = nx.bidirectional_dijkstra(G, u, v)
            chosen[[G[a][b]["edge"] for a, b in pairwise(path)]] ^= True
    return chosen


def _by_pymatching(network: Network, odd: Marks, deadline: Deadline) -> Marks:
    """An edge that outweighs a whole solution is in no better one, so it need not coarsen all."""
    graph, cap = network.graph, math.inf
    names = graph.bundles()
    by_name = np.argsort(names)
    while True:
        weights = network.rounded(solvers.MAX_WEIGHT, cap)
        ends = solve_in_worker(
            solvers.matching,
            graph.ends,
            weights,
            odd,
            imports="eulerzdd.routes.blossom",
            deadline=deadline,
        )
        found = Multigraph(graph.n, ends.reshape(-1, 2)).bundles()
        edges = by_name[np.searchsorted(names, found, sorter=by_name)]
        chosen = np.bincount(edges, minlength=graph.m) % 2 == 1
        total = network.total(chosen)
        if not total or min(max(network.lengths), cap) <= 4 * total:
            return np.asarray(chosen)
        cap = 2 * total
