"""Counts that are short of memory: packing, the narrow order, predictions and refusals."""

import math

import brute
import networkx as nx
import numpy as np
import pytest
from _eulerzdd import frontier as kernels
from frontier.sweeps import finish, schedule_of, start

from eulerzdd import ResourceLimitError, count_circuits, families
from eulerzdd.api.posing import pose_question
from eulerzdd.frontier import count, narrow
from eulerzdd.frontier.forecast import forecast
from eulerzdd.frontier.schedule import Schedule
from eulerzdd.io.store import directory
from eulerzdd.labels import as_labelled
from eulerzdd.planner.counts import CountPlan
from eulerzdd.runtime.run import Run


def grid(rows, columns):
    """A grid in which every other edge of the rim is doubled, so that all degrees are even."""
    G = nx.MultiGraph(nx.grid_2d_graph(rows, columns))
    odd = G.subgraph(v for v, degree in G.degree if degree % 2)
    G.add_edges_from(nx.max_weight_matching(nx.Graph(odd), maxcardinality=True))
    return G


def outcome(plan, memory):
    sweep = start(plan, int(memory))
    try:
        finish(sweep, plan)
    except MemoryError:
        return "fails"
    return "packs" if sweep.packings else "has room"


@pytest.mark.parametrize("G", [families.diamond(8), families.torus(6), grid(10, 14)])
def test_the_predicted_memory_is_within_a_factor_of_one_and_a_half(G):
    schedule = schedule_of(G)
    roomy, least = (forecast(schedule, limit, 1, math.inf).cost.memory for limit in (math.inf, 1))
    assert outcome(schedule.plan, 1.5 * roomy) == "has room"
    assert outcome(schedule.plan, roomy / 1.5) != "has room"
    assert outcome(schedule.plan, 1.5 * least) != "fails"
    assert outcome(schedule.plan, least / 1.5) == "fails"


@pytest.mark.parametrize(
    ("G", "threads"), [(nx.from_graph6_bytes(b"L]^j|sle]lyNxl"), 1), (families.torus(7), 3)]
)
def test_half_of_what_the_widest_layer_takes_is_enough(G, threads):
    plan = schedule_of(G).plan
    roomy, widest = start(plan), 0
    while roomy.step < plan.steps:
        roomy.advance(roomy.step + 1, math.inf)
        widest = max(widest, 8 * roomy.records * (plan.key_words + plan.limbs_before(roomy.step)))
    tight = start(plan, widest // 2, threads)
    assert finish(tight, plan) == finish(roomy, plan)
    assert tight.states_seen == roomy.states_seen


@pytest.mark.parametrize(("edges", "records"), [(4, 20_000), (60, 20_000), (1000, 1000)])
def test_packing_keeps_every_pattern_of_zero_bytes(edges, records):
    plan = kernels.Plan(2, np.array([(0, 1)] * edges, dtype=np.int32))
    rng = np.random.default_rng(edges)
    shape = records, 8 * (plan.key_words + plan.limbs_before(plan.steps))
    table = rng.integers(1, 256, shape, dtype=np.uint8) * (rng.random(shape) < 0.5)
    table[:, -1] = 0  # room for the sums
    table = table.view(np.uint64)
    table = table[np.unique(table[:, 0], return_index=True)[1]]
    copies = np.tile(table, (16, 1))
    sweep = kernels.CountingSweep(plan, plan.steps, 500_000, copies.nbytes * 3 // 4, 1, 2048)
    sweep.add(copies)

    def counts(rows):
        return {int(row[0]): int.from_bytes(row[1:].tobytes(), "little") for row in rows}

    expected = {key: 16 * number for key, number in counts(table).items()}
    for parts in 30, 7:  # taking leaves the layer as it was
        taken = np.concatenate([sweep.take(1, part, parts)[0] for part in range(parts)])
        assert len(taken) == len(table)
        assert counts(taken) == expected


@pytest.mark.parametrize("seed", range(25))
def test_an_order_regrown_from_any_cut_gives_the_same_count(seed):
    G = brute.random_graph(seed, nx.MultiGraph, edges=20, nodes=4 + seed % 8, closed=True)
    G.remove_edges_from(list(nx.selfloop_edges(G)))
    graph = as_labelled(list(G.edges())).structure
    expected = count_circuits(G, method="dense")
    for taken in range(1, graph.n):
        order = narrow._regrown_order(graph, taken)
        assert sorted(order) == list(range(graph.n))
        assert set(order[:taken]) == set(range(taken))
        plan = Schedule(graph, order).plan
        assert finish(start(plan), plan) == expected


def planned(G, **limits):
    request = pose_question(G, circuits=True, method="frontier").request
    return CountPlan(request, Run(threads=1, **limits)).pieces[0][0].best


def test_a_count_short_of_memory_takes_a_narrower_order():
    G = families.diamond(10)
    roomy, tight = planned(G, max_memory=10**10), planned(G, max_memory=9e8)
    assert not roomy.forecast.is_short
    assert max(tight.forecast.states) < max(roomy.forecast.states) / 3
    assert tight.cost.memory <= 9e8 < roomy.cost.memory


def test_less_memory_is_predicted_to_take_longer():
    schedule = schedule_of(families.torus(7))
    costs = [forecast(schedule, limit, 1, math.inf).cost for limit in (1e8, 3e7, 2e7)]
    assert costs[0].seconds < costs[1].seconds < costs[2].seconds
    assert costs[2].memory <= 2e7 < costs[1].memory <= 3e7 < costs[0].memory


def test_a_long_count_that_cannot_fit_is_refused_before_it_begins(monkeypatch):
    G = families.torus(7)
    least = planned(G, max_memory=1).cost.memory
    monkeypatch.delattr(kernels, "CountingSweep")
    with pytest.raises(ResourceLimitError, match=r"predicted.*needs \d+ MB, but max_memory is"):
        count_circuits(G, method="frontier", max_memory=0.9 * least)


@pytest.mark.parametrize(("before", "after"), [(6e6, 1e9), (1e9, 8e6), (6e6, 6e6)])
def test_a_checkpoint_resumes_under_another_limit(before, after, tmp_path, monkeypatch):
    """With little memory the count takes the narrow order, and packs around each write."""
    G = families.diamond(8)
    monkeypatch.setattr(directory, "_MIN_INTERVAL", 0)
    monkeypatch.setattr(directory, "_WORK_PER_WRITE", 0)
    monkeypatch.setattr(count, "SLICE_SECONDS", 0)
    monkeypatch.setattr(narrow, "_SHARE_OF_SWEEP", 1)
    written, write = [], directory._FileJournal.write

    def write_three(journal, step, parts):
        if step in (59, 60, 61):
            write(journal, step, parts)
        written.append(step)
        if step == 60:
            raise KeyboardInterrupt

    monkeypatch.setattr(directory._FileJournal, "write", write_three)
    with pytest.raises(KeyboardInterrupt):
        count_circuits(G, method="frontier", max_memory=before, checkpoint=tmp_path)
    resumed = count_circuits(G, method="frontier", max_memory=after, checkpoint=tmp_path)
    assert resumed == 747578503218020593242369202628724536730457230016512
    assert written.count(60) == written.count(1) == 1
