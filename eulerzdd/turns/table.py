"""Every turn of a closed graph, with what it costs or that it is forbidden, in flat arrays."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import chain, combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Ints
from eulerzdd.lazy import cached_property
from eulerzdd.problem import Problem
from eulerzdd.runtime.run import Run
from eulerzdd.turns.grid import Grid, ask_in_batches, batches
from eulerzdd.turns.rule import Conflict, Prices, Rule

__all__ = ["Scale", "TurnTable", "tabulate"]

_EXACT = 2**49  # floats add integers and half-integers exactly up to a few times this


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
    """The turns of a closed graph, as the walk on pairings takes them.

    `ports` lists the ports vertex by vertex. `costs` has a square for each vertex, with an entry
    for each pair of its ports: infinity forbids the turn. If `costs` is empty, all turns are free.

    Two turns conflict if they cross in `ring`, or if they are a row of `clashes`. Such a row has
    the ports p < q of one turn and r < s of the other, with p < r, and the rows ascend.
    """

    degrees: Ints
    ports: Ints
    directed: bool
    costs: NDArray[np.float64] = field(default_factory=lambda: np.zeros(0))
    ring: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int32))
    clashes: Ints = field(default_factory=lambda: np.zeros((0, 4), dtype=np.int32))
    scale: Scale = Scale()

    def allows(self, p: Ints, q: Ints) -> NDArray[np.bool_]:
        """Whether each turn from a port of `p` to one of `q` has a finite cost."""
        row, place = self._cells
        return np.asarray(self.costs[row[p] + place[q]] < math.inf)

    def entries(self, mates: Ints) -> NDArray[np.float64]:
        """The entry of each turn that `mates` take."""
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
        """Return a copy of the table in which port `p` of `vertex` can be paired only with `q`."""
        before = self.degrees[:vertex].astype(np.int64)
        ports = self.ports[before.sum() :][: self.degrees[vertex]]
        costs = self.costs.copy()
        square = costs[(before**2).sum() :][: len(ports) ** 2].reshape(len(ports), -1)
        square[ports == p, ports != q] = square[ports != q, ports == p] = math.inf
        return replace(self, costs=costs)


def tabulate(problem: Problem, rule: Rule | None, prices: Prices | None, run: Run) -> TurnTable:
    """Ask the rule about every turn, and the prices about those that are allowed."""
    grid = Grid(problem) if rule is None else rule.grid
    table = TurnTable(grid.degrees.astype(np.int32), grid.ports, problem.graph.directed)
    if rule is None and prices is None:
        return table
    grid.admit(run)
    p, q, real = grid.p, grid.q, grid.real
    costs = np.zeros(len(p))
    if rule is not None:
        allowed = rule.allowed(run)[real]
        if rule.ring is not None:
            ring = np.append(rule.ring, np.full(2, -1, np.int32))[: len(grid.ports)]
            allowed &= ~_encloses_odd(problem, ring, p[real], q[real])
            table = replace(table, ring=ring)
        elif rule.conflict is not None:
            kept = real[allowed]
            table = replace(table, clashes=_clashes(problem, rule.conflict, p[kept], q[kept], run))
        costs[real[~allowed]] = math.inf
        real = real[allowed]
    if prices is not None:
        values = ask_in_batches("the cost", prices.of, p[real], q[real], run)
        costs[real], scale = _scaled(values, problem.closed.m)
        table = replace(table, scale=scale)
    return replace(table, costs=grid.squares(costs, math.inf))


def _encloses_odd(problem: Problem, ring: Ints, p: Ints, q: Ints) -> NDArray[np.bool_]:
    """Mark the turns that another turn must cross, since they cut off an odd number of ports.

    Turns at the trail's start or goal, and turns into or out of a loop, are never marked.
    """
    graph = problem.graph
    ends_here = np.isin(graph.vertex_at[p], problem.closed.vertex_at[2 * graph.m :])
    return np.asarray(
        ((ring[p] ^ ring[q]) & 1 == 0) & ~(ends_here | graph.loops[p >> 1] | graph.loops[q >> 1])
    )


def _clashes(problem: Problem, conflict: Conflict, p: Ints, q: Ints, run: Run) -> Ints:
    """List the pairs of these turns that conflict, as rows of `TurnTable.clashes`."""
    at = problem.graph.vertex_at[p]
    turns_at: list[list[tuple[int, int]]] = [[] for _ in range(problem.graph.n)]
    for vertex, turn in zip(at.tolist(), np.sort([p, q], axis=0).T.tolist(), strict=True):
        turns_at[vertex].append(tuple(turn))
    pairs = chain.from_iterable(combinations(sorted(turns), 2) for turns in turns_at)
    rows = []
    for batch in batches("the rule", sum(math.comb(len(turns), 2) for turns in turns_at), run):
        for _, (one, other) in zip(range(batch.start, batch.stop), pairs, strict=False):
            if len({*one, *other}) == 4 and conflict(one, other):
                rows.append(one + other)
    return np.array(sorted(rows), dtype=np.int32).reshape(-1, 4)


def _scaled(values: Sequence[Any] | NDArray[Any], turns: int) -> tuple[NDArray[np.float64], Scale]:
    """Turn costs into the floats that the kernel adds up, and say how they were scaled.

    Exact costs become whole numbers from 0, so that their sums stay exact where they can. Huge
    costs are shrunk, so that no sum of `turns` entries overflows.
    """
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
    entry = {value: float((Fraction(value) - offset) * unit) for value in finite}
    entry[math.inf] = math.inf
    if isinstance(values, np.ndarray):
        entries = np.array([entry[value] for value in distinct])[
            np.unique(values, return_inverse=True)[1]
        ]
    else:
        entries = np.fromiter(map(entry.__getitem__, values), dtype=np.float64, count=len(values))
    return entries, Scale(offset, unit, span * turns < 2 * _EXACT, floats, span >= 2 * _EXACT)


def _shrinking(largest: Any) -> Fraction:
    """Return the power of two, at most 1, that scales `largest` to below 2**900."""
    return Fraction(1, 2 ** max(int(largest).bit_length() - 900, 0))
