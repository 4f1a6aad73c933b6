"""Drops the stretches that are drawn twice."""

from __future__ import annotations

import numpy as np

from eulerzdd.arcs import Mask
from eulerzdd.graph import Floats
from eulerzdd.io.drawings.linework import Linework, first_equal
from eulerzdd.io.drawings.nearness import leaders
from eulerzdd.turns.polylines import Indices, Polylines, distances, ranges

__all__ = ["without_double_curves", "without_double_segments"]


def without_double_segments(work: Linework) -> Linework:
    """Keep the first of the segments that join the same two vertices."""
    low, high = work.ends.min(axis=1), work.ends.max(axis=1)
    return work.only(first_equal(low * len(work.points) + high) == np.arange(len(low)))


def without_double_curves(work: Linework, reach: float) -> Linework:
    """Drop each curve that joins the same anchors as an earlier one and stays within `reach`."""
    darts, bounds = work.curves
    at = work.ends.reshape(-1)
    tails, heads = at[darts[bounds[:-1]]], at[darts[bounds[1:] - 1] ^ 1]
    bundle = first_equal(np.minimum(tails, heads) * len(work.points) + np.maximum(tails, heads))
    rivals = np.flatnonzero(np.bincount(bundle)[bundle] > 1)
    if not len(rivals):
        return work
    rivals = rivals[np.argsort(np.minimum.reduceat(darts, bounds[:-1])[rivals])]
    vertices = np.insert(at[darts ^ 1], bounds[:-1], tails)
    curves = _Measured(
        Polylines(work.points[vertices], bounds + np.arange(len(bounds))).take(rivals)
    )

    middles = curves.at(np.arange(len(rivals)), np.full(len(rivals), 0.5))
    leader = leaders(middles, bundle[rivals].astype(np.int32), reach)
    copies = np.flatnonzero(leader != np.arange(len(leader)))
    is_alike = curves.keep_to(copies, leader[copies], reach)
    is_alike &= curves.keep_to(leader[copies], copies, reach)
    is_double = np.zeros(len(tails), dtype=np.bool_)
    is_double[rivals[copies[is_alike]]] = True
    is_kept = np.empty(len(darts), dtype=np.bool_)
    is_kept[darts >> 1] = ~is_double.repeat(np.diff(bounds))
    return work.only(is_kept)


class _Measured:
    """Polylines on which a point is addressed by its fraction of its line's length."""

    def __init__(self, lines: Polylines) -> None:
        self._lines, owners = lines, lines.owners
        steps = distances(np.roll(lines.points, 1, axis=0), lines.points)
        steps[lines.bounds[:-1]] = 0
        walked = np.cumsum(steps / lines.lengths()[owners])
        self._shares = walked - walked[lines.bounds[:-1]][owners]
        self._places = self._shares + 2 * owners  # ascending through all lines

    def at(self, lines: Indices, shares: Floats) -> Floats:
        """Return the point on each of `lines` at the matching fraction in `shares`."""
        places = shares + 2 * lines
        return np.column_stack([np.interp(places, self._places, x) for x in self._lines.points.T])

    def keep_to(self, lines: Indices, others: Indices, reach: float) -> Mask:
        """Whether each of `lines` follows its partner in `others`, forwards or backwards.

        Each of its points must be within `reach` of the partner's point at the same fraction of the
        length.
        """
        sizes = self._lines.sizes[lines]
        pair = np.arange(len(lines)).repeat(sizes)
        points = self._lines.bounds[lines][pair] + ranges(sizes)
        keeps = np.zeros(len(lines), dtype=np.bool_)
        for shares in self._shares[points], 1 - self._shares[points]:
            gaps = distances(self._lines.points[points], self.at(others[pair], shares))
            keeps |= np.bincount(pair[gaps > reach], minlength=len(lines)) == 0
        return keeps
