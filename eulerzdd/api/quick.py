"""Exact answers, where they are quick enough to stand in for the walk. Else each gives None."""

from __future__ import annotations

from contextlib import suppress

from eulerzdd.api.choose import quick_build, quick_zdd
from eulerzdd.api.distinct import count_distinct
from eulerzdd.api.pieces import Count
from eulerzdd.errors import ResourceLimitError
from eulerzdd.labels import LabelledGraph
from eulerzdd.limits import Limits
from eulerzdd.problem import Problem
from eulerzdd.runtime.context import Context
from eulerzdd.runtime.deadline import Deadline, OutOfTime
from eulerzdd.trailset import TrailSet
from eulerzdd.turns.callbacks import NO_TRAIL_PASSES, Rule

__all__ = ["count", "trails"]


def trails(
    graph: LabelledGraph,
    problem: Problem,
    rule: Rule | None,
    seconds: float,
    limits: Limits,
    deadline: Deadline,
) -> TrailSet | None:
    """The set, if it is predicted to take at most `seconds`."""
    with suppress(ResourceLimitError, OutOfTime):
        limits = Limits(None, limits.threads, progress=False)
        if (diagram := quick_build(problem, rule, seconds, limits, deadline.check)) is not None:
            return TrailSet(graph, problem, diagram, limits, NO_TRAIL_PASSES)
    return None


def count(
    problem: Problem,
    rule: Rule | None,
    distinct: str,
    seconds: float,
    limits: Limits,
    deadline: Deadline,
) -> int | None:
    """The count, if it is predicted to take at most `seconds`."""
    limits = Limits(None, limits.threads, progress=False)
    check = Deadline(deadline.left / 2 or 1e-9).check

    def traversals(part: Problem) -> int:
        if rule is not None:
            zdd = quick_zdd(part, rule, seconds, limits)
            if zdd is None or zdd.counting_cost.seconds > seconds:
                raise OutOfTime
            return zdd.count(check)
        planned = Count(part, "auto", Context(limits), horizon=seconds)
        if planned.seconds > seconds:
            raise OutOfTime
        return planned.run(check)

    with suppress(ResourceLimitError, OutOfTime):
        return count_distinct(problem, distinct, traversals, rule)
    return None
