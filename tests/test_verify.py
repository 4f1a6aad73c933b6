import random

import brute
import networkx as nx
import numpy as np
import pytest

from eulerzdd.api.routes import find_trail
from eulerzdd.labels import as_labelled
from eulerzdd.trail import Trail
from eulerzdd.verify import verify_trail

TRIANGLE = [(0, 1), (1, 2), (2, 0)]


def test_every_form_of_a_trail_is_accepted():
    for seed in range(100):
        G = brute.random_graph(seed)
        trail = find_trail(G)
        for form in (trail, trail.edges, [s[:2] for s in trail], trail.vertices, iter(trail)):
            assert verify_trail(brute.shuffled(G, seed), form, trail.vertices[0])


def test_arbitrary_darts_are_judged_as_the_brute_force_does():
    verdicts = set()
    for seed in range(150):
        rng, G = random.Random(seed), brute.random_graph(seed, edges=3)
        graph = as_labelled(G)
        right = {brute.steps_of(walk) for node in G for walk in brute.walks(G, node)}
        for _ in range(6):
            m = graph.structure.m
            edges = rng.sample(range(m), m) if rng.random() < 0.7 else rng.choices(range(m), k=m)
            darts = np.array([2 * e + (rng.random() < 0.3) for e in edges], dtype=np.int32)
            trail = Trail(graph, graph.structure.vertex_at[darts[0]], darts.tobytes())
            expected = trail.edges in right
            assert bool(verify_trail(G, trail)) == bool(verify_trail(G, trail.edges)) == expected
            verdicts.add(expected)
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    ("G", "trail", "reason"),
    [
        (TRIANGLE, [0, 1, 2], "ends after 2 of 3 edges; it misses (2, 0, 0)"),
        (TRIANGLE, [], "ends after 0 of 3"),
        (TRIANGLE, [0, 1, 2, 0, 1], "step 4, (0, 1), repeats the edge of step 1"),
        (TRIANGLE, [0, 1, 9, 0], "step 2, (1, 9), leads to 9, which is not a node"),
        (TRIANGLE, [9, 1], "starts at 9, which is not a node"),
        (TRIANGLE, [0, 1, {}], "vertex 3, {}, is not a node"),
        (TRIANGLE, [(0, 1), (2, 0), (5, 5)], "step 2, (2, 0), does not start at 1"),
        (TRIANGLE, [(0, 0), (2, 0)], "step 1, (0, 0), is not an edge"),
        (TRIANGLE, [(0, 1, 1)], "step 1, (0, 1, 1), is not an edge"),
        (TRIANGLE, [(0, 1), 2], "step 2, 2, does not have the form (u, v)"),
        ([(0, 1)] * 2, [0, 1, 0, 1], "step 3, (0, 1), comes after all 2 such edges"),
        ([(0, 1)] * 2, [(0, 1, 1), (1, 0, 1)], "step 2, (1, 0, 1), repeats"),
        (nx.DiGraph(TRIANGLE), [0, 2, 1, 0], "step 1, (0, 2), is not an edge in that direction"),
        ([(0, 1), (1, 3), (3, 0)], find_trail(TRIANGLE, 0), "leads to 2"),
        (nx.MultiGraph([(0, 1, "k", {})]), find_trail([(0, 1)]), "is not an edge"),
    ],
)
def test_the_first_fault_is_named(G, trail, reason):
    verdict = verify_trail(G, trail)
    assert not verdict
    assert reason in verdict.reason


def test_the_source_is_checked():
    assert "not at the source 1" in verify_trail(TRIANGLE, find_trail(TRIANGLE), 1).reason
    with pytest.raises(nx.NodeNotFound):
        verify_trail(TRIANGLE, [0, 1, 2, 0], 7)


def test_tuples_can_be_both_nodes_and_steps():
    G = nx.Graph([((0, 1), 0), (0, 1), (1, (0, 1))])
    assert verify_trail(G, [(0, 1), 0, 1, (0, 1)])
    assert verify_trail(G, [(0, 1), (1, (0, 1)), ((0, 1), 0)])


def test_arrays_are_accepted():
    for G in (np.array(TRIANGLE * 2), nx.grid_2d_graph(3, 3, periodic=True)):
        trail = find_trail(G)
        for form in (np.array(trail.vertices), np.array(trail.edges)):
            assert verify_trail(G, form)
            assert not verify_trail(G, form[1:])


def test_what_has_no_order_is_refused():
    with pytest.raises(TypeError, match="not set"):
        verify_trail(TRIANGLE, set(TRIANGLE))


def test_a_rule_and_a_circuit_are_checked_too():
    bow_tie = [(0, 1), (1, 2), (2, 0), (0, 3), (3, 4), (4, 0)]
    nodes = [0, 1, 2, 0, 3, 4, 0]

    def allow(a, b):
        return {a[0], b[1]} != {1, 4}

    assert verify_trail(bow_tie, nodes, allow=allow)
    assert "after step 6, at 0" in verify_trail(bow_tie, nodes, allow=allow, circuit=True).reason
    assert "does not end" in verify_trail([(0, 1)], [0, 1], circuit=True).reason
