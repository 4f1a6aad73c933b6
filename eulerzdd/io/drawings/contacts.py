"""Finds the places where segments cross or touch, one for each meeting of two lines.

Two tangent curves stay close for many segments, and may cross there twice or not at all. So close
pairs of segments are grouped into *contacts*. Two pairs belong to one contact if moving to the next
segment of either line leads from one pair to the other, and the lines stay close on the way.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from eulerzdd.arcs import Mask
from eulerzdd.graph import Floats, Multigraph
from eulerzdd.io.drawings.linework import Linework
from eulerzdd.io.drawings.nearness import nearby
from eulerzdd.turns.polylines import Indices, closest_points, feet

__all__ = ["Contacts", "contacts"]


class Contacts(NamedTuple):
    """For each contact, its two segments, and where it lies as a fraction of each one's length."""

    segments: Indices
    shares: Floats


def contacts(work: Linework, reach: float) -> Contacts:
    """Find each contact within `reach`, and return the place where its lines are closest.

    A contact is left out if its two lines are already joined there.
    """
    segments, joints = work.points[work.ends], _Joints(work, reach)
    found = []
    for first, second in nearby(segments, reach):
        is_open = (work.layers[first] == work.layers[second]) & ~joints.join(first, second)
        first, second = first[is_open], second[is_open]
        shares, gaps = closest_points(segments[first], segments[second])
        is_close = gaps <= reach
        found.append(((first * len(segments) + second)[is_close], shares[is_close], gaps[is_close]))
    keys, shares, gaps = map(np.concatenate, zip(*found, strict=True))
    keys, distinct = np.unique(keys, return_index=True)
    pairs = np.column_stack(np.divmod(keys, len(segments)))

    contact = _gather(work, pairs, joints, reach)
    order = np.lexsort([gaps[distinct], contact])
    closest = order[np.diff(contact[order], prepend=-1) != 0]
    return Contacts(pairs[closest], shares[distinct[closest]])


def _gather(work: Linework, pairs: Indices, joints: _Joints, reach: float) -> Indices:
    """Return the number of the contact that each of the sorted `pairs` of segments belongs to.

    A contact that extends to a place where its lines are already joined gets -1.
    """
    size = len(work.ends)
    keys = pairs[:, 0] * size + pairs[:, 1]
    # Links between pairs of one contact. Pairs count from 1, and 0 stands for "already joined".
    links = []
    for moving, staying in pairs.T, pairs.T[::-1]:
        for side in 0, 1:
            which = np.flatnonzero(work.beyond[moving, side] >= 0)
            passed = work.points[work.ends[moving[which], side]]
            which = which[feet(passed, work.points[work.ends[staying[which]]])[1] <= reach]
            one, other = work.beyond[moving[which], side], staying[which]
            wanted = np.minimum(one, other) * size + np.maximum(one, other)
            place = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
            is_joint = joints.join(one, other)
            link = np.column_stack([which + 1, np.where(is_joint, 0, place + 1)])
            links.append(link[is_joint | (keys[place] == wanted)])
    linked = Multigraph(len(pairs) + 1, np.concatenate(links).astype(np.int32))
    return linked.components()[1:].astype(np.intp) - 1


class _Joints:
    """Recognises pairs of segments that are close only because they are already joined."""

    def __init__(self, work: Linework, reach: float) -> None:
        self._tails, self._heads = np.ascontiguousarray(work.ends.T)
        self._reach = reach
        darts, bounds = work.curves
        steps = work.lengths[darts >> 1]
        steps[bounds[:-1]] += 4 * reach
        # Lay all curves end to end on one axis, with gaps between them. The distance of two
        # segments along a curve is then a difference of positions.
        self._stop = np.empty(len(darts))
        self._stop[darts >> 1] = np.cumsum(steps)
        self._start = self._stop - work.lengths

    def join(self, one: Indices, other: Indices) -> Mask:
        """Whether each pair of segments shares a vertex, or lies close together along one curve."""
        a, b, c, d = self._tails[one], self._heads[one], self._tails[other], self._heads[other]
        way = np.maximum(self._start[one] - self._stop[other], self._start[other] - self._stop[one])
        return np.asarray((a == c) | (a == d) | (b == c) | (b == d) | (way <= 2 * self._reach))
