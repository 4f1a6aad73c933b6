"""Random street networks, and checks of a postman's walk that share no code with the package."""

import heapq
import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import pairwise

import networkx as nx

FLAGS = {"oneway": "oneway", "required": "required"}


def network(seed, nodes, streets, oneway, optional, draw=lambda rng: rng.randrange(10)):
    """A connected network that lists each street once. Those shares are one-way and optional."""
    rng, G = random.Random(seed), nx.MultiDiGraph()
    ends = [rng.sample([v, rng.randrange(v)], 2) for v in range(1, nodes)]
    ends += [rng.choices(range(nodes), k=2) for _ in range(streets - len(ends))]
    for number, (u, v) in enumerate(ends):
        flags = {"oneway": rng.random() < oneway, "required": rng.random() >= optional}
        # The shapes differ, so that no two edges are one street.
        G.add_edge(u, v, length=draw(rng), geometry=[(0, 0), (number, 1), (0, 2)], **flags)
    return G


def moves(G):
    """For each node, the steps from it: the next node, the edge and its data."""
    found = {node: [] for node in G}
    for *edge, data in G.edges(keys=True, data=True):
        found[edge[0]].append((edge[1], tuple(edge), data))
        if not data["oneway"]:
            found[edge[1]].append((edge[0], tuple(edge), data))
    return found


def exact(length):
    return Fraction(str(length))


def required(G):
    return [tuple(edge) for *edge, flag in G.edges(keys=True, data="required") if flag]


def least_length(G, source=None, target=None, closed=True):
    """Search all states of a node and a set of streets walked. None if there is no walk."""
    bits, steps = {edge: 1 << i for i, edge in enumerate(required(G))}, moves(G)
    lengths = {edge: exact(G.edges[edge]["length"]) for edge in G.edges}
    lengths = {edge: int(x) if x.denominator == 1 else x for edge, x in lengths.items()}
    if closed and source is None:
        source = next(iter(bits), [0])[0]
    goal, seen = source if closed else target, set()
    queue = [(0, node, 0) for node in sorted(G) if source in (None, node)]
    while queue:
        length, node, walked = heapq.heappop(queue)
        if walked == 2 ** len(bits) - 1 and goal in (None, node):
            return length
        if (node, walked) not in seen:
            seen.add((node, walked))
            for head, edge, _ in steps[node]:
                heapq.heappush(queue, (length + lengths[edge], head, walked | bits.get(edge, 0)))
    return None


def check(G, walk, source=None, target=None, closed=True):
    """Follow a walk step by step: it is legal, covers all, and says the truth about itself."""
    assert [step[:2] for step in walk.edges] == list(pairwise(walk.vertices))
    for (u, v, key), street in zip(walk.edges, walk.streets, strict=True):
        assert street == (u, v, key) or (street == (v, u, key) and not G.edges[street]["oneway"])
    assert set(required(G)) <= set(walk.streets)
    assert source in (None, walk.vertices[0])
    assert (walk.vertices[0] if closed else target) in (None, walk.vertices[-1])
    length = sum(exact(G.edges[street]["length"]) for street in walk.streets)
    assert walk.length in (length, float(length))
    assert walk.bound == walk.length if walk.optimal else walk.bound <= walk.length
    assert walk.u_turns == sum(a == b and a[0] != a[1] for a, b in pairwise(walk.streets))


def fewest_u_turns(G, walk, as_ring=False):
    """Try every legal order of a walk's own streets, from its own start."""
    times, steps = Counter(walk.streets), moves(G)
    place = {street: i for i, street in enumerate(times)}

    @cache
    def rest(node, first, last, left):
        if not any(left):
            closes = as_ring and first == last and last[0] != last[1]
            return closes if node == walk.vertices[-1] else len(walk.edges)
        best = len(walk.edges)
        for head, street, _ in steps[node]:
            if street in place and left[i := place[street]]:
                fewer = (*left[:i], left[i] - 1, *left[i + 1 :])
                after = rest(head, first or street, street, fewer)
                best = min(best, (street == last and head != node) + after)
        return best

    return rest(walk.vertices[0], None, None, tuple(times.values()))
