"""Runs the five steps: finds the order, predicts the cost, and maps the result back to G."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from eulerzdd.chains import contract_chains
from eulerzdd.errors import ResourceLimitError
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.lazy import cached_property
from eulerzdd.limits import Limits
from eulerzdd.linegraph import cost, steps
from eulerzdd.linegraph.backend import MAX_ELEMENTS
from eulerzdd.linegraph.matchings import Conflict
from eulerzdd.linegraph.steps import NOTHING, LineGraph
from eulerzdd.linegraph.table import TERMINALS, without_forced
from eulerzdd.linegraph.zdd import Zdd
from eulerzdd.order import find_order, positions
from eulerzdd.problem import Problem, Turn
from eulerzdd.progress import progress_bar

__all__ = ["Rule", "ZddBuild", "check_elements", "check_turns"]

_WHAT = "the line-graph ZDD"
_ADVICE = (
    'Forbid turns with allow=, raise max_memory, or do without turn queries: method="frontier" '
    "and count_trails reach further, and iter_trails needs no diagram."
)
_UNLIMITED = 'method="frontier", count_trails and iter_trails have no such limit.'
_MAX_THREADS = 4  # only a third of Graphillion's work is parallel
_MAX_TURNS = 2_000_000


@dataclass(frozen=True)
class Rule:
    """Which turns of the closed graph a trail may take, and which two at one vertex not both."""

    allows: Callable[[Turn], bool]
    conflict: Conflict | None = None


@dataclass(eq=False)
class ZddBuild:
    """A build that is planned but not run. Planning refuses what Graphillion cannot hold."""

    problem: Problem
    rule: Rule | None
    limits: Limits
    horizon: float = math.inf
    order: list[int] | None = None  # of the simple graph's vertices; by default, searched for

    method = Zdd.method

    def __post_init__(self) -> None:
        problem, rule = self.problem, self.rule
        turns = check_turns(problem.graph)
        check_elements(problem.graph.m + (turns if rule is None else problem.graph.m - 1))
        simple = steps.make_simple(problem.graph)
        prepared = steps.add_dummies(simple, problem)
        closed = simple.graph
        if problem.has_closing_edge:
            closed = closed.with_edge(problem.goal, problem.start)
        order = _label_order(closed, self.horizon) if self.order is None else self.order
        self.line_graph = steps.build_line_graph(prepared, order, rule.allows if rule else None)
        check_elements(prepared.graph.m + len(self.line_graph.turns) + 3)  # step 5 adds three
        self.cost = cost.predict(closed, order)
        if rule is not None and self.cost.seconds > cost.NEGLIGIBLE_SECONDS:
            self.cost = cost.predict_ruled(
                closed, order, self.line_graph, self.constraint, self.limits
            )

    @cached_property
    def constraint(self) -> Ints:
        return steps.same_label_constraint(self.line_graph, _conflicts(self.problem, self.rule))

    def run(self) -> Zdd:
        limits, seconds = self.limits, self.cost.seconds
        limits.admit(_WHAT, self.cost, _ADVICE)
        if len(self.constraint) == len(TERMINALS):
            return Zdd.empty(self.problem)
        started = time.monotonic()
        with (
            limits.guard(_WHAT, _ADVICE) as memory,
            progress_bar("building the ZDD", limits.progress) as report,
        ):
            paths = steps.hamiltonian_paths(
                self.line_graph,
                self.constraint,
                memory=memory,
                threads=min(limits.cores, _MAX_THREADS) if seconds > cost.NEGLIGIBLE_SECONDS else 1,
                # Graphillion tells nothing, so this is the time against the prediction.
                waiting=lambda: report(-math.expm1(1.5 * (started - time.monotonic()) / seconds)),
            )
            return _map_back(self.problem, self.line_graph, paths)


def check_turns(graph: Multigraph) -> int:
    """The number of turns, unless there are too many to list."""
    degrees = graph.degrees.astype(np.float64)
    turns = int((degrees**2 // 4 if graph.directed else degrees * (degrees - 1) / 2).sum())
    if turns > _MAX_TURNS:
        raise ResourceLimitError(
            f"the graph has {turns:,} turns; a line graph may have {_MAX_TURNS:,}, and of those "
            f"Graphillion holds at most {MAX_ELEMENTS:,} variables. {_UNLIMITED}"
        )
    return turns


def check_elements(elements: int) -> None:
    if elements > MAX_ELEMENTS:
        raise ResourceLimitError(
            f"the line graph has {elements:,} or more vertices and edges, and Graphillion holds at "
            f"most {MAX_ELEMENTS:,} variables. {_UNLIMITED}"
        )


def _label_order(closed: Multigraph, horizon: float) -> list[int]:
    """The branching vertices as searched, each with the chains that it is the first on.

    Chains that lead on come after it. Those that come back to it come before, so that the search
    already knows their two ends to be joined.
    """
    skeleton = contract_chains(closed)
    weights = cost.nodes_per_state(closed.degrees[skeleton.vertices])
    found = find_order(
        skeleton.core, weights, merge=False, unit_seconds=cost.SECONDS_PER_NODE, horizon=horizon
    )
    branching = skeleton.vertices[found]
    start = int(branching[0] if len(branching) else closed.ends[0, 0])
    visits = closed.vertex_at[closed.euler_tour(start)]
    # The tour passes each chain once, from one branching vertex to the next.
    begins_chain = (closed.degrees[visits] > 2) | (np.arange(len(visits)) == 0)
    tails = positions(branching, closed.n)[visits[begins_chain]]
    heads = np.roll(tails, -1)
    chain_places = np.minimum(tails, heads) + np.where(tails == heads, -0.25, 0.25)
    inner_places = chain_places[np.cumsum(begins_chain) - 1][~begins_chain]
    vertices = np.concatenate([branching if len(branching) else [start], visits[~begins_chain]])
    places = np.concatenate([np.arange(max(len(branching), 1)), inner_places])
    order: list[int] = vertices[np.argsort(places, kind="stable")].tolist()
    return order


def _conflicts(problem: Problem, rule: Rule | None) -> Conflict | None:
    """The rule's conflicts, and those that leave a one-way loop only its representative."""
    ruled = rule.conflict if rule else None
    if not problem.one_way_loops:
        return ruled
    loops, start_port = set(np.flatnonzero(problem.graph.loops).tolist()), 2 * problem.graph.m + 1

    def number(port: int) -> int:
        return -1 if port == start_port else port >> 1

    def conflict(one: Turn, other: Turn) -> bool:
        for end, neighbour in (one, one[::-1]):
            if end >> 1 in loops and end ^ 1 in other:
                opposite = other[other[0] == end ^ 1]
                before, after = (opposite, neighbour) if end & 1 else (neighbour, opposite)
                if number(before) > number(after):
                    return True
        return ruled is not None and ruled(one, other)

    return conflict


def _map_back(problem: Problem, line_graph: LineGraph, paths: Ints) -> Zdd:
    """Turn the edges of L(G) into turns of the closed graph."""
    origin = np.array(line_graph.prepared.origin, dtype=np.int32)
    turns = origin[np.array(line_graph.turns)]
    real = turns[:, 0] != NOTHING
    listed = origin[[port for ports, _ in line_graph.labels for port in ports]]
    listed = listed[listed != NOTHING]
    unlisted = np.ones(2 * problem.closed.m, dtype=np.bool_)
    unlisted[listed] = False
    ports = np.concatenate([listed, np.flatnonzero(unlisted).astype(np.int32)])
    return Zdd(without_forced(paths, ~real), turns[real], positions(ports, len(ports)))
