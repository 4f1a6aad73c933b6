"""The BEST theorem: a digraph has (arborescences) x product of (out-degree - 1)! circuits."""

from __future__ import annotations

import heapq
import math
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from eulerzdd.engine import Engine, Request, objection_unless_digraph
from eulerzdd.formulas.determinant import Entries, dense_matrix, determinant, sparse_determinant
from eulerzdd.graph import Multigraph
from eulerzdd.modular import from_residues, primes_for
from eulerzdd.problem import Problem, bundle_sizes
from eulerzdd.runtime import worker
from eulerzdd.runtime.cost import Cost
from eulerzdd.runtime.run import Run
from eulerzdd.structure.factorials import factorials, product
from eulerzdd.structure.split import split

if TYPE_CHECKING:
    from flint import fmpz

__all__ = ["BestCounter", "count_by_best"]

_WHAT = "the BEST determinant"
_ADVICE = "Finding, listing and drawing trails need no count, and work at any size."
_MAX_FILL = 256  # a vertex is eliminated exactly while (edges in) x (edges out) is no more
# A graph that fills in at this rate for this long is hopeless, and should be refused soon.
_FILL_PER_PIVOT = 8
_MAX_FILL_IN_ALL = 2_000_000
_SECONDS_PER_CUBE = 3e-10
_SECONDS_PER_ENTRY = 5e-7
# FLINT does not look for Ctrl-C and aborts without memory, so larger matrices go to a worker.
_MAX_SIZE_HERE = 600

Rows = dict[int, dict[int, int]]


class BestCounter(Engine[int]):
    """Counts the circuits of a connected, balanced digraph without loops."""

    method = "best"
    is_favoured = True
    is_parallel = False

    @classmethod
    def objection(cls, request: Request, run: Run) -> str | None:
        return objection_unless_digraph(request)

    def __init__(self, request: Request, run: Run) -> None:
        self.graph = graph = request.problem.graph
        out_degrees = Counter((graph.degrees // 2).tolist())
        # In an arborescence each vertex chooses one edge out.
        self._bits = sum(times * math.log2(d) for d, times in out_degrees.items()) + 1
        self._pivots = _elimination_order(graph)
        size = graph.n - 1 - len(self._pivots)
        each = _SECONDS_PER_CUBE * size**3 + _SECONDS_PER_ENTRY * min(size**2, 32 * size + graph.m)
        seconds = primes_for(self._bits) * each + 100 * _SECONDS_PER_ENTRY * graph.n
        self._cost = Cost(seconds, 40 * size**2, f"a dense core of {size:,} vertices")

    @property
    def cost(self) -> Cost:
        return self._cost

    def execute(self, run: Run) -> int:
        return self.arborescences(run) * int(_orders(self.graph))

    def arborescences(self, run: Run) -> int:
        run.but(client=None, threads=1).admit(_WHAT, self.cost, _ADVICE)
        rows, above, below = _eliminate(_laplacian(self.graph), self._pivots)
        if not rows:
            return above // below
        place = {vertex: i for i, vertex in enumerate(rows)}
        entries = [(place[u], place[v], x) for u in rows for v, x in rows[u].items()]
        core_modulo = _determinants(len(rows), entries, run)
        # The journal has the core's determinant modulo each prime so far.
        journal = run.journal(self.method, self.graph.ends)
        _, parts = journal.read(0) or (0, iter(()))
        cores, used = [int(word) for part in parts for word in part], 0

        def residue(prime: int) -> int | None:
            nonlocal used
            run.report(used / primes_for(self._bits))
            used += 1
            if used > len(cores):
                cores.append(core_modulo(prime))
                if journal.due:
                    journal.write(0, [np.array(cores, dtype=np.uint64)])
            if not below % prime:
                return None
            return cores[used - 1] * above * pow(below, -1, prime) % prime

        trees = from_residues(residue, self._bits)
        journal.finish(0, [np.array(cores, dtype=np.uint64)])
        return trees


def count_by_best(problem: Problem, run: Run) -> int:
    """The size of the set of a digraph's trails, if it has any.

    Its numbers stay in FLINT, since Python would take minutes to divide those of a genome.
    """
    closed, trees = problem.closed, []
    if not closed.loops.all():
        _, pieces = split(replace(closed, ends=closed.ends[~closed.loops]))
        with run.showing("counting") as run:
            for piece, times in pieces:
                counter = BestCounter(Request(Problem.circuits_of(piece)), run)
                trees.append(counter.arborescences(run) ** times)
    count = product(trees) * _orders(closed)
    if problem.merge_parallel:
        count //= factorials(bundle_sizes(problem.graph)[1].tolist())
    return int(count)


def _orders(graph: Multigraph) -> fmpz:
    """The circuits for each arborescence."""
    return factorials((graph.degrees // 2 - 1).tolist())


def _determinants(size: int, entries: Entries, run: Run) -> Callable[[int], int]:
    """The matrix's determinant as a function of the prime."""
    if size <= _MAX_SIZE_HERE:
        matrix = dense_matrix(size, entries)
        return lambda prime: determinant(matrix, prime)

    def in_worker(prime: int) -> int:
        reduced = [(row, column, value % prime) for row, column, value in entries]
        with run.guard(_WHAT, _ADVICE):
            arguments = size, reduced, prime
            return worker.call(sparse_determinant, *arguments, run=run, imports="flint")

    return in_worker


def _laplacian(graph: Multigraph) -> Rows:
    """Its rows, without the row and column of the root: a vertex of the highest degree."""
    rows: Rows = {v: {v: degree // 2} for v, degree in enumerate(graph.degrees.tolist())}
    root = int(graph.degrees.argmax())
    del rows[root]
    firsts, sizes = bundle_sizes(graph)
    for (u, v), arcs in zip(graph.ends[firsts].tolist(), sizes.tolist(), strict=True):
        if root not in (u, v):
            rows[u][v] = -arcs
    return rows


def _elimination_order(graph: Multigraph) -> list[tuple[int, list[int]]]:
    """The vertices that are cheap to eliminate, least fill first, each with the rows it changes."""
    heads = {u: row.keys() - {u} for u, row in _laplacian(graph).items()}
    tails: dict[int, set[int]] = {v: set() for v in heads}
    for u in heads:
        for v in heads[u]:
            tails[v].add(u)

    def fill(v: int) -> int:
        return len(tails[v]) * len(heads[v])

    queue = sorted((fill(v), v) for v in heads)
    pivots, allowance = [], _MAX_FILL_IN_ALL
    while queue and queue[0][0] <= min(_MAX_FILL, allowance):
        was, v = heapq.heappop(queue)
        if v not in heads or was != fill(v):
            continue
        allowance += _FILL_PER_PIVOT - was
        into, out = tails.pop(v), heads.pop(v)
        pivots.append((v, list(into)))
        for neighbours, links, others in ((into, heads, out), (out, tails, into)):
            for u in neighbours:
                links[u] |= others
                links[u] -= {u, v}
        for u in into | out:
            heapq.heappush(queue, (fill(u), u))
    return pivots


def _eliminate(matrix: Rows, pivots: list[tuple[int, list[int]]]) -> tuple[Rows, int, int]:
    """What is left, in integers, and the fraction by which its determinant must be multiplied.

    The matrix is a nonsingular M-matrix, so no pivot is zero.
    """
    from flint import fmpq

    rows = {u: {v: fmpq(x) for v, x in row.items()} for u, row in matrix.items()}
    above, below = [], []
    for v, changed in pivots:
        pivot_row = rows.pop(v)
        pivot = pivot_row.pop(v)
        above.append(int(pivot.p))
        below.append(int(pivot.q))
        for u in changed:
            row = rows[u]
            times = row.pop(v) / pivot
            for w, x in pivot_row.items():
                row[w] = row.get(w, 0) - times * x
    core = {}
    for u, row in rows.items():
        below.append(scale := math.lcm(*(int(x.q) for x in row.values())))
        core[u] = {w: int((x * scale).p) for w, x in row.items()}
    # The pivots telescope, so most of their parts cancel.
    tops, bottoms = Counter(above), Counter(below)
    return core, product((tops - bottoms).elements()), product((bottoms - tops).elements())
