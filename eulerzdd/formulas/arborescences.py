"""Counts the spanning trees toward one root of a balanced digraph, by the matrix-tree theorem.

Their number is the determinant of the Laplacian without the root's row and column. Vertices with
few neighbours are eliminated from it exactly, in fractions. What remains is the *core*, whose
determinant is taken modulo many primes.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from itertools import islice

import numpy as np
from _eulerzdd import directed as kernels

from eulerzdd.formulas.determinant import Entries, dense_matrix, determinant, sparse_determinant
from eulerzdd.graph import Multigraph
from eulerzdd.modular import from_residues, primes_for
from eulerzdd.runtime import worker
from eulerzdd.runtime.cost import Cost
from eulerzdd.runtime.run import Run
from eulerzdd.structure.factorials import product
from eulerzdd.structure.split import split

__all__ = ["Arborescences", "count_arborescences"]

_WHAT = "the BEST determinant"
_ADVICE = "Finding, listing and drawing trails need no count, and work at any size."
_JOURNAL = "best"

# Up to this many vertices, the whole determinant takes less time than planning an elimination.
_MAX_FEW = 64
_COST_OF_FEW = Cost(2e-5, 0, "a determinant in machine words")
# The *fill* of a vertex is (its in-neighbours) x (its out-neighbours). These three limits choose
# the core, whose determinants a checkpoint holds, so they are part of the checkpoint's format.
_MAX_FILL = 256
# The elimination also ends before its total fill would exceed `_MAX_FILL_IN_ALL`, plus
# `_FILL_PER_PIVOT` for each vertex eliminated so far.
_FILL_PER_PIVOT = 8
_MAX_FILL_IN_ALL = 2_000_000

_SECONDS_PER_CUBE = 3e-10
_SECONDS_PER_ENTRY = 5e-7
# FLINT ignores Ctrl-C and aborts when memory runs out, so larger matrices go to a worker.
_MAX_SIZE_HERE = 600

Rows = dict[int, dict[int, int]]


def count_arborescences(graph: Multigraph, run: Run) -> int:
    """Count the trees toward a root of an Eulerian digraph. Every root gives the same number.

    Examples
    --------
    >>> count_arborescences(Multigraph(3, np.int32([[0, 1], [1, 0]] * 5), directed=True), Run())
    5
    """
    if few := _count_few(graph):
        return few
    # The number of trees is the product of the pieces' numbers. Loops are in no tree.
    ends = graph.ends[~graph.loops]
    pieces = split(Multigraph(graph.n, ends, directed=True))[1] if len(ends) else []
    plans = [(Arborescences(piece), times) for piece, times in pieces]
    plans.sort(key=lambda pair: -pair[0].cost.seconds)  # costliest first, to refuse at once
    with run.showing("counting") as run:
        return product(plan.count(run) ** times for plan, times in plans)


class Arborescences:
    """Plans and runs the count of trees for a connected, balanced digraph without loops.

    Planning follows only which entries of the matrix are zero, so it takes nearly linear time even
    if the count is hopeless.

    Examples
    --------
    >>> triangle = np.int32([[0, 1], [1, 0], [1, 2], [2, 1], [2, 0], [0, 2]])
    >>> Arborescences(Multigraph(3, triangle, directed=True)).count(Run())
    3
    """

    def __init__(self, graph: Multigraph) -> None:
        self._graph, self._few = graph, _count_few(graph)
        if self._few:
            self.cost = _COST_OF_FEW
            return
        self._root = int(graph.degrees.argmax())
        # Each vertex has one arc out in a tree, so the product of the out-degrees bounds the count.
        self._bits = float(np.log2(graph.degrees // 2).sum()) + 1
        self._pivots, self._changed = kernels.elimination_order(
            graph.n, graph.ends, self._root, _MAX_FILL, _MAX_FILL_IN_ALL, _FILL_PER_PIVOT
        )
        size = graph.n - 1 - len(self._pivots)
        each = _SECONDS_PER_CUBE * size**3 + _SECONDS_PER_ENTRY * min(size**2, 32 * size + graph.m)
        seconds = primes_for(self._bits) * each + 100 * _SECONDS_PER_ENTRY * graph.n
        self.cost = Cost(seconds, 40 * size**2, f"a dense core of {size:,} vertices")

    def count(self, run: Run) -> int:
        """Count the trees, or raise `ResourceLimitError` if that is too much for the run."""
        if self._few:
            return self._few
        run.but(client=None, threads=1).admit(_WHAT, self.cost, _ADVICE)
        core, above, below = self._eliminate(run)
        return self._times_core(core, above, below, run) if core else above // below

    def _eliminate(self, run: Run) -> tuple[Rows, int, int]:
        """Eliminate the planned pivots, and return the core with its rows scaled to integers.

        Also returns the numerator and denominator by which to multiply the core's determinant. The
        matrix is a nonsingular M-matrix, so no pivot is zero.
        """
        from flint import fmpq

        graph, root = self._graph, self._root
        rows = {v: {v: fmpq(degree // 2)} for v, degree in enumerate(graph.degrees.tolist())}
        del rows[root]
        for u, v, arcs in kernels.bundles(graph.n, graph.ends).tolist():
            if root not in (u, v):
                rows[u][v] = fmpq(-arcs)

        above, below, changed = [], [], iter(self._changed.tolist())
        for v, number_changed in self._pivots.tolist():
            run.check()
            pivot_row = rows.pop(v)
            pivot = pivot_row.pop(v)
            above.append(int(pivot.p))
            below.append(int(pivot.q))
            for u in islice(changed, number_changed):
                row = rows[u]
                times = row.pop(v) / pivot
                for w, x in pivot_row.items():
                    row[w] = row.get(w, 0) - times * x

        core = {}
        for u, row in rows.items():
            below.append(scale := math.lcm(*(int(x.q) for x in row.values())))
            core[u] = {w: int((x * scale).p) for w, x in row.items()}
        # The pivots telescope, so most of their numerators and denominators cancel.
        tops, bottoms = Counter(above), Counter(below)
        return core, product((tops - bottoms).elements()), product((bottoms - tops).elements())

    def _times_core(self, core: Rows, above: int, below: int, run: Run) -> int:
        """Multiply ``above / below`` by the core's determinant, one prime at a time."""
        core_modulo = _determinants(core, run)
        # The journal has the core's determinant modulo each prime so far.
        journal = run.journal(_JOURNAL, self._graph.ends)
        _, parts = journal.read(0) or (0, iter(()))
        known, used = [int(word) for part in parts for word in part], 0

        def residue(prime: int) -> int | None:
            nonlocal used
            run.report(used / primes_for(self._bits))
            used += 1
            if used > len(known):
                known.append(core_modulo(prime))
                if journal.due:
                    journal.write(0, [np.array(known, dtype=np.uint64)])
            if not below % prime:
                return None
            return known[used - 1] * above * pow(below, -1, prime) % prime

        trees = from_residues(residue, self._bits)
        journal.finish(0, [np.array(known, dtype=np.uint64)])
        return trees


def _count_few(graph: Multigraph) -> int:
    """Count the trees in machine words, or return 0 if the graph is too large for that."""
    return kernels.count_few_trees(graph.n, graph.ends) if graph.n <= _MAX_FEW else 0


def _determinants(core: Rows, run: Run) -> Callable[[int], int]:
    """Return the function from a prime to the core's determinant modulo that prime."""
    size, place = len(core), {vertex: i for i, vertex in enumerate(core)}
    entries: Entries = [(place[u], place[v], x) for u in core for v, x in core[u].items()]
    if size <= _MAX_SIZE_HERE:
        matrix = dense_matrix(size, entries)
        return lambda prime: determinant(matrix, prime)

    def in_worker(prime: int) -> int:
        reduced = [(row, column, value % prime) for row, column, value in entries]
        with run.guard(_WHAT, _ADVICE):
            arguments = size, reduced, prime
            return worker.call(sparse_determinant, *arguments, run=run, imports="flint")

    return in_worker
