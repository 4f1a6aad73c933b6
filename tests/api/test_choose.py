"""What method="auto" picks."""

import networkx as nx
import pytest

from eulerzdd import ResourceLimitError, count_circuits, enumerate_trails, families
from eulerzdd.api.choose import choose_counter
from eulerzdd.frontier.count import FrontierCounter
from eulerzdd.labels import as_labelled
from eulerzdd.limits import Limits
from eulerzdd.runtime.context import Context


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
    assert choose_counter(as_labelled(G).structure, "auto", Context(Limits())).method == method


def test_the_dense_sum_takes_over_from_a_frontier_that_fails(monkeypatch):
    G, tried = nx.complete_multipartite_graph(*[2] * 5), []
    expected = count_circuits(G, method="frontier")

    def fail(*_):
        tried.append(True)
        raise ResourceLimitError("out of memory")

    monkeypatch.setattr(FrontierCounter, "count", fail)
    assert count_circuits(G) == expected
    assert tried
    with pytest.raises(ResourceLimitError):
        count_circuits(G, method="frontier")
