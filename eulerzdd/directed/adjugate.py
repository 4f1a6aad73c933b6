"""The exact adjugate of a reduced Laplacian whose rows are replaced one by one."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import compress

import numpy as np
from _eulerzdd import directed as kernels
from numpy.typing import NDArray

from eulerzdd.errors import ResourceLimitError
from eulerzdd.modular import combine_residues, first_primes, primes_for
from eulerzdd.runtime.cost import Cost
from eulerzdd.runtime.run import Run
from eulerzdd.units import format_seconds

__all__ = ["Adjugate"]

_ADVICE = "You can still draw trails, list them from the first one, and test with `in`."
_SECONDS_PER_UPDATE = 4e-9
_MAX_SECONDS = 3600


class Adjugate:
    """The adjugate of the Laplacian of a digraph in which every vertex has a path to the root.

    The vertices are ``0 .. size - 1``, and the root is vertex `size`, whose row and column read as
    zeros. `arcs[v]` maps each head to the number of arcs from ``v`` to it. The determinant counts
    the spanning trees toward the root. `what` names the purpose of the matrix in error messages.
    """

    def __init__(self, arcs: Sequence[Mapping[int, int]], what: str, run: Run) -> None:
        self.size = size = len(arcs)
        # An entry counts forests in which each vertex takes at most one arc, so the product of the
        # out-degrees bounds it.
        self._bits = float(np.log2([sum(heads.values()) for heads in arcs]).sum()) + 1
        primes = primes_for(self._bits)
        cost = Cost(_SECONDS_PER_UPDATE * primes * size**3, 16 * primes * size**2, f"{size:,} rows")
        what = f"the inverse matrix for {what}"
        if cost.seconds > _MAX_SECONDS:
            raise ResourceLimitError(
                f"{what} has {cost.size} and would take about {format_seconds(cost.seconds)}; "
                "the limit is an hour",
                _ADVICE,
            )
        run.require(what, cost.memory, _ADVICE)
        self._primes = first_primes(primes)
        with run.guard(what, _ADVICE), run.showing("inverting") as run:
            self._inverses = kernels.Inverses(size, self._primes)
            for vertex, heads in enumerate(arcs):
                self.replace(vertex, heads)
                run.report(vertex / size)

    def copy(self) -> Adjugate:
        """Make a copy whose rows can be replaced without changing this one."""
        twin = copy.copy(self)
        twin._inverses = kernels.Inverses(self._inverses)
        return twin

    def replace(self, vertex: int, heads: Mapping[int, int], first_kept: int = 0) -> None:
        """Replace the arcs from `vertex` by `heads`, which maps each head to a number of arcs.

        The out-degree must not grow, since the number of primes depends on it. The columns before
        `first_kept` are not updated, and must not be read again.
        """
        row = {head: -arcs for head, arcs in heads.items() if head not in (vertex, self.size)}
        row[vertex] = sum(heads.values()) - heads.get(vertex, 0)
        columns, values = np.array([list(row), list(row.values())], dtype=np.int32)
        self._inverses.replace_row(vertex, columns, values, first_kept)

    def determinant(self) -> int:
        """Count the trees toward the root."""
        return self._exact([self._inverses.determinants])[0]

    def column(self, column: int, rows: Sequence[int]) -> dict[int, int]:
        """Return the entries of one column in the given rows, by row."""
        return dict(zip(rows, self._exact(self._residues(column, rows).tolist()), strict=True))

    def trees_by_arcs(
        self, vertex: int, heads: Sequence[int], arcs: Sequence[int]
    ) -> Callable[[int], int]:
        """Return a function that counts the trees by the parent of `vertex`.

        Given i, it counts the trees in which that parent is one of ``heads[:i]``. `arcs` has the
        number of parallel arcs to each of the `heads`.
        """
        residues = self._residues(vertex, [vertex, *heads])
        shares = (residues[0] - residues[1:]) * np.array(arcs, dtype=object)[:, None]
        sums = np.cumsum(shares, axis=0)
        return lambda i: self._exact([sums[i - 1].tolist()])[0] if i else 0

    def _residues(self, column: int, rows: Sequence[int]) -> NDArray[np.object_]:
        """Return some entries' residues, with a row for each entry and a column for each prime."""
        residues = self._inverses.adjugate(np.array(rows, dtype=np.int32), column)
        return np.array(residues, dtype=object).reshape(-1, len(self._primes))

    def _exact(self, rows: Iterable[Sequence[int]]) -> list[int]:
        """Turn rows of residues into integers.

        Once a prime divides a determinant, the matrix has no inverse modulo that prime, and the
        prime is left out from then on. One spare prime allows for that.
        """
        usable = self._inverses.determinants
        kept = (list(compress(row, usable)) for row in rows)
        return combine_residues(kept, tuple(compress(self._primes, usable)), self._bits)
