"""Exact counts."""

from __future__ import annotations

import os
from collections.abc import Hashable
from typing import Any

from eulerzdd.api.choose import check_backend, check_method, is_tiny
from eulerzdd.api.distinct import count_distinct
from eulerzdd.api.pieces import Count
from eulerzdd.api.posing import check_distinct, pose
from eulerzdd.errors import InputError
from eulerzdd.frontier.count import count_unplanned
from eulerzdd.io.store.directory import Directory
from eulerzdd.labels import GraphLike, LabelledGraph, as_labelled
from eulerzdd.limits import Limits
from eulerzdd.linegraph.build import ZddBuild
from eulerzdd.problem import Problem
from eulerzdd.runtime.cluster import check_client
from eulerzdd.runtime.context import Context
from eulerzdd.trailset.index import index_of
from eulerzdd.turns.callbacks import Allow, Turns
from eulerzdd.turns.u_turns import no_u_turn, unavoidable

__all__ = ["count_circuits", "count_trails"]


def count_trails(
    G: GraphLike,
    source: Hashable | None = None,
    *,
    allow: Allow | None = None,
    distinct: str = "traversals",
    method: str = "auto",
    backend: str = "auto",
    max_memory: float | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    client: Any = None,
    checkpoint: str | os.PathLike[str] | None = None,
) -> int:
    """The exact number of Euler trails of `G` from `source`.

    Parameters
    ----------
    allow
        Counts under a rule, by a sweep of the line graph that holds only the layers in use.
    distinct
        Also ``"vertices"``: trails with the same sequence of vertices are one.
    method
        Also ``"dense"`` (undirected) and ``"best"`` (directed). ``"auto"`` takes the cheapest.
    client
        A ``dask.distributed.Client`` on which the frontier and the dense count run.
    checkpoint
        A directory in which the count keeps its state. The same call resumes from it.

    The other arguments are those of `enumerate_trails`.

    Examples
    --------
    >>> import networkx as nx
    >>> count_trails(nx.complete_graph(9))
    3646080228084940800
    >>> count_trails([("a", "b")] * 3), count_trails([("a", "b")] * 3, distinct="vertices")
    (6, 1)
    """
    graph, limits = as_labelled(G), Limits(max_memory, threads, progress)
    check_distinct(distinct)
    return _count(
        graph, *pose(graph, source), allow, distinct, method, backend, limits, client, checkpoint
    )


def count_circuits(
    G: GraphLike,
    *,
    allow: Allow | None = None,
    distinct: str = "traversals",
    method: str = "auto",
    backend: str = "auto",
    max_memory: float | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    client: Any = None,
    checkpoint: str | os.PathLike[str] | None = None,
) -> int:
    """The exact number of Euler circuits of `G`. The arguments are those of `count_trails`.

    Examples
    --------
    >>> import networkx as nx
    >>> count_circuits(nx.complete_graph(5)), count_circuits(nx.complete_graph(5, nx.DiGraph))
    (132, 972000)
    >>> dominoes = [(a, b) for a in range(5) for b in range(a, 5)]
    >>> count_circuits(dominoes), count_circuits(dominoes, distinct="edges")
    (135168, 4224)
    """
    graph, limits = as_labelled(G), Limits(max_memory, threads, progress)
    check_distinct(distinct)
    return _count(
        graph,
        *pose(graph, circuits=True),
        allow,
        distinct,
        method,
        backend,
        limits,
        client,
        checkpoint,
    )


def _count(
    graph: LabelledGraph,
    problem: Problem,
    reason: str | None,
    allow: Allow | None,
    distinct: str,
    method: str,
    backend: str,
    limits: Limits,
    client: Any,
    checkpoint: str | os.PathLike[str] | None,
) -> int:
    check_method(method, counting=True, directed=problem.graph.directed, ruled=allow is not None)
    method = check_backend(backend, method)
    rule = None if allow is None else Turns(graph, problem).rule(allow)
    if rule is not None and not (client is None and checkpoint is None):
        raise InputError("a count under allow= takes no client= or checkpoint=")
    if client is not None:
        check_client(client)
    if method == "zdd" and not (client is None and checkpoint is None):
        instead = '"best"' if problem.graph.directed else '"frontier" or "dense"'
        raise InputError(f'method="zdd" takes no client= or checkpoint=; use {instead}')
    if reason or (allow is no_u_turn and unavoidable(graph, problem)):
        return 0
    directory = None if checkpoint is None else Directory(checkpoint, problem.closed)

    def traversals(part: Problem) -> int:
        if rule is not None or method == "zdd":
            zdd = ZddBuild(part, rule, limits, backend=backend)
            if zdd.backend == "native" or (rule is not None and backend == "auto"):
                return zdd.count()
            return index_of(zdd.run(), part, limits).count
        if method == "auto" and checkpoint is None and is_tiny(part.graph):
            return count_unplanned(part.closed)
        return Count(part, method, Context(limits, client, directory)).run()

    return count_distinct(problem, distinct, traversals, rule)
