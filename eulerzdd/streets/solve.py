"""Solves a job as well as the time limit allows, and shows the progress."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing

from eulerzdd.errors import OutOfTime
from eulerzdd.runtime import worker
from eulerzdd.runtime.run import MORE_TIME, Run
from eulerzdd.streets import search
from eulerzdd.streets.exact import is_easy, solve_easy
from eulerzdd.streets.greedy import greedy_walk
from eulerzdd.streets.job import Job, Passes, Solution
from eulerzdd.units import format_seconds
from eulerzdd.wording import note, say

__all__ = ["solve"]

# The search stops early enough to leave time for putting the steps in order.
_ORDER_SECONDS, _ORDER_SECONDS_PER_STEP, _MAX_ORDER_SHARE = 0.5, 6e-5, 0.3


def solve(job: Job, seed: int, run: Run) -> tuple[Passes, int]:
    """Return the passes of the best walk found, and its gap to the lower bound (0 if optimal)."""
    best = first = _first(job, run)
    kept_back = _ORDER_SECONDS + _ORDER_SECONDS_PER_STEP * best.passes.sum()
    seconds = max(run.seconds_left - kept_back, (1 - _MAX_ORDER_SHARE) * run.seconds_left)

    def remark() -> str:
        gap = job.gap(best) / (job.required_length + best.bound or best.extra or 1)
        return f"within {gap:.2%} of the shortest"

    def show() -> None:
        timed.show((run.seconds_used - began) / seconds, remark)

    try:
        with run.guard("the search"), run.showing("shortening the walk") as shown:
            began, timed = run.seconds_used, shown.lasting(seconds).watched(show)
            with closing(_improvements(job, first, seed, timed)) as improvements:
                for solution in improvements:
                    best = solution
                    timed.check()
    except OutOfTime:
        if best.passes is first.passes:
            note(say("there was no time to shorten the first walk found. {}", MORE_TIME))
    passes = job.trimmed(best.passes)
    return passes, job.gap(best._replace(extra=job.extra(passes)))


def _first(job: Job, run: Run) -> Solution:
    try:
        passes = greedy_walk(job, run)
    except OutOfTime:
        limit = format_seconds(run.max_seconds or 0)
        raise OutOfTime(f"not even a first walk was found in {limit}", MORE_TIME) from None
    return Solution(passes, job.extra(passes), 0)


def _improvements(
    job: Job, first: Solution, seed: int, run: Run
) -> Generator[Solution, None, None]:
    """Yield solutions that are better than the first, by the method that suits the job."""
    if job.gap(first) and is_easy(job):
        yield solve_easy(job, run)
    elif job.gap(first):
        yield from worker.stream(search.improve, job, first, seed, run=run, imports="highspy")
