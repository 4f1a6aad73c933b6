"""The one place that chooses an engine, from predicted costs."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache

from eulerzdd.directed.index import BestBuild
from eulerzdd.errors import InputError, ResourceLimitError
from eulerzdd.formulas.best import BestCounter
from eulerzdd.formulas.dense import DenseCounter
from eulerzdd.frontier.count import FrontierCounter
from eulerzdd.frontier.dag import DagBuild
from eulerzdd.graph import Multigraph
from eulerzdd.limits import Limits
from eulerzdd.linegraph.build import BACKENDS, Check, ZddBuild, check_turns
from eulerzdd.problem import Problem
from eulerzdd.runtime.context import Context, Counter
from eulerzdd.runtime.progress import Report
from eulerzdd.trailset.index import Diagram
from eulerzdd.turns.callbacks import Rule

__all__ = [
    "build",
    "check_backend",
    "check_method",
    "choose_build",
    "choose_counter",
    "is_tiny",
    "quick_build",
    "quick_zdd",
]

_BUILD_METHODS = ("auto", "zdd", "frontier", "best")
_COUNT_METHODS = (*_BUILD_METHODS, "dense")

# Only the ZDD answers turn queries, so it is worth this much. Planning it costs by the turn.
_ZDD_WORTH_SECONDS = 0.3
_ZDD_WORTH_TURNS = 20_000
_EDGES_PLANNED_A_SECOND = 50_000
_OVERDUE = 3
# Planning another counter would take longer than this one runs.
_QUICK_SECONDS = 0.002


def check_method(method: str, *, counting: bool, directed: bool, ruled: bool = False) -> None:
    """Raise `ValueError` unless `method` can serve the request."""
    known = _COUNT_METHODS if counting else _BUILD_METHODS
    if method not in known:
        only_counts = " (that one only counts)" if method in _COUNT_METHODS else ""
        raise InputError(
            f"method must be one of {', '.join(map(repr, known))}, not {method!r}{only_counts}"
        )
    if directed and method in ("frontier", "dense"):
        instead = '"zdd"' if ruled else '"best"' if counting else '"best" or "zdd"'
        raise InputError(f'method="{method}" takes undirected graphs only; use {instead}')
    if not directed and method == "best":
        instead = '"zdd"' if ruled else '"frontier" or "dense"' if counting else '"auto"'
        raise InputError(f'method="best" takes directed graphs only; use {instead}')
    if ruled and method == "best":
        raise InputError('method="best" holds every trail, so it cannot serve allow=; use "zdd"')
    if ruled and method in ("frontier", "dense"):
        raise InputError(f'method="{method}" merges turns, so it cannot serve allow=; use "zdd"')


def check_backend(backend: str, method: str) -> str:
    """The method, which naming a back end settles."""
    if backend not in BACKENDS:
        known = ", ".join(map(repr, BACKENDS))
        raise InputError(f"backend must be one of {known}, not {backend!r}")
    if backend != "auto" and method not in ("auto", "zdd"):
        raise InputError(f'backend="{backend}" builds the ZDD, so it needs method="zdd"')
    return method if backend == "auto" else "zdd"


def build(
    problem: Problem, rule: Rule | None, method: str, limits: Limits, backend: str
) -> Diagram:
    """The diagram. Where the ZDD was only the better choice, another takes over if it fails."""
    chosen = choose_build(problem, rule, method, limits, backend)
    if (
        method == "auto"
        and rule is None
        and chosen.method == "zdd"
        and not problem.only_one_way_loops
    ):
        with suppress(ResourceLimitError):
            return chosen.run()
        chosen = _without_zdd(problem, limits)
    return chosen.run()


def choose_build(
    problem: Problem, rule: Rule | None, method: str, limits: Limits, backend: str = "auto"
) -> ZddBuild | DagBuild | BestBuild:
    """The diagram to build."""
    if problem.merge_parallel and (method == "zdd" or rule is not None):
        raise InputError(
            'the ZDD tells parallel edges apart, so distinct="vertices" takes method="best" and no '
            'allow= here; distinct="edges" takes both'
        )
    if method == "best" or problem.merge_parallel:
        return BestBuild(problem)
    # The DAG puts one-way loops into a circuit of the other edges.
    if method == "frontier" and problem.only_one_way_loops:
        raise InputError(
            'method="frontier" does not hold circuits of loops alone with distinct="edges"; '
            'use "zdd"'
        )
    if method == "frontier":
        return DagBuild(problem, limits)
    if method == "zdd" or rule is not None or problem.only_one_way_loops:
        return ZddBuild(problem, rule, limits, backend=backend)
    with suppress(ResourceLimitError):
        if check_turns(problem.graph) <= _ZDD_WORTH_TURNS:
            zdd = ZddBuild(problem, None, limits, horizon=_ZDD_WORTH_SECONDS)
            if zdd.cost.seconds <= _ZDD_WORTH_SECONDS and zdd.cost.memory <= limits.memory / 2:
                zdd.search_on(math.inf)
                return zdd
    return _without_zdd(problem, limits)


def _without_zdd(problem: Problem, limits: Limits) -> DagBuild | BestBuild:
    return BestBuild(problem) if problem.graph.directed else DagBuild(problem, limits)


def quick_build(
    problem: Problem, rule: Rule | None, seconds: float, limits: Limits, check: Check
) -> Diagram | None:
    """The cheapest diagram, if it is predicted to take at most `seconds`."""
    if rule is not None:
        zdd = quick_zdd(problem, rule, seconds, limits)
        return zdd.run(check) if zdd and zdd.cost.seconds <= seconds else None
    if problem.graph.directed:
        return BestBuild(problem).run()
    if problem.graph.m > seconds * _EDGES_PLANNED_A_SECOND:
        return None
    dag = DagBuild(problem, limits, horizon=seconds)
    return dag.run() if dag.cost.seconds <= seconds else None


def quick_zdd(problem: Problem, rule: Rule, seconds: float, limits: Limits) -> ZddBuild | None:
    """The plan of a ZDD, if that alone takes well under `seconds`."""
    if check_turns(problem.graph) > seconds * _EDGES_PLANNED_A_SECOND:
        return None
    return ZddBuild(problem, rule, limits, horizon=seconds, backend="native")


def is_tiny(graph: Multigraph) -> bool:
    """Whether planning a count would take longer than the frontier sweep in any order."""
    return not graph.directed and graph.n <= 12 and graph.m <= 30


def choose_counter(
    piece: Multigraph, method: str, context: Context, horizon: float = math.inf
) -> Counter:
    """The counter for a connected, even graph without loops, for work of at most `horizon`."""
    if piece.directed:
        return BestCounter(piece)
    if method != "auto":
        return FrontierCounter(piece) if method == "frontier" else DenseCounter(piece)
    frontier = FrontierCounter(piece, horizon=_QUICK_SECONDS)
    if frontier.cost.seconds <= _QUICK_SECONDS + 2e-5 * piece.m:
        return _Fallback(frontier, lambda: DenseCounter(piece))
    dense = DenseCounter(piece)
    frontier.search_on(min(dense.cost.seconds, horizon))
    memory = context.limits.memory if context.client is None else math.inf
    if context.has_begun(dense.method, piece.ends):
        return dense
    if context.has_begun(frontier.method, frontier.schedule.graph.ends):
        return _Fallback(frontier, lambda: dense)
    if dense.cost.seconds < frontier.cost.seconds:
        return dense
    if frontier.cost.memory > memory and context.has_time_for(dense.cost):
        return dense
    return _Fallback(frontier, lambda: dense)


class _Fallback:
    """The frontier count, whose cost is only predicted, with the dense sum behind it.

    That takes over if the frontier fails, or is both far overdue and slower than the sum would be.
    """

    def __init__(self, first: Counter, second: Callable[[], Counter]) -> None:
        self._first, self._second = first, cache(second)
        self.method, self.cost = first.method, first.cost

    def count(self, context: Context, report: Report) -> int:
        started = time.monotonic()

        def watch(fraction: float) -> None:
            report(fraction)
            seconds = time.monotonic() - started
            is_overdue = context.client is None and seconds > 1 + _OVERDUE * self.cost.seconds
            if is_overdue and seconds * context.threads > self._second().cost.seconds:
                raise ResourceLimitError("the frontier count is overdue")

        try:
            return self._first.count(context, watch)
        except ResourceLimitError:
            if not context.has_time_for(self._second().cost):
                raise
        return self._second().count(context, report)
