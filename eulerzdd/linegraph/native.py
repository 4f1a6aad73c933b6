"""The native back end for step 5: our own search for the Hamiltonian paths."""

from __future__ import annotations

import math
from itertools import accumulate

import numpy as np
from _eulerzdd import linegraph as kernels

from eulerzdd.graph import Ints
from eulerzdd.linegraph.matchings import Label
from eulerzdd.runtime.run import Run

__all__ = ["build", "eased", "plan", "sweep"]

_SLICE_STATES = 1_000_000


def plan(labels: list[Label], terminals: tuple[int, int], constraint: Ints) -> kernels.Stages:
    """Cut the variables into stages. The search merges equal states only between stages.

    A stage begins at each label. In a label of more than five ports, one also begins wherever the
    turns move on to a new first port, except among the last four ports.
    """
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


def sweep(search: kernels.PathCounter | kernels.PathBuilder, run: Run, states: float) -> None:
    """Run a search to its end. The progress is measured against the predicted `states`."""
    while not search.advance(_SLICE_STATES, run.check):
        run.report(eased(search.states / states))


def eased(share: float) -> float:
    """Map the `share` of the predicted work that is done to a fraction for the progress bar.

    The share exceeds 1 if the prediction was too low, so the fraction only approaches 1.
    """
    return -math.expm1(-1.5 * share)


def build(stages: kernels.Stages, names: Ints, run: Run, states: float) -> Ints:
    """Run the search, and return the ZDD table of the paths.

    Variable ``v`` is renumbered to ``names[v]``, or left out if that is -1.
    """
    builder = kernels.PathBuilder(stages, run.memory, run.cores)
    sweep(builder, run, states)
    return builder.finish(names, run.check)
