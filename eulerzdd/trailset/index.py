"""What a set asks of the engine that holds its trails."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from typing import Protocol

import numpy as np

from eulerzdd.directed.index import Best, BestIndex
from eulerzdd.directed.oriented import Oriented, OrientedIndex
from eulerzdd.formulas.best import count_by_best
from eulerzdd.frontier.dag import Dag
from eulerzdd.graph import Ints
from eulerzdd.linegraph.zdd import Zdd
from eulerzdd.planner.engines import Diagram
from eulerzdd.problem import Problem
from eulerzdd.runtime.run import Run
from eulerzdd.wording import function, say

__all__ = ["DiagramIndex", "Index", "batches", "index_of"]

_BATCH_STEPS = 100_000


class Index(Protocol):
    """Trails by rank, each as the bytes of its darts."""

    @property
    def empty(self) -> bool: ...

    @property
    def count(self) -> int: ...

    @property
    def known_count(self) -> int | None:
        """The number of trails if it is known already or quick to find, else None."""

    def run(self, start: int, stop: int | None) -> Iterator[bytes]:
        """Yield the trails with ranks in ``range(start, stop)``, up to the end of the set."""

    def at(self, ranks: Sequence[int]) -> list[bytes]: ...

    def draw(self, k: int, generator: random.Random) -> list[bytes]: ...

    def holds(self, darts: Ints) -> bool: ...

    def rank(self, darts: Ints) -> int | None: ...


def index_of(diagram: Diagram, problem: Problem, run: Run) -> Index:
    if isinstance(diagram, Best):
        return _digraph_index(problem, run)
    if isinstance(diagram, Oriented):
        orientation = diagram.orientation
        return OrientedIndex(
            problem, orientation, _digraph_index(orientation.directed(problem), run)
        )
    return DiagramIndex(diagram, problem, run)


def _digraph_index(problem: Problem, run: Run) -> BestIndex:
    return BestIndex(problem, lambda: count_by_best(problem, run.restarted()), run)


class DiagramIndex:
    """The index of a ZDD or a DAG. It counts the paths when it is made."""

    def __init__(self, diagram: Zdd | Dag, problem: Problem, run: Run) -> None:
        self._problem = problem
        advice = say("{} needs no index.", function("count_trails"))
        with run.guard("the index of the trails", advice) as memory:
            self.paths = diagram.index(problem, memory)
        self.count = self.known_count = self.paths.count()
        self.empty = not self.count

    def run(self, start: int, stop: int | None) -> Iterator[bytes]:
        for batch in batches(range(self.count)[start:stop], self._problem):
            yield from self._representatives(self.paths.run(batch[0], len(batch)))

    def at(self, ranks: Sequence[int]) -> list[bytes]:
        return self._representatives(self.paths.at(list(ranks)))

    def draw(self, k: int, generator: random.Random) -> list[bytes]:
        ranks = [generator.randrange(self.count) for _ in range(k)]
        return [darts for batch in batches(ranks, self._problem) for darts in self.at(batch)]

    def holds(self, darts: Ints) -> bool:
        return self.rank(darts) is not None

    def rank(self, darts: Ints) -> int | None:
        mates = self._problem.mates(darts)
        return None if mates is None else self.paths.rank(mates)

    def _representatives(self, trails: list[bytes]) -> list[bytes]:
        """Reverse each circuit that runs the other way than its representative.

        That can happen only if the circuits begin with a one-way loop.
        """
        problem = self._problem
        if not (problem.circuits and problem.one_way_loops and problem.graph.loops[0]):
            return trails
        return [problem.representative(np.frombuffer(t, dtype=np.int32)).tobytes() for t in trails]


def batches(ranks: Sequence[int], problem: Problem) -> Iterator[Sequence[int]]:
    """Yield the ranks in batches that grow from size 1, so that the first trail comes at once."""
    done, length, most = 0, 1, _BATCH_STEPS // (problem.graph.m + 100) + 1
    while batch := ranks[done : done + length]:
        yield batch
        done, length = done + length, min(4 * length, most)
