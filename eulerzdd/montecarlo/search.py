"""Searches the states for one circuit, and for a cheap one."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import count

import numpy as np
from _eulerzdd import montecarlo as kernels

from eulerzdd.graph import Ints
from eulerzdd.labels import LabelledGraph
from eulerzdd.montecarlo.states import obstacle, sites_of
from eulerzdd.problem import Problem
from eulerzdd.runtime.run import Run
from eulerzdd.turns.rule import NO_TRAIL_PASSES
from eulerzdd.turns.table import TurnTable

__all__ = ["Search"]

_NEVER_SPLIT = -1e9  # a log λ so low that no move adds a circuit
_FIRST_SWEEPS, _MOST_SWEEPS = 16, 1 << 20
# A search has stalled after `_STALLED_ROUNDS` rounds in a row without a gain, if the last of them
# had at least `_STALLED_SWEEPS` sweeps.
_STALLED_ROUNDS, _STALLED_SWEEPS = 4, 2048
_HEATS = (0.3, 1.0, 0.1)  # starting temperatures, in units of a typical join's cost
_ROUNDING = 1e-12  # the error allowed in a sum of floats, relative to the size of its terms


class Search:
    """A search for a cheap circuit. It holds the best so far in `mates`, and a lower bound.

    It begins with each vertex's cheapest pairing, and joins the resulting circuits as Kruskal
    would. `obstacle` is a proof that there is no circuit, if one was found. Inside the class,
    costs are the table's scaled entries.
    """

    def __init__(
        self, graph: LabelledGraph, problem: Problem, table: TurnTable, seed: int, run: Run
    ) -> None:
        self.table, self._seed = table, seed
        self._turns = problem.graph.m - problem.has_closing_edge
        self.mates: Ints | None = None
        self._total, self._size, self._least, self._unit = math.inf, 0.0, math.inf, 0.0
        self._is_narrow = bool(problem.graph.degrees.max() <= 4)
        for case in self._cases(problem):
            self._sites = sites_of(case, run)
            if self._sites.stuck < 0:
                self._join(run)
        if case is not table and not self.optimal:
            self._sites = sites_of(table, run)
        self.obstacle = None
        if self.mates is None:
            self.obstacle = obstacle(graph, self._sites, run)
            if self._is_narrow and self.obstacle is None:
                self.obstacle = NO_TRAIL_PASSES

    @property
    def optimal(self) -> bool:
        """Whether the best circuit so far is proved to be the cheapest."""
        scale = self.table.scale
        if self.mates is None or (self._is_narrow and not scale.rounded):
            return self.mates is not None
        if scale.floats and not scale.whole:
            return self._least + self._slack >= self._total
        return self._proved >= self._total

    @property
    def bound(self) -> Fraction:
        """A lower bound on the cost of every circuit, in the caller's own units."""
        scale = self.table.scale
        return self._proved / scale.unit + scale.offset * self._turns

    def offer(self, mates: Ints) -> bool:
        """Keep a circuit if it is the best so far, and say whether it was."""
        entries = self.table.entries(mates)
        total = math.fsum(entries)
        if total >= self._total - _ROUNDING * self._size * self.table.scale.floats:
            return False
        self.mates, self._total, self._size = mates, total, float(np.abs(entries).sum())
        return True

    def seek(self, run: Run) -> Iterator[int]:
        """Search for any one circuit, in ever longer rounds.

        After each round that fails, yield its number of sweeps.

        A round continues one walk that never splits a circuit, which suits large graphs. That walk
        can be trapped, so the round also starts a new one, and cools it slowly.
        """
        cold, sweeps = kernels.Walk(self._sites, self._seed, 0), _FIRST_SWEEPS
        cold.join(run.check)
        for stream in count(1):
            fresh = kernels.Walk(self._sites, self._seed, stream)
            cooling = np.linspace(0, -3 - math.log(self._sites.count), sweeps // 2)
            for walk, log_lambdas in (cold, np.full(sweeps, _NEVER_SPLIT)), (fresh, cooling):
                walk.anneal(np.column_stack([log_lambdas, 0 * log_lambdas]), True, run.check)
                if walk.circuits == 1:
                    self.offer(walk.mates())
                    return
            yield sweeps
            sweeps = min(2 * sweeps, _MOST_SWEEPS)

    def improve(self, run: Run) -> Iterator[int]:
        """Anneal in ever slower rounds, until the best circuit is optimal or the search stalls.

        After each round, yield its number of sweeps.
        """
        sweeps, idle = _FIRST_SWEEPS, 0
        for stream in count(1):
            if self.optimal or (idle >= _STALLED_ROUNDS and sweeps > _STALLED_SWEEPS):
                return
            walk = kernels.Walk(self._sites, self._seed, stream)
            self._anneal(walk, sweeps, _HEATS[stream % len(_HEATS)], run)
            idle = 0 if walk.circuits == 1 and self.offer(walk.mates()) else idle + 1
            yield sweeps
            sweeps = min(2 * sweeps, _MOST_SWEEPS)

    def _cases(self, problem: Problem) -> list[TurnTable]:
        """Return the tables to search, which between them allow every circuit.

        Kruskal's joining is optimal only if no vertex has a choice among more than four ports. For
        a closed trail the closing edge is a loop, which raises the start's degree from 4 to 6. If
        no other degree is above 4, each possible first step therefore gets a table that forces it.
        Otherwise there is just the one table.
        """
        graph, start = problem.graph, problem.start
        if not self._is_narrow or problem.closed.degrees[start] <= 4:
            return [self.table]
        ports = np.flatnonzero(graph.vertex_at == start).tolist()
        exits = [port for port in ports if not (graph.directed and port & 1)]
        return [self.table.forcing(start, 2 * graph.m + 1, port) for port in exits]

    def _join(self, run: Run) -> None:
        """Join the cheapest pairings into one circuit if possible, and update the lower bound.

        This also sets `_unit`, the typical cost of a join, which scales the temperatures.
        """
        walk = kernels.Walk(self._sites, self._seed, 0)
        joins, unjoined = walk.circuits - 1, math.fsum(self.table.entries(walk.mates()))
        walk.join(run.check)
        if walk.circuits == 1:
            self.offer(walk.mates())
        self._least = min(self._least, self._sites.bound(run.check))
        joined = math.fsum(self.table.entries(walk.mates()))
        self._unit = (joined - min(unjoined, self._least)) / max(joins, 1)

    def _anneal(self, walk: kernels.Walk, sweeps: int, heat: float, run: Run) -> None:
        """Cool the walk while the penalty for an extra circuit rises, so cheap joins come first."""
        unit = max(self._unit, (self._total - self._least) / (self._sites.count or 1), 1e-300)
        betas = np.geomspace(1, 20, sweeps) / (heat * unit)
        prices = np.geomspace(0.5, 4, sweeps) * unit
        walk.anneal(np.column_stack([-prices * betas, betas]), False, run.check)
        walk.join(run.check)
        joined = np.full(sweeps, _NEVER_SPLIT)
        if walk.circuits > 1:
            # No exchange joins the rest: warm up until the circuits find each other.
            warming = betas[-1] * np.geomspace(1, 1e-4, sweeps)
            walk.anneal(np.column_stack([joined, warming]), True, run.check)
            walk.anneal(np.column_stack([joined, betas]), False, run.check)
        walk.anneal(np.array([[_NEVER_SPLIT, 1000 * betas[-1]]] * 3), False, run.check)

    @property
    def _proved(self) -> Fraction:
        """The lower bound in the table's units, less a margin for rounding errors."""
        least = Fraction(self._least - self._slack)
        return Fraction(math.ceil(least)) if self.table.scale.whole else least

    @property
    def _slack(self) -> float:
        return _ROUNDING * (self._size + abs(self._least))
