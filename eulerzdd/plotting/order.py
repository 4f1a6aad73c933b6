"""Orders strokes, reverses them and picks where closed ones begin, for little travel."""

from __future__ import annotations

import numpy as np

from eulerzdd.arcs import Mask
from eulerzdd.graph import Floats, Ints
from eulerzdd.plotting.artwork import Artwork
from eulerzdd.plotting.travel import first_path, in_spatial_order, shortened
from eulerzdd.routes.strokes import Strokes
from eulerzdd.turns.polylines import Indices, Polylines, distances, least_in_groups

__all__ = ["ordered"]

# The steps that the search takes after its first local optimum, for each stroke and in all. Ten
# million take about a second.
_STEPS_PER_STROKE, _MOST_STEPS = 3_000, 6_000_000
_ROUNDS = 3  # Each round orders the strokes, and then moves the starts of the closed ones.
_FEW_CLOSED = 0.02  # If at most this share of the strokes is closed, one round is enough.
_SWEEPS = 4  # how often each round goes over the starts of the closed strokes


def ordered(strokes: Strokes, artwork: Artwork) -> Strokes:
    """Group the strokes by pen, and order, reverse and rotate each pen's for little travel."""
    strokes, structure = artwork.by_pen(strokes), artwork.structure
    pens = artwork.pens_of(strokes)
    if not len(pens):
        return strokes
    tails = Polylines(artwork.points[structure.vertex_at[strokes.darts]], strokes.bounds)
    heads = structure.vertex_at[strokes.lasts ^ 1]
    is_closed = structure.vertex_at[strokes.firsts] == heads
    steps = min(_STEPS_PER_STROKE, _MOST_STEPS // len(pens))

    starts, entries = strokes.bounds[:-1].copy(), 2 * np.arange(len(pens))
    for own in np.split(np.arange(len(pens)), np.flatnonzero(np.diff(pens)) + 1):
        if len(own) > 1:
            near = own[in_spatial_order(artwork.points[heads[own]])]
            plan = _Plan(tails.take(near), artwork.points[heads[near]], is_closed[near])
            path = plan.search(structure.directed, steps * len(own))[::2]
            entries[own] = 2 * near[path >> 1] + (path & 1)
            starts[near] += plan.offsets
    return strokes.rotated(starts).take(entries >> 1, backwards=entries & 1 == 1)


class _Plan:
    """The search for the order of one pen's strokes, and for the starts of the closed ones.

    `tails` has the point at which each step of each stroke begins, and `lasts` the point at which
    each stroke ends. `offsets` says at which of its steps each stroke should start. *Tips* and
    *paths* are as in travel.py.
    """

    def __init__(self, tails: Polylines, lasts: Floats, is_closed: Mask) -> None:
        self._tails, self._closed = tails, np.flatnonzero(is_closed)
        self._tips = np.stack([tails.firsts, lasts], axis=1)
        self.offsets = np.zeros(len(tails), dtype=np.intp)
        # At first, start each closed stroke at its point of least x + y. Nested strokes then start
        # on the same side, and so close together.
        rings = tails.take(self._closed)
        self._start(self._closed, rings, rings.points.sum(axis=1))

    def search(self, directed: bool, steps: int) -> Ints:
        """Find a short path through the tips. If undirected, it begins at the end nearer (0, 0)."""
        points = self._tips.reshape(2 * len(self._tips), -1)  # a view, so it sees moved starts
        rounds = _ROUNDS if len(self._closed) > _FEW_CLOSED * len(self._tips) else 1
        path = first_path(points, directed)
        for _ in range(rounds):
            path = shortened(points, path, directed, steps // rounds)
            for sweep in range(2 * _SWEEPS if len(self._closed) else 0):
                self._move_starts(points, path, sweep % 2)
        first, last = np.linalg.norm(points[path[[0, -1]]], axis=1)
        return path[::-1] if last < first and not directed else path

    def _move_starts(self, points: Floats, path: Ints, parity: int) -> None:
        """Move the starts of closed strokes, for the least travel to the strokes before and after.

        Only the strokes at even, or at odd, places of the path move, as `parity` says. So their
        neighbours stay fixed, and all can be moved at once.
        """
        places = np.argsort(path[::2] >> 1)[self._closed]
        moved, places = self._closed[places % 2 == parity], places[places % 2 == parity]
        rings = self._tails.take(moved)
        travel = np.zeros(len(rings.points))
        for beside in 2 * places[rings.owners] - 1, 2 * places[rings.owners] + 2:
            exists = (beside >= 0) & (beside < len(path))
            travel[exists] += distances(rings.points[exists], points[path[beside[exists]]])
        self._start(moved, rings, travel)

    def _start(self, strokes: Indices, rings: Polylines, prices: Floats) -> None:
        """Start each of these closed strokes at its cheapest point. `rings` has their points."""
        best = least_in_groups(prices, rings.bounds)
        self.offsets[strokes] = best - rings.bounds[:-1]
        self._tips[strokes] = rings.points[best, None]
