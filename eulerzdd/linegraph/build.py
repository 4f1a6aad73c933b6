"""The line-graph ZDD as an engine: runs step 5, and maps the result back to G."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

import numpy as np

from eulerzdd.engine import Engine, Request
from eulerzdd.errors import ResourceLimitError
from eulerzdd.graph import Ints
from eulerzdd.linegraph import native, steps
from eulerzdd.linegraph.cost import NODES_PER_STATE
from eulerzdd.linegraph.ordering import widest_cut
from eulerzdd.linegraph.plan import GRAPHILLION_SECONDS, ZddPlan, check_elements, count_turns
from eulerzdd.linegraph.steps import NOTHING, LineGraph
from eulerzdd.linegraph.zdd import Zdd
from eulerzdd.problem import Problem
from eulerzdd.runtime.cost import Cost
from eulerzdd.runtime.run import Run
from eulerzdd.structure.order import positions
from eulerzdd.wording import option, say

__all__ = ["ZddBuild", "ZddCounter"]

T = TypeVar("T")

_WHAT = "the line-graph ZDD"
_GRAPHILLION_THREADS = 4  # only a third of its work is parallel
_TURNS_PLANNED_A_SECOND = 50_000
# Only the ZDD answers questions about turns, so it is worth this much where another set would do.
_WORTH_SECONDS, _WORTH_TURNS = 0.3, 20_000
_LARGE_MACHINE = 2e10  # bytes
_HOPELESS_CUT = 128  # edges; the ZDD of a kolam is out of reach from 30 on


class _ZddEngine(Engine[T]):
    """A plan, and the back end that is to search it."""

    method = Zdd.method
    is_favoured = True
    backend: str

    def __init__(self, plan: ZddPlan, backend: str) -> None:
        self.plan, self.backend = plan, backend

    @classmethod
    def objection(cls, request: Request, run: Run) -> str | None:
        if request.problem.merge_parallel:
            distinct = option("distinct", "vertices")
            return say("tells parallel edges apart, so it cannot serve {}", distinct)
        if run.client is not None or run.checkpoint is not None:
            return say("takes no {} or {}", option("client"), option("checkpoint"))
        return None

    @property
    def cost(self) -> Cost:
        return self.plan.size.cost(self.backend)

    def _build(self, run: Run) -> Zdd:
        plan, threads = self.plan, run.cores
        if self.backend == "graphillion":
            check_elements(plan.elements)
            is_quick = self.cost.seconds <= GRAPHILLION_SECONDS
            threads = 1 if is_quick else min(threads, _GRAPHILLION_THREADS)
        with self._working("building the ZDD", run.but(threads=threads)) as run:
            if plan.is_empty:
                return Zdd.empty(plan.problem)
            states = plan.size.nodes / NODES_PER_STATE
            if self.backend == "graphillion":
                run = _timed(run, self.cost.seconds)
            paths = steps.hamiltonian_paths(
                plan.line_graph, plan.constraint, self.backend, run, states
            )
            return _map_back(plan.problem, plan.line_graph, paths)

    @contextmanager
    def _working(self, title: str, run: Run) -> Iterator[Run]:
        run.admit(_WHAT, self.cost)
        with run.guard(_WHAT), run.showing(title) as shown:
            yield shown


class ZddBuild(_ZddEngine[Zdd]):
    """Builds the ZDD of all trails."""

    @classmethod
    def offers(cls, request: Request, run: Run) -> Sequence[ZddBuild]:
        if request.method == cls.method:
            plan = _plan(request, run)
        else:  # another engine could hold the set too
            plan = (_cheap_plan if request.rule is None else _feasible_plan)(request, run)
        return [cls(plan, backend) for backend in _backends(plan, request)] if plan else []

    def execute(self, run: Run) -> Zdd:
        return self._build(run)


class ZddCounter(_ZddEngine[int]):
    """Counts under a rule. The native back end keeps only the layers in use."""

    @classmethod
    def offers(cls, request: Request, run: Run) -> Sequence[ZddCounter]:
        """It is never the quickest count, so it offers only where it is named or alone."""
        if request.method != cls.method or not (plan := _plan(request, run)):
            return []
        is_ruled = request.rule is not None and request.backend == "auto"
        return [cls(plan, b) for b in (["native"] if is_ruled else _backends(plan, request))]

    @property
    def cost(self) -> Cost:
        return self.plan.size.cost("count" if self.backend == "native" else self.backend)

    def execute(self, run: Run) -> int:
        plan = self.plan
        if self.backend == "graphillion":
            zdd = self._build(run)
            with run.guard(_WHAT) as memory:
                return zdd.index(plan.problem, memory).count()
        if plan.known_count is not None:
            return plan.known_count
        with self._working("counting", run) as run:
            if plan.is_empty:
                return 0
            counter = plan.counter(run.memory, run.cores)
            native.sweep(counter, run, plan.size.nodes / NODES_PER_STATE)
            return counter.count()


def _plan(request: Request, run: Run) -> ZddPlan | None:
    """The plan, unless even making it would take longer than an attempt may."""
    if count_turns(request.problem.graph) > request.seconds * _TURNS_PLANNED_A_SECOND:
        return None
    # A refused set asks whether a count would fit, and planning under a rule is slow.
    found, name = request.rule.found if request.rule else {}, f"ZDD plan for {request.seconds} s"
    if name not in found:
        found[name] = ZddPlan(request, run, request.seconds)
    plan: ZddPlan = found[name]
    return plan


def _cheap_plan(request: Request, run: Run) -> ZddPlan | None:
    """The plan, if the ZDD is worth its cost beside another engine's set.

    This decides the order of the trails, so it looks at `max_memory` and never at the free memory.
    """
    if request.is_attempt or count_turns(request.problem.graph) > _WORTH_TURNS:
        return None
    limit = run.max_memory or math.inf
    plan = ZddPlan(request, run, _WORTH_SECONDS)
    predicted = plan.size.cost(plan.backends[0] if run.max_memory else "native")
    if predicted.seconds > _WORTH_SECONDS or predicted.memory > limit / 2:
        return None
    plan.search_on(math.inf)
    return plan


def _feasible_plan(request: Request, run: Run) -> ZddPlan | None:
    """The plan, if a large machine could build the ZDD. Released sets keep their order that way."""
    if widest_cut(request.problem.closed) > _HOPELESS_CUT:
        return None
    try:
        plan = _plan(request, run)
    except ResourceLimitError as error:
        if run.depends_on_machine(error):
            raise
        return None
    limit = 2 * (run.max_memory or _LARGE_MACHINE)
    return plan if plan and plan.size.cost("native").memory <= limit else None


def _backends(plan: ZddPlan, request: Request) -> list[str]:
    if request.backend != "auto":
        return [request.backend]
    return ["native"] if request.is_attempt else plan.backends  # Graphillion is slow to start


def _timed(run: Run, seconds: float) -> Run:
    """A run that shows the time used against the predicted `seconds`: Graphillion tells nothing."""
    before = run.seconds_used
    return run.watched(lambda: run.show(native.eased((run.seconds_used - before) / seconds)))


def _map_back(problem: Problem, line_graph: LineGraph, paths: Ints) -> Zdd:
    """Turn the edges of L(G) into turns of the closed graph."""
    origin, turns = line_graph.prepared.origin, line_graph.origins
    listed = (origin[port] for ports, _ in line_graph.labels for port in ports)
    ports = dict.fromkeys([*listed, *range(2 * problem.closed.m)])
    ports.pop(NOTHING, None)
    ranks = positions(np.array(list(ports), dtype=np.int32), len(ports))
    return Zdd(paths, turns[turns[:, 0] != NOTHING], ranks)
