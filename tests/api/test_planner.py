"""What method="auto" picks."""

import networkx as nx
import pytest

from eulerzdd import (
    ResourceLimitError,
    count_circuits,
    count_trails,
    enumerate_trails,
    families,
    info,
    sample_trails,
)
from eulerzdd.cli.options.resources import METHODS
from eulerzdd.formulas.dense import DenseCounter
from eulerzdd.planner.engines import BUILDERS, COUNTERS
from eulerzdd.tree.count import TreeCounter


@pytest.mark.parametrize(
    ("G", "method"),
    [
        (families.diamond(4), "zdd"),
        (families.ring(100), "zdd"),
        (nx.complete_graph(4, nx.DiGraph), "zdd"),
        (nx.complete_graph(7, nx.DiGraph), "best"),
        (families.diamond(7), "frontier"),
        (families.complete(9), "frontier"),
        (families.bunch(101), "frontier"),
        (families.ring(5000), "frontier"),
    ],
)
def test_the_zdd_unless_another_engine_is_far_cheaper(G, method):
    assert enumerate_trails(G).method == method


def test_the_frontier_where_the_zdd_does_not_fit():
    assert enumerate_trails(families.diamond(5), max_memory=1_000_000).method == "frontier"


@pytest.mark.parametrize(
    ("G", "method"),
    [
        (families.torus(6), "frontier"),
        (families.complete(11), "dense"),
        (nx.complete_bipartite_graph(8, 8), "dense"),
        (nx.complete_multipartite_graph(*[2] * 6), "dense"),
        (nx.complete_graph(6, nx.DiGraph), "best"),
    ],
)
def test_the_cheapest_counter(G, method):
    assert info(G, circuits=True)["count_method"] == method


def test_the_next_counter_takes_over_from_one_that_fails(monkeypatch):
    G, tried = families.torus(3), []
    expected = count_circuits(G, method="tree")

    def fail(*_):
        tried.append(True)
        raise ResourceLimitError("out of memory")

    monkeypatch.setattr(TreeCounter, "execute", fail)
    assert count_circuits(G) == expected
    assert tried
    with pytest.raises(ResourceLimitError, match="out of memory"):
        count_circuits(G, method="tree")


def test_the_next_counter_takes_over_from_one_that_is_far_overdue(monkeypatch, clock):
    def dawdle(_, run):
        for _ in range(100):
            clock.now += 1
            run.check()

    monkeypatch.setattr(TreeCounter, "execute", dawdle)
    G = families.torus(3)
    assert count_circuits(G) == count_circuits(G, method=DenseCounter.method)
    assert clock.now == 2


@pytest.mark.parametrize("free", [10**5, 10**6, 10**7, 10**8, 10**12])
@pytest.mark.parametrize("k", [4, 5])
def test_the_free_memory_never_changes_an_order_or_a_draw(k, free, monkeypatch):
    G = families.diamond(k)
    calls = [lambda: enumerate_trails(G).sample(3, seed=1), lambda: sample_trails(G, 3, seed=1)]
    expected = [call() for call in calls]
    monkeypatch.setattr("eulerzdd.runtime.run.free_memory", lambda: free)
    for call, draws in zip(calls, expected, strict=True):
        try:
            assert call() == draws
        except ResourceLimitError:
            assert free < 10**8


def test_a_slow_machine_never_changes_a_draw(clock):
    clock.charge("frontier.dag:DagBuild.execute", 100)
    with pytest.raises(ResourceLimitError, match="max_seconds"):
        sample_trails(families.diamond(4), 3, seed=1)


@pytest.mark.parametrize("call", [count_trails, enumerate_trails])
@pytest.mark.parametrize("method", ["frontier", "zdd"])
def test_max_seconds_holds_for_exact_work(call, method, clock):
    clock.charge("runtime.run:Run.check", 1)
    with pytest.raises(ResourceLimitError, match="Raise max_seconds"):
        call(families.diamond(6), method=method, max_seconds=1)


def test_each_question_to_a_set_has_its_own_time(clock):
    trails = enumerate_trails(families.diamond(3), method="frontier", max_seconds=5)
    clock.now += 100
    assert trails.where(lambda a, b: True) == trails


def refusal(call, *arguments, **keywords):
    with pytest.raises(ResourceLimitError) as raised:
        call(*arguments, **keywords)
    return raised.value


def test_the_method_that_a_refusal_names_works():
    G = families.complete(11)
    error = refusal(count_trails, G, method="zdd")
    assert "line-graph ZDD" in error.cause
    assert any(way.startswith('method="dense"') for way in error.ways_out)
    assert "--method dense" in error.message.command
    assert count_trails(G, method="dense")


def test_advice_that_cannot_work_is_left_out():
    hopeless = str(refusal(count_trails, families.torus(30)))
    assert not any(
        word in hopeless for word in ("Raise", "machine", "Dask", "checkpoint", "method")
    )
    assert "estimate_trails" in hopeless
    tight = refusal(enumerate_trails, families.diamond(7), max_memory=1e5)
    assert "Raise max_memory." in tight.ways_out


def test_info_lists_the_offers_in_their_order():
    facts = info(families.diamond(3))
    assert (facts["list_method"], facts["backend"]) == ("zdd", "graphillion")
    assert facts["list_fallback"].startswith("zdd by native")
    assert "; then frontier" in facts["list_fallback"]
    assert "dense" in facts["count_fallback"]


def test_the_command_knows_every_engine():
    for job, engines in ("count", COUNTERS), ("build", BUILDERS):
        assert set(METHODS[job]) == {"auto", *(engine.method for engine in engines)}
