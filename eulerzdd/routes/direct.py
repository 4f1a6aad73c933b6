"""Trails that need no search: with the fewest U-turns, with no crossing, or least by nodes."""

from __future__ import annotations

from typing import Any

import numpy as np
from _eulerzdd import routes as kernels

from eulerzdd.errors import InputTypeError
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.labels import LabelledGraph
from eulerzdd.problem import Problem
from eulerzdd.turns.rule import Rule
from eulerzdd.wording import option, say

__all__ = ["constructed", "fewest_alike", "least_darts", "node_ranks"]


def constructed(rule: Rule) -> Ints | None:
    """Construct the mates of a trail that passes `rule`, or return None if that needs a search.

    The rule must have no `obstacle`.
    """
    if rule.problem.graph.directed:
        return None
    if rule.kinds is not None:
        return fewest_alike(rule.problem, rule.kinds)
    return None if rule.ring is None else _without_crossing(rule.problem, rule.ring)


def fewest_alike(problem: Problem, kinds: Ints) -> Ints:
    """The mates of an undirected circuit with the fewest turns between two ports of one kind.

    Each vertex's ports are sorted by kind, and each is paired with the port half way round that
    list. The two differ in kind, unless one kind has more than half of the ports. Splicing the
    resulting circuits into one adds no turn within a kind.
    """
    closed = problem.closed
    ports = np.lexsort((kinds, closed.vertex_at)).astype(np.int32)
    at = closed.vertex_at[ports]
    first = (np.cumsum(closed.degrees) - closed.degrees)[at]
    turn, side = np.divmod(np.arange(len(ports)) - first, 2)
    return kernels.splice(
        closed.ends, ports[first + turn + side * (closed.degrees[at] // 2)], kinds
    )


def _without_crossing(problem: Problem, ring: Ints) -> Ints:
    """The mates of an undirected circuit that does not cross itself. There always is one."""
    closed = problem.closed
    places = np.append(ring, [-1, -1])[: 2 * closed.m]
    ports = np.lexsort((places, closed.vertex_at)).astype(np.int32)
    return kernels.splice(closed.ends, ports, np.arange(len(ports), dtype=np.int32))


def node_ranks(graph: LabelledGraph) -> Ints:
    """The place of each vertex when the nodes are sorted. Isolated vertices come last."""
    used = np.flatnonzero(graph.structure.degrees).tolist()
    labels: Any = graph.nodes
    try:
        used.sort(key=labels.__getitem__)
    except TypeError as error:
        raise InputTypeError(
            say("{} needs nodes that can be sorted, but {}", option("smallest", True), error)
        ) from None
    ranks = np.full(graph.structure.n, len(used), dtype=np.int32)
    ranks[used] = np.arange(len(used))
    return ranks


def least_darts(graph: Multigraph, ranks: Ints, start: int) -> Ints:
    """Find the trail from `start` whose sequence of vertex `ranks` is lexicographically least."""
    darts = np.arange(0, 2 * graph.m, 2 if graph.directed else 1, dtype=np.int32)
    tails, heads = graph.vertex_at[darts], graph.vertex_at[darts ^ 1]
    darts = darts[np.argsort(tails.astype(np.int64) * graph.n + ranks[heads], kind="stable")]
    first = np.append(0, np.cumsum(np.bincount(tails, minlength=graph.n))).astype(np.int32)
    return kernels.first_trail(graph.ends, darts, first, start)
