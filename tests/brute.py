"""An independent brute force, and seeded random graphs. Uses nothing of eulerzdd.

A walk is a tuple of (step, backwards) pairs; `backwards` is true only for a loop walked that way.
"""

import random
from functools import cache
from itertools import combinations, pairwise

import networkx as nx

CLASSES = [nx.Graph, nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph]
LABELS = [0, "0", (0,), 1, "a", (1, "b"), 2.5, -3, "São", ((), 4), 7, "z"]


def edges_of(G):
    return list(G.edges(keys=True) if G.is_multigraph() else G.edges())


def flip(step):
    return (step[1], step[0], *step[2:])


def default_source(G):
    if G.is_directed():
        starts = [v for v in G if G.out_degree(v) > G.in_degree(v)]
    else:
        starts = [v for v in G if G.degree(v) % 2]
    return next(iter(starts + [v for v in G if G.degree(v)] + list(G)))


def walks(G, source=None):
    """Every Euler trail from `source`, by plain recursion."""
    edges = edges_of(G)

    def extend(at, left):
        if not left:
            yield ()
        for i in left:
            edge = edges[i]
            ways = [(edge, False)]
            if not G.is_directed():
                ways.append((flip(edge), edge[0] == edge[1]))
            for way in ways:
                if way[0][0] == at:
                    for rest in extend(way[0][1], left - {i}):
                        yield (way, *rest)

    start = default_source(G) if source is None else source
    return set(extend(start, frozenset(range(len(edges)))))


def circuits(G):
    """Every circuit once: as the closed trail that begins with the first edge, forwards."""
    first = edges_of(G)[0]
    return {w for w in walks(G, first[0]) if w[0] == (first, False) and w[-1][0][1] == first[0]}


def walk_of(trail):
    backwards = trail.reversed_loops
    return tuple((step, i in backwards) for i, step in enumerate(trail.edges))


def steps_of(walk):
    return tuple(step for step, _ in walk)


def turns_of(walk, circuit=False):
    steps = steps_of(walk)
    return list(pairwise(steps + steps[:1] if circuit else steps))


def random_graph(seed, kind=None, edges=None, nodes=None, closed=None):
    """The graph of a random walk, so it has a trail; with loops, mixed labels and odd keys."""
    rng = random.Random(seed)
    G = (kind or rng.choice(CLASSES))()
    edges = edges or rng.randint(1, 7)
    labels = rng.sample(LABELS, nodes or rng.randint(1 + edges // 3, 5))
    closed = rng.random() < 0.5 if closed is None else closed
    while True:
        path = rng.choices(labels, k=edges + 1)
        steps = list(pairwise(path[:-1] + path[:1] if closed else path))
        rng.shuffle(steps)
        G.clear()
        G.add_nodes_from(labels)
        for i, (u, v) in enumerate(steps):
            G.add_edge(u, v, *([rng.choice([None, f"k{i}"])] if G.is_multigraph() else []))
        if G.number_of_edges() == edges:
            return G
        edges -= rng.random() < 0.05


def shuffled(G, seed):
    """The same graph, with its nodes and edges inserted in a random order."""
    rng = random.Random(seed)
    H = type(G)()
    H.add_nodes_from(rng.sample(list(G.nodes(data=True)), len(G)))
    for edge in rng.sample(edges_of(G), G.number_of_edges()):
        H.add_edge(*edge)
    return H


def turn_name(G, a, b):
    """The same for a turn and, if undirected, its reverse."""
    return repr((a, b)) if G.is_directed() else min(repr((a, b)), repr((flip(b), flip(a))))


def random_cost(G, seed, draw):
    """A cost that gives each turn ``draw(rng)``."""
    return cache(lambda a, b: draw(random.Random(f"{seed}{turn_name(G, a, b)}")))


class RandomRule:
    """Allows about `share` of the turns, and lets a share of their pairs conflict."""

    def __init__(self, G, seed, share, conflicts=0):
        self.allows = random_cost(G, f"rule {seed}", lambda rng: rng.random() < share)
        if conflicts:

            def conflict(turn, other):
                names = sorted(turn_name(G, *each) for each in (turn, other))
                return random.Random(f"{seed}{names}").random() < conflicts

            self.conflict = cache(conflict)

    def __call__(self, a, b):
        return self.allows(a, b)


def passes(rule, turns):
    if rule is None:
        return True
    pairs = combinations(turns, 2) if hasattr(rule, "conflict") else ()
    return all(rule(a, b) for a, b in turns) and not any(
        s[0][1] == t[0][1] and rule.conflict(s, t) for s, t in pairs
    )
