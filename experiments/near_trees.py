"""Families of graphs that are nearly trees. Every degree is even."""

import random
from itertools import combinations, product

import networkx as nx


def times(G, k):
    """`G` with each edge `k` times."""
    return nx.MultiGraph(list(G.edges()) * k)


def made_even(G):
    """`G` with those edges of a spanning tree repeated that make every degree even."""
    G = nx.MultiGraph(G)
    for parent, child in reversed(list(nx.bfs_edges(G, next(iter(G))))):
        if G.degree(child) % 2:
            G.add_edge(parent, child)
    return G


def gasket(order, side=2):
    """The Sierpinski gasket: `order` times over, each triangle becomes one of `side` rows."""
    offsets = [offset for offset in product(range(side), repeat=3) if sum(offset) == side - 1]
    triangles = [(0, 0, 0)]
    for _ in range(order):
        triangles = [
            (side * x + dx, side * y + dy, side * z + dz)
            for x, y, z in triangles
            for dx, dy, dz in offsets
        ]
    corners = ([(x + 1, y, z), (x, y + 1, z), (x, y, z + 1)] for x, y, z in triangles)
    return nx.Graph(edge for three in corners for edge in combinations(three, 2))


def partial_k_tree(n, k, kept):
    """A random k-tree in which each new vertex keeps `kept` of its k edges, made even.

    With k = 2 it is series-parallel. Its oldest vertices are hubs.
    """
    rng, G = random.Random(0), nx.complete_graph(k + 1)
    cliques = list(combinations(G, k))
    for vertex in range(k + 1, n):
        clique = rng.choice(cliques)
        G.add_edges_from((vertex, other) for other in rng.sample(clique, kept))
        cliques += [(*face, vertex) for face in combinations(clique, k - 1)]
    return made_even(G)


def doubled_halin(n):
    """A random cubic tree with a cycle through its leaves, and each edge twice."""
    rng, G, leaves = random.Random(0), nx.star_graph(3), [1, 2, 3]
    while len(G) < n:
        place, new = rng.randrange(len(leaves)), [len(G), len(G) + 1]
        G.add_edges_from((leaves[place], leaf) for leaf in new)
        leaves[place : place + 1] = new
    nx.add_cycle(G, leaves)
    return times(G, 2)


def tree_of(part, copies, shared=2):
    """Copies of `part` in a random binary tree. Each has `shared` vertices of its parent."""
    rng, G, free = random.Random(0), nx.MultiGraph(), []
    vertices = list(part)
    for copy in range(copies):
        name = {vertex: (copy, vertex) for vertex in vertices}
        if free:
            name.update(zip(vertices, free.pop(rng.randrange(len(free))), strict=False))
        G.add_edges_from((name[u], name[v]) for u, v in part.edges())
        free += [[name[v] for v in rng.sample(vertices[shared:], shared)] for _ in range(2)]
    return G
