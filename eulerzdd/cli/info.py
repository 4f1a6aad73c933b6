"""What ``eulerzdd info`` finds out, without doing the work."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from eulerzdd.api.choose import check_backend, check_method, choose_build
from eulerzdd.api.pieces import Count
from eulerzdd.api.posing import pose
from eulerzdd.cli.output import write_records
from eulerzdd.cli.report import explain
from eulerzdd.cli.subject import Subject
from eulerzdd.errors import ResourceLimitError
from eulerzdd.limits import ANY_WIDTH
from eulerzdd.linegraph.build import ZddBuild
from eulerzdd.problem import Problem
from eulerzdd.runtime.context import Context
from eulerzdd.runtime.cost import Cost
from eulerzdd.turns.callbacks import Turns

__all__ = ["info"]

_LONG_SECONDS = 60


def info(subject: Subject, options: Namespace) -> None:
    def as_text(record: dict[str, Any]) -> Iterator[str]:
        for name, value in record.items():
            shown = ("yes" if value else "no") if isinstance(value, bool) else value
            yield f"{name.replace('_', ' ')}: {shown}"

    write_records([_describe(subject)], options.format, as_text)


def _describe(subject: Subject) -> dict[str, Any]:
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
    method = check_backend(subject.backend, subject.method)
    if method != "zdd" and subject.allow is None:
        facts |= _counting(subject, problem)
    if method != "dense":
        facts |= _listing(subject, problem, method)
    costs = {name: cost for name, cost in facts.items() if isinstance(cost, Cost)}
    if any(c.seconds > _LONG_SECONDS or c.memory > subject.limits.memory for c in costs.values()):
        facts["instead"] = explain(ANY_WIDTH)
    return facts | {name: str(cost) for name, cost in costs.items()}


def _counting(subject: Subject, problem: Problem) -> dict[str, Any]:
    """Of the dearest piece."""
    counters = Count(problem, subject.method, Context(subject.limits)).counters
    if not counters:
        return {"count_method": "splitting", "count_cost": "none"}
    dearest, _ = counters[0]
    return {"count_method": dearest.method, "count_cost": dearest.cost}


def _listing(subject: Subject, problem: Problem, method: str) -> dict[str, Any]:
    ruled = subject.allow is not None
    check_method(method, counting=False, directed=problem.graph.directed, ruled=ruled)
    rule = None if subject.allow is None else Turns(subject.graph, problem).rule(subject.allow)
    try:
        build = choose_build(problem, rule, method, subject.limits, subject.backend)
    except ResourceLimitError as error:
        return {"list_method": "none", "list_cost": explain(str(error))}
    facts = {"list_method": build.method, "list_cost": build.cost}
    return facts | ({"backend": build.backend} if isinstance(build, ZddBuild) else {})
