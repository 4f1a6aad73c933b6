"""Finds the trail with the least sequence of nodes under a rule. That is NP-hard."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from eulerzdd.graph import Ints
from eulerzdd.problem import Turn
from eulerzdd.runtime.run import Run
from eulerzdd.turns.rule import Rule

__all__ = ["least_under_rule"]


def least_under_rule(rule: Rule, ranks: Ints, start: int, run: Run) -> Ints | None:
    """Find the trail from `start` that passes `rule` and has the least sequence of `ranks`.

    Returns its darts, or None if no trail passes. The search backtracks, and tries steps in the
    order of their heads' ranks. It tries each of several parallel edges, since a rule may tell them
    apart.
    """
    problem, graph = rule.problem, rule.problem.graph
    at, rank = graph.vertex_at.tolist(), ranks[graph.vertex_at].tolist()
    exits = [
        sorted((p for p in ports if not (graph.directed and p & 1)), key=lambda p: rank[p ^ 1])
        for ports in graph.ports
    ]
    allows, conflict = rule.allows(run), rule.conflict
    taken: list[list[Turn]] = [[] for _ in range(graph.n)]
    used = [False] * graph.m
    darts: list[int] = []
    heads: list[int] = []
    best, best_heads = None, [graph.n]

    def may_take(turn: Turn) -> bool:
        others = taken[at[turn[0]]]
        return allows(turn) and not (conflict and any(conflict(turn, other) for other in others))

    def ways_on() -> Iterator[int]:
        """Take and yield each possible next step, and undo it when the generator resumes."""
        here = at[darts[-1] ^ 1] if darts else start
        for dart in exits[here]:
            if used[dart >> 1] or (darts and not may_take((darts[-1] ^ 1, dart))):
                continue
            turns = [(darts[-1] ^ 1, dart)] if darts else []
            taken[here] += turns
            used[dart >> 1] = True
            darts.append(dart)
            heads.append(rank[dart ^ 1])
            if heads < best_heads:
                yield dart
            del darts[-1], heads[-1], taken[here][len(taken[here]) - len(turns) :]
            used[dart >> 1] = False

    stack = [ways_on()]
    while stack:
        run.check()
        if next(stack[-1], None) is None:
            stack.pop()
        elif len(darts) < graph.m:
            stack.append(ways_on())
        elif not problem.circuits or may_take((darts[-1] ^ 1, darts[0])):
            best, best_heads = np.array(darts, dtype=np.int32), heads.copy()
    return best
