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

# The measured cost of one node of the search, for each back end and for a count alone.
SECONDS_PER_NODE = {"graphillion": 4e-6, "native": 4e-8, "count": 2e-8}
_BYTES_PER_NODE = {"graphillion": 200, "native": 30}
_BYTES_PER_HELD_NODE = 20
NODES_PER_STATE = 5  # of the native search

_LOG_NODES_PER_PORT = 0.75
_MAX_LOG = 600.0
# A size that is extrapolated from a dry run may be too high by this factor, so the predicted memory
# is divided by it.
_DOUBT = 4


@dataclass(frozen=True)
class Size:
    """The predicted size of a search: its nodes in all, and the nodes of its largest label."""

    nodes: float
    widest: float
    remark: str
    doubt: float = 1

    def cost(self, way: str) -> Cost:
        """The cost of building with the back end `way`, or of only counting if it is "count"."""
        held = self.widest * _BYTES_PER_HELD_NODE
        memory = held if way == "count" else self.nodes * _BYTES_PER_NODE[way]
        size = f"{format_count(self.nodes)} nodes {self.remark}"
        return Cost(self.nodes * SECONDS_PER_NODE[way], memory / self.doubt, size)


def nodes_per_state(degree: Any) -> Any:
    """Estimate the nodes that one state gives rise to in a label of this degree.

    `degree` may be an array.
    """
    return 0.75 * degree**1.5


def predict(closed: Multigraph, order: list[int]) -> Size:
    """Predict the size without a rule, where nearly every pairing of a cut's edges occurs."""
    log_nodes, widest = _model(closed, order)
    nodes = list(map(math.exp, log_nodes))
    return Size(sum(nodes), max(nodes), f"(its widest cut has {widest} edges)")


def thinned(closed: Multigraph, order: list[int], nodes: int, labels: int | None) -> Size:
    """Predict the size under a rule, from a dry run that made `nodes` in the first `labels`.

    `labels` is None if the dry run reached the end, so that `nodes` is the whole size. Otherwise
    the size is extrapolated. A rule can remove any share of the states, so the sizes predicted
    without a rule are raised to the power, at most 1, that matches the dry run.
    """
    if labels is None:
        return Size(nodes, 0, "under these rules")
    log_nodes = np.array(_model(closed, order)[0])
    power = min(math.log(nodes) / np.logaddexp.reduce(log_nodes[:labels]), 1)
    each = np.exp(power * log_nodes)
    each *= nodes / each[:labels].sum()
    return Size(float(each.sum()), float(each.max()), "under these rules", _DOUBT)


def _model(closed: Multigraph, order: list[int]) -> tuple[list[float], int]:
    """Predict the logarithm of the nodes in each label without a rule. Give the widest cut too."""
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
    """Return the logarithms of three figures for a label of this degree.

    The figures are its pairings, its nodes for each state, and the fewest nodes that it can have.
    """
    return (
        _log_ways(degree, directed),
        math.log(nodes_per_state(degree)),
        degree * _LOG_NODES_PER_PORT,  # the matchings alone take exponentially many
    )


@lru_cache(maxsize=1024)
def _log_ways(ends: int, directed: bool) -> float:
    """The logarithm of the ways to pair `ends` ports. A digraph pairs in with out."""
    return math.lgamma(ends // 2 + 1) if directed else log_pairings(ends)
