"""From a call's arguments to the problem that they state."""

from __future__ import annotations

from collections.abc import Hashable

from eulerzdd import errors
from eulerzdd.errors import InputError
from eulerzdd.labels import LabelledGraph
from eulerzdd.problem import Problem, has_parallel_edges
from eulerzdd.structure.endpoints import endpoints

__all__ = ["check_distinct", "pose"]

_DISTINCT = ("traversals", "edges", "vertices")


def pose(
    graph: LabelledGraph,
    source: Hashable | None = None,
    *,
    circuits: bool = False,
    distinct: str = "traversals",
) -> tuple[Problem, str | None]:
    """The problem that these arguments state, and the cause if it has no solution."""
    check_distinct(distinct)
    structure = graph.structure
    one_way = distinct != "traversals" and not structure.directed and bool(structure.loops.any())
    one_way &= not (circuits and structure.m == 1)  # that loop backwards is the circuit's reversal
    merged = distinct == "vertices" and structure.directed and has_parallel_edges(structure)
    reason = None
    try:
        start, goal = endpoints(graph, source, closed=circuits)
    except errors.NoTrailError as error:
        reason = str(error)
        start = goal = 0 if source is None else graph.vertex(source)
    if circuits and structure.m:
        start = goal = int(structure.ends[0, 0])
    return Problem(structure, start, goal, circuits, one_way, merged), reason


def check_distinct(distinct: str) -> None:
    if distinct not in _DISTINCT:
        raise InputError(
            f"distinct must be one of {', '.join(map(repr, _DISTINCT))}, not {distinct!r}"
        )
