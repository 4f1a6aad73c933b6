"""Converts a count of traversals into the count that the argument `distinct` asks for."""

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
    """Return how many traversals count as one trail under `distinct`. There must be a trail.

    As a sequence of vertices, a circuit that is periodic or its own reverse stands for fewer
    traversals than the others. Then no one number fits all circuits, and `ValueError` is raised.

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
    """Count the trails that differ under `distinct`, exactly. The graph must have a trail."""
    problem = request.problem

    def traversals(part: Problem) -> int:
        return exact.count(replace(request, problem=part), run)

    if request.rule is not None or not _may_be_symmetric(problem, distinct):
        divisor = traversals_per_trail(request, distinct, run)
        return traversals(problem) // divisor
    # By Burnside's lemma, the count is the mean number of vertex sequences that a rotation or a
    # reflection leaves unchanged. The identity gives the first term.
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
    # Ports at a vertex are of one kind if their edges are parallel and, in a digraph, point the
    # same way. The rule must give the same answer for all turns between the same two kinds.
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
    """Whether a rotation or a reflection might map a circuit's vertex sequence to itself."""
    return distinct == "vertices" and problem.circuits and has_parallel_edges(problem.graph)


def _relabellings(problem: Problem, distinct: str) -> int:
    """Count the ways to reverse loops and to permute parallel edges that `distinct` ignores."""
    check_distinct(distinct)
    graph = problem.graph
    if distinct == "traversals":
        return 1
    loops = 0 if graph.directed else int(graph.loops.sum())
    if problem.circuits and 0 < loops == graph.m <= 2 and not _may_be_symmetric(problem, distinct):
        loops -= 1  # reversing all the loops only reverses the circuit, which is counted once
    if distinct == "edges":
        return 1 << loops
    return int(factorials(bundle_sizes(graph)[1].tolist())) << loops


def _symmetric(graph: Multigraph) -> Iterator[tuple[Fraction, Problem]]:
    """Yield the terms of Burnside's lemma for all rotations and reflections but the identity.

    A circuit that one of them leaves unchanged either repeats a shorter closed trail, or goes out
    along a trail and comes back the same way. A term is ``(weight, problem)``. The problem's trails
    are those shorter ones, and each of their vertex sequences adds `weight` to the count.
    """
    firsts, sizes = bundle_sizes(graph)
    ends, symmetries = graph.ends[firsts], graph.m * (1 if graph.directed else 2)

    def trails(times: NDArray[np.intp], start: int | None, *, closed: bool) -> Iterator[Problem]:
        """Yield the problem with `times[i]` edges in bundle i, unless it has no such trail."""
        part = Multigraph(graph.n, ends.repeat(times, axis=0), graph.directed)
        problem, reason = pose(LabelledGraph(part, range(graph.n)), start)
        if not reason and (problem.start == problem.goal or not closed):
            yield problem

    def starts(problem: Problem) -> Fraction:
        """Return the number of trails from all starts, per trail from the problem's own start."""
        if problem.start != problem.goal:
            return Fraction(2)
        return Fraction(2 * problem.graph.m, int(problem.graph.degrees[problem.start]))

    # A circuit that repeats a closed trail r times needs every bundle's size to be a multiple of r.
    common = int(np.gcd.reduce(sizes))
    for repeats, rotations in Counter(
        common // math.gcd(common, i) for i in range(1, common)
    ).items():
        for part in trails(sizes // repeats, None, closed=True):
            yield starts(part) * rotations / symmetries, part

    # A circuit that is its own reverse goes out and back. At each far end it either turns back at a
    # vertex or walks a loop once. So at most two bundles have an odd size, and those are loops.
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
