"""What ``eulerzdd info`` finds out, without doing the work."""

from __future__ import annotations

from typing import Any

from eulerzdd.api.choose import check_method, choose_build
from eulerzdd.api.pieces import Count
from eulerzdd.api.posing import pose
from eulerzdd.cli.report import explain
from eulerzdd.cli.subject import Subject
from eulerzdd.errors import ResourceLimitError
from eulerzdd.problem import Problem
from eulerzdd.runtime.context import Context
from eulerzdd.turns.callbacks import Turns

__all__ = ["describe"]


def describe(subject: Subject) -> dict[str, Any]:
    graph, structure = subject.graph, subject.graph.structure
    check_method(subject.method, counting=True, directed=structure.directed)
    facts: dict[str, Any] = {"nodes": structure.n, "edges": structure.m}
    facts["directed"] = structure.directed
    problem, reason = pose(
        graph, subject.source, circuits=subject.circuits, distinct=subject.distinct
    )
    if subject.saved is not None:
        reason = subject.saved.reason
    facts["has_circuit" if subject.circuits else "has_trail"] = reason is None
    if reason is not None:
        return facts | {"reason": subject.why_none(reason)}
    if not subject.circuits:
        facts |= {"start": str(graph.nodes[problem.start]), "goal": str(graph.nodes[problem.goal])}
    if (saved := subject.saved) is not None:
        return facts | {"count": saved.count(), "method": saved.method, "size": saved.nodes}
    if subject.method != "zdd" and subject.allow is None:
        facts |= _counting(subject, problem)
    if subject.method not in ("dense", "best"):
        facts |= _listing(subject, problem)
    return facts


def _counting(subject: Subject, problem: Problem) -> dict[str, str]:
    """Of the dearest piece."""
    counters = Count(problem, subject.method, Context(subject.limits)).counters
    if not counters:
        return {"count_method": "splitting", "count_cost": "none"}
    dearest, _ = counters[0]
    return {"count_method": dearest.method, "count_cost": str(dearest.cost)}


def _listing(subject: Subject, problem: Problem) -> dict[str, str]:
    ruled = subject.allow is not None
    check_method(subject.method, counting=False, directed=problem.graph.directed, ruled=ruled)
    rule = None if subject.allow is None else Turns(subject.graph, problem).rule(subject.allow)
    try:
        build = choose_build(problem, rule, subject.method, subject.limits)
    except ResourceLimitError as error:
        return {"list_method": "none", "list_cost": explain(str(error))}
    return {"list_method": build.method, "list_cost": str(build.cost)}
