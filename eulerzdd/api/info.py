"""What a count or a set would cost, without doing the work."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from eulerzdd.api.posing import pose, pose_question
from eulerzdd.api.sets import why_no_set
from eulerzdd.engine import Engine
from eulerzdd.errors import InputError, ResourceLimitError
from eulerzdd.labels import GraphLike, LabelledGraph
from eulerzdd.planner.counts import CountPlan, check_count
from eulerzdd.planner.exact import ANY_WIDTH, plan_set
from eulerzdd.runtime.run import Run
from eulerzdd.turns.callbacks import Allow

__all__ = ["graph_facts", "info"]

_LONG_SECONDS = 60


def info(
    G: GraphLike,
    source: Hashable | None = None,
    *,
    circuits: bool = False,
    allow: Allow | None = None,
    distinct: str = "traversals",
    method: str = "auto",
    backend: str = "auto",
    max_memory: float | None = None,
    threads: int | None = None,
) -> dict[str, Any]:
    """Tell whether `G` has a trail, and what counting or holding all of them would cost.

    Parameters
    ----------
    G
        A NetworkX graph, or its edges as pairs, an array, a data frame or a dict of neighbours.
    source
        The node where trails start. By default the first node that can start one.
    circuits
        Whether to ask about circuits in place of trails.
    allow, distinct, method, backend, max_memory, threads
        As for `count_trails`.

    Returns
    -------
    dict
        The graph's size, and the trails' ``start`` and ``goal`` or the ``reason`` that there is
        none. For a count and for a set, ``count_method`` and ``list_method`` name the engine,
        ``count_cost`` and ``list_cost`` predict its work on one thread, and ``count_fallback`` and
        ``list_fallback`` list the engines that would take over. ``instead`` says what to use if
        the work is too large. A count that splits the graph into pieces is described by the piece
        that is predicted to take longest.

    Raises
    ------
    ValueError
        If `method` cannot serve this graph, rule or meaning of `distinct`.
    networkx.NodeNotFound
        If `source` is not a node.

    Examples
    --------
    >>> import networkx as nx
    >>> facts = info(nx.complete_graph(13))
    >>> facts["has_trail"], facts["count_method"], facts["list_method"]
    (True, 'dense', 'frontier')
    """
    run = Run(max_memory, threads)
    given: dict[str, Any] = {"circuits": circuits, "allow": allow, "method": method}
    counting = pose_question(G, source, **given, backend=backend)
    listing = pose_question(counting.graph, source, **given, backend=backend, distinct=distinct)
    graph = counting.graph
    check_count(counting.request, run)
    facts = graph_facts(graph, source, circuits, counting.reason)
    if counting.reason is not None:
        return facts

    def counters() -> list[Engine[Any]]:
        pieces = CountPlan(counting.request, run).pieces
        return list(pieces[0][0]) if pieces else []

    def builders() -> list[Engine[Any]]:
        if cause := why_no_set(graph, distinct, circuits=circuits):
            raise InputError(cause)
        return list(plan_set(listing.request, run))

    is_dear = False
    for job, planned in ("count", counters), ("list", builders):
        try:
            offers = planned()
        except (InputError, ResourceLimitError) as error:
            facts |= {f"{job}_method": "none", f"{job}_cost": error.cause}
            continue
        facts |= _described(job, offers)
        costs = [offer.cost for offer in offers[:1]]
        is_dear |= any(c.seconds > _LONG_SECONDS or c.memory > run.memory for c in costs)
    return facts | ({"instead": ANY_WIDTH} if is_dear else {})


def graph_facts(
    graph: LabelledGraph, source: Hashable | None, circuits: bool, reason: str | None
) -> dict[str, Any]:
    """Describe a graph's size, and its trails' start and goal or the `reason` that it has none."""
    structure = graph.structure
    facts: dict[str, Any] = {
        "nodes": structure.n,
        "edges": structure.m,
        "directed": structure.directed,
    }
    facts["has_circuit" if circuits else "has_trail"] = reason is None
    if reason is not None or circuits:
        return facts | ({"reason": reason} if reason else {})
    problem, _ = pose(graph, source)
    return facts | {"start": graph.nodes[problem.start], "goal": graph.nodes[problem.goal]}


def _described(job: str, offers: list[Engine[Any]]) -> dict[str, str]:
    """Describe the best offer for `job`, which is "count" or "list", and the fallbacks.

    A count has no offer if splitting the graph leaves no piece for an engine.
    """
    if not offers:
        return {f"{job}_method": "splitting", f"{job}_cost": "none"}
    best, *others = offers
    facts = {f"{job}_method": best.method, f"{job}_cost": str(best.cost)}
    if job == "list" and best.backend is not None:
        facts["backend"] = best.backend
    if others:
        names = (" by ".join(filter(None, (offer.method, offer.backend))) for offer in others)
        listed = (f"{name}, {offer.cost}" for name, offer in zip(names, others, strict=True))
        facts[f"{job}_fallback"] = "; then ".join(listed)
    return facts
