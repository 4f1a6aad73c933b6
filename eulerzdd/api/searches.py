"""Finds one trail: by direct construction, by the walk on pairings, or from an exact set."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np
from _eulerzdd import routes as kernels

from eulerzdd import errors
from eulerzdd.answers import Route
from eulerzdd.api.posing import Question, pose_question
from eulerzdd.graph import Ints
from eulerzdd.montecarlo.search import Search
from eulerzdd.problem import Problem
from eulerzdd.routes import direct
from eulerzdd.routes.least import least_under_rule
from eulerzdd.runtime.run import Run
from eulerzdd.runtime.seeds import Seed, seed_bits
from eulerzdd.trail import Trail, darts_of
from eulerzdd.turns.callbacks import Allow, Number, TurnCost, Turns, as_number
from eulerzdd.turns.rule import NO_TRAIL_PASSES, Prices, Rule
from eulerzdd.turns.table import TurnTable, tabulate
from eulerzdd.wording import Words, option, say

if TYPE_CHECKING:
    from eulerzdd.trailset import TrailSet

__all__ = ["cheapest", "find", "narrowed", "quick_set", "smallest", "trail_of"]

# A search that is not done after its round of this many sweeps tries to build the exact set.
_SWEEPS_BEFORE_SET = 256
# The set is built if it is predicted to take at most this share of the time limit, and at most
# `_MAX_SET_SECONDS`.
_SET_SHARE = 0.6
_MAX_SET_SECONDS = 30.0
# `cheapest` has at least this long to find a first route, since without one it has no answer.
_FIRST_ROUTE_SECONDS = 10.0

_NOT_FOUND = "the search found no such trail in {}, though there may be one"
_TRY_A_SEED = Words("Try another seed.", "Try another --seed.")


def find(question: Question, seed: Seed, run: Run) -> Trail:
    """Find one trail that passes the question's rule."""
    question.require_trail()
    rule = question.request.rule
    if rule is None or not rule.problem.graph.m:
        return _any_trail(question)
    mates = direct.constructed(rule)
    if mates is None:
        with run.timing_out(_NOT_FOUND, _TRY_A_SEED):
            mates = _first_circuit(question, _begin(question, None, seed, run), run)
    return trail_of(question, mates)


def smallest(question: Question, any_start: bool, allow: Allow | None, run: Run) -> Trail:
    """Find the trail that passes `allow` and has the lexicographically smallest nodes.

    With `any_start`, it begins at the smallest node that can start a trail.
    """
    question.require_trail()
    graph, problem = question.graph, question.request.problem
    structure, ranks, start = problem.graph, direct.node_ranks(graph), problem.start
    if any_start and start == problem.goal:
        start = int(ranks.argmin())
    elif any_start and not structure.directed and ranks[problem.goal] < ranks[start]:
        start = problem.goal
    if allow is None or not structure.m:
        return Trail(graph, start, direct.least_darts(structure, ranks, start).tobytes())
    question = pose_question(graph, graph.nodes[start], circuits=problem.circuits, allow=allow)
    find(question, None, run)  # raises if there is no trail, by quicker proofs than backtracking
    assert question.request.rule is not None
    any_trail = say("Leave out {} to get any trail.", option("smallest", True))
    with run.timing_out("the least trail was not found in {}", any_trail):
        darts = least_under_rule(question.request.rule, ranks, start, run)
    assert darts is not None
    return Trail(graph, start, darts.tobytes())


def cheapest(question: Question, cost: TurnCost, seed: Seed, run: Run) -> Route:
    """Find the cheapest route that the time limit allows.

    The walk on pairings improves a first trail. If that is not soon proved optimal and the ZDD is
    quick to build, the ZDD gives the optimum instead.
    """
    question.require_trail()
    problem, rule = question.request.problem, question.request.rule
    if not problem.graph.m:
        return Route(_any_trail(question), 0, 0, True)
    prices = Turns(question.graph, problem).prices(cost)
    if prices.kinds is not None and rule is None and not problem.graph.directed:
        return _route(trail_of(question, direct.fewest_alike(problem, prices.kinds)), problem, cost)
    patient = run
    if run.seconds_left < _FIRST_ROUTE_SECONDS:
        patient = run.but(max_seconds=_FIRST_ROUTE_SECONDS).lasting(_FIRST_ROUTE_SECONDS)
    with patient.timing_out(_NOT_FOUND, _TRY_A_SEED):
        search = _begin(question, prices, seed, patient)
        if rule is not None and (constructed := direct.constructed(rule)) is not None:
            search.offer(constructed)
        search.offer(_first_circuit(question, search, patient))
    with suppress(errors.OutOfTime), run.showing("improving the route") as shown:
        for sweeps in search.improve(shown):
            shown.report(run.seconds_used / (run.max_seconds or math.inf))
            is_due = sweeps == _SWEEPS_BEFORE_SET and not search.optimal
            if is_due and (trails := _all_trails(question, search, "zdd", run)):
                with suppress(errors.OutOfMemory):
                    return _route(next(trails.cheapest(cost))[1], problem, cost)
    assert search.mates is not None
    bound = None if search.optimal else search.bound
    return _route(trail_of(question, search.mates), problem, cost, bound)


def trail_of(question: Question, mates: Ints) -> Trail:
    """Return the trail that `mates` describe. They must form a single circuit."""
    problem = question.request.problem
    root, steps, _ = problem.walk
    return Trail(question.graph, problem.start, kernels.follow(mates, root, steps).tobytes())


def narrowed(question: Question, table: TurnTable) -> Question:
    """Return the question with a rule that allows only the turns of finite cost in `table`.

    That may forbid more than the question's own rule, for example where the user's cost is
    infinite.
    """
    request = question.request
    rule = replace(
        request.rule or Rule(request.problem, table.allows), ask=table.allows, kinds=None
    )
    return replace(question, request=replace(request, rule=rule))


def quick_set(
    question: Question, seconds: float, run: Run, method: str = "auto"
) -> TrailSet | None:
    """Build the set of all trails if that is predicted to take at most `seconds`; else None."""
    # Imported here because they load every engine, which finding one plain trail does not need.
    from eulerzdd.planner.exact import attempt_set
    from eulerzdd.trailset import TrailSet

    request, run = replace(question.request, method=method, seconds=seconds), run.quiet()
    diagram = attempt_set(request, run)
    if diagram is None:
        return None
    return TrailSet(question.graph, request.problem, diagram, run, NO_TRAIL_PASSES)


def _any_trail(question: Question) -> Trail:
    """Find a trail by Hierholzer's method. A circuit is made to begin with the first edge."""
    problem = question.request.problem
    darts = problem.graph.euler_tour(problem.start)
    mates = problem.mates(darts) if problem.circuits and len(darts) else None
    if mates is None:
        return Trail(question.graph, problem.start, darts.tobytes())
    return trail_of(question, mates)


def _begin(question: Question, prices: Prices | None, seed: Seed, run: Run) -> Search:
    """Set up a search, or raise `NoTrailError` if that already proves that there is no trail."""
    problem = question.request.problem
    table = tabulate(problem, question.request.rule, prices, run)
    search = Search(question.graph, problem, table, 0 if seed is None else seed_bits(seed), run)
    if search.obstacle:
        raise errors.NoTrailError(search.obstacle)
    return search


def _first_circuit(question: Question, search: Search, run: Run) -> Ints:
    """Return the mates of some allowed trail.

    If the walk on pairings does not soon find one, the exact set is tried. It either supplies a
    trail or proves that there is none.
    """
    for sweeps in () if search.mates is not None else search.seek(run):
        run.check()
        if sweeps == _SWEEPS_BEFORE_SET:
            trails = _all_trails(question, search, "auto", run)
            if trails is not None and not trails:
                raise errors.NoTrailError(NO_TRAIL_PASSES)
            mates = question.request.problem.mates(darts_of(trails[0])) if trails else None
            if mates is not None:
                return mates
    assert search.mates is not None
    return search.mates


def _all_trails(question: Question, search: Search, method: str, run: Run) -> TrailSet | None:
    """Return the set of the trails that the search allows, or None if it is too slow or large."""
    seconds = min(_SET_SHARE * (run.max_seconds or math.inf), _MAX_SET_SECONDS)
    with suppress(errors.ResourceLimitError):
        trails = quick_set(narrowed(question, search.table), seconds, run, method)
        bool(trails)  # builds the index, which may run out of memory too
        return trails
    return None


def _route(trail: Trail, problem: Problem, cost: TurnCost, bound: Fraction | None = None) -> Route:
    """Make a `Route` by adding up the costs of a trail's turns. `bound` is None if optimal."""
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
    """Round a lower bound down to `kind`, the type of the route's total, so that it stays true."""
    if kind is float:
        return float(value) if float(value) <= value else float(np.nextafter(float(value), -np.inf))
    return (
        int(value) if value.denominator == 1 else value if kind is Fraction else math.floor(value)
    )
