"""Searches for the vertex order of a sweep, for the line-graph ZDD and the frontier engine.

The work of a sweep is the number of ways to pair the edges of each cut, so the order matters more
than anything else: two more edges on a cut of 16 cost a factor of 17.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np
from _eulerzdd import structure as kernels
from numpy.typing import NDArray

from eulerzdd.graph import Ints, Multigraph

__all__ = ["OrderSearch", "positions"]

# The search counts its work in edges looked at, never in time, so its result is reproducible.
_SECONDS_PER_WORK = 2e-8
_SHARE_OF_SWEEP = 0.1
_MAX_WORK = 60_000_000
_HUB_DEGREE = 200
_MAX_BEAM_ENTRIES = 4_000_000


class OrderSearch:
    """Orders a connected graph without loops, by ever wider beam searches and annealing.

    It minimises the predicted time of the sweep. A vertex takes its weight times `unit_seconds` for
    each state on the cuts before and after it. `merge` says that the engine merges states that
    differ only in which edge end at a vertex is which.
    """

    def __init__(
        self, graph: Multigraph, weights: NDArray[np.float64], *, merge: bool, unit_seconds: float
    ) -> None:
        self._unit_seconds = unit_seconds
        self._rounds = _rounds(graph, weights, merge)
        self._reached = next(self._rounds)

    def order(self, horizon: float = math.inf, check: Callable[[], object] = lambda: None) -> Ints:
        """Search, and return the best order found.

        The search takes a small share of the sweep's predicted time, or of `horizon` if that is
        less. A later call with a longer horizon goes on where this one stopped.
        """
        while self.improve(horizon):
            check()
        return self.best

    @property
    def best(self) -> Ints:
        """The best order so far."""
        return self._reached[0]

    def improve(self, horizon: float = math.inf) -> bool:
        """Search for one more round and return True, or return False if that exceeds the budget."""
        _, cost, next_work = self._reached
        worth = _SHARE_OF_SWEEP * min(cost * self._unit_seconds, horizon) / _SECONDS_PER_WORK
        if next_work > min(worth, _MAX_WORK):
            return False
        self._reached = next(self._rounds)
        return True


def _rounds(
    graph: Multigraph, weights: NDArray[np.float64], merge: bool
) -> Iterator[tuple[Ints, float, float]]:
    """Search in rounds. After each, yield the best order, its cost, and the total work that one
    more round would reach (infinity after the last).
    """
    everywhere = np.arange(graph.n, dtype=np.int32)
    if graph.n <= 1:
        yield everywhere, 0, math.inf
    model = kernels.CutModel(graph.n, graph.ends, weights, merge)
    # Two breadth-first searches find two far ends of the graph. The second one's order is the
    # fallback if the beam search runs out of budget.
    far_end = kernels.breadth_first(graph.n, graph.ends, 0, _HUB_DEGREE)[-1:]
    best = kernels.breadth_first(graph.n, graph.ends, int(far_end[0]), _HUB_DEGREE)
    least, spent, width = math.inf, 0, 1
    while True:
        # The cheapest start may lie in the middle of a long graph, so try both of its ends too.
        beam_work = 0
        for starts in (far_end, best[-1:], everywhere):
            order, cost, work = model.beam(starts, width, _MAX_WORK // 4 + 8 * graph.m)
            if len(order) < graph.n:
                yield best, least, math.inf
            if cost < least:
                best, least = order, cost
            beam_work += work
        spent += 2 * beam_work  # a beam's step costs twice an annealing's
        work = 4 * beam_work
        yield best, least, spent + 2 * work
        for start in (best, best[::-1].copy()):
            order, cost, _ = model.anneal(start, work)
            if cost < least:
                best, least = order, cost
        spent += 2 * work
        width *= 3
        too_wide = width * graph.n > _MAX_BEAM_ENTRIES or width > 2**graph.n
        yield best, least, math.inf if too_wide else spent + 30 * beam_work


def positions(order: Ints, n: int) -> Ints:
    """The place of each of `n` items in `order`; 0 for those that are not in it."""
    places = np.zeros(n, dtype=np.int32)
    places[order] = np.arange(len(order))
    return places
