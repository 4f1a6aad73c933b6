"""The edges that are worth repeating, and how a solver is called on them."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from eulerzdd.errors import ResourceLimitError
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.limits import Limits
from eulerzdd.runtime import worker
from eulerzdd.runtime.deadline import Deadline, OutOfTime
from eulerzdd.runtime.run import Run
from eulerzdd.units import format_seconds

__all__ = ["ADVICE", "Network", "solve_in_worker"]

T = TypeVar("T")

ADVICE = (
    "Raise max_seconds, or eulerize the network district by district. "
    "strokes covers any graph without repeats."
)


@dataclass(frozen=True, eq=False)
class Network:
    """A graph without loops or parallel edges, with a whole length for each edge."""

    graph: Multigraph
    lengths: list[int]

    @classmethod
    def of(cls, graph: Multigraph, lengths: list[int]) -> tuple[Network, NDArray[np.intp]]:
        """The shortest of any parallel edges, and their numbers in `graph`."""
        by_length = np.array(sorted(range(graph.m), key=lengths.__getitem__), dtype=np.intp)
        by_length = by_length[~graph.loops[by_length]]
        edges = np.sort(by_length[np.unique(graph.bundles()[by_length], return_index=True)[1]])
        return cls(graph, lengths).part(edges), edges

    def part(self, edges: NDArray[np.intp]) -> Network:
        graph = Multigraph(self.graph.n, self.graph.ends[edges], self.graph.directed)
        return Network(graph, [self.lengths[edge] for edge in edges.tolist()])

    def with_hub(self, vertices: NDArray[np.intp], length: int, inwards: bool = False) -> Network:
        """One more vertex, with an edge to each of `vertices`, or from each."""
        graph = self.graph
        spokes: Ints = np.column_stack([np.full(len(vertices), graph.n), vertices]).astype(np.int32)
        ends = np.concatenate([graph.ends, spokes[:, ::-1] if inwards else spokes])
        lengths = self.lengths + [length] * len(vertices)
        return Network(Multigraph(graph.n + 1, ends, graph.directed), lengths)

    def total(self, times: NDArray[Any]) -> int:
        return sum(self.lengths[e] * int(times[e]) for e in np.flatnonzero(times).tolist())

    def fits(self, largest: int) -> bool:
        """Whether the lengths are whole multiples of one unit, and at most `largest` of it."""
        return max(self.lengths) <= largest * math.gcd(*self.lengths)

    def rounded(self, largest: int, cap: float = math.inf) -> NDArray[np.float64]:
        """The lengths, none above `cap`, as whole numbers up to `largest`: exactly if they fit."""
        lengths = [int(min(length, cap)) for length in self.lengths]
        longest, unit = max(lengths), math.gcd(*lengths) or 1
        if longest <= largest * unit:
            return np.array([length // unit for length in lengths], dtype=np.float64)
        return np.rint([length * largest / longest for length in lengths])


def solve_in_worker(
    solver: Callable[..., T], *arguments: Any, imports: str, deadline: Deadline
) -> T:
    try:
        with Limits().guard("eulerize", "Eulerize the network district by district.") as memory:
            return worker.call(
                solver, *arguments, run=Run(memory).watched(deadline.check), imports=imports
            )
    except OutOfTime:
        raise ResourceLimitError(
            f"the cheapest repeats were not found in {format_seconds(deadline.seconds)}. {ADVICE}"
        ) from None
