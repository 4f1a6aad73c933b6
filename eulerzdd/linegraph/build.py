"""Runs the five steps: finds the order, predicts the cost, and maps the result back to G."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache

import numpy as np
from _eulerzdd import linegraph as kernels

from eulerzdd.errors import ResourceLimitError
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.lazy import cached_property
from eulerzdd.limits import ANY_WIDTH, Limits
from eulerzdd.linegraph import cost, native, steps
from eulerzdd.linegraph.cost import Size
from eulerzdd.linegraph.graphillion import MAX_ELEMENTS
from eulerzdd.linegraph.ordering import LabelOrder
from eulerzdd.linegraph.steps import NOTHING, LineGraph
from eulerzdd.linegraph.table import TERMINALS
from eulerzdd.linegraph.zdd import Zdd
from eulerzdd.problem import Problem, Turn
from eulerzdd.runtime.context import Context
from eulerzdd.runtime.cost import Cost
from eulerzdd.runtime.progress import progress_bar
from eulerzdd.structure.order import positions
from eulerzdd.turns.callbacks import Conflict, Rule

__all__ = ["BACKENDS", "Check", "ZddBuild", "check_elements", "check_turns"]

BACKENDS = ("auto", "graphillion", "native")
Check = Callable[[], object]

_WHAT = "the line-graph ZDD"
# By whether the graph is directed.
_WITHOUT_ZDD = {
    False: 'method="frontier" and count_trails reach further, and iter_trails needs no diagram.',
    True: 'method="best" counts, lists and draws the trails of a digraph at any width.',
}
_GRAPHILLION_SECONDS = 0.25  # up to which it is the default
_GRAPHILLION_THREADS = 4  # only a third of its work is parallel
_MAX_TURNS = 2_000_000
_DRY_RUN_STATES = 2_000_000
_FIRST_HORIZON = 0.3  # of the order search, before a rule's effect is known


class ZddBuild:
    """A build that is planned but not run.

    `order` is of the simple graph's vertices; by default it is searched for, with the effort that
    work of `horizon` seconds deserves. The back end has no say in it.
    """

    method = Zdd.method

    def __init__(
        self,
        problem: Problem,
        rule: Rule | None,
        limits: Limits,
        horizon: float = math.inf,
        order: list[int] | None = None,
        backend: str = "auto",
    ) -> None:
        self.problem, self.rule, self.limits = problem, rule, limits
        self._horizon, self._wanted = horizon, backend
        check_turns(problem.graph)
        simple = steps.make_simple(problem.graph)
        self._prepared = steps.add_dummies(simple, problem)
        closed = simple.graph
        if problem.has_closing_edge:
            closed = simple.graph.with_edge(problem.goal, problem.start)
        self._allows = None if rule is None else cache(rule.allows)
        origin = [*simple.origin, 2 * problem.graph.m, 2 * problem.graph.m + 1]

        def allows(turn: Turn) -> bool:
            return self._allows is None or self._allows((origin[turn[0]], origin[turn[1]]))

        self._search = LabelOrder(closed, allows if rule and order is None else None)
        self._order: list[int] = []
        if order is not None:
            self._adopt(order)
            return
        self.search_on(horizon if rule is None else min(horizon, _FIRST_HORIZON))
        if rule is not None and (seconds := self._size.cost("native").seconds) > _FIRST_HORIZON:
            self.search_on(min(horizon, 4 * seconds))

    def search_on(self, horizon: float) -> None:
        """Give the order the effort that work of `horizon` seconds deserves."""
        if (order := self._search.order(horizon)) != self._order:
            self._adopt(order)

    @property
    def backend(self) -> str:
        """Graphillion where it is quick and can hold the line graph."""
        if self._wanted != "auto":
            return self._wanted
        slow = self._size.cost("graphillion")
        fits = self._elements <= MAX_ELEMENTS and slow.memory < self.limits.memory
        return "graphillion" if slow.seconds <= _GRAPHILLION_SECONDS and fits else "native"

    @property
    def cost(self) -> Cost:
        return self._size.cost(self.backend)

    @property
    def counting_cost(self) -> Cost:
        return self._size.cost("count")

    @cached_property
    def constraint(self) -> Ints:
        conflict = _conflicts(self.problem, self.rule)
        return steps.same_label_constraint(self.line_graph, conflict, self._horizon)

    def run(self, check: Check = lambda: None) -> Zdd:
        """The ZDD. `check` is called now and then, and may raise."""
        backend, threads = self.backend, self.limits.cores
        predicted, advice = self._size.cost(backend), self._advice(backend)
        if backend == "graphillion":
            check_elements(self._elements, 'backend="native" has no such limit.')
            is_quick = predicted.seconds <= _GRAPHILLION_SECONDS
            threads = 1 if is_quick else min(threads, _GRAPHILLION_THREADS)
        with self._working("building the ZDD", predicted, advice, check) as (memory, waiting):
            if len(self.constraint) == len(TERMINALS):
                return Zdd.empty(self.problem)
            paths = steps.hamiltonian_paths(
                self.line_graph,
                self.constraint,
                backend,
                memory=memory,
                threads=threads,
                waiting=waiting,
            )
            return _map_back(self.problem, self.line_graph, paths)

    def count(self, check: Check = lambda: None) -> int:
        """The number of the ZDD's sets, by a sweep that holds only the layers in use."""
        if self._counted is not None:
            return self._counted
        predicted, advice = self.counting_cost, self._advice("native")
        Context(self.limits).admit_time(_WHAT, predicted, advice)
        with self._working("counting", predicted, advice, check) as (memory, waiting):
            if len(self.constraint) == len(TERMINALS):
                return 0
            counter = self._counter(memory)
            native.sweep(counter, waiting)
            return counter.count()

    def _adopt(self, order: list[int]) -> None:
        self._order = order
        labels = list(dict.fromkeys(self._search.labels[order].tolist()))
        self.line_graph = steps.build_line_graph(self._prepared, labels, self._allows)
        vars(self).pop("constraint", None)
        self._size, self._counted = cost.predict(self._search.closed, order), None
        if self.rule is not None and self._size.cost("graphillion").seconds > _GRAPHILLION_SECONDS:
            self._size, self._counted = self._dry_run()

    def _dry_run(self) -> tuple[Size, int | None]:
        """The size under the rule, and the count if the run got that far."""
        if len(self.constraint) == len(TERMINALS):
            return cost.thinned(self._search.closed, self._order, 1, None), 0
        with self.limits.guard("predicting the line-graph ZDD", self._advice("native")) as memory:
            counter = self._counter(memory)
            done = counter.advance(min(_DRY_RUN_STATES, memory // 400), lambda: None)
        firsts = np.cumsum([len(turns) for _, turns in self.line_graph.labels])
        places = np.sort(np.unique(self._search.labels[self._order], return_index=True)[1])
        reached = min(int(np.searchsorted(firsts, counter.variable)), len(places) - 1)
        labels = None if done else 1 + int(places[reached])
        nodes = max(counter.states, 1) * cost.NODES_PER_STATE
        size = cost.thinned(self._search.closed, self._order, nodes, labels)
        return size, counter.count() if done else None

    def _counter(self, memory: int) -> kernels.PathCounter:
        stages = native.plan(self.line_graph.labels, self._prepared.terminals, self.constraint)
        return kernels.PathCounter(stages, memory, self.limits.cores)

    @property
    def _elements(self) -> int:
        return self._prepared.graph.m + len(self.line_graph.turns) + 3  # step 5 adds three

    def _advice(self, backend: str) -> str:
        other = 'backend="native" needs a seventh of the memory. ' * (backend == "graphillion")
        if self.rule is not None:
            return f"{other}Forbid more turns, or raise max_memory. {ANY_WIDTH}"
        otherwise = _otherwise(self.problem.graph)
        return f"{other}Forbid turns with allow=, or raise max_memory. {otherwise}"

    @contextmanager
    def _working(
        self, title: str, predicted: Cost, advice: str, check: Check
    ) -> Iterator[tuple[int, native.Waiting]]:
        """Admit the work, and give its memory and what it calls now and then."""
        limits, started = self.limits, time.monotonic()
        limits.admit(_WHAT, predicted, advice)
        with limits.guard(_WHAT, advice) as memory, progress_bar(title, limits.progress) as report:

            def waiting(states: int | None) -> None:
                """Graphillion tells nothing, so there it is the time against the prediction."""
                check()
                done = (time.monotonic() - started) / predicted.seconds
                if states is not None:
                    done = states * cost.NODES_PER_STATE / self._size.nodes
                report(-math.expm1(-1.5 * done))

            yield memory, waiting


def check_turns(graph: Multigraph) -> int:
    """The number of turns, unless there are too many to list."""
    squares = int(graph.degrees @ graph.degrees)
    turns = squares // 4 if graph.directed else squares // 2 - graph.m
    if turns > _MAX_TURNS:
        raise ResourceLimitError(
            f"the graph has {turns:,} turns; a line graph may have {_MAX_TURNS:,}. "
            f"{_otherwise(graph)}"
        )
    return turns


def check_elements(elements: int, advice: str) -> None:
    if elements > MAX_ELEMENTS:
        raise ResourceLimitError(
            f"the line graph has {elements:,} or more vertices and edges, and Graphillion holds at "
            f"most {MAX_ELEMENTS:,} variables. {advice}"
        )


def _otherwise(graph: Multigraph) -> str:
    return f"Without rules, filters and costs of turns, {_WITHOUT_ZDD[graph.directed]} {ANY_WIDTH}"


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
    origin, turns = line_graph.prepared.origin, line_graph.origins
    listed = (origin[port] for ports, _ in line_graph.labels for port in ports)
    ports = dict.fromkeys([*listed, *range(2 * problem.closed.m)])
    ports.pop(NOTHING, None)
    ranks = positions(np.array(list(ports), dtype=np.int32), len(ports))
    return Zdd(paths, turns[turns[:, 0] != NOTHING], ranks)
