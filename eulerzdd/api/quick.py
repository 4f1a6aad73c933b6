"""The exact set of all trails, where that is quick enough to stand in for a search."""

from __future__ import annotations

from eulerzdd.errors import ResourceLimitError
from eulerzdd.labels import LabelledGraph
from eulerzdd.limits import Limits
from eulerzdd.linegraph.build import ZddBuild
from eulerzdd.problem import Problem
from eulerzdd.runtime.deadline import Deadline
from eulerzdd.trailset import TrailSet
from eulerzdd.turns.callbacks import Rule

__all__ = ["quick_zdd"]


def quick_zdd(
    graph: LabelledGraph, problem: Problem, rule: Rule | None, seconds: float, deadline: Deadline
) -> TrailSet | None:
    """The set, if its ZDD is predicted to take at most `seconds`."""
    if int((problem.graph.degrees**2).sum()) > 40_000 * seconds:
        return None
    limits = Limits(progress=False)
    try:
        build = ZddBuild(problem, rule, limits, horizon=seconds)
        if build.cost.seconds > seconds:
            return None
        return TrailSet(graph, problem, build.run(deadline.check), limits, None)
    except ResourceLimitError:
        return None
