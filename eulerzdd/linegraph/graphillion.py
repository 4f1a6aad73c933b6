"""The one place that touches Graphillion.

Graphillion has one global universe, ignores Ctrl-C, and ends the process when memory runs out. So
every function here but `graphset` is called in a worker process. Diagrams are passed in and out in
Graphillion's text format, as a *dump*. Vertices are integers, because Graphillion calls ``eval`` on
their names.
"""

from __future__ import annotations

from typing import Any

__all__ = ["MAX_ELEMENTS", "graphset", "hamiltonian_cycles", "reorder"]

# A universe numbers its vertices and edges together, in 16 bits.
MAX_ELEMENTS = 65_535


def graphset(edges: list[tuple[int, int]], dump: str) -> Any:
    """Make `edges` the universe, in their order, and load a family over them."""
    from graphillion import GraphSet

    # The user may have installed a converter for another kind of graph, which would fail on a list.
    convert, GraphSet.converters["to_edges"] = GraphSet.converters["to_edges"], list
    try:
        GraphSet.set_universe(edges, traversal="as-is")
    finally:
        GraphSet.converters["to_edges"] = convert
    return GraphSet.loads(dump)


def hamiltonian_cycles(edges: list[tuple[int, int]], constraint: str, threads: int) -> str:
    """Find the Hamiltonian cycles among the edge sets of `constraint`.

    Those sets already give every vertex degree 2. So it is enough to ask for one component, which
    saves the pass that ``GraphSet.cycles`` spends on degrees.
    """
    from graphillion import GraphSet

    GraphSet.omp_set_num_threads(threads)
    allowed = graphset(edges, constraint)
    return _dump(GraphSet.graphs(vertex_groups=[[]], graphset=allowed))


def reorder(dump: str) -> str:
    """Rebuild a dump whose variables are out of order as a properly ordered ZDD.

    Loading is enough: Graphillion builds each node by set operations, which work in any order.
    """
    from graphillion import GraphSet

    return _dump(GraphSet.loads(dump))


def _dump(family: Any) -> str:
    text: str = family.dumps()
    # When memory runs out, Graphillion may raise nothing. Either the dump is cut short, or an
    # operation gives a null diagram, whose dump is only the final "." line. Every valid dump has a
    # line before that one; for the empty family it is "B".
    if not text.endswith("\n.\n"):
        raise MemoryError
    return text
