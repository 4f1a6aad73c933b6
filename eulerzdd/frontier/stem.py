"""Ranks trails in a DAG with a long *stem*: a run of first rows that have one arc each.

Bundles and loops make many such rows. Each contributes one low digit of a trail's rank, in a mixed
radix whose bases are the arcs' weights. Storing the number of paths from every such row would take
quadratic time and memory. So a product tree converts between a rank and its digits instead.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from _eulerzdd import frontier as kernels
from numpy.typing import NDArray

from eulerzdd.graph import Ints

__all__ = ["StemmedTrails", "long_stem"]

_LONG = 2000  # rows; the kernel is quicker for fewer


def long_stem(first: NDArray[np.uint32], arcs: NDArray[np.uint32]) -> list[int]:
    """Return the weight of each row of the stem, or [] if the stem is short."""
    rows, length = len(first) - 1, 0
    if rows < _LONG:
        return []
    while length < rows:
        end = min(2 * length + _LONG, rows)
        children, weights = arcs[first[:end]].T
        live = np.add.reduceat(arcs[: first[end], 1] > 0, first[:end])
        is_stem = (live == 1) & (weights > 0) & (children == np.arange(1, end + 1))
        length = int(np.append(is_stem, False).argmin())
        if length < end:
            break
    return weights[:length].tolist() if length >= _LONG else []


class StemmedTrails:
    """The trails by rank, given the kernel's index of the rows below the stem."""

    def __init__(self, weights: list[int], below: kernels.DagTrails) -> None:
        from flint import fmpz

        self._below = below
        level: list[Any] = [*map(fmpz, weights), fmpz(below.count())]
        # The product tree, from the leaves up. Each level keeps the low factor of each pair.
        self._levels = []
        while len(level) > 1:
            level += [fmpz(1)] * (len(level) % 2)
            self._levels.append(level[::2])
            level = [low * high for low, high in zip(level[::2], level[1::2], strict=True)]
        self._rows, self._count = len(weights), int(level[0])

    def count(self) -> int:
        return self._count

    def at(self, ranks: Sequence[int]) -> list[bytes]:
        return [self.run(rank, 1)[0] for rank in ranks]

    def run(self, first: int, length: int) -> list[bytes]:
        parts: list[Any] = [first]
        for lows in reversed(self._levels):
            parts = [x for pair in map(divmod, parts, lows) for x in reversed(pair)]
        *digits, rest = map(int, parts[: self._rows + 1])
        return self._below.run(rest, length, digits)

    def rank(self, mates: Ints) -> int | None:
        digits: list[int] = []
        if (rest := self._below.rank(mates, digits)) is None:
            return None
        parts: list[Any] = [*digits, rest]
        for lows in self._levels:
            highs = [*parts[1::2], 0]
            parts = [a + low * b for a, low, b in zip(parts[::2], lows, highs, strict=False)]
        return int(parts[0])
