"""Turns a walk into directions: which way to turn, into which street, and how far to follow it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from eulerzdd.graph import Floats
from eulerzdd.streets.itinerary import Itinerary
from eulerzdd.turns.geometry import Geometry

__all__ = ["Cue", "cues"]

# In degrees from straight ahead. Below the first the cue is "straight", below the second "bear
# left", below the third "left", and from there on "sharp left"; likewise to the right.
_STRAIGHT, _BEAR, _TURN = 25, 55, 135
# Two streets ahead form a fork if their directions differ by fewer degrees than this.
_FORK = 35
_COMPASS = "east north-east north north-west west south-west south south-east".split()  # noqa: SIM905


class Cue(NamedTuple):
    """One instruction. It holds for the steps in ``range(first, stop)``."""

    turn: str
    first: int
    stop: int


def cues(itinerary: Itinerary) -> Iterator[Cue]:
    """Yield a cue for the start, and wherever the walk turns or the street's name changes.

    Without positions, only the start and the U-turns have a word for their turn.
    """
    crossings, darts = _Crossings(itinerary), itinerary.darts.tolist()
    if not darts:
        return
    turn, first = crossings.start(darts[0]), 0
    is_u_turn = itinerary.walk.town.u_turns(itinerary.walk.darts)
    for step, (dart, following) in enumerate(pairwise(darts), 1):
        next_turn = "U-turn" if is_u_turn[step] else crossings.turn(dart, following)
        if next_turn is not None:
            yield Cue(turn, first, step)
            turn, first = next_turn, step
    yield Cue(turn, first, len(darts))


class _Crossings:
    """Chooses the words for a turn, from the directions and names of the streets at its node."""

    def __init__(self, itinerary: Itinerary) -> None:
        structure, geometry = itinerary.graph.structure, itinerary.geometry
        self._names, self._street_of = itinerary.names, itinerary.street_of
        self._vertex_at = structure.vertex_at
        self._ports = [
            [port for port in ports if self._street_of[port >> 1] == port >> 1]
            for ports in structure.ports
        ]
        self._has_north = geometry is not None and geometry.lonlat
        is_flat = geometry is not None and geometry.points.shape[1] == 2
        self._headings = _headings(geometry) if geometry and is_flat else None

    def start(self, dart: int) -> str:
        if self._headings is None or not self._has_north or np.isnan(self._headings[dart]):
            return "start"
        return f"start {_COMPASS[round(self._headings[dart] / 45) % 8]}"

    def turn(self, dart: int, following: int) -> str | None:
        """Return the words for the turn between two steps, or None if it needs no cue.

        No cue is needed where the street keeps its name and the way on is obvious. The words are
        empty if the directions are unknown.
        """
        edge, next_edge = dart >> 1, following >> 1
        taken = self._street_of[edge], self._street_of[next_edge]
        others = [
            port for port in self._ports[self._vertex_at[following]] if port >> 1 not in taken
        ]
        name, word = self._names[next_edge], self._word(dart, following, others)
        if word:
            is_obvious = word == "straight" or not others
        else:
            is_obvious = bool(name) and all(self._names[port >> 1] != name for port in others)
        return None if is_obvious and name == self._names[edge] and edge != next_edge else word

    def _word(self, dart: int, following: int, others: list[int]) -> str:
        """Name a turn by its angle. `others` are the ports of the other streets at the node."""
        if self._headings is None:
            return ""
        angles = (self._headings[[following, *others]] - self._headings[dart ^ 1]) % 360 - 180
        angle, rivals = angles[0], angles[1:]  # 0 is straight on, and left is positive
        if np.isnan(angle):
            return ""
        close = rivals[np.abs(rivals - angle) < _FORK]
        if abs(angle) < _BEAR and len(close) and ((close < angle).all() or (close > angle).all()):
            return "keep left" if close[0] < angle else "keep right"
        side = "left" if angle > 0 else "right"
        words = {_STRAIGHT: "straight", _BEAR: f"bear {side}", _TURN: side}
        return next((word for most, word in words.items() if abs(angle) < most), f"sharp {side}")


def _headings(geometry: Geometry) -> Floats:
    """Return the direction in which each port's edge leaves, in degrees anticlockwise from east.

    It is NaN for an edge of no length.
    """
    tails, heads = geometry.rays(strict=False)
    east, north = (heads - tails).T
    headings = np.degrees(np.arctan2(-north if geometry.is_page else north, east))
    return np.where((east == 0) & (north == 0), np.nan, headings)
