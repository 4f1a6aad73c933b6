"""Questions about turns, against the brute force."""

import math
import operator
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, islice

import brute
import networkx as nx
import numpy as np
import pytest

from eulerzdd import ResourceLimitError, enumerate_circuits, enumerate_trails, families

SEEDS = pytest.mark.parametrize("seed", range(90))
K5 = nx.complete_graph(5)


class Case:
    """A random graph, with its trails or its circuits."""

    def __init__(self, seed, G=None, circuit=None):
        self.seed = seed
        self.circuit = seed % 3 == 0 if circuit is None else circuit
        self.G = G or brute.random_graph(seed, edges=2 + seed % 5, closed=self.circuit or None)
        self.walks = brute.circuits(self.G) if self.circuit else brute.walks(self.G)
        self.method = "zdd" if self.G.is_directed() or seed % 2 else "frontier"
        self.trails = self.enumerate(method=self.method)
        self.turns = sorted({t for walk in self.walks for t in self.turns_of(walk)}, key=repr)

    def enumerate(self, G=None, **options):
        if self.circuit:
            return enumerate_circuits(G or self.G, **options)
        return enumerate_trails(G or self.G, brute.default_source(self.G), **options)

    def name(self, a, b):
        """The same text for a turn and its reverse."""
        reverse = (a, b) if self.G.is_directed() else (brute.flip(b), brute.flip(a))
        return min(repr((a, b)), repr(reverse))

    def turns_of(self, walk):
        return brute.turns_of(walk, self.circuit)

    def names_in(self, walk):
        return {self.name(*turn) for turn in self.turns_of(walk)}

    def draw(self, salt, values):
        return lambda a, b: random.Random(f"{self.seed} {salt} {self.name(a, b)}").choice(values)

    def rule(self, salt):
        return self.draw(salt, [True] * 6 + [False])

    def allowed(self, allow):
        return {walk for walk in self.walks if all(allow(*t) for t in self.turns_of(walk))}


def walks_of(trails):
    listed = list(trails)
    assert [trails.index(trail) for trail in listed[:20]] == list(range(len(listed)))[:20]
    assert len(set(listed)) == len(listed) == trails.count()
    return set(map(brute.walk_of, listed))


@SEEDS
def test_including_and_excluding(seed):
    case = Case(seed)
    for a, b in case.turns[:: 1 + len(case.turns) // 6]:
        taking = {walk for walk in case.walks if case.name(a, b) in case.names_in(walk)}
        assert walks_of(case.trails.including(a, b)) == taking
        assert walks_of(case.trails.excluding(a, b)) == case.walks - taking


@SEEDS
def test_allow_and_where(seed):
    case = Case(seed)
    allow = case.rule(0)
    expected = case.allowed(allow)
    assert walks_of(case.enumerate(allow=allow)) == expected
    assert walks_of(case.trails.where(allow)) == expected
    assert (case.enumerate(allow=allow).reason is None) == bool(expected)


@pytest.mark.parametrize("seed", range(40))
def test_a_rule_with_conflicts(seed):
    G = brute.random_graph(seed, nx.MultiGraph, edges=6, nodes=3, closed=True)
    case = Case(seed, G)

    def allow(a, b):
        return True

    def conflict(one, other):
        names = sorted([case.name(*one), case.name(*other)])
        return random.Random(repr(names)).random() < 0.2

    allow.conflict = conflict
    expected = {
        walk
        for walk in case.walks
        if not any(
            one[0][1] == other[0][1] and conflict(one, other)
            for one, other in combinations(case.turns_of(walk), 2)
        )
    }
    assert walks_of(case.enumerate(allow=allow)) == expected
    assert walks_of(case.trails.where(allow)) == expected


@SEEDS
def test_set_algebra_however_each_set_was_built(seed):
    case = Case(seed)
    first, second = case.rule(1), case.rule(2)
    left = case.trails.where(first) if seed % 4 else case.enumerate(allow=first)
    # Another order of edges gives another order of variables, and another way round no loop.
    right = case.enumerate(brute.shuffled(case.G, seed), allow=second)
    x, y = case.allowed(first), case.allowed(second)
    for operation in (operator.and_, operator.or_, operator.sub, operator.xor):
        assert walks_of(operation(left, right)) == operation(x, y)
    for relation in (operator.eq, operator.ne, operator.le, operator.lt, operator.ge):
        assert relation(left, right) == relation(x, y)
        assert relation(right, case.trails) == relation(y, case.walks)


def test_set_algebra_deeper_than_any_recursion():
    trails = enumerate_trails(families.ring(900), method="zdd")
    turn = trails[0].edges[1800:1802]
    taking, others = trails.including(*turn), trails.excluding(*turn)
    assert taking.count() > 0 < others.count()
    assert taking | others == trails
    assert trails - taking == others
    assert not taking & others


def test_one_way_sets_are_subsets_of_the_traversals():
    G = nx.MultiGraph([(0, 0), (0, 1), (0, 1), (1, 1), (0, 0)])
    both = enumerate_trails(G)
    one = enumerate_trails(G, distinct="edges", method="frontier")
    assert one < both
    assert one == enumerate_trails(G, distinct="edges") != both
    assert set(both - one) == set(both) - set(one)
    with pytest.raises(ValueError, match="same order"):
        one & enumerate_trails(brute.shuffled(G, 1), 0, distinct="edges")


@SEEDS
def test_cheapest(seed):
    case = Case(seed)
    values = [
        [-3, 0, 1, 5, math.inf, 2, 2],
        [0.1, -0.7, 1e-30, 3e20, 0.2],
        [Fraction(1, 3), -(10**30), 1],
    ][seed // 3 % 3]
    cost = case.draw(3, values)
    add = math.fsum if isinstance(values[0], float) else sum
    totals = {walk: add(cost(*turn) for turn in case.turns_of(walk)) for walk in case.walks}
    found = [(total, brute.walk_of(trail)) for total, trail in case.trails.cheapest(cost)]
    assert {walk: total for total, walk in found} == {
        walk: total for walk, total in totals.items() if total != math.inf
    }
    assert [total for total, _ in found] == sorted(t for t in totals.values() if t != math.inf)


def test_cheapest_is_lazy_and_takes_numpy_costs():
    trails = enumerate_trails(families.ring(40))
    found = list(islice(trails.cheapest(lambda a, b: np.float32(a[0] == b[1])), 50))
    assert len({trail for _, trail in found}) == 50
    assert [total for total, _ in found] == sorted(total for total, _ in found)
    assert all(total == sum(a[0] == b[1] for a, b in nx.utils.pairwise(t)) for total, t in found)


def check_turn_counts(case):
    expected = Counter(name for walk in case.walks for name in case.names_in(walk))
    counts = case.trails.turn_counts()
    assert len({case.name(*turn) for turn in counts}) == len(counts)
    assert {case.name(*turn): times for turn, times in counts.items() if times} == expected
    for turn in case.turns:
        assert turn in counts
        assert counts[turn] == counts.get(turn) == expected[case.name(*turn)]


@SEEDS
def test_turn_counts(seed):
    check_turn_counts(Case(seed))


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("loops", [1, 2, 3])
def test_circuits_of_loops_alone(kind, loops):
    case = Case(1, kind([(0, 0)] * loops), circuit=True)
    check_turn_counts(case)
    first = next(case.trails.cheapest(lambda a, b: 1))
    assert first[0] == loops


def test_turn_counts_are_exact_at_any_size():
    trails = enumerate_trails(families.ring(70))
    counts = trails.turn_counts()
    assert sum(counts.values()) == (4 * 70) * 6**70
    assert counts.get(((0, 1, 0), (9, 9, 9)), "none") == "none"
    with pytest.raises(KeyError):
        counts["turn"]


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda t: t.including((0, 1), (2, 3)), ValueError, "does not start where"),
        (lambda t: t.including((0, 1), (1, 0)), ValueError, "same edge"),
        (lambda t: t.excluding((0, 1), (1, 7)), ValueError, r"\(1, 7\) is not an edge"),
        (lambda t: t.excluding(0, 1), ValueError, r"a step is \(u, v\)"),
        (lambda t: t.where(lambda a, b: a[0] < b[1]), ValueError, "its reverse"),
        (lambda t: t.cheapest(lambda a, b: a[0]), ValueError, "its reverse"),
        (lambda t: t.cheapest(lambda a, b: math.nan), ValueError, "NaN"),
        (lambda t: t.cheapest(lambda a, b: -math.inf), ValueError, "-inf"),
        (lambda t: t.cheapest(lambda a, b: "1"), TypeError, "not a number"),
        (lambda t: t & enumerate_trails(nx.cycle_graph(5)), ValueError, "different graphs"),
        (lambda t: t <= enumerate_trails(K5, 1), ValueError, "different sources"),
        (lambda t: t | enumerate_circuits(K5), ValueError, "circuits"),
        (lambda t: t - set(), TypeError, "unsupported"),
    ],
)
def test_bad_questions_are_named(call, error, words):
    with pytest.raises(error, match=words):
        call(enumerate_trails(K5))


def test_sets_of_different_graphs_or_ends_are_unequal():
    trails = enumerate_trails(K5)
    others = enumerate_trails(nx.cycle_graph(5)), enumerate_trails(K5, 1), enumerate_circuits(K5)
    assert trails not in others
    assert trails in [*others, enumerate_trails(K5, method="frontier")]


def test_an_empty_set_answers_every_question():
    trails = enumerate_trails(nx.star_graph(3))
    assert list(trails.cheapest(lambda a, b: 1)) == []
    assert set(trails.turn_counts().values()) == {0}
    assert trails.including((1, 0), (0, 2)) == trails | trails == trails.where(lambda a, b: True)
    assert "odd degree" in (trails ^ trails).reason


def test_tight_rules_reach_graphs_too_wide_without_them():
    G = families.torus(12)

    def allow(a, b):
        """Straight on, except in the first row and column."""
        return 0 in a[1] or a[0][0] == b[1][0] or a[0][1] == b[1][1]

    def narrow(a, b):
        return allow(a, b) and (a[1][0] + a[1][1] < 12 or a[0][0] == b[1][0])

    with pytest.raises(ResourceLimitError):
        enumerate_circuits(G, method="zdd")
    circuits = enumerate_circuits(G, allow=allow)
    assert circuits.count() > 10**6
    assert all(allow(*turn) for turn in nx.utils.pairwise(circuits[12345].edges, cyclic=True))
    assert enumerate_circuits(G, allow=narrow) == circuits.where(narrow)


def test_a_turn_query_on_a_large_frontier_set_is_refused():
    trails = enumerate_trails(families.bunch(41))
    assert trails.method == "frontier"
    assert trails == enumerate_trails(families.bunch(41))
    with pytest.raises(ResourceLimitError, match="line-graph ZDD"):
        trails.turn_counts()


@pytest.mark.parametrize("seed", range(24))
def test_to_graphset_gives_the_hamiltonian_paths(seed):
    case = Case(seed)
    L, paths = case.trails.line_graph(), case.trails.to_graphset()
    found = Counter()
    for edges in paths:
        path = nx.shortest_path(L.edge_subgraph(edges), L.graph["start"], L.graph["goal"])
        assert len(path) == len(L) == len(edges) + 1
        found[tuple(dict.fromkeys(filter(None, (L.nodes[v]["edge"] for v in path))))] += 1
    stored = {step: e for e in brute.edges_of(case.G) for step in (brute.flip(e), e)}
    stored |= {e: e for e in brute.edges_of(case.G)}
    assert found == Counter(tuple(stored[step] for step, _ in walk) for walk in case.walks)


def test_the_callers_universe_is_untouched():
    from graphillion import GraphSet

    GraphSet.set_universe([(1, 2), (2, 3), (1, 3)])
    universe, mine = GraphSet.universe(), GraphSet.paths(1, 3)
    trails = enumerate_trails(K5)
    assert trails & trails
    assert GraphSet.universe() == universe
    assert sorted(map(sorted, mine)) == [[(1, 2), (2, 3)], [(1, 3)]]
