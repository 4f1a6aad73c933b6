"""The fewest pen strokes that draw a graph."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from eulerzdd.graph import Ints, Multigraph
from eulerzdd.labels import GraphLike, Step, as_labelled
from eulerzdd.turns.polylines import Indices

__all__ = ["fewest_strokes", "strokes"]


def strokes(G: GraphLike) -> list[list[Step]]:
    """The fewest lists of steps that together walk each edge of `G` once.

    A connected piece takes one for every two odd vertices, or if directed one for each edge out
    that a vertex has more than in; and at least one. The time is linear.

    Examples
    --------
    >>> strokes([(0, 1), (0, 2), (0, 3), ("a", "b")])
    [[(0, 3, 0)], [(2, 0, 0), (0, 1, 0)], [('a', 'b', 0)]]
    """
    graph = as_labelled(G)
    darts, bounds = fewest_strokes(graph.structure)
    steps = graph.steps(darts.tobytes())
    return [list(steps[begin:end]) for begin, end in pairwise(bounds)]


def fewest_strokes(graph: Multigraph) -> tuple[Ints, Indices]:
    """The darts of all strokes, and the places where each begins and the last ends.

    Lifting the pen is a visit to one more vertex, which is joined to every end of a stroke.
    """
    vertices, lifted = np.arange(graph.n), graph.n
    surplus = graph.degrees & 1
    if graph.directed:
        surplus = 2 * np.bincount(graph.ends[:, 0], minlength=graph.n) - graph.degrees
    piece = graph.components()
    is_closed = np.bincount(piece[surplus != 0], minlength=graph.n) == 0
    is_closed &= (piece == vertices) & (graph.degrees > 0)
    downs, ups = (vertices.repeat(np.maximum(sign * surplus, 0) + is_closed) for sign in (1, -1))
    moves = [
        np.column_stack(np.broadcast_arrays(*ends)) for ends in ((lifted, downs), (ups, lifted))
    ]
    ends = np.concatenate([graph.ends, *moves]).astype(np.int32)
    tour = Multigraph(graph.n + 1, ends, graph.directed).euler_tour(lifted)
    is_drawn = tour < 2 * graph.m
    return tour[is_drawn], np.append(0, np.cumsum(is_drawn)[~is_drawn][1::2])
