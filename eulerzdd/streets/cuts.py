"""Finds sets of vertices whose border a fractional solution crosses less often than a walk must."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eulerzdd.arcs import Mask
from eulerzdd.graph import Floats, Ints
from eulerzdd.streets.job import Job

__all__ = ["Cut", "violated_cuts"]

_MARGIN = 1e-3
# The sets tried are the components of the edges that have more extra passes than one of these.
_THRESHOLDS = (_MARGIN, 0.26, 0.34, 0.51, 0.76, 1.01)


class Cut(NamedTuple):
    """The edges round a set of vertices, which together have at `least` so many extra passes.

    A closed walk crosses each border an even number of times. So an *odd cut*, which has an odd
    number of required edges, needs 1. A cut with none, but with some on each side, needs 2.
    """

    edges: NDArray[np.intp]
    least: int


def violated_cuts(job: Job, extra: Floats) -> Iterator[Cut]:
    """Yield cuts that have too few of these `extra` passes. A cut may come several times."""
    graph = job.graph
    required_ends = graph.ends[job.required].reshape(-1)
    for threshold in _THRESHOLDS:
        sets = job.components(extra > threshold)
        is_odd = np.bincount(sets[required_ends], minlength=graph.n) % 2 == 1
        yield from _borders(job, extra, sets, is_odd, 1)
        sets = job.components(job.required | (extra > threshold))
        has_required = np.bincount(sets[required_ends], minlength=graph.n) > 0
        if has_required.sum() > 1:
            yield from _borders(job, extra, sets, has_required, 2)


def _borders(job: Job, extra: Floats, sets: Ints, is_wanted: Mask, least: int) -> Iterator[Cut]:
    """Yield the border of each wanted set that has fewer than `least` extra passes."""
    set_at = sets[job.graph.vertex_at]
    ports = np.flatnonzero((set_at[::2] != set_at[1::2]).repeat(2))
    crossings = np.bincount(set_at[ports], extra[ports >> 1], minlength=len(sets))
    ports = ports[(is_wanted & (crossings < least - _MARGIN))[set_at[ports]]]
    ports = ports[np.argsort(set_at[ports], kind="stable")]
    if len(ports):
        for edges in np.split(ports >> 1, np.flatnonzero(np.diff(set_at[ports])) + 1):
            yield Cut(edges, least)
