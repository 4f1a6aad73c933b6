"""About how many trails there are, and typical ones, where no exact set fits."""

from __future__ import annotations

import math
import operator
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from numbers import Real
from typing import Any

from eulerzdd import errors
from eulerzdd.answers import Estimate
from eulerzdd.api import quick
from eulerzdd.api.distinct import traversals_per_trail
from eulerzdd.api.posing import check_distinct, pose
from eulerzdd.api.searches import trail_of
from eulerzdd.errors import InputError
from eulerzdd.labels import GraphLike, LabelledGraph, as_labelled
from eulerzdd.limits import Limits
from eulerzdd.montecarlo.annealing import Runner, Schedule
from eulerzdd.montecarlo.estimator import Estimator
from eulerzdd.montecarlo.interval import Interval
from eulerzdd.montecarlo.sampler import Sampler
from eulerzdd.montecarlo.search import Search
from eulerzdd.montecarlo.states import sites_of
from eulerzdd.problem import Problem
from eulerzdd.runtime.cluster import check_client
from eulerzdd.runtime.context import Context
from eulerzdd.runtime.deadline import Deadline, OutOfTime
from eulerzdd.runtime.progress import progress_bar
from eulerzdd.runtime.seeds import Seed, seed_bits
from eulerzdd.trail import Trail
from eulerzdd.turns.callbacks import NO_TRAIL_PASSES, Allow, Rule, Turns
from eulerzdd.turns.table import TurnTable, tabulate
from eulerzdd.turns.u_turns import no_u_turn, unavoidable
from eulerzdd.units import format_seconds

__all__ = ["estimate_circuits", "estimate_trails", "sample_circuits", "sample_trails"]

# An exact answer is worth this long at the default error, and more as the walk would need more.
_EXACT_SECONDS = 0.5


def estimate_trails(
    G: GraphLike,
    source: Hashable | None = None,
    *,
    allow: Allow | None = None,
    distinct: str = "traversals",
    error: float = 0.05,
    max_seconds: float = 60,
    seed: Seed = None,
    threads: int | None = None,
    progress: bool | None = None,
    client: Any = None,
) -> Estimate:
    """About how many Euler trails `G` has from `source`, with a 95% interval, at any width.

    Where the exact count is quick, it is the answer. The estimate is 0 only with a proof; where
    the walk finds too few trails to say anything, `ResourceLimitError` is raised.

    Parameters
    ----------
    error
        The wanted half-width of the interval, relative to the value.
    max_seconds
        After this long, the estimate has the width that it has.
    seed
        Gives the same answer on any number of threads, unless time runs out.
    client
        A ``dask.distributed.Client`` for the independent runs.

    The other arguments are those of `count_trails`.

    Examples
    --------
    >>> from eulerzdd import families
    >>> print(estimate_trails(families.complete(5)))
    528 ± 0% (exact)
    >>> estimate = estimate_trails(families.torus(12), seed=1)
    >>> round(estimate.log10), estimate.low < estimate.value < estimate.high
    (67, True)
    """
    graph = as_labelled(G)
    context = Context(Limits(None, threads, progress), client)
    posed = pose(graph, source)
    return _estimate(graph, *posed, allow, distinct, error, Deadline(max_seconds), seed, context)


def estimate_circuits(
    G: GraphLike,
    *,
    allow: Allow | None = None,
    distinct: str = "traversals",
    error: float = 0.05,
    max_seconds: float = 60,
    seed: Seed = None,
    threads: int | None = None,
    progress: bool | None = None,
    client: Any = None,
) -> Estimate:
    """About how many Euler circuits `G` has. The arguments are those of `estimate_trails`.

    Examples
    --------
    >>> from eulerzdd import families
    >>> estimate_circuits(families.complete(5)).value
    132
    """
    graph = as_labelled(G)
    context = Context(Limits(None, threads, progress), client)
    posed = pose(graph, circuits=True)
    return _estimate(graph, *posed, allow, distinct, error, Deadline(max_seconds), seed, context)


def sample_trails(
    G: GraphLike,
    k: int,
    source: Hashable | None = None,
    *,
    allow: Allow | None = None,
    seed: Seed = None,
    max_seconds: float = 60,
    threads: int | None = None,
    progress: bool | None = None,
) -> list[Trail]:
    """`k` nearly uniform, nearly independent Euler trails of `G` from `source`, at any width.

    They are exactly so for a directed graph without a rule, and wherever the set of all trails is
    quick to build. `NoTrailError` says that there is none, and `ResourceLimitError` that `k` draws
    were not done in `max_seconds`. The other arguments are those of `estimate_trails`.

    Examples
    --------
    >>> from eulerzdd import families
    >>> [len(trail) for trail in sample_trails(families.torus(20), 2, seed=1)]
    [800, 800]
    """
    graph, limits = as_labelled(G), Limits(None, threads, progress)
    return _sample(graph, *pose(graph, source), k, allow, Deadline(max_seconds), seed, limits)


def sample_circuits(
    G: GraphLike,
    k: int,
    *,
    allow: Allow | None = None,
    seed: Seed = None,
    max_seconds: float = 60,
    threads: int | None = None,
    progress: bool | None = None,
) -> list[Trail]:
    """`k` nearly uniform Euler circuits of `G`. The arguments are those of `sample_trails`.

    Examples
    --------
    >>> sample_circuits([(0, 1), (1, 2), (2, 0)], 1)[0].vertices
    (0, 1, 2, 0)
    """
    graph, limits = as_labelled(G), Limits(None, threads, progress)
    posed = pose(graph, circuits=True)
    return _sample(graph, *posed, k, allow, Deadline(max_seconds), seed, limits)


def _estimate(
    graph: LabelledGraph,
    problem: Problem,
    reason: str | None,
    allow: Allow | None,
    distinct: str,
    error: float,
    deadline: Deadline,
    seed: Seed,
    context: Context,
) -> Estimate:
    if not (isinstance(error, Real) and 0 < error < math.inf):
        raise InputError(f"error must be a positive number, such as 0.05, not {error!r}")
    check_distinct(distinct)
    if context.client is not None:
        check_client(context.client)
    if reason:
        return Estimate.exactly(0, reason)
    seconds = min(_EXACT_SECONDS * max(0.05 / max(error, 1e-9), 1) ** 2, deadline.seconds / 3)
    with _prepared_in_time(deadline):
        try:
            table, rule = _turns(graph, problem, allow, deadline)
        except errors.NoTrailError as proof:
            return Estimate.exactly(0, str(proof))
        count = quick.count(problem, rule, distinct, seconds, context.limits, deadline)
        if count is not None:
            return Estimate.exactly(count, None if count else NO_TRAIL_PASSES)
        divisor = traversals_per_trail(problem, distinct, rule)
        sites = sites_of(table, deadline.patient().check)
    if not sites.count:
        return Estimate.exactly(1)

    def as_estimate(interval: Interval) -> Estimate:
        logs = (log - math.log(divisor) for log in (interval.value, interval.low, interval.high))
        return Estimate.from_logs(*logs, note=interval.note)

    with progress_bar("estimating", context.limits.progress) as report:

        def show(done: float, interval: Interval | None) -> None:
            report(done, interval and (lambda: str(as_estimate(interval))))

        runner = Runner(table, sites, seed_bits(seed))
        estimator = Estimator(runner, error, context, deadline, show)
        return as_estimate(estimator.run(Schedule.first(sites)))


def _sample(
    graph: LabelledGraph,
    problem: Problem,
    reason: str | None,
    k: int,
    allow: Allow | None,
    deadline: Deadline,
    seed: Seed,
    limits: Limits,
) -> list[Trail]:
    if operator.index(k) < 0:
        raise InputError(f"cannot draw {k} trails")
    limits.require(f"a list of {k:,} trails", k * (200 + 20 * problem.graph.m))
    if reason:
        raise errors.NoTrailError(reason)
    with _prepared_in_time(deadline):
        table, rule = _turns(graph, problem, allow, deadline)
        seconds = min(_EXACT_SECONDS, deadline.seconds / 3)
        trails = quick.trails(graph, problem, rule, seconds, limits, deadline)
        if trails is not None:
            if not trails:
                raise errors.NoTrailError(trails.reason or NO_TRAIL_PASSES)
            return trails.sample(k, seed)
        sites = sites_of(table, deadline.patient().check)
    runner = Runner(table, sites, seed_bits(seed))
    if not (k and sites.count):
        return [trail_of(graph, problem, runner.walk().mates()) for _ in range(k)]
    with progress_bar("sampling", limits.progress) as report:
        drawn = Sampler(runner, sites, Context(limits), deadline, report).draw(k)
    return [trail_of(graph, problem, mates) for mates in drawn]


def _turns(
    graph: LabelledGraph, problem: Problem, allow: Allow | None, deadline: Deadline
) -> tuple[TurnTable, Rule | None]:
    """The turns, or `NoTrailError` where there is a quick proof that no trail passes."""
    if allow is no_u_turn and (reason := unavoidable(graph, problem)):
        raise errors.NoTrailError(reason)
    patient = deadline.patient()
    table = tabulate(graph, problem, allow, None, patient.left)
    if allow is None:
        return table, None
    if obstacle := Search(graph, problem, table, 0, patient.check).obstacle:
        raise errors.NoTrailError(obstacle)
    return table, Rule(table.allows, Turns(graph, problem).rule(allow).conflict)


@contextmanager
def _prepared_in_time(deadline: Deadline) -> Iterator[None]:
    try:
        yield
    except OutOfTime:
        raise errors.ResourceLimitError(
            f"the walk was not set up in {format_seconds(deadline.seconds)}. Raise max_seconds."
        ) from None
