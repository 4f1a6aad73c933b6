"""One Euler trail, in linear time."""

from __future__ import annotations

from collections.abc import Hashable

from eulerzdd.labels import GraphLike, as_labelled
from eulerzdd.structure.endpoints import endpoints
from eulerzdd.trail import Trail

__all__ = ["find_trail"]


def find_trail(G: GraphLike, source: Hashable | None = None) -> Trail:
    """One Euler trail of `G` from `source`, always the same one for the same input.

    `source` defaults to the first node that can start a trail. If there is no trail,
    `NoTrailError` gives the cause. Hierholzer's method takes linear time and no recursion.

    Examples
    --------
    >>> find_trail([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], "d").vertices
    ('d', 'c', 'a', 'b', 'c')
    """
    graph = as_labelled(G)
    start, _ = endpoints(graph, source)
    return Trail(graph, start, graph.structure.euler_tour(start).tobytes())
