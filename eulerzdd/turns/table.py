"""Every turn of a closed graph, with what it costs or that it is forbidden, in flat arrays."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import chain, combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eulerzdd.errors import ResourceLimitError
from eulerzdd.graph import Ints
from eulerzdd.labels import LabelledGraph
from eulerzdd.lazy import cached_property
from eulerzdd.limits import Limits
from eulerzdd.problem import Problem, Turn
from eulerzdd.turns.callbacks import Allow, TurnCost, Turns
from eulerzdd.turns.ports import Answers, answers, ring_of
from eulerzdd.units import format_seconds

__all__ = ["Scale", "TurnTable", "tabulate"]

_BYTES_PER_TURN = 120  # while the table is made
_FIRST_BATCH, _LARGEST_BATCH = 16, 1 << 16
_EXACT = 2**49  # whole floats of a few times this add up exactly, and so do their halves


@dataclass(frozen=True)
class Scale:
    """A turn's entry in the table is ``(cost - offset) * unit``."""

    offset: Fraction = Fraction(0)
    unit: Fraction = Fraction(1)
    whole: bool = True  # the entries are whole, and so small that every total is exact
    floats: bool = False  # some costs were floats, whose sums are expected to round
    rounded: bool = False  # the costs were exact, but the entries are not


@dataclass(frozen=True, eq=False)
class TurnTable:
    """`ports` has the closed graph's ports vertex by vertex, and `costs` a square for each.

    A cost of infinity forbids the turn. Without squares, all turns are free. Two turns conflict if
    they cross in `ring`, or are a row of `clashes`: ports p < q and r < s, with p < r, ascending.
    """

    degrees: Ints
    ports: Ints
    directed: bool
    costs: NDArray[np.float64] = field(default_factory=lambda: np.zeros(0))
    ring: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int32))
    clashes: Ints = field(default_factory=lambda: np.zeros((0, 4), dtype=np.int32))
    scale: Scale = Scale()

    def allows(self, turn: Turn) -> bool:
        row, place = self._cells
        return bool(self.costs[row[turn[0]] + place[turn[1]]] < math.inf)

    def entries(self, mates: Ints) -> NDArray[np.float64]:
        """The entry of each turn of a state."""
        row, place = self._cells
        ports = np.flatnonzero(mates > np.arange(len(mates)))
        return np.asarray(self.costs[row[ports] + place[mates[ports]]])

    @cached_property
    def _cells(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """Where each port's row begins in `costs`, and its place at its vertex."""
        lengths = self.degrees.repeat(self.degrees).astype(np.intp)
        row, place = np.empty_like(lengths), np.empty_like(lengths)
        row[self.ports] = np.cumsum(lengths) - lengths
        first = np.cumsum(self.degrees) - self.degrees
        place[self.ports] = np.arange(len(lengths)) - first.repeat(self.degrees)
        return row, place

    def forcing(self, vertex: int, p: int, q: int) -> TurnTable:
        """The same table, with no turn but that to `q` from the port `p` of `vertex`."""
        before = self.degrees[:vertex].astype(np.int64)
        ports = self.ports[before.sum() :][: self.degrees[vertex]]
        costs = self.costs.copy()
        square = costs[(before**2).sum() :][: len(ports) ** 2].reshape(len(ports), -1)
        square[ports == p, ports != q] = square[ports != q, ports == p] = math.inf
        return replace(self, costs=costs)


def tabulate(
    graph: LabelledGraph,
    problem: Problem,
    allow: Allow | None,
    cost: TurnCost | None,
    seconds: float,
) -> TurnTable:
    """Ask `allow` about every turn and `cost` about those allowed, or refuse past `seconds`."""
    closed = problem.closed
    ports = np.argsort(closed.vertex_at, kind="stable").astype(np.int32)
    table = TurnTable(closed.degrees.astype(np.int32), ports, closed.directed)
    if allow is None and cost is None:
        return table
    cells = int((closed.degrees**2).sum())
    if cells // 2 * _BYTES_PER_TURN > Limits().memory:
        raise ResourceLimitError(
            f"the graph has {cells // 2:,} turns, too many to hold in the free memory. Split its "
            f"nodes of highest degree, such as {graph.nodes[int(closed.degrees.argmax())]!r}."
        )
    due = time.monotonic() + seconds
    p, q, cell, mirror = _turns(table)
    if closed.m > 1:  # a loop that follows itself is a circuit of its own
        p, q, cell, mirror = (column[p ^ 1 != q] for column in (p, q, cell, mirror))
    costs = np.zeros(len(p))
    asked = np.flatnonzero(np.maximum(p, q) < 2 * problem.graph.m)
    if allow is not None:
        allowed = _ask("allow", answers("allow", allow, graph, problem), p[asked], q[asked], due)
        allowed = np.asarray(allowed, dtype=np.bool_)
        if (ring := ring_of(allow, graph)) is not None:
            ring = np.append(ring, np.full(2, -1, np.int32))[: len(ports)]
            allowed &= ~_encloses_odd(problem, ring, p[asked], q[asked])
            table = replace(table, ring=ring)
        elif conflict := Turns(graph, problem).rule(allow).conflict:
            kept = asked[allowed]
            table = replace(table, clashes=_clashes(problem, conflict, p[kept], q[kept], due))
        costs[asked[~allowed]] = math.inf
        asked = asked[allowed]
    if cost is not None:
        values = _ask("cost", answers("cost", cost, graph, problem), p[asked], q[asked], due)
        costs[asked], scale = _scaled(values, closed.m)
        table = replace(table, scale=scale)
    squares = np.full(cells, math.inf)
    squares[cell] = squares[mirror] = costs
    return replace(table, costs=squares)


def _turns(table: TurnTable) -> tuple[Ints, Ints, NDArray[np.intp], NDArray[np.intp]]:
    """The port in and the port out of each turn, and its two cells."""
    degrees = table.degrees.astype(np.intp)
    first, corner = np.cumsum(degrees) - degrees, np.cumsum(degrees**2) - degrees**2
    parts = []
    for degree in np.unique(degrees).tolist():
        vertices, (i, j) = np.flatnonzero(degrees == degree)[:, None], np.triu_indices(degree, 1)
        ports = table.ports[first[vertices] + i], table.ports[first[vertices] + j]
        parts.append((*ports, corner[vertices] + i * degree + j, corner[vertices] + j * degree + i))
    p, q, cell, mirror = (np.concatenate(column, axis=None) for column in zip(*parts, strict=True))
    if not table.directed:
        return p, q, cell, mirror
    exists = (p ^ q) & 1 == 1
    return (
        np.where(p & 1, p, q)[exists],
        np.where(p & 1, q, p)[exists],
        cell[exists],
        mirror[exists],
    )


def _batches(name: str, size: int, due: float) -> Iterator[slice]:
    """Growing parts of `size` questions. Their pace must let them all be answered in time."""
    done, length, rushed = 0, _FIRST_BATCH, 0
    while done < size:
        started = time.monotonic()
        yield slice(done, done + length)
        now, done = time.monotonic(), done + length
        left = (now - started) / length * (size - done)
        # A single slow batch may be a callback's first call, or a busy machine.
        rushed = rushed + 1 if now + left > due and now - started > 0.02 else 0
        if done < size and (rushed > 2 or now > due):
            raise ResourceLimitError(
                f"asking {name} about every turn would take about {format_seconds(left)} more. "
                "Raise max_seconds, or make it faster."
            )
        length = min(2 * length, _LARGEST_BATCH) if now - started < 0.05 else length


def _ask(name: str, ask: Answers, p: Ints, q: Ints, due: float) -> Sequence[Any] | NDArray[Any]:
    parts = [ask(p[batch], q[batch]) for batch in _batches(name, len(p), due)]
    if parts and isinstance(parts[0], np.ndarray):
        return np.concatenate(parts)
    return list(chain.from_iterable(parts))


def _encloses_odd(problem: Problem, ring: Ints, p: Ints, q: Ints) -> NDArray[np.bool_]:
    """The turns that some other must cross. Knowing them spares the search its dead ends."""
    graph = problem.graph
    ends_here = np.isin(graph.vertex_at[p], problem.closed.vertex_at[2 * graph.m :])
    return np.asarray(
        ((ring[p] ^ ring[q]) & 1 == 0) & ~(ends_here | graph.loops[p >> 1] | graph.loops[q >> 1])
    )


def _clashes(problem: Problem, conflict: Callable[..., bool], p: Ints, q: Ints, due: float) -> Ints:
    at = problem.graph.vertex_at[p]
    turns_at: list[list[tuple[int, int]]] = [[] for _ in range(problem.graph.n)]
    for vertex, turn in zip(at.tolist(), np.sort([p, q], axis=0).T.tolist(), strict=True):
        turns_at[vertex].append(tuple(turn))
    pairs = chain.from_iterable(combinations(sorted(turns), 2) for turns in turns_at)
    rows = []
    for batch in _batches("conflict", sum(math.comb(len(turns), 2) for turns in turns_at), due):
        for _, (one, other) in zip(range(batch.start, batch.stop), pairs, strict=False):
            if len({*one, *other}) == 4 and conflict(one, other):
                rows.append(one + other)
    return np.array(sorted(rows), dtype=np.int32).reshape(-1, 4)


def _scaled(values: Sequence[Any] | NDArray[Any], turns: int) -> tuple[NDArray[np.float64], Scale]:
    """Exact costs become whole numbers from 0. No sum over `turns` of them overflows."""
    distinct = np.unique(values).tolist() if isinstance(values, np.ndarray) else set(values)
    finite = [value for value in distinct if value != math.inf]
    floats = any(isinstance(value, float) for value in finite)
    if floats and not all(value == int(value) and abs(value) * turns < _EXACT for value in finite):
        unit = _shrinking(max(map(abs, finite)))
        if unit != 1:
            values = [v if v == math.inf else Fraction(v) * unit for v in values]
        return np.array(values, dtype=np.float64), Scale(unit=unit, whole=False, floats=True)
    exact = [Fraction(value) for value in finite]
    offset = min(exact, default=Fraction(0))
    unit = Fraction(math.lcm(*(value.denominator for value in exact)))
    span = (max(exact, default=offset) - offset) * unit
    unit *= _shrinking(span)
    entry = {value: float((value - offset) * unit) for value in exact} | {math.inf: math.inf}
    entries = np.fromiter(map(entry.__getitem__, values), dtype=np.float64, count=len(values))
    return entries, Scale(offset, unit, span * turns < 2 * _EXACT, floats, span >= 2 * _EXACT)


def _shrinking(largest: Any) -> Fraction:
    return Fraction(1, 2 ** max(int(largest).bit_length() - 900, 0))
