"""Rotations, loops, streets and space in the geometric rules."""

import math
import random
from itertools import pairwise

import brute
import networkx as nx
import pytest
import surfaces

from eulerzdd import cheapest_circuit, enumerate_circuits, eulerize, find_circuit, rules

RINGS = [rules.a_trail, rules.no_crossing]


def count(G, rule):
    return enumerate_circuits(G, allow=rule).count()


@pytest.mark.parametrize("make", RINGS)
@pytest.mark.parametrize("seed", range(4))
def test_a_rotation_gives_the_rule_of_its_drawing_and_survives_eulerize(make, seed):
    G = nx.wheel_graph(5 + seed)
    _, embedding = nx.check_planarity(G)
    pos = nx.combinatorial_embedding_to_pos(embedding)
    G.graph["rotation"] = {v: list(embedding.neighbors_cw_order(v))[::-1] for v in G}
    H = eulerize(G)
    drawn = enumerate_circuits(H, allow=make(H, pos))
    assert drawn
    assert drawn == enumerate_circuits(H, allow=make(H))
    clockwise = {v: ring[::-1] for v, ring in G.graph["rotation"].items()}
    assert drawn.count() == count(H, make(H, rotation=clockwise))


def test_any_surface_has_a_rotation():
    G = surfaces.sphere(0)
    assert count(G, rules.a_trail(G)) == 16
    K5 = nx.complete_graph(5)
    rotation = {v: [(v + step) % 5 for step in (1, 2, 4, 3)] for v in K5}
    expected = sum(
        all((rotation[a[1]].index(a[0]) - rotation[a[1]].index(b[1])) % 2 for a, b in turns)
        for turns in (brute.turns_of(walk, True) for walk in brute.circuits(K5))
    )
    assert count(K5, rules.a_trail(K5, rotation=rotation)) == expected > 0


@pytest.mark.parametrize("make", RINGS)
@pytest.mark.parametrize("seed", range(25))
def test_a_loop_is_a_petal_that_can_be_walked_either_way(make, seed):
    G = brute.random_graph(seed, nx.MultiGraph, edges=7, nodes=3, closed=True)
    rng = random.Random(seed)
    rotation = {v: rng.sample(list(G[v]), len(G[v])) for v in G}
    loops = list(nx.selfloop_edges(G, keys=True))
    petals, widened = G.copy(), {}
    petals.remove_edges_from(loops)
    for loop in loops:
        nx.add_cycle(petals, [loop[0], (loop, 0), (loop, 1)])
        widened |= {(loop, side): [loop[0], (loop, 1 - side)] for side in (0, 1)}
    for v, ring in rotation.items():
        ends = [(loop, side) for loop in loops if loop[0] == v for side in (0, 1)]
        widened[v] = [end for w in ring for end in (ends if w == v else [w])]
    with_triangles = count(petals, make(petals, rotation=widened))
    assert count(G, make(G, rotation=rotation)) == with_triangles * 2 ** len(loops)


def test_a_loop_without_a_shape_points_into_the_widest_gap():
    G = nx.MultiGraph([(0, 1), (1, 2), (2, 0), (0, 0)])
    pos = {0: (0, 0), 1: (1, 0), 2: (0, 1)}
    assert rules.turning_angle(G, pos)((1, 0, 0), (0, 0, 0)) == pytest.approx(45)
    assert [count(G, make(G, pos)) for make in RINGS] == [2, 2]


@pytest.mark.parametrize("shape", ["LINESTRING (0 0, 0 1, 0 1, 1 0)", [(1, 0), (0, 1), (0, 0)]])
def test_angles_follow_an_edges_own_shape(shape):
    G = nx.Graph([("w", "o"), ("o", "e", {"geometry": shape})])
    for node, x in ("w", "-1"), ("o", "0"), ("e", "1"):
        G.nodes[node].update(x=x, y="0")
    assert rules.turning_angle(G)(("w", "o"), ("o", "e")) == 90
    elsewhere = {"w": (0, 0), "o": (1, 1), "e": (2, 2)}
    assert rules.turning_angle(G, elsewhere)(("w", "o"), ("o", "e")) == 0


def test_a_shape_that_cannot_be_read_gets_a_warning():
    G = nx.Graph([(0, 1, {"geometry": "POINT (1 2)"})])
    nx.set_node_attributes(G, {0: (0, 0), 1: (1, 0)}, "pos")
    with pytest.warns(UserWarning, match="taken as straight"):
        rules.turning_angle(G)


@pytest.mark.parametrize("east", [10, 179.9995])
@pytest.mark.parametrize("told", ["crs", "names", "argument"])
def test_angles_are_right_in_longitude_and_latitude(east, told):
    # At 60 degrees north, a degree of longitude is half as long as one of latitude.
    points = [(east, 59.999), (east, 60), ((east + 180.002) % 360 - 180, 60.001)]
    G = nx.path_graph(3)
    for node, point in enumerate(points):
        G.nodes[node].update(zip(("lon", "lat") if told == "names" else "xy", point, strict=True))
    G.graph["crs"] = "EPSG:4326" if told == "crs" else "+proj=utm +zone=32 +datum=WGS84"
    angle = rules.turning_angle(G, lonlat=True if told == "argument" else None)
    assert angle((0, 1), (1, 2)) == pytest.approx(45, abs=0.01)


def test_projected_points_are_no_degrees():
    pos = {0: (500_000, 0), 1: (500_000, 1)}
    with pytest.raises(ValueError, match=r"not a \(longitude, latitude\)"):
        rules.turning_angle([(0, 1)], pos, lonlat=True)


def test_angles_in_space():
    G = nx.Graph(pairwise([0, 1, 2, 3, 0]))
    corners = {0: (0, 0, 0), 1: (1, 1, 0), 2: (1, 0, 1), 3: (0, 1, 1)}
    assert cheapest_circuit(G, rules.turning_angle(G, corners)).total == pytest.approx(480)
    G.graph["no_rotation"] = "The edge 1-2 lies in three faces."
    nx.set_node_attributes(G, corners, "pos")
    with pytest.raises(ValueError, match=r"lies in three faces\. Use a mesh with faces"):
        rules.a_trail(G)
    flat = {v: (math.cos(v), math.sin(v), 7) for v in G}
    assert len(find_circuit(G, allow=rules.a_trail(G, flat))) == 4


def test_a_bad_rotation_is_named():
    star = nx.star_graph(3)
    leaves = {v: [0] for v in (1, 2, 3)}
    with pytest.raises(ValueError, match=r"rotation lacks the edge \(0, 3\)"):
        rules.a_trail(star, rotation={0: [1, 2], **leaves})
    with pytest.raises(ValueError, match="1 at two places round 0"):
        rules.a_trail(star, rotation={0: [1, 2, 1, 3], **leaves})
    with pytest.raises(TypeError, match="must map each node"):
        rules.a_trail(star, rotation=[1, 2, 3])
    with pytest.raises(ValueError, match="not both"):
        rules.a_trail(star, {}, rotation={})
