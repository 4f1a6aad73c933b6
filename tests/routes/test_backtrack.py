"""iter_trails on graphs far too large for a diagram."""

from itertools import islice

import networkx as nx
import pytest

from eulerzdd import count_trails, families, iter_trails, verify_trail


def test_the_first_trails_of_a_large_graph():
    G = families.torus(224)
    first = list(islice(iter_trails(G), 3))
    assert len(set(first)) == 3
    assert all(verify_trail(G, trail) for trail in first)


def test_a_unique_solution_with_a_bridge_at_every_vertex():
    G = nx.DiGraph()
    for i in range(0, 50_000, 2):
        G.add_edges_from([(i, i + 2), (i, i + 1), (i + 1, i)])
    assert len(list(islice(iter_trails(G), 2))) == 1


def test_a_large_bundle_has_one_sequence_of_vertices():
    assert len(list(iter_trails([(0, 1)] * 50_001, distinct="vertices"))) == 1


@pytest.mark.parametrize("G", [families.antiprism(4), nx.complete_graph(4, nx.DiGraph)])
def test_no_trail_comes_twice_and_none_is_missed(G):
    trails = [trail.edges for trail in iter_trails(G)]
    assert len(trails) == len(set(trails)) == count_trails(G)
