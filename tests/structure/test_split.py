"""Splitting a count at cut vertices and two-edge cuts."""

import math
import random
from itertools import pairwise

import brute
import networkx as nx
import numpy as np
import pytest

from eulerzdd import count_circuits, count_trails, enumerate_circuits, families
from eulerzdd.api.posing import pose
from eulerzdd.graph import Multigraph
from eulerzdd.labels import as_labelled
from eulerzdd.structure import split


def glued(seed, kind):
    """Small graphs joined at shared vertices, or by crossing two of their edges."""
    rng = random.Random(seed)
    edges = []
    for part in range(5):
        H = brute.random_graph(
            rng.random(),
            kind,
            edges=rng.randint(1, 4 if kind is nx.MultiDiGraph else 6),
            closed=True,
        )
        new = [((part, u), (part, v)) for u, v in H.edges()]
        if edges and rng.random() < 0.5:
            (a, b), (c, d) = edges.pop(rng.randrange(len(edges))), new.pop()
            new += [(a, d), (c, b)]
        elif edges:
            rename = {new[0][0]: rng.choice(edges)[0]}
            new = [(rename.get(u, u), rename.get(v, v)) for u, v in new]
        edges += new
    return kind(edges)


@pytest.mark.parametrize("seed", range(40))
def test_the_pieces_multiply_to_the_whole(seed):
    G = glued(seed, nx.MultiDiGraph if seed % 2 else nx.MultiGraph)
    whole = enumerate_circuits(G, method="zdd" if G.is_directed() else "frontier").count()
    assert count_circuits(G) == whole > 0


@pytest.mark.parametrize("seed", range(20))
def test_no_piece_can_be_split_again(seed):
    closed = pose(as_labelled(glued(seed, nx.MultiGraph)), circuits=True)[0].closed
    for piece, _ in split.split(closed)[1]:
        H = nx.Graph()
        for u, v in piece.ends.tolist():
            H.add_edge(u, v, weight=H.get_edge_data(u, v, {"weight": 0})["weight"] + 1)
        assert nx.is_biconnected(H)
        assert nx.stoer_wagner(H)[0] >= 4


def test_the_work_on_a_ring_does_not_grow_with_it():
    factor, pieces = split.split(pose(as_labelled(families.ring(3000)))[0].closed)
    assert (factor, pieces) == (6**3000, [])


def test_equal_pieces_come_once():
    G = nx.Graph((4 * k + u, 4 * k + v) for k in range(300) for u, v in nx.complete_graph(5).edges)
    _, pieces = split.split(as_labelled(G).structure)
    assert [(piece.m, times) for piece, times in pieces] == [(10, 300)]


def test_labels_that_agree_by_chance_do_no_harm(monkeypatch):
    find_cuts = split.kernels.find_cuts

    def colliding(n, ends):
        blocks, labels = find_cuts(n, ends)
        return blocks, labels % np.uint64(3)

    expected = count_circuits(families.antiprism(5))
    monkeypatch.setattr(split.kernels, "find_cuts", colliding)
    assert count_circuits(families.antiprism(5)) == expected


def test_many_loops_and_long_chains():
    assert count_trails([(0, 0)] * 300) == math.factorial(300) * 2**300
    assert count_trails(nx.cycle_graph(50_000)) == 2
    assert count_trails(nx.path_graph(50_000, nx.DiGraph)) == 1


def test_pieces_keep_the_numbering_that_names_their_checkpoints():
    walk = [7, 3, 5, 7, 5, 3, 2, 9, 4, 2, 4, 9, 2, 2, 8, 3, 7]
    graph = Multigraph(10, np.int32(list(pairwise(walk))), directed=True)
    factor, pieces = split.split(graph)
    triangle = [[0, 1], [0, 2], [1, 0], [1, 2], [2, 0], [2, 1]]
    assert (factor, [(p.ends.tolist(), times) for p, times in pieces]) == (12, [(triangle, 2)])

    walk = [6, 1, 4, 8, 1, 6, 4, 6, 0, 8, 4, 1]
    ((piece, _),) = split.split(Multigraph(9, np.int32(list(pairwise([*walk, 6])))))[1]
    assert piece.ends[:, 0].tolist() == [0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2]
    assert piece.ends[:, 1].tolist() == [1, 1, 2, 2, 2, 3, 2, 2, 3, 3, 3]
