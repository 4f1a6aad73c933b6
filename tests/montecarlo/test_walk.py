"""The walk itself, with the exact shortcuts shut, against brute force."""

import math
import random
from collections import Counter

import brute
import networkx as nx
import pytest
import surfaces

from eulerzdd import (
    ResourceLimitError,
    count_circuits,
    count_trails,
    estimate_circuits,
    estimate_trails,
    families,
    rules,
    sample_circuits,
    sample_trails,
    verify_trail,
)
from eulerzdd.api import estimates as api


@pytest.fixture(autouse=True)
def only_the_walk(monkeypatch):
    monkeypatch.setattr(api, "_quick_count", lambda *_: None)
    monkeypatch.setattr(api, "quick_set", lambda *_: None)


def small_case(seed):
    """A graph, a rule or None, whether circuits are meant, and the 2 to 300 walks that pass."""
    rng = random.Random(seed)
    while True:
        key, circuits = rng.random(), rng.random() < 0.5
        G = brute.random_graph(key, brute.CLASSES[1 + 2 * (seed % 3 == 0)], 7, 3, circuits or None)
        rule = brute.RandomRule(G, key, 0.85, 0.1 * (seed % 4 == 1)) if seed % 2 else None
        walks = brute.circuits(G) if circuits else brute.walks(G)
        walks = {w for w in walks if brute.passes(rule, brute.turns_of(w, circuits))}
        if 2 <= len(walks) <= 300:
            return G, rule, circuits, walks


def is_uniform(drawn, kinds):
    """A chi-square test that uniform draws fail less than once in ten thousand times."""
    seen, expected, freedom = Counter(drawn), len(drawn) / kinds, kinds - 1
    chi = sum((n - expected) ** 2 / expected for n in seen.values()) + expected * (
        kinds - len(seen)
    )
    return chi < freedom * (1 - 2 / (9 * freedom) + 3.8 * math.sqrt(2 / (9 * freedom))) ** 3


def is_near(estimate, count):
    """Within twice the 95% interval, as all but one in ten thousand are."""
    low, high = estimate.low**2 // estimate.value, -(-(estimate.high**2) // estimate.value)
    return low <= count <= high


@pytest.mark.parametrize("seed", range(36))
def test_draws_are_uniform_and_estimates_true(seed):
    G, rule, circuits, walks = small_case(seed)
    sample, estimate = (
        (sample_circuits, estimate_circuits) if circuits else (sample_trails, estimate_trails)
    )
    drawn = list(map(brute.walk_of, sample(G, 20 * len(walks), allow=rule, seed=seed)))
    assert set(drawn) == walks
    assert is_uniform(drawn, len(walks))
    assert is_near(estimate(G, allow=rule, error=0.02, seed=seed), len(walks))


def test_the_test_of_uniformity_can_fail():
    assert not is_uniform(random.Random(0).choices(range(20), [1] * 10 + [2] * 10, k=800), 20)


def petals(count, kind=nx.Graph):
    G = kind()
    for petal in range(count):
        nx.add_cycle(G, [0, 2 * petal + 1, 2 * petal + 2])
    return G


@pytest.mark.parametrize("conflicts", [0, 0.02])
@pytest.mark.parametrize(("kind", "count"), [(nx.Graph, 6), (nx.DiGraph, 7)])
def test_a_vertex_with_too_many_pairings_to_list(kind, count, conflicts):
    G = petals(count, kind)
    at_hub = brute.RandomRule(G, 3, 0.85 + 0.07 * G.is_directed(), conflicts)

    def allow(a, b):
        return a[1] != 0 or at_hub(a, b)

    if conflicts:
        allow.conflict = at_hub.conflict
    exact = count_circuits(G, allow=allow)
    assert exact > 140
    assert is_near(estimate_circuits(G, allow=allow, error=0.03, seed=1), exact)
    assert is_uniform(sample_circuits(G, 6 * exact, allow=allow, seed=1), exact)


@pytest.mark.parametrize(
    ("G", "rule"),
    [
        (families.complete(9), None),
        (families.bunch(41), None),
        (nx.complete_graph(7, nx.DiGraph), None),
        (families.diamond(5), None),
        (families.kolam(5), rules.no_crossing),
        (surfaces.sphere(1), rules.a_trail),
        (surfaces.torus(3, 4), rules.no_crossing),
    ],
)
def test_larger_graphs_are_estimated_within_the_error(G, rule):
    allow = rule and rule(G)
    estimate = estimate_trails(G, allow=allow, error=0.04, seed=2)
    assert is_near(estimate, count_trails(G, allow=allow))
    assert 100 * estimate.low >= 96 * estimate.value
    assert 100 * estimate.high <= 104 * estimate.value
    assert not estimate.exact
    for trail in sample_trails(G, 3, allow=allow, seed=2):
        assert verify_trail(G, trail)
        assert brute.passes(allow, brute.turns_of(brute.walk_of(trail)))


@pytest.mark.parametrize("distinct", ["edges", "vertices"])
def test_the_other_meanings(distinct):
    G = nx.MultiGraph([*families.complete(5).edges(), (0, 0), (1, 1), (0, 1), (0, 1)])
    estimate = estimate_trails(G, distinct=distinct, error=0.02, seed=1)
    assert is_near(estimate, count_trails(G, distinct=distinct))


def test_most_intervals_hold_the_truth():
    G, truth = families.diamond(4), 67131225600
    estimates = [estimate_trails(G, error=0.1, seed=seed) for seed in range(40)]
    assert sum(e.low <= truth <= e.high for e in estimates) >= 35


def test_a_seed_gives_one_answer_on_any_threads():
    G = families.torus(6)
    assert len({estimate_circuits(G, seed=5, threads=n) for n in (1, 2, 5)}) == 1
    assert len({tuple(sample_circuits(G, 9, seed=5, threads=n)) for n in (1, 2, 5)}) == 1
    assert estimate_circuits(G, seed=5) != estimate_circuits(G, seed=6)


def test_successive_draws_share_no_more_turns_than_distant_ones():
    drawn = [
        set(brute.turns_of(brute.walk_of(t)))
        for t in sample_circuits(families.torus(8), 200, seed=1)
    ]

    def shared(lag):
        return sum(len(a & b) for a, b in zip(drawn, drawn[lag:], strict=False)) / (200 - lag)

    assert max(map(shared, range(1, 9))) < 1.15 * shared(57)


def test_finding_no_circuit_is_never_a_zero(clock):
    clock.charge("montecarlo.annealing:kernels.Walk", 0.005)
    G, rule = surfaces.unprovable()
    with pytest.raises(ResourceLimitError, match=r"0 of \d+ descents.*reached one circuit"):
        estimate_circuits(G, allow=rule, max_seconds=0.5, threads=1)
    with pytest.raises(ResourceLimitError, match="may allow few, or none"):
        sample_circuits(G, 1, allow=rule, max_seconds=0.1, threads=1)


def test_time_that_runs_out_leaves_a_wider_interval(clock):
    clock.charge("montecarlo.estimator:Estimator._add", 2)
    estimate = estimate_circuits(families.torus(6), error=1e-7, max_seconds=1, seed=1)
    assert estimate.high - estimate.value > estimate.value // 10**5
    assert abs(estimate.log10 - math.log10(count_circuits(families.torus(6)))) < 0.1
