"""What is counted, and every engine against the brute force."""

import math

import brute
import networkx as nx
import numpy as np
import pytest

from eulerzdd import (
    FileFormatError,
    count_circuits,
    count_trails,
    enumerate_circuits,
    enumerate_trails,
    iter_trails,
    read_graph,
    rules,
)

SEEDS = range(150)
HOUSE = [(1, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 4), (3, 5), (4, 5)]


def build_methods(G):
    return ["zdd"] if G.is_directed() else ["zdd", "frontier"]


def count_methods(G):
    return ["auto", "zdd", *(["best"] if G.is_directed() else ["frontier", "dense"])]


def assert_is_sequence_of(trails, expected):
    listed = list(trails)
    assert trails.count() == len(listed) == len(expected)
    assert set(map(brute.walk_of, listed)) == expected
    for rank in range(0, len(listed), 1 + len(listed) // 40):
        assert trails[rank] == listed[rank]
        assert trails.index(listed[rank]) == rank


@pytest.mark.parametrize("seed", SEEDS)
def test_trails_equal_the_brute_force(seed):
    G = brute.random_graph(seed)
    source = None if seed % 2 else next(iter(G))
    expected = brute.walks(G, source)
    for method in build_methods(G):
        assert_is_sequence_of(enumerate_trails(G, source, method=method), expected)
    for method in count_methods(G):
        assert count_trails(G, source, method=method) == len(expected)
    assert sorted(map(repr, map(brute.walk_of, iter_trails(G, source)))) == sorted(
        map(repr, expected)
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_circuits_equal_the_brute_force(seed):
    G = brute.random_graph(seed, closed=seed % 8 > 0)
    expected = brute.circuits(G)
    for method in build_methods(G):
        assert_is_sequence_of(enumerate_circuits(G, method=method), expected)
    for method in count_methods(G):
        assert count_circuits(G, method=method) == len(expected)


@pytest.mark.parametrize("seed", SEEDS)
def test_distinct_edges_walks_each_loop_one_way(seed):
    G = brute.random_graph(seed)
    expected = set(map(brute.steps_of, brute.walks(G)))
    lazy = list(iter_trails(G, distinct="edges"))
    assert len(lazy) == len(expected)
    assert {trail.edges for trail in lazy} == expected
    for method in build_methods(G):
        trails = enumerate_trails(G, distinct="edges", method=method)
        assert_is_sequence_of(trails, set(map(brute.walk_of, lazy)))
        for trail in enumerate_trails(G).sample(10, seed):
            assert trails[trails.index(trail)].edges == trail.edges
    for method in count_methods(G):
        assert count_trails(G, distinct="edges", method=method) == len(expected)


@pytest.mark.parametrize("seed", SEEDS)
def test_distinct_vertices_merges_parallel_edges(seed):
    G = brute.random_graph(seed)
    expected = {(walk[0][0][0], *(step[1] for step, _ in walk)) for walk in brute.walks(G)}
    lazy = [trail.vertices for trail in iter_trails(G, distinct="vertices")]
    assert len(lazy) == len(expected)
    assert set(lazy) == expected
    for method in count_methods(G):
        assert count_trails(G, distinct="vertices", method=method) == len(expected)


@pytest.mark.parametrize("seed", range(60))
def test_engines_agree_beyond_the_brute_force(seed):
    kind = nx.MultiDiGraph if seed % 3 == 0 else nx.MultiGraph
    G = brute.random_graph(seed, kind, edges=12 + seed % 8, nodes=7 + seed % 4)
    methods = [m for m in count_methods(G) if m != "zdd" or max(d for _, d in G.degree) <= 8]
    (count,) = {count_trails(G, method=method) for method in methods}
    if not G.is_directed():
        trails = enumerate_trails(G, method="frontier")
        assert trails.count() == count
        ranks = [count * i // 17 for i in range(17)]
        assert [trails.index(trails[rank]) for rank in ranks] == ranks


def test_the_examples_of_the_manual():
    assert count_trails(HOUSE) == 44
    assert count_trails(nx.complete_graph(3)) == 2
    assert count_trails(nx.complete_graph(5)) == 528
    assert count_circuits(nx.complete_graph(5)) == 132
    assert count_circuits(HOUSE) == 0
    assert count_trails(np.array(HOUSE)) == count_trails(iter(HOUSE)) == 44
    assert enumerate_trails(HOUSE)[0].vertices[0] == 1
    assert enumerate_trails(HOUSE, 2)[0].vertices[-1] == 1


@pytest.mark.parametrize("method", ["zdd", "frontier"])
def test_a_graph_with_no_edge_has_the_empty_trail(method):
    G = nx.empty_graph(["a", "b"])
    (trail,) = enumerate_trails(G, "b", method=method)
    assert (trail.vertices, trail.edges) == (("b",), ())
    assert trail in enumerate_trails(G, "b", method=method)
    assert trail not in enumerate_trails(G, "a", method=method)
    assert len(enumerate_circuits(G, method=method)) == 1
    assert count_trails(G, method=method) == count_circuits(G, method=method) == 1
    assert list(iter_trails(G, "b")) == [trail]


@pytest.mark.parametrize(
    ("G", "source", "cause"),
    [
        (nx.star_graph(3), None, "4 vertices have odd degree"),
        (nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(3)), None, "2 components"),
        (nx.path_graph(3), 1, "cannot start at 1"),
        (nx.path_graph(3, nx.DiGraph), 2, "must start at 0"),
        (nx.DiGraph([(0, 1), (0, 2)]), None, "unbalanced"),
        (nx.union(nx.cycle_graph(3), nx.empty_graph([9])), 9, "has no edge"),
    ],
)
def test_no_trail_gives_an_empty_set_that_says_why(G, source, cause):
    trails = enumerate_trails(G, source)
    assert not trails
    assert cause in trails.reason
    assert cause in repr(trails)
    assert list(trails) == list(iter_trails(G, source)) == []
    assert count_trails(G, source) == 0


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: count_trails(nx.Graph()), nx.NetworkXPointlessConcept, "no node"),
        (lambda: enumerate_trails(HOUSE, 9), nx.NodeNotFound, "9"),
        (lambda: iter_trails(HOUSE, [1]), nx.NodeNotFound, "not a node"),
        (lambda: count_trails("house.csv"), TypeError, "read_graph"),
        (lambda: count_trails([(1, 2, 3)]), ValueError, "not a pair"),
        (lambda: count_trails(HOUSE, distinct="all"), ValueError, "distinct must be"),
        (lambda: enumerate_trails(HOUSE, distinct="vertices"), ValueError, "iter_trails"),
        (lambda: enumerate_trails(HOUSE, method="dense"), ValueError, "only counts"),
        (lambda: count_trails(HOUSE, method="best"), ValueError, "directed graphs only"),
        (lambda: count_trails(nx.DiGraph(HOUSE), method="dense"), ValueError, '"best"'),
        (lambda: enumerate_trails(nx.DiGraph(HOUSE), method="frontier"), ValueError, '"zdd"'),
        (lambda: enumerate_trails(HOUSE, allow=max, method="frontier"), ValueError, "allow="),
        (lambda: enumerate_trails(HOUSE, allow=[]), TypeError, "function of two steps"),
        (lambda: count_trails(HOUSE, max_memory="1G"), ValueError, "max_memory"),
        (lambda: count_trails(HOUSE, max_memory=math.nan), ValueError, "max_memory"),
        (lambda: count_trails(HOUSE, threads=0), ValueError, "threads"),
        (lambda: count_trails(HOUSE, client="tcp://x"), TypeError, "Client"),
        (lambda: count_trails(HOUSE, method="zdd", checkpoint="x"), ValueError, "checkpoint="),
    ],
)
def test_bad_arguments_are_named(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_the_graph_is_neither_changed_nor_watched():
    G = nx.MultiGraph([*HOUSE, (5, 5), (3, 5), (3, 5)])
    before = G.copy()
    trails, lazy = enumerate_trails(G), iter_trails(G)
    count = count_trails(G)
    assert nx.utils.graphs_equal(G, before)
    G.clear()
    assert len(set(trails)) == len(set(lazy)) == count
    assert all(before.edges[step] == {} for step in trails[-1].edges)


def test_a_rule_that_was_not_given_its_graph():
    with pytest.raises(TypeError, match=r"pass rules.a_trail\(G\)"):
        count_trails(nx.complete_graph(5), allow=rules.a_trail)


def test_a_numpy_generator_is_a_seed():
    trails = enumerate_trails(nx.complete_graph(5))
    one, other = np.random.default_rng(1), np.random.default_rng(1)
    assert trails.sample(9, one) == trails.sample(9, other) != trails.sample(9, other)


def test_read_graph_points_to_load(tmp_path):
    enumerate_trails(nx.complete_graph(3)).save(tmp_path / "set")
    with pytest.raises(FileFormatError, match="load reads"):
        read_graph(tmp_path / "set")
