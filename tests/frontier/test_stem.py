"""DAGs that begin with many rows of one arc, and weights past 32 bits."""

import math
import random

import brute
import networkx as nx
import pytest

from eulerzdd import count_trails, enumerate_trails, load, verify_trail
from eulerzdd.frontier import stem


@pytest.mark.parametrize("seed", range(30))
def test_a_stem_changes_no_rank(seed, monkeypatch):
    G = brute.random_graph(seed, nx.MultiGraph, edges=9, nodes=2 + seed % 3, closed=True)
    node = next(iter(G.edges))[0]
    G.add_edges_from([(node, node)] * (1 + seed % 4) + [(node, "far")] * 6)
    plain = enumerate_trails(G, method="frontier")
    monkeypatch.setattr(stem, "_LONG", 1)
    stemmed = enumerate_trails(G, method="frontier")
    assert isinstance(stemmed._index.paths, stem.StemmedTrails)
    assert stemmed.count() == plain.count()
    for rank in 0, plain.count() - 1, random.Random(seed).randrange(plain.count()):
        assert stemmed[rank : rank + 40] == plain[rank : rank + 40]
        assert stemmed.index(plain[rank]) == rank


def test_a_bundle_whose_weights_pass_32_bits(tmp_path):
    G = [(0, 1)] * 66_001
    trails = enumerate_trails(G)
    assert trails.count() == count_trails(G) == math.factorial(len(G))
    rank = random.Random(1).randrange(trails.count())
    trails.save(tmp_path / "bundle")
    trail = load(tmp_path / "bundle")[rank]
    assert verify_trail(G, trail)
    assert trails.index(trail) == rank
