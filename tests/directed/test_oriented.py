"""Rules that force an orientation go to BEST, and no other rule does."""

import pickle
import random
from collections import Counter

import brute
import networkx as nx
import pytest
from flint import fmpz_mat
from interrupts import ctrl_c_after

import eulerzdd as ez
from eulerzdd import families, rules


def hidden_arrows(seed, free=()):
    """An undirected graph, and the rule that follows a digraph's arrows but at the nodes `free`."""
    rng = random.Random(seed)
    while True:
        path = rng.choices(range(5), k=rng.randint(3, 8))
        arcs = list(zip(path, path[1:] + path[: seed % 3 > 0], strict=False))
        if all(u != v for u, v in arcs):
            break
    rng.shuffle(arcs)
    G, head = nx.MultiGraph(), {}
    for key, (u, v) in enumerate(arcs):
        G.add_edge(*rng.sample([u, v], 2), key)
        head[key] = v
    loose = {rng.choice(path)} if free == "one" else {path[0]} if free == "start" else ()
    return G, path[0], lambda a, b: a[1] in loose or (head[a[2]] == a[1]) != (head[b[2]] == a[1])


def is_forced(G, source, allow, circuits):
    facts = ez.info(G, None if circuits else source, circuits=circuits, allow=allow)
    return facts["count_method"] in ("best", "splitting")


def check(G, source, allow, circuits, tmp_path):
    """Compare with brute force, and say whether the rule was recognised."""
    every = brute.circuits(G) if circuits else brute.walks(G, source)
    passing = {w for w in every if brute.passes(allow, brute.turns_of(w, circuits))}
    given = (G,) if circuits else (G, source)
    count = ez.count_circuits if circuits else ez.count_trails
    enumerate_ = ez.enumerate_circuits if circuits else ez.enumerate_trails
    assert count(*given, allow=allow) == len(passing)
    if not is_forced(G, source, allow, circuits):
        with pytest.raises(ValueError, match="forces an orientation"):
            enumerate_(*given, allow=allow, method="best")
        return False
    trails = enumerate_(*given, allow=allow, method="best")
    listed = list(trails)
    assert (trails.method, trails.count(), len(listed)) == ("best", len(passing), len(passing))
    assert set(map(brute.walk_of, listed)) == passing
    assert [trails.index(trail) for trail in listed] == list(range(len(listed)))
    assert [trails[i] for i in range(len(listed))] == listed
    assert list(trails.between(1, 6)) == listed[1:6]
    for trail in enumerate_(*given):
        assert (trail in trails) == (brute.walk_of(trail) in passing)
    assert set(trails.sample(20 * len(listed), seed=1)) == set(listed)
    assert trails == enumerate_(*given, allow=allow)
    assert (trails == enumerate_(*given, method="frontier")) == (len(passing) == len(every))
    trails.save(tmp_path / "set.ezdd")
    assert (
        list(ez.load(tmp_path / "set.ezdd")) == list(pickle.loads(pickle.dumps(trails))) == listed
    )
    return True


@pytest.mark.parametrize("seed", range(30))
def test_hidden_arrows_are_found(seed, tmp_path):
    G, source, allow = hidden_arrows(seed)
    assert check(G, source, allow, False, tmp_path)
    assert not nx.is_eulerian(G) or check(G, source, allow, True, tmp_path)


@pytest.mark.parametrize("free", ["one", "start"])
def test_a_rule_that_is_free_at_one_vertex(free, tmp_path):
    outcomes = Counter()
    for seed in range(40):
        G, source, allow = hidden_arrows(seed, free)
        for circuits in (False, True)[: 1 + nx.is_eulerian(G)]:
            outcomes[check(G, source, allow, circuits, tmp_path)] += 1
    assert min(outcomes[True], outcomes[False]) > 5


@pytest.mark.parametrize("make", [rules.no_crossing, rules.a_trail])
@pytest.mark.parametrize("degree", [2, 4])
def test_a_kolam_from_any_start(make, degree):
    G = families.kolam(3)
    source, allow = next(v for v in G if G.degree[v] == degree), make(G)
    best, zdd = (ez.enumerate_trails(G, source, allow=allow, method=m) for m in ("best", "zdd"))
    assert set(best) == set(zdd)
    assert ez.count_trails(G, source, allow=allow) == len(zdd)
    assert best.turn_counts() == zdd.turn_counts()


def test_a_conflict_under_another_name_is_recognised():
    G = families.kolam(4)

    def allow(a, b):
        return True

    allow.conflict = rules.no_crossing(G).conflict
    assert is_forced(G, None, allow, True)
    assert ez.count_circuits(G, allow=allow) == ez.count_circuits(G, allow=allow, method="zdd")


def test_sides_that_cannot_be_named_force_nothing():
    G = nx.grid_2d_graph(3, 3, periodic=True)  # its faces cannot be coloured in two colours
    rotation = {(x, y): [((x + i) % 3, (y + j) % 3) for i, j in ROUND] for x, y in G}
    assert not is_forced(G, None, rules.a_trail(G, rotation=rotation), True)


ROUND = [(1, 0), (0, 1), (-1, 0), (0, -1)]


@pytest.mark.parametrize("k", [2, 5, 17])
def test_a_kolam_has_as_many_circuits_as_the_grid_has_spanning_trees(k):
    G, laplacian = families.kolam(k), nx.laplacian_matrix(nx.grid_2d_graph(k, k)).toarray()
    trees = fmpz_mat(laplacian[1:, 1:].tolist()).det()
    assert ez.count_circuits(G, allow=rules.no_crossing(G)) == trees
    assert ez.estimate_circuits(G, allow=rules.a_trail(G)) == ez.Estimate.exactly(trees)


def test_a_kolam_too_wide_for_the_zdd_is_drawn_exactly():
    G = families.kolam(70)
    allow = rules.a_trail(G)
    circuits = ez.enumerate_circuits(G, allow=allow)
    assert circuits.method == "best"
    drawn = circuits.sample(2, seed=1)
    assert ez.sample_circuits(G, 2, allow=allow, seed=1) == drawn
    assert all(allow(*turn) for turn in brute.turns_of(brute.walk_of(drawn[0]), True))
    assert ez.verify_trail(G, drawn[0])


def test_max_memory_holds_for_the_count_and_for_ranks():
    G = families.kolam(20)
    with pytest.raises(ez.ResourceLimitError, match=r"BEST.*max_memory"):
        ez.count_circuits(G, allow=rules.no_crossing(G), max_memory=10_000)
    G = families.kolam(12)
    allow = rules.no_crossing(G)
    circuits = ez.enumerate_circuits(G, allow=allow, method="best", max_memory=10**6)
    assert circuits.sample(1, seed=1)[0] in circuits
    with pytest.raises(ez.ResourceLimitError, match=r"inverse matrix.*max_memory.*can still draw"):
        circuits[10**50]


@pytest.mark.parametrize(
    ("k", "work"), [(90, lambda trails: trails.count()), (20, lambda trails: trails[10**100])]
)
def test_ctrl_c_ends_a_count_and_a_search_by_rank(k, work):
    """Either needs many seconds of this process's time, and the signal comes after a fifth."""
    G = families.kolam(k)
    circuits = ez.enumerate_circuits(G, allow=rules.a_trail(G), method="best")
    with ctrl_c_after(0.2), pytest.raises(KeyboardInterrupt):
        work(circuits)
    assert ez.verify_trail(G, circuits.sample(1, seed=1)[0])


def test_a_rule_that_forbids_no_turn_of_a_digraph():
    D = nx.complete_graph(12, nx.DiGraph)
    assert ez.count_circuits(D, allow=lambda a, b: True) == ez.count_circuits(D)
    assert ez.enumerate_trails(D, allow=lambda a, b: True, method="best") == ez.enumerate_trails(D)
