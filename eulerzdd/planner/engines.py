"""The exact engines, and which of them can serve a request."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias, TypeVar

from eulerzdd.directed.index import Best, BestBuild
from eulerzdd.directed.oriented import Oriented, OrientedBuild
from eulerzdd.engine import Engine, Request
from eulerzdd.errors import InputError
from eulerzdd.formulas.best import BestCounter
from eulerzdd.formulas.dense import DenseCounter
from eulerzdd.frontier.count import FrontierCounter
from eulerzdd.frontier.dag import Dag, DagBuild
from eulerzdd.linegraph.build import ZddBuild, ZddCounter
from eulerzdd.linegraph.zdd import Zdd
from eulerzdd.runtime.run import Run
from eulerzdd.tree.count import TreeCounter
from eulerzdd.wording import option, say

__all__ = ["BUILDERS", "COUNTERS", "Diagram", "Engines", "able_engines"]

T = TypeVar("T")
Engines: TypeAlias = Sequence[type[Engine[T]]]
Diagram: TypeAlias = Zdd | Dag | Best | Oriented

# Engines are asked in this order. Reordering the builders would change which engine holds a set,
# and so the order of its trails.
BUILDERS: Engines[Diagram] = (
    ZddBuild,
    DagBuild,
    BestBuild,
    OrientedBuild,
)
# The tree count is asked before the frontier, since on a large graph it is the quicker to plan.
COUNTERS: Engines[int] = (
    ZddCounter,
    BestCounter,
    TreeCounter,
    FrontierCounter,
    DenseCounter,
)


def able_engines(engines: Engines[T], request: Request, run: Run) -> Engines[T]:
    """Return the engines that the request's `method` permits and that have no objection to it.

    If there is none, raise `InputError` with the first objection and the methods that would work.
    """
    named = [engine for engine in engines if request.method in ("auto", engine.method)]
    if not named:
        known = ", ".join(map(repr, ["auto", *_methods(engines)]))
        only_counts = " (that one only counts)" * (request.method in _methods(COUNTERS))
        raise InputError(f"method must be one of {known}, not {request.method!r}{only_counts}")
    if able := [engine for engine in named if engine.objection(request, run) is None]:
        return able
    cause = say("{} {}", option("method", named[0].method), named[0].objection(request, run))
    others = _methods([engine for engine in engines if engine.objection(request, run) is None])
    if not others:
        merges = request.problem.merge_parallel
        ways_out = [say("Use {}.", option("distinct", "edges"))] * merges
        raise InputError(say("no method serves this request: {}", cause), *ways_out)
    choices = " or ".join(["{}"] * len(others))
    raise InputError(cause, say(f"Use {choices}.", *(option("method", m) for m in others)))


def _methods(engines: Engines[Any]) -> list[str]:
    return list(dict.fromkeys(engine.method for engine in engines))
