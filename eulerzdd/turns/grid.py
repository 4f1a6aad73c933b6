"""Lists every turn of a closed graph, and asks a rule or a cost about many turns at once."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eulerzdd.errors import OutOfTime
from eulerzdd.graph import Ints
from eulerzdd.lazy import cached_property
from eulerzdd.problem import Problem
from eulerzdd.runtime.run import MORE_TIME, Run
from eulerzdd.units import format_seconds

__all__ = ["Answers", "Grid", "ask_in_batches", "batches"]

# A function of two arrays of ports, p and q. It gives an answer for each turn from p[i] to q[i].
Answers = Callable[[Ints, Ints], Sequence[Any] | NDArray[Any]]

_BYTES_PER_TURN = 120  # while a table is made
_FEW_TURNS = 10_000  # up to this many, the check of free memory is skipped
_FIRST_BATCH, _LARGEST_BATCH = 64, 1 << 16


class Grid:
    """The turns of a problem's closed graph, laid out as a square matrix for each vertex.

    A vertex's square has a *cell* for each ordered pair of its ports. Turn ``i`` arrives by port
    ``p[i]`` and leaves by ``q[i]``. An undirected turn is listed once.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem, closed = problem, problem.closed
        self.degrees = closed.degrees
        self.ports = np.argsort(closed.vertex_at, kind="stable").astype(np.int32)
        self.cells = int(self.degrees @ self.degrees)

    def admit(self, run: Run) -> None:
        """Refuse a graph with too many turns to list."""
        if (turns := self.cells // 2) > _FEW_TURNS:
            way_out = f"Split the nodes of highest degree ({self.degrees.max():,} edges)."
            run.require(f"a table of {turns:,} turns", turns * _BYTES_PER_TURN, way_out)

    @property
    def p(self) -> Ints:
        return self._turns[0]

    @property
    def q(self) -> Ints:
        return self._turns[1]

    @cached_property
    def real(self) -> NDArray[np.intp]:
        """The indices of the turns that avoid the closing edge. The others begin or end a trail."""
        return np.flatnonzero(np.maximum(self.p, self.q) < 2 * self._problem.graph.m)

    def squares(self, values: NDArray[Any], absent: Any) -> NDArray[Any]:
        """Lay out one value for each turn in the squares, as one flat array.

        A turn fills both of its cells. Pairs of ports that are no turn get `absent`.
        """
        squares = np.full(self.cells, absent)
        squares[self._turns[2]] = squares[self._turns[3]] = values
        return squares

    @cached_property
    def _turns(self) -> tuple[Ints, Ints, NDArray[np.intp], NDArray[np.intp]]:
        """The ports of each turn, and its two cells."""
        closed, degrees = self._problem.closed, self.degrees
        first, corner = np.cumsum(degrees) - degrees, np.cumsum(degrees**2) - degrees**2
        parts = []
        for degree in np.unique(degrees).tolist():
            vertices = np.flatnonzero(degrees == degree)[:, None]
            i, j = np.nonzero(np.less.outer(*[np.arange(degree)] * 2))
            ports = self.ports[first[vertices] + i], self.ports[first[vertices] + j]
            cells = corner[vertices] + i * degree + j, corner[vertices] + j * degree + i
            parts.append(ports + cells)
        p, q, cell, mirror = (np.concatenate(c, axis=None) for c in zip(*parts, strict=True))
        # A loop that follows itself is a circuit of its own.
        exists = (p ^ 1 != q) | (closed.m == 1)
        if closed.directed:
            exists &= (p ^ q) & 1 == 1
            p, q = np.where(p & 1, p, q), np.where(p & 1, q, p)
        return p[exists], q[exists], cell[exists], mirror[exists]


def ask_in_batches(
    whom: str, ask: Answers, p: Ints, q: Ints, run: Run
) -> Sequence[Any] | NDArray[Any]:
    """Call `ask` on the turns from `p` to `q`, in the batches that `batches` makes."""
    parts = [ask(p[batch], q[batch]) for batch in batches(whom, len(p), run)]
    if parts and isinstance(parts[0], np.ndarray):
        return np.concatenate(parts)
    return list(chain.from_iterable(parts))


def batches(whom: str, size: int, run: Run) -> Iterator[slice]:
    """Yield growing slices of ``range(size)``, and time the caller's work on each.

    Raise `OutOfTime` early if three batches in a row are too slow for the rest to meet the
    deadline. `whom` names the rule or the cost in that error.
    """
    done, length, rushed = 0, _FIRST_BATCH, 0
    while done < size:
        run.check()
        before = run.seconds_used
        yield slice(done, done + length)
        taken, done = run.seconds_used - before, done + length
        needed = taken / length * (size - done)
        # A single slow batch may be a callback's first call, or a busy machine.
        rushed = rushed + 1 if needed > run.seconds_left and taken > 0.02 else 0
        if rushed > 2:
            raise OutOfTime(
                f"asking {whom} about every turn would take about {format_seconds(needed)} more",
                MORE_TIME,
            )
        length = min(2 * length, _LARGEST_BATCH) if taken < 0.05 else length
