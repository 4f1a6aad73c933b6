"""Recognises a rule that forces an orientation, so that its trails are those of a digraph.

Such a rule splits the ports of each vertex into two sides, and allows just the turns from one side
to the other. Suppose that the sides can be named "in" and "out" so that every edge has one end of
each kind. That directs every edge, and a trail that obeys the rule either follows all these
directions or goes against them all.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Ints, Multigraph
from eulerzdd.problem import Problem
from eulerzdd.runtime.run import Run
from eulerzdd.turns.rule import Rule
from eulerzdd.turns.table import tabulate

__all__ = ["Orientation", "orientation_of"]

Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Orientation:
    """The direction that a rule forces on each edge of a problem's graph.

    `flipped` marks the edges that lead from their second end to their first. `has_free_start` says
    that the trails end where they start, at a vertex of degree 4 where the rule allows every turn.
    """

    flipped: Mask
    has_free_start: bool = False

    def directed(self, problem: Problem) -> Problem:
        """Return the problem on the digraph.

        Undirected trails that end where they start are derived from the digraph's circuits, so for
        them this is the problem of those circuits.
        """
        graph = problem.graph
        if graph.directed:
            return problem
        ends = np.where(self.flipped[:, None], graph.ends[:, ::-1], graph.ends)
        digraph = Multigraph(graph.n, np.ascontiguousarray(ends), directed=True)
        if problem.start == problem.goal:
            return Problem.circuits_of(digraph)
        return replace(problem, graph=digraph)

    def multiplicity(self, problem: Problem) -> int:
        """Count the problem's trails that each trail or circuit of the digraph stands for.

        This is 1, except for undirected trails that end where they start. For those, a circuit can
        be begun at each pass through the start, and walked either way. At a free start, it has two
        halves, which can come in either order and each be walked either way.
        """
        if not _is_round_trip(problem):
            return 1
        return 8 if self.has_free_start else int(problem.graph.degrees[problem.start])

    def rule(self, problem: Problem) -> Rule:
        """A rule that allows the same trails."""
        graph = problem.graph
        is_in = np.column_stack([self.flipped, ~self.flipped]).reshape(-1)
        is_free = (graph.vertex_at == problem.start) & self.has_free_start
        return Rule(problem, lambda p, q: (is_in[p] != is_in[q]) | is_free[p])

    def fits(self, problem: Problem) -> bool:
        """Whether this orientation is valid for the problem.

        The closed digraph must have as many arcs in as out at each vertex. A free start must have
        degree 4, and be the goal too.
        """
        closed = self.directed(problem).closed
        arcs_out = np.bincount(closed.ends[:, 0], minlength=closed.n)
        may_be_free = _is_round_trip(problem) and problem.graph.degrees[problem.start] == 4
        is_balanced = bool((2 * arcs_out == closed.degrees).all())
        return is_balanced and (bool(may_be_free) or not self.has_free_start)


def orientation_of(rule: Rule, run: Run) -> Orientation | None:
    """The orientation that `rule` forces, if any. This takes time linear in the turns."""
    if "orientation" not in rule.found:
        rule.found["orientation"] = _recognise(rule, run) if _is_promising(rule) else None
    orientation: Orientation | None = rule.found["orientation"]
    return orientation


def _is_round_trip(problem: Problem) -> bool:
    """Whether the problem asks for undirected trails, not circuits, that end where they start."""
    return not (problem.circuits or problem.graph.directed) and problem.start == problem.goal


def _is_promising(rule: Rule) -> bool:
    """Test cheaply whether the rule might force an orientation, without listing all turns.

    It asks only about the turns from one port of a vertex of the highest degree.
    """
    graph, closed = rule.problem.graph, rule.problem.closed
    if graph.m < 2 or (graph.loops.any() and not graph.directed) or (closed.degrees & 1).any():
        return False  # a step does not show which way it walks a loop, so no rule can force that
    parts = graph.components()[graph.vertex_at]
    if (parts != parts[0]).any():
        return False
    widest = int(graph.degrees.argmax())
    if graph.degrees[widest] <= 4:
        return True
    if rule.conflict is not None:
        return False
    ports = np.flatnonzero(graph.vertex_at == widest).astype(np.int32)
    if graph.directed:
        arrivals, departures = ports[ports & 1 == 1], ports[ports & 1 == 0]
        departures = departures[departures != arrivals[0] ^ 1]
        return all(rule.ask(arrivals[:1].repeat(len(departures)), departures))
    allowed = sum(map(bool, rule.ask(ports[:1].repeat(len(ports) - 1), ports[1:])))
    return abs(2 * allowed - len(ports)) <= 1


def _recognise(rule: Rule, run: Run) -> Orientation | None:
    """Find the orientation that the rule forces, or None, from its answers for all turns."""
    problem, graph = rule.problem, rule.problem.graph
    p, q, allowed = _usable_turns(rule, run)
    if graph.directed:
        orientation = Orientation(np.zeros(graph.m, dtype=np.bool_))
        return orientation if allowed.all() and orientation.fits(problem) else None

    # A round trip takes no turn at a start of degree 2, and only one at a start of degree 4.
    at_start, degree = graph.vertex_at[p] == problem.start, graph.degrees[problem.start]
    is_free = _is_round_trip(problem) and bool(degree == 4 and allowed[at_start].all())
    ignored = problem.start if is_free or (_is_round_trip(problem) and degree == 2) else -1
    p, q, allowed = (column[graph.vertex_at[p] != ignored] for column in (p, q, allowed))

    # The ports that may follow a vertex's first port form one side, and the rest the other.
    first = np.zeros(graph.n, dtype=np.int32)
    first[graph.vertex_at[::-1]] = np.arange(2 * graph.m)[::-1]
    side, from_first = np.zeros(2 * graph.m, dtype=np.bool_), p == first[graph.vertex_at[p]]
    side[q[from_first]] = allowed[from_first]
    if (allowed != (side[p] != side[q])).any():
        return None
    if (flipped := _two_coloured(graph, side, ignored)) is None:
        return None
    # Reversing every edge gives a second orientation. Take the one that leads from start to goal,
    # or if those are the same vertex, the one that keeps the direction of edge 0.
    for arrows in (flipped, ~flipped):
        orientation = Orientation(arrows, is_free)
        if not (problem.start == problem.goal and arrows[0]) and orientation.fits(problem):
            return orientation
    return None


def _usable_turns(rule: Rule, run: Run) -> tuple[Ints, Ints, Mask]:
    """Return the two ports of every turn of the graph, and whether a trail may take that turn.

    At a vertex of degree 4, taking one turn forces the turn between the other two ports. So if
    those two turns conflict, neither can be taken.
    """
    problem, grid = rule.problem, rule.grid
    table = tabulate(problem, rule, None, run)
    p, q = grid.p[grid.real], grid.q[grid.real]
    clashes = table.clashes[
        problem.closed.degrees[problem.graph.vertex_at[table.clashes[:, 0]]] == 4
    ]
    codes = np.minimum(p, q).astype(np.int64) << 32 | np.maximum(p, q)
    doomed = clashes[:, ::2].astype(np.int64) << 32 | clashes[:, 1::2]
    return p, q, table.allows(p, q) & ~np.isin(codes, doomed)


def _two_coloured(graph: Multigraph, side: Mask, ignored: int) -> Mask | None:
    """Name one side of each vertex "in", so that every edge has exactly one "in" end.

    Return a mask of the edges whose first end is "in", or None if there is no such naming. The
    `ignored` vertex has no sides.

    The naming comes from the components of an auxiliary graph. Its vertices are the sides, and it
    joins two sides if they must get the same name.
    """
    sides = (2 * graph.vertex_at + side).astype(np.int32).reshape(-1, 2)
    is_ignored = graph.ends == ignored
    joined = sides[~is_ignored.any(axis=1)] ^ np.array([0, 1], dtype=np.int32)
    name = Multigraph(2 * graph.n, np.concatenate([joined, joined ^ 1])).components()
    if (name[::2] == name[1::2]).any():
        return None
    is_in = name[sides] < name[sides ^ 1]
    return np.asarray(np.where(is_ignored[:, 0], ~is_in[:, 1], is_in[:, 0]))
