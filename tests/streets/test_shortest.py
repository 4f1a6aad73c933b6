"""The length and the bound of `postman`, against a search of all states."""

import copy
import random
import warnings
from collections import Counter
from itertools import pairwise

import highspy
import networkx as nx
import numpy as np
import pytest
from walks import FLAGS, check, fewest_u_turns, least_length, network, required

from eulerzdd import NoWalkError, ResourceLimitError, eulerize, largest_part, postman
from eulerzdd.runtime.run import Run
from eulerzdd.streets.attributes import town_of
from eulerzdd.streets.order import in_order
from eulerzdd.streets.postman import _walk, shortest_walk
from eulerzdd.streets.reach import Ends

ENDS = [
    {},
    {"source": 0},
    {"closed": False},
    {"closed": False, "source": 0},
    {"closed": False, "target": 0},
    {"closed": False, "source": 0, "target": 1},
]


def small(seed, **options):
    rng = random.Random(seed)
    nodes = rng.randint(2, 7)
    shares = rng.choice([0, 0.3, 0.6, 1]), rng.choice([0, 0.3, 0.7])
    return network(seed, nodes, rng.randint(nodes, 10), *shares, **options)


def solved(G, ends):
    """The network, or its largest part if a search finds no walk either, and the walk on it."""
    try:
        return G, postman(G, "length", **FLAGS, **ends)
    except NoWalkError:
        assert least_length(G, **ends) is None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            G = largest_part(G, "length", **FLAGS, **ends)
    except NoWalkError:
        return G, None
    return G, postman(G, "length", **FLAGS, **ends)


@pytest.mark.parametrize("ends", ENDS, ids=str)
def test_a_small_network_of_any_kind_is_solved_exactly(ends):
    draws = [lambda r: r.randrange(10), lambda r: r.randrange(2), lambda r: r.uniform(1, 9)]
    for seed in range(18):
        G, walk = solved(small(f"{seed}{ends}", draw=draws[seed % 3]), ends)
        if walk is not None:
            check(G, walk, **ends)
            assert walk.optimal
            assert walk.length == float(least_length(G, **ends))
            if walk.u_turns < len(walk.edges) - 1:
                assert walk.u_turns == fewest_u_turns(G, walk, as_ring=not ends)


def test_weights_of_very_different_sizes_never_give_a_false_proof():
    for seed in range(20):
        G, walk = solved(small(seed, draw=lambda rng: rng.choice([1, 2, 3, 10**15])), {})
        if walk is not None:
            check(G, walk)
            assert walk.bound <= least_length(G) <= walk.length


@pytest.fixture
def in_process(monkeypatch):
    """Run the search here, where a test can change it."""
    monkeypatch.setattr("eulerzdd.runtime.worker.stream", lambda f, *values, **_: f(*values))


@pytest.fixture
def as_if_large(in_process, monkeypatch):
    """Treat a small network as a large one: with T-joins and rounding, and with no branching."""
    monkeypatch.setattr("eulerzdd.streets.search._TINY_STREETS", 0)
    monkeypatch.setattr("eulerzdd.streets.search._BRANCHING_STREETS", 0)
    monkeypatch.setattr("eulerzdd.streets.search._PATIENCE", 3)


@pytest.mark.parametrize("ends", ENDS, ids=str)
@pytest.mark.usefixtures("as_if_large")
def test_the_methods_for_large_networks_give_true_bounds(ends):
    for seed in range(6):
        G, walk = solved(network(f"{seed}{ends}", 8, 13, 0.3, seed % 3 * 0.3), ends)
        if walk is not None:
            check(G, walk, **ends)
            assert walk.bound <= least_length(G, **ends) <= walk.length <= 1.25 * walk.bound


@pytest.mark.usefixtures("in_process")
def test_branching_alone_closes_any_gap(monkeypatch):
    monkeypatch.setattr("eulerzdd.streets.search._Search._cut", lambda _: ())
    for seed, ends in enumerate(ENDS * 2):
        G, walk = solved(network(seed, 8, 13, 0.3, seed % 3 * 0.3), ends)
        if walk is not None:
            check(G, walk, **ends)
            assert walk.optimal
            assert walk.length == least_length(G, **ends)


@pytest.mark.usefixtures("in_process")
def test_a_failure_of_highs_leaves_a_legal_walk_and_proves_nothing(monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda _: highspy.HighsStatus.kError)
    G = town(10)
    walk = postman(G, "length", **FLAGS)
    check(G, walk)
    assert walk.bound == sum(G.edges[street]["length"] for street in required(G)) < walk.length


def town(side, optional=0.2):
    """A grid whose inner streets may be one-way."""
    rng, G = random.Random(side), nx.MultiDiGraph()
    for u, v in nx.grid_2d_graph(side, side).edges:
        oneway = u[0] == v[0] and u[0] % 2 == 1 and rng.random() < 0.8
        flags = {"oneway": oneway, "required": rng.random() >= optional}
        G.add_edge(*rng.sample([u, v], 2), length=rng.randrange(50, 150), **flags)
    nx.set_node_attributes(G, {node: node for node in G}, "pos")
    return G


def test_a_town_is_solved_and_the_same_seed_gives_the_same_walk():
    G = town(9)
    before = copy.deepcopy(G)
    walk = postman(G, "length", **FLAGS, seed=5)
    check(G, walk)
    assert walk.optimal
    assert walk == postman(G, "length", **FLAGS, seed=5)
    assert nx.utils.graphs_equal(G, before)


def test_when_time_ends_the_best_walk_so_far_is_given(clock):
    G = town(9)
    least = postman(G, "length", **FLAGS).length
    clock.charge("streets.solve:is_easy", 19.9)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        walk = postman(G, "length", **FLAGS)
    check(G, walk)
    assert walk.bound < least < walk.length
    assert not walk.optimal


def test_a_matching_that_would_take_too_long_leaves_the_first_walk_and_a_note():
    with pytest.warns(UserWarning, match="no time to shorten the first walk found. Raise max_sec"):
        walk = postman(nx.circular_ladder_graph(1500), max_seconds=0.01)
    assert (walk.bound, walk.optimal) == (4500, False)


@pytest.mark.parametrize(
    ("steps", "oneway"),
    [("01562347347868043740", {"01", "56", "78", "80"}), ("0152152104253430", {"30", "15", "53"})],
)
def test_two_way_streets_are_turned_round_to_save_a_u_turn(steps, oneway):
    """Each walk here has a U-turn that no order of the same directed steps avoids."""
    times, G = Counter(pairwise(steps)), nx.MultiDiGraph()
    for u, v in times:
        if not G.has_edge(v, u):
            G.add_edge(u, v, length=1, required=True, oneway=u + v in oneway)
    streets, ends = town_of(G, "length", "oneway", None), Ends(0, 0, closed=True)
    passes = np.array([[times[u, v], times[v, u]] for u, v in G.edges()]).reshape(-1)
    walk = _walk(streets, in_order(streets, passes, ends, 0, Run()), ends, 0)
    check(G, walk)
    assert walk.u_turns == fewest_u_turns(G, walk)


def test_no_time_for_a_first_walk_is_an_error(clock):
    clock.charge("streets.solve:greedy_walk", 21)
    with pytest.raises(ResourceLimitError, match=r"first walk was found in 20 s\. Raise max_sec"):
        postman(nx.star_graph(3))


def test_the_search_shows_its_progress(capsys):
    streets = town_of(town(4), "length", "oneway", "required")
    shortest_walk(streets, Run(max_seconds=20, progress=True))
    assert "shortening the walk" in capsys.readouterr().err


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("closed", [True, False])
def test_where_eulerize_applies_the_lengths_are_the_same(kind, closed):
    G = kind(town(14))
    if G.is_directed():
        nx.add_cycle(G, list(G), length=200)
    for *_, data in G.edges(data=True):
        data.pop("oneway", None)
    walk = postman(G, "length", closed=closed)
    assert walk.optimal
    assert walk.length == eulerize(G, "length", closed=closed).size("length")
