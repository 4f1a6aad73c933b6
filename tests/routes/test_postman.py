import copy
import random
from collections import Counter
from functools import partial
from itertools import product

import brute
import networkx as nx
import pytest

from eulerzdd.errors import NoTrailError, ResourceLimitError
from eulerzdd.labels import as_labelled
from eulerzdd.routes.postman import _match_ports, _match_terminals, cheapest_repeats, eulerize


def least_cost(G):
    """By trying every number of repeats of every edge."""
    edges, costs = list(G.edges(data="w")), []
    for times in product(range(len(edges) if G.is_directed() else 2), repeat=len(edges)):
        surplus = Counter()
        for (u, v, _), k in zip(edges, times, strict=True):
            surplus[u] += k + 1
            surplus[v] -= k + 1
        if not any(s if G.is_directed() else s % 2 for s in surplus.values()):
            costs.append(sum(k * w for (*_, w), k in zip(edges, times, strict=True)))
    return min(costs)


@pytest.mark.parametrize("kind", brute.CLASSES)
def test_the_repeats_are_the_cheapest(kind):
    for seed in range(25):
        rng, G = random.Random(seed), kind()
        if G.is_directed():
            nx.add_cycle(G, range(3))
            G.add_edges_from(rng.choices(range(3), k=2) for _ in range(rng.randint(1, 2)))
        else:
            G.add_edges_from((v, rng.randrange(v)) for v in range(1, 7))
            G.add_edges_from(rng.choices(range(7), k=2) for _ in range(3))
        for *_, data in G.edges(data=True):
            data["w"] = rng.choice([0, 0.1, 0.25, 1, 3])
        before = copy.deepcopy(G)
        H = eulerize(G, "w")
        added = sum(data["w"] for *_, data in H.edges(data=True) if data.get("repeat"))
        assert nx.is_eulerian(H)
        assert added == pytest.approx(least_cost(G))
        assert H.size("w") == pytest.approx(G.size("w") + added)
        assert nx.utils.graphs_equal(G, before)


def test_both_reductions_to_a_matching_agree(monkeypatch):
    for seed in range(10):
        G = nx.connected_watts_strogatz_graph(18, 4, 0.5, seed=seed)
        weights = random.Random(seed).choices(range(20), k=G.number_of_edges())
        costs = set()
        for solve in (_match_ports, _match_terminals):
            monkeypatch.setattr(
                "eulerzdd.routes.postman._plan", lambda *a, f=solve: (0, partial(f, *a))
            )
            repeats = cheapest_repeats(as_labelled(G), weights)
            assert not (repeats.graph.structure.degrees % 2).any()
            costs.add(repeats.cost)
        assert len(costs) == 1


def test_without_weights_the_fewest_edges_are_repeated():
    G = nx.grid_2d_graph(5, 6)
    G.add_node("isolated")
    assert eulerize(G).number_of_edges() - G.number_of_edges() == 9


def test_a_repeat_takes_an_unused_key():
    G = nx.MultiGraph([(0, 1, 1, {}), (1, 2, "k", {})])
    assert list(eulerize(G).edges) == [(0, 1, 1), (0, 1, 2), (1, 2, "k"), (1, 2, 1)]


def test_the_report_has_an_exact_total():
    repeats = cheapest_repeats(as_labelled([(0, 1), (1, 2)]), [0.1, 0.2])
    assert (repeats.cost, repeats.edges, repeats.steps) == (0.3, (0, 1), ((0, 1, 1), (1, 2, 1)))


def test_dead_ends_do_not_count_against_the_limit():
    assert eulerize(nx.star_graph(1500)).number_of_edges() == 3000


@pytest.mark.parametrize("weight", [None, -1, float("nan"), float("inf"), "3"])
def test_a_bad_weight_is_named(weight):
    with pytest.raises(ValueError, match=r"edge \(1, 2\) has .*'w'"):
        eulerize(nx.Graph([(0, 1, {"w": 1}), (1, 2, {"w": weight})]), "w")


def test_what_repeats_cannot_mend_is_refused():
    with pytest.raises(NoTrailError, match="2 components"):
        eulerize(nx.Graph([(0, 1), (2, 3)]))
    with pytest.raises(NoTrailError, match="back from 2 to 1"):
        eulerize(nx.DiGraph([(0, 1), (1, 0), (1, 2)]))
    with pytest.raises(ResourceLimitError, match="seconds to pair up the odd vertices"):
        eulerize(nx.circular_ladder_graph(2000))
