"""Counts and lists the shuffles of a sequence, as Euler trails of its de Bruijn graph."""

from __future__ import annotations

import math
from collections import Counter

import numpy as np
from _eulerzdd import directed as kernels

from eulerzdd.formulas.best import count_by_best
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.problem import Problem
from eulerzdd.runtime.run import Run
from eulerzdd.sequences.letters import Coded
from eulerzdd.sequences.recipe import Recipe
from eulerzdd.structure.factorials import product

__all__ = ["WordGraph", "count"]


class WordGraph:
    """The de Bruijn graph of `codes`. Its trails from vertex 0, by vertices, are the shuffles.

    A vertex is a word of k - 1 letters, and arc i is the word of k letters at position i. For k = 1
    all arcs would be loops at one vertex, and all trails would have the same vertices. So there the
    graph is a star, with two arcs for each position: out to a vertex for its letter, and back.
    """

    def __init__(self, codes: bytes, width: int, overlap: int) -> None:
        self._codes, self._width = codes, width
        self._overlap = min(overlap, len(codes) // width)
        self._is_star = bool(codes) and not overlap
        visits = kernels.number_words(codes, width, 1 if self._is_star else self._overlap)
        if self._is_star:
            ends = np.zeros((2 * len(visits), 2), np.int32)
            ends[::2, 1] = ends[1::2, 0] = visits + 1
        else:
            ends = np.empty((len(visits) - 1, 2), np.int32)
            ends[:, 0], ends[:, 1] = visits[:-1], visits[1:]
        self.graph = Multigraph(visits.item(visits.argmax()) + 1 + self._is_star, ends, True)

    def spell(self, darts: Ints) -> bytes:
        """Give the codes of the shuffle that a trail stands for."""
        codes = np.frombuffer(self._codes, f"u{self._width}")
        words = darts[::2] >> 2 if self._is_star else darts >> 1
        return np.concatenate([codes[: self._overlap], codes[self._overlap :][words]]).tobytes()


def count(coded: Coded, recipe: Recipe, run: Run) -> int:
    """Count the shuffles of one sequence."""
    codes, width, overlap = coded.codes, coded.width, recipe.overlap
    if found := kernels.find_stretches(codes, width, coded.fixed, overlap, recipe.circular):
        return _count_stretches(*found, width, overlap, run)
    if recipe.circular and coded.length > overlap + 1:
        return _count_rings(WordGraph(codes + codes[: overlap * width], width, overlap).graph, run)
    return _count_trails(WordGraph(codes, width, overlap).graph, run)


def _count_trails(graph: Multigraph, run: Run) -> int:
    """Count the trails from vertex 0 to the head of the last arc, as sequences of vertices."""
    goal = graph.ends.item(-1) if graph.m else 0
    return count_by_best(Problem(graph, 0, goal, merge_parallel=True), run)


def _count_rings(graph: Multigraph, run: Run) -> int:
    """Count the Euler circuits of `graph`, as sequences of vertices up to rotation.

    A rotation moves the start of a closed trail to another of its visits to vertex 0. By Burnside's
    lemma, the count is the mean number of trails from vertex 0 that a rotation leaves unchanged.
    For a rotation of order c, such a trail is c copies of a trail in the graph whose bundles are c
    times smaller.
    """
    bundles = kernels.bundles(graph.n, graph.ends)
    ends, arcs = bundles[:, :2], bundles[:, 2]
    kept = 0
    for copies, rotations in _rotations(int(np.gcd.reduce(arcs))).items():
        part = Multigraph(graph.n, ends.repeat(arcs // copies, axis=0), directed=True)
        kept += rotations * count_by_best(Problem(part, 0, 0, merge_parallel=True), run)
    return kept // (int(graph.degrees[0]) // 2)


def _count_stretches(
    stretches: list[bytes], periods: int, width: int, overlap: int, run: Run
) -> int:
    """Count the shuffles of a sequence with fixed letters, as a product over its stretches.

    A *stretch* is a run of letters between fixed ones. A ring may consist of several `periods` that
    have the same shuffles, and `stretches` are those of one period. Rotations by whole periods then
    give the same shuffle, so Burnside's lemma applies.
    """
    different, counts = Counter(stretches), []
    with run.showing("counting") as run:
        for i, (codes, times) in enumerate(different.items()):
            part = run.part(i / len(different), 1 / len(different))
            counts.append(_count_trails(WordGraph(codes, width, overlap).graph, part) ** times)
    each = product(counts)
    kept: int = sum(
        rotations * each ** (periods // copies) for copies, rotations in _rotations(periods).items()
    )
    return kept // periods


def _rotations(places: int) -> Counter[int]:
    """Count the rotations of a ring of `places` by their order.

    A ring that a rotation of order c leaves unchanged consists of c copies of one part.

    >>> _rotations(4)
    Counter({4: 2, 1: 1, 2: 1})
    """
    return Counter(places // math.gcd(places, shift) for shift in range(places))
