"""Puts the passes of a walk in order: with the fewest U-turns, and then with little turning."""

from __future__ import annotations

import random
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain
from operator import attrgetter

import numpy as np

from eulerzdd.errors import OutOfTime
from eulerzdd.graph import Floats, Ints
from eulerzdd.labels import LabelledGraph
from eulerzdd.montecarlo.search import Search
from eulerzdd.runtime.run import Run
from eulerzdd.streets.job import Passes
from eulerzdd.streets.reach import Ends
from eulerzdd.streets.steps import Order, Steps
from eulerzdd.streets.town import Town
from eulerzdd.turns.geometry import Geometry
from eulerzdd.turns.rule import Prices
from eulerzdd.turns.table import tabulate

__all__ = ["in_order"]

# The cost of a U-turn, in degrees. It is more than any exchange of two turns can save.
_U_TURN = 1000.0
# The order is improved only if the table of turns has at most `_MAX_CELLS_PER_STEP` cells for each
# step, plus `_FEW_CELLS`.
_MAX_CELLS_PER_STEP, _FEW_CELLS = 100, 10_000
# Work is bounded by counts, not by the clock, so that it gives the same walk each time.
_ANNEALED_STEPS = 500_000  # the budget for annealing, in sweeps times steps of the walk
_FIRST_SWEEPS = 16  # in the first round of annealing; each further round doubles them
# The budget for reversing cycles, in rounds times steps of the walk, and the most rounds.
_REVERSED_STEPS, _MAX_ROUNDS = 100_000, 30
_FEW_STEPS = 200


def in_order(town: Town, passes: Passes, ends: Ends, seed: int, run: Run) -> Ints:
    """Return the darts of the walk in walking order. If time runs out, the best order so far."""
    darts = np.arange(len(passes), dtype=np.int32).repeat(passes)
    if not len(darts):
        return darts
    best = Steps(town, darts, ends).plain_order()
    degrees = best.steps.problem.closed.degrees
    if degrees @ degrees > _MAX_CELLS_PER_STEP * len(darts) + _FEW_CELLS:
        return best.darts()
    with suppress(OutOfTime):
        if best.steps.problem.graph.directed:
            for order in _with_few_u_turns(best.steps, seed, run):
                best = min(best, order, key=attrgetter("u_turns"))
        if town.geometry is not None:
            prices = _turning_prices(town.geometry, best.steps.ports)
            for order in _annealed(best, prices, _ANNEALED_STEPS, seed, run):
                best = min(order, best, key=attrgetter("u_turns"))
    return best.darts()


def _annealed(first: Order, prices: Prices, work: int, seed: int, run: Run) -> Iterator[Order]:
    """Yield the cheapest order so far after each round of annealing, starting from `first`.

    It stops before a round whose sweeps, times the steps of the walk, would exceed `work`.
    """
    steps, problem = first.steps, first.steps.problem
    graph = LabelledGraph(problem.graph, steps.town.graph.nodes)
    search = Search(graph, problem, tabulate(problem, None, prices, run), seed, run)
    search.offer(first.mates)
    for sweeps in chain([0], search.improve(run)):
        assert search.mates is not None
        yield Order(steps, search.mates)
        if max(2 * sweeps, _FIRST_SWEEPS) * len(steps.darts) > work:
            return


def _turning_prices(geometry: Geometry, ports: Ints) -> Prices:
    """Price a turn by its angle, and a U-turn far higher. An edge of length 0 counts as 90°."""
    tails, heads = geometry.rays(strict=False)
    leaving = heads - tails
    leaving /= np.maximum(np.hypot.reduce(leaving, axis=1, keepdims=True), np.finfo(float).tiny)

    def costs(p: Ints, q: Ints) -> Floats:
        cosines = -(leaving[ports[p]] * leaving[ports[q]]).sum(axis=1)
        return np.where(ports[p] == ports[q], _U_TURN, np.degrees(np.arccos(cosines.clip(-1, 1))))

    return Prices(costs)


def _with_few_u_turns(steps: Steps, seed: int, run: Run) -> Iterator[Order]:
    """Yield orders of directed steps, in search of one with no avoidable U-turn.

    Each round anneals the order, and then reverses cycles of two-way streets through the U-turns
    that remain. A street that is passed there and back may need a U-turn to keep the walk
    connected. Once a cycle through one of its two passes is reversed, both run the same way, and so
    cannot form a U-turn.
    """
    chance, has_two_way = random.Random(seed), not steps.town.oneway[steps.darts >> 1].all()
    rounds = min(_REVERSED_STEPS // len(steps.darts) + 1, _MAX_ROUNDS) if has_two_way else 1
    for _ in range(rounds):
        prices = Prices(partial(_are_u_turns, steps.ports))
        for order in _annealed(
            steps.plain_order(), prices, _ANNEALED_STEPS // rounds // 2, seed, run
        ):
            yield order
            at = steps.problem.closed.vertex_at[order.turning_back]
            is_avoidable = (np.bincount(at, minlength=len(steps.forced)) > 2 * steps.forced)[at]
            if not is_avoidable.any():
                return
        passes = (order.turning_back[is_avoidable] >> 1).tolist()
        chance.shuffle(passes)
        darts = steps.reversed_through(passes)
        if np.array_equal(darts, steps.darts):
            if len(darts) > _FEW_STEPS:
                return
            # No U-turn lies on a cycle that can be reversed. In a short walk, try random cycles.
            darts = steps.reversed_through(chance.choices(range(len(darts)), k=3))
        steps = replace(steps, darts=darts)


def _are_u_turns(ports: Ints, p: Ints, q: Ints) -> Floats:
    return np.asarray(ports[p] == ports[q], dtype=np.float64)
