"""Finds cutting planes: cuts that a fractional solution crosses less often than any walk must."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Floats, Ints
from eulerzdd.streets.job import Job

__all__ = ["Cut", "minimum_cuts", "violated_cuts"]

_MARGIN = 1e-3
_FLOW_UNITS = 10**6  # SciPy takes only whole capacities
_NESTED_SETS = 5  # how many ever larger sets are tried at the lowest threshold
# The sets tried are the components of the edges that have more extra passes than one of these.
_THRESHOLDS = (_MARGIN, 0.26, 0.34, 0.51, 0.76, 1.01)


class Cut(NamedTuple):
    """The `edges` that leave a set of vertices. Any walk has `least` or more extra passes on them.

    A closed walk crosses a cut an even number of times. So an *odd cut*, which has an odd number of
    required edges, needs 1 extra pass. A *connecting cut* has no required edge but has some on each
    side, and needs 2.
    """

    edges: NDArray[np.intp]
    least: int

    @property
    def is_odd(self) -> bool:
        return self.least == 1


def violated_cuts(job: Job, extra: Floats, prices: Floats) -> Iterator[Cut]:
    """Yield cuts on which `extra` has too few passes, by a heuristic. A cut may come several times.

    The sets tried are the components of the edges that the solution uses. Given only the cut round
    one of them, the next solution would just add that cut's cheapest edge by `prices`. So that edge
    is treated as used too, and the cut round the larger set is tried in the same call.
    """
    for least, given in (1, False), (2, job.required):
        for threshold in _THRESHOLDS:
            used = given | (extra > threshold)
            for _ in range(_NESTED_SETS if threshold == _MARGIN else 1):
                borders = _violated_borders(job, extra, job.components(used), least)
                if not borders:
                    break
                yield from (Cut(edges, least) for edges in borders)
                used[[edges[prices[edges].argmin()] for edges in borders]] = True


def minimum_cuts(job: Job, extra: Floats) -> Iterator[Cut]:
    """Yield violated connecting cuts, as minimum cuts between components of the required edges.

    Each component is separated from the largest, unless an earlier cut has done so. This finds
    connecting cuts that `violated_cuts` misses, at the price of a maximum flow for each component.
    """
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import breadth_first_order, maximum_flow

    sets = job.components(job.required | (extra > 2 - _MARGIN))
    pieces, sizes = np.unique(sets[job.graph.ends[job.required, 0]], return_counts=True)
    ends = sets[job.graph.ends]
    used = (extra > 0) & (ends[:, 0] != ends[:, 1])
    arcs = np.concatenate([ends[used], ends[used, ::-1]])
    amounts = np.tile(np.ceil(extra[used] * _FLOW_UNITS).astype(np.int32), 2)
    capacities = csr_matrix((amounts, tuple(arcs.T)), shape=(len(sets), len(sets)))
    root, is_done = pieces[sizes.argmax()], np.zeros(len(sets), dtype=np.bool_)
    for piece in pieces[pieces != root].tolist():
        if is_done[piece]:
            continue
        result = maximum_flow(capacities, piece, root)
        if result.flow_value < (2 - _MARGIN) * _FLOW_UNITS:
            inside = np.zeros(len(sets), dtype=np.bool_)
            inside[breadth_first_order(capacities > result.flow, piece, True, False)] = True
            is_done |= inside
            yield Cut(np.flatnonzero(inside[ends[:, 0]] != inside[ends[:, 1]]), 2)


def _violated_borders(job: Job, extra: Floats, sets: Ints, least: int) -> list[NDArray[np.intp]]:
    """Return the edges that leave each set whose cut needs `least` extra passes and has fewer.

    `sets` names the set of each vertex. `least` is 1 for odd cuts, and 2 for connecting cuts.
    """
    set_at = sets[job.graph.vertex_at]
    required_ends = np.bincount(set_at[job.required.repeat(2)], minlength=len(sets))
    if least == 1:
        is_wanted = required_ends % 2 == 1
    else:
        is_wanted = (required_ends > 0) & (required_ends < required_ends.sum())
    ports = np.flatnonzero((set_at[::2] != set_at[1::2]).repeat(2))
    crossings = np.bincount(set_at[ports], extra[ports >> 1], minlength=len(sets))
    ports = ports[(is_wanted & (crossings < least - _MARGIN))[set_at[ports]]]
    ports = ports[np.argsort(set_at[ports], kind="stable")]
    return np.split(ports >> 1, np.flatnonzero(np.diff(set_at[ports])) + 1) if len(ports) else []
