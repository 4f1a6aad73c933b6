"""Circuits that differ in their edges, or in their vertices."""

from collections import Counter
from itertools import islice

import brute
import networkx as nx
import pytest

from eulerzdd import count_circuits, enumerate_circuits, iter_circuits, load
from eulerzdd.api.distinct import traversals_per_trail
from eulerzdd.api.posing import pose
from eulerzdd.engine import Request
from eulerzdd.labels import as_labelled
from eulerzdd.runtime.run import Run


def ring(G, steps, distinct):
    """The same for all rotations and, if undirected, reversals."""
    if distinct == "vertices":
        ways = [[step[0] for step in steps], [step[0] for step in steps[::-1]]]
    else:
        ways = [list(steps), [brute.flip(step) for step in steps[::-1]]]
    ways = ways[: 1 if G.is_directed() else 2]
    return frozenset(tuple(way[i:] + way[:i]) for way in ways for i in range(len(way)))


def rings(G, distinct):
    return Counter(ring(G, brute.steps_of(walk), distinct) for walk in brute.circuits(G))


def graph(seed):
    """One of four repeats its edges, and one is a walk there and back with loops."""
    kind = nx.MultiDiGraph if seed % 3 == 0 else nx.MultiGraph
    if seed % 4 < 2:
        return brute.random_graph(seed, kind, edges=1 + seed % 7, closed=True)
    G = brute.random_graph(seed, kind, edges=1 + seed % 5 % 3, closed=seed % 4 == 2 or None)
    edges = list(G.edges())
    if seed % 4 == 2:
        G.add_edges_from(edges * (1 + (len(edges) < 3 and seed % 7 < 3)))
    else:
        G.add_edges_from((v, u) for u, v in edges)
        G.add_edges_from((u, u) for u, _ in edges[: min(seed % 7 % 4, 7 - 2 * len(edges))])
    return G


@pytest.mark.parametrize("distinct", ["edges", "vertices"])
@pytest.mark.parametrize("seed", range(160))
def test_counts_and_divisors_equal_brute_force(seed, distinct):
    G = graph(seed)
    expected = rings(G, distinct)
    assert count_circuits(G, distinct=distinct) == len(expected)
    problem, _ = pose(as_labelled(G), circuits=True)
    try:
        assert {traversals_per_trail(Request(problem), distinct, Run())} == set(expected.values())
    except ValueError as error:
        assert "periodic" in str(error)
        symmetries = G.number_of_edges() * (1 if G.is_directed() else 2)
        assert distinct == "vertices" and min(map(len, expected)) < symmetries


@pytest.mark.parametrize("distinct", ["edges", "vertices"])
@pytest.mark.parametrize("seed", range(100))
def test_sets_equal_brute_force(seed, distinct, tmp_path):
    G = graph(seed)
    sizes = [G.number_of_edges(u, v) for u, v in G.edges()]
    if distinct == "vertices" and (min if G.is_directed() else max)(sizes) > 1:
        with pytest.raises(ValueError, match="count_circuits"):
            enumerate_circuits(G, distinct=distinct)
        return
    methods = ["auto", "best" if G.is_directed() else "frontier"]
    if not G.is_directed() and nx.number_of_selfloops(G) == len(sizes) > 1:
        with pytest.raises(ValueError, match='Use method="zdd"'):
            enumerate_circuits(G, distinct=distinct, method=methods.pop())
    sets = [enumerate_circuits(G, distinct=distinct, method=method) for method in methods]
    for circuits in sets:
        assert Counter(ring(G, c.edges, distinct) for c in circuits) == Counter(
            set(rings(G, distinct))
        )
        assert set(map(brute.walk_of, circuits)) <= brute.circuits(G)
        assert set(circuits) == set(sets[0])
        assert list(map(circuits.index, circuits)) == list(range(len(circuits)))
        for walk in islice(brute.circuits(G), 6):
            expected = ring(G, brute.steps_of(walk), distinct)
            for steps in ring(G, brute.steps_of(walk), "edges"):
                assert ring(G, circuits[circuits.index(steps)].edges, distinct) == expected
    sets[-1].save(tmp_path / "set")
    assert list(load(tmp_path / "set")) == list(sets[-1])


@pytest.mark.parametrize("method", ["auto", "zdd", "frontier"])
def test_domino_rings(method):
    few = [(1, 1), (1, 2), (2, 2), (2, 3), (3, 3), (3, 1)]
    double_four = [(a, b) for a in range(5) for b in range(a, 5)]
    for tiles, expected in [(few, [8, 1]), (double_four, [135_168, 4_224])]:
        for distinct, number in zip(["traversals", "edges"], expected, strict=True):
            assert count_circuits(tiles, distinct=distinct, method=method) == number
            assert len(enumerate_circuits(tiles, distinct=distinct, method=method)) == number


@pytest.mark.parametrize(("order", "times", "expected"), [(2, 2, 5), (3, 2, 82), (2, 3, 34)])
def test_multi_de_bruijn_sequences(order, times, expected):
    """Cyclic binary sequences with each word so many times."""
    size = 2 ** (order - 1)
    G = nx.MultiDiGraph([(word // 2, word % size) for word in range(2 * size)] * times)
    assert count_circuits(G, distinct="vertices") == expected


@pytest.mark.parametrize("distinct", ["traversals", "edges", "vertices"])
def test_circuits_one_by_one_equal_brute_force(distinct):
    for seed in range(160):
        G = graph(seed)
        try:
            listed = list(iter_circuits(G, distinct=distinct))
        except ValueError:
            assert distinct == "vertices"
            alone = [(u, v) for u, v in G.edges() if G.number_of_edges(u, v) == 1]
            assert all(u == v and not G.is_directed() for u, v in alone)
            continue
        if distinct == "vertices":
            assert Counter(ring(G, c.edges, distinct) for c in listed) == Counter(
                set(rings(G, distinct))
            )
        else:
            assert Counter(listed) == Counter(enumerate_circuits(G, distinct=distinct))
