"""Counts the circuits of an undirected graph by summing BEST over its Eulerian orientations.

That sum is one coefficient of a polynomial, which finite differences extract. With a root r, let
t(v) = deg(v)/2 - 1, but t(r) = deg(r)/2. For each vector a with 0 <= a(v) <= t(v), let y = a + 1:

    P(a) = product over edges uv of (y(u) + y(v)) x det(Laplacian with weights 1 / (y(u) + y(v)))
    circuits = sum over a of P(a) x product over v of (-1)^(t(v) - a(v)) C(t(v), a(v)) / deg(r)

The Laplacian lacks r's row and column. Twins need only multisets of values, with a multinomial
weight. Memory is constant, and any slice of the sum is a task of its own.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from _eulerzdd import formulas as kernels
from numpy.typing import NDArray

from eulerzdd.engine import Engine, Request, objection_unless_plain
from eulerzdd.formulas.twins import Multiplicities, twin_classes
from eulerzdd.modular import from_residues, primes_for
from eulerzdd.runtime import cluster
from eulerzdd.runtime.cost import Cost
from eulerzdd.runtime.run import Run
from eulerzdd.structure.pairings import count_bits
from eulerzdd.units import format_count

__all__ = ["DenseCounter"]

_WHAT = "the dense sum"
_SECONDS_PER_PRODUCT = 2.5e-9
_SETUP_SECONDS = 2e-4  # for each prime
_SLICE_SECONDS = 0.02  # one thread's work between looks at Ctrl-C
_TASK_SECONDS = 0.5
_MAX_LOG = 600.0
_HOPELESS_CLASSES = 900  # each at least doubles the terms, so these alone pass _MAX_LOG


@dataclass(frozen=True)
class _Sum:
    """The graph by its classes of twins, the root alone in the last.

    A *row* of the sum gives values to the other vertices, and has a term for each of the root's.
    """

    sizes: NDArray[np.int64]
    tops: NDArray[np.int64]  # t(v)
    edges: NDArray[np.int64]  # between two vertices, by their classes
    rows_per_slice: int

    def values(self, row: int) -> list[int]:
        """The values in a row: ascending within a class, the last class changing fastest."""
        values: list[int] = []
        for size, top in zip(self.sizes[-2::-1].tolist(), self.tops[-2::-1].tolist(), strict=True):
            row, rank = divmod(row, math.comb(size + top, size))
            chosen, value = [], 0
            for later in reversed(range(size)):
                while rank >= (skipped := math.comb(later + top - value, later)):
                    rank, value = rank - skipped, value + 1
                chosen.append(value)
            values = chosen + values
        return values

    def add_up(self, rows: range, prime: int, threads: int) -> int | None:
        """The sum of some rows modulo `prime`, or None if that prime divides a pivot."""
        step = min(self.rows_per_slice, -(-len(rows) // threads))
        slices = [(self.values(row), min(step, rows.stop - row)) for row in rows[::step]]
        fractions = kernels.sum_slices(self.sizes, self.tops, self.edges, prime, slices, threads)
        if not all(below for _, below in fractions):
            return None
        return sum(above * pow(below, -1, prime) for above, below in fractions) % prime


class DenseCounter(Engine[int]):
    """Counts the circuits of a connected graph with even degrees and no loop."""

    method = "dense"

    @classmethod
    def objection(cls, request: Request, run: Run) -> str | None:
        return objection_unless_plain(request)

    def __init__(self, request: Request, run: Run) -> None:
        self.graph = graph = request.problem.graph
        self._edges = Multiplicities(graph)
        degrees: list[int] = graph.degrees.tolist()
        classes = twin_classes(self._edges, _HOPELESS_CLASSES)

        def growth(twins: list[int]) -> float:
            """The factor on the number of terms if the root is one of these."""
            top = degrees[twins[0]] // 2 - 1
            return (top + 2) * len(twins) / (top + len(twins))

        root = min(classes, key=growth).pop()
        self._classes = [twins for twins in classes if twins] + [[root]]
        self._tops = [degrees[twins[0]] // 2 - 1 for twins in self._classes]
        self._tops[-1] += 1
        shapes = [(len(c), top) for c, top in zip(self._classes[:-1], self._tops, strict=False)]
        self._multisets = [math.comb(size + top, size) for size, top in shapes]
        self._bits = count_bits(graph)

        # A term's matrix has a row for each value that occurs in each class.
        order = sum(size * (top + 1) / (size + top) for size, top in shapes)
        powers = 3 * math.log2(2 + graph.m / (order + 1) ** 2)
        lanes = self._tops[-1] + 1
        products = lanes * (order**3 / 5 + order * (6 + powers) + 8) + order**2 * (4 + powers) + 20
        self._row_seconds = _SECONDS_PER_PRODUCT * products
        unseen = graph.n - sum(map(len, self._classes))
        log_rows = math.inf if unseen else sum(map(math.log, self._multisets))
        rows, over = math.exp(min(log_rows, _MAX_LOG)), "over " * (log_rows > _MAX_LOG)
        seconds = primes_for(self._bits) * (rows * self._row_seconds + _SETUP_SECONDS)
        self._cost = Cost(
            seconds, 8 * lanes * order**2, f"{over}{format_count(rows * lanes)} terms"
        )

    @property
    def cost(self) -> Cost:
        return self._cost

    def has_begun(self, run: Run) -> bool:
        return run.journal(self.method, self.graph.ends).begun

    def execute(self, run: Run) -> int:
        run.admit(_WHAT, self.cost)
        total, rows = self._sum(), math.prod(self._multisets)
        # The journal has the row reached, and the sum so far for each prime that was begun. A sum
        # equal to its prime marks one that failed.
        journal = run.journal(self.method, self.graph.ends)
        reached, parts = journal.read(rows) or (0, iter(()))
        sums = [int(word) for part in parts for word in part]
        begun = 0

        def residue(prime: int) -> int | None:
            nonlocal begun, reached
            begun += 1
            if begun > len(sums):
                sums.append(0)
                reached = 0
            if begun == len(sums) and sums[-1] != prime:
                for reached, part in self._parts(total, range(reached, rows), prime, run):  # noqa: B020
                    sums[-1] = prime if part is None else (sums[-1] + part) % prime
                    run.report((begun - 1 + reached / rows) / primes_for(self._bits))
                    if journal.due:
                        journal.write(reached, [np.array(sums, dtype=np.uint64)])
                    if part is None:
                        break
            if sums[begun - 1] == prime:
                return None
            weight = math.prod(math.factorial(len(twins)) for twins in self._classes)
            return sums[begun - 1] * weight * pow(2 * self._tops[-1], -1, prime) % prime

        circuits = from_residues(residue, self._bits)
        journal.finish(reached, [np.array(sums, dtype=np.uint64)])
        return circuits

    def _sum(self) -> _Sum:
        classes = self._classes
        rows = [self._edges[twins[0]] for twins in classes]
        return _Sum(
            np.array([len(twins) for twins in classes], dtype=np.int64),
            np.array(self._tops, dtype=np.int64),
            np.array(
                [[row.get(twins[-1], 0) for twins in classes] for row in rows], dtype=np.int64
            ),
            math.ceil(_SLICE_SECONDS / self._row_seconds),
        )

    def _parts(
        self, total: _Sum, rows: range, prime: int, run: Run
    ) -> Iterator[tuple[int, int | None]]:
        """The sum of `rows` in parts, in order, each with the row after it."""
        client, threads = run.client, run.workers
        length = math.ceil(_TASK_SECONDS / self._row_seconds) * (threads if client is None else 1)
        tasks = (range(row, min(row + length, rows.stop)) for row in rows[::length])
        if client is None:
            yield from ((task.stop, total.add_up(task, prime, threads)) for task in tasks)
            return
        running: deque[tuple[int, Any]] = deque()
        for task in tasks:
            running.append((task.stop, client.submit(total.add_up, task, prime, 1, pure=False)))
            while running and (len(running) > 4 * threads or task.stop == rows.stop):
                stop, future = running.popleft()
                yield stop, cluster.gather(client, [future])[0]
