"""Takes each request for one route the shortest way: a construction, the walk, or the ZDD."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np
from _eulerzdd import routes as kernels

from eulerzdd import errors
from eulerzdd.answers import Route
from eulerzdd.api import quick
from eulerzdd.graph import Ints
from eulerzdd.labels import LabelledGraph
from eulerzdd.limits import Limits
from eulerzdd.montecarlo.search import Search
from eulerzdd.problem import Problem
from eulerzdd.routes import direct
from eulerzdd.routes.least import least_under_rule
from eulerzdd.runtime.deadline import Deadline, OutOfTime
from eulerzdd.runtime.seeds import Seed, seed_bits
from eulerzdd.trail import Trail, darts_of
from eulerzdd.trailset import TrailSet
from eulerzdd.turns import u_turns
from eulerzdd.turns.callbacks import (
    NO_TRAIL_PASSES,
    Allow,
    Number,
    Rule,
    TurnCost,
    Turns,
    as_number,
)
from eulerzdd.turns.ports import ring_of
from eulerzdd.turns.table import tabulate
from eulerzdd.units import format_seconds

__all__ = ["cheapest", "find", "smallest", "trail_of"]

# The walk has this many sweeps to itself. Then the ZDD may take this share of the time.
_SWEEPS_BEFORE_ZDD = 256
_ZDD_SHARE = 0.6
_MAX_ZDD_SECONDS = 30.0


def find(
    graph: LabelledGraph, problem: Problem, allow: Allow | None, seed: Seed, deadline: Deadline
) -> Trail:
    """One trail that `allow` passes."""
    if allow is None or not problem.graph.m:
        return _any_trail(graph, problem)
    mates = _construct(graph, problem, allow)
    if mates is None:
        with _in_time(deadline):
            search = _begin(graph, problem, allow, None, seed, deadline)
            mates = _first_circuit(graph, problem, allow, search, deadline)
    return trail_of(graph, problem, mates)


def smallest(
    graph: LabelledGraph, problem: Problem, any_start: bool, allow: Allow | None, deadline: Deadline
) -> Trail:
    """The trail whose nodes are least. With `any_start`, from the least node that can start one."""
    structure, ranks, start = problem.graph, direct.label_ranks(graph), problem.start
    if any_start and start == problem.goal:
        start = int(ranks.argmin())
        problem = problem if problem.circuits else replace(problem, start=start, goal=start)
    elif any_start and not structure.directed and ranks[problem.goal] < ranks[start]:
        problem = replace(problem, start=problem.goal, goal=start)
        start = problem.start
    if allow is None or not structure.m:
        return Trail(graph, start, direct.least_darts(structure, ranks, start).tobytes())
    find(graph, problem, allow, None, deadline)  # it knows quicker proofs that there is none
    with _in_time(deadline, "Leave out smallest=True to get any trail, or raise max_seconds."):
        rule = Turns(graph, problem).rule(allow)
        darts = least_under_rule(problem, rule, ranks, start, deadline.check)
    assert darts is not None
    return Trail(graph, start, darts.tobytes())


def cheapest(
    graph: LabelledGraph,
    problem: Problem,
    cost: TurnCost,
    allow: Allow | None,
    seed: Seed,
    deadline: Deadline,
) -> Route:
    """The best route that there is time for."""
    if not problem.graph.m:
        return Route(_any_trail(graph, problem), 0, 0, True)
    if cost is u_turns.u_turn and allow is None and not problem.graph.directed:
        return _route(trail_of(graph, problem, direct.fewest_u_turns(problem)), problem, cost)
    constructed = _construct(graph, problem, allow)
    with _in_time(deadline):
        search = _begin(graph, problem, allow, cost, seed, deadline)
        if constructed is not None:
            search.offer(constructed)
        search.offer(_first_circuit(graph, problem, allow, search, deadline))
    with suppress(OutOfTime):
        for sweeps in search.improve(deadline.check):
            deadline.check()
            is_due = sweeps == _SWEEPS_BEFORE_ZDD and not search.optimal
            if is_due and (trails := _all_trails(graph, problem, allow, search, deadline)):
                return _route(next(trails.cheapest(cost))[1], problem, cost)
    assert search.mates is not None
    trail = trail_of(graph, problem, search.mates)
    return _route(trail, problem, cost, None if search.optimal else search.bound)


def trail_of(graph: LabelledGraph, problem: Problem, mates: Ints) -> Trail:
    """The trail of a state that is one circuit."""
    root, steps, _ = problem.walk
    return Trail(graph, problem.start, kernels.follow(mates, root, steps).tobytes())


def _any_trail(graph: LabelledGraph, problem: Problem) -> Trail:
    darts = problem.graph.euler_tour(problem.start)
    mates = problem.mates(darts) if problem.circuits and len(darts) else None
    if mates is None:
        return Trail(graph, problem.start, darts.tobytes())
    return trail_of(graph, problem, mates)


def _construct(graph: LabelledGraph, problem: Problem, allow: Allow | None) -> Ints | None:
    """The mates of a trail, for the rules that need no search."""
    if allow is u_turns.no_u_turn and (reason := u_turns.unavoidable(graph, problem)):
        raise errors.NoTrailError(reason)
    if problem.graph.directed:
        return None
    if allow is u_turns.no_u_turn:
        return direct.fewest_u_turns(problem)
    ring = ring_of(allow, graph)
    return None if ring is None else direct.without_crossing(problem, ring)


def _begin(
    graph: LabelledGraph,
    problem: Problem,
    allow: Allow | None,
    cost: TurnCost | None,
    seed: Seed,
    deadline: Deadline,
) -> Search:
    patient = deadline.patient()
    table = tabulate(graph, problem, allow, cost, patient.left)
    key = 0 if seed is None else seed_bits(seed)
    search = Search(graph, problem, table, key, patient.check)
    if search.obstacle:
        raise errors.NoTrailError(search.obstacle)
    return search


def _first_circuit(
    graph: LabelledGraph, problem: Problem, allow: Allow | None, search: Search, deadline: Deadline
) -> Ints:
    """Where the walk finds none at once, the ZDD may show one, or that there is none."""
    for sweeps in () if search.mates is not None else search.seek(deadline.check):
        deadline.check()
        if sweeps == _SWEEPS_BEFORE_ZDD:
            trails = _all_trails(graph, problem, allow, search, deadline)
            if trails is not None and not trails:
                raise errors.NoTrailError(NO_TRAIL_PASSES)
            if trails and (mates := problem.mates(darts_of(trails[0]))) is not None:
                return mates
    assert search.mates is not None
    return search.mates


def _all_trails(
    graph: LabelledGraph, problem: Problem, allow: Allow | None, search: Search, deadline: Deadline
) -> TrailSet | None:
    conflict = None if allow is None else Turns(graph, problem).rule(allow).conflict
    seconds = min(_ZDD_SHARE * deadline.seconds, _MAX_ZDD_SECONDS)
    return quick.trails(
        graph, problem, Rule(search.table.allows, conflict), seconds, Limits(), deadline
    )


@contextmanager
def _in_time(
    deadline: Deadline, advice: str = "There may still be one. Raise max_seconds, or try a seed."
) -> Iterator[None]:
    try:
        yield
    except OutOfTime:
        raise errors.ResourceLimitError(
            f"the search found no such trail in {format_seconds(deadline.seconds)}. {advice}"
        ) from None


def _route(trail: Trail, problem: Problem, cost: TurnCost, bound: Fraction | None = None) -> Route:
    """Without a bound, the trail is optimal. The bound gets the type of the total."""
    steps = trail.edges
    following = steps[1:] + steps[: problem.circuits]
    costs = [as_number(cost(a, b), a, b) for a, b in zip(steps, following, strict=False)]
    total: Number = sum(costs)
    if isinstance(total, float):
        total = math.fsum(costs)
    if bound is None:
        return Route(trail, total, total, True)
    return Route(trail, total, min(_rounded_down(bound, type(total)), total), False)


def _rounded_down(value: Fraction, kind: type) -> Number:
    if kind is float:
        return float(value) if float(value) <= value else float(np.nextafter(float(value), -np.inf))
    return (
        int(value) if value.denominator == 1 else value if kind is Fraction else math.floor(value)
    )
