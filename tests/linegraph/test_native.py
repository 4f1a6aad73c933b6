"""The native back end against Graphillion's, and counts under a rule."""

import brute
import networkx as nx
import numpy as np
import pytest
import surfaces

from eulerzdd import (
    ResourceLimitError,
    count_circuits,
    count_trails,
    enumerate_circuits,
    enumerate_trails,
    families,
    info,
    rules,
)


def assert_same_diagram(enumerate_all, G, **arguments):
    theirs, ours = (enumerate_all(G, backend=b, **arguments) for b in ("graphillion", "native"))
    assert ours.method == theirs.method == "zdd"
    assert np.array_equal(ours._diagram.table, theirs._diagram.table)
    assert np.array_equal(ours._diagram.turns, theirs._diagram.turns)
    return ours


@pytest.mark.parametrize("seed", range(120))
def test_both_back_ends_give_the_same_table_and_the_true_count(seed):
    G = brute.random_graph(seed)
    rule = brute.RandomRule(G, seed, 0.85, 0.15 * (seed % 4 == 1)) if seed % 2 else None
    cases = [(enumerate_trails, count_trails, brute.walks(G), False)]
    if count_circuits(G):
        cases.append((enumerate_circuits, count_circuits, brute.circuits(G), True))
    for enumerate_all, count, walks, circuit in cases:
        good = {walk for walk in walks if brute.passes(rule, brute.turns_of(walk, circuit))}
        assert set(map(brute.walk_of, assert_same_diagram(enumerate_all, G, allow=rule))) == good
        assert count(G, allow=rule, backend="native") == count(G, allow=rule) == len(good)
        merged = assert_same_diagram(enumerate_all, G, allow=rule, distinct="edges")
        assert count(G, allow=rule, distinct="edges") == merged.count()


@pytest.mark.parametrize(
    "G",
    [
        families.diamond(5),
        families.complete(7),
        families.bunch(9),
        families.ring(40),
        nx.complete_graph(5, nx.DiGraph),
    ],
)
def test_larger_tables_are_the_same_on_any_threads(G):
    G = brute.shuffled(G, 3)
    ours = assert_same_diagram(enumerate_trails, G, threads=3)
    assert ours.count() == count_trails(G) == count_trails(G, backend="native")


def test_threads_share_a_wide_layer_and_change_no_row():
    G = families.diamond(6)
    one, three = (enumerate_trails(G, backend="native", threads=n) for n in (1, 3))
    assert np.array_equal(one._diagram.table, three._diagram.table)
    assert one.count() == count_trails(G) == count_trails(G, backend="native", threads=3)


@pytest.mark.parametrize("k", [3, 6, 9])
def test_kolams_are_as_many_as_the_spanning_trees_of_their_grid(k):
    from flint import fmpz_mat

    G, grid = families.kolam(k), nx.grid_2d_graph(k, k)
    laplacian = [[grid.degree(u) * (u == v) - grid.has_edge(u, v) for v in grid] for u in grid]
    trees = fmpz_mat([row[1:] for row in laplacian[1:]]).det()
    assert count_circuits(G, allow=rules.no_crossing(G)) == trees
    assert enumerate_circuits(G, allow=rules.no_crossing(G)).count() == trees


def test_a_tight_rule_is_not_refused_for_its_width():
    # A trail may turn only in one row and one column. Those join all the others, in two ways each.
    G = families.torus(20)

    def straight(a, b):
        return any(a[0][axis] == a[1][axis] == b[1][axis] for axis in (0, 1))

    def allow(a, b):
        return straight(a, b) or 0 in a[1]

    assert count_circuits(G, allow=allow) == enumerate_circuits(G, allow=allow).count() == 2**39


def test_the_a_trails_of_a_sphere_are_counted():
    G = surfaces.sphere(1)
    rule = rules.a_trail(G)
    assert (
        count_circuits(G, allow=rule)
        == assert_same_diagram(enumerate_circuits, G, allow=rule).count()
    )


def test_graphillion_is_the_default_where_it_is_quick():
    def backend(G):
        return info(G, method="zdd")["backend"]

    assert [backend(families.diamond(k)) for k in (3, 6)] == ["graphillion", "native"]


def test_only_graphillion_has_a_limit_on_variables():
    G = families.ring(4400)
    with pytest.raises(ResourceLimitError, match=r'65,535 variables\. backend="native" is'):
        enumerate_trails(G, backend="graphillion")
    trails = enumerate_trails(G, method="zdd")
    assert trails.count() == 6**4400
    with pytest.raises(ResourceLimitError, match="65,535 variables"):
        trails.to_graphset()


def test_a_native_set_becomes_a_graphset_whatever_the_converters():
    from graphillion import GraphSet

    trails, before = (
        enumerate_trails(families.diamond(3), backend="native"),
        GraphSet.converters.copy(),
    )
    GraphSet.converters.update(to_graph=nx.Graph, to_edges=nx.to_edgelist)
    try:
        paths = trails.to_graphset()
        assert paths.len() == trails.count()
        assert isinstance(next(iter(paths)), nx.Graph)
        assert GraphSet.converters["to_edges"] is nx.to_edgelist
    finally:
        GraphSet.converters.update(before)


def test_vertex_sequences_are_counted_under_a_rule_that_is_blind_to_keys():
    G = nx.MultiGraph(2 * [(0, 1), (1, 2), (2, 0), (1, 1)])
    good = (w for w in brute.walks(G) if brute.passes(rules.no_u_turn, brute.turns_of(w)))
    sequences = {tuple(step[1] for step in brute.steps_of(walk)) for walk in good}
    assert count_trails(G, allow=rules.no_u_turn, distinct="vertices") == len(sequences)
    with pytest.raises(ValueError, match="may tell parallel edges apart"):
        count_trails(G, allow=lambda a, b: a[2] == b[2], distinct="vertices")


def test_arguments_that_do_not_go_together_are_named(tmp_path):
    G = families.diamond(2)
    with pytest.raises(ValueError, match="backend must be one of"):
        enumerate_trails(G, backend="tdzdd")
    with pytest.raises(ValueError, match='needs method="zdd"'):
        enumerate_trails(G, backend="native", method="frontier")
    with pytest.raises(ValueError, match="cannot serve allow="):
        count_trails(G, allow=rules.no_u_turn, method="dense")
    with pytest.raises(ValueError, match="takes no client= or checkpoint="):
        count_trails(G, allow=rules.no_u_turn, checkpoint=tmp_path)


def test_a_dead_end_explains_an_empty_set_at_any_width():
    G = nx.MultiGraph(families.torus(30))
    G.add_edges_from([((0, 0), "dead end")] * 2)
    assert (
        "cheapest_circuit(G, rules.u_turn)" in enumerate_circuits(G, allow=rules.no_u_turn).reason
    )
    assert count_circuits(G, allow=rules.no_u_turn) == 0
