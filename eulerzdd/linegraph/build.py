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
# Only the ZDD answers questions about turns. So it is preferred to another engine's set as long as
# its predicted time and the graph's turns stay within these bounds.
_WORTH_SECONDS, _WORTH_TURNS = 0.3, 20_000
_LARGE_MACHINE = 2e10  # bytes
_HOPELESS_CUT = 128  # edges; the ZDD of a kolam is out of reach from 30 on


class _ZddEngine(Engine[T]):
    """The base of the ZDD's offers: a `ZddPlan`, and the back end that will run its search."""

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
        """Offer a count only if the caller named the ZDD, or no other engine can serve.

        The ZDD is never the quickest way to count. If it is the only able engine, the planner sets
        `request.method` to it.
        """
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
    """Plan the ZDD, or return None if planning alone would take longer than the attempt allows."""
    if count_turns(request.problem.graph) > request.seconds * _TURNS_PLANNED_A_SECOND:
        return None
    # Planning under a rule is slow, so the plan is cached on the rule. It is needed again when a
    # set is refused, to tell the user whether a count would fit.
    found, name = request.rule.found if request.rule else {}, f"ZDD plan for {request.seconds} s"
    if name not in found:
        found[name] = ZddPlan(request, run, request.seconds)
    plan: ZddPlan = found[name]
    return plan


def _cheap_plan(request: Request, run: Run) -> ZddPlan | None:
    """Plan the ZDD if it is cheap enough to be preferred to another engine's set, else None.

    The choice of engine decides the order of the trails, which must be the same on every machine.
    So the choice depends on `max_memory`, and never on the free memory.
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
    """Plan the ZDD under a rule, or return None if even a large machine could not build it.

    The ZDD is preferred wherever it is feasible, because another engine would list the trails in
    another order than released versions do.
    """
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
    """Return a run whose progress bar compares the time used with the predicted `seconds`.

    Graphillion reports no progress of its own.
    """
    before = run.seconds_used
    return run.watched(lambda: run.show(native.eased((run.seconds_used - before) / seconds)))


def _map_back(problem: Problem, line_graph: LineGraph, paths: Ints) -> Zdd:
    """Make the `Zdd` of the table `paths`, with the edges of L(G) as turns of the closed graph."""
    origin, turns = line_graph.prepared.origin, line_graph.origins
    listed = (origin[port] for ports, _ in line_graph.labels for port in ports)
    ports = dict.fromkeys([*listed, *range(2 * problem.closed.m)])
    ports.pop(NOTHING, None)
    ranks = positions(np.array(list(ports), dtype=np.int32), len(ports))
    return Zdd(paths, turns[turns[:, 0] != NOTHING], ranks)
