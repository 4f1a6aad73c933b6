"""Plans a line-graph ZDD: steps 1 to 4, the order of the labels, and the predicted size."""

from __future__ import annotations

import math

import numpy as np
from _eulerzdd import linegraph as kernels

from eulerzdd.engine import Request
from eulerzdd.errors import ResourceLimitError
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.lazy import cached_property
from eulerzdd.linegraph import cost, native, steps
from eulerzdd.linegraph.cost import Size
from eulerzdd.linegraph.graphillion import MAX_ELEMENTS
from eulerzdd.linegraph.ordering import LabelOrder
from eulerzdd.linegraph.table import TERMINALS
from eulerzdd.problem import Problem, Turn
from eulerzdd.runtime.run import Run
from eulerzdd.turns.rule import Conflict, Rule

__all__ = ["GRAPHILLION_SECONDS", "ZddPlan", "check_elements", "check_turns", "count_turns"]

GRAPHILLION_SECONDS = 0.25  # Graphillion is the default back end up to this predicted time

_MAX_TURNS = 2_000_000
_DRY_RUN_STATES = 2_000_000
_DRY_RUN_BYTES_PER_STATE = 400
_FIRST_HORIZON = 0.3  # of the order search, before a rule's effect is known


class ZddPlan:
    """A line graph with its labels in a good order, ready for either back end to search.

    The order of the labels decides the order of the trails, so it depends only on the request and
    on `max_memory`. The effort of the search for it is in proportion to at most `horizon` seconds
    of work. If an `order` of the simple graph's vertices is given, that one is used instead.
    """

    def __init__(
        self, request: Request, run: Run, horizon: float, order: list[int] | None = None
    ) -> None:
        self.problem, self.rule = problem, rule = request.problem, request.rule
        self._run, self._horizon = run, horizon
        check_turns(problem.graph)
        simple = steps.make_simple(problem.graph)
        self._prepared = steps.add_dummies(simple, problem)
        closed = simple.graph
        if problem.has_closing_edge:
            closed = simple.graph.with_edge(problem.goal, problem.start)
        self._allows = None if rule is None else rule.allows(run)
        origin = [*simple.origin, 2 * problem.graph.m, 2 * problem.graph.m + 1]

        def allows(turn: Turn) -> bool:
            p, q = origin[turn[0]], origin[turn[1]]
            # No trail turns from one end of a loop into its other end. Only attempts tell the order
            # search so: for other requests it would change the released order of the trails.
            is_futile = request.is_attempt and p ^ 1 == q and problem.closed.m > 1
            return self._allows is None or (self._allows((p, q)) and not is_futile)

        self._search = LabelOrder(closed, allows if rule and order is None else None)
        self._order: list[int] = []
        if order is not None:
            self._adopt(order)
            return
        self.search_on(horizon if rule is None else min(horizon, _FIRST_HORIZON))
        if rule is not None and (seconds := self.size.cost("native").seconds) > _FIRST_HORIZON:
            self.search_on(min(horizon, 4 * seconds))

    def search_on(self, horizon: float) -> None:
        """Continue the order search, with an effort in proportion to `horizon` seconds of work."""
        if (order := self._search.order(horizon, self._run.check)) != self._order:
            self._adopt(order)

    @property
    def backends(self) -> list[str]:
        """The back ends worth trying: first Graphillion, if it is quick and can hold the graph."""
        predicted = self.size.cost("graphillion")
        is_quick = predicted.seconds <= GRAPHILLION_SECONDS and self.elements <= MAX_ELEMENTS
        return ["graphillion"] * (is_quick and predicted.memory < self._run.memory) + ["native"]

    @property
    def elements(self) -> int:
        """The vertices and edges that Graphillion must hold. Step 5 adds three."""
        return self._prepared.graph.m + len(self.line_graph.turns) + 3

    @cached_property
    def constraint(self) -> Ints:
        conflict = _conflicts(self.problem, self.rule)
        return steps.same_label_constraint(
            self.line_graph, conflict, self._horizon, self._run.check
        )

    @property
    def is_empty(self) -> bool:
        """Whether the constraint alone leaves no trail."""
        return len(self.constraint) == len(TERMINALS)

    def counter(self, memory: int, threads: int) -> kernels.PathCounter:
        """A native search that counts the paths, and holds only the layers in use."""
        stages = native.plan(self.line_graph.labels, self._prepared.terminals, self.constraint)
        return kernels.PathCounter(stages, memory, threads)

    def _adopt(self, order: list[int]) -> None:
        """Rebuild the line graph in this order, and predict the size of its search."""
        self._order = order
        labels = list(dict.fromkeys(self._search.labels[order].tolist()))
        self.line_graph = steps.build_line_graph(self._prepared, labels, self._allows)
        vars(self).pop("constraint", None)
        self.size = cost.predict(self._search.closed, order)
        self.known_count: int | None = None
        if self.rule is not None and self.size.cost("graphillion").seconds > GRAPHILLION_SECONDS:
            self.size, self.known_count = self._dry_run()

    def _dry_run(self) -> tuple[Size, int | None]:
        """Predict the size under the rule by running the first states of a count.

        Return the size, and the count if the dry run reached the end, else None.
        """
        run = self._run
        if self.is_empty:
            return cost.thinned(self._search.closed, self._order, 1, None), 0
        states = min(_DRY_RUN_STATES, (run.max_memory or math.inf) / _DRY_RUN_BYTES_PER_STATE)
        with run.guard("predicting the line-graph ZDD") as memory:
            counter = self.counter(memory, run.cores)
            done = counter.advance(int(states), run.check)
        firsts = np.cumsum([len(turns) for _, turns in self.line_graph.labels])
        places = np.sort(np.unique(self._search.labels[self._order], return_index=True)[1])
        reached = min(int(np.searchsorted(firsts, counter.variable)), len(places) - 1)
        labels = None if done else 1 + int(places[reached])
        nodes = max(counter.states, 1) * cost.NODES_PER_STATE
        size = cost.thinned(self._search.closed, self._order, nodes, labels)
        return size, counter.count() if done else None


def count_turns(graph: Multigraph) -> int:
    """The number of turns, which are the edges of the line graph."""
    squares = int(graph.degrees @ graph.degrees)
    return squares // 4 if graph.directed else squares // 2 - graph.m


def check_turns(graph: Multigraph) -> None:
    """Refuse a graph with too many turns to list."""
    if (turns := count_turns(graph)) > _MAX_TURNS:
        raise ResourceLimitError(
            f"the graph has {turns:,} turns; the limit for a line graph is {_MAX_TURNS:,}"
        )


def check_elements(elements: int, *ways_out: str) -> None:
    """Refuse a line graph that Graphillion cannot hold."""
    if elements > MAX_ELEMENTS:
        raise ResourceLimitError(
            f"the line graph has {elements:,} or more vertices and edges, and Graphillion holds at "
            f"most {MAX_ELEMENTS:,} variables",
            *ways_out,
        )


def _conflicts(problem: Problem, rule: Rule | None) -> Conflict | None:
    """Return the rule's conflicts, together with those that fix each one-way loop's direction.

    The two turns at the ends of such a loop conflict if the edge at its first end has a higher
    number than the edge at its second. That leaves only the representative (see `Problem`).
    """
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
