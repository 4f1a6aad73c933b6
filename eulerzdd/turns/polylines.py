"""Many lines in one array, so that a million of them need no loop in Python."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Floats

__all__ = [
    "Indices",
    "Polylines",
    "bounds_of",
    "closest_points",
    "distances",
    "feet",
    "least_in_groups",
    "point_at",
    "ranges",
    "rounded",
    "take_groups",
]

Indices = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Polylines:
    """Lines of one point or more. Line ``i`` is ``points[bounds[i] : bounds[i + 1]]``."""

    points: Floats
    bounds: Indices

    @classmethod
    def of(cls, lines: Sequence[Floats]) -> Polylines:
        """Gather separate arrays of points."""
        points = np.concatenate(lines, dtype=np.float64) if len(lines) else np.zeros((0, 2))
        return cls(points, bounds_of(np.fromiter(map(len, lines), np.intp, len(lines))))

    @classmethod
    def straight(cls, ends: Floats) -> Polylines:
        """The segments in an array of the shape ``(lines, 2, axes)``."""
        return cls(ends.reshape(-1, ends.shape[2]), 2 * np.arange(len(ends) + 1))

    @classmethod
    def concatenate(cls, parts: Sequence[Polylines]) -> Polylines:
        """The lines of all parts, in order."""
        sizes = np.concatenate([part.sizes for part in parts])
        return cls(np.concatenate([part.points for part in parts]), bounds_of(sizes))

    def __len__(self) -> int:
        return len(self.bounds) - 1

    def __getitem__(self, line: int) -> Floats:
        return self.points[self.bounds[line] : self.bounds[line + 1]]

    def __iter__(self) -> Iterator[Floats]:
        return (self.points[begin:end] for begin, end in pairwise(self.bounds.tolist()))

    @property
    def sizes(self) -> Indices:
        """The number of points in each line."""
        return np.diff(self.bounds)

    @property
    def owners(self) -> Indices:
        """The line of each point."""
        return np.arange(len(self)).repeat(self.sizes)

    @property
    def firsts(self) -> Floats:
        """The first point of each line."""
        return self.points[self.bounds[:-1]]

    @property
    def lasts(self) -> Floats:
        """The last point of each line."""
        return self.points[self.bounds[1:] - 1]

    @property
    def segment_starts(self) -> Indices:
        """The index in `points` of each segment's first point. The next point ends the segment."""
        return np.delete(np.arange(len(self.points)), self.bounds[1:] - 1)

    def lengths(self) -> Floats:
        """The length of each line, in the units of its points."""
        starts = self.segment_starts
        parts = distances(self.points[starts], self.points[starts + 1])
        return np.bincount(self.owners[starts], parts, len(self)).astype(np.float64)

    def take(self, lines: NDArray[Any], backwards: NDArray[np.bool_] | None = None) -> Polylines:
        """The lines with these numbers, each reversed where `backwards` is true."""
        places, bounds = take_groups(self.bounds, lines, backwards)
        return Polylines(self.points[places], bounds)


def bounds_of(sizes: NDArray[Any]) -> Indices:
    """Where consecutive groups of these sizes begin, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(sizes)]).astype(np.intp)


def ranges(sizes: NDArray[Any]) -> Indices:
    """Concatenate ``range(size)`` for each size.

    >>> ranges(np.array([2, 0, 3])).tolist()
    [0, 1, 0, 1, 2]
    """
    bounds = bounds_of(sizes)
    return np.arange(bounds[-1]) - bounds[:-1].repeat(sizes)


def take_groups(
    bounds: Indices, groups: NDArray[Any], backwards: NDArray[np.bool_] | None = None
) -> tuple[Indices, Indices]:
    """Select some `groups` of a flat array that `bounds` divides into groups.

    Return the indices of their items, and the bounds of the groups within that selection. A group's
    items are reversed where `backwards` is true.
    """
    sizes = bounds[1:][groups] - bounds[groups]
    steps = ranges(sizes)
    if backwards is not None:
        steps = np.where(backwards.repeat(sizes), (sizes - 1).repeat(sizes) - steps, steps)
    return bounds[groups].repeat(sizes) + steps, bounds_of(sizes)


def least_in_groups(values: Floats, bounds: Indices) -> Indices:
    """Return the index of each group's least value, the first in a tie. No group may be empty.

    >>> least_in_groups(np.array([5.0, 3, 3, 9]), np.array([0, 3, 4])).tolist()
    [1, 3]
    """
    least = np.minimum.reduceat(values, bounds[:-1]).repeat(np.diff(bounds))
    places = np.flatnonzero(values == least)
    return places[np.searchsorted(places, bounds[:-1])]


def distances(points: Floats, others: Floats) -> Floats:
    """The distance from each point to the one at the same place in `others`."""
    steps = others - points
    return np.sqrt(np.einsum("...i,...i", steps, steps))  # type: ignore[no-any-return]


def point_at(segments: Floats, shares: Floats) -> Floats:
    """The point at a share of each segment's length. A segment is a row of two points."""
    return segments[:, 0] + shares[:, None] * (segments[:, 1] - segments[:, 0])


def feet(points: Floats, segments: Floats) -> tuple[Floats, Floats]:
    """Find the point of each segment that is nearest to the matching one of `points`.

    Return where it lies, as a share of the segment's length, and the distance between the two.
    """
    along, offset = segments[:, 1] - segments[:, 0], points - segments[:, 0]
    squares = np.maximum(np.einsum("ij,ij->i", along, along), np.finfo(np.float64).tiny)
    shares = np.einsum("ij,ij->i", along, offset).clip(0, squares) / squares
    return shares, distances(shares[:, None] * along, offset)


def closest_points(ones: Floats, others: Floats) -> tuple[Floats, Floats]:
    """Find where each segment of `ones` comes nearest to the matching one of `others`, in 2D.

    Return where the two nearest points lie, as shares of their segments' lengths, and their
    distance.
    """
    (x, y), (u, v) = (ones[:, 1] - ones[:, 0]).T, (others[:, 1] - others[:, 0]).T
    dx, dy = (others[:, 0] - ones[:, 0]).T
    with np.errstate(all="ignore"):  # Parallel segments have no crossing.
        crossing = np.column_stack([dx * v - dy * u, dx * y - dy * x]) / (x * v - y * u)[:, None]
    shares = np.nan_to_num(crossing).clip(0, 1)
    gaps = distances(point_at(ones, shares[:, 0]), point_at(others, shares[:, 1]))
    for side, (own, facing) in enumerate([(ones, others), (others, ones)]):
        for end in 0, 1:
            share, gap = feet(own[:, end], facing)
            is_nearer = gap < gaps
            shares[is_nearer, side], shares[is_nearer, 1 - side] = end, share[is_nearer]
            gaps = np.minimum(gap, gaps)
    return shares, gaps


def rounded(points: Floats, among: Floats) -> Floats:
    """Round computed points to 13 significant digits of the largest coordinate in `among`.

    A point becomes the name of its node, which should be (1, 2) and not (1, 1.9999999999999998).
    """
    largest = float(np.abs(among).max(initial=0)) or 1
    return np.round(points, 12 - math.floor(math.log10(largest))) + 0.0
