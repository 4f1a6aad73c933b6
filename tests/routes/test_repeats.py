import copy
import random
from collections import Counter
from itertools import combinations, product

import brute
import highspy
import networkx as nx
import numpy as np
import pytest

from eulerzdd import find_trail
from eulerzdd.errors import NoTrailError, ResourceLimitError
from eulerzdd.labels import as_labelled
from eulerzdd.routes import simplex
from eulerzdd.routes.network import Network
from eulerzdd.routes.repeats import cheapest_repeats, eulerize
from eulerzdd.runtime.run import Run


def least_cost(G, source=0, target=0):
    """By trying every number of repeats of every edge."""
    edges, costs = list(G.edges(data="w")), []
    for times in product(range(min(len(edges), 4) if G.is_directed() else 2), repeat=len(edges)):
        surplus = Counter([target])
        surplus[source] -= 1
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
        assert nx.is_eulerian(H)
        assert added(H) == pytest.approx(least_cost(G))
        assert H.size("w") == pytest.approx(G.size("w") + added(H))
        assert nx.utils.graphs_equal(G, before)


def added(H):
    return sum(data["w"] for *_, data in H.edges(data=True) if data.get("repeat"))


def weighted(G, seed, draw):
    rng = random.Random(seed)
    for *_, data in G.edges(data=True):
        data["w"] = draw(rng)
    return G


def by_matching(G, odd):
    distance = dict(nx.all_pairs_dijkstra_path_length(G, weight="w"))
    pairs = nx.Graph((u, v, {"weight": distance[u][v]}) for u, v in combinations(odd, 2))
    return sum(distance[u][v] for u, v in nx.min_weight_matching(pairs))


@pytest.fixture(params=["networkx", "library"])
def solver(request, monkeypatch):
    if request.param == "library":
        monkeypatch.setattr("eulerzdd.routes.t_join._NETWORKX_SECONDS", 0)
        monkeypatch.setattr("eulerzdd.routes.t_join._UNROUNDED_SECONDS", 0)
        monkeypatch.setattr("eulerzdd.routes.flow._NETWORKX_ARCS", 0)


@pytest.mark.parametrize(
    "draw",
    [
        lambda rng: rng.randrange(20),
        lambda rng: rng.random(),
        lambda rng: rng.choice([1e12, 1, 1, 1, 1, 1, 1, 1, 1, 1]) * rng.random(),
    ],
)
@pytest.mark.usefixtures("solver")
def test_the_repeats_equal_an_exact_matching(draw):
    for seed in range(10):
        G = nx.connected_watts_strogatz_graph(30, 4, 0.5, seed=seed)
        nx.add_cycle(G, [seed, 40, 41, 42])
        G.add_edges_from([(40, 42), (41, 43), (43, 44), (43, 45)])
        H = eulerize(weighted(G, seed, draw), "w")
        assert nx.is_eulerian(H)
        assert added(H) == pytest.approx(by_matching(G, [v for v in G if G.degree(v) % 2]), 1e-6)


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.usefixtures("solver")
def test_an_open_trail_has_the_cheapest_ends(kind):
    for seed in range(6):
        rng, G = random.Random(seed), nx.cycle_graph(4, kind)
        G.add_edges_from(rng.choices(range(4), k=2) for _ in range(1 if G.is_directed() else 3))
        weighted(G, seed, lambda rng: rng.randrange(9))
        least = {ends: least_cost(G, *ends) for ends in product(G, G)}
        for source, target in (None, None), (1, None), (None, 2), (1, 2), (3, 3):
            H = eulerize(G, "w", closed=False, source=source, target=target)
            costs = [
                c for (s, t), c in least.items() if source in (None, s) and target in (None, t)
            ]
            assert added(H) == min(costs)
            if source is None and target is not None:
                H, source, target = H.reverse() if H.is_directed() else H, target, None
            assert target in (None, find_trail(H, source).vertices[-1])


def test_free_ends_may_lie_far_from_each_other():
    G = nx.path_graph(200)
    G.add_edges_from([(60, "a"), (140, "b")])
    assert eulerize(G, closed=False).number_of_edges() == G.number_of_edges() + 2


def test_weights_may_be_numbers_stored_as_text():
    G = nx.Graph(
        [
            (0, 1, {"w": "9"}),
            (1, 2, {"w": " 1.5"}),
            (2, 0, {"w": "2e0"}),
            (0, 3, {"w": 9}),
            (3, 1, {"w": "0"}),
        ]
    )
    assert [w for *_, w in eulerize(G, "w").edges(data=True) if w.get("repeat")] == [
        {"w": "2e0", "repeat": True},
        {"w": " 1.5", "repeat": True},
    ]


def test_without_weights_the_fewest_edges_are_repeated():
    G = nx.grid_2d_graph(5, 6)
    G.add_node("isolated")
    assert eulerize(G).number_of_edges() - G.number_of_edges() == 9


def test_a_repeat_takes_an_unused_key():
    G = nx.MultiGraph([(0, 1, 1, {}), (1, 2, "k", {})])
    assert list(eulerize(G).edges) == [(0, 1, 1), (0, 1, 2), (1, 2, "k"), (1, 2, 1)]


def test_the_report_has_an_exact_total():
    repeats = cheapest_repeats(as_labelled([(0, 1), (1, 2)]), Run(), [0.1, 0.2])
    assert (repeats.cost, repeats.edges, repeats.steps) == (0.3, (0, 1), ((0, 1, 1), (1, 2, 1)))


def test_dead_ends_do_not_count_against_the_limit():
    assert eulerize(nx.star_graph(1500)).number_of_edges() == 3000


@pytest.mark.parametrize("weight", [None, -1, float("nan"), float("inf"), "far", "nan"])
def test_a_bad_weight_is_named(weight):
    with pytest.raises(ValueError, match=r"edge \(1, 2\) has .*'w'"):
        eulerize(nx.Graph([(0, 1, {"w": 1}), (1, 2, {"w": weight})]), "w")


def test_what_repeats_cannot_mend_is_refused():
    with pytest.raises(NoTrailError, match="2 components"):
        eulerize(nx.Graph([(0, 1), (2, 3)]))
    with pytest.raises(NoTrailError, match="back from 2 to 1"):
        eulerize(nx.DiGraph([(0, 1), (1, 0), (1, 2)]))
    with pytest.raises(NoTrailError, match="cannot give such a trail"):
        eulerize(nx.DiGraph([(0, 1), (0, 2)]), closed=False)
    with pytest.raises(ValueError, match="need closed=False"):
        eulerize(nx.path_graph(3), source=0)


def test_too_much_work_is_refused_and_more_time_is_the_way_out(monkeypatch, clock):
    G = nx.circular_ladder_graph(3000)
    with pytest.raises(ResourceLimitError, match=r"6,000 odd vertices.*Raise max_seconds"):
        eulerize(G, max_seconds=0.1)
    assert eulerize(G, max_seconds=1e4).number_of_edges() == 12_000
    monkeypatch.setattr("eulerzdd.routes.t_join._admit", lambda *_: None)
    clock.charge("routes.t_join:_admit", 1)
    with pytest.raises(ResourceLimitError, match="not done in 1 ms"):
        eulerize(G, max_seconds=0.001)


def two_towns(road):
    """Two grids, joined by three long roads. One road must be repeated."""
    G = nx.union(nx.grid_2d_graph(6, 6), nx.grid_2d_graph(6, 6), rename=("a", "b"))
    for i in 0, 2, 5:
        nx.add_path(G, [f"a(5, {i})", *road(G, i), f"b(0, {i})"])
    return G


def plain_road(G, i):
    return [(i, k) for k in range(400)]


def road_with_lay_bys(G, i):
    """No vertex of it has degree 2, so contracting chains does not shorten it."""
    G.add_edges_from(((i, k), (i, k, side)) for k in range(399) for side in "lr")
    G.add_edges_from(((i, k + 1), (i, k, side)) for k in range(399) for side in "lr")
    return plain_road(G, i)


@pytest.mark.parametrize("road", [plain_road, road_with_lay_bys])
def test_a_matched_path_may_be_hundreds_of_edges_long(road, monkeypatch):
    G = weighted(two_towns(road), 0, lambda rng: rng.uniform(80, 100))
    monkeypatch.setattr("eulerzdd.routes.t_join._UNROUNDED_SECONDS", 100)
    exact = added(eulerize(G, "w", max_seconds=1e4))
    monkeypatch.setattr("eulerzdd.routes.t_join._UNROUNDED_SECONDS", 0)
    assert exact > 400 * 80
    assert added(eulerize(G, "w")) == pytest.approx(exact, rel=1e-6)


@pytest.mark.usefixtures("solver")
def test_a_heavy_edge_that_must_be_repeated_does_not_blur_the_others():
    G = weighted(nx.grid_2d_graph(6, 6), 0, lambda rng: rng.randrange(1, 100))
    for i in range(1, 4):
        G.add_edge("far", (0, i), w=i * 10**15)
    assert added(eulerize(G, "w")) == by_matching(G, [v for v in G if G.degree(v) % 2])


def one_way_torus(seed, draw):
    rng, G = random.Random(seed), nx.DiGraph()
    for i, j in product(range(8), repeat=2):
        G.add_edges_from([((i, j), ((i + 1) % 8, j)), ((i, j), (i, (j + 1) % 8))])
        G.add_edge((i, j), (rng.randrange(8), rng.randrange(8)))
    return weighted(G, seed, draw)


@pytest.mark.parametrize(
    "draw",
    [
        lambda rng: 10**15 if rng.random() < 0.02 else rng.randrange(100),
        lambda rng: 10**15 + rng.randrange(100),
        lambda rng: rng.randrange(100) * 10 ** rng.choice([0, 20, 40]),
    ],
)
def test_a_flow_by_highs_is_exact_for_weights_of_any_size(draw, monkeypatch):
    for seed in range(4):
        network, demand = flow_problem(one_way_torus(seed, draw))
        least = network.total(simplex.flow_by_networkx(network, demand))
        with monkeypatch.context() as patch:
            patch.delattr(simplex, "flow_by_networkx")
            assert network.total(simplex.flow_by_highs(network, demand)) == least


def flow_problem(G):
    network = Network(as_labelled(G).structure, [w for *_, w in G.edges(data="w")])
    return network.simplified()[0], np.array([G.out_degree(v) - G.in_degree(v) for v in G])


def test_a_failure_of_highs_is_no_proof_that_there_is_no_flow(monkeypatch):
    network, demand = flow_problem(one_way_torus(0, lambda rng: rng.randrange(100)))
    least = network.total(simplex.flow_by_highs(network, demand))
    monkeypatch.setattr(highspy.Highs, "run", lambda _: highspy.HighsStatus.kError)
    assert network.total(simplex.flow_by_highs(network, demand)) == least
