"""One trail under a rule, the least one and the cheapest, against brute force."""

import math
import random
from fractions import Fraction

import brute
import networkx as nx
import pytest
import surfaces

import eulerzdd
from eulerzdd import (
    NoTrailError,
    ResourceLimitError,
    cheapest_circuit,
    cheapest_trail,
    families,
    find_circuit,
    find_trail,
    rules,
    verify_trail,
)
from eulerzdd.runtime.run import Run


@pytest.fixture(autouse=True)
def walks_take_time(clock):
    clock.charge("montecarlo.search:kernels.Walk", 0.04)


@pytest.fixture
def no_zdd(monkeypatch):
    monkeypatch.setattr("eulerzdd.api.searches.quick_set", lambda *_: None)


def kinds_of(G):
    yield find_trail, cheapest_trail, brute.walks(G), False
    if nx.is_eulerian(G.subgraph(v for v in G if G.degree(v))):
        yield find_circuit, cheapest_circuit, brute.circuits(G), True


def turns(trail, circuit):
    return brute.turns_of(brute.walk_of(trail), circuit)


def obeys(rule, trail, circuit=False):
    taken = turns(trail, circuit)
    at = {}
    for turn in taken:
        at.setdefault(turn[0][1], []).append(turn)
    return all(brute.passes(rule, local) for local in at.values())


@pytest.mark.parametrize("seed", range(150))
def test_a_trail_is_found_or_proved_not_to_exist(seed):
    G = brute.random_graph(seed)
    rule = brute.RandomRule(G, seed, share=0.75, conflicts=0.2 * (seed % 3 == 0))
    for find, _, walks, circuit in kinds_of(G):
        good = {walk for walk in walks if brute.passes(rule, brute.turns_of(walk, circuit))}
        if good:
            assert brute.walk_of(find(G, allow=rule, seed=seed)) in good
        else:
            with pytest.raises(NoTrailError):
                find(G, allow=rule, seed=seed)


COSTS = {
    "ints": lambda rng: rng.randint(-5, 9),
    "floats": lambda rng: rng.uniform(-1, 1),
    "fractions": lambda rng: Fraction(rng.randint(-9, 9), rng.randint(1, 7)),
    "infinite": lambda rng: rng.choice([0, 1, 2.5, 4, math.inf]),
    "huge": lambda rng: rng.choice([0, 10**30, -(10**400)]) + rng.randint(0, 3),
}


def check_routes(seed, kind, G):
    cost = brute.random_cost(G, seed, COSTS[kind])
    rule = brute.RandomRule(G, seed, share=0.9, conflicts=0.1) if seed % 3 == 0 else None
    for _, cheapest, walks, circuit in kinds_of(G):
        totals = {
            walk: sum(cost(a, b) for a, b in taken)
            for walk in walks
            if brute.passes(rule, taken := brute.turns_of(walk, circuit))
        }
        least = min(totals.values(), default=math.inf)
        if least == math.inf:
            with pytest.raises((NoTrailError, ResourceLimitError)):
                cheapest(G, cost, allow=rule, max_seconds=0.3)
            continue
        route, slack = cheapest(G, cost, allow=rule, seed=seed), 1e-9 if kind == "floats" else 0
        assert abs(route.total - totals[brute.walk_of(route.trail)]) <= slack
        assert route.bound - slack <= least <= route.total + slack
        if route.optimal:
            assert route.bound == route.total <= least + slack
        yield route


@pytest.mark.parametrize("kind", COSTS)
@pytest.mark.usefixtures("no_zdd")
def test_the_bound_is_true_and_optimal_is_never_claimed_falsely(kind):
    for seed in range(60):
        G = brute.random_graph(seed)
        for route in check_routes(seed, kind, G):
            assert route.optimal or kind == "huge" or max(d for _, d in G.degree) > 4


@pytest.mark.parametrize("kind", COSTS)
def test_a_small_graph_gets_the_optimum(kind):
    for seed in range(100, 115):
        G = brute.random_graph(seed, edges=6, nodes=3, kind=brute.CLASSES[seed % 2 * 2 + 1])
        assert all(route.optimal for route in check_routes(seed, kind, G))


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.usefixtures("no_zdd")
def test_degree_four_is_optimal_from_any_source(seed):
    G = nx.random_regular_graph(4, 9, seed=seed)
    if seed % 2:
        G = nx.DiGraph(nx.eulerian_circuit(G))
    cost = brute.random_cost(G, seed, COSTS["infinite" if seed % 3 else "ints"])
    best = next(eulerzdd.enumerate_trails(G, 3).cheapest(cost), None)
    if best is None:
        with pytest.raises(NoTrailError):
            cheapest_trail(G, cost, 3)
    else:
        route = cheapest_trail(G, cost, 3)
        assert (route.total, route.optimal, route.trail.vertices[0]) == (best[0], True, 3)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.usefixtures("no_zdd")
def test_a_vertex_with_too_many_pairings_to_list_has_a_true_bound(directed):
    for seed in range(8):
        G = nx.windmill_graph(6, 3)
        G = nx.DiGraph(nx.eulerian_circuit(G)) if directed else G
        cost = brute.random_cost(G, seed, lambda rng: rng.randint(0, 50))
        least, _ = next(eulerzdd.enumerate_circuits(G).cheapest(cost))
        route = cheapest_circuit(G, cost)
        assert route.bound <= least == route.total


@pytest.mark.parametrize("seed", range(40))
def test_a_wide_vertex_is_paired_whenever_it_can_be(seed):
    import numpy as np

    from eulerzdd.montecarlo.states import sites_of
    from eulerzdd.turns.table import TurnTable

    allowed = nx.disjoint_union(nx.complete_graph(11), nx.complete_graph(13))
    allowed = nx.disjoint_union(allowed, nx.gnm_random_graph(16, 26, seed=seed))
    rng = random.Random(seed)
    allowed.add_edges_from((rng.randrange(24), rng.randrange(24, 40)) for _ in range(2))
    costs = nx.to_numpy_array(allowed, nonedge=math.inf).reshape(-1)
    table = TurnTable(np.int32([40]), np.arange(40, dtype=np.int32), False, costs)
    possible = len(nx.max_weight_matching(allowed, maxcardinality=True)) == 20
    assert (sites_of(table, Run()).stuck < 0) == possible


def test_degree_forty_gets_a_route_and_a_bound():
    G = nx.complete_graph(41)
    cost = brute.random_cost(G, 1, lambda rng: rng.randint(0, 1000))
    route = cheapest_circuit(G, cost, max_seconds=0.3)
    assert verify_trail(G, route.trail)
    assert route.total == sum(cost(a, b) for a, b in turns(route.trail, True))
    assert 0.5 * route.total < route.bound < route.total
    assert not route.optimal


@pytest.mark.parametrize("seed", range(60))
def test_the_fewest_u_turns(seed):
    G = brute.random_graph(seed, nodes=3 + seed % 2, edges=7, kind=brute.CLASSES[seed % 2 * 2 + 1])
    for find, cheapest, walks, circuit in kinds_of(G):
        least = min(sum(rules.u_turn(*t) for t in brute.turns_of(w, circuit)) for w in walks)
        route = cheapest(G, rules.u_turn)
        assert (route.total, route.bound, route.optimal) == (least, least, True)
        assert brute.walk_of(route.trail) in walks
        if least:
            with pytest.raises(NoTrailError):
                find(G, allow=rules.no_u_turn)
        else:
            assert obeys(rules.no_u_turn, find(G, allow=rules.no_u_turn), circuit)


@pytest.mark.parametrize("seed", range(5))
def test_kotzigs_number_of_u_turns(seed):
    rng = random.Random(seed)
    tree = nx.MultiGraph((v, rng.randrange(v)) for v in range(1, 300))
    G = nx.MultiGraph(e for e in tree.edges() for _ in range(rng.choice([2, 2, 4, 10])))
    kotzig = sum(max(0, max(map(len, G[v].values())) - G.degree(v) // 2) for v in G)
    assert cheapest_circuit(G, rules.u_turn).total == kotzig
    wrapped = cheapest_circuit(G, lambda a, b: rules.u_turn(a, b))
    assert (wrapped.total, wrapped.optimal) == (kotzig, True)
    with pytest.raises(NoTrailError, match=rf"{kotzig} U-turns.*cheapest_circuit\(G, rules.u_turn"):
        find_circuit(G, allow=rules.no_u_turn)


def test_a_hub_of_any_degree_needs_no_table():
    G = [edge for i in range(1, 40_000, 2) for edge in [(0, i), (i, i + 1), (i + 1, 0)]]
    assert obeys(rules.no_u_turn, find_circuit(G, allow=rules.no_u_turn), True)


@pytest.mark.parametrize("seed", range(20))
def test_a_trail_without_crossings_always_exists(seed):
    G = brute.random_graph(seed, nx.MultiGraph, edges=40, nodes=6)
    rng = random.Random(seed)
    rule = rules.no_crossing(
        brute.shuffled(G, 1) if seed % 2 else G, {v: (rng.random(), rng.random()) for v in G}
    )
    trail = find_trail(G, allow=rule)
    assert verify_trail(G, trail)
    assert obeys(rule, trail)
    route = cheapest_trail(
        G, brute.random_cost(G, seed, COSTS["ints"]), allow=rule, max_seconds=0.05
    )
    assert obeys(rule, route.trail)


@pytest.mark.usefixtures("no_zdd")
def test_the_walk_finds_an_a_trail_of_a_sphere_and_repeats_itself():
    G = surfaces.sphere(3)
    rule = rules.a_trail(G)
    trail = find_circuit(G, allow=rule, seed=4)
    assert verify_trail(G, trail)
    assert obeys(rule, trail, True)
    assert trail == find_circuit(G, allow=rule, seed=4) != find_circuit(G, allow=rule, seed=5)
    route = cheapest_circuit(G, brute.random_cost(G, 0, COSTS["ints"]), allow=rule, max_seconds=0.3)
    assert obeys(rule, route.trail, True)


@pytest.mark.parametrize(("rows", "columns"), [(3, 3), (3, 4), (4, 4), (3, 5)])
@pytest.mark.usefixtures("no_zdd")
def test_parity_proves_that_a_torus_has_no_a_trail(rows, columns):
    G = surfaces.torus(rows, columns)
    if eulerzdd.enumerate_circuits(G, allow=rules.a_trail(G)):
        assert obeys(rules.a_trail(G), find_circuit(G, allow=rules.a_trail(G)), True)
    else:
        with pytest.raises(NoTrailError, match="even number of circuits"):
            find_circuit(G, allow=rules.a_trail(G))


@pytest.mark.usefixtures("no_zdd")
def test_finding_none_is_not_a_proof():
    G, rule = surfaces.unprovable()
    assert not eulerzdd.enumerate_circuits(G, allow=rule)
    with pytest.raises(
        ResourceLimitError, match=r"found no such trail in 100 ms.*there may be one"
    ):
        find_circuit(G, allow=rule, max_seconds=0.1)


def test_the_zdd_proves_what_the_walk_cannot():
    G, rule = surfaces.unprovable()
    with pytest.raises(NoTrailError, match="every trail takes a turn"):
        find_circuit(G, allow=rule)


@pytest.mark.parametrize("seed", range(80))
def test_the_smallest_trail(seed):
    G = brute.random_graph(seed)
    G = nx.relabel_nodes(
        G, dict(zip(G, random.Random(seed).sample(range(99), len(G)), strict=True))
    )
    rule = brute.RandomRule(G, seed, 0.85, 0.1) if seed % 2 else None

    def least(walks, circuit=False):
        good = (w for w in walks if brute.passes(rule, brute.turns_of(w, circuit)))
        return min(((w[0][0][0], *(step[1] for step, _ in w)) for w in good), default=None)

    def found(find, *source):
        try:
            trail = find(G, *source, allow=rule, smallest=True)
        except NoTrailError:
            return None
        assert obeys(rule, trail, find is find_circuit)
        return trail.vertices

    walks = {v: brute.walks(G, v) for v in G}
    assert all(found(find_trail, v) == least(walks[v]) for v in G)
    first = min(v for v in G if walks[v])
    assert found(find_trail) == least(walks[first])
    closed = [w for w in walks[first] if w[-1][0][1] == first]
    assert found(find_circuit) == least(closed, True)


def test_the_smallest_de_bruijn_sequence():
    D = nx.MultiDiGraph((word >> 1, word & 7) for word in reversed(range(16)))
    bits = "".join(str(v >> 2) for v in find_circuit(D, smallest=True).vertices[:-1])
    assert bits == "0000100110101111"


def test_a_graph_without_edges_has_the_empty_route():
    G = nx.empty_graph(2)
    for cheapest in cheapest_trail, cheapest_circuit:
        assert cheapest(G, rules.u_turn, allow=rules.no_u_turn).total == 0
    assert find_circuit(G, allow=rules.no_u_turn, smallest=True).vertices == (0,)


def test_bad_arguments_are_named():
    G = families.diamond(2)
    with pytest.raises(ValueError, match="max_seconds must be a positive number"):
        cheapest_trail(G, rules.u_turn, max_seconds=math.nan)
    with pytest.raises(ValueError, match="is NaN"):
        cheapest_trail(G, lambda a, b: math.nan)
    with pytest.raises(TypeError, match="not a number"):
        cheapest_trail(G, lambda a, b: "3")
    with pytest.raises(TypeError, match="cost must be a function"):
        cheapest_trail(G, "length")
    with pytest.raises(ValueError, match="for its reverse"):
        find_trail(G, allow=lambda a, b: a < b)
    with pytest.raises(TypeError, match="nodes that can be sorted"):
        find_trail([(1, "a")], smallest=True)
    with pytest.raises(NoTrailError, match="a circuit allows none"):
        find_circuit(nx.path_graph(3))


def test_a_slow_callback_is_refused_before_it_has_run_long(clock):
    def slow(a, b):
        clock.now += 0.001
        return 1

    with pytest.raises(ResourceLimitError, match="asking the cost about every turn"):
        cheapest_trail(families.torus(40), slow)
    assert clock.now < 1


def test_only_the_cheapest_has_an_allowance_for_its_first_route(clock):
    def slow(a, b):
        clock.now += 0.001
        return True

    G = families.torus(6)
    with pytest.raises(ResourceLimitError, match="max_seconds"):
        find_circuit(G, allow=slow, max_seconds=0.1)
    assert clock.now < 0.2
    assert verify_trail(G, cheapest_circuit(G, slow, max_seconds=0.1).trail)


@pytest.mark.usefixtures("no_zdd")
def test_the_allowance_covers_the_search_for_a_first_route(clock):
    clock.charge("montecarlo.search:kernels.Walk", 2)
    G, rule = surfaces.unprovable()
    with pytest.raises(ResourceLimitError, match="found no such trail in 10 s"):
        cheapest_circuit(G, lambda a, b: 1, allow=rule, max_seconds=0.1)
