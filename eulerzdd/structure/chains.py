"""Contracting chains: a vertex of degree 2 leaves no choice."""

from __future__ import annotations

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
from _eulerzdd import structure as kernels

from eulerzdd.graph import Ints, Multigraph

__all__ = ["Skeleton", "contract_chains", "forced_mates"]


@dataclass(frozen=True, eq=False)
class Skeleton:
    """A closed graph with each chain as one undirected edge."""

    vertices: Ints  # those of degree above 2, ascending; vertex i of `core` is `vertices[i]`
    core: Multigraph  # the chains between two different vertices
    loops: Ints  # the end ports (p < q) of the other chains, by vertex and then by p
    mates: Ints  # inside the chains


# The plans of both engines and a DAG's index all start from the skeleton.
_skeletons: WeakKeyDictionary[Multigraph, Skeleton] = WeakKeyDictionary()


def forced_mates(graph: Multigraph) -> Ints:
    """The mate of each port at a vertex of degree 2, and -1 for the others."""
    ports = np.flatnonzero(graph.degrees[graph.vertex_at] == 2)
    ports = ports[np.argsort(graph.vertex_at[ports])]
    mates = np.full(2 * graph.m, -1, dtype=np.int32)
    mates[ports[0::2]], mates[ports[1::2]] = ports[1::2], ports[0::2]
    return mates


def contract_chains(graph: Multigraph) -> Skeleton:
    """The skeleton of a connected graph of even degrees. That of a cycle is empty."""
    if graph not in _skeletons:
        _skeletons[graph] = _contract(graph)
    return _skeletons[graph]


def _contract(graph: Multigraph) -> Skeleton:
    mates = forced_mates(graph)
    far = kernels.chain_ends(mates)
    first = np.flatnonzero(far > np.arange(len(far)))
    chains = np.column_stack([first, far[first]]).astype(np.int32)
    vertices = np.flatnonzero(graph.degrees > 2).astype(np.int32)
    ends = np.searchsorted(vertices, graph.vertex_at[chains]).astype(np.int32)
    is_loop = ends[:, 0] == ends[:, 1]
    loops = chains[is_loop][np.argsort(ends[is_loop, 0], kind="stable")]
    return Skeleton(vertices, Multigraph(len(vertices), ends[~is_loop]), loops, mates)
