"""Exact counts."""

from __future__ import annotations

import os
from collections.abc import Hashable
from typing import Any

from eulerzdd.api.distinct import count_distinct
from eulerzdd.api.posing import Question, check_distinct, pose_question
from eulerzdd.io.store.directory import Directory
from eulerzdd.labels import GraphLike
from eulerzdd.planner.counts import check_count
from eulerzdd.runtime.run import Run
from eulerzdd.turns.callbacks import Allow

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
    max_seconds: float | None = None,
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
    run = Run(max_memory, threads, progress, max_seconds, client)
    question = pose_question(G, source, allow=allow, method=method, backend=backend)
    return _count(question, distinct, checkpoint, run)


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
    max_seconds: float | None = None,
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
    run = Run(max_memory, threads, progress, max_seconds, client)
    question = pose_question(G, circuits=True, allow=allow, method=method, backend=backend)
    return _count(question, distinct, checkpoint, run)


def _count(
    question: Question, distinct: str, checkpoint: str | os.PathLike[str] | None, run: Run
) -> int:
    check_distinct(distinct)
    request = question.request
    directory = None if checkpoint is None else Directory(checkpoint, request.problem.closed)
    run = run.but(checkpoint=directory)
    check_count(request, run)
    if question.reason:
        return 0
    if directory is not None:
        directory.claim()
    return count_distinct(request, distinct, run)
