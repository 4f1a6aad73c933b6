"""The order of the line graph's labels, which is the order of the ZDD's variables."""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Multigraph
from eulerzdd.linegraph import cost
from eulerzdd.problem import Turn
from eulerzdd.structure.chains import contract_chains
from eulerzdd.structure.order import OrderSearch, positions

__all__ = ["LabelOrder", "widest_cut"]

# This lies between the two back ends' times for a node. Both use it, so both get the same order.
_SECONDS_PER_NODE = 3e-7


class LabelOrder:
    """The search for an order of a closed, simple graph's vertices.

    If a rule allows only one pairing at a vertex, trails pass through it without a choice. Such a
    vertex is split into vertices of degree 2, one for each of its turns. `closed` is the graph
    after these splits, and `labels` maps each of its vertices to the original one.
    """

    def __init__(self, closed: Multigraph, allows: Callable[[Turn], bool] | None = None) -> None:
        self.labels = np.arange(closed.n)
        if allows is not None:
            closed, self.labels = _uncrossed(closed, allows)
        self.closed, self._skeleton = closed, contract_chains(closed)
        weights = cost.nodes_per_state(closed.degrees[self._skeleton.vertices])
        self._search = OrderSearch(
            self._skeleton.core, weights, merge=False, unit_seconds=_SECONDS_PER_NODE
        )

    def order(self, horizon: float, check: Callable[[], object]) -> list[int]:
        """Order all vertices: search for an order of those of degree above 2, then insert chains.

        A chain between two such vertices comes right after the earlier one. A chain that returns to
        its vertex comes right before it, so that the ZDD search reaches the vertex knowing that the
        chain's two ends are joined.
        """
        closed = self.closed
        branching = self._skeleton.vertices[self._search.order(horizon, check)].tolist()
        branching = branching or [int(closed.ends[0, 0])]
        place = {vertex: i for i, vertex in enumerate(branching)}
        # For each branching vertex: what comes before it, itself, and what comes after.
        groups: list[list[int]] = [group for vertex in branching for group in ([], [vertex], [])]
        # The tour passes each chain once, from one branching vertex to the next.
        tail, chain = 0, []
        for vertex in closed.vertex_at[closed.euler_tour(branching[0]) ^ 1].tolist():
            if (head := place.get(vertex)) is None:
                chain.append(vertex)
                continue
            groups[3 * min(tail, head) + 2 * (tail != head)] += chain
            tail, chain = head, []
        return [vertex for group in groups for vertex in group]


def widest_cut(closed: Multigraph) -> int:
    """Estimate the width quickly, as the widest cut of the first order that the search finds."""
    core = contract_chains(closed).core
    order = OrderSearch(core, np.ones(core.n), merge=False, unit_seconds=0).best
    first, last = np.sort(positions(order, core.n)[core.ends], axis=1).T
    changes = np.bincount(first, minlength=core.n) - np.bincount(last, minlength=core.n)
    return int(changes.cumsum().max(initial=0))


def _uncrossed(
    closed: Multigraph, allows: Callable[[Turn], bool]
) -> tuple[Multigraph, NDArray[np.intp]]:
    """Split each vertex that has just one allowed pairing into a vertex for each of its turns.

    Return the new graph, and the original vertex of each of its vertices.
    """
    at, labels = closed.vertex_at.copy(), list(range(closed.n))
    for vertex in np.flatnonzero(closed.degrees > 2).tolist():
        ports = closed.ports[vertex]
        turns = (t for t in combinations(ports, 2) if not closed.directed or (t[0] ^ t[1]) & 1)
        allowed = list(filter(allows, turns))
        if sorted(port for turn in allowed for port in turn) == ports:
            for turn in allowed[1:]:
                at[list(turn)] = len(labels)
                labels.append(vertex)
    apart = Multigraph(len(labels), at.reshape(-1, 2), closed.directed)
    if len(np.unique(apart.components()[at])) > 1:  # so there is no trail, as the search will find
        return closed, np.arange(closed.n)
    return apart, np.array(labels)
