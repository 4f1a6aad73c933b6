"""A digraph's set without a diagram, against brute force, the ZDD and published numbers."""

import pickle
import random
from collections import Counter
from itertools import islice, product

import brute
import networkx as nx
import pytest

from eulerzdd import (
    ResourceLimitError,
    count_circuits,
    enumerate_circuits,
    enumerate_trails,
    load,
    modular,
    verify_trail,
)
from eulerzdd.directed import adjugate
from eulerzdd.trailset import index

SEEDS = pytest.mark.parametrize("seed", range(120))
ARROWS = nx.MultiDiGraph([(0, 1), (0, 1), (1, 0), (1, 2), (2, 0), (2, 2), (2, 1), (1, 2)])


def digraph(seed, **more):
    kind = nx.MultiDiGraph if seed % 4 else nx.DiGraph
    return brute.random_graph(seed, kind, edges=1 + seed % 9, **more)


def de_bruijn(order):
    words = list(product("01", repeat=order))
    return nx.MultiDiGraph((word[:-1], word[1:]) for word in words)


def wide(arcs, nodes, seed=0):
    walk = random.Random(seed).choices(range(nodes), k=arcs)
    return nx.MultiDiGraph(zip(walk, walk[1:] + walk[:1], strict=True))


def check_positions(trails):
    listed = list(trails)
    assert len(listed) == trails.count()
    assert list(reversed(trails)) == listed[::-1]
    for rank in range(0, len(listed), 1 + len(listed) // 25):
        assert trails[rank] == listed[rank]
        assert trails.index(listed[rank]) == trails.index(listed[rank].edges) == rank
        assert trails[rank : rank + 3] == listed[rank : rank + 3]
    assert set(trails.sample(10, seed=1)) <= set(listed)
    with pytest.raises(IndexError):
        trails[len(listed)]
    return listed


@SEEDS
def test_the_set_equals_brute_force_and_the_zdd(seed):
    circuits = seed % 5 < 2
    G = digraph(seed, closed=True if circuits else None)
    enumerate_ = enumerate_circuits if circuits else enumerate_trails
    trails, zdd = enumerate_(G, method="best"), enumerate_(G, method="zdd")
    expected = brute.circuits(G) if circuits else brute.walks(G)
    assert Counter(map(brute.walk_of, check_positions(trails))) == Counter(expected)
    assert trails.turn_counts() == zdd.turn_counts()
    assert trails == zdd
    assert not trails ^ zdd


@SEEDS
def test_each_sequence_of_vertices_comes_once(seed):
    G = digraph(seed)
    trails = enumerate_trails(G, distinct="vertices", method="best")
    walks = {brute.steps_of(walk) for walk in brute.walks(G)}
    listed = check_positions(trails)
    expected = {(steps[0][0], *(step[1] for step in steps)) for steps in walks}
    assert Counter(trail.vertices for trail in listed) == Counter(expected)
    for steps in islice(walks, 20):
        assert [step[:2] for step in trails[trails.index(steps)]] == [step[:2] for step in steps]
    taken = Counter(turn for s in expected for turn in zip(s, s[1:], s[2:], strict=False))
    assert {(*a[:2], b[1]): n for (a, b), n in trails.turn_counts().items() if n} == taken


@pytest.mark.parametrize("order", range(1, 9))
def test_the_binary_de_bruijn_sequences(order):
    circuits = enumerate_circuits(de_bruijn(order), method="best")
    assert circuits.count() == 2 ** (2 ** (order - 1) - order)
    rank = circuits.count() * 5 // 7
    assert circuits.index(circuits[rank]) == rank


@pytest.mark.parametrize("distinct", ["edges", "vertices"])
def test_ranks_of_many_primes_agree_with_iteration(distinct):
    G = wide(400, 40)
    trails, rng = enumerate_trails(G, method="best", distinct=distinct), random.Random(1)
    for rank in [rng.randrange(trails.count()) for _ in range(3)] + [trails.count() - 3]:
        assert [trails.index(t) for t in trails.between(rank, rank + 3)] == [*range(rank, rank + 3)]
    (drawn,) = trails.sample(1, seed=2)
    assert trails[trails.index(drawn)] == drawn
    assert verify_trail(G, drawn)
    assert sum(trails.turn_counts().values()) == trails.count() * 399


def test_a_prime_that_divides_a_determinant_is_passed_over(monkeypatch):
    G = nx.complete_graph(5, nx.DiGraph)
    expected = enumerate_trails(G, method="best")[::200_003]
    monkeypatch.setattr(adjugate, "first_primes", lambda n: (5, *modular.first_primes(n - 1)))
    assert enumerate_trails(G, method="best")[::200_003] == expected


@pytest.mark.parametrize("distinct", ["edges", "vertices"])
def test_draws_are_uniform_and_a_biased_tree_is_not(distinct):
    G = nx.MultiDiGraph(nx.utils.pairwise("abcabdbacbca"))
    trails = enumerate_trails(G, method="best", distinct=distinct)
    listed, rng = list(trails), random.Random(1)
    draws = 20 * len(listed)

    def deviation(drawn):
        seen = Counter(drawn)
        chi_square = sum((seen[trail] - 20) ** 2 / 20 for trail in listed)
        return abs(chi_square - len(listed) + 1) / (2 * len(listed) - 2) ** 0.5

    assert deviation(trails.sample(draws, seed=1)) < 4
    # The bias of a tree that is uniform over heads, and ignores how many arcs lead to each.
    by_tree = {}
    for trail in listed:
        last_exits = {step[0]: step[1] for step in trail if step[0] != "a"}
        by_tree.setdefault(frozenset(last_exits.items()), []).append(trail)
    assert deviation(map(rng.choice, rng.choices(list(by_tree.values()), k=draws))) > 4


def test_a_wide_set_works_without_counting_itself(monkeypatch, tmp_path):
    monkeypatch.setattr(index, "count_by_best", lambda *_: pytest.fail("it counted"))
    G = wide(20_000, 5_000)
    trails = enumerate_trails(G, threads=1)
    assert repr(trails) == "<TrailSet of uncounted trails (best)>"
    drawn = trails.sample(4, seed=3)
    assert drawn == enumerate_trails(G, threads=3).sample(4, seed=3)
    assert len({*drawn, *trails[:2], trails[7]}) == 7
    assert all(verify_trail(G, trail) and trail in trails for trail in [drawn[0], trails[7]])
    assert drawn[0].edges[::-1] not in trails
    trails.save(tmp_path / "set")
    assert load(tmp_path / "set").sample(4, seed=3) == drawn
    for query in (lambda: trails.index(drawn[0]), trails.turn_counts):
        with pytest.raises(ResourceLimitError, match="can still draw"):
            query()


@pytest.mark.parametrize("enumerate_", [enumerate_trails, enumerate_circuits])
@pytest.mark.parametrize("distinct", ["edges", "vertices"])
def test_pickled_and_saved_sets_keep_their_order(enumerate_, distinct, tmp_path):
    trails = enumerate_(ARROWS, method="best", distinct=distinct)
    trails.save(tmp_path / "set")
    for copy in (load(tmp_path / "set"), pickle.loads(pickle.dumps(trails))):
        assert (copy.method, list(copy), copy == trails) == ("best", list(trails), True)


def test_the_order_of_saved_sets_stays():
    trails = enumerate_trails(ARROWS, method="best", distinct="vertices")
    order = "012212010 012122010 012210120 010122120 012101220 010121220 012201210 012012210"
    assert ["".join(map(str, trail.vertices)) for trail in trails] == order.split()


def test_graphs_without_an_edge_or_a_trail():
    assert [t.vertices for t in enumerate_circuits(nx.DiGraph({7: []}), method="best")] == [(7,)]
    assert enumerate_trails(nx.DiGraph({7: []}), method="best").sample(1)[0].vertices == (7,)
    none = enumerate_trails(nx.MultiDiGraph([(0, 1)] * 2), method="best", distinct="vertices")
    assert (none.count(), "unbalanced" in none.reason) == (0, True)


def test_filters_build_the_zdd_or_say_why_not():
    trails, turn = enumerate_trails(ARROWS, method="best"), ((0, 1, 0), (1, 2, 1))
    assert trails.including(*turn).count() == trails.turn_counts()[turn]
    with pytest.raises(ValueError, match='distinct="edges"'):
        enumerate_trails(ARROWS, distinct="vertices").including(*turn)
    with pytest.raises(ValueError, match='Use method="best"'):
        enumerate_trails(ARROWS, distinct="vertices", method="zdd")
    with pytest.raises(ValueError, match='Use method="zdd"'):
        enumerate_trails(ARROWS, method="best", allow=lambda a, b: a[0] != b[1])
    with pytest.raises(ResourceLimitError, match="ZDD"):
        enumerate_trails(nx.complete_graph(12, nx.DiGraph)).excluding((0, 1), (1, 2))


@pytest.mark.parametrize("size", [12, 45, 130])
def test_the_advice_of_a_refused_zdd_works(size):
    G = nx.complete_graph(size, nx.DiGraph)
    with pytest.raises(ResourceLimitError) as refusal:
        enumerate_circuits(G, method="zdd")
    assert "frontier" not in str(refusal.value)
    assert 'method="best"' in str(refusal.value)
    circuits = enumerate_circuits(G, method="best")
    assert verify_trail(G, circuits.sample(1)[0])
    assert verify_trail(G, next(iter(circuits)))
    assert circuits.count() == count_circuits(G)
