"""Counts a problem's trails: split it, count each piece by the best means, and multiply."""

from __future__ import annotations

import math
from collections import Counter
from functools import partial

import numpy as np

from eulerzdd.api.choose import choose_counter
from eulerzdd.graph import Multigraph
from eulerzdd.problem import Problem
from eulerzdd.runtime.context import Context
from eulerzdd.runtime.progress import progress_bar
from eulerzdd.structure.split import product, split

__all__ = ["Count", "indistinct"]


class Count:
    """A count that is planned but not run. It tells the two ways round a loop apart."""

    def __init__(self, problem: Problem, method: str, context: Context) -> None:
        self.context = context
        self.factor, pieces = split(problem.closed)
        self.counters = [(choose_counter(piece, method, context), times) for piece, times in pieces]
        # The dearest goes first, so that a refusal comes at once.
        self.counters.sort(key=lambda pair: -pair[0].cost.seconds)
        self.seconds = sum(counter.cost.seconds for counter, _ in self.counters)

    def run(self) -> int:
        factors, done = [self.factor], 0.0
        with progress_bar("counting", self.context.limits.progress) as report:

            def report_piece(before: float, seconds: float, fraction: float) -> None:
                report((before + fraction * seconds) / self.seconds)

            for counter, times in self.counters:
                seconds = counter.cost.seconds
                circuits = counter.count(self.context, partial(report_piece, done, seconds))
                factors.append(circuits**times)
                done += seconds
        return product(factors)


def indistinct(graph: Multigraph, distinct: str) -> int:
    """How many traversals make one trail under this meaning of `distinct`."""
    if distinct == "traversals":
        return 1
    directions: int = 1 if graph.directed else 2 ** int(graph.loops.sum())
    if distinct == "edges":
        return directions
    sizes = Counter(np.unique(graph.bundles(), return_counts=True)[1].tolist())
    return directions * product(math.factorial(size) ** times for size, times in sizes.items())
