"""A diagram as an exact sequence of trails."""

from __future__ import annotations

import operator
import random
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from eulerzdd.errors import ResourceLimitError
from eulerzdd.frontier.dag import Dag
from eulerzdd.graph import Ints
from eulerzdd.labels import LabelledGraph, Step
from eulerzdd.lazy import cached_property
from eulerzdd.limits import Limits, format_bytes, format_count
from eulerzdd.linegraph.zdd import Zdd
from eulerzdd.problem import Problem
from eulerzdd.trail import Trail, darts_of, graph_of

if TYPE_CHECKING:
    from _eulerzdd.ranked import Trails

__all__ = ["IndexedTrails"]

_BATCH_STEPS = 100_000
_BYTES_PER_TRAIL = 150  # beside its darts


class IndexedTrails:
    """The part of a `TrailSet` that works alike on every diagram."""

    def __init__(
        self,
        graph: LabelledGraph,
        problem: Problem,
        diagram: Zdd | Dag,
        limits: Limits,
        reason: str | None = None,
    ) -> None:
        self._graph, self._problem, self._diagram = graph, problem, diagram
        self._limits, self._reason = limits, reason

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._graph, self._problem, self._diagram, self._limits, self._reason)

    @cached_property
    def _index(self) -> Trails:
        advice = "Raise it, or use count_trails or iter_trails, which need no index."
        with self._limits.guard("the index of the trails", advice) as memory:
            return self._diagram.index(self._problem, memory)

    @cached_property
    def _count(self) -> int:
        return self._index.count()

    @property
    def method(self) -> str:
        """The engine whose diagram this is: ``"zdd"`` or ``"frontier"``."""
        return self._diagram.method

    @property
    def nodes(self) -> int:
        """The size of the diagram."""
        return self._diagram.nodes

    @property
    def reason(self) -> str | None:
        """Why the set is empty; None if it is not."""
        return None if self else self._reason or "no trail meets the conditions"

    def count(self) -> int:
        """The exact number of trails, at any size."""
        return self._count

    def __len__(self) -> int:
        if self._count > sys.maxsize:
            raise OverflowError(f"{format_count(self._count)} trails overflow len(); use .count()")
        return self._count

    def __bool__(self) -> bool:
        return self._count > 0

    def __repr__(self) -> str:
        noun = ("circuit" if self._problem.circuits else "trail") + "s" * (self._count != 1)
        detail = f" ({self.method})" if self else f": {self.reason}"
        return f"<{type(self).__name__} of {format_count(self._count)} {noun}{detail}>"

    def __iter__(self) -> Iterator[Trail]:
        return self._at(range(self._count))

    def __reversed__(self) -> Iterator[Trail]:
        return self._at(range(self._count)[::-1])

    def between(self, start: int, stop: int | None = None) -> Iterator[Trail]:
        """The trails of ``self[start:stop]``, lazily."""
        return self._at(range(self._count)[start:stop])

    @overload
    def __getitem__(self, position: int) -> Trail: ...
    @overload
    def __getitem__(self, position: slice) -> list[Trail]: ...
    def __getitem__(self, position: int | slice) -> Trail | list[Trail]:
        if isinstance(position, slice):
            ranks = range(self._count)[position]
            self._admit_list((ranks[-1] - ranks[0]) // ranks.step + 1 if ranks else 0)
            return list(self._at(ranks))
        rank = operator.index(position)
        if not -self._count <= rank < self._count:
            raise IndexError(f"the index is outside this set of {format_count(self._count)}")
        return next(self._at([rank % self._count]))

    def index(self, trail: Trail | Sequence[Step]) -> int:
        """The position of a trail, or of a sequence of steps; `ValueError` if it has none.

        A circuit may start anywhere and run either way.
        """
        rank = self._rank(trail)
        if rank is None:
            raise ValueError("the trail is not in this set")
        return rank

    def __contains__(self, trail: object) -> bool:
        return self._rank(trail) is not None

    def sample(self, k: int, seed: int | str | random.Random | None = None) -> list[Trail]:
        """`k` independent, exactly uniform draws. The same `seed` gives the same draws."""
        if operator.index(k) < 0:
            raise ValueError(f"cannot draw {k} trails")
        if k and not self:
            raise ValueError(f"cannot draw from an empty set: {self.reason}")
        self._admit_list(k)
        if isinstance(seed, np.integer):
            seed = int(seed)
        draw = (seed if isinstance(seed, random.Random) else random.Random(seed)).randrange
        return list(self._at([draw(self._count) for _ in range(k)]))

    def _trails(self, packed: Iterable[bytes]) -> list[Trail]:
        graph, start = self._graph, self._problem.start
        return [Trail(graph, start, darts) for darts in packed]

    def _at(self, ranks: range | list[int]) -> Iterator[Trail]:
        """The trails of these ranks, in growing batches, so that the first comes at once."""
        done, length, most = 0, 1, _BATCH_STEPS // (self._problem.graph.m + 100) + 1
        while batch := ranks[done : done + length]:
            if isinstance(batch, range) and batch.step == 1:
                yield from self._trails(self._index.run(batch.start, len(batch)))
            else:
                yield from self._trails(self._index.at(list(batch)))
            done, length = done + length, min(4 * length, most)

    def _admit_list(self, length: int) -> None:
        needed = length * (_BYTES_PER_TRAIL + 4 * self._problem.graph.m)
        if length > 1000 and needed > self._limits.memory:
            raise ResourceLimitError(
                f"a list of {format_count(length)} trails does not fit into the "
                f"{format_bytes(self._limits.memory)} of max_memory; iterate, or ask for fewer"
            )

    def _rank(self, trail: object) -> int | None:
        darts = self._darts(trail) if self else None
        mates = None if darts is None else self._problem.mates(darts)
        return None if mates is None else self._index.rank(mates)

    def _darts(self, trail: Any) -> Ints | None:
        """The darts of a trail's steps in this graph, if it has them all."""
        if isinstance(trail, Trail):
            if not trail and trail.vertices != (self._graph.nodes[self._problem.start],):
                return None
            if graph_of(trail) is self._graph:
                return darts_of(trail)
        try:
            darts = np.array([self._graph.dart_of[tuple(step)] for step in trail], dtype=np.int32)
        except (KeyError, TypeError):
            return None
        if isinstance(trail, Trail) and trail.reversed_loops:
            if self._problem.graph.directed:
                return None
            darts[list(trail.reversed_loops)] ^= 1
        return darts
