"""Predicts the number of frontier states at each step of a sweep."""

from __future__ import annotations

import math
from collections import Counter
from functools import lru_cache

import numpy as np

from eulerzdd.graph import Multigraph
from eulerzdd.structure.pairings import log_pairings

__all__ = ["HOPELESS_LOG", "predict_states"]

# Past this, nobody needs to know how much worse it gets.
HOPELESS_LOG = 300.0


def predict_states(graph: Multigraph) -> list[float]:
    """The states after each step, the vertices taken in numerical order. May stop if hopeless."""
    ends = np.sort(graph.ends, axis=1)
    later = ends[np.argsort(ends[:, 0]), 1]
    first = [0, *np.cumsum(np.bincount(ends[:, 0], minlength=graph.n)).tolist()]
    frontier: Counter[int] = Counter()
    states: list[float] = []
    log_states = 0.0
    for vertex, degree in enumerate(graph.degrees[:-1].tolist()):
        arriving = frontier.pop(vertex, 0)
        frontier.update(later[first[vertex] : first[vertex + 1]].tolist())
        log_possible = _log_multigraphs(tuple(sorted(frontier.values())))
        log_before, rounds = log_states, max(degree // 2 - 1, 1)
        # Joining ends that have all been seen makes few states that are new.
        novelty = min((degree - arriving) / (degree - 1), 1) if degree == 4 else 1
        for done in range(1, rounds + 1):
            # A step joins one end to one of the others, or to one of the vertices they lead to.
            log_states += novelty * math.log(min(degree - 2 * done + 1, len(frontier) + 1))
            log_most = log_before + (log_possible - log_before) * done / rounds
            if done < rounds:  # the ends not yet joined tell some more states apart
                log_most += math.log(min(len(frontier), max(4, degree - 3)))
            log_states = min(log_states, log_most)
            states.append(math.exp(log_states))
            if log_states > HOPELESS_LOG:
                return states
    return states


@lru_cache(maxsize=4096)
def _log_multigraphs(degrees: tuple[int, ...]) -> float:
    """About the logarithm of the number of multigraphs, loops allowed, with these degrees.

    Of all multigraphs with as many edges, the share with these degrees is taken from the
    Dirichlet-multinomial distribution that has the right variance.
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
