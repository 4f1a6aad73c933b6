"""An engine's index as an exact sequence of trails."""

from __future__ import annotations

import operator
import sys
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from typing import Any, overload

import numpy as np

from eulerzdd import notebook
from eulerzdd.errors import InputError
from eulerzdd.graph import Ints
from eulerzdd.labels import LabelledGraph, Step
from eulerzdd.lazy import cached_property
from eulerzdd.planner.engines import Diagram
from eulerzdd.problem import Problem
from eulerzdd.runtime.run import Run
from eulerzdd.runtime.seeds import Seed, generator
from eulerzdd.trail import Trail, darts_of, graph_of, outline
from eulerzdd.trailset.index import Index, batches, index_of
from eulerzdd.units import format_count

__all__ = ["IndexedTrails"]

_SHORT_LIST = 1000
_SHOWN_TRAILS = 3
# Displaying a set must be quick. It lists no trails of a graph with more edges than this, and
# builds no index for a diagram with more nodes.
_SHOWN_EDGES, _SHOWN_NODES = 10_000, 1_000_000
_BYTES_PER_TRAIL = 150  # beside its darts


class IndexedTrails:
    """The part of a `TrailSet` that works alike on every engine."""

    def __init__(
        self,
        graph: LabelledGraph,
        problem: Problem,
        diagram: Diagram,
        run: Run,
        reason: str | None = None,
    ) -> None:
        self._graph, self._problem, self._diagram = graph, problem, diagram
        self._run, self._reason = run.restarted(), reason

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._graph, self._problem, self._diagram, self._run, self._reason)

    @cached_property
    def _index(self) -> Index:
        return index_of(self._diagram, self._problem, self._run)

    @property
    def _count(self) -> int:
        return self._index.count

    @property
    def method(self) -> str:
        """The engine that holds the trails: ``"zdd"``, ``"frontier"`` or ``"best"``."""
        return self._diagram.method

    @property
    def nodes(self) -> int:
        """The size of the diagram; 0 for ``"best"``, which has none."""
        return self._diagram.nodes

    @property
    def reason(self) -> str | None:
        """Why the set is empty; None if it is not."""
        return None if self else self._reason or "no trail meets the conditions"

    def count(self) -> int:
        """Count the trails exactly. Unlike ``len``, this works at any size.

        Returns
        -------
        int
            The number of trails.

        Raises
        ------
        ResourceLimitError
            If the set's method is ``"best"``, and the determinant is too large.

        Examples
        --------
        >>> from eulerzdd import enumerate_trails, families
        >>> trails = enumerate_trails(families.complete(5))
        >>> trails.count()
        528
        """
        return self._count

    def __len__(self) -> int:
        if self._count > sys.maxsize:
            raise OverflowError(f"{format_count(self._count)} trails overflow len(); use .count()")
        return self._count

    def __bool__(self) -> bool:
        return not self._index.empty

    def __repr__(self) -> str:
        noun = "circuit" if self._problem.circuits else "trail"
        count = self._index.known_count if self._is_at_hand else None
        size = "uncounted" if count is None else format_count(count)
        detail = f": {self.reason}" if count == 0 else f" ({self.method})"
        return f"<{type(self).__name__} of {size} {noun}{'s' * (count != 1)}{detail}>"

    def _repr_html_(self) -> str:
        is_quick = self._is_at_hand and self._problem.graph.m <= _SHOWN_EDGES
        first = islice(self, _SHOWN_TRAILS if is_quick else 0)
        return notebook.table(repr(self)[1:-1], enumerate(map(outline, first)))

    @property
    def _is_at_hand(self) -> bool:
        """Whether the index has been built, or is quick to build."""
        return "_index" in vars(self) or self.nodes <= _SHOWN_NODES

    def __iter__(self) -> Iterator[Trail]:
        return self.between(0)

    def __reversed__(self) -> Iterator[Trail]:
        for batch in batches(range(self._count)[::-1], self._problem):
            yield from reversed(list(self.between(batch[-1], batch[0] + 1)))

    def between(self, start: int, stop: int | None = None) -> Iterator[Trail]:
        """List the trails of ``self[start:stop]``, lazily.

        Parameters
        ----------
        start, stop
            The first rank, and the one after the last. By default the list runs to the end.

        Returns
        -------
        iterator of Trail
            The trails in order.

        Raises
        ------
        ResourceLimitError
            If the set's method is ``"best"``, and the matrix for a late `start` is too large.

        Examples
        --------
        >>> from eulerzdd import enumerate_trails, families
        >>> trails = enumerate_trails(families.complete(5))
        >>> list(trails.between(526)) == [trails[526], trails[527]]
        True
        """
        start, stop = operator.index(start), None if stop is None else operator.index(stop)
        if min(start, stop or 0) < 0:
            start, stop, _ = slice(start, stop).indices(self._count)
        return self._trails(self._index.run(start, stop))

    @overload
    def __getitem__(self, position: int) -> Trail: ...
    @overload
    def __getitem__(self, position: slice) -> list[Trail]: ...
    def __getitem__(self, position: int | slice) -> Trail | list[Trail]:
        if isinstance(position, slice):
            return self._slice(position)
        rank = operator.index(position)
        if rank < 0:
            rank += self._count
        trail = next(self.between(rank, rank + 1), None) if rank >= 0 else None
        if trail is None:
            raise IndexError(f"the index is out of range for a set of {format_count(self._count)}")
        return trail

    def index(self, trail: Trail | Sequence[Step]) -> int:
        """Find the rank of a trail: its position in the set.

        Parameters
        ----------
        trail
            A `Trail`, or a sequence of steps. A circuit may start anywhere and run either way.

        Returns
        -------
        int
            The rank, from 0.

        Raises
        ------
        ValueError
            If the trail is not in the set.

        Examples
        --------
        >>> from eulerzdd import enumerate_trails, families
        >>> trails = enumerate_trails(families.complete(5))
        >>> trails.index(trails[100])
        100
        """
        darts = self._darts(trail)
        rank = None if darts is None else self._index.rank(darts)
        if rank is None:
            raise InputError("the trail is not in this set")
        return rank

    def __contains__(self, trail: object) -> bool:
        darts = self._darts(trail)
        return darts is not None and self._index.holds(darts)

    def sample(self, k: int, seed: Seed = None) -> list[Trail]:
        """Draw trails independently and exactly uniformly.

        Parameters
        ----------
        k
            The number of draws.
        seed
            An int, or a generator of Python's or NumPy's. The same seed gives the same draws.

        Returns
        -------
        list of Trail
            The draws. A trail may come more than once.

        Raises
        ------
        ValueError
            If the set is empty.
        ResourceLimitError
            If the list does not fit into memory.

        Examples
        --------
        >>> from eulerzdd import enumerate_trails, families
        >>> trails = enumerate_trails(families.complete(5))
        >>> [len(trail) for trail in trails.sample(3, seed=1)]
        [10, 10, 10]
        """
        if operator.index(k) < 0:
            raise InputError(f"cannot draw {k} trails")
        if k and not self:
            raise InputError(f"cannot draw from an empty set: {self.reason}")
        self._admit_list(k)
        return list(self._trails(self._index.draw(operator.index(k), generator(seed))))

    def _trails(self, packed: Iterable[bytes]) -> Iterator[Trail]:
        return map(partial(Trail, self._graph, self._problem.start), packed)

    def _slice(self, position: slice) -> list[Trail]:
        start, stop = position.start or 0, position.stop
        if position.step is None and stop is not None and 0 <= start <= stop <= start + _SHORT_LIST:
            return list(self.between(start, stop))  # which needs no count
        ranks = range(self._count)[position]
        self._admit_list((ranks[-1] - ranks[0]) // ranks.step + 1 if ranks else 0)
        if ranks.step == 1:
            return list(self.between(ranks.start, ranks.stop))
        packed = map(self._index.at, batches(ranks, self._problem))
        return list(self._trails(chain.from_iterable(packed)))

    def _admit_list(self, length: int) -> None:
        needed = length * (_BYTES_PER_TRAIL + 4 * self._problem.graph.m)
        if length > _SHORT_LIST:
            what = f"a list of {format_count(length)} trails"
            self._run.require(what, needed, "Iterate, or ask for fewer.")

    def _darts(self, trail: Any) -> Ints | None:
        """Convert a trail to darts of this set's graph. None means that it is not in the set."""
        if not self:
            return None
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
