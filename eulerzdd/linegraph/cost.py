"""Predicts the cost of a line-graph ZDD."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Multigraph
from eulerzdd.limits import Cost, format_count
from eulerzdd.structure.order import positions
from eulerzdd.structure.pairings import log_pairings

__all__ = ["NODES_PER_STATE", "SECONDS_PER_NODE", "Size", "nodes_per_state", "predict", "thinned"]

# The prices of a node of the search, as measured: by each back end, and if it only counts.
SECONDS_PER_NODE = {"graphillion": 4e-6, "native": 4e-8, "count": 2e-8}
_BYTES_PER_NODE = {"graphillion": 200, "native": 30}
_BYTES_PER_HELD_NODE = 20
NODES_PER_STATE = 5  # of the native search

_LOG_NODES_PER_PORT = 0.75
_MAX_LOG = 600.0
# What is extrapolated from a dry run may be this much too high.
_DOUBT = 4


@dataclass(frozen=True)
class Size:
    """The nodes of a search: in all, and in its widest label."""

    nodes: float
    widest: float
    remark: str
    doubt: float = 1

    def cost(self, way: str) -> Cost:
        """By a back end, or for "count"."""
        held = self.widest * _BYTES_PER_HELD_NODE
        memory = held if way == "count" else self.nodes * _BYTES_PER_NODE[way]
        size = f"{format_count(self.nodes)} nodes {self.remark}"
        return Cost(self.nodes * SECONDS_PER_NODE[way], memory / self.doubt, size)


def nodes_per_state(degrees: NDArray[np.intp]) -> NDArray[np.float64]:
    """About how many nodes a state passes in a label of each degree."""
    return 0.75 * degrees.astype(np.float64) ** 1.5


def predict(closed: Multigraph, order: list[int]) -> Size:
    """Without rules, nearly every pairing of a cut's edges occurs."""
    log_nodes, widest = _model(closed, order)
    nodes = np.exp(log_nodes)
    return Size(float(nodes.sum()), float(nodes.max()), f"(its widest cut has {widest} edges)")


def thinned(closed: Multigraph, order: list[int], nodes: int, labels: int | None) -> Size:
    """Under a rule, from a dry run that met `nodes` in the first `labels`, or in all for None.

    Rules can thin the states to any degree. The rest is taken to be thinned as the beginning was:
    by a power.
    """
    if labels is None:
        return Size(nodes, 0, "under these rules")
    log_nodes, _ = _model(closed, order)
    power = min(math.log(nodes) / np.logaddexp.reduce(log_nodes[:labels]), 1)
    each = np.exp(power * log_nodes)
    each *= nodes / each[:labels].sum()
    return Size(float(each.sum()), float(each.max()), "under these rules", _DOUBT)


def _model(closed: Multigraph, order: list[int]) -> tuple[NDArray[np.float64], int]:
    """The logarithm of each label's nodes without rules, and the widest cut."""
    ends = np.sort(positions(np.array(order, dtype=np.int32), closed.n)[closed.ends], axis=1)
    opened, shut = (np.bincount(ends[:, side], minlength=len(order)) for side in (0, 1))
    cuts = np.cumsum(opened - shut).tolist()

    def log_ways(ends: int) -> float:
        """A directed cut pairs edges in with edges out."""
        return math.lgamma(ends // 2 + 1) if closed.directed else log_pairings(ends)

    degrees, log_states = closed.degrees[order], [0.0]
    for degree, cut in zip(degrees.tolist(), cuts, strict=True):
        log_states.append(min(log_ways(cut), log_states[-1] + log_ways(degree)))
    log_nodes = np.maximum(log_states[:-1], log_states[1:]) + np.log(nodes_per_state(degrees))
    # A label's matchings alone take exponentially many nodes.
    return np.clip(log_nodes, np.minimum(degrees * _LOG_NODES_PER_PORT, _MAX_LOG), _MAX_LOG), max(
        cuts
    )
