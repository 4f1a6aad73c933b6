"""Replaces each chain of edges by one edge, for problems that treat all of a chain alike."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from eulerzdd.arcs import Mask
from eulerzdd.graph import Multigraph

__all__ = ["Contraction", "port_pairs"]


@dataclass(frozen=True, eq=False)
class Contraction:
    """An undirected graph with the same vertices as the original, and an edge for each chain."""

    graph: Multigraph
    darts: NDArray[np.intp]  # for each original dart, the dart of `graph` that it is a part of

    @classmethod
    def of(cls, graph: Multigraph, pairs: NDArray[np.intp]) -> Contraction:
        """Contract the vertices in `pairs`, from `port_pairs`. A whole cycle becomes a loop."""
        follows = np.column_stack([pairs.reshape(-1) ^ 1, pairs[:, ::-1].reshape(-1)])
        # The darts that run along a chain in one direction form a component of `follows`, which is
        # named by its least dart.
        least = Multigraph(2 * graph.m, follows.astype(np.int32)).components()
        names, darts = np.unique(least, return_inverse=True)
        vertex_at = graph.vertex_at[names & ~1]
        is_outer = np.ones(2 * graph.m, dtype=np.bool_)
        is_outer[pairs] = False
        vertex_at[darts[is_outer]] = graph.vertex_at[is_outer]
        return cls(Multigraph(graph.n, vertex_at.reshape(-1, 2)), darts)

    @property
    def chain_of(self) -> NDArray[np.intp]:
        """The chain of each original edge."""
        return self.darts[::2] >> 1

    def sums(self, lengths: list[int]) -> list[int]:
        """The length of each chain."""
        sums = [0] * self.graph.m
        for chain, length in zip(self.chain_of.tolist(), lengths, strict=True):
            sums[chain] += length
        return sums


def port_pairs(graph: Multigraph, kept: Mask) -> NDArray[np.intp]:
    """Return a row with the two ports of each vertex of degree 2, except the `kept` vertices."""
    ports = np.flatnonzero(((graph.degrees == 2) & ~kept)[graph.vertex_at])
    return ports[np.argsort(graph.vertex_at[ports], kind="stable")].reshape(-1, 2)
