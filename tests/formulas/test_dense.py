"""The dense sum: twins, slices and residues."""

import random
from itertools import combinations_with_replacement

import brute
import networkx as nx
import pytest

from eulerzdd import count_circuits, count_trails, families, modular
from eulerzdd.formulas import dense
from eulerzdd.formulas.twins import Multiplicities, twin_classes
from eulerzdd.labels import as_labelled


def with_twins(seed):
    """Classes of vertices, with one multiplicity for each pair of classes."""
    rng = random.Random(seed)
    while True:
        kinds = [kind for kind in range(3) for _ in range(rng.randint(1, 3))]
        times = {pair: rng.randint(0, 2) for pair in combinations_with_replacement(range(3), 2)}
        pairs = [(u, v) for v in range(len(kinds)) for u in range(v)]
        G = nx.MultiGraph([(u, v) for u, v in pairs for _ in range(times[kinds[u], kinds[v]])])
        if 0 < G.number_of_edges() <= 30 and nx.has_eulerian_path(G):
            G.add_edges_from([(v, v) for v in G if rng.random() < 0.2])
            return brute.shuffled(G, seed)


@pytest.mark.parametrize("seed", range(50))
def test_graphs_with_twins_agree_with_the_frontier(seed):
    G = with_twins(seed)
    assert count_trails(G, method="dense") == count_trails(G, method="frontier") > 0


@pytest.mark.parametrize("seed", range(20))
def test_twins_are_the_vertices_that_can_be_swapped(seed):
    G = with_twins(seed)
    G.remove_edges_from(list(nx.selfloop_edges(G)))
    nodes = list(G)

    def swappable(u, v):
        return all(G.number_of_edges(u, w) == G.number_of_edges(v, w) for w in set(G) - {u, v})

    found = twin_classes(Multiplicities(as_labelled(G).structure), 100)
    assert {frozenset(nodes[v] for v in twins) for twins in found} == {
        frozenset(v for v in G if swappable(u, v)) for u in G
    }


def test_the_slices_and_the_threads_do_not_matter(monkeypatch):
    G = nx.complete_bipartite_graph(6, 6)
    expected = count_circuits(G, method="frontier")
    monkeypatch.setattr(dense, "_SLICE_SECONDS", 1e-5)
    monkeypatch.setattr(dense, "_TASK_SECONDS", 1e-4)
    assert count_circuits(G, method="dense", threads=3) == expected


def test_a_prime_that_divides_a_pivot_is_passed_over(monkeypatch):
    G = families.complete(9)
    expected, primes = count_circuits(G, method="frontier"), modular._primes
    monkeypatch.setattr(modular, "_primes", lambda: (p for ps in ([101], primes()) for p in ps))
    assert count_circuits(G, method="dense") == expected


def test_a_wrong_residue_is_caught():
    assert modular.from_residues(lambda prime: 3**200 % prime, 317) == 3**200
    with pytest.raises(ArithmeticError, match="check"):
        modular.from_residues(lambda prime: 3**200 % prime, 200)
