"""Turns the arguments of a public function into a `Request` for the engines."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass

from eulerzdd import errors
from eulerzdd.engine import Request
from eulerzdd.errors import InputError
from eulerzdd.labels import GraphLike, LabelledGraph, as_labelled
from eulerzdd.problem import Problem, has_parallel_edges
from eulerzdd.structure.endpoints import endpoints
from eulerzdd.turns.callbacks import Allow, Turns
from eulerzdd.wording import option, say

__all__ = ["Question", "check_distinct", "pose", "pose_question"]

_BACKENDS = ("auto", "graphillion", "native")
_DISTINCT = ("traversals", "edges", "vertices")


@dataclass(frozen=True, eq=False)
class Question:
    """The user's graph, and the request on it.

    `reason` says why there is no trail, if that is known without any search. Otherwise it is None.
    """

    graph: LabelledGraph
    request: Request
    reason: str | None

    def require_trail(self) -> None:
        """Raise `NoTrailError` if it is already known that there is no trail."""
        if self.reason is not None:
            raise errors.NoTrailError(self.reason)


def pose_question(
    G: GraphLike,
    source: Hashable | None = None,
    *,
    circuits: bool = False,
    allow: Allow | None = None,
    distinct: str = "traversals",
    method: str = "auto",
    backend: str = "auto",
) -> Question:
    """Take a snapshot of `G`, and put its ends and its rule into the engines' terms."""
    graph = as_labelled(G)
    problem, reason = pose(graph, source, circuits=circuits, distinct=distinct)
    rule = None if allow is None else Turns(graph, problem).rule(allow)
    request = Request(problem, rule, _method_for(method, backend), backend)
    return Question(graph, request, reason or (rule.obstacle if rule else None))


def pose(
    graph: LabelledGraph,
    source: Hashable | None = None,
    *,
    circuits: bool = False,
    distinct: str = "traversals",
) -> tuple[Problem, str | None]:
    """Return the problem that these arguments state, and why it has no trail (None if it has)."""
    check_distinct(distinct)
    structure = graph.structure
    one_way = distinct != "traversals" and not structure.directed and bool(structure.loops.any())
    # If the circuit is a single loop, its two directions already count as one circuit.
    one_way &= not (circuits and structure.m == 1)
    merged = distinct == "vertices" and structure.directed and has_parallel_edges(structure)
    reason = None
    try:
        start, goal = endpoints(graph, source, closed=circuits)
    except errors.NoTrailError as error:
        reason = error.message
        start = goal = 0 if source is None else graph.vertex(source)
    if circuits and structure.m:
        start = goal = int(structure.ends[0, 0])
    return Problem(structure, start, goal, circuits, one_way, merged), reason


def check_distinct(distinct: str) -> None:
    if distinct not in _DISTINCT:
        raise InputError(
            f"distinct must be one of {', '.join(map(repr, _DISTINCT))}, not {distinct!r}"
        )


def _method_for(method: str, backend: str) -> str:
    """Check `backend`, and return the method to use. Naming a back end selects the ZDD."""
    if backend not in _BACKENDS:
        known = ", ".join(map(repr, _BACKENDS))
        raise InputError(f"backend must be one of {known}, not {backend!r}")
    if backend != "auto" and method not in ("auto", "zdd"):
        named = option("backend", backend), option("method", "zdd")
        raise InputError(say("{} builds the ZDD, so it needs {}", *named))
    return method if backend == "auto" else "zdd"
