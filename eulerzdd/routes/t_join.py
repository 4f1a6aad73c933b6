"""Finds the repeats of an undirected graph, as a minimum T-join.

A T-join is a set of edges that has odd degree at the given vertices, and at no others.
"""

from __future__ import annotations

import math
from itertools import pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np
from _eulerzdd import structure as kernels
from numpy.typing import NDArray

from eulerzdd.arcs import Mask
from eulerzdd.errors import OutOfTime
from eulerzdd.graph import Multigraph
from eulerzdd.routes import blossom
from eulerzdd.routes.contraction import Contraction, port_pairs
from eulerzdd.routes.network import Network
from eulerzdd.runtime import worker
from eulerzdd.runtime.run import MORE_TIME, Run
from eulerzdd.units import format_seconds

__all__ = ["Join", "t_join"]

# NetworkX is exact, so it is used if its predicted time is below one of these limits. The first is
# about the time to import PyMatching. The second applies if PyMatching would round the weights.
_NETWORKX_SECONDS, _UNROUNDED_SECONDS = 0.5, 3.0


class Join(NamedTuple):
    """The edges to repeat. Through rounding, their length may exceed the minimum by `error`."""

    edges: Mask
    error: int = 0


def t_join(network: Network, odd: Mask, free_ends: int, run: Run) -> Join:
    """Find the lightest edges whose repeats make all but `free_ends` of the `odd` vertices even.

    Each free end of the trail is modelled as an extra odd vertex, a hub, with a spoke to each odd
    vertex. The spokes must be so long that the solution uses just one at each hub. But weights are
    rounded relative to the longest edge, so the spokes are lengthened only until that holds.
    """
    chosen, terminals = np.zeros(network.graph.m, dtype=np.bool_), np.flatnonzero(odd)
    if len(terminals) <= free_ends:
        return Join(chosen)
    simple, edges = network.simplified()
    spoke = 8 * max(simple.lengths) or 1
    while True:
        widened = simple
        for _ in range(free_ends):
            widened = widened.with_hub(terminals, spoke)
        join = _by_blocks(widened, np.append(odd, np.ones(free_ends, np.bool_)), run)
        if join.edges[len(edges) :].sum() == free_ends:
            chosen[edges] = join.edges[: len(edges)]
            return Join(chosen, join.error)
        spoke *= 8


def _by_blocks(network: Network, odd: Mask, run: Run) -> Join:
    """Solve each block by itself, since a path between blocks must pass their cut vertices."""
    graph = network.graph
    block = kernels.find_cuts(graph.n, graph.ends)[0].astype(np.int64)
    # Give each block its own copy of a cut vertex.
    copies, ends = np.unique(block[:, None] * graph.n + graph.ends, return_inverse=True)
    apart = Multigraph(len(copies), ends.astype(np.int32).reshape(-1, 2))
    block_of, vertex_of = np.divmod(copies, graph.n)
    odd = _odd_copies(block_of, vertex_of, odd)

    terminals, sizes = np.bincount(block_of[odd], minlength=block.max() + 1), np.bincount(block)
    chosen = (terminals[block] > 0) & (sizes[block] == 1)  # the bridges that must be repeated
    edges = np.flatnonzero((terminals[block] > 0) & ~chosen)
    if not len(edges):
        return Join(chosen)
    odd &= sizes[block_of] > 1
    rest = Network(apart, network.lengths).part(edges)
    chains = Contraction.of(rest.graph, port_pairs(rest.graph, kept=odd))
    core, kept = Network(chains.graph, chains.sums(rest.lengths)).simplified()
    join = _solve(core, odd, block_of, run)
    chosen[edges] = np.isin(chains.chain_of, kept[join.edges])
    return Join(chosen, join.error)


def _odd_copies(block_of: NDArray[np.int64], vertex_of: NDArray[np.int64], odd: Mask) -> Mask:
    """Decide which copies of the vertices are odd, so that each block has an even number of them.

    Blocks are numbered from the leaves of the block tree to its root. A block with an odd number of
    odd vertices makes its copy of the cut vertex above it odd, and flips the parent block's copy.
    """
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


def _solve(network: Network, odd: Mask, block_of: NDArray[np.int64], run: Run) -> Join:
    """Solve the T-join with NetworkX if the blocks are small, and else with PyMatching."""
    terminals = np.bincount(block_of, odd)
    sizes = np.bincount(block_of[network.graph.ends[:, 0]], minlength=len(terminals))
    fits = max(network.lengths) <= blossom.MAX_WEIGHT * math.gcd(*network.lengths)
    patience = _NETWORKX_SECONDS if fits else _UNROUNDED_SECONDS
    seconds = 1.6e-6 * (terminals * (terminals**2 + sizes + 50)).sum()
    if seconds < min(patience, (run.max_seconds or math.inf) / 4):
        return Join(_by_networkx(network, odd))
    _admit(terminals, run)
    chosen, bound = worker.call(blossom.finest_join, network, odd, run=run, imports="pymatching")
    return Join(chosen, network.total(chosen) - bound)


def _admit(terminals: NDArray[np.number], run: Run) -> None:
    """Refuse blocks with too many odd vertices. PyMatching's time grows about as their cube."""
    seconds = float(((terminals / 11_000) ** 3).sum())
    if run.max_seconds and seconds > run.max_seconds:
        raise OutOfTime(
            f"pairing up {terminals.sum():,.0f} odd vertices is predicted to take about "
            f"{format_seconds(seconds)}, and the limit is {format_seconds(run.max_seconds)}",
            MORE_TIME,
        )


def _by_networkx(network: Network, odd: Mask) -> Mask:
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
