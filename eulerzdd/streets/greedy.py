"""A first walk, found quickly: always go on to the nearest street that is still to be walked."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Callable
from itertools import groupby

import numpy as np

from eulerzdd.runtime.run import Run
from eulerzdd.streets.job import Job, Passes

__all__ = ["greedy_walk"]


def greedy_walk(job: Job, run: Run) -> Passes:
    """Walk the required streets in ascending order of `job.legs`, and return to the start.

    That order keeps an open walk from leaving a strongly connected component before it is covered.
    """
    streets = np.flatnonzero(job.required & job.is_street)
    streets = streets[np.argsort(job.legs[streets], kind="stable")]
    first = job.graph.m - 1 if job.has_closing_edge else int(streets[0])
    walker = _Walker(job, 2 * first, run)
    for _, leg in groupby(streets.tolist(), key=job.legs.tolist().__getitem__):
        walker.cover(list(leg))
    home = job.graph.ends[first, 0]
    walker.go_to_nearest(lambda vertex: vertex == home)
    return np.array(walker.passes, dtype=np.int64)


class _Walker:
    """A walk under construction, which begins with the dart `first`. `passes` counts its darts."""

    def __init__(self, job: Job, first: int, run: Run) -> None:
        self._run, self._oneway = run, job.oneway.tolist()
        self._at: list[int] = job.graph.vertex_at.tolist()
        self._exits: list[list[tuple[int, int, int]]] = [[] for _ in range(job.graph.n)]
        for dart in np.flatnonzero(job.repeatable).tolist():
            self._exits[self._at[dart]].append((dart, self._at[dart ^ 1], job.lengths[dart >> 1]))
        self.passes = [0] * (2 * job.graph.m)
        self._here = self._at[first]
        self._take(first)

    def cover(self, streets: list[int]) -> None:
        """Take each of these streets that the walk has not taken yet."""
        passes, waiting = self.passes, defaultdict(list)
        for street in streets:
            for dart in range(2 * street, 2 * street + 2 - self._oneway[street]):
                waiting[self._at[dart]].append(dart)

        def has_new_street(vertex: int) -> bool:
            darts = waiting.get(vertex, ())
            while darts and (passes[darts[-1]] or passes[darts[-1] ^ 1]):
                waiting[vertex].pop()
            return bool(darts)

        for street in streets:
            while not (passes[2 * street] or passes[2 * street + 1]):
                if not has_new_street(self._here):
                    self.go_to_nearest(has_new_street)
                self._take(waiting[self._here][-1])

    def go_to_nearest(self, is_wanted: Callable[[int], bool]) -> None:
        """Take a shortest path to a wanted vertex, by Dijkstra's method. There must be one."""
        self._run.check()
        came_by: dict[int, int] = {}
        queue = [(0, self._here, -1)]
        while True:
            distance, vertex, dart = heapq.heappop(queue)
            if vertex not in came_by:
                came_by[vertex] = dart
                if is_wanted(vertex):
                    break
                for onward, head, length in self._exits[vertex]:
                    if head not in came_by:
                        heapq.heappush(queue, (distance + length, head, onward))
        self._here = vertex
        while dart >= 0:
            self.passes[dart] += 1
            dart = came_by[self._at[dart]]

    def _take(self, dart: int) -> None:
        self.passes[dart] += 1
        self._here = self._at[dart ^ 1]
