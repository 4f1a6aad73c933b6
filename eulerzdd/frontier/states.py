"""Predicts the number of frontier states after each step of a sweep.

The rough prediction helps to decide which engine builds a set, and hence the order of its trails,
so it must not change. Counts improve on it by sampling.
"""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np
from _eulerzdd import frontier as kernels
from numpy.typing import NDArray

from eulerzdd.graph import Floats, Ints, Multigraph
from eulerzdd.problem import bundle_sizes
from eulerzdd.structure.pairings import log_pairings
from eulerzdd.units import format_count

__all__ = ["describe_states", "log_multigraphs", "rough_states", "sample_states", "steps_at"]

_HOPELESS_LOG = 300.0  # past this, nobody needs to know how much worse it gets

_STATES_PER_DRAW = 200
_FEWEST_DRAWS, _MOST_DRAWS = 25, 1000
_SHARE_OF_SWEEP = 0.02
_SECONDS_PER_WORK = 1e-9
_MOST_SECONDS = 0.3
# At a vertex with parallel edges, many of the ends not yet joined are alike. The steps before its
# last then have about this share of the predicted states, as measured on grids.
_SHARE_WITH_PARALLEL_EDGES = 0.5


def steps_at(degrees: NDArray[np.integer]) -> Ints:
    """The steps that a sweep takes at vertices of these degrees, as in native/frontier/plan.hpp."""
    return np.asarray(np.maximum(degrees // 2 - 1, 1), dtype=np.int32)


def rough_states(graph: Multigraph) -> list[float]:
    """Predict the states after each step from the ends on each cut. This tends to be high.

    The vertices are taken in numerical order. The list stops early if the sweep is hopeless.
    """
    later: list[list[int]] = [[] for _ in range(graph.n)]
    for u, v in zip(*graph.ends.T.tolist(), strict=True):
        later[u if u < v else v].append(v if u < v else u)
    frontier: dict[int, int] = {}  # the ends on the cut at each vertex
    states: list[float] = []
    log_states = 0.0
    for vertex, degree in enumerate(graph.degrees[:-1].tolist()):
        arriving = frontier.pop(vertex, 0)
        for neighbour in later[vertex]:
            frontier[neighbour] = frontier.get(neighbour, 0) + 1
        log_possible = log_multigraphs(tuple(sorted(frontier.values())))
        log_before, rounds = log_states, max(degree // 2 - 1, 1)
        # At degree 4, pairing ends that were already on the cut makes few new states. So the growth
        # is scaled down by the share of the vertex's edges that are new.
        novelty = min((degree - arriving) / (degree - 1), 1) if degree == 4 else 1
        for done in range(1, rounds + 1):
            # A step joins one end to one of the others, or to one of the vertices they lead to.
            log_states += novelty * math.log(min(degree - 2 * done + 1, len(frontier) + 1))
            log_most = log_before + (log_possible - log_before) * done / rounds
            if done < rounds:  # the ends not yet joined tell some more states apart
                log_most += math.log(min(len(frontier), max(4, degree - 3)))
            log_states = min(log_states, log_most)
            states.append(math.exp(log_states))
            if log_states > _HOPELESS_LOG:
                return states
    return states


def sample_states(
    graph: Multigraph, plan: kernels.Plan, rough: list[float], seconds: float
) -> Floats:
    """Scale the `rough` prediction down to the states that sampling finds possible.

    native/frontier/census.hpp does the sampling, in a small share of `seconds`. Steps that it does
    not reach keep their rough figure.
    """
    steps = steps_at(graph.degrees[:-1])
    after_vertex = np.array(rough)[np.cumsum(steps) - 1]
    draws = np.minimum(after_vertex / _STATES_PER_DRAW, _MOST_DRAWS).astype(np.int32)
    draws[(draws < _FEWEST_DRAWS) | (after_vertex < after_vertex.max() / 50)] = 0
    work = min(_SHARE_OF_SWEEP * seconds, _MOST_SECONDS) / _SECONDS_PER_WORK
    sampled = plan.estimate_states(draws, int(work))
    share = np.where(sampled > 0, np.minimum(sampled / after_vertex, 1), 1)
    inner_share = share * np.where(_has_parallel_edges(graph)[:-1], _SHARE_WITH_PARALLEL_EDGES, 1)
    shares = np.repeat(inner_share, steps)
    shares[np.cumsum(steps) - 1] = share
    return np.asarray(np.maximum(shares * rough, 1))


def _has_parallel_edges(graph: Multigraph) -> NDArray[np.bool_]:
    """Whether each vertex is an end of parallel edges."""
    firsts, sizes = bundle_sizes(graph)
    return np.bincount(graph.ends[firsts[sizes > 1]].reshape(-1), minlength=graph.n) > 0


def describe_states(states: list[float]) -> str:
    """Say how large a sweep with these layers is."""
    widest = max(states, default=1)
    over = "over " * (widest > math.exp(_HOPELESS_LOG))
    return f"{over}{format_count(sum(states))} states, {format_count(widest)} in its widest layer"


@lru_cache(maxsize=4096)
def log_multigraphs(degrees: tuple[int, ...]) -> float:
    """Estimate the logarithm of the number of multigraphs with these degrees, loops allowed.

    `degrees` must ascend. The estimate is the number of all multigraphs with as many edges, times
    the probability of these degrees under a Dirichlet-multinomial distribution of matching
    variance.
    """
    n, m = len(degrees), sum(degrees) // 2
    if n <= 2:
        return math.log(degrees[0] // 2 + 1) if n == 2 else 0.0
    if degrees[-1] <= 2:
        return log_pairings(2 * m) - degrees.count(2) * math.log(2 - 2 / (m + 1))
    pairs = n * (n + 1) / 2
    variance = m * (m + pairs) / (1 + pairs) * ((n + 3) / pairs - 4 / n**2)
    spread = max(variance / (2 * m * (n - 1) / n**2), 1.001)
    alpha = (2 * m - spread) / (spread - 1) / n
    estimate = _log_choose(m + pairs - 1, m) - _log_choose(2 * m + n * alpha - 1, 2 * m)
    estimate += sum(_log_choose(degree + alpha - 1, degree) for degree in degrees)
    return max(min(estimate, log_pairings(2 * m)), 0.0)


def _log_choose(n: float, k: float) -> float:
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)
