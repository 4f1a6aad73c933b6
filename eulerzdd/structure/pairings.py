"""The number of ways to pair edge ends, which bounds every count and every cost."""

from __future__ import annotations

import math

import numpy as np

from eulerzdd.graph import Multigraph

__all__ = ["count_bits", "log_pairings"]


def log_pairings(ends: int) -> float:
    """The natural logarithm of ``(ends - 1)!!``, the number of ways to pair `ends` ends."""
    pairs = ends // 2
    return math.lgamma(2 * pairs + 1) - math.lgamma(pairs + 1) - pairs * math.log(2)


def count_bits(graph: Multigraph) -> float:
    """An upper bound on the bit length of the number of circuits.

    A circuit pairs the ends at every vertex, so there are no more circuits than such pairings.
    """
    pairs = enumerate(np.bincount(graph.degrees).tolist())
    return sum((n * log_pairings(degree) for degree, n in pairs if n), 0.0) / math.log(2) + 1
