"""The count on a tree decomposition, against brute force and the other engines."""

import math
import random

import brute
import networkx as nx
import numpy as np
import pytest
from _eulerzdd import tree as kernels
from interrupts import ctrl_c_after

from eulerzdd import (
    FileFormatError,
    ResourceLimitError,
    count_circuits,
    count_trails,
    families,
    info,
)
from eulerzdd.engine import Request
from eulerzdd.graph import Multigraph
from eulerzdd.io.store import directory
from eulerzdd.problem import Problem
from eulerzdd.runtime.run import Run
from eulerzdd.tree import count as tree_count
from eulerzdd.tree.count import TreeCounter
from eulerzdd.tree.decomposition import Decomposition, improved, min_fill

fractal = nx.dorogovtsev_goltsev_mendes_graph


def times(G, k):
    return nx.MultiGraph(list(G.edges) * k)


def closed_walk(seed, vertices, edges):
    """The graph of a random closed walk without loops. It may have chains and cut vertices."""
    rng, walk = random.Random(seed), [0]
    while len(walk) < edges or walk[-1] == 0:
        walk.append(rng.choice([v for v in range(vertices) if v != walk[-1]]))
    G = nx.MultiGraph()
    nx.add_cycle(G, walk)
    return G


def multigraph(G):
    edges = list(nx.convert_node_labels_to_integers(G).edges())
    return Multigraph(len(G), np.array(edges, dtype=np.int32))


def counter_of(G):
    """The engine on the whole of `G`, which is not split first."""
    return TreeCounter(Request(Problem.circuits_of(multigraph(G))), Run())


def count_in_order(G, order):
    counter = counter_of(G)
    counter.decomposition = Decomposition(multigraph(G), np.array(order, dtype=np.int32), Run())
    return counter.execute(Run())


@pytest.mark.parametrize("seed", range(60))
def test_trails_with_loops_and_open_ends_match_brute_force(seed):
    G = brute.random_graph(seed, nx.MultiGraph, edges=8, nodes=4 + seed % 2)
    assert count_trails(G, method="tree") == len(brute.walks(G))


@pytest.mark.parametrize("seed", range(60))
def test_any_order_of_an_unsplit_graph_matches_brute_force(seed):
    G = closed_walk(seed, 3 + seed % 4, 8)
    order = random.Random(seed).sample(range(len(G)), len(G))
    assert count_in_order(G, order) == len(brute.circuits(G))


@pytest.mark.parametrize("seed", range(40))
def test_any_order_matches_the_dense_sum(seed):
    G = closed_walk(seed, 3 + seed % 5, 30)
    order = random.Random(seed).sample(range(len(G)), len(G))
    assert count_in_order(G, order) == count_circuits(G, method="dense")


@pytest.mark.parametrize(
    ("G", "method"),
    [
        (fractal(4), "frontier"),
        (families.diamond(5), "frontier"),
        (families.antiprism(300), "frontier"),
        (nx.grid_2d_graph(3, 30, periodic=True), "frontier"),
        (times(nx.wheel_graph(100), 2), "frontier"),
        (times(nx.ladder_graph(5), 12), "frontier"),
        (nx.complete_bipartite_graph(4, 16), "dense"),
        (families.complete(9), "dense"),
        (times(families.complete(3), 150), "frontier"),
    ],
)
def test_larger_graphs_match_another_engine(G, method):
    H = brute.shuffled(nx.MultiGraph(G), 1)
    assert count_trails(H, method="tree") == count_trails(H, method=method)


def test_keys_of_several_words():
    """The hub goes first, so its bag has all 13 vertices, and 78 pairs of them."""
    G = nx.wheel_graph(13, nx.MultiGraph)
    G.add_edges_from((v, v + 1) for v in range(1, 13, 2))
    assert count_in_order(G, range(13)) == count_circuits(G, method="frontier")


def test_two_decompositions_of_a_large_fractal_agree():
    first, second = (count_circuits(brute.shuffled(fractal(6), seed)) for seed in range(2))
    assert first == second > 10**300


@pytest.mark.parametrize("seed", range(20))
def test_annealing_keeps_the_count(seed):
    G = closed_walk(seed, 16, 32)
    annealed = min_fill(multigraph(G), seed, Run()).annealed(300, seed, Run())
    assert sorted(annealed.order) == list(range(len(G)))
    assert count_in_order(G, annealed.order) == count_circuits(G, method="frontier")


def test_the_search_improves_on_min_fill_and_is_reproducible():
    start = min_fill(multigraph(times(nx.grid_2d_graph(6, 6), 2)), 0, Run())
    first, second = (improved(start, math.inf, Run()) for _ in range(2))
    assert first.seconds < start.seconds / 3
    assert first.order.tolist() == second.order.tolist()
    assert improved(start, 0.001, Run()) is start


@pytest.mark.parametrize(
    "G", [fractal(6), families.complete(9), times(families.complete(4), 30), families.complete(7)]
)
def test_the_predicted_memory_is_right_within_a_factor_of_three(G):
    counter = counter_of(G)

    def count_within(memory):
        count = kernels.Count(counter.decomposition.plan, 0, int(memory))
        count.advance(math.inf, lambda: None)
        return count.step

    assert count_within(3 * counter.cost.memory) == len(G)
    with pytest.raises(MemoryError):
        count_within(counter.cost.memory / 3)


@pytest.mark.parametrize(
    ("G", "method"),
    [(fractal(6), "tree"), (families.diamond(7), "frontier"), (families.complete(13), "dense")],
)
def test_auto_takes_it_for_near_trees_only(G, method):
    assert info(G)["count_method"] == method


@pytest.mark.parametrize(
    ("G", "cause"),
    [
        (families.torus(30), "nearly trees"),
        (families.complete(101), "nearly trees"),
        (families.torus(9), "predicted to have .* states in its largest table"),
    ],
)
def test_hopeless_work_is_refused(G, cause):
    with pytest.raises(ResourceLimitError, match=cause):
        count_trails(G, method="tree")


def test_it_takes_no_digraph_and_no_rule():
    with pytest.raises(ValueError, match='method="tree" takes undirected graphs only'):
        count_trails(nx.complete_graph(4, nx.DiGraph), method="tree")
    with pytest.raises(ValueError, match="cannot serve allow="):
        count_trails(families.complete(5), method="tree", allow=lambda a, b: a[0] + b[1] != 3)


def test_max_memory_holds_before_and_during_the_count(monkeypatch):
    with pytest.raises(ResourceLimitError, match=r"tree count is predicted.*Raise max_memory"):
        count_trails(fractal(7), method="tree", max_memory=20_000)
    monkeypatch.setattr(Run, "admit", lambda *_: None)
    with pytest.raises(ResourceLimitError, match="tree count ran out of memory"):
        count_trails(fractal(7), method="tree", max_memory=20_000)


def test_it_counts_in_this_process_when_the_run_has_a_client():
    G, run = fractal(4), Run().but(client="no client can be asked")
    assert counter_of(G).execute(run) == count_circuits(G, method="frontier")


def test_max_seconds_holds(clock):
    clock.charge("runtime.run:Run.report", 2)
    with pytest.raises(ResourceLimitError, match="Raise max_seconds"):
        count_trails(fractal(5), method="tree", max_seconds=1)


def test_ctrl_c_ends_the_work_on_one_vertex():
    """The first vertex alone would take minutes, so the signal arrives while it is eliminated."""
    counter = counter_of(times(families.complete(4), 500))
    count = kernels.Count(counter.decomposition.plan, 0, 10**9)
    with ctrl_c_after(0.05), pytest.raises(KeyboardInterrupt):
        count.advance(math.inf, lambda: None)
    assert count.step == 0 < count.work


@pytest.fixture
def reports(monkeypatch):
    """The fractions that counts report. A count returns to Python after each vertex."""
    fractions = []
    monkeypatch.setattr(tree_count, "_SLICE_SECONDS", 0)
    monkeypatch.setattr(Run, "show", lambda _, fraction, *__: fractions.append(fraction))
    return fractions


def test_progress_rises_to_one(reports):
    counter_of(fractal(4)).execute(Run())
    assert len(set(reports)) >= len(fractal(4))
    assert reports == sorted(reports)
    assert reports[-1] == 1


@pytest.fixture
def interrupted(reports, monkeypatch, tmp_path):
    """A graph whose count has stopped halfway, with a checkpoint in `tmp_path`."""
    G = fractal(5)
    monkeypatch.setattr(directory._FileJournal, "due", True)

    def stop_halfway(run, fraction):
        if fraction > 0.5:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(Run, "report", stop_halfway)
        with pytest.raises(KeyboardInterrupt):
            count_trails(G, method="tree", checkpoint=tmp_path)
    return G


@pytest.mark.parametrize("method", ["tree", "auto"])
def test_a_checkpoint_resumes_on_its_own_decomposition(
    method, interrupted, reports, monkeypatch, tmp_path
):
    monkeypatch.setattr(tree_count, "min_fill", lambda graph, _, run: min_fill(graph, 7, run))
    resumed = count_trails(interrupted, method=method, checkpoint=tmp_path)
    assert reports[0] > 0.5
    assert count_trails(interrupted, method=method, checkpoint=tmp_path) == resumed
    assert count_trails(interrupted) == resumed


@pytest.mark.parametrize(
    "spoil",
    [
        lambda arrays: arrays[:-1],
        lambda arrays: [],
        lambda arrays: [arrays[0] // 2, *arrays[1:]],
        lambda arrays: [*arrays[:-1], arrays[-1] + 2**40],
    ],
)
def test_a_checkpoint_that_does_not_fit_is_refused(spoil, interrupted, tmp_path):
    (path,) = tmp_path.glob("tree-*")
    journal = directory._FileJournal(path)
    step, arrays = journal.read(len(interrupted))
    journal.write(step, spoil(list(arrays)))
    with pytest.raises(FileFormatError, match="does not fit the graph"):
        count_trails(interrupted, method="tree", checkpoint=tmp_path)
