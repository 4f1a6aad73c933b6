"""The states of the walk: at each vertex, one allowed pairing of its ports.

A state splits the edges into circuits. The states with just one circuit are the Euler circuits of
the closed graph.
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
    """Build the kernel's `Sites`: the vertices that have more than one allowed pairing."""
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
    """Explain why no state is a single circuit, or return None if no proof is found.

    If no degree in the closed graph exceeds 4, these tests find every such case.
    """
    if sites.stuck >= 0:
        return f"the edges at {graph.nodes[sites.stuck]!r} cannot all be paired by allowed turns"
    if sites.bound(run.check) == math.inf:
        return "the allowed turns split the edges into groups that no trail can move between"
    if sites.always_even(run.check):
        return "every choice of allowed turns makes an even number of circuits, so never one"
    return None
