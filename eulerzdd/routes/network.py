"""The graph that the solvers take: only the edges that are worth repeating, with whole lengths."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Floats, Ints, Multigraph

__all__ = ["Network", "as_matrix", "edges_between", "first_of_parallel"]


@dataclass(frozen=True, eq=False)
class Network:
    """A graph with a whole length for each edge."""

    graph: Multigraph
    lengths: list[int]

    def simplified(self) -> tuple[Network, NDArray[np.intp]]:
        """Drop loops, and all but the shortest of parallel edges. Also return the kept edges."""
        by_length = sorted(range(self.graph.m), key=self.lengths.__getitem__)
        edges = first_of_parallel(self.graph, np.array(by_length, dtype=np.intp))
        return self.part(edges), edges

    def part(self, edges: NDArray[np.intp]) -> Network:
        """The network of these edges, with the same vertices."""
        graph = Multigraph(self.graph.n, self.graph.ends[edges], self.graph.directed)
        return Network(graph, [self.lengths[edge] for edge in edges.tolist()])

    def with_hub(self, vertices: NDArray[np.intp], length: int, inwards: bool = False) -> Network:
        """Add a vertex with an edge to each of `vertices`, or if `inwards` from each."""
        graph = self.graph
        spokes: Ints = np.column_stack([np.full(len(vertices), graph.n), vertices]).astype(np.int32)
        ends = np.concatenate([graph.ends, spokes[:, ::-1] if inwards else spokes])
        lengths = self.lengths + [length] * len(vertices)
        return Network(Multigraph(graph.n + 1, ends, graph.directed), lengths)

    def total(self, times: NDArray[Any]) -> int:
        """The total length if each edge ``e`` is walked ``times[e]`` times."""
        edges = np.flatnonzero(times)
        pairs = zip(edges.tolist(), times[edges].tolist(), strict=True)
        return sum(self.lengths[edge] * int(count) for edge, count in pairs)


def first_of_parallel(graph: Multigraph, order: NDArray[np.intp]) -> NDArray[np.intp]:
    """Pick from each bundle the edge that comes first in `order`, and return these sorted.

    Loops are left out.
    """
    order = order[~graph.loops[order]]
    return np.sort(order[np.unique(graph.bundles()[order], return_index=True)[1]])


def edges_between(graph: Multigraph, pairs: NDArray[Any]) -> NDArray[np.intp]:
    """The edge that joins each row of `pairs`, in a graph without parallel edges."""
    bundles = graph.bundles()
    by_bundle = np.argsort(bundles)
    wanted = Multigraph(graph.n, pairs.reshape(-1, 2), graph.directed).bundles()
    return by_bundle[np.searchsorted(bundles, wanted, sorter=by_bundle)]


def as_matrix(graph: Multigraph, weights: Floats) -> Any:
    """Convert a graph without parallel edges to a sparse matrix for SciPy's graph algorithms."""
    from scipy.sparse import csr_matrix

    return csr_matrix((weights, tuple(graph.ends.T)), shape=(graph.n, graph.n))
