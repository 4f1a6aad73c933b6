"""Exact counts."""

from __future__ import annotations

import os
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

from eulerzdd.api.choose import check_method, choose_build
from eulerzdd.api.pieces import Count, indistinct
from eulerzdd.api.posing import check_distinct, pose
from eulerzdd.io.store.directory import Directory
from eulerzdd.labels import GraphLike, as_labelled
from eulerzdd.limits import Limits
from eulerzdd.problem import Problem
from eulerzdd.runtime.cluster import check_client
from eulerzdd.runtime.context import Context

if TYPE_CHECKING:
    pass

__all__ = ["count_circuits", "count_trails"]


def count_trails(
    G: GraphLike,
    source: Hashable | None = None,
    *,
    distinct: str = "traversals",
    method: str = "auto",
    max_memory: float | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    client: Any = None,
    checkpoint: str | os.PathLike[str] | None = None,
) -> int:
    """The exact number of Euler trails of `G` from `source`.

    Parameters
    ----------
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
    count = _count(*pose(graph, source), method, limits, client, checkpoint)
    return count and count // indistinct(graph.structure, distinct)


def count_circuits(
    G: GraphLike,
    *,
    method: str = "auto",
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
    """
    graph, limits = as_labelled(G), Limits(max_memory, threads, progress)
    return _count(*pose(graph, circuits=True), method, limits, client, checkpoint)


def _count(
    problem: Problem,
    reason: str | None,
    method: str,
    limits: Limits,
    client: Any,
    checkpoint: str | os.PathLike[str] | None,
) -> int:
    check_method(method, counting=True, directed=problem.graph.directed)
    if client is not None:
        check_client(client)
    if method == "zdd" and not (client is None and checkpoint is None):
        raise ValueError('method="zdd" takes no client= or checkpoint=; use "frontier" or "dense"')
    if reason:
        return 0
    if method == "zdd":
        zdd = choose_build(problem, None, method, limits).run()
        with limits.guard("counting the ZDD", "Raise it.") as memory:
            return zdd.index(problem, memory).count()
    directory = None if checkpoint is None else Directory(checkpoint, problem.closed)
    return Count(problem, method, Context(limits, client, directory)).run()
