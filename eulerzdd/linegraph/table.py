"""The table form of a ZDD, and how to add or drop *forced* variables, which every set holds.

A table has rows of (variable, low child, high child), by descending variable. Rows 0 and 1 are the
terminals, and the last row after them, if any, is the root.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Ints

__all__ = ["TERMINALS", "renumbered", "with_forced", "without_forced"]

TERMINALS = ((-1, 0, 0), (-1, 1, 1))


def renumbered(table: Ints, variable_of: NDArray[np.integer[Any]]) -> Ints:
    """The same rows, with `variable_of[v]` for each variable ``v``."""
    table = table.copy()
    table[len(TERMINALS) :, 0] = variable_of[table[len(TERMINALS) :, 0]]
    return table


def with_forced(table: Ints, place: int, count: int) -> Ints:
    """Add `count` new variables to every set, numbered from `place`. Later variables move up.

    All paths must pass through a single node at `place`, as they do at the root and between two
    labels of the constraint.
    """
    if len(table) == len(TERMINALS):
        return table
    split = len(TERMINALS) + int(np.count_nonzero(table[:, 0] >= place))
    below, above = table[:split].copy(), table[split:].copy()
    below[len(TERMINALS) :, 0] += count
    above[:, 1:] += count * (above[:, 1:] > 0)
    chain = [(place + count - 1 - i, 0, split - 1 + i) for i in range(count)]
    return np.concatenate([below, np.array(chain, dtype=np.int32).reshape(-1, 3), above])


def without_forced(table: Ints, forced: NDArray[np.bool_]) -> Ints:
    """Drop the marked variables, which every set must hold, and number the others from 0."""
    if not forced.any():
        return table
    dropped = np.append(forced, False)[table[:, 0]]
    # A dropped node stands for its high child, which may be dropped too.
    target = np.where(dropped, table[:, 2], np.arange(len(table), dtype=np.int32))
    while dropped[target].any():
        target = target[target]
    kept = table[~dropped]
    kept[:, 1:] = (np.cumsum(~dropped, dtype=np.int32) - 1)[target][kept[:, 1:]]
    return renumbered(kept, np.cumsum(~forced) - 1)
