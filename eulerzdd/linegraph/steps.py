"""The five steps of the line-graph report's section 4.2, in its order.

graph.py defines ports, and problem.py the closed graph.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
from _eulerzdd import linegraph as kernels

from eulerzdd.graph import Ints, Multigraph
from eulerzdd.lazy import cached_property
from eulerzdd.linegraph import graphillion, native
from eulerzdd.linegraph.matchings import Label, perfect_matchings
from eulerzdd.linegraph.table import with_forced, without_forced
from eulerzdd.problem import Problem, Turn
from eulerzdd.runtime import worker
from eulerzdd.runtime.run import Run
from eulerzdd.turns.rule import Conflict

__all__ = [
    "NOTHING",
    "LineGraph",
    "Prepared",
    "add_dummies",
    "build_line_graph",
    "hamiltonian_paths",
    "make_simple",
    "same_label_constraint",
]

NOTHING = -1


@dataclass(frozen=True, eq=False)
class Prepared:
    """The graph after step 1 or 2. The problem's own vertices and edges keep their numbers."""

    graph: Multigraph
    origin: list[int]  # for each port, the closed graph's port that it stands for, or NOTHING
    part_of: list[int]  # for each edge, the original edge that it is all or part of, or NOTHING
    terminals: tuple[int, int] = (NOTHING, NOTHING)  # the first and the last edge of every trail

    def origin_of(self, turn: Turn) -> Turn:
        return self.origin[turn[0]], self.origin[turn[1]]


@dataclass(frozen=True, eq=False)
class LineGraph:
    """L(G). Its vertices are the prepared graph's edges, and its edges the turns between them."""

    prepared: Prepared
    labels: list[Label]  # one for each vertex of G that has two edges or more

    @cached_property
    def turns(self) -> list[Turn]:
        return [turn for _, turns in self.labels for turn in turns]

    @cached_property
    def origins(self) -> Ints:
        """The two ports of the closed graph that each turn stands for.

        Both are NOTHING for a turn between two parts of a subdivided edge.
        """
        origin = self.prepared.origin
        ports = [origin[port] for turn in self.turns for port in turn]
        return np.array(ports, dtype=np.int32).reshape(-1, 2)

    @property
    def edges(self) -> list[tuple[int, int]]:
        return [(p >> 1, q >> 1) for p, q in self.turns]


class _Editor:
    """A mutable copy of a `Prepared` graph, on which steps 1 and 2 work."""

    def __init__(self, prepared: Prepared) -> None:
        self.n, self.directed = prepared.graph.n, prepared.graph.directed
        self.vertex_at: list[int] = prepared.graph.vertex_at.tolist()
        self.origin, self.part_of = list(prepared.origin), list(prepared.part_of)

    def new_vertex(self) -> int:
        self.n += 1
        return self.n - 1

    def add_edge(self, ends: tuple[int, int], origins: tuple[int, int], part_of: int) -> int:
        self.vertex_at += ends
        self.origin += origins
        self.part_of.append(part_of)
        return len(self.part_of) - 1

    def cut(self, edge: int, *, rejoin: bool) -> int:
        """Cut an edge in two, and return the number of the second part.

        If `rejoin`, the parts meet at a new vertex. Otherwise each ends at a new vertex of its own.
        """
        head = 2 * edge + 1
        vertex, origin = self.vertex_at[head], self.origin[head]
        self.vertex_at[head], self.origin[head] = self.new_vertex(), NOTHING
        tail = self.vertex_at[head] if rejoin else self.new_vertex()
        return self.add_edge((tail, vertex), (NOTHING, origin), self.part_of[edge])

    def finish(self) -> Prepared:
        ends = np.array(self.vertex_at, dtype=np.int32).reshape(-1, 2)
        return Prepared(Multigraph(self.n, ends, self.directed), self.origin, self.part_of)


def make_simple(graph: Multigraph) -> Prepared:
    """Step 1. Split each loop in three, and all but one of any parallel edges in two."""
    editor = _Editor(Prepared(graph, list(range(2 * graph.m)), list(range(graph.m))))
    seen: set[tuple[int, int]] = set()
    for edge, (u, v) in enumerate(graph.ends.tolist()):
        if u == v:
            editor.cut(editor.cut(edge, rejoin=True), rejoin=True)
        elif (u, v) in seen or (v, u) in seen:
            editor.cut(edge, rejoin=True)
        seen.add((u, v))
    return editor.finish()


def add_dummies(simple: Prepared, problem: Problem) -> Prepared:
    """Step 2. Give all trails the same first edge and the same last edge, the *terminals*.

    A dummy edge is attached to the start and to the goal, unless that vertex has degree 1 and its
    only edge can serve. For circuits, edge 0 is cut into two pendant edges instead.
    """
    editor = _Editor(simple)
    if not problem.has_closing_edge:
        first, last = editor.cut(0, rejoin=False), 0
        return replace(editor.finish(), terminals=(first, last))
    graph, closing = simple.graph, 2 * problem.graph.m
    if graph.m > 1 and graph.degrees[problem.start] == 1:
        first = graph.ports[problem.start][0] >> 1
    else:
        ends = (editor.new_vertex(), problem.start)
        first = editor.add_edge(ends, (NOTHING, closing + 1), NOTHING)
    if graph.m > 1 and graph.degrees[problem.goal] == 1:
        last = graph.ports[problem.goal][0] >> 1
    else:
        last = editor.add_edge((problem.goal, editor.new_vertex()), (closing, NOTHING), NOTHING)
    return replace(editor.finish(), terminals=(first, last))


def build_line_graph(
    prepared: Prepared,
    order: list[int] | None = None,
    allows: Callable[[Turn], bool] | None = None,
) -> LineGraph:
    """Step 3. List the edges of L(G) label by label, the labels in `order`.

    A directed graph has only the turns from an edge in to an edge out. `allows` is asked about
    the turns of the closed graph.
    """
    graph = prepared.graph
    place = {vertex: i for i, vertex in enumerate(range(graph.n) if order is None else order)}
    at, degrees = graph.vertex_at.tolist(), list(map(len, graph.ports))
    # The ports of a label are sorted by when the label at their edge's other end comes.
    far_place = [place.get(at[port ^ 1], NOTHING) for port in range(len(at))]
    # Step 5 joins the two terminals, so treat their ports as the two ends of one edge.
    first, last = (
        2 * e + (degrees[at[2 * e + 1]] > degrees[at[2 * e]]) for e in prepared.terminals
    )
    if at[first] != at[last]:
        far_place[first], far_place[last] = far_place[last ^ 1], far_place[first ^ 1]

    def exists(turn: Turn) -> bool:
        if graph.directed and not (turn[0] ^ turn[1]) & 1:
            return False
        return allows is None or NOTHING in (origin := prepared.origin_of(turn)) or allows(origin)

    labels = []
    for vertex in place:
        # Edges to earlier labels come first: settling them soonest keeps the diagram narrow.
        ports = sorted(graph.ports[vertex], key=far_place.__getitem__)
        if len(ports) > 1:
            labels.append((ports, list(filter(exists, combinations(ports, 2)))))
    return LineGraph(prepared, labels)


def same_label_constraint(
    line_graph: LineGraph,
    conflict: Conflict | None,
    seconds: float = math.inf,
    check: Callable[[], object] = lambda: None,
) -> Ints:
    """Step 4. Build the ZDD table of the edge sets of L(G) that match each label's ports perfectly.

    On Hamiltonian paths this equals the report's "no two adjacent edges with one label", but it
    prunes sooner. If `conflict` is true for two turns of the closed graph, no set holds both. The
    work is refused if it would take well over `seconds`.
    """
    origin_of = line_graph.prepared.origin_of
    in_conflict = conflict and (lambda a, b: conflict(origin_of(a), origin_of(b)))
    return perfect_matchings(line_graph.labels, in_conflict, seconds, check)


def hamiltonian_paths(
    line_graph: LineGraph,
    constraint: Ints,
    backend: str,
    run: Run,
    states: float = math.inf,
) -> Ints:
    """Step 5. Build the ZDD table of the Hamiltonian paths that satisfy the constraint.

    The paths run from one terminal to the other. Every path takes the turns between the parts of a
    subdivided edge, so the table leaves those out. Both back ends give the same table, row for row.
    `states` is the predicted number of states, for the progress bar.
    """
    forced = line_graph.origins[:, 0] == NOTHING
    if backend == "native":
        stages = native.plan(line_graph.labels, line_graph.prepared.terminals, constraint)
        # Each turn's variable in the table, or -1 for one that is left out.
        variables = np.where(forced, 0, (~forced).cumsum(dtype=np.int32)) - 1
        return native.build(stages, variables, run, states)

    # For Graphillion, close the paths into cycles through one more vertex. That is up to three
    # times faster, since its search need not remember which fragments hold the two ends.
    edges, prepared = line_graph.edges, line_graph.prepared
    position = 0  # of the two new edges: just before the first label that has a terminal
    for ports, turns in line_graph.labels:
        if any(port >> 1 in prepared.terminals for port in ports):
            break
        position += len(turns)
    edges[position:position] = [(terminal, prepared.graph.m) for terminal in prepared.terminals]
    allowed = kernels.write_dump(with_forced(constraint, position, 2))
    dump = worker.call(
        graphillion.hamiltonian_cycles,
        edges,
        allowed,
        run.cores,
        run=run,
        imports="graphillion",
    )
    paths = without_forced(kernels.parse_dump(dump), np.insert(forced, position, [True, True]))
    return kernels.without(paths, np.zeros(0, dtype=np.bool_))  # removes nothing, but sorts rows
