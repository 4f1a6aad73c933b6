"""Plans a count: splits the graph into pieces, and plans each piece by itself."""

from __future__ import annotations

from dataclasses import replace

from eulerzdd.engine import Request
from eulerzdd.linegraph.zdd import Zdd
from eulerzdd.planner.engines import COUNTERS
from eulerzdd.planner.plan import NotQuick, Plan
from eulerzdd.problem import Problem
from eulerzdd.runtime.run import Run
from eulerzdd.structure.factorials import product
from eulerzdd.structure.split import split

__all__ = ["CountPlan"]


class CountPlan:
    """A count that is planned but not run. It tells the two ways round a loop apart.

    The count is `factor` times that of each of the `pieces`, raised to the number beside it.
    """

    def __init__(self, request: Request, run: Run) -> None:
        self.factor, parts = 1, [(request, 1)]
        if request.rule is None and request.method != Zdd.method:
            self.factor, pieces = split(request.problem.closed)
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
