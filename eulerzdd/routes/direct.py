"""Trails that need no search: the fewest U-turns, no crossing, the least in label order."""

from __future__ import annotations

from typing import Any

import numpy as np
from _eulerzdd import routes as kernels

from eulerzdd.errors import InputTypeError
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.labels import LabelledGraph
from eulerzdd.problem import Problem
from eulerzdd.turns.u_turns import far_ends

__all__ = ["fewest_u_turns", "label_ranks", "least_darts", "without_crossing"]


def fewest_u_turns(problem: Problem) -> Ints:
    """The mates of an undirected circuit with no more U-turns than each vertex forces.

    Sorted by neighbour, each port is paired with that half way round, which is another neighbour's
    unless one has more than half. Joining the circuits then adds no U-turn.
    """
    closed, far = problem.closed, far_ends(problem)
    ports = np.lexsort((far, closed.vertex_at)).astype(np.int32)
    at = closed.vertex_at[ports]
    first = (np.cumsum(closed.degrees) - closed.degrees)[at]
    turn, side = np.divmod(np.arange(len(ports)) - first, 2)
    return kernels.splice(closed.ends, ports[first + turn + side * (closed.degrees[at] // 2)], far)


def without_crossing(problem: Problem, ring: Ints) -> Ints:
    """The mates of an undirected circuit that does not cross itself. There always is one."""
    closed = problem.closed
    places = np.append(ring, [-1, -1])[: 2 * closed.m]
    ports = np.lexsort((places, closed.vertex_at)).astype(np.int32)
    return kernels.splice(closed.ends, ports, np.arange(len(ports), dtype=np.int32))


def label_ranks(graph: LabelledGraph) -> Ints:
    """The place of each vertex in the order of the labels. Isolated vertices come last."""
    used = np.flatnonzero(graph.structure.degrees).tolist()
    labels: Any = graph.nodes
    try:
        used.sort(key=labels.__getitem__)
    except TypeError as error:
        raise InputTypeError(f"smallest=True needs nodes that can be sorted, but {error}") from None
    ranks = np.full(graph.structure.n, len(used), dtype=np.int32)
    ranks[used] = np.arange(len(used))
    return ranks


def least_darts(graph: Multigraph, ranks: Ints, start: int) -> Ints:
    """The trail from `start` whose vertices have the least sequence of `ranks`."""
    darts = np.arange(0, 2 * graph.m, 2 if graph.directed else 1, dtype=np.int32)
    tails, heads = graph.vertex_at[darts], graph.vertex_at[darts ^ 1]
    darts = darts[np.argsort(tails.astype(np.int64) * graph.n + ranks[heads], kind="stable")]
    first = np.append(0, np.cumsum(np.bincount(tails, minlength=graph.n))).astype(np.int32)
    return kernels.first_trail(graph.ends, darts, first, start)
