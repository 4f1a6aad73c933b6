"""The kernel at its boundaries: wide counts, wide keys, many buckets, threads and shards."""

import math

import brute
import networkx as nx
import numpy as np
import pytest
from _eulerzdd import frontier
from frontier.sweeps import finish, resume, schedule_of, start

from eulerzdd import count_circuits, count_trails, enumerate_circuits, enumerate_trails, families
from eulerzdd.labels import as_labelled


@pytest.mark.parametrize("k", [20, 21, 22, 34, 35, 36, 46, 47, 57, 58, 200])
def test_counts_across_the_limb_boundaries(k):
    G = families.bunch(k)
    plan = frontier.Plan(2, np.array([(0, 1)] * (k + k % 2), dtype=np.int32))
    assert finish(start(plan), plan) == math.factorial(k + k % 2 - 1)
    assert count_trails(G, method="frontier") == math.factorial(k)
    assert enumerate_trails(G, method="frontier").count() == math.factorial(k)


@pytest.mark.parametrize("n", [*range(42, 48), *range(86, 92), 135, 200])
def test_sums_of_many_states_across_the_limb_boundaries(n):
    G = nx.circulant_graph(n, [1, 2])
    count = count_circuits(G, method="frontier")
    assert count == count_circuits(G, method="zdd")
    assert count == enumerate_circuits(G, method="frontier").count()


def test_keys_of_every_width():
    """A poor order makes the frontier wide, and a subdivided bunch keeps its states few."""
    widths = set()
    for k in (4, 10, 12, 14, 16, 18, 22):
        # The first vertices have degree 2, and lead to as many vertices on a cycle.
        cycle = [(k + i, k + (i + 1) % k) for i in range(k)]
        spokes = [(i, k + (i + side) % k) for i in range(k) for side in (0, 1)]
        ends = np.array(cycle + spokes, dtype=np.int32)
        plan = frontier.Plan(2 * k, ends)
        widths.add(plan.key_words)
        assert finish(start(plan), plan) == count_circuits(ends, method="zdd")
    assert widths == {1, 2, 3, 4, 8}


@pytest.mark.parametrize("seed", range(40))
def test_any_order_gives_the_same_count(seed):
    G = brute.random_graph(seed, nx.MultiGraph, edges=18, nodes=4 + seed % 6, closed=True)
    G.remove_edges_from(list(nx.selfloop_edges(G)))
    graph = as_labelled(list(G.edges())).structure
    order = np.random.default_rng(seed).permutation(graph.n).astype(np.int32)
    plan = frontier.Plan(graph.n, order[graph.ends])
    assert finish(start(plan), plan) == count_circuits(G, method="dense")


def test_results_and_order_do_not_depend_on_the_threads():
    G = families.torus(6)
    counts = {count_circuits(G, method="frontier", threads=threads) for threads in (1, 2, 5)}
    one, many = (enumerate_circuits(G, method="frontier", threads=threads) for threads in (1, 4))
    assert counts == {one.count(), many.count()} == {one.count()}
    assert one.sample(30, seed=1) == many.sample(30, seed=1)


def test_shards_part_a_layer_and_add_up():
    plan = schedule_of(families.torus(5)).plan
    sweep = start(plan)
    sweep.advance(plan.steps // 2, math.inf)
    (whole,), shards = sweep.take(1), sweep.take(4)
    assert sorted(np.concatenate(shards).tolist()) == sorted(whole.tolist())
    assert max(map(len, shards)) < len(whole) / 2
    parts = [resume(plan, sweep.step, shard) for shard in shards]
    assert sum(finish(part, plan) for part in parts) == finish(sweep, plan)


@pytest.mark.parametrize(
    "G",
    [
        families.torus(6),
        families.complete(9),
        nx.MultiGraph(list(families.complete(5).edges) * 6),
        nx.random_regular_graph(6, 16, seed=1),
    ],
)
def test_the_predicted_states_are_near_the_real_ones(G):
    schedule = schedule_of(G)
    sweep = start(schedule.plan)
    finish(sweep, schedule.plan)
    assert 0.5 < sum(schedule.states) / sweep.states_seen < 2.5
