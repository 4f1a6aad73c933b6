"""From a number of traversals to a number of trails that differ in their edges or vertices."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from eulerzdd.api.posing import check_distinct, pose
from eulerzdd.engine import Request
from eulerzdd.errors import InputError
from eulerzdd.graph import Multigraph
from eulerzdd.labels import LabelledGraph
from eulerzdd.planner import exact
from eulerzdd.problem import Problem, bundle_sizes, has_parallel_edges
from eulerzdd.runtime.run import Run
from eulerzdd.structure.factorials import factorials
from eulerzdd.turns.rule import Rule
from eulerzdd.wording import function, option, say

__all__ = ["count_distinct", "traversals_per_trail"]

_VERTICES = option("distinct", "vertices")
_USE_EDGES = say("Use {}.", option("distinct", "edges"))


def traversals_per_trail(request: Request, distinct: str, run: Run) -> int:
    """How many traversals make each trail or circuit of a problem that has some.

    Circuits as sequences of vertices have no such constant if some of them are periodic or their
    own reverse. That is a `ValueError`.

    >>> from eulerzdd.labels import as_labelled
    >>> problem, _ = pose(as_labelled([(0, 1), (0, 1), (1, 1)]))
    >>> meanings = "traversals", "edges", "vertices"
    >>> [traversals_per_trail(Request(problem), meaning, Run()) for meaning in meanings]
    [1, 2, 4]
    """
    problem = request.problem
    if request.rule is not None and distinct == "vertices":
        _check_blind(request.rule, run)
    if _may_be_symmetric(problem, distinct) and any(_symmetric(problem.graph)):
        raise InputError(
            say(
                "with {}, some circuits of this graph are periodic or their own reverse, and stand "
                "for fewer traversals than the others",
                _VERTICES,
            ),
            say("{} counts them exactly if there is no rule.", function("count_circuits")),
            _USE_EDGES,
        )
    return _relabellings(problem, distinct)


def count_distinct(request: Request, distinct: str, run: Run) -> int:
    """The exact count of a request whose graph has a trail."""
    problem = request.problem

    def traversals(part: Problem) -> int:
        return exact.count(replace(request, problem=part), run)

    if request.rule is not None or not _may_be_symmetric(problem, distinct):
        divisor = traversals_per_trail(request, distinct, run)
        return traversals(problem) // divisor
    # Burnside's lemma: the mean number of sequences that a rotation or a reflection keeps.
    count = Fraction(traversals(problem), _relabellings(problem, distinct))
    for share, part in _symmetric(problem.graph):
        count += share * (traversals(part) // _relabellings(part, distinct))
    return int(count)


def _check_blind(rule: Rule, run: Run) -> None:
    """Raise `ValueError` unless the rule is sure to treat all parallel edges alike."""
    graph = rule.problem.graph
    if not has_parallel_edges(graph):
        return
    allows = rule.allows(run)
    kind = (2 * graph.bundles().repeat(2) + graph.directed * (np.arange(2 * graph.m) & 1)).tolist()
    for ports in graph.ports:
        if len({kind[p] for p in ports}) == len(ports):
            continue
        turns = [(p, q) for p, q in combinations(ports, 2) if p ^ 1 != q]
        turns = [(p, q) for p, q in turns if not graph.directed or (p ^ q) & 1]
        answers = {(frozenset((kind[p], kind[q])), allows((p, q))) for p, q in turns}
        if rule.conflict is not None or len(answers) > len(dict(answers)):
            raise InputError(
                say("the rule may tell parallel edges apart, so {} has no meaning", _VERTICES),
                _USE_EDGES,
            )


def _may_be_symmetric(problem: Problem, distinct: str) -> bool:
    return distinct == "vertices" and problem.circuits and has_parallel_edges(problem.graph)


def _relabellings(problem: Problem, distinct: str) -> int:
    """The ways to turn loops round and to swap parallel edges."""
    check_distinct(distinct)
    graph = problem.graph
    if distinct == "traversals":
        return 1
    loops = 0 if graph.directed else int(graph.loops.sum())
    if problem.circuits and 0 < loops == graph.m <= 2 and not _may_be_symmetric(problem, distinct):
        loops -= 1  # turning all of them round is the circuit's reversal
    if distinct == "edges":
        return 1 << loops
    return int(factorials(bundle_sizes(graph)[1].tolist())) << loops


def _symmetric(graph: Multigraph) -> Iterator[tuple[Fraction, Problem]]:
    """Yield the terms of Burnside's lemma for the circuits that have a symmetry.

    Such a circuit repeats a shorter trail, or goes out along one and comes back. Each term is the
    problem of those shorter trails, and the weight of each of its sequences of vertices.
    """
    firsts, sizes = bundle_sizes(graph)
    ends, symmetries = graph.ends[firsts], graph.m * (1 if graph.directed else 2)

    def trails(times: NDArray[np.intp], start: int | None, *, closed: bool) -> Iterator[Problem]:
        part = Multigraph(graph.n, ends.repeat(times, axis=0), graph.directed)
        problem, reason = pose(LabelledGraph(part, range(graph.n)), start)
        if not reason and (problem.start == problem.goal or not closed):
            yield problem

    def starts(problem: Problem) -> Fraction:
        """The ratio of the sequences from any vertex to those from the problem's start."""
        if problem.start != problem.goal:
            return Fraction(2)
        return Fraction(2 * problem.graph.m, int(problem.graph.degrees[problem.start]))

    common = int(np.gcd.reduce(sizes))
    for repeats, rotations in Counter(
        common // math.gcd(common, i) for i in range(1, common)
    ).items():
        for part in trails(sizes // repeats, None, closed=True):
            yield starts(part) * rotations / symmetries, part

    # A circuit that is its own reverse goes out and back, and turns at a vertex or round a loop.
    is_loop, is_odd, half = graph.loops[firsts], sizes % 2 == 1, sizes // 2
    turning = ends[is_odd, 0].tolist()
    if graph.directed or (is_odd & ~is_loop).any() or len(turning) > 2:
        return
    if turning:
        for part in trails(half, turning[0], closed=False):
            if turning[1:] in ([], [part.goal]):
                yield Fraction(1, 2), part
        return
    for part in trails(half, None, closed=False):
        yield starts(part) / 4, part
    for loop in np.flatnonzero(is_loop):
        for part in trails(half - (np.arange(len(half)) == loop), int(ends[loop, 0]), closed=True):
            yield Fraction(1, 4), part
