"""The one place that touches Graphillion.

Its universe is global, it ignores Ctrl-C, and it ends the process when memory runs out. So all but
`graphset` runs in a worker. Diagrams come and go as its dump text. Vertices are integers, because
it calls ``eval`` on their names.
"""

from __future__ import annotations

from typing import Any

__all__ = ["MAX_ELEMENTS", "graphset", "hamiltonian_cycles", "reorder"]

# A universe numbers its vertices and edges together, in 16 bits.
MAX_ELEMENTS = 65_535


def graphset(edges: list[tuple[int, int]], dump: str) -> Any:
    """Make `edges` the universe, in their order, and load a family over them."""
    from graphillion import GraphSet

    # A user's converter expects the user's own kind of graph.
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
    """The same family with its elements in order. Loading multiplies node by node, in any order."""
    from graphillion import GraphSet

    return _dump(GraphSet.loads(dump))


def _dump(family: Any) -> str:
    text: str = family.dumps()
    # Without memory it fails in silence: a stream drops the rest of the text, and an operation
    # gives a null diagram, whose dump is the last line alone. The empty family's has a "B" too.
    if not text.endswith("\n.\n"):
        raise MemoryError
    return text
