"""BEST on graphs large enough for the modular core."""

import math
import random

import networkx as nx
import pytest
from flint import fmpz_mat

from eulerzdd import count_circuits, count_trails
from eulerzdd.formulas import best
from eulerzdd.io.store import directory


def random_digraph(n, degree, seed):
    rng = random.Random(seed)
    G = nx.cycle_graph(n, nx.MultiDiGraph)
    for _ in range(degree - 1):
        G.add_edges_from(enumerate(rng.sample(range(n), n)))
    return G


def by_plain_determinant(G):
    rows = [[G.out_degree(u) * (u == v) - G.number_of_edges(u, v) for v in G] for u in G]
    trees = int(fmpz_mat([row[1:] for row in rows[1:]]).det())
    return trees * math.prod(math.factorial(d - 1) for _, d in G.out_degree)


@pytest.mark.parametrize(("n", "degree"), [(200, 2), (120, 4), (40, 30), (3, 50)])
def test_elimination_keeps_the_determinant(n, degree):
    G = random_digraph(n, degree, seed=n)
    assert count_circuits(G, method="best") == by_plain_determinant(G)


def test_a_large_core_goes_to_the_worker(monkeypatch):
    monkeypatch.setattr(best, "_MAX_SIZE_HERE", 0)
    G = random_digraph(40, 30, seed=1)
    assert count_circuits(G) == by_plain_determinant(G)


def test_de_bruijn_sequences():
    order = 9
    G = nx.MultiDiGraph((v, (2 * v + bit) % 2**order) for v in range(2**order) for bit in (0, 1))
    assert count_circuits(G) == 2 ** (2**order - order - 1)
    assert count_trails(G) == 2 * count_circuits(G)


def test_two_hubs():
    G = nx.MultiDiGraph(nx.cycle_graph(150))
    G.add_edges_from(e for hub in "ab" for v in range(150) for e in [(hub, v), (v, hub)])
    assert count_circuits(G) == by_plain_determinant(G)


def test_a_checkpoint_keeps_the_determinants(tmp_path, monkeypatch):
    monkeypatch.setattr(directory, "_MIN_INTERVAL", 0)
    G = random_digraph(40, 30, seed=2)
    count = count_circuits(G, checkpoint=tmp_path)
    monkeypatch.delattr(best, "determinant")
    assert count_circuits(G, checkpoint=tmp_path) == count == by_plain_determinant(G)
