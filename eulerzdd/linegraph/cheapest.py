"""The sets of a ZDD in ascending total cost."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import count
from typing import Any

import numpy as np
from _eulerzdd import linegraph as kernels

from eulerzdd.linegraph.zdd import Zdd
from eulerzdd.runtime.run import Run
from eulerzdd.turns.callbacks import Number

__all__ = ["ascending"]

# The variables taken so far, as a linked list: (the last, the others).
Taken = tuple[int, Any] | None


def ascending(zdd: Zdd, costs: Sequence[Number], run: Run) -> Iterator[tuple[Number, list[int]]]:
    """Yield the total cost and the variables of each set of the ZDD, the cheapest first.

    An infinite cost forbids a variable. Totals are summed exactly. If some cost is a float, each
    total is rounded only at the end, so rounding cannot put them out of order.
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
    weights = [cost.numerator * (unit // cost.denominator) for cost in exact]
    # All sets have the same size, so subtracting a constant from every weight keeps their order.
    offset = min(weights)
    weights = [weight - offset for weight in weights]
    least = _least_totals(zdd, weights, run)

    # Best-first search. A queue entry stands for all sets that continue from one node, and is keyed
    # by the least total among them. After popping an entry, follow its cheapest path down to the
    # terminal, and push an entry for each branch that is not taken.
    tick = count(0, -1)
    root = len(zdd.table) - 1
    queue: list[tuple[int, int, int, Taken]] = [(least(root), next(tick), root, None)]
    while queue:
        total, _, node, taken = heapq.heappop(queue)
        while node > 1:
            variable, low, high = zdd.table[node].tolist()
            if low:
                extra = least(high) + weights[variable] - least(low)
                if extra >= 0:
                    heapq.heappush(queue, (total + extra, next(tick), high, (variable, taken)))
                    node = low
                    continue
                heapq.heappush(queue, (total - extra, next(tick), low, taken))
            node, taken = high, (variable, taken)
        variables = []
        while taken is not None:
            variable, taken = taken
            variables.append(variable)
        yield kind(Fraction(total + offset * len(variables), unit)), variables


def _least_totals(zdd: Zdd, weights: list[int], run: Run) -> Callable[[int], int]:
    """Return a function from each node to the least total weight of a set below it.

    The weights must not be negative.
    """
    width = sum(weights).bit_length() // 64 + 1
    run.require("listing by cost, with costs of so many digits,", 8 * width * zdd.nodes)
    packed = b"".join(weight.to_bytes(8 * width, "little") for weight in weights)
    limbs = kernels.least_totals(zdd.table, np.frombuffer(packed, dtype=np.uint64), width).data
    return lambda node: int.from_bytes(limbs[node * width : (node + 1) * width], "little")
