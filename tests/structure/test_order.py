"""The order search, judged by the size of what it leads to."""

import brute
import networkx as nx
import numpy as np
import pytest

from eulerzdd import count_circuits, enumerate_trails, families
from eulerzdd.api.posing import pose
from eulerzdd.engine import Request
from eulerzdd.labels import as_labelled
from eulerzdd.linegraph.build import ZddBuild
from eulerzdd.linegraph.plan import ZddPlan
from eulerzdd.runtime.run import Run
from eulerzdd.structure.order import OrderSearch


def widest_cut(graph, order):
    ends = np.sort(np.argsort(order)[graph.ends], axis=1)
    return max(((ends[:, 0] <= i) & (i < ends[:, 1])).sum() for i in range(graph.n))


@pytest.mark.parametrize("seed", range(4))
def test_shuffled_labels_cost_no_more_than_rows(seed):
    G = families.diamond(4)
    problem = pose(as_labelled(G), (0, 0))[0]
    plan = ZddPlan(Request(problem), Run(), 1, order=list(range(len(G))))
    by_rows = ZddBuild(plan, "native").execute(Run())
    assert enumerate_trails(brute.shuffled(G, seed), (0, 0)).nodes <= 1.5 * by_rows.nodes


@pytest.mark.parametrize(
    ("G", "width"),
    [
        (nx.grid_2d_graph(3, 400, periodic=(True, False)), 5),
        (nx.grid_2d_graph(4, 40, periodic=True), 10),
        (nx.circulant_graph(300, [1, 2]), 6),
    ],
)
def test_the_narrow_way_through_a_graph_is_found(G, width):
    graph = as_labelled(brute.shuffled(G, 1)).structure
    order = OrderSearch(graph, np.ones(graph.n), merge=False, unit_seconds=1e-3).order()
    assert sorted(order) == list(range(graph.n))
    assert widest_cut(graph, order) == width


def test_a_search_that_runs_out_of_work_still_gives_an_order():
    graph = as_labelled(nx.random_regular_graph(4, 20_000, seed=1)).structure
    order = OrderSearch(graph, np.ones(graph.n), merge=True, unit_seconds=1e-7).order()
    assert sorted(order) == list(range(graph.n))


def test_a_hub_does_not_make_a_narrow_graph_wide():
    def wheel(n):
        return [(i, (i + 1) % n) for i in range(n)] + [(i, n) for i in range(n)] * 2

    assert count_circuits(wheel(4000)) > count_circuits(wheel(100)) > 0


def test_a_resumed_search_ends_where_a_fresh_one_does():
    graph = as_labelled(nx.random_regular_graph(4, 60, seed=1)).structure
    resumed, fresh = (
        OrderSearch(graph, np.ones(graph.n), merge=True, unit_seconds=1e-7) for _ in range(2)
    )
    hasty = resumed.order(horizon=1e-4).tolist()
    assert resumed.order(horizon=3).tolist() == fresh.order(horizon=3).tolist() != hasty
