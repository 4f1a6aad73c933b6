"""Counts a problem's trails: split it, count each piece by the best means, and multiply."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

from eulerzdd.api.choose import choose_counter
from eulerzdd.problem import Problem
from eulerzdd.runtime.context import Context
from eulerzdd.runtime.progress import progress_bar
from eulerzdd.structure.factorials import product
from eulerzdd.structure.split import split

__all__ = ["Count"]


class Count:
    """A count that is planned but not run. It tells the two ways round a loop apart."""

    def __init__(
        self, problem: Problem, method: str, context: Context, horizon: float = math.inf
    ) -> None:
        self.context = context
        self.factor, pieces = split(problem.closed)
        self.counters = [
            (choose_counter(piece, method, context, horizon), times) for piece, times in pieces
        ]
        # The dearest goes first, so that a refusal comes at once.
        self.counters.sort(key=lambda pair: -pair[0].cost.seconds)
        self.seconds = sum(counter.cost.seconds for counter, _ in self.counters)

    def run(self, check: Callable[[], object] = lambda: None) -> int:
        factors, done = [self.factor], 0.0
        with progress_bar("counting", self.context.limits.progress) as report:

            def report_piece(before: float, seconds: float, fraction: float) -> None:
                check()
                report((before + fraction * seconds) / self.seconds)

            for counter, times in self.counters:
                seconds = counter.cost.seconds
                circuits = counter.count(self.context, partial(report_piece, done, seconds))
                factors.append(circuits**times)
                done += seconds
        return product(factors)
