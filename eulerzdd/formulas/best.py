"""The BEST theorem: a digraph has (arborescences) x product of (out-degree - 1)! circuits."""

from __future__ import annotations

from typing import TYPE_CHECKING

from _eulerzdd import directed as kernels

from eulerzdd.engine import Engine, Request, objection_unless_digraph
from eulerzdd.formulas.arborescences import Arborescences, count_arborescences
from eulerzdd.graph import Multigraph
from eulerzdd.problem import Problem
from eulerzdd.runtime.cost import Cost
from eulerzdd.runtime.run import Run
from eulerzdd.structure.factorials import factorials

if TYPE_CHECKING:
    from flint import fmpz

__all__ = ["BestCounter", "count_by_best"]


class BestCounter(Engine[int]):
    """Counts the circuits of a connected, balanced digraph without loops."""

    method = "best"
    is_favoured = True
    is_parallel = False

    @classmethod
    def objection(cls, request: Request, run: Run) -> str | None:
        return objection_unless_digraph(request)

    def __init__(self, request: Request, run: Run) -> None:
        self._graph = request.problem.graph
        self._trees = Arborescences(self._graph)

    @property
    def cost(self) -> Cost:
        return self._trees.cost

    def execute(self, run: Run) -> int:
        return int(self._trees.count(run) * _orders(self._graph))


def count_by_best(problem: Problem, run: Run) -> int:
    """Count the trails of a problem on a digraph that has at least one.

    The numbers stay in FLINT, since Python would take minutes to divide those of a genome.

    Examples
    --------
    >>> import numpy as np
    >>> graph = Multigraph(2, np.int32([[0, 1], [1, 0], [0, 1]]), directed=True)
    >>> [count_by_best(Problem(graph, 0, 1, merge_parallel=m), Run()) for m in (False, True)]
    [2, 1]
    """
    closed, graph = problem.closed, problem.graph
    count = count_arborescences(closed, run) * _orders(closed)
    if problem.merge_parallel:
        count //= factorials(kernels.bundles(graph.n, graph.ends)[:, 2].tolist())
    return int(count)


def _orders(graph: Multigraph) -> int | fmpz:
    """Count the circuits that have one given tree of last exits."""
    return factorials([degree // 2 - 1 for degree in graph.degrees.tolist() if degree])
