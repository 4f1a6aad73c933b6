"""Plans a count: splits the graph into pieces, and plans each piece by itself."""

from __future__ import annotations

from dataclasses import replace

from eulerzdd.directed.index import Best
from eulerzdd.engine import Request
from eulerzdd.linegraph.zdd import Zdd
from eulerzdd.planner.engines import COUNTERS, able_engines
from eulerzdd.planner.plan import NotQuick, Plan
from eulerzdd.problem import Problem
from eulerzdd.runtime.run import Run
from eulerzdd.structure.factorials import product
from eulerzdd.structure.split import split
from eulerzdd.turns.orientation import orientation_of

__all__ = ["CountPlan", "check_count"]


class CountPlan:
    """A count that is planned but not run. It counts traversals: a loop's direction matters.

    `pieces` has pairs of a plan and the number of times that its piece occurs. The count is
    `factor` times the product of the pieces' counts, each raised to that number.
    """

    def __init__(self, request: Request, run: Run) -> None:
        self.factor, request = _without_rule(request, run)
        parts = [(request, 1)]
        if request.rule is None and request.method != Zdd.method:
            factor, pieces = split(request.problem.closed)
            self.factor *= factor
            parts = [(replace(request, problem=Problem.circuits_of(g)), n) for g, n in pieces]
        self.pieces = [(Plan(COUNTERS, part, run), times) for part, times in parts]
        # The most expensive piece goes first, so that a refusal comes at once.
        self.pieces.sort(key=lambda pair: -pair[0].best.cost.seconds)
        self.seconds = sum(plan.best.cost.seconds for plan, _ in self.pieces)
        if self.seconds > request.seconds:
            raise NotQuick

    def execute(self, run: Run) -> int:
        factors, done = [self.factor], 0.0
        with run.showing("counting") as run:
            for plan, times in self.pieces:
                share = plan.best.cost.seconds / self.seconds
                factors.append(plan.execute(run.part(done, share)) ** times)
                done += share
        return product(factors)


def check_count(request: Request, run: Run) -> None:
    """Raise `InputError` unless an engine that the request's `method` permits can count it."""
    able_engines(COUNTERS, _without_rule(request, run)[1], run)


def _without_rule(request: Request, run: Run) -> tuple[int, Request]:
    """Replace a rule that forces an orientation by the digraph that it forces.

    Return a factor and a request, whose count times the factor is the count asked for. If there is
    no such rule, or the caller named an engine other than BEST, return 1 and the same request.
    """
    rule, problem = request.rule, request.problem
    if rule is None or request.method not in ("auto", Best.method):
        return 1, request
    if (orientation := orientation_of(rule, run)) is None:
        return 1, request
    directed = replace(request, problem=orientation.directed(problem), rule=None)
    return orientation.multiplicity(problem), directed
