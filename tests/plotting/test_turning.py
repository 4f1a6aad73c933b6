import math
import random
from collections import Counter
from fractions import Fraction
from itertools import pairwise, product

import brute
import networkx as nx
import pytest

from eulerzdd import NoTrailError, rules, strokes


def random_graph(seed, most):
    rng, G = random.Random(seed), brute.CLASSES[seed % 4]()
    G.add_nodes_from(range(9))
    for _ in range(rng.randrange(3, 11)):
        u, v = rng.choices(range(5), k=2)
        if max(G.degree(u), G.degree(v)) + 1 + (u == v) <= most:
            G.add_edge(u, v)
    nx.add_cycle(G, range(6, 6 + seed % 3))
    return G


def random_cost(seed, G, values):
    def cost(a, b):
        turn = (a, b) if G.is_directed() else min((a, b), (brute.flip(b), brute.flip(a)))
        return random.Random(f"{seed} {turn}").choice(values)

    return cost


def total(found, cost):
    closing = ((s[-1], s[0]) for s in found if s[0][0] == s[-1][1])
    return sum(
        cost(a, b) for a, b in [*(t for s in found for t in pairwise(s)), *closing] if a != b
    )


def matchings(ends, fits):
    """Every set of disjoint pairs."""
    if not ends:
        yield []
        return
    first, *rest = ends
    yield from matchings(rest, fits)
    for other in rest:
        if fits(first, other):
            others = [end for end in rest if end != other]
            yield from ([(first, other), *more] for more in matchings(others, fits))


def least(G, cost):
    """The fewest strokes and their least cost, from every way to pair the edges at each node."""
    edges = list(brute.edges_of(G))

    def leaving(end):
        return brute.flip(edges[end[0]]) if end[1] else edges[end[0]]

    def price(one, other):
        into, out = (one, other) if one[1] else (other, one)
        return 0 if one[0] == other[0] else cost(brute.flip(leaving(into)), leaving(out))

    def fits(one, other):
        return one[1] != other[1] or not G.is_directed()

    choices = []
    for node in G:
        ends = [(e, side) for e, edge in enumerate(edges) for side in (0, 1) if edge[side] == node]
        every = list(matchings(ends, fits))
        choices.append([pairs for pairs in every if len(pairs) == max(map(len, every))])
    best = math.inf, math.inf
    for choice in product(*choices):
        turns = [turn for pairs in choice for turn in pairs]
        joined = nx.utils.UnionFind(range(len(edges)))
        for one, other in turns:
            joined.union(one[0], other[0])
        best = min(best, (len(list(joined.to_sets())), sum(price(*turn) for turn in turns)))
    return best


def assert_each_edge_once(G, found):
    def edge(step):
        return step if G.is_directed() else frozenset([step, brute.flip(step)])

    assert Counter(edge(step) for s in found for step in s) == Counter(map(edge, brute.edges_of(G)))
    assert all(a[1] == b[0] for stroke in found for a, b in pairwise(stroke))


@pytest.mark.parametrize("seed", range(120))
def test_up_to_degree_four_the_turning_is_least(seed):
    G = random_graph(seed, 4)
    values = [range(-5, 20), [0.25, 1.1, 7.3, 9.9], [Fraction(n, 7) for n in range(9)]][seed % 3]
    cost = random_cost(seed, G, values)
    found = strokes(G, cost=cost)
    assert_each_edge_once(G, found)
    assert (len(found), total(found, cost)) == pytest.approx(least(G, cost))


@pytest.mark.parametrize("seed", range(20))
def test_higher_degrees_keep_the_fewest_strokes_and_turn_no_more_than_plain_ones(seed):
    G = random_graph(seed, 7)
    cost = random_cost(seed, G, range(30))
    found = strokes(G, cost=cost)
    assert_each_edge_once(G, found)
    assert len(found) == len(strokes(G))
    assert total(found, cost) <= total(strokes(G), cost)
    assert found == strokes(G, cost=cost)


def test_the_rays_of_a_star_pair_up_into_straight_lines():
    G = nx.star_graph(40)
    pos = {i: (math.cos(i * math.tau / 40), math.sin(i * math.tau / 40)) for i in range(1, 41)}
    found = strokes(G, cost=rules.turning_angle(G, pos | {0: (0, 0)}))
    assert [abs(a[0] - b[1]) for a, b in found] == [20] * 20


@pytest.mark.parametrize("shift", range(4))
def test_a_closed_stroke_begins_at_its_sharpest_turn(shift):
    G = nx.cycle_graph(4)
    kite = [(0, 0), (5, 1), (6, 0), (5, -1)]
    pos = {(i + shift) % 4: point for i, point in enumerate(kite)}
    (stroke,) = strokes(G, cost=rules.turning_angle(G, pos))
    assert stroke[0][0] == shift


def test_an_infinite_cost_is_avoided_or_refused():
    def cost(a, b):
        return math.inf if 1 in (a[0], b[1]) else 0

    assert [{(0, 1), (1, 0)} >= set(s) for s in strokes(nx.star_graph(3), cost=cost)].count(
        True
    ) == 1
    with pytest.raises(NoTrailError, match="infinite cost"):
        strokes(nx.star_graph(4), cost=cost)


def test_a_graph_without_edges_has_no_strokes():
    G = nx.Graph()
    G.add_node(0, pos=(0, 0))
    assert strokes(G) == strokes(G, cost=rules.u_turn, order=True) == []


def test_a_cost_must_be_a_function():
    with pytest.raises(TypeError, match="cost"):
        strokes([(0, 1)], cost="angle")
