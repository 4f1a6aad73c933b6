"""Solves the polynomial cases: connected required streets, and all one-way or all two-way."""

from __future__ import annotations

import numpy as np

from eulerzdd.graph import Multigraph
from eulerzdd.routes.flow import cheapest_flow
from eulerzdd.routes.network import Network
from eulerzdd.routes.t_join import t_join
from eulerzdd.runtime.run import Run
from eulerzdd.streets.job import Job, Solution

__all__ = ["is_easy", "solve_easy"]


def is_easy(job: Job) -> bool:
    """Whether a T-join or a flow solves the job."""
    oneway = job.oneway[: job.streets]
    return bool(oneway.all() or not oneway.any()) and not job.is_in_pieces


def solve_easy(job: Job, run: Run) -> Solution:
    """Solve a job that `is_easy`: by a cheapest flow if it is one-way, and else by a T-join.

    The passes of a two-way street are all put on its forward dart; ordering them picks the real
    directions.

    A large T-join is solved with rounded weights. If the user's weights are whole numbers, the
    bound is lowered by the possible error. Otherwise the result counts as optimal up to rounding.
    """
    streets, required = job.streets, job.required & job.is_street
    ends, directed = job.graph.ends[:streets], bool(job.oneway[0])
    free_start, free_goal = (job.has_closing_edge and end is None for end in (job.start, job.goal))
    n = job.graph.n - free_start - free_goal
    network = Network(Multigraph(n, ends, directed), job.lengths[:streets])
    # How many more extra passes must end at each vertex than start there.
    tails, heads = job.graph.ends[required].T
    demand = np.bincount(tails, minlength=n) - np.bincount(heads, minlength=n)
    for end, change in (job.start, -1), (job.goal, 1):
        if end is not None:
            demand[end] += change

    passes, error = np.zeros((job.graph.m, 2), dtype=np.int64), 0
    if directed:
        flow = cheapest_flow(network, demand, free_start, free_goal, run)
        assert flow is not None
        passes[:streets, 0] = flow
    else:
        passes[:streets, 0], error = t_join(network, demand % 2 == 1, free_start + free_goal, run)
    passes[:, 0] += job.required
    extra = job.extra(passes.reshape(-1))
    return Solution(passes.reshape(-1), extra, max(extra - error, 0) if job.is_whole else extra)
