"""Where a graph's Euler trails start and end, or why there is none."""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np
from _eulerzdd import graph as kernels
from numpy.typing import NDArray

from eulerzdd import errors
from eulerzdd.graph import Multigraph
from eulerzdd.labels import LabelledGraph

__all__ = ["endpoints", "is_strongly_connected", "require_connected"]

_NAMED_NODES = 40


def endpoints(
    graph: LabelledGraph, source: Hashable | None = None, *, closed: bool = False
) -> tuple[int, int]:
    """Return the start and the goal of the trails from `source`, or raise `NoTrailError`.

    With `closed`, it also raises if the graph has only open trails.
    """
    structure = graph.structure
    start = None if source is None else graph.vertex(source)
    if not structure.m:
        return start or 0, start or 0
    ends = _unbalanced(graph, closed) if structure.directed else _odd(graph, closed)
    require_connected(graph)
    if not len(ends):
        if start is None:
            start = int((structure.degrees > 0).argmax())
        elif not structure.degrees[start]:
            raise errors.NoTrailError(f"the source {source!r} has no edge")
        return start, start
    first, last = ends.tolist()
    if start is None or start == first:
        return first, last
    if structure.directed:
        raise errors.NoTrailError(
            f"a trail cannot start at {source!r}: it must start at {graph.nodes[first]!r}, "
            "which has one more edge out than in"
        )
    if start != last:
        raise errors.NoTrailError(
            f"a trail cannot start at {source!r}: it must start at a vertex of odd degree "
            f"({_names(graph, ends)})"
        )
    return last, first


def require_connected(graph: LabelledGraph) -> None:
    """Raise `NoTrailError` unless all edges lie in one (weakly) connected component."""
    (used,) = graph.structure.degrees.nonzero()
    parts = used[graph.structure.components()[used] == used]
    if len(parts) > 1:
        raise errors.NoTrailError(
            f"the edges lie in {len(parts)} components (those of {_names(graph, parts)}); "
            "a trail stays in one"
        )


def is_strongly_connected(graph: Multigraph) -> bool:
    """Whether a walk leads from every edge to every other, so that repeats can close a circuit."""
    if not graph.m:
        return True
    back = np.ascontiguousarray(graph.ends[:, ::-1])
    searches = [graph.ends, back] if graph.directed else [np.concatenate([graph.ends, back])]
    start, used = int(graph.ends[0, 0]), np.count_nonzero(graph.degrees)
    return all(kernels.count_reached(graph.n, arcs, start) == used for arcs in searches)


def _odd(graph: LabelledGraph, closed: bool) -> NDArray[np.intp]:
    """Return the vertices of odd degree, or raise `NoTrailError` if there are too many."""
    (odd,) = (graph.structure.degrees & 1).nonzero()
    if len(odd) > (0 if closed else 2):
        allowed = "a circuit allows none" if closed else "a trail allows 0 or 2"
        raise errors.NoTrailError(
            f"{len(odd)} vertices have odd degree ({_names(graph, odd)}); {allowed}"
        )
    return odd


def _unbalanced(graph: LabelledGraph, closed: bool) -> NDArray[np.intp]:
    """Return the start and the goal that a digraph's degrees force, or nothing if it is balanced.

    Raise `NoTrailError` if it is too unbalanced to have a trail, or with `closed` a circuit.
    """
    structure = graph.structure
    surplus = 2 * np.bincount(structure.ends[:, 0], minlength=structure.n) - structure.degrees
    uneven = np.flatnonzero(surplus)
    if np.abs(surplus).sum() > (0 if closed else 2):
        allowed = (
            "a circuit allows none"
            if closed
            else "a trail allows only one more edge out at its start and one more in at its end"
        )
        raise errors.NoTrailError(
            f"{len(uneven)} vertices are unbalanced, with in-degree unlike out-degree "
            f"({_names(graph, uneven)}); {allowed}"
        )
    return uneven[np.argsort(-surplus[uneven])]


def _names(graph: LabelledGraph, vertices: NDArray[np.intp]) -> str:
    names = ", ".join([repr(graph.nodes[v]) for v in vertices[:_NAMED_NODES].tolist()])
    more = len(vertices) - _NAMED_NODES
    return f"{names} and {more} more" if more > 0 else names
