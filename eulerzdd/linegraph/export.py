"""Exports the line graph to NetworkX, and its ZDD to Graphillion."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from _eulerzdd import linegraph as kernels

from eulerzdd.labels import LabelledGraph
from eulerzdd.linegraph import graphillion, steps
from eulerzdd.linegraph.plan import check_elements, check_turns
from eulerzdd.linegraph.steps import NOTHING
from eulerzdd.linegraph.table import with_forced
from eulerzdd.linegraph.zdd import Zdd
from eulerzdd.problem import Problem

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["to_graphset", "to_networkx"]


def _prepare(problem: Problem) -> steps.Prepared:
    return steps.add_dummies(steps.make_simple(problem.graph), problem)


def to_networkx(graph: LabelledGraph, problem: Problem) -> nx.Graph[int]:
    """The labelled line graph, as `eulerzdd.line_graph` describes it."""
    import networkx as nx

    check_turns(problem.graph)
    prepared = _prepare(problem)
    L: nx.Graph[int] = nx.Graph(start=prepared.terminals[0], goal=prepared.terminals[1])
    for vertex, edge in enumerate(prepared.part_of):
        L.add_node(vertex, edge=None if edge == NOTHING else graph.step_of[2 * edge])
    for p, q in steps.build_line_graph(prepared).turns:
        label = int(prepared.graph.vertex_at[p])
        L.add_edge(p >> 1, q >> 1, label=graph.nodes[label] if label < problem.graph.n else None)
    return L


def to_graphset(problem: Problem, zdd: Zdd) -> Any:
    """The Hamiltonian paths as a GraphSet. Graphillion's universe becomes their edges."""
    prepared = _prepare(problem)
    graph = prepared.graph
    # The table omits the edges of L(G) that every path takes. Put them back as the first variables,
    # in a chain of nodes above the root.
    forced = [
        (ports[0] >> 1, ports[1] >> 1) for ports in graph.ports[problem.graph.n :] if ports[1:]
    ]
    edge_at = {origin: port >> 1 for port, origin in enumerate(prepared.origin)}
    edges = forced + [(edge_at[p], edge_at[q]) for p, q in zdd.turns.tolist()]
    check_elements(graph.m + len(edges), "The set's own queries have no such limit.")
    return graphillion.graphset(
        edges or [(0, 1)], kernels.write_dump(with_forced(zdd.table, 0, len(forced)))
    )
