import math
import pickle
import random
from itertools import combinations, permutations

import brute
import networkx as nx
import pytest

from eulerzdd import enumerate_circuits, enumerate_trails, families, rules

GEOMETRIC = [rules.turning_angle, rules.a_trail, rules.no_crossing]
CROSS = {0: (0, 0), 1: (1, 0), 2: (0, 1), 3: (-1, 0), 4: (0, -1)}


def drawn_graph(seed):
    """A loopless graph with a trail and, mostly, a node of high degree; on random positions."""
    rng = random.Random(seed)
    kind = brute.CLASSES[seed % 4]
    G = kind()
    while G.number_of_edges() < 6 or nx.number_of_selfloops(G):
        nodes = rng.sample(brute.LABELS, 4 if G.is_multigraph() else 7)
        walk = [rng.choice(nodes)]
        for _ in range(8 if G.is_multigraph() else 9):
            walk.append(
                nodes[0] if rng.random() < 0.5 and walk[-1] != nodes[0] else rng.choice(nodes)
            )
        if seed % 3:
            walk[-1] = walk[0]
        G = kind()
        nx.add_path(G, walk)
        if G.number_of_edges() < len(walk) - 1:
            G.clear()
    G = brute.shuffled(G, seed)
    return G, {node: (rng.uniform(-1, 1), rng.uniform(-1, 1)) for node in G}


class Picture:
    """Draws each edge as two segments, parallel edges a little apart, and looks at the result."""

    def __init__(self, G, pos):
        self.G = G
        self.at = {node: complex(*point) for node, point in pos.items()}
        self.middle = {}
        for index, edge in enumerate(brute.edges_of(G)):
            first, second = (self.at[node] for node in sorted(edge[:2], key=list(G).index))
            self.middle[edge] = first + (second - first) * (0.5 + 1e-6j * index)

    def end(self, step, node):
        """Where the step's edge meets the unit circle round `node`."""
        ray = self.middle[step if step in self.middle else brute.flip(step)] - self.at[node]
        return ray / abs(ray)

    def chord(self, turn):
        return [self.end(step, turn[0][1]) for step in turn]

    def parts(self, turn, points):
        """Whether the turn's chord has some of `points` on either side."""
        p, q = self.chord(turn)
        return len({((z - p) / (q - p)).imag > 0 for z in points if z not in (p, q)}) == 2

    def crosses(self, turns):
        pairs = combinations(turns, 2)
        return any(s[0][1] == t[0][1] and self.parts(s, self.chord(t)) for s, t in pairs)

    def skips_an_edge(self, turns):
        def ends(node):
            return [self.end(edge, node) for edge in self.middle if node in edge[:2]]

        return any(self.parts(turn, ends(turn[0][1])) for turn in turns)

    def turning(self, turns):
        ratios = (
            (self.at[b[1]] - self.at[b[0]]) / (self.at[a[1]] - self.at[a[0]]) for a, b in turns
        )
        return sum(math.degrees(math.acos(z.real / abs(z))) for z in ratios)


def walks_of(trails):
    return {brute.walk_of(trail) for trail in trails}


def turns_in(G):
    steps = brute.edges_of(G)
    steps += [brute.flip(step) for step in steps]
    return [(a, b) for a, b in permutations(steps, 2) if a[1] == b[0] and b != brute.flip(a)]


def reverse(turn):
    return brute.flip(turn[1]), brute.flip(turn[0])


def cases(G):
    """Each way to enumerate, its walks by brute force, and whether they close up."""
    yield enumerate_trails, brute.walks(G), False
    if nx.is_eulerian(G):
        yield enumerate_circuits, brute.circuits(G), True


def turn_sets(walks, circuit):
    """Walks in a form that does not depend on where a circuit is cut, or on its direction."""
    if not circuit:
        return set(walks)
    turns = (brute.turns_of(walk, circuit) for walk in walks)
    return {frozenset(frozenset([turn, reverse(turn)]) for turn in each) for each in turns}


@pytest.mark.parametrize("seed", range(16))
def test_rules_keep_the_trails_that_look_right(seed):
    G, pos = drawn_graph(seed)
    picture = Picture(G, pos)
    faults = [
        (rules.no_crossing(G, pos), picture.crosses),
        (rules.a_trail(G, pos), picture.skips_an_edge),
        (rules.no_u_turn, lambda turns: any(a[0] == b[1] for a, b in turns)),
    ]
    for enumerate_all, walks, circuit in cases(G):
        everything = enumerate_all(G)
        for rule, fault in faults:
            good = [walk for walk in walks if not fault(brute.turns_of(walk, circuit))]
            for trails in enumerate_all(G, allow=rule), everything.where(rule):
                assert trails.count() == len(good)
                assert turn_sets(walks_of(trails), circuit) == turn_sets(good, circuit)


@pytest.mark.parametrize("seed", range(8))
def test_cheapest_ranks_by_total_turning(seed):
    G, pos = drawn_graph(seed)
    picture = Picture(G, pos)
    for enumerate_all, walks, circuit in cases(G):
        totals = [total for total, _ in enumerate_all(G).cheapest(rules.turning_angle(G, pos))]
        expected = sorted(picture.turning(brute.turns_of(walk, circuit)) for walk in walks)
        assert totals == pytest.approx(expected)


def test_a_closed_trail_may_pass_between_its_own_start_and_end():
    bow_tie = nx.Graph([(0, 1), (1, 2), (2, 0), (0, 3), (3, 4), (4, 0)])
    rule = rules.no_crossing(bow_tie, CROSS)
    assert enumerate_trails(bow_tie, 0, allow=rule).count() == 8
    assert enumerate_trails(bow_tie, 1, allow=rule).count() == 2
    assert enumerate_circuits(bow_tie, allow=rule).count() == 1


def test_no_crossing_is_more_than_a_rule_on_single_turns():
    # Three petals round one node. Going straight on leaves an even number of ends on either side,
    # yet doing so three times crosses.
    G = nx.Graph(edge for i in (1, 3, 5) for edge in [(0, i), (i, i + 1), (i + 1, 0)])
    pos = {0: (0, 0)} | {i: (math.cos(i), math.sin(i)) for i in range(1, 7)}
    straight = enumerate_circuits(G, allow=lambda a, b: a[1] != 0 or abs(a[0] - b[1]) == 3)
    assert straight.count() == 1
    assert not straight.where(rules.no_crossing(G, pos))
    assert enumerate_circuits(G, allow=rules.no_crossing(G, pos)).count() == 1


@pytest.mark.parametrize("seed", [0, 1, 4, 5, 8, 9])
def test_a_turn_and_its_reverse_get_the_very_same_answer(seed):
    G, pos = drawn_graph(seed)
    turns = turns_in(G)
    for rule in rules.no_u_turn, *(make(G, pos) for make in GEOMETRIC):
        assert [rule(*turn) for turn in turns] == [rule(*reverse(turn)) for turn in turns]
    conflict = rules.no_crossing(G, pos).conflict
    for s, t in combinations(turns, 2):
        assert conflict(s, t) == conflict(t, s) == conflict(reverse(s), t)


@pytest.mark.parametrize("scale", [1, 2.0**-1060, 2.0**1020])
def test_plain_angles_are_exact_at_any_scale(scale):
    points = [(0, 0), (-3, -1), (6, 2), (-1, 3), (-6, -2)]
    pos = {node: (x * scale, y * scale) for node, (x, y) in enumerate(points)}
    angle = rules.turning_angle(nx.star_graph(4), pos)
    assert [angle((1, 0), (0, node)) for node in (2, 3, 4)] == [0, 90, 180]


@pytest.mark.parametrize("kind", brute.CLASSES)
def test_an_embedding_gives_the_rules_of_its_drawing(kind):
    octahedron = nx.octahedral_graph()
    _, embedding = nx.check_planarity(octahedron)
    pos = nx.combinatorial_embedding_to_pos(embedding)
    G = kind([*nx.eulerian_circuit(octahedron), (0, 1), (1, 0)])
    turns = [turn for turn in turns_in(G) if all(G.has_edge(*step) for step in turn)]
    answers = []
    for layout in embedding, pos:
        allow, conflict = rules.a_trail(G, layout), rules.no_crossing(G, layout).conflict
        crossing = {pair for pair in combinations(turns, 2) if conflict(*pair)}
        answers.append(({turn for turn in turns if allow(*turn)}, crossing))
    assert answers[0] == answers[1]
    assert all(answers[0])


def test_parallel_edges_lie_side_by_side():
    G = families.bunch(5)
    trails = enumerate_trails(G, allow=rules.a_trail(G, {0: (0, 0), 1: (1, 0)}))
    sweeps = {
        tuple((first + way * i) % 5 for i in range(5)) for first in range(5) for way in (1, -1)
    }
    assert {tuple(key for *_, key in trail) for trail in trails} == sweeps


def test_loops_are_no_u_turns():
    G = nx.MultiGraph([(0, 1), (1, 1), (1, 1), (1, 0)])
    assert enumerate_trails(G, allow=rules.no_u_turn).count() == len(brute.walks(G))


@pytest.mark.parametrize("make", GEOMETRIC)
def test_a_rule_is_a_snapshot_that_reads_the_pos_attribute_and_pickles(make):
    G = families.diamond(2)
    G.add_node("isolated, so it needs no position")
    turns = turns_in(G)
    explicit = make(G, {node: node for node in G})
    rule = make(G)
    G.clear()
    copy = pickle.loads(pickle.dumps(rule))
    assert [copy(*turn) for turn in turns] == [explicit(*turn) for turn in turns]


@pytest.mark.parametrize("make", GEOMETRIC)
@pytest.mark.parametrize(
    "point", [(math.nan, 0), (0, math.inf), (10**400, 0), (1, 2, 3), "12", b"12", None, (1j, 0)]
)
def test_a_bad_position_is_named(make, point):
    with pytest.raises(ValueError, match=r"position of 3 is .* not two finite numbers"):
        make(nx.star_graph(4), CROSS | {3: point})


@pytest.mark.parametrize("make", GEOMETRIC)
def test_unusable_geometry_is_refused(make):
    star = nx.star_graph(4)
    with pytest.raises(ValueError, match="has no positions"):
        make(star)
    with pytest.raises(TypeError, match="must map each node"):
        make(star, list(CROSS.values()))
    with pytest.raises(ValueError, match="node 5 has no position"):
        make(nx.star_graph(5), CROSS)
    with pytest.raises(ValueError, match="0 and 2 are both at"):
        make(star, CROSS | {2: (0, 0)})
    with pytest.raises(ValueError, match=r"\(1, 2\) is not a step"):
        make(star, CROSS)((0, 1), (1, 2))
    with pytest.raises(ValueError, match="do not meet"):
        make(star, CROSS)((0, 1), (0, 2))


@pytest.mark.parametrize("make", [rules.a_trail, rules.no_crossing])
def test_an_unknown_rotation_is_refused(make):
    star = nx.star_graph(4)
    _, embedding = nx.check_planarity(star)
    with pytest.raises(ValueError, match="from 0 to 1 and to 2 overlap"):
        make(star, CROSS | {2: (5, 0)})
    with pytest.raises(ValueError, match=r"lacks the edge \(0, 5\)"):
        make(nx.star_graph(5), embedding)
    with pytest.raises(TypeError, match="the graph first"):
        make(embedding)
    embedding.add_half_edge_first(1, 2)
    with pytest.raises(ValueError, match="not valid"):
        make(star, embedding)
