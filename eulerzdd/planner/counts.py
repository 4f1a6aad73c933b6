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
    """A count that is planned but not run. It tells the two ways round a loop apart.

    The count is `factor` times that of each of the `pieces`, raised to the number beside it.
    """

    def __init__(self, request: Request, run: Run) -> None:
        self.factor, request = _without_rule(request, run)
        parts = [(request, 1)]
        if request.rule is None and request.method != Zdd.method:
            factor, pieces = split(request.problem.closed)
            self.factor *= factor
            parts = [(replace(request, problem=Problem.circuits_of(g)), n) for g, n in pieces]
        self.pieces = [(Plan(COUNTERS, part, run), times) for part, times in parts]
        # The dearest goes first, so that a refusal comes at once.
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
    """Raise `InputError` unless some engine may and can count the request's trails."""
    able_engines(COUNTERS, _without_rule(request, run)[1], run)


def _without_rule(request: Request, run: Run) -> tuple[int, Request]:
    """A factor and a request on a digraph, if the rule forces one. Else 1 and the same request."""
    rule, problem = request.rule, request.problem
    if rule is None or request.method not in ("auto", Best.method):
        return 1, request
    if (orientation := orientation_of(rule, run)) is None:
        return 1, request
    directed = replace(request, problem=orientation.directed(problem), rule=None)
    return orientation.multiplicity(problem), directed
