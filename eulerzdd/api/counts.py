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
    """Count the Euler trails of `G` from `source`, exactly.

    Parameters
    ----------
    G
        A NetworkX graph, or its edges as pairs, an array, a data frame or a dict of neighbours.
    source
        The node where trails start. By default the first node that can start one.
    allow
        A rule: ``allow(a, b)`` says whether step `b` may follow step `a`. See `eulerzdd.rules`.
    distinct
        What tells two trails apart: their ``"traversals"``, in which an undirected loop can be
        walked two ways, their ``"edges"``, or their sequence of ``"vertices"``.
    method
        The engine: ``"frontier"``, ``"tree"``, ``"dense"``, ``"best"``, ``"zdd"``, or ``"auto"``
        for the one that is predicted to be quickest.
    backend
        Who searches the line graph for the ZDD: ``"graphillion"``, ``"native"``, or ``"auto"`` for
        Graphillion where it is quick. Both give the same diagram.
    max_memory, threads, progress
        The bytes to use (by default most of what is free), the threads (all cores), and whether to
        show a progress bar (at a terminal or in a notebook).
    max_seconds
        The time allowed. By default there is no limit.
    client
        A ``dask.distributed.Client`` that shares the work of the frontier and the dense count.
    checkpoint
        A directory in which the count keeps its state. The same call resumes from it.

    Returns
    -------
    int
        The number of trails; 0 if there is none.

    Raises
    ------
    ResourceLimitError
        If the work is too large for a limit. The message says what else would work.
    ValueError
        If `method` cannot serve this graph, rule or meaning of `distinct`.
    networkx.NodeNotFound
        If `source` is not a node.

    Notes
    -----
    A count needs less memory than a set, and so reaches larger graphs.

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
    """Count the Euler circuits of `G` exactly: closed trails up to rotation and reversal.

    Parameters
    ----------
    G, allow, distinct, method, backend
        As for `count_trails`.
    max_memory, threads, progress, max_seconds, client, checkpoint
        As for `count_trails`.

    Returns
    -------
    int
        The number of circuits; 0 if there is none.

    Raises
    ------
    ResourceLimitError
        If the work is too large for a limit. The message says what else would work.
    ValueError
        If `method` cannot serve this graph, rule or meaning of `distinct`.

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
