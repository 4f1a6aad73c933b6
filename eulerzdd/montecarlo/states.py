"""The states of the walk: at each vertex, one allowed pairing of its ports.

A state falls into circuits. Those with just one are the closed graph's Euler circuits.
"""

from __future__ import annotations

import math

from _eulerzdd import montecarlo as kernels

from eulerzdd.labels import LabelledGraph
from eulerzdd.runtime.run import Run
from eulerzdd.turns.table import TurnTable

__all__ = ["obstacle", "sites_of"]

_BYTES_PER_PORT = 100  # for the walk of each thread


def sites_of(table: TurnTable, run: Run) -> kernels.Sites:
    """The vertices that leave a choice, as the kernel holds them."""
    run.require("the walk", _BYTES_PER_PORT * len(table.ports) * run.cores)
    return kernels.Sites(
        table.degrees,
        table.ports,
        table.directed,
        table.costs,
        table.ring,
        table.clashes,
        run.check,
    )


def obstacle(graph: LabelledGraph, sites: kernels.Sites, run: Run) -> str | None:
    """A proof that no state is one circuit. Where no degree exceeds 4, there is no other cause."""
    if sites.stuck >= 0:
        return f"the edges at {graph.nodes[sites.stuck]!r} cannot all be paired by allowed turns"
    if sites.bound(run.check) == math.inf:
        return "the allowed turns leave the edges in several parts, and a trail stays in one"
    if sites.always_even(run.check):
        return "every choice of allowed turns makes an even number of circuits, so never one"
    return None
