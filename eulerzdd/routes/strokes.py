"""The fewest pen strokes that draw a graph.

Lifting the pen is a visit to one more vertex, the *hub*, which is joined to both ends of every
stroke. The strokes are then the parts of one Euler circuit between its visits to the hub.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from eulerzdd.arcs import Mask
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.turns.polylines import Indices, ranges, take_groups

__all__ = ["Strokes", "closed_pieces", "fewest_strokes", "surplus"]


class Strokes(NamedTuple):
    """Stroke ``i`` takes the steps ``darts[bounds[i] : bounds[i + 1]]``, one or more."""

    darts: Ints
    bounds: Indices

    @classmethod
    def of_circuit(cls, darts: Ints, is_drawn: Mask) -> Strokes:
        """Cut a circuit into strokes at the steps that are not drawn. It must begin with one."""
        firsts = np.flatnonzero(~np.roll(is_drawn, 1)[is_drawn])
        return cls(darts[is_drawn], np.append(firsts, is_drawn.sum()))

    @property
    def firsts(self) -> Ints:
        """The first dart of each stroke."""
        return self.darts[self.bounds[:-1]]

    @property
    def lasts(self) -> Ints:
        """The last dart of each stroke."""
        return self.darts[self.bounds[1:] - 1]

    @property
    def sizes(self) -> Indices:
        """The number of steps in each stroke."""
        return np.diff(self.bounds)

    def take(self, strokes: Indices, backwards: Mask | None = None) -> Strokes:
        """The strokes with these numbers, each walked the other way where `backwards` is true."""
        places, bounds = take_groups(self.bounds, strokes, backwards)
        flips = False if backwards is None else backwards.repeat(np.diff(bounds))
        return Strokes(self.darts[places] ^ flips, bounds)

    def rotated(self, starts: Indices) -> Strokes:
        """Rotate each stroke to begin at its entry of `starts`, which is an index into `darts`.

        Only a closed stroke may get a new beginning.
        """
        begin, sizes = self.bounds[:-1].repeat(self.sizes), self.sizes.repeat(self.sizes)
        steps = ranges(self.sizes) + starts.repeat(self.sizes) - begin
        return Strokes(self.darts[np.add(begin, np.mod(steps, sizes))], self.bounds)


def fewest_strokes(graph: Multigraph) -> Strokes:
    """Find the fewest strokes that together walk each edge once, in linear time."""
    vertices, hub = np.arange(graph.n), graph.n
    excess = surplus(graph)
    is_closed = closed_pieces(graph, graph.components()) & (graph.degrees > 0)
    downs, ups = (vertices.repeat(np.maximum(sign * excess, 0) + is_closed) for sign in (1, -1))
    moves = [np.column_stack(np.broadcast_arrays(*ends)) for ends in ((hub, downs), (ups, hub))]
    ends = np.concatenate([graph.ends, *moves]).astype(np.int32)
    tour = Multigraph(graph.n + 1, ends, graph.directed).euler_tour(hub)
    return Strokes.of_circuit(tour, tour < 2 * graph.m)


def surplus(graph: Multigraph) -> Indices:
    """How many strokes must begin or end at each vertex. In a digraph, ends count as negative."""
    if graph.directed:
        return 2 * np.bincount(graph.ends[:, 0], minlength=graph.n) - graph.degrees
    return graph.degrees & 1


def closed_pieces(graph: Multigraph, piece: Ints) -> Mask:
    """Mark the least vertex of each component that can be drawn as one closed stroke.

    `piece` gives each vertex the least vertex of its component.
    """
    has_ends = np.bincount(piece[surplus(graph) != 0], minlength=graph.n) > 0
    return np.asarray(~has_ends & (piece == np.arange(graph.n)))
