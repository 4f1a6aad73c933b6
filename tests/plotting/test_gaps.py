import math
import random
from itertools import combinations

import networkx as nx
import pytest
import shapely
from inks import length, read

from eulerzdd import bridge_gaps, link_pieces, postman, strokes


def placed(edges, kind=nx.Graph):
    G = kind()
    G.add_edges_from((u, v, {"length": math.dist(u, v)}) for u, v in edges)
    nx.set_node_attributes(G, {node: node for node in G}, "pos")
    return G


def scattered(seed, count, kind=nx.Graph):
    """Dashes and triangles, each in a cell of its own."""
    rng, edges = random.Random(seed), []
    for cell in rng.sample(range(25), count):
        a, b, c = ((cell % 5 + rng.random(), cell // 5 + rng.random()) for _ in range(3))
        edges += [(a, b), (b, c), (c, a)][: rng.choice([1, 1, 3])]
    return placed(edges, kind)


def links(G):
    return [(u, v) for u, v, is_link in G.edges(data="link") if is_link]


@pytest.mark.parametrize("seed", range(16))
def test_each_bridge_is_short_and_saves_a_stroke_and_no_other_would(seed):
    G = scattered(seed, 14, nx.DiGraph if seed % 4 == 0 else nx.Graph)
    before = G.copy()
    H = bridge_gaps(G, 1.1)
    assert nx.utils.graphs_equal(G, before)
    assert links(H)
    assert all(math.dist(u, v) <= 1.1 for u, v in links(H))
    assert len(strokes(H)) == len(strokes(G)) - len(links(H))
    assert length(H) == pytest.approx(length(G) + sum(math.dist(u, v) for u, v in links(H)))
    for u, v in () if G.is_directed() else combinations(H, 2):
        if math.dist(u, v) <= 1.1:
            assert len(strokes([*H.edges(), (u, v)])) >= len(strokes(H))


def test_bridges_stay_within_a_pen():
    G = read('<path d="M0 0h4M6 0h4"/><path d="M4 1h2M7 1h2" stroke="red"/>')
    H = bridge_gaps(G, 2)
    assert sorted(map(sorted, links(H))) == [[(4, 0, 1), (6, 0, 1)], [(6, 1, 2), (7, 1, 2)]]
    assert all(pen == u[2] for u, _, pen in H.edges(data="pen"))


@pytest.mark.parametrize("seed", range(16))
def test_links_are_a_shortest_spanning_tree_of_the_pieces(seed):
    G = scattered(seed, 2 + seed)
    pieces = [shapely.MultiLineString(list(G.edges(part))) for part in nx.connected_components(G)]
    apart = nx.Graph()
    for (i, one), (j, other) in combinations(enumerate(pieces), 2):
        apart.add_edge(i, j, weight=one.distance(other))
    H = link_pieces(G)
    assert nx.is_connected(H)
    assert length(H) == pytest.approx(length(G) + nx.minimum_spanning_tree(apart).size("weight"))
    pos = H.nodes(data="pos")
    assert all(d == pytest.approx(math.dist(pos[u], pos[v])) for u, v, d in H.edges(data="length"))


def test_a_link_may_meet_a_curve_anywhere():
    G = read('<circle cx="20" cy="20" r="10"/><circle cx="50" cy="60" r="15"/>')
    H = link_pieces(G)
    assert length(H) == pytest.approx(50 * math.pi + 25, rel=1e-4)
    assert postman(H, "length", closed=False).length == pytest.approx(length(H))


def test_links_longer_than_the_distance_are_left_out():
    G = placed([((0, 0), (1, 0)), ((3, 0), (4, 0)), ((9, 0), (10, 0))])
    assert [len(links(link_pieces(G, distance))) for distance in (1, 2, 5)] == [0, 1, 2]


def test_pieces_that_cross_or_touch_get_a_common_node():
    H = link_pieces(placed([((0, 1), (2, 1)), ((1, 0), (1, 2)), ((1, 0.5), (9, 0.5))]))
    assert (links(H), H.degree((1, 1)), H.degree((1, 0.5))) == ([], 4, 3)


@pytest.mark.parametrize("join", [bridge_gaps, link_pieces])
def test_what_cannot_be_joined_is_refused(join):
    for distance in -1, math.nan, "1":
        with pytest.raises(ValueError, match="distance"):
            join(scattered(0, 2), distance)
    with pytest.raises(ValueError, match="positions"):
        join(nx.path_graph(2), 1)
    with pytest.raises(ValueError, match="flat drawing"):
        join(placed([((0, 0, 0), (1, 1, 1))]), 1)


@pytest.mark.parametrize("join", [bridge_gaps, link_pieces])
def test_a_graph_without_edges_gets_none(join):
    G = nx.Graph()
    G.add_node("a", pos=(0, 0))
    assert list(join(G, 1).degree) == [("a", 0)]
