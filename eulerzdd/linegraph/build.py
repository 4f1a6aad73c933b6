"""Runs the five steps: finds the order, predicts the cost, and maps the result back to G."""

from __future__ import annotations

import math
import time
from collections.abc import Callable

import numpy as np

from eulerzdd.errors import ResourceLimitError
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.lazy import cached_property
from eulerzdd.limits import Limits
from eulerzdd.linegraph import cost, steps
from eulerzdd.linegraph.graphillion import MAX_ELEMENTS
from eulerzdd.linegraph.ordering import LabelOrder
from eulerzdd.linegraph.steps import NOTHING, LineGraph
from eulerzdd.linegraph.table import TERMINALS, without_forced
from eulerzdd.linegraph.zdd import Zdd
from eulerzdd.problem import Problem, Turn
from eulerzdd.runtime.progress import progress_bar
from eulerzdd.structure.order import positions
from eulerzdd.turns.callbacks import Conflict, Rule

__all__ = ["ZddBuild", "check_elements", "check_turns"]

_WHAT = "the line-graph ZDD"
# By whether the graph is directed.
_WITHOUT_ZDD = {
    False: 'method="frontier" and count_trails reach further, and iter_trails needs no diagram.',
    True: 'method="best" counts, lists and draws the trails of a digraph at any width.',
}
_MAX_THREADS = 4  # only a third of Graphillion's work is parallel
_MAX_TURNS = 2_000_000


class ZddBuild:
    """A build that is planned but not run. Planning refuses what Graphillion cannot hold.

    `order` is of the simple graph's vertices; by default it is searched for.
    """

    method = Zdd.method

    def __init__(
        self,
        problem: Problem,
        rule: Rule | None,
        limits: Limits,
        horizon: float = math.inf,
        order: list[int] | None = None,
    ) -> None:
        self.problem, self.rule, self.limits = problem, rule, limits
        graph, turns = problem.graph, check_turns(problem.graph)
        check_elements(graph, graph.m + (turns if rule is None else graph.m - 1))
        simple = steps.make_simple(problem.graph)
        self._prepared = steps.add_dummies(simple, problem)
        self._closed = simple.graph
        if problem.has_closing_edge:
            self._closed = simple.graph.with_edge(problem.goal, problem.start)
        self._labels = LabelOrder(self._closed)
        self._adopt(order or self._labels.order(horizon))

    def search_on(self, horizon: float) -> None:
        """Give the order the effort that work of `horizon` seconds deserves."""
        self._adopt(self._labels.order(horizon))

    def _adopt(self, order: list[int]) -> None:
        prepared, rule = self._prepared, self.rule
        self.line_graph = steps.build_line_graph(prepared, order, rule.allows if rule else None)
        vars(self).pop("constraint", None)
        elements = prepared.graph.m + len(self.line_graph.turns) + 3  # step 5 adds three
        check_elements(self.problem.graph, elements)
        self.cost = cost.predict(self._closed, order)
        if rule is not None and self.cost.seconds > cost.NEGLIGIBLE_SECONDS:
            self.cost = cost.predict_ruled(
                self._closed, order, self.line_graph, self.constraint, self.limits
            )

    @cached_property
    def constraint(self) -> Ints:
        return steps.same_label_constraint(self.line_graph, _conflicts(self.problem, self.rule))

    def run(self, check: Callable[[], object] = lambda: None) -> Zdd:
        limits, seconds = self.limits, self.cost.seconds
        advice = f"Forbid turns with allow=, or raise max_memory. {_otherwise(self.problem.graph)}"
        limits.admit(_WHAT, self.cost, advice)
        if len(self.constraint) == len(TERMINALS):
            return Zdd.empty(self.problem)
        started = time.monotonic()
        with (
            limits.guard(_WHAT, advice) as memory,
            progress_bar("building the ZDD", limits.progress) as report,
        ):
            paths = steps.hamiltonian_paths(
                self.line_graph,
                self.constraint,
                memory=memory,
                threads=min(limits.cores, _MAX_THREADS) if seconds > cost.NEGLIGIBLE_SECONDS else 1,
                # Graphillion tells nothing, so this is the time against the prediction.
                waiting=lambda: (
                    check(),
                    report(-math.expm1(1.5 * (started - time.monotonic()) / seconds)),
                ),
            )
            return _map_back(self.problem, self.line_graph, paths)


def check_turns(graph: Multigraph) -> int:
    """The number of turns, unless there are too many to list."""
    degrees = graph.degrees.astype(np.float64)
    turns = int((degrees**2 // 4 if graph.directed else degrees * (degrees - 1) / 2).sum())
    if turns > _MAX_TURNS:
        raise ResourceLimitError(
            f"the graph has {turns:,} turns; a line graph may have {_MAX_TURNS:,}, and of those "
            f"Graphillion holds at most {MAX_ELEMENTS:,} variables. {_otherwise(graph)}"
        )
    return turns


def check_elements(graph: Multigraph, elements: int) -> None:
    if elements > MAX_ELEMENTS:
        raise ResourceLimitError(
            f"the line graph has {elements:,} or more vertices and edges, and Graphillion holds at "
            f"most {MAX_ELEMENTS:,} variables. {_otherwise(graph)}"
        )


def _otherwise(graph: Multigraph) -> str:
    return f"Without rules, filters and costs of turns, {_WITHOUT_ZDD[graph.directed]}"


def _conflicts(problem: Problem, rule: Rule | None) -> Conflict | None:
    """The rule's conflicts, and those that leave a one-way loop only its representative."""
    ruled = rule.conflict if rule else None
    if not problem.one_way_loops:
        return ruled
    loops, start_port = set(np.flatnonzero(problem.graph.loops).tolist()), 2 * problem.graph.m + 1

    def number(port: int) -> int:
        if problem.circuits and not port:
            return problem.graph.m  # the first edge comes after the last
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
