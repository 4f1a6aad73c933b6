"""A set of trails as a ZDD over turns, in a flat table that needs no Graphillion."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
from _eulerzdd import diagram
from numpy.typing import NDArray

from eulerzdd import worker
from eulerzdd.chains import forced_mates
from eulerzdd.errors import ResourceLimitError
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.limits import Limits
from eulerzdd.linegraph import backend
from eulerzdd.linegraph.matchings import TERMINALS, Conflict, perfect_matchings
from eulerzdd.problem import Problem

__all__ = ["Zdd"]


@dataclass(frozen=True, eq=False)
class Zdd:
    """A reduced ZDD whose sets are the turns of circuits of the closed graph.

    Edges of L(G) at a subdividing vertex are on every path, and so are left out.
    """

    # Rows of (variable, low, high) by descending variable. Rows 0 and 1 are the terminals, and
    # the last row after them is the root.
    table: Ints
    turns: Ints  # the two ports of each variable
    ranks: Ints  # of each port; variables ascend by the ranks of their ports, the lower first

    method = "zdd"

    @classmethod
    def empty(cls, problem: Problem) -> Zdd:
        ranks = np.arange(2 * problem.closed.m, dtype=np.int32)
        return cls(np.array(TERMINALS, dtype=np.int32), np.zeros((0, 2), dtype=np.int32), ranks)

    @property
    def nodes(self) -> int:
        return len(self.table) - len(TERMINALS)

    def index(self, problem: Problem, memory: int) -> diagram.ZddTrails:
        fixed = forced_mates(problem.closed)
        return diagram.ZddTrails(self.table, self.turns, fixed, problem.walk, memory)

    def without(self, forbidden: NDArray[np.bool_]) -> Zdd:
        """The trails that take none of the variables marked."""
        return replace(self, table=diagram.without(self.table, forbidden))

    def matchings(self, closed: Multigraph, conflict: Conflict) -> Zdd:
        """All ways to pair the ports by these variables with no two turns in conflict."""
        turns = [(p, q) for p, q in self.turns.tolist()]
        labels = []
        for vertex, group in groupby(turns, key=lambda turn: closed.vertex_at[turn[0]]):
            labels.append((sorted(closed.ports[vertex], key=self.ranks.__getitem__), list(group)))
        return replace(self, table=perfect_matchings(labels, conflict))

    def renamed(self, port_of: Ints) -> Zdd:
        """The same trails, in a graph that calls port ``p`` ``port_of[p]``."""
        ranks = np.empty_like(self.ranks)
        ranks[port_of] = self.ranks
        return Zdd(self.table, port_of[self.turns], ranks)

    def combine(self, operation: str, other: Zdd, limits: Limits) -> Zdd:
        """``operator.<operation>`` of two sets of one graph, in this one's order of variables."""
        ranks = self.ranks if self.nodes else other.ranks
        both = np.sort(ranks[np.concatenate([self.turns, other.turns])], axis=1)
        ranked, elements = np.unique(both, axis=0, return_inverse=True)
        if len(ranked) > backend.MAX_ELEMENTS:
            raise ResourceLimitError(
                f"the two sets have {len(ranked):,} turns between them, and Graphillion holds at "
                f"most {backend.MAX_ELEMENTS:,} variables"
            )
        left, right = np.split(elements.reshape(-1).astype(np.int32), [len(self.turns)])
        with limits.guard("the set operation", "Filter the sets first, or raise it.") as memory:
            dump = worker.call(
                backend.combine,
                operation,
                diagram.write_dump(self.table, left),
                diagram.write_dump(other.table, right),
                memory=memory,
                imports="graphillion",
            )
            table = diagram.parse_dump(dump, np.arange(len(ranked), dtype=np.int32))
        return Zdd(table, np.argsort(ranks).astype(np.int32)[ranked], ranks)
