"""The streets of the user's graph: how long each is, which way it runs, whether it is required."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from eulerzdd.arcs import Mask
from eulerzdd.errors import InputError
from eulerzdd.graph import Floats, Ints
from eulerzdd.labels import LabelledGraph, Step
from eulerzdd.lazy import cached_property
from eulerzdd.routes.lengths import Lengths
from eulerzdd.streets.flags import as_flag
from eulerzdd.turns.geometry import Geometry, line_of
from eulerzdd.wording import note

__all__ = ["Column", "Town"]

# Two opposite arcs have the same length if they differ by at most one part in this many. Their
# lengths sum the same segments in opposite orders, and so may be rounded differently.
_LENGTH_PRECISION = 10**9


class Column(NamedTuple):
    """A value or None for each edge, and the name by which messages call these values."""

    name: str
    values: Sequence[Any] | NDArray[Any]


@dataclass(frozen=True, eq=False)
class Town:
    """A graph, read as streets. Each array has an entry for each edge.

    Attributes
    ----------
    oneway
        Whether the edge may be walked only from its first end to its second.
    twin
        The reverse arc that stands for the same two-way street, or else the edge itself.
    weight_name, unit
        What messages call the lengths, and their unit if it is known.
    given
        The user's graph, if `graph` has some of its undirected edges turned round.
    """

    graph: LabelledGraph
    exact: Lengths
    oneway: Mask
    required: Mask
    twin: Ints
    geometry: Geometry | None = None
    weight_name: str | None = None
    unit: str | None = None
    given: LabelledGraph | None = None

    @classmethod
    def of(
        cls,
        graph: LabelledGraph,
        weight: Column | None = None,
        *,
        oneway: Column | None = None,
        required: Column | None = None,
        shapes: Sequence[Any] | None = None,
        geometry: Geometry | None = None,
        unit: str | None = None,
    ) -> Town:
        """Read the streets from the columns of a graph's edges.

        Where a flag is missing, the street is required, and it is one-way if and only if the graph
        is directed. `shapes` serve only to tell whether two opposite arcs are one street.
        """
        name, weights = weight or (None, None)
        exact = Lengths.of(graph, None if weights is None else list(weights), name or "")
        is_oneway = _flags(graph, oneway, blank=graph.structure.directed)
        is_required = _flags(graph, required, blank=True)
        twin = np.arange(graph.structure.m, dtype=np.int32)
        if graph.structure.directed:
            for one, other in _twins(graph, np.flatnonzero(~is_oneway), exact.whole, shapes, name):
                twin[one], twin[other] = other, one
        is_required |= is_required[twin]
        return cls(graph, exact, is_oneway, is_required, twin, geometry, name, unit)

    @cached_property
    def street_of(self) -> Ints:
        """For each edge, the edge that stands for its street: itself, or its `twin` if lower."""
        return np.minimum(self.twin, np.arange(len(self.twin), dtype=np.int32))

    @cached_property
    def streets(self) -> NDArray[np.intp]:
        """The edges that stand for the streets, one for each."""
        return np.flatnonzero(self.street_of == np.arange(len(self.twin)))

    @cached_property
    def lengths(self) -> Floats:
        """The length of each edge as a float."""
        return np.array([length / self.exact.denominator for length in self.exact.whole])

    def names(self, edges: NDArray[np.integer]) -> tuple[Step, ...]:
        """These edges as the user's graph names them."""
        return (self.given or self.graph).steps((2 * edges).astype(np.int32).tobytes())

    def length(self, edges: NDArray[np.integer]) -> int | float:
        """Sum the lengths of these edges' streets without rounding on the way."""
        whole = self.exact.whole
        return self.exact.as_weight(sum(whole[edge] for edge in self.street_of[edges].tolist()))

    def as_listed(self, darts: Ints) -> Ints:
        """Replace each dart that walks an arc backwards by the dart of its twin, if it has one."""
        edges = darts >> 1
        twins = self.twin[edges]
        return np.where((darts & 1 == 1) & (twins != edges), 2 * twins, darts)

    def u_turns(self, darts: Ints) -> Mask:
        """Mark the steps of a walk that go straight back along the street of the step before."""
        streets, is_u_turn = self.street_of[darts >> 1], np.zeros(len(darts), dtype=np.bool_)
        is_u_turn[1:] = (streets[1:] == streets[:-1]) & ~self.graph.structure.loops[streets[1:]]
        return is_u_turn


def _flags(graph: LabelledGraph, column: Column | None, blank: bool) -> Mask:
    flags = np.full(graph.structure.m, blank)
    for edge, value in enumerate(() if column is None else column.values):
        try:
            flag = value if isinstance(value, bool | np.bool_) else as_flag(value)
        except ValueError:
            assert column is not None
            raise InputError(
                f"the edge {graph.edges([edge])[0][:2]!r} has {value!r} for {column.name!r}, "
                "which is neither true nor false",
                "Use yes or no, True or False, or 1 or 0.",
            ) from None
        if flag is not None:
            flags[edge] = flag
    return flags


def _twins(
    graph: LabelledGraph,
    arcs: NDArray[np.intp],
    lengths: list[int],
    shapes: Sequence[Any] | None,
    weight_name: str | None,
) -> list[tuple[int, int]]:
    """Pair each two-way arc with a reverse of the same shape and length, if it has one."""
    waiting: defaultdict[tuple[int, int, bytes], list[int]] = defaultdict(list)
    twins = []
    for arc, (u, v) in zip(arcs.tolist(), graph.structure.ends[arcs].tolist(), strict=True):
        course = b"" if shapes is None else _course(shapes[arc])
        reverses = waiting.get((v, u, course), [])
        length, slack = lengths[arc], lengths[arc] // _LENGTH_PRECISION
        twin = next((other for other in reverses if abs(lengths[other] - length) <= slack), None)
        if twin is None:
            waiting[u, v, course].append(arc)
        else:
            reverses.remove(twin)
            twins.append((twin, arc))
    uneven = [
        left[0]
        for (u, v, course), left in waiting.items()
        if u < v and left and waiting.get((v, u, course))
    ]
    if uneven:
        note(
            f"two opposite two-way edges differ in {weight_name!r}, and were taken as two streets "
            f"({len(uneven):,} in all, such as {graph.edges(uneven[:1])[0][:2]!r}); "
            "a cost that differs by direction is not modelled"
        )
    return twins


def _course(shape: Any) -> bytes:
    """Return a key for the inner points of a line that is the same in both directions.

    A straight line has the empty key.
    """
    line = line_of(shape)
    if line is None:
        return b""
    bends = line[1:-1].round(8) + 0.0  # adding 0.0 turns -0.0 into 0.0, whose bytes differ
    return min(bends.tobytes(), bends[::-1].tobytes())
