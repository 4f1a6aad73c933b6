"""The states of the walk: at each vertex, one allowed pairing of its ports.

A state falls into circuits. Those with just one are the closed graph's Euler circuits.
"""

from __future__ import annotations

import math
from collections.abc import Callable

from _eulerzdd import montecarlo as kernels

from eulerzdd.labels import LabelledGraph
from eulerzdd.turns.table import TurnTable

__all__ = ["Check", "obstacle", "sites_of"]

Check = Callable[[], object]


def sites_of(table: TurnTable, check: Check) -> kernels.Sites:
    """The vertices that leave a choice, as the kernel holds them."""
    return kernels.Sites(
        table.degrees, table.ports, table.directed, table.costs, table.ring, table.clashes, check
    )


def obstacle(graph: LabelledGraph, sites: kernels.Sites, check: Check) -> str | None:
    """A proof that no state is one circuit. Where no degree exceeds 4, there is no other cause."""
    if sites.stuck >= 0:
        return f"the edges at {graph.nodes[sites.stuck]!r} cannot all be paired by allowed turns"
    if sites.bound(check) == math.inf:
        return "the allowed turns leave the edges in several parts, and a trail stays in one"
    if sites.always_even(check):
        return "every choice of allowed turns makes an even number of circuits, so never one"
    return None
