"""Searches for a short walk and a lower bound, for the jobs that are NP-hard.

A *pass* is one step along a street, and it is *extra* unless it is the first along a required
street. The search minimises the length of the extra passes.

A worker runs this and is stopped at the deadline. The search never looks at a clock, so the same
seed gives the same series of solutions on any machine.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import count, islice

import numpy as np

from eulerzdd.arcs import Mask
from eulerzdd.graph import Floats
from eulerzdd.routes.blossom import odd_vertices, rounded_join
from eulerzdd.streets.branching import IntegerProgram
from eulerzdd.streets.cuts import minimum_cuts, violated_cuts
from eulerzdd.streets.job import Counts, Job, Passes, Solution
from eulerzdd.streets.program import DualBound, Program
from eulerzdd.streets.rounding import Builder

__all__ = ["improve"]

# Costs are scaled so that the extra passes of the search's first walk cost `_SCALE`. Each bound is
# lowered by `_MARGIN` to allow for rounding errors. Once a walk's extra length is `_FAR_BETTER`
# times smaller, the search restarts from that walk, on a finer scale.
_SCALE, _MARGIN, _FAR_BETTER = 10**6, 1e-4, 64
# A job of at most this many streets skips the T-joins: branch and bound solves it in less time than
# PyMatching takes to load.
_TINY_STREETS = 100
_BRANCHING_STREETS = 1000  # the largest job that gets branch and bound
_MAX_NODES = (50, 1000, 20_000)  # the sizes of its search tree, tried in turn
# A method has stalled if its last `_PATIENCE` rounds together narrowed the gap by less than
# `_GAIN_OF_GAP` of the gap, or by less than `_GAIN_OF_LENGTH` of the walk's length.
_PATIENCE, _PATIENCE_BEFORE_BRANCHING = 20, 4
_GAIN_OF_GAP, _GAIN_OF_LENGTH = Fraction(1, 100), Fraction(1, 20_000)
_AVERAGINGS_IN_PIECES = 2  # the rounds of `_average` if the required streets are not connected
_ROUNDS_PER_MAX_FLOW = 4  # the slow search for cuts by maximum flows runs once in so many rounds


def improve(job: Job, best: Solution, seed: int) -> Iterator[Solution]:
    """Yield ever better solutions, until one is optimal or the search stalls."""
    while True:
        search, first = _Search(job, best, seed), best
        for _ in search.work():
            if search.best is not best:
                yield (best := search.best)
            if not job.gap(best):
                return
            if best.extra * _FAR_BETTER < first.extra:
                break
        else:
            return


class _Search:
    """The best solution so far, and the ways to improve it."""

    def __init__(self, job: Job, best: Solution, seed: int) -> None:
        self.best, self._job = best, job
        self._is_tiny = job.streets <= _TINY_STREETS
        self._will_branch = job.streets <= _BRANCHING_STREETS
        self._random = np.random.default_rng(seed)
        self._unit, self._divisor = Fraction(best.extra, _SCALE), math.gcd(*job.lengths)
        # Capping the lengths keeps the costs in range. It loses nothing, since no better walk has
        # an extra pass of a street this long.
        cap = 2 * best.extra
        self._costs = np.array([min(length, cap) * _SCALE / best.extra for length in job.lengths])
        self._program, self._builder = Program(job, self._costs), Builder(job, self._costs)

    def work(self) -> Iterator[None]:
        """Work on the job, and yield whenever `best` may have changed."""
        if not self._is_tiny:
            yield from self._average()
        if self._will_branch or self._job.is_in_pieces:
            yield from self._cut()
        if self._will_branch:
            yield from self._branch()

    def _average(self) -> Iterator[None]:
        """Raise the bound and build walks, by alternating a cheapest flow and a minimum T-join.

        The flow balances the directions, and the T-join mends the odd degrees. Each learns from the
        other. The flow must cover the required streets, and also the average of the T-joins so far.
        The next T-join is weighted by the average of the flow's potentials. This approaches the
        bound of the linear program with all odd cuts, at far less cost. It ignores connectivity, so
        it gets only a few rounds if the required streets are not connected.
        """
        job, flows = self._job, self._builder.flows
        self._offer(self._builder.build(self._extra_of_best(), self._costs, self._costs))
        yield
        join, potentials = self._extra_of_best() % 2, np.zeros(job.graph.n)
        for number in islice(self._rounds(), _AVERAGINGS_IN_PIECES if job.is_in_pieces else None):
            flows.require(job.required + join * job.is_street)
            if not flows.solve():
                return
            potentials += (flows.duals() - potentials) * 2 / (number + 2)
            extra, prices = flows.flows()[0] + join, flows.prices(potentials, odd_cuts=False)
            join += (self._bound_by_join(prices) - join) * 2 / (number + 3)
            yield
            self._build(extra, prices)
            yield

    def _cut(self) -> Iterator[None]:
        """Solve the linear program, add the cuts that it violates, and solve it again."""
        job, program = self._job, self._program
        program.add_cuts(violated_cuts(job, np.zeros(job.graph.m), self._costs))
        for number in self._rounds():
            if not program.solve():
                return
            extra, duals = program.flows()[0], program.duals()
            base, reduced = program.prices(duals, odd_cuts=True)
            self._raise_bound(base)
            self._offer_counts(np.rint(job.required + extra).astype(np.int64))
            yield
            cuts = list(violated_cuts(job, extra, reduced))
            if not self._is_tiny:
                prices = program.prices(duals, odd_cuts=False)
                self._bound_by_join(prices)
                self._build(extra, prices)
                yield
                if job.is_in_pieces and (not cuts or (number + 1) % _ROUNDS_PER_MAX_FLOW == 0):
                    cuts += minimum_cuts(job, extra)
                program.drop_slack_cuts()
            if not program.add_cuts(cuts) and self._is_tiny:
                return

    def _rounds(self) -> Iterator[int]:
        """Yield 0, 1, 2, ... until the gap stops shrinking fast enough."""
        patience = _PATIENCE_BEFORE_BRANCHING if self._will_branch else _PATIENCE
        gaps: list[int] = []
        for number in count():
            yield number
            gaps.append(self._job.gap(self.best))
            length = self._job.required_length + self.best.extra
            enough = max(_GAIN_OF_GAP * gaps[-1], _GAIN_OF_LENGTH * length)
            if number >= patience and gaps[-1 - patience] - gaps[-1] < enough:
                return

    def _bound_by_join(self, prices: DualBound) -> Mask:
        """Raise the bound by a minimum T-join under the reduced costs, and return that T-join.

        T is the set of vertices of odd degree in the required edges. The extra passes of any walk
        contain such a T-join, so they cost at least as much.
        """
        job = self._job
        join, least = rounded_join(job.graph, prices.reduced, odd_vertices(job.graph, job.required))
        self._raise_bound(prices.base + least)
        return join

    def _build(self, extra: Floats, prices: DualBound) -> None:
        """Offer a walk that favours cheap edges and those that `extra` uses, with some noise."""
        costs, noise = self._costs, self._random.uniform(0.5, 1.5, len(extra))
        unused = costs * (np.maximum(1 - extra, 0) + 0.05) * noise
        self._offer(self._builder.build(extra, unused, prices.reduced + 0.2 * unused))
        if self._job.is_in_pieces:
            # A second walk keeps most of the best walk's connecting streets, with a new T-join.
            kept = np.where(self._extra_of_best(), 0.1, 1) * (2 * noise - 0.9)
            self._offer(self._builder.build(extra, costs * kept, prices.reduced + 0.5 * costs))

    def _extra_of_best(self) -> Floats:
        """The extra passes of each edge in the best walk."""
        passes = self.best.passes
        return np.asarray(passes[::2] + passes[1::2] - self._job.required, dtype=np.float64)

    def _branch(self) -> Iterator[None]:
        """Solve the integer program. While the solution is disconnected, add cuts and repeat."""
        job = self._job
        program = IntegerProgram(job, self._costs, self._program.cuts)
        for nodes in _MAX_NODES:
            while True:
                bound, counts, is_final = program.branch(nodes)
                self._raise_bound(bound)
                if counts is not None:
                    self._offer_counts(counts)
                yield
                if counts is None:
                    break
                extra = (counts - job.required).astype(np.float64)
                if not program.add_cuts(violated_cuts(job, extra, self._costs)):
                    break
            if is_final:
                return

    def _offer_counts(self, counts: Counts) -> None:
        """Offer the shortest walk with at least these passes, if they form an Eulerian graph."""
        job = self._job
        if not odd_vertices(job.graph, counts % 2 == 1).any() and job.is_connected_by(counts > 0):
            self._offer(self._builder.directed(counts))

    def _offer(self, passes: Passes | None) -> None:
        """Combine a walk with the best one, and keep the result if it is shorter."""
        if passes is None:
            return
        passes = self._builder.crossed(self.best.passes, passes)
        if (extra := self._job.extra(passes)) < self.best.extra:
            self.best = Solution(passes, extra, min(self.best.bound, extra))

    def _raise_bound(self, cost: float) -> None:
        """Record a lower bound that is given as a scaled `cost`, if it beats the present one.

        It is rounded up to a multiple of the lengths' greatest common divisor, as every walk's
        length is such a multiple.
        """
        bound = math.ceil(Fraction(cost - _MARGIN) * self._unit / self._divisor) * self._divisor
        if bound > self.best.bound:
            self.best = self.best._replace(bound=min(bound, self.best.extra))
