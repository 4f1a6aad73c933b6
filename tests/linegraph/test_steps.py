"""Each of the report's five steps alone."""

from itertools import combinations, permutations

import brute
import networkx as nx
import numpy as np
import pytest

from eulerzdd import families, line_graph
from eulerzdd.api.posing import pose
from eulerzdd.labels import as_labelled
from eulerzdd.linegraph import steps
from eulerzdd.runtime.run import Run


def problem_of(G, source=None, **options):
    return pose(as_labelled(G), source, **options)[0]


def prepare(G, source=None, **options):
    problem = problem_of(G, source, **options)
    return steps.add_dummies(steps.make_simple(problem.graph), problem)


def to_networkx(prepared):
    return nx.MultiGraph(prepared.graph.ends.tolist())


def sets_of(table):
    families = [set(), {frozenset()}]
    for variable, low, high in table[2:].tolist():
        families.append(families[low] | {chosen | {variable} for chosen in families[high]})
    return families[-1] if len(table) > 2 else set()


@pytest.mark.parametrize("seed", range(30))
def test_make_simple_keeps_the_number_of_trails(seed):
    G = brute.random_graph(seed, nx.MultiGraph, edges=1 + seed % 5)
    problem = problem_of(G)
    H = to_networkx(steps.make_simple(problem.graph))
    assert nx.number_of_selfloops(H) == 0
    assert H.number_of_edges() == nx.Graph(H).number_of_edges()
    assert len(brute.walks(H, problem.start)) == len(brute.walks(G))


def test_make_simple_splits_no_more_than_it_must():
    simple = steps.make_simple(problem_of([(0, 1), (0, 1), (1, 1), (1, 2)]).graph)
    assert (simple.graph.n, simple.graph.m) == (3 + 1 + 2, 4 + 1 + 2)
    assert sorted(simple.part_of) == [0, 1, 1, 2, 2, 2, 3]


@pytest.mark.parametrize(
    ("edges", "circuits", "added"),
    [
        ([(0, 1), (1, 2)], False, 0),
        ([(0, 1)], False, 2),
        ([(0, 1), (1, 2), (2, 3), (3, 1)], False, 1),
        ([(0, 1), (1, 2), (2, 0)], False, 2),
        ([(0, 1), (1, 2), (2, 0)], True, 1),
    ],
)
def test_dummies_fix_the_first_and_the_last_edge(edges, circuits, added):
    prepared = prepare(edges, circuits=circuits)
    assert prepared.graph.m == len(edges) + added
    first, last = prepared.terminals
    assert first != last
    degrees = prepared.graph.degrees[prepared.graph.ends]
    assert sorted(np.flatnonzero(degrees.min(axis=1) == 1)) == sorted([first, last])


@pytest.mark.parametrize("seed", range(20))
def test_the_line_graph_is_that_of_networkx(seed):
    prepared = prepare(brute.random_graph(seed, nx.MultiGraph))
    ends = prepared.graph.ends.tolist()
    built = steps.build_line_graph(prepared)
    ours = {frozenset(frozenset(ends[e]) for e in edge) for edge in built.edges}
    theirs = {frozenset(map(frozenset, edge)) for edge in nx.line_graph(nx.Graph(ends)).edges}
    assert ours == theirs
    assert len(built.edges) == len(theirs)
    for ports, turns in built.labels:
        assert len({prepared.graph.vertex_at[p] for p in ports}) == 1
        assert turns == list(combinations(ports, 2))


@pytest.mark.parametrize("edges", [[(0, 1)] * 3, [(0, 0)], [(0, 1), (1, 2), (2, 0)]])
def test_the_constraint_is_a_perfect_matching_in_each_label(edges):
    built = steps.build_line_graph(prepare(edges))
    turns = built.turns
    ports = sorted(port for label, _ in built.labels for port in label)
    expected = {
        frozenset(chosen)
        for chosen in combinations(range(len(turns)), len(ports) // 2)
        if sorted(port for i in chosen for port in turns[i]) == ports
    }
    assert sets_of(steps.same_label_constraint(built, None)) == expected


@pytest.mark.parametrize("edges", [[(0, 1)] * 3, [(0, 0), (0, 1)], [(0, 1), (1, 2), (2, 0)]])
@pytest.mark.parametrize("backend", ["graphillion", "native"])
def test_the_paths_are_those_of_the_reports_theorem(edges, backend):
    built = steps.build_line_graph(prepare(edges))
    variable = {frozenset(edge): i for i, edge in enumerate(built.edges)}
    label = [built.prepared.graph.vertex_at[p] for p, _ in built.turns]
    kept = [i for i, v in enumerate(label) if v < len(set(sum(edges, ())))]
    first, last = built.prepared.terminals
    expected = set()
    for inner in permutations(set(range(built.prepared.graph.m)) - {first, last}):
        path = [variable.get(frozenset(pair)) for pair in nx.utils.pairwise([first, *inner, last])]
        if None not in path and all(label[a] != label[b] for a, b in nx.utils.pairwise(path)):
            expected.add(frozenset(kept.index(turn) for turn in path if turn in kept))
    constraint = steps.same_label_constraint(built, None)
    paths = steps.hamiltonian_paths(built, constraint, backend, Run(10**9, 1))
    assert expected
    assert sets_of(paths) == expected


@pytest.mark.parametrize(
    ("G", "source", "sizes"),
    [
        (families.ring(30), 0, (152, 391)),
        (families.diamond(1), (0, 0), (6, 9)),
        (families.diamond(5), (0, 0), (102, 269)),
        (families.bunch(1), 0, (3, 2)),
        (families.bunch(12), 0, (25, 168)),
        (families.complete(9), 0, (38, 269)),
    ],
)
def test_the_sizes_of_table_4(G, source, sizes):
    L = line_graph(G, source)
    assert (L.number_of_nodes(), L.number_of_edges()) == sizes
