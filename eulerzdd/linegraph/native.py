"""Step 5 by our own search, whose state is only what the same-label constraint leaves open."""

from __future__ import annotations

from collections.abc import Callable
from itertools import accumulate

import numpy as np
from _eulerzdd import linegraph as kernels

from eulerzdd.graph import Ints
from eulerzdd.linegraph.matchings import Label

__all__ = ["Waiting", "build", "plan", "sweep"]

# It is called now and then, with the number of states met so far if that is known.
Waiting = Callable[[int | None], object]

_SLICE_STATES = 1_000_000


def plan(labels: list[Label], terminals: tuple[int, int], constraint: Ints) -> kernels.Stages:
    """States are merged before each label, and in a large one before each of its first ports."""
    starts = []
    firsts = accumulate((len(turns) for _, turns in labels), initial=0)
    for (ports, turns), first in zip(labels, firsts, strict=False):
        starts.append(first)
        if len(ports) > 5:
            early = set(ports[1:-4])
            starts += [
                first + i
                for i in range(1, len(turns))
                if turns[i][0] in early and turns[i][0] != turns[i - 1][0]
            ]
    ends = [port >> 1 for _, turns in labels for turn in turns for port in turn]
    edges = np.array(ends, dtype=np.int32).reshape(-1, 2)
    return kernels.Stages(constraint, edges, np.array(starts, dtype=np.int32), terminals)


def sweep(search: kernels.PathCounter | kernels.PathBuilder, waiting: Waiting) -> None:
    """Run a search to its end."""
    while not search.advance(_SLICE_STATES, lambda: waiting(None)):
        waiting(search.states)


def build(stages: kernels.Stages, names: Ints, memory: int, threads: int, waiting: Waiting) -> Ints:
    """The table of the paths, which calls variable ``v`` ``names[v]``, or leaves it out for -1."""
    builder = kernels.PathBuilder(stages, memory, threads)
    sweep(builder, waiting)
    return builder.finish(names, lambda: waiting(None))
