"""How many of a digraph's trails take each turn."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator

import numpy as np
from _eulerzdd import structure as kernels

from eulerzdd.directed.adjugate import Adjugate
from eulerzdd.graph import Multigraph
from eulerzdd.labels import LabelledGraph
from eulerzdd.problem import Problem, Turn
from eulerzdd.runtime.run import Run
from eulerzdd.structure.chains import forced_mates
from eulerzdd.turns.tally import TurnCounts

__all__ = ["count_turns"]

_BYTES_PER_TURN = 200  # beside its count


def count_turns(
    graph: LabelledGraph, problem: Problem, count: Callable[[], int], run: Run
) -> TurnCounts:
    """Count for each turn of the graph the trails that take it. `count()` gives all trails."""
    edges = np.arange(problem.graph.m)
    if problem.merge_parallel:
        _, firsts, bundle = np.unique(
            problem.graph.bundles(), return_index=True, return_inverse=True
        )
        edges = firsts[bundle]
    steps = graph.edges(edges.tolist())
    # Merged parallel edges are interchangeable, so one turn between two bundles stands for all.
    times = np.bincount(edges, minlength=problem.closed.m).tolist()
    ports = [[port for port in ports if times[port >> 1]] for ports in problem.closed.ports]
    shares = _Shares(problem.closed, run)
    trails, turns = count(), sum(len(group) ** 2 // 4 for group in ports)
    run.require("the counts of turns", turns * (_BYTES_PER_TURN + trails.bit_length() / 7))
    counts = TurnCounts()
    counts.directed = True
    for group in ports:
        for (p, q), above, below in shares.among(group):
            a, b = p >> 1, q >> 1
            # A loop follows itself only if it is the whole circuit.
            if pairs := times[a] * (times[b] - (a == b and problem.closed.m > 1)):
                counts[steps[a], steps[b]] = trails * pairs * above // below
    return counts


class _Shares:
    """Computes the share of a digraph's circuits that take each turn between two different arcs.

    A loop's turn into itself stands for its turn into a parallel loop.

    The circuits that take the turn from u -> v to v -> w are those of the graph with these two arcs
    joined into one. With v as the root, that changes one entry of the Laplacian, so the adjugate
    gives the new number of trees. One adjugate serves all turns, since in a balanced graph the
    adjugate for any root follows from that for any other.
    """

    def __init__(self, graph: Multigraph, run: Run) -> None:
        self._graph = graph
        forks = np.flatnonzero(graph.degrees > 2)
        # A *fork* is a vertex with more than one arc out. For each port at a fork, `near` has that
        # fork's number, `ends` the port at the other end of its chain, and `far` the fork there.
        near, ends = (
            np.searchsorted(forks, graph.vertex_at),
            kernels.chain_ends(forced_mates(graph)),
        )
        self._near, self._ends, self._far = near.tolist(), ends.tolist(), near[ends].tolist()
        arcs = [Counter(self._far[q] for q in graph.ports[v] if not q & 1) for v in forks[:-1]]
        self._adjugate = Adjugate(arcs, "the counts of turns", run)
        self._trees = self._adjugate.determinant()

    def among(self, ports: list[int]) -> Iterator[tuple[Turn, int, int]]:
        """Yield each turn among these ports of one vertex, with its share as a fraction.

        The items are ``(turn, numerator, denominator)``.
        """
        arrivals, departures = ([p for p in ports if p & 1 == side] for side in (1, 0))
        if not (arrivals and departures):
            return
        others = int(self._graph.degrees[self._graph.vertex_at[ports[0]]]) // 2 - 1
        if not others:
            yield (arrivals[0], departures[0]), 1, 1
            return
        v, far = self._near[ports[0]], self._far
        rows = [v, *(far[q] for q in departures)]
        own = self._adjugate.column(v, rows)
        for p in arrivals:
            other = self._adjugate.column(far[p], rows)
            for q in departures:
                lost = other[far[q]] - own[far[q]] - other[v] + own[v]
                closes_chain = self._ends[p] == q != p ^ 1
                yield (p, q), 0 if closes_chain else self._trees - lost, self._trees * others
