"""Tree decompositions with their predicted cost, and the search for a cheap one."""

from __future__ import annotations

import math

from _eulerzdd import tree as kernels

from eulerzdd.graph import Ints, Multigraph
from eulerzdd.lazy import cached_property
from eulerzdd.runtime.cost import Cost
from eulerzdd.runtime.run import Run
from eulerzdd.structure.order import positions
from eulerzdd.units import format_count

__all__ = ["Decomposition", "improved", "min_fill"]

_SECONDS_PER_WORK = 1e-9  # native/tree/work.hpp has the unit
_HOPELESS_STATES = 1e80  # near this the kernel's estimates stop growing

# The search estimates its own time from these rates and never reads the clock, so its result is
# reproducible.
_SECONDS_PER_MOVE = 6e-6
_SECONDS_PER_VERTEX = 6e-6  # of predicting a decomposition
_FIRST_MOVES = 100
_SHARE_OF_COUNT = 0.1
_MAX_SEARCH_SECONDS = 0.5
_MAX_HORIZON = 3600.0


class Decomposition:
    """The tree decomposition that comes from eliminating a graph's vertices in `order`.

    The graph is connected, and has even degrees and no loop.
    """

    def __init__(self, graph: Multigraph, order: Ints, run: Run) -> None:
        self.graph, self.order = graph, order
        self.plan = kernels.Plan(graph.n, positions(order, graph.n)[graph.ends], run.check)
        self.seconds = self.plan.work_before(graph.n) * _SECONDS_PER_WORK

    @cached_property
    def cost(self) -> Cost:
        """What a count on this decomposition is predicted to take."""
        over = "over " * (self.plan.states > _HOPELESS_STATES)
        size = f"{over}{format_count(self.plan.states)} states in its largest table"
        return Cost(self.seconds, self.plan.bytes, size)

    def fraction(self, step: int, work: float) -> float:
        """The share of a count that is done after `step` vertices, and `work` on the next."""
        before, n = self.plan.work_before, self.graph.n
        return min(before(step) + work, before(min(step + 1, n))) / before(n)

    def annealed(self, moves: int, seed: int, run: Run) -> Decomposition:
        """Anneal for `moves` moves, and return the resulting decomposition. It may be worse."""
        return Decomposition(self.graph, self.order[self.plan.anneal(moves, seed, run.check)], run)


def min_fill(graph: Multigraph, seed: int, run: Run) -> Decomposition | None:
    """The min-fill decomposition, with ties broken by `seed`, or None if it is too wide."""
    order = kernels.min_fill(graph.n, graph.ends, seed, run.check)
    return Decomposition(graph, order, run) if len(order) == graph.n else None


def improved(best: Decomposition, horizon: float, run: Run) -> Decomposition:
    """Search for a cheaper decomposition than `best`, and return the cheapest found.

    The search takes a small share of the count's predicted time, or of `horizon` if that is less.
    Each round is longer than the last. Odd rounds anneal the best decomposition so far, and even
    rounds a new one from `min_fill`.
    """
    graph, moves, spent, seed = best.graph, _FIRST_MOVES + best.graph.n // 2, 0.0, 0
    while True:
        seed += 1
        is_fresh = seed % 2 == 0
        spent += moves * _SECONDS_PER_MOVE + (1 + is_fresh) * graph.n * _SECONDS_PER_VERTEX
        if spent > _worth(best.seconds, min(horizon, _MAX_HORIZON)):
            return best
        start = (is_fresh and min_fill(graph, seed, run)) or best
        best = min(best, start, start.annealed(moves, seed, run), key=lambda each: each.seconds)
        moves += moves // 4


def _worth(seconds: float, horizon: float) -> float:
    """How long to search for a count that is predicted to take `seconds`.

    A count that would take far longer than `horizon` is unlikely to be chosen, so it gets little.
    """
    at_stake = min(seconds, horizon * math.sqrt(horizon / seconds))
    return min(_SHARE_OF_COUNT * at_stake, _MAX_SEARCH_SECONDS)
