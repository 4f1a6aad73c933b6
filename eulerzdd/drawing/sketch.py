"""The geometry of a small graph's picture, in the coordinates of the nodes' positions.

A node is a disc. Each port has a *heading*: its edge meets the rim there, at a right angle. Edges
are curves from rim to rim outside the discs and turns are such curves inside them, so a trail is
one smooth line.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from eulerzdd.drawing.layout import Points
from eulerzdd.graph import Floats, Ints, Multigraph
from eulerzdd.turns.rotation import lanes

__all__ = ["Sketch"]

# Lengths are in units, a unit being the length of a typical edge. Angles are in radians.
_RADIUS = 0.165
_NAME = 0.09  # the radius of a short name
_LOOP_HANDLE = 0.62
_LANE_ANGLE = 0.75
_LOOP_ANGLE = 1.25
_SAMPLES = 33


class Sketch:
    """The discs and curves of a graph on the given points."""

    def __init__(self, structure: Multigraph, points: Points) -> None:
        self.structure = structure
        self.points = points
        at = structure.vertex_at
        self._chord = points[at[np.arange(len(at)) ^ 1]] - points[at]
        lengths = np.abs(self._chord)
        self.unit = _unit(points, structure.ends[~structure.loops])
        self.radius = np.full(structure.n, _RADIUS * self.unit)
        np.minimum.at(self.radius, at[lengths > 0], 0.3 * lengths[lengths > 0])

        self._heading = np.angle(self._chord) + self._bends()
        free_headings = [self._share_out(ports) for ports in structure.ports]
        self._outward = np.exp(1j * self._heading)
        self._rim = points[at] + self.radius[at] * self._outward
        span = np.abs(self._rim[::2] - self._rim[1::2])
        handle = np.where(structure.loops, _LOOP_HANDLE * self.unit, 0.36 * span)
        self.curves = self._join(np.arange(0, len(at), 2), np.arange(1, len(at), 2), handle)
        self.name_heading = np.array(
            [self._clear_heading(*pair) for pair in enumerate(free_headings)]
        )

    def along(self, dart: int) -> Points:
        """Return the curve of a dart, in walking order."""
        return self.curves[dart >> 1, :: -1 if dart & 1 else 1]

    def turn(self, dart: int, following: int) -> Points:
        """Return the curve inside a disc from the end of one dart to the start of the next."""
        port = dart ^ 1
        # A wide turn dips deeper than the tight ones that it encloses, and so stays clear of them.
        opening = abs(self._outward[port] - self._outward[following])
        depth = (0.35 + 0.25 * opening) * self.radius[self.structure.vertex_at[port]]
        curve: Points = self._join(np.array([port]), np.array([following]), np.array([-depth]))[0]
        return curve

    def outline(self) -> Points:
        """Return the lower left and upper right corner of a box round all discs and curves."""
        reach = self.radius * (1 + 1j)
        z = np.concatenate([self.points - reach, self.points + reach, self.curves.ravel()])
        return np.array([z.real.min() + 1j * z.imag.min(), z.real.max() + 1j * z.imag.max()])

    def clear_spots(self, darts: Sequence[int]) -> list[int]:
        """Choose a spot for a mark near each dart's middle, clear of other edges, marks and names.

        Each spot is an index into the dart's curve.
        """
        choices = _SAMPLES // 2 + np.array([0, -2, 2, -4, 4, -6, 6, -8, 8])
        enough = 0.22 * self.unit
        spots: list[int] = []
        marks = self.points + (self.radius + _NAME * self.unit) * np.exp(1j * self.name_heading)
        for dart in darts:
            curve = self.along(dart)
            others = np.delete(self.curves[:, ::2], dart >> 1, axis=0).ravel()
            others = others[np.abs(others - curve.mean()) < abs(curve[-1] - curve[0]) + self.unit]
            room = np.minimum(
                np.abs(curve[choices, None] - others).min(axis=1, initial=enough),
                np.abs(curve[choices, None] - marks).min(axis=1, initial=1.5 * enough) / 1.5,
            )
            # The penalty keeps a mark from leaving the middle for a small gain.
            spots.append(choices[(room / enough - 0.04 * np.arange(len(choices))).argmax()])
            marks = np.append(marks, curve[spots[-1]])
        return spots

    def _bends(self) -> Floats:
        """Return the angle at each port between its edge and the straight line."""
        lane = np.array(lanes(self.structure))
        # A bundle fans out over only part of the angle to the next bundle, so that the edges keep
        # their order round the node.
        fan = np.empty(len(lane))
        for ports in self.structure.ports:
            chords = self._chord[ports]
            between = np.abs(np.angle(chords[:, None] * chords.conj()))
            fan[ports] = between.min(axis=1, where=between > 0.1, initial=np.pi) / 2
        fan = np.minimum(fan, fan[np.arange(len(fan)) ^ 1])
        at = self.structure.vertex_at
        _, bundle, size = np.unique(
            at.astype(np.int64) * self.structure.n + at[np.arange(len(at)) ^ 1],
            return_inverse=True,
            return_counts=True,
        )
        step = np.minimum(_LANE_ANGLE, 2 * fan / (size[bundle] - 0.6))
        bends: Floats = lane * step + self._swerves() * (1 + (size[bundle] - 1) * step)
        return bends

    def _swerves(self) -> Floats:
        """Return the bend at each port that takes its edge round the nodes in its way."""
        swerves = np.zeros(len(self._chord))
        for edge in np.flatnonzero(~self.structure.loops):
            u, v = self.structure.ends[edge]
            length = abs(self._chord[2 * edge])
            # In this frame the edge runs along the real axis from 0 to `length`.
            seen = (self.points - self.points[u]) * (self._chord[2 * edge] / length).conjugate()
            hit = (seen.real > 0) & (seen.real < length) & (np.abs(seen.imag) < self.radius)
            hit[[u, v]] = False
            if hit.any():
                lean = seen.imag[hit].sum() / self.unit
                to_the_right = lean > 0 if abs(lean) > 1e-6 else u > v
                swerves[2 * edge : 2 * edge + 2] = (-0.55, 0.55) if to_the_right else (0.55, -0.55)
        return swerves

    def _share_out(self, ports: list[int]) -> float:
        """Spread a node's loops and its name over the widest gaps between its other edges.

        Set the headings of the loops' ports, and return the heading of the name. A loop leaves by
        its even port and runs anticlockwise.
        """
        loops = [port for port in ports if self.structure.loops[port >> 1] and not port & 1]
        taken = [self._heading[port] for port in ports if not self.structure.loops[port >> 1]]
        starts = np.sort(np.mod(taken or [-np.pi / 2], 2 * np.pi))
        gaps = np.diff(starts, append=starts[0] + 2 * np.pi)
        guests = np.zeros(len(gaps), dtype=int)
        for _ in range(len(loops) + 1):
            guests[np.round(gaps / (guests + 1), 6).argmax()] += 1
        slots = [
            (gap / count, start + gap * (index + 0.5) / count)
            for start, gap, count in zip(starts, gaps, guests, strict=True)
            for index in range(count)
        ]
        (_, name_heading), *slots = sorted(slots)
        for port, (width, middle) in zip(loops, slots, strict=True):
            half = min(_LOOP_ANGLE, 0.75 * width) / 2
            self._heading[port], self._heading[port + 1] = middle - half, middle + half
        return float(name_heading)

    def _clear_heading(self, vertex: int, wanted: float) -> float:
        """Return the heading for a node's name: `wanted`, unless an edge passes that spot."""
        turns = np.linspace(-np.pi, np.pi, 25)
        point, size = self.points[vertex], _NAME * self.unit
        spots = point + (self.radius[vertex] + size) * np.exp(1j * (wanted + turns))
        near = self.curves[np.abs(self.curves - point) < self.radius[vertex] + 2 * size]
        room = np.abs(spots[:, None] - near).min(axis=1, initial=size)
        return float(wanted + turns[(room / size - 0.03 * np.abs(turns)).argmax()])

    def _join(self, first: NDArray[np.intp], last: NDArray[np.intp], handle: Floats) -> Points:
        """Return a cubic Bézier curve from each port of `first` to its partner in `last`.

        `handle` is the distance from the rim to the control points. A negative one puts them on the
        inner side of the rim.
        """
        t = np.linspace(0, 1, _SAMPLES)
        basis = np.array([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
        p, q = self._rim[first], self._rim[last]
        controls = [p, p + handle * self._outward[first], q + handle * self._outward[last], q]
        curves: Points = np.transpose(controls) @ basis
        return curves


def _unit(points: Points, ends: Ints) -> float:
    """Return the unit: the 30th percentile of the edge lengths, or less if edges are crowded."""
    if not len(ends):
        return float(np.abs(points - points[0]).max() / np.sqrt(len(points))) or 1.0
    tails, heads = points[ends].T
    unit = np.quantile(np.abs(heads - tails), 0.3)
    middles = np.unique((tails + heads) / 2)
    if len(middles) > 2:
        second_nearest = np.sort(np.abs(middles[:, None] - middles))[:, 2]
        unit = np.clip(2.2 * np.median(second_nearest), unit / 3, unit)
    return float(unit)
