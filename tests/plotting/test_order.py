import cmath
import math
import random
from itertools import pairwise, permutations, product

import networkx as nx
import pytest

from eulerzdd import strokes


def dashes(seed, count, kind=nx.Graph, axes=2):
    rng, G = random.Random(seed), kind()
    for i in range(2 * count):
        G.add_node(i, pos=tuple(rng.uniform(0, 10) for _ in range(axes)))
    G.add_edges_from((i, i + 1) for i in range(0, 2 * count, 2))
    return G


def travel(G, found):
    pos = G.nodes(data="pos")
    return sum(math.dist(pos[a[-1][1]], pos[b[0][0]]) for a, b in pairwise(found))


@pytest.mark.parametrize("seed", range(24))
def test_a_few_dashes_get_the_least_travel(seed):
    G = dashes(seed, 1 + seed % 5, nx.DiGraph if seed % 2 else nx.Graph, 2 + (seed % 3 == 0))
    ways = [1] if G.is_directed() else [1, -1]
    least = min(
        travel(G, [[edge[::way]] for edge, way in zip(edges, turned, strict=True)])
        for edges in permutations(G.edges)
        for turned in product(ways, repeat=G.size())
    )
    found = strokes(G, order=True)
    assert all(G.has_edge(*step) for (step,) in found)
    assert sorted(min(step) for (step,) in found) == list(range(0, len(G), 2))
    assert travel(G, found) == pytest.approx(least)


def test_no_reversal_of_a_stretch_shortens_the_travel():
    G = dashes(0, 60)
    found = strokes(G, order=True)
    best = travel(G, found)
    for begin in range(60):
        for end in range(begin + 1, 61):
            turned = [[(v, u)] for ((u, v),) in found[begin:end][::-1]]
            assert travel(G, found[:begin] + turned + found[end:]) > best - 1e-9


def test_hatching_is_drawn_back_and_forth_from_the_origin():
    rows = random.Random(0).sample(range(200), 200)
    G = nx.Graph(((0, y), (500, y))[:: (-1) ** (y // 3)] for y in rows)
    nx.set_node_attributes(G, {node: node for node in G}, "pos")
    found = strokes(G, order=True)
    assert travel(G, found) == 199
    assert found[0][0][0][1] == 0


@pytest.mark.parametrize("degrees", [0, 30, 135])
def test_a_hatched_disc_takes_no_more_travel_than_back_and_forth(degrees):
    turn = cmath.rect(1, math.radians(degrees))
    rows = [(-1) ** i * math.sqrt(1 - (i / 301) ** 2) + 1j * i / 301 for i in range(-300, 301)]
    ends = [[(z.real, z.imag) for z in (-row.conjugate() * turn, row * turn)] for row in rows]
    G = nx.Graph(random.Random(0).sample(ends, len(ends)))
    nx.set_node_attributes(G, {node: node for node in G}, "pos")
    assert travel(G, strokes(G, order=True)) < 1.02 * travel(G, [[pair] for pair in ends])


def test_closed_strokes_begin_where_they_are_nearest():
    G = nx.Graph()
    for x, y in (0, 0), (10, 0), (5, -6):
        nx.add_cycle(G, [(x + 2, y), (x, y + 2), (x - 2, y), (x, y - 2)])
    nx.set_node_attributes(G, {node: node for node in G}, "pos")
    found = strokes(G, order=True)
    assert all(a[1] == b[0] for s in found for a, b in pairwise(s + s[:1]))
    assert {s[0][0] for s in found} == {(2, 0), (5, -4), (8, 0)}
    assert travel(G, found) == 10


def test_many_strokes_may_begin_at_one_point():
    G = nx.DiGraph((0, i) for i in range(1, 400))
    nx.set_node_attributes(G, {i: (i, i % 7) for i in G}, "pos")
    assert sorted(step for (step,) in strokes(G, order=True)) == sorted(G.edges)


def test_longitudes_are_shorter_than_latitudes_in_the_north():
    G = nx.Graph(crs="EPSG:4326")
    for name, (x, y) in {"a": (0, 80), "b": (2, 80), "c": (0, 81), "d": (2, 81)}.items():
        G.add_edge((name, 0), (name, 1))
        nx.set_node_attributes(G, {(name, 0): (x, y), (name, 1): (x + 1e-3, y)}, "pos")
    names = [stroke[0][0][0] for stroke in strokes(G, order=True)]
    assert set(names[:2]) in ({"a", "b"}, {"c", "d"})


@pytest.mark.parametrize("G", [[(0, 1)], nx.path_graph(2)])
def test_order_needs_positions(G):
    with pytest.raises(ValueError, match="order=True needs the nodes' positions"):
        strokes(G, order=True)
