"""The trails of an undirected graph under a rule that forces an orientation."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from eulerzdd.directed.index import Best, BestBuild, BestIndex
from eulerzdd.engine import Engine, Request
from eulerzdd.graph import Ints
from eulerzdd.problem import Problem, rotated
from eulerzdd.runtime.cost import Cost
from eulerzdd.runtime.run import Run
from eulerzdd.turns.orientation import Orientation, orientation_of

__all__ = ["Oriented", "OrientedBuild", "OrientedIndex"]


@dataclass(frozen=True, eq=False)
class Oriented:
    """Stands in the place of a diagram: the orientation alone defines the trails."""

    orientation: Orientation

    method = Best.method
    nodes = 0


class OrientedBuild(Engine[Oriented | Best]):
    """The engine for a rule that forces an orientation. It only has to find that orientation."""

    method = Best.method
    is_favoured = True

    @classmethod
    def objection(cls, request: Request, run: Run) -> str | None:
        is_forced = request.rule is not None and orientation_of(request.rule, run)
        return None if is_forced else "needs a rule that forces an orientation"

    def __init__(self, request: Request, run: Run) -> None:
        self._request, self._cost = request, BestBuild(request, run).cost

    @property
    def cost(self) -> Cost:
        return self._cost

    def execute(self, run: Run) -> Oriented | Best:
        rule = self._request.rule
        orientation = None if rule is None else orientation_of(rule, run)
        assert orientation is not None
        return Best() if self._request.problem.graph.directed else Oriented(orientation)


class OrientedIndex:
    """Ranks, lists and draws the undirected trails through the index of the oriented graph.

    Each of the digraph's trails stands for one or more undirected trails, its *variants*, which
    have consecutive ranks. There are several only for trails that end where they start: see
    `Orientation.multiplicity`. This order is part of the saved format.
    """

    empty = False

    def __init__(self, problem: Problem, orientation: Orientation, arcs: BestIndex) -> None:
        self._problem, self._orientation, self._arcs = problem, orientation, arcs
        self._variants = orientation.multiplicity(problem)

    @property
    def count(self) -> int:
        return self._variants * self._arcs.count

    @property
    def known_count(self) -> int | None:
        return None if self._arcs.known_count is None else self.count

    def run(self, start: int, stop: int | None) -> Iterator[bytes]:
        first, skipped = divmod(start, self._variants)
        last = None if stop is None else -(-stop // self._variants)
        rank = start
        for packed in self._arcs.run(first, last):
            for variant in range(skipped, self._variants):
                if stop is not None and rank >= stop:
                    return
                yield self._variant(np.frombuffer(packed, dtype=np.int32), variant).tobytes()
                rank += 1
            skipped = 0

    def at(self, ranks: Sequence[int]) -> list[bytes]:
        return [next(self.run(rank, rank + 1)) for rank in ranks]

    def draw(self, k: int, generator: random.Random) -> list[bytes]:
        draws = self._arcs.draw(k, generator)
        for i, packed in enumerate(draws):
            variant = generator.randrange(self._variants)
            draws[i] = self._variant(np.frombuffer(packed, dtype=np.int32), variant).tobytes()
        return draws

    def holds(self, darts: Ints) -> bool:
        return self._locate(darts) is not None

    def rank(self, darts: Ints) -> int | None:
        if (found := self._locate(darts)) is None:
            return None
        arcs, variant = found
        rank = self._arcs.rank(arcs)
        return None if rank is None else rank * self._variants + variant

    def _variant(self, arcs: Ints, variant: int) -> Ints:
        """The darts of one variant of the digraph's trail `arcs`."""
        darts = self._translated(arcs)
        if self._variants == 1:
            return darts
        passes = np.flatnonzero(self._problem.graph.vertex_at[darts] == self._problem.start)
        ways, first = divmod(variant, len(passes))
        darts = np.roll(darts, -passes[first])
        if not self._orientation.has_free_start:
            return _reversed(darts) if ways else darts
        halves = enumerate(self._excursions(darts))
        return np.concatenate([_reversed(half) if ways >> i & 1 else half for i, half in halves])

    def _locate(self, darts: Ints) -> tuple[Ints, int] | None:
        """The digraph's trail of which `darts` are a variant, and that variant's number."""
        if self._problem.mates(darts) is None:
            return None
        is_split = self._orientation.has_free_start
        parts = map(self._translated, self._excursions(darts) if is_split else [darts])
        arcs = np.concatenate([_reversed(part) if part[0] & 1 else part for part in parts])
        if (arcs & 1).any() or not self._arcs.holds(arcs):
            return None
        if self._variants == 1:
            return arcs, 0
        arcs = rotated(arcs, 0)
        same = (v for v in range(self._variants) if np.array_equal(self._variant(arcs, v), darts))
        return arcs, next(same)

    def _translated(self, darts: Ints) -> Ints:
        """Convert darts from the graph's numbering to the digraph's, or back."""
        return np.asarray(darts ^ self._orientation.flipped[darts >> 1])

    def _excursions(self, darts: Ints) -> list[Ints]:
        """Cut a trail wherever it passes through its start."""
        passes = np.flatnonzero(self._problem.graph.vertex_at[darts] == self._problem.start)
        return np.split(darts, passes[1:])


def _reversed(darts: Ints) -> Ints:
    return darts[::-1] ^ 1
