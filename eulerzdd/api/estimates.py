"""Estimated counts and nearly uniform samples, for graphs that are too wide for exact work."""

from __future__ import annotations

import math
import operator
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace
from numbers import Real
from typing import Any

from eulerzdd import errors
from eulerzdd.answers import Estimate
from eulerzdd.api.distinct import count_distinct, traversals_per_trail
from eulerzdd.api.posing import Question, check_distinct, pose_question
from eulerzdd.api.searches import narrowed, quick_set, trail_of
from eulerzdd.errors import InputError
from eulerzdd.labels import GraphLike
from eulerzdd.montecarlo.annealing import Annealer, Schedule
from eulerzdd.montecarlo.estimator import Estimator
from eulerzdd.montecarlo.interval import Interval
from eulerzdd.montecarlo.sampler import Sampler
from eulerzdd.montecarlo.search import Search
from eulerzdd.montecarlo.states import sites_of
from eulerzdd.runtime.run import Run
from eulerzdd.runtime.seeds import Seed, seed_bits
from eulerzdd.trail import Trail
from eulerzdd.turns.callbacks import Allow
from eulerzdd.turns.orientation import orientation_of
from eulerzdd.turns.rule import NO_TRAIL_PASSES
from eulerzdd.turns.table import TurnTable, tabulate
from eulerzdd.units import format_count

__all__ = ["estimate_circuits", "estimate_trails", "sample_circuits", "sample_trails"]

# The answer is exact if that is predicted to take at most this long. An estimate with a smaller
# error than the default allows longer, since the walk on pairings would take longer too.
_EXACT_SECONDS = 0.5
# The walk is slow under a rule that forces an orientation, so there an exact count may take this
# long for each edge.
_WALK_SECONDS_PER_EDGE = 0.005
_NOT_SET_UP = "setting up the random walk took longer than {}"


def estimate_trails(
    G: GraphLike,
    source: Hashable | None = None,
    *,
    allow: Allow | None = None,
    distinct: str = "traversals",
    error: float = 0.05,
    max_seconds: float = 60,
    seed: Seed = None,
    max_memory: float | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    client: Any = None,
) -> Estimate:
    """Estimate the number of Euler trails of `G` from `source`, at any width.

    Parameters
    ----------
    G
        A NetworkX graph, or its edges as pairs, an array, a data frame or a dict of neighbours.
    source
        The node where trails start. By default the first node that can start one.
    allow
        A rule: ``allow(a, b)`` says whether step `b` may follow step `a`. See `eulerzdd.rules`.
    distinct
        What tells two trails apart: their ``"traversals"``, in which an undirected loop can be
        walked two ways, their ``"edges"``, or their sequence of ``"vertices"``.
    error
        The wanted half-width of the 95% interval, relative to the value.
    max_seconds
        After this long, the estimate is returned even if its interval is wider than `error`.
    seed
        The same seed gives the same answer on any number of threads, unless time runs out.
    max_memory, threads, progress
        The bytes to use (by default most of what is free), the threads (all cores), and whether to
        show a progress bar (at a terminal or in a notebook).
    client
        A ``dask.distributed.Client`` that shares the work.

    Returns
    -------
    Estimate
        The value and its interval. The value is exact if an exact count is quick. It is 0 only if
        it is proved that there is no trail.

    Raises
    ------
    ResourceLimitError
        If the random walk finds too few trails in `max_seconds` for an estimate.
    networkx.NodeNotFound
        If `source` is not a node.

    Examples
    --------
    >>> from eulerzdd import families
    >>> print(estimate_trails(families.complete(5)))
    528 ± 0% (exact)
    >>> estimate = estimate_trails(families.torus(12), seed=1)
    >>> round(estimate.log10), estimate.low < estimate.value < estimate.high
    (67, True)
    """
    run = Run(max_memory, threads, progress, max_seconds, client)
    return _estimate(pose_question(G, source, allow=allow), distinct, error, seed, run)


def estimate_circuits(
    G: GraphLike,
    *,
    allow: Allow | None = None,
    distinct: str = "traversals",
    error: float = 0.05,
    max_seconds: float = 60,
    seed: Seed = None,
    max_memory: float | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    client: Any = None,
) -> Estimate:
    """Estimate the number of Euler circuits of `G`, at any width.

    Parameters
    ----------
    G, allow, distinct, error, max_seconds, seed, max_memory, threads, progress, client
        As for `estimate_trails`.

    Returns
    -------
    Estimate
        The value and its 95% interval.

    Raises
    ------
    ResourceLimitError
        If the random walk finds too few circuits in `max_seconds` for an estimate.

    Examples
    --------
    >>> from eulerzdd import families
    >>> estimate_circuits(families.complete(5)).value
    132
    """
    run = Run(max_memory, threads, progress, max_seconds, client)
    return _estimate(pose_question(G, circuits=True, allow=allow), distinct, error, seed, run)


def sample_trails(
    G: GraphLike,
    k: int,
    source: Hashable | None = None,
    *,
    allow: Allow | None = None,
    seed: Seed = None,
    max_seconds: float = 60,
    max_memory: float | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> list[Trail]:
    """Draw nearly uniform, nearly independent Euler trails of `G` from `source`, at any width.

    Parameters
    ----------
    G
        A NetworkX graph, or its edges as pairs, an array, a data frame or a dict of neighbours.
    k
        The number of draws.
    source
        The node where trails start. By default the first node that can start one.
    allow
        A rule: ``allow(a, b)`` says whether step `b` may follow step `a`. See `eulerzdd.rules`.
    seed
        An int, or a generator of Python's or NumPy's. The same seed gives the same answer.
    max_seconds
        The time allowed.
    max_memory, threads, progress
        The bytes to use (by default most of what is free), the threads (all cores), and whether to
        show a progress bar (at a terminal or in a notebook).

    Returns
    -------
    list of Trail
        The `k` draws.

    Raises
    ------
    NoTrailError
        If it is proved that there is no such trail. The message says why.
    ResourceLimitError
        If the draws are not done in `max_seconds`, or do not fit into memory.

    Notes
    -----
    The draws are exactly uniform and independent for a digraph without a rule, under a rule that
    forces an orientation, and wherever the set of all trails is quick to build.

    Examples
    --------
    >>> from eulerzdd import families
    >>> [len(trail) for trail in sample_trails(families.torus(20), 2, seed=1)]
    [800, 800]
    """
    run = Run(max_memory, threads, progress, max_seconds)
    return _sample(pose_question(G, source, allow=allow), k, seed, run)


def sample_circuits(
    G: GraphLike,
    k: int,
    *,
    allow: Allow | None = None,
    seed: Seed = None,
    max_seconds: float = 60,
    max_memory: float | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> list[Trail]:
    """Draw nearly uniform, nearly independent Euler circuits of `G`, at any width.

    Parameters
    ----------
    G, k, allow, seed, max_seconds, max_memory, threads, progress
        As for `sample_trails`.

    Returns
    -------
    list of Trail
        The `k` draws.

    Raises
    ------
    NoTrailError
        If it is proved that there is no such circuit. The message says why.
    ResourceLimitError
        If the draws are not done in `max_seconds`, or do not fit into memory.

    Examples
    --------
    >>> sample_circuits([(0, 1), (1, 2), (2, 0)], 1)[0].vertices
    (0, 1, 2, 0)
    """
    run = Run(max_memory, threads, progress, max_seconds)
    return _sample(pose_question(G, circuits=True, allow=allow), k, seed, run)


def _estimate(question: Question, distinct: str, error: float, seed: Seed, run: Run) -> Estimate:
    """Count exactly if that is quick, and otherwise estimate by the walk on pairings."""
    if not (isinstance(error, Real) and 0 < error < math.inf):
        raise InputError(f"error must be a positive number, such as 0.05, not {error!r}")
    check_distinct(distinct)
    with run.timing_out(_NOT_SET_UP):
        try:
            question, table = _with_table(question, run)
        except errors.NoTrailError as proof:
            return Estimate.exactly(0, proof.message)
        worth = _EXACT_SECONDS * max(0.05 / max(error, 1e-9), 1) ** 2
        if (rule := question.request.rule) and orientation_of(rule, run):
            worth = max(worth, _WALK_SECONDS_PER_EDGE * question.graph.structure.m)
        if (count := _quick_count(question, distinct, _share_of(run, worth), run)) is not None:
            return Estimate.exactly(count, None if count else NO_TRAIL_PASSES)
        divisor = traversals_per_trail(question.request, distinct, run)
        sites = sites_of(table, run)
    if not sites.count:
        return Estimate.exactly(1)

    def as_estimate(interval: Interval) -> Estimate:
        logs = (log - math.log(divisor) for log in (interval.value, interval.low, interval.high))
        return Estimate.from_logs(*logs, note=interval.note)

    with run.showing("estimating") as run:
        annealer = Annealer(table, sites, seed_bits(seed))
        estimator = Estimator(annealer, error, run, lambda interval: str(as_estimate(interval)))
        return as_estimate(estimator.estimate(Schedule.first(sites)))


def _quick_count(question: Question, distinct: str, seconds: float, run: Run) -> int | None:
    """Return the exact count if it is predicted to take at most `seconds`, or else None.

    The count is given up once it has used half of the time that the run has left.
    """
    with suppress(errors.ResourceLimitError):
        attempt = replace(question.request, seconds=seconds)
        return count_distinct(attempt, distinct, run.quiet().lasting(run.seconds_left / 2))
    return None


def _sample(question: Question, k: int, seed: Seed, run: Run) -> list[Trail]:
    """Draw from the exact set if it is quick to build, and otherwise by the walk on pairings."""
    if operator.index(k) < 0:
        raise InputError(f"cannot draw {k} trails")
    needed = k * (200 + 20 * question.graph.structure.m)
    if k == 1:
        run.require("one trail", needed)
    else:
        run.require(f"a list of {format_count(k)} trails", needed, "Ask for fewer.")
    with run.timing_out(_NOT_SET_UP):
        question, table = _with_table(question, run)
        trails = quick_set(question, _share_of(run, _EXACT_SECONDS), run)
        if trails is not None:
            if trails.reason is not None:
                raise errors.NoTrailError(trails.reason)
            return trails.sample(k, seed)
        sites = sites_of(table, run)
    annealer = Annealer(table, sites, seed_bits(seed))
    if not (k and sites.count):
        return [trail_of(question, annealer.walk().mates()) for _ in range(k)]
    with run.showing("sampling") as run:
        return [trail_of(question, mates) for mates in Sampler(annealer, sites, run).draw(k)]


def _share_of(run: Run, seconds: float) -> float:
    """Cap the `seconds` allowed for exact work at a third of the run's time limit."""
    return min(seconds, (run.max_seconds or math.inf) / 3)


def _with_table(question: Question, run: Run) -> tuple[Question, TurnTable]:
    """Tabulate the turns, and return the question `narrowed` to that table, and the table.

    Raises `NoTrailError` if there is a quick proof that no trail passes.
    """
    question.require_trail()
    problem, rule = question.request.problem, question.request.rule
    table = tabulate(problem, rule, None, run)
    if rule is None:
        return question, table
    if obstacle := Search(question.graph, problem, table, 0, run).obstacle:
        raise errors.NoTrailError(obstacle)
    return narrowed(question, table), table
