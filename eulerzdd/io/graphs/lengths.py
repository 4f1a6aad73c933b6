"""Lengths of edges: the columns that hold them, and the system in which to measure lines."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from eulerzdd.graph import Floats
from eulerzdd.turns import globe
from eulerzdd.wording import Words, note, say

__all__ = ["LENGTH_NAMES", "are_lengths", "guessed_crs"]

LENGTH_NAMES = (
    *("weight", "lengthm", "length", "distance", "dist", "cost"),
    *("lengthkm", "km", "metres", "meters", "miles"),
)
"""The plain names of the columns that say how long an edge is, the most preferred first."""

_TOWN_DEGREES = 2
_LONLAT = Words(f'crs="{globe.LONLAT}"', "--lonlat")
_PLANE = Words('crs="none"', "--no-lonlat")


def are_lengths(values: Sequence[Any]) -> bool:
    """Tell whether every value is a finite number, 0 or more."""
    return all(isinstance(value, int | float) and 0 <= value < math.inf for value in values)


def guessed_crs(points: Floats) -> str | None:
    """Guess the coordinate system of a file that names none: degrees, or None for a plane.

    Degrees are chosen, with a note, if the points cover a small area far from the origin. A town
    does that, and a drawing seldom does.
    """
    if not len(points) or points.shape[1] != 2 or not globe.could_be_lonlat(points):
        return None
    extent = np.ptp(points, axis=0).max()
    if extent > _TOWN_DEGREES or np.abs(points).max() < 10 * extent:
        return None
    text = (
        "the coordinates were taken as longitude and latitude; {} confirms that, and {} denies it"
    )
    note(say(text, _LONLAT, _PLANE))
    return globe.LONLAT
