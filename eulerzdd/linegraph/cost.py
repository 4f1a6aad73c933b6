"""Predicts the cost of a line-graph ZDD."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from typing import Any

import numpy as np

from eulerzdd.graph import Multigraph
from eulerzdd.runtime.cost import Cost
from eulerzdd.structure.pairings import log_pairings
from eulerzdd.units import format_count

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


def nodes_per_state(degree: Any) -> Any:
    """About how many nodes a state passes in a label of this degree, or of each in an array."""
    return 0.75 * degree**1.5


def predict(closed: Multigraph, order: list[int]) -> Size:
    """Without rules, nearly every pairing of a cut's edges occurs."""
    log_nodes, widest = _model(closed, order)
    nodes = list(map(math.exp, log_nodes))
    return Size(sum(nodes), max(nodes), f"(its widest cut has {widest} edges)")


def thinned(closed: Multigraph, order: list[int], nodes: int, labels: int | None) -> Size:
    """Under a rule, from a dry run that met `nodes` in the first `labels`, or in all for None.

    Rules can thin the states to any degree. The rest is taken to be thinned as the beginning was:
    by a power.
    """
    if labels is None:
        return Size(nodes, 0, "under these rules")
    log_nodes = np.array(_model(closed, order)[0])
    power = min(math.log(nodes) / np.logaddexp.reduce(log_nodes[:labels]), 1)
    each = np.exp(power * log_nodes)
    each *= nodes / each[:labels].sum()
    return Size(float(each.sum()), float(each.max()), "under these rules", _DOUBT)


def _model(closed: Multigraph, order: list[int]) -> tuple[list[float], int]:
    """The logarithm of each label's nodes without rules, and the widest cut."""
    place = {vertex: i for i, vertex in enumerate(order)}
    changes = [0] * len(order)
    for u, v in closed.ends.tolist():
        first, last = (place[u], place[v]) if place[u] < place[v] else (place[v], place[u])
        changes[first] += 1
        changes[last] -= 1
    cuts, degrees = list(accumulate(changes)), closed.degrees.tolist()
    log_nodes, before = [], 0.0
    for vertex, cut in zip(order, cuts, strict=True):
        log_turns, log_passed, log_least = _label(degrees[vertex], closed.directed)
        after = min(_log_ways(cut, closed.directed), before + log_turns)
        log_nodes.append(min(max(max(before, after) + log_passed, log_least), _MAX_LOG))
        before = after
    return log_nodes, max(cuts)


@lru_cache(maxsize=1024)
def _label(degree: int, directed: bool) -> tuple[float, float, float]:
    """As logarithms: its pairings, the nodes that a state passes, and those of its matchings."""
    return (
        _log_ways(degree, directed),
        math.log(nodes_per_state(degree)),
        degree * _LOG_NODES_PER_PORT,  # they alone take exponentially many
    )


@lru_cache(maxsize=1024)
def _log_ways(ends: int, directed: bool) -> float:
    """A directed cut pairs edges in with edges out."""
    return math.lgamma(ends // 2 + 1) if directed else log_pairings(ends)
