"""A set of trails as a ZDD over turns, in a flat table that needs no Graphillion."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
from _eulerzdd import linegraph as kernels
from numpy.typing import NDArray

from eulerzdd.graph import Ints, Multigraph
from eulerzdd.linegraph import graphillion
from eulerzdd.linegraph.matchings import perfect_matchings
from eulerzdd.linegraph.table import TERMINALS, renumbered
from eulerzdd.problem import Problem
from eulerzdd.runtime import worker
from eulerzdd.runtime.run import Run
from eulerzdd.structure.chains import forced_mates
from eulerzdd.turns.rule import Conflict

__all__ = ["Zdd"]

_BYTES_PER_NODE = 100  # while a set operation runs


@dataclass(frozen=True, eq=False)
class Zdd:
    """A reduced ZDD whose sets are the turns of circuits of the closed graph.

    Edges of L(G) at a subdividing vertex are on every path, and so are left out.
    """

    table: Ints  # see table.py
    turns: Ints  # the two ports of each variable
    ranks: Ints  # each port's sort key; variables ascend by (lower key, higher key) of their ports

    method = "zdd"

    @classmethod
    def empty(cls, problem: Problem) -> Zdd:
        ranks = np.arange(2 * problem.closed.m, dtype=np.int32)
        return cls(np.array(TERMINALS, dtype=np.int32), np.zeros((0, 2), dtype=np.int32), ranks)

    @property
    def nodes(self) -> int:
        return len(self.table) - len(TERMINALS)

    def index(self, problem: Problem, memory: int) -> kernels.ZddTrails:
        fixed = forced_mates(problem.closed)
        return kernels.ZddTrails(self.table, self.turns, fixed, problem.walk, memory)

    def without(self, forbidden: NDArray[np.bool_]) -> Zdd:
        """The trails that take none of the variables marked."""
        return replace(self, table=kernels.without(self.table, forbidden))

    def matchings(self, closed: Multigraph, conflict: Conflict) -> Zdd:
        """Build the ZDD, on the same variables, of all pairings of the ports without a conflict."""
        turns = [(p, q) for p, q in self.turns.tolist()]
        labels = []
        for vertex, group in groupby(turns, key=lambda turn: closed.vertex_at[turn[0]]):
            labels.append((sorted(closed.ports[vertex], key=self.ranks.__getitem__), list(group)))
        return replace(self, table=perfect_matchings(labels, conflict))

    def renamed(self, port_of: Ints) -> Zdd:
        """Return the same trails with each port ``p`` renumbered to ``port_of[p]``."""
        ranks = np.empty_like(self.ranks)
        ranks[port_of] = self.ranks
        return Zdd(self.table, port_of[self.turns], ranks)

    def combine(self, operation: Callable[[int, int], int], other: Zdd, run: Run) -> Zdd:
        """Apply a set operation: keep each trail for which ``operation(in self, in other)`` is 1.

        The result has this ZDD's order of variables, or the other's if this one is empty.
        """
        ranks = self.ranks if self.nodes else other.ranks
        both = np.sort(ranks[np.concatenate([self.turns, other.turns])], axis=1)
        ranked, variables = np.unique(both, axis=0, return_inverse=True)
        mine, theirs = np.split(variables.reshape(-1).astype(np.int32), [len(self.turns)])
        # The operation's truth table, as four bits.
        keeps = sum(operation(a, b) << 2 * a + b for a in (0, 1) for b in (0, 1))
        with run.guard("the set operation", "Filter the sets first.") as memory:
            left, right = self._renumbered(mine, run), other._renumbered(theirs, run)
            max_nodes = min(memory // _BYTES_PER_NODE, 2**31 - 3)
            table = kernels.combine(left, right, len(ranked), keeps, max_nodes)
        return Zdd(table, np.argsort(ranks).astype(np.int32)[ranked], ranks)

    def _renumbered(self, variable_of: Ints, run: Run) -> Ints:
        """Return the table with each variable ``v`` renumbered to ``variable_of[v]``.

        If that changes the order of the variables, Graphillion rebuilds the diagram.
        """
        ascending = np.sort(variable_of)
        table = self.table
        if self.nodes and not np.array_equal(variable_of, ascending):
            dump = kernels.write_dump(renumbered(table, np.searchsorted(ascending, variable_of)))
            dump = worker.call(graphillion.reorder, dump, run=run, imports="graphillion")
            table = kernels.parse_dump(dump)
        return renumbered(table, ascending)
