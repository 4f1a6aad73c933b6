"""Serves a request for an exact answer, and says what else would work if it is refused."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from eulerzdd.engine import Engine, Request
from eulerzdd.errors import InputError, OutOfTime, ResourceLimitError
from eulerzdd.planner.counts import CountPlan
from eulerzdd.planner.engines import BUILDERS, Diagram
from eulerzdd.planner.plan import Plan
from eulerzdd.runtime.cost import Cost
from eulerzdd.runtime.run import Run
from eulerzdd.units import format_bytes, format_seconds
from eulerzdd.wording import function, option, say

__all__ = ["ANY_WIDTH", "attempt_set", "build_set", "count", "plan_set"]

ANY_WIDTH = say(
    "At any width, {} estimates the count, {} draws nearly uniformly, and {} and {} give one "
    "trail.",
    function("estimate_trails"),
    function("sample_trails", "sample --approximate"),
    function("find_trail"),
    function("cheapest_trail"),
)

_LARGE_CLUSTER = Cost(1000 * 86_400, 1e13, "")  # what it can do in a day
_YEAR = 365 * 86_400


def plan_set(request: Request, run: Run) -> Plan[Diagram]:
    return Plan(BUILDERS, request, run, has_order=True)


def build_set(request: Request, run: Run) -> Diagram:
    """The diagram of the request's trails."""
    plan = plan_set(request, run)
    try:
        return plan.execute(run)
    except ResourceLimitError as error:
        if not isinstance(error, OutOfTime):
            error.amend(*_instead_of_a_set(plan, request, run))
        error.amend(ANY_WIDTH)
        raise


def attempt_set(request: Request, run: Run) -> Diagram | None:
    """Build the diagram, or return None if it would cost too much.

    A refusal that depends on the machine is raised instead, so that the caller does not give
    different answers on different machines.
    """
    try:
        return plan_set(request, run).execute(run)
    except ResourceLimitError as error:
        if run.depends_on_machine(error):
            raise
    return None


def count(request: Request, run: Run) -> int:
    """The number of the request's traversals."""
    plan = None
    try:
        plan = CountPlan(request, run)
        return plan.execute(run)
    except ResourceLimitError as error:
        if not (request.is_attempt or isinstance(error, OutOfTime)):
            error.amend(*_instead_of_a_count(plan, request, run))
        if request.rule is not None or not request.problem.graph.directed:
            error.amend(ANY_WIDTH)
        raise


def _instead_of_a_set(failed: Plan[Diagram], request: Request, run: Run) -> Iterator[str]:
    """Yield the ways out after a set was refused: another engine, a count, or plain listing."""
    free = replace(request, method="auto", backend="auto")
    methods = {offer.method for offer in failed.tried}
    with suppress(ResourceLimitError):
        if request.backend == "graphillion":
            yield from _other_offer(
                plan_set(replace(request, backend="auto"), run), failed.tried, run
            )
        plan = failed if request.method == "auto" else plan_set(free, run)
        yield from _other_offer((o for o in plan if o.method not in methods), failed.tried, run)
    with suppress(ResourceLimitError, InputError):
        if all(_fits(plan.best.cost, run) for plan, _ in CountPlan(free, run).pieces):
            yield say("{} can count them.", function("count_trails"))
    if request.rule is None:
        lister = function("iter_trails", "list --method backtrack")
        yield say("{} lists them one by one, with no diagram.", lister)


def _instead_of_a_count(failed: CountPlan | None, request: Request, run: Run) -> Iterator[str]:
    """Yield the ways out after a count was refused: another engine, a cluster, or a checkpoint."""
    tried = [offer for plan, _ in (failed.pieces if failed else ()) for offer in plan.tried]
    if request.method != "auto":
        with suppress(ResourceLimitError):
            free = CountPlan(replace(request, method="auto", backend="auto"), run)
            for dearest, _ in free.pieces[:1]:
                yield from _other_offer(dearest, tried, run)
    # Only the engines without back ends run on a cluster or keep a checkpoint.
    costs = [offer.cost for offer in tried if offer.is_parallel and offer.backend is None]
    if run.client is None and any(
        c.seconds <= _LARGE_CLUSTER.seconds and c.memory <= _LARGE_CLUSTER.memory for c in costs
    ):
        yield say("A Dask cluster can share the work: see {}.", option("client"))
    if run.checkpoint is None and any(
        c.memory <= run.memory and not run.admits(c) and c.seconds <= _YEAR * run.workers
        for c in costs
    ):
        yield say("With {}, the time limit rises from a day to a year.", option("checkpoint"))


def _other_offer(
    offers: Iterable[Engine[Any]], tried: list[Engine[Any]], run: Run
) -> Iterator[str]:
    """Name the first of `offers` that fits and was not tried."""
    for offer in offers:
        backends = [other.backend for other in tried if other.method == offer.method]
        if offer.backend not in backends and _fits(offer.cost, run):
            name = option("backend", offer.backend) if backends else option("method", offer.method)
            seconds, memory = format_seconds(offer.cost.seconds), format_bytes(offer.cost.memory)
            yield say("{} is predicted to take {} and {}.", name, seconds, memory)
            return


def _fits(cost: Cost, run: Run) -> bool:
    return cost.memory <= run.memory and run.admits(cost)
