"""Finds a vertex order whose widest layer is small, for a count that is short of memory.

The usual order has the least work in all. It tends to start in a corner, where layers are tiny, but
has a few very wide layers while its cut turns to lie straight across the graph. The narrow order is
grown from that straight cut towards both ends of the graph. It takes about as much work, and has no
such peak.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import numpy as np

from eulerzdd.frontier.schedule import Schedule
from eulerzdd.frontier.states import log_multigraphs, steps_at
from eulerzdd.graph import Ints, Multigraph

__all__ = ["narrow_schedule"]

# A checkpoint can only be resumed with the order that wrote it. So any change to this search makes
# the existing checkpoints of narrow orders useless.
_MOST_TRIES = 7
_SHARE_OF_SWEEP = 0.05
_MOST_SECONDS = 2
_SECONDS_PER_CUT_EDGE = 7e-6  # of one try, summed over all cuts
_HOPELESS_STATES = 1e13


def narrow_schedule(usual: Schedule, horizon: float) -> Schedule | None:
    """Return a schedule whose widest layer is smaller than that of `usual`, or None.

    It tries several cuts from the middle half of the usual order, within a small share of the
    sweep's predicted time, or of `horizon`.
    """
    graph, widest = usual.graph, max(usual.states, default=0)
    if widest > _HOPELESS_STATES or graph.n < 2 * _MOST_TRIES:
        return None
    seconds = min(_SHARE_OF_SWEEP * min(usual.cost.seconds, horizon), _MOST_SECONDS)
    cut_edges = int(np.abs(graph.ends[:, 0] - graph.ends[:, 1]).sum())
    tries = min(int(seconds / (_SECONDS_PER_CUT_EDGE * cut_edges)), _MOST_TRIES)
    if not tries:
        return None
    after_vertex = np.array(usual.states)[np.cumsum(steps_at(graph.degrees[:-1])) - 1]
    stretches = np.array_split(np.arange(graph.n // 4, graph.n - graph.n // 4), tries)
    cuts = (int(stretch[after_vertex[stretch].argmin()]) + 1 for stretch in stretches)
    schedules = (Schedule(graph, _regrown_order(graph, taken)) for taken in cuts)
    best = min(schedules, key=lambda schedule: (max(schedule.states), sum(schedule.states)))
    return best if max(best.states) < widest else None


def _regrown_order(graph: Multigraph, taken: int) -> Ints:
    """Return an order that passes through the cut after the first `taken` vertices.

    The order is grown greedily from that cut, backwards and forwards. Each move takes the vertex
    that leaves the cut with the fewest possible states.
    """
    neighbours = [Counter[int]() for _ in range(graph.n)]
    for u, v in graph.ends.tolist():
        neighbours[u][v] += 1
        neighbours[v][u] += 1
    before = list(_Cut(neighbours, taken).move_across(taken=True))
    after = list(_Cut(neighbours, taken).move_across(taken=False))
    return np.array(before[::-1] + after, dtype=np.int32)


class _Cut:
    """A division of the vertices into those that are taken and the rest."""

    def __init__(self, neighbours: list[Counter[int]], taken: int) -> None:
        self._neighbours = neighbours
        self._is_taken = [v < taken for v in range(len(neighbours))]
        self._ends = Counter[int]()  # the edges that cross the cut, at each frontier vertex
        for v in range(taken):
            self._ends.update({w: edges for w, edges in neighbours[v].items() if w >= taken})

    def move_across(self, *, taken: bool) -> Iterator[int]:
        """Move all vertices of one side to the other, and yield them in turn.

        Of equally good vertices, the one that has been next to the cut for longest goes first.
        """
        neighbours, is_taken = self._neighbours, self._is_taken
        other_side = (v for v, side in enumerate(is_taken) if side != taken)
        beside = dict.fromkeys(w for v in other_side for w in neighbours[v] if is_taken[w] == taken)
        while beside:
            vertex = min(beside, key=self._log_states_after)
            self._ends = self._ends_after(vertex)
            is_taken[vertex] = not taken
            del beside[vertex]
            beside.update((w, None) for w in neighbours[vertex] if is_taken[w] == taken)
            yield vertex

    def _ends_after(self, vertex: int) -> Counter[int]:
        """The ends at each frontier vertex if `vertex` changed sides."""
        ends, leaves = self._ends.copy(), self._is_taken[vertex]
        del ends[vertex]
        for w, edges in self._neighbours[vertex].items():
            if not self._is_taken[w]:
                ends[w] += -edges if leaves else edges
            elif leaves:
                ends[vertex] += edges
        return +ends

    def _log_states_after(self, vertex: int) -> float:
        return log_multigraphs(tuple(sorted(self._ends_after(vertex).values())))
