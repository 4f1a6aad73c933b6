"""Searches for a short walk and a lower bound, for the jobs that are NP-hard.

A worker runs this and is stopped at the deadline. The search never looks at a clock, so the same
seed gives the same steps on any machine.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from eulerzdd.graph import Floats
from eulerzdd.routes.blossom import odd_vertices, rounded_join
from eulerzdd.streets.cuts import violated_cuts
from eulerzdd.streets.job import Job, Passes, Solution
from eulerzdd.streets.program import Program
from eulerzdd.streets.rounding import Builder, Counts

__all__ = ["improve"]

# Costs are scaled so that the best walk's extra passes cost this much, and a bound from floats is
# lowered by the margin. Once a far better walk is found, the search begins anew on a finer scale.
_SCALE, _MARGIN, _FAR_BETTER = 10**6, 1e-4, 64
_TINY_STREETS = 100  # are solved by branching before PyMatching would have loaded
_BRANCHING_STREETS = 1000
_MAX_NODES = (50, 1000, 20_000)
_STALLED_ROUNDS = 30


def improve(job: Job, best: Solution, seed: int) -> Iterator[Solution]:
    """Yield ever better solutions, until one is optimal or the search stalls."""
    while True:
        search, first = _Search(job, best, seed), best
        for _ in search.steps():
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
        self._random = np.random.default_rng(seed)
        self._unit = Fraction(best.extra, _SCALE)
        # No better walk has an extra pass of a street that is longer than this cap.
        cap = 2 * best.extra
        self._costs = np.array([min(length, cap) * _SCALE / best.extra for length in job.lengths])
        self._program, self._builder = Program(job, self._costs), Builder(job, self._costs)

    def steps(self) -> Iterator[None]:
        """Work on the job, and yield whenever `best` may have changed."""
        job, program = self._job, self._program
        is_tiny = job.streets <= _TINY_STREETS
        extra = (self.best.passes.reshape(-1, 2).sum(axis=1) - job.required).astype(np.float64)
        if not is_tiny:
            self._offer(self._builder.build(extra, self._costs, self._costs))
            yield
        program.add_cuts(violated_cuts(job, np.zeros(job.graph.m)))
        idle = 0
        while idle < _STALLED_ROUNDS and program.solve():
            before, (extra, _) = self.best, program.flows()
            self._raise_bound(program.prices(odd_cuts=True).base)
            self._offer_extra(np.rint(extra).astype(np.int64))
            yield
            if not is_tiny:
                yield from self._round(extra)
            idle = 0 if self._has_gained_on(before) else idle + 1
            if not program.add_cuts(violated_cuts(job, extra)) and (is_tiny or idle):
                break
        if job.streets <= _BRANCHING_STREETS:
            yield from self._branch()

    def _round(self, extra: Floats) -> Iterator[None]:
        """Raise the bound by a T-join under the program's prices, and build a walk under them.

        The extra passes of any walk contain a T-join, so a minimum one does the work of all odd
        cuts at once.
        """
        job, (base, reduced) = self._job, self._program.prices(odd_cuts=False)
        _, least = rounded_join(job.graph, reduced, odd_vertices(job.graph, job.required))
        self._raise_bound(base + least)
        yield
        unused = self._costs * (np.maximum(1 - extra, 0) + 0.05)
        unused *= self._random.uniform(0.5, 1.5, len(unused))
        reduced = np.minimum(self._program.prices(odd_cuts=False).reduced, self._costs)
        self._offer(self._builder.build(extra, unused, reduced + 0.2 * unused))
        yield

    def _branch(self) -> Iterator[None]:
        """Solve the integer program. Where a solution is in pieces, add cuts and solve again."""
        job, program = self._job, self._program
        program.make_integer()
        for nodes in _MAX_NODES:
            while True:
                bound, extra, is_complete = program.branch(nodes)
                self._raise_bound(bound)
                if extra is not None:
                    self._offer_extra(extra)
                yield
                if extra is None or not program.add_cuts(violated_cuts(job, extra.astype(float))):
                    break
            if is_complete:
                return

    def _offer_extra(self, extra: Counts) -> None:
        """Offer the walk with these extra passes, if they connect all and give even degrees."""
        job, counts = self._job, extra + self._job.required
        if not odd_vertices(job.graph, counts % 2 == 1).any() and job.is_connected_by(counts > 0):
            self._offer(self._builder.directed(counts))

    def _offer(self, passes: Passes | None) -> None:
        if passes is not None and (extra := self._job.extra(passes)) < self.best.extra:
            self.best = Solution(passes, extra, min(self.best.bound, extra))

    def _raise_bound(self, cost: float) -> None:
        """Take a bound on the cost. Lengths are whole, so it is rounded up."""
        if (bound := math.ceil(Fraction(cost - _MARGIN) * self._unit)) > self.best.bound:
            self.best = self.best._replace(bound=min(bound, self.best.extra))

    def _has_gained_on(self, before: Solution) -> bool:
        """Whether the gap has shrunk by a hundredth."""
        return 100 * (self.best.extra - self.best.bound) < 99 * (before.extra - before.bound)
