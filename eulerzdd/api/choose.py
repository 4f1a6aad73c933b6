"""The one place that chooses an engine, from predicted costs."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from eulerzdd.directed.index import BestBuild
from eulerzdd.errors import ResourceLimitError
from eulerzdd.formulas.best import BestCounter
from eulerzdd.formulas.dense import DenseCounter
from eulerzdd.frontier.count import FrontierCounter
from eulerzdd.frontier.dag import DagBuild
from eulerzdd.graph import Multigraph
from eulerzdd.limits import Limits
from eulerzdd.linegraph.build import ZddBuild
from eulerzdd.problem import Problem
from eulerzdd.runtime.context import Context, Counter
from eulerzdd.turns.callbacks import Rule

__all__ = ["check_method", "choose_build", "choose_counter"]

_BUILD_METHODS = ("auto", "zdd", "frontier", "best")
_COUNT_METHODS = (*_BUILD_METHODS, "dense")

# Only the ZDD answers turn queries, so it is worth some seconds, and some more than the DAG.
_ZDD_WORTH_SECONDS = 8.0
_ZDD_WORTH_FACTOR = 5
# A digraph's set is there at once without it.
_DIRECTED_ZDD_WORTH_SECONDS = 1.0
# Planning another counter would take longer than this one runs.
_QUICK_SECONDS = 0.002


def check_method(method: str, *, counting: bool, directed: bool, ruled: bool = False) -> None:
    """Raise `ValueError` unless `method` can serve the request."""
    known = _COUNT_METHODS if counting else _BUILD_METHODS
    if method not in known:
        only_counts = " (that one only counts)" if method in _COUNT_METHODS else ""
        raise ValueError(
            f"method must be one of {', '.join(map(repr, known))}, not {method!r}{only_counts}"
        )
    if directed and method in ("frontier", "dense"):
        instead = '"zdd"' if ruled else '"best"' if counting else '"best" or "zdd"'
        raise ValueError(f'method="{method}" takes undirected graphs only; use {instead}')
    if not directed and method == "best":
        instead = '"frontier" or "dense"' if counting else '"zdd"' if ruled else '"auto"'
        raise ValueError(f'method="best" takes directed graphs only; use {instead}')
    if ruled and method == "best":
        raise ValueError('method="best" holds every trail, so it cannot serve allow=; use "zdd"')
    if ruled and method == "frontier":
        raise ValueError('method="frontier" merges turns, so it cannot serve allow=; use "zdd"')


def choose_build(
    problem: Problem, rule: Rule | None, method: str, limits: Limits
) -> ZddBuild | DagBuild | BestBuild:
    """The diagram to build."""
    if problem.merge_parallel and (method == "zdd" or rule is not None):
        raise ValueError(
            'the ZDD tells parallel edges apart, so distinct="vertices" takes method="best" and no '
            'allow= here; distinct="edges" takes both'
        )
    if method == "best" or problem.merge_parallel:
        return BestBuild(problem)
    # The DAG puts one-way loops into a circuit of the other edges.
    if method == "frontier" and problem.only_one_way_loops:
        raise ValueError(
            'method="frontier" does not hold circuits of loops alone with distinct="edges"; '
            'use "zdd"'
        )
    if method == "frontier":
        return DagBuild(problem, limits)
    if method == "zdd" or rule is not None or problem.only_one_way_loops:
        return ZddBuild(problem, rule, limits)
    return (_choose_directed if problem.graph.directed else _choose_undirected)(problem, limits)


def quick_build(
    problem: Problem, rule: Rule | None, seconds: float, limits: Limits, check: Callable[[], object]
) -> Any:
    if rule is None and problem.graph.directed:
        return BestBuild(problem).run()
    if int((problem.graph.degrees**2).sum()) > 40_000 * seconds:
        return None
    build = ZddBuild(problem, rule, limits, horizon=seconds)
    return build.run(check) if build.cost.seconds <= seconds else None


def _choose_directed(problem: Problem, limits: Limits) -> ZddBuild | BestBuild:
    with suppress(ResourceLimitError):
        zdd = ZddBuild(problem, None, limits, horizon=_DIRECTED_ZDD_WORTH_SECONDS)
        if zdd.cost.seconds <= _DIRECTED_ZDD_WORTH_SECONDS and zdd.cost.memory <= limits.memory / 2:
            return zdd
    return BestBuild(problem)


def _choose_undirected(problem: Problem, limits: Limits) -> ZddBuild | DagBuild:
    try:
        zdd = ZddBuild(problem, None, limits, horizon=_ZDD_WORTH_SECONDS)
    except ResourceLimitError:
        return DagBuild(problem, limits)
    fits = zdd.cost.memory <= limits.memory / 2
    if fits and zdd.cost.seconds <= _ZDD_WORTH_SECONDS:
        return zdd
    dag = DagBuild(problem, limits)
    if fits and zdd.cost.seconds <= _ZDD_WORTH_FACTOR * dag.cost.seconds:
        zdd.search_on(math.inf)
        return zdd
    return dag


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
        return frontier
    dense = DenseCounter(piece)
    frontier.search_on(min(dense.cost.seconds, horizon))
    memory = context.limits.memory if context.client is None else math.inf
    if dense.cost.seconds < frontier.cost.seconds:
        return dense
    if frontier.cost.memory > memory and context.has_time_for(dense.cost):
        return dense
    return frontier
