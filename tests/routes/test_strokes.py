import random
from collections import Counter
from itertools import pairwise

import brute
import networkx as nx
import pytest

from eulerzdd import strokes


@pytest.mark.parametrize("seed", range(60))
def test_the_strokes_walk_each_edge_once_and_are_the_fewest(seed):
    rng, G = random.Random(seed), brute.CLASSES[seed % 4]()
    G.add_nodes_from(range(14))
    G.add_edges_from(rng.choices(range(10), k=2) for _ in range(rng.randrange(14)))
    nx.add_cycle(G, range(11, 11 + seed % 4))
    found = strokes(G)

    def edge(step):
        return step if G.is_directed() else frozenset([step, brute.flip(step)])

    walked = Counter(edge(step) for stroke in found for step in stroke)
    assert walked == Counter(map(edge, brute.edges_of(G)))
    assert all(a[1] == b[0] for stroke in found for a, b in pairwise(stroke))

    def ends(v):
        return abs(G.out_degree(v) - G.in_degree(v)) if G.is_directed() else G.degree(v) % 2

    pieces = nx.connected_components(nx.Graph(G.edges()))
    assert len(found) == sum(max(sum(map(ends, piece)) // 2, 1) for piece in pieces)
