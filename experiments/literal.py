"""The line-graph report's recipe as written, on stock Graphillion: the yardstick for our ZDD."""

from collections.abc import Hashable
from itertools import combinations

import networkx as nx
from common import Run, apart

from eulerzdd import line_graph


def _count(G: nx.Graph, source: Hashable) -> int:
    from graphillion import GraphSet

    L = line_graph(G, source)
    GraphSet.set_universe(list(L.edges))
    paths = GraphSet.paths(L.graph["start"], L.graph["goal"], is_hamilton=True)
    same_label = [
        [(u, v), (v, w)]
        for v in L
        for u, w in combinations(L[v], 2)
        if L[u][v]["label"] == L[v][w]["label"] is not None
    ]
    return paths.excluding(GraphSet(same_label)).len()


def literal_recipe(G: nx.Graph, source: Hashable, seconds: float, gigabytes: float) -> Run:
    """Graphillion's default order, all Hamiltonian paths, and then the exclusion."""
    return apart(
        lambda: _count(G, source),
        seconds=seconds,
        memory=1e9 * gigabytes,
        setup=lambda: __import__("graphillion"),
    )
