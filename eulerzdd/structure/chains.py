"""Contracting chains: a vertex of degree 2 leaves no choice."""

from __future__ import annotations

from dataclasses import dataclass
from weakref import ref

from _eulerzdd import structure as kernels

from eulerzdd.graph import Ints, Multigraph

__all__ = ["Skeleton", "contract_chains", "forced_mates"]


@dataclass(frozen=True, eq=False)
class Skeleton:
    """A closed graph with each chain as one undirected edge."""

    vertices: Ints  # those of degree above 2, ascending; vertex i of `core` is `vertices[i]`
    core: Multigraph  # the chains between two different vertices
    loops: Ints  # the end ports (p < q) of chains that return to their vertex; by vertex, then p
    mates: Ints  # the mate of each port at a vertex of degree 2, and -1 for the others


# A cache, since the ZDD's plan, the DAG's plan and the DAG's index all need the same skeleton.
# A `WeakKeyDictionary` would run Python code when a graph is freed, and lose a Ctrl-C there.
_skeletons: dict[ref[Multigraph], Skeleton] = {}


def forced_mates(graph: Multigraph) -> Ints:
    """The mate of each port at a vertex of degree 2, and -1 for the others."""
    return kernels.forced_mates(graph.n, graph.ends)


def contract_chains(graph: Multigraph) -> Skeleton:
    """The skeleton of a connected graph of even degrees. That of a cycle is empty."""
    key = ref(graph, _skeletons.pop)
    if key not in _skeletons:
        _skeletons[key] = _contract(graph)
    return _skeletons[key]


def _contract(graph: Multigraph) -> Skeleton:
    mates = forced_mates(graph)
    vertices, core, loops = kernels.contract_chains(graph.n, graph.ends, mates)
    core = core.reshape(-1, 2)
    return Skeleton(vertices, Multigraph(len(vertices), core), loops.reshape(-1, 2), mates)
