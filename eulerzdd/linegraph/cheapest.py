"""The sets of a ZDD in ascending total cost."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count, pairwise
from typing import Any

import numpy as np

from eulerzdd.linegraph.zdd import Zdd

__all__ = ["ascending"]

Number = int | float | Fraction
# The variables taken so far, as a linked list: (the last, the others).
Taken = tuple[int, Any] | None


def ascending(zdd: Zdd, costs: Sequence[Number]) -> Iterator[tuple[Number, list[int]]]:
    """Each set's total cost and its variables. An infinite cost forbids a variable.

    Totals are exact, and rounded once if a cost is a float, so they do ascend.
    """
    forbidden = np.array([cost == math.inf for cost in costs], dtype=np.bool_)
    if forbidden.any():
        zdd = zdd.without(forbidden)
    if not zdd.nodes:
        return
    finite = [0 if cost == math.inf else cost for cost in costs]
    kinds = set(map(type, finite))
    kind: Any = float if float in kinds else Fraction if Fraction in kinds else int
    exact = [Fraction(cost) for cost in finite]
    unit = math.lcm(*(cost.denominator for cost in exact))
    weights = [int(cost * unit) for cost in exact]
    least = _least_totals(zdd, weights)

    # A queue entry stands for all ways on from a node. Following the cheapest leaves one entry
    # for each other branch on the way.
    tick = count(0, -1)
    root = len(zdd.table) - 1
    queue: list[tuple[int, int, int, Taken]] = [(int(least[root]), next(tick), root, None)]
    while queue:
        total, _, node, taken = heapq.heappop(queue)
        while node > 1:
            variable, low, high = zdd.table[node].tolist()
            extra = int(least[high]) + weights[variable] - int(least[low])
            if low and extra >= 0:
                heapq.heappush(queue, (total + extra, next(tick), high, (variable, taken)))
                node = low
                continue
            if low:
                heapq.heappush(queue, (total - extra, next(tick), low, taken))
            node, taken = high, (variable, taken)
        variables = []
        while taken is not None:
            variable, taken = taken
            variables.append(variable)
        yield kind(Fraction(total, unit)), variables


def _least_totals(zdd: Zdd, weights: list[int]) -> np.ndarray:
    """For each node its cheapest set's total, one variable at a time."""
    bound = 2 * sum(map(abs, weights)) + 1
    least = np.zeros(len(zdd.table), dtype=np.int64 if bound < 2**62 else object)
    least[0] = bound
    variables, low, high = zdd.table.T
    for begin, end in pairwise([*(np.flatnonzero(np.diff(variables)) + 1).tolist(), len(least)]):
        taking = least[high[begin:end]] + weights[variables[begin]]
        least[begin:end] = np.minimum(least[low[begin:end]], taking)
    return least
