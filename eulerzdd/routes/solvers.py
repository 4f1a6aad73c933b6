"""The libraries that solve a large postman problem. They ignore Ctrl-C, so a worker runs these."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

__all__ = ["MAX_WEIGHT", "flow", "matching"]

# PyMatching takes whole weights up to this as they are.
MAX_WEIGHT = 2**24 - 1


def matching(ends: NDArray[Any], weights: NDArray[Any], odd: NDArray[np.bool_]) -> NDArray[Any]:
    """The ends of a lightest set of edges that has odd degree at just the vertices marked."""
    from scipy.sparse import csc_matrix

    from eulerzdd.routes.blossom import Matching

    no_faults = csc_matrix((0, len(ends)), dtype=np.uint8)
    incidence = _incidence(ends, np.ones(2, np.uint8), len(odd))
    graph = Matching.from_check_matrix(incidence, weights=weights, faults_matrix=no_faults)
    return np.asarray(graph.decode_to_edges_array(odd.astype(np.uint8)))


def flow(ends: NDArray[Any], weights: NDArray[Any], demand: NDArray[Any]) -> NDArray[Any] | None:
    """How often a cheapest flow takes each arc, or None if no flow meets the demand.

    The simplex method ends in a corner, and all corners of a flow problem are whole.
    """
    from scipy.optimize import linprog

    incidence = _incidence(ends, np.array([-1.0, 1.0]), len(demand))
    result = linprog(weights, A_eq=incidence, b_eq=demand, method="highs-ds")
    return np.rint(result.x).astype(np.int64) if result.success else None


def _incidence(ends: NDArray[Any], entries: Any, n: int) -> Any:
    from scipy.sparse import csc_matrix

    columns = np.arange(len(ends)).repeat(2)
    return csc_matrix((np.tile(entries, len(ends)), (ends.reshape(-1), columns)), (n, len(ends)))
