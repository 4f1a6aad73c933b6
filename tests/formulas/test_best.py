"""BEST on graphs large enough for the modular core."""

import math
import random

import networkx as nx
import numpy as np
import pytest
from _eulerzdd import directed as kernels
from flint import fmpz_mat

from eulerzdd import ResourceLimitError, count_circuits, count_trails
from eulerzdd.formulas import arborescences
from eulerzdd.graph import Multigraph
from eulerzdd.io.store import directory
from eulerzdd.labels import LabelledGraph, as_labelled
from eulerzdd.runtime.run import Run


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


@pytest.mark.parametrize(("n", "degree"), [(200, 2), (120, 4), (60, 30), (3, 50)])
def test_elimination_keeps_the_determinant(n, degree):
    G = random_digraph(n, degree, seed=n)
    assert count_circuits(G, method="best") == by_plain_determinant(G)


@pytest.mark.parametrize("n", range(14, 19))
def test_counts_on_both_sides_of_a_machine_word(n):
    trees = arborescences.count_arborescences(
        as_labelled(nx.complete_graph(n, nx.DiGraph)).structure, Run()
    )
    assert trees == n ** (n - 2)
    G = random_digraph(48 + n, 2, seed=n)
    assert count_circuits(G) == by_plain_determinant(G)


def test_a_large_core_goes_to_the_worker(monkeypatch):
    monkeypatch.setattr(arborescences, "_MAX_SIZE_HERE", 0)
    G = random_digraph(60, 30, seed=1)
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
    G = random_digraph(60, 30, seed=2)
    count = count_circuits(G, checkpoint=tmp_path)
    monkeypatch.delattr(arborescences, "determinant")
    assert count_circuits(G, checkpoint=tmp_path) == count == by_plain_determinant(G)


def test_a_hopeless_count_is_refused_by_its_plan(monkeypatch):
    monkeypatch.setattr(arborescences.Arborescences, "_eliminate", lambda *_: pytest.fail("it ran"))
    rng = np.random.default_rng(0)
    walk = np.concatenate([rng.permutation(50_000) for _ in range(4)])
    graph = Multigraph(50_000, np.int32(np.column_stack([walk, np.roll(walk, -1)])), True)
    with pytest.raises(ResourceLimitError, match="dense core"):
        count_trails(LabelledGraph(graph, range(graph.n)))


def least_fill_first(G, root, each, total, per_pivot):
    """The order of elimination, with each vertex's in-neighbours, by its definition."""
    G = nx.DiGraph(G)
    G.remove_node(root)
    while G:
        G.remove_edges_from(list(nx.selfloop_edges(G)))
        fill, v = min((G.in_degree(v) * G.out_degree(v), v) for v in G)
        if fill > min(each, total):
            return
        total += per_pivot - fill
        yield v, sorted(G.pred[v])
        G.add_edges_from([(u, w) for u in G.pred[v] for w in G.succ[v]])
        G.remove_node(v)


@pytest.mark.parametrize("limits", [(256, 10**6, 8), (12, 10**6, 8), (256, 30, 4)])
@pytest.mark.parametrize("seed", range(4))
def test_the_order_of_elimination_is_the_one_that_checkpoints_rely_on(seed, limits):
    G = random_digraph(70, 2 + seed % 2, seed)
    pivots, changed = kernels.elimination_order(70, np.int32(list(G.edges())), 5, *limits)
    rows = np.split(changed, pivots[:, 1].cumsum())
    found = [(v, sorted(row)) for v, row in zip(pivots[:, 0], rows, strict=False)]
    assert found == list(least_fill_first(G, 5, *limits)) != []
