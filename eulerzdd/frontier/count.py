"""Counts circuits by a sweep that holds only the layers in use."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

import numpy as np
from _eulerzdd import frontier as kernels

from eulerzdd.engine import Engine, Request, objection_unless_plain
from eulerzdd.frontier import shards
from eulerzdd.frontier.forecast import CHILDREN, Forecast, forecast, rough_forecast
from eulerzdd.frontier.narrow import narrow_schedule
from eulerzdd.frontier.schedule import SLICE_SECONDS, Schedule, order_search
from eulerzdd.runtime.cost import Cost
from eulerzdd.runtime.journal import Journal, Words
from eulerzdd.runtime.run import Run

__all__ = ["FrontierCounter"]

_WHAT = "the frontier count"
# A count this quick ends before another engine could be planned. The allowance grows with the
# number of edges, as planning does.
_QUICK_SECONDS, _QUICK_SECONDS_PER_EDGE = 0.002, 2e-5
_WORTH_TRYING_SECONDS = 1  # a shorter count is begun even if it is predicted not to fit
# A layer is copied to the checkpoint in parts, each within these bounds.
_PART_BYTES, _PART_SHARE_OF_MEMORY = 50_000_000, 1 / 128


class FrontierCounter(Engine[int]):
    """Counts the circuits of a connected graph with even degrees and no loop."""

    method = "frontier"

    @classmethod
    def objection(cls, request: Request, run: Run) -> str | None:
        return objection_unless_plain(request)

    def __init__(self, request: Request, run: Run) -> None:
        self._graph, self._run = request.problem.graph, run
        self._search = order_search(self._graph)
        self.forecast = rough_forecast(Schedule(self._graph, self._search.order(_QUICK_SECONDS)))

    @property
    def schedule(self) -> Schedule:
        return self.forecast.schedule

    @property
    def cost(self) -> Cost:
        return self.forecast.cost

    @property
    def is_favoured(self) -> bool:
        quick = _QUICK_SECONDS + _QUICK_SECONDS_PER_EDGE * self._graph.m
        return self.cost.seconds <= quick and self._run.checkpoint is None

    def has_begun(self, run: Run) -> bool:
        return self._journal(run, self.schedule).begun

    def _journal(self, run: Run, schedule: Schedule) -> Journal:
        return run.journal(self.method, schedule.graph.ends)

    def refine(self, horizon: float) -> None:
        """Continue the search for a vertex order, and predict the count's cost more closely.

        A checkpoint can only be resumed with the order that wrote it, so the search must find that
        order again. With a checkpoint it therefore ignores `horizon`, and stops at the first order
        that has a journal.
        """
        run = self._run
        effort = horizon if run.checkpoint is None else math.inf
        usual = self._usual_schedule(effort)
        self.forecast = forecast(usual, run.memory, run.cores, horizon)
        may_need_narrow = self.forecast.is_short or run.checkpoint is not None
        if (
            may_need_narrow
            and not self.has_begun(run)
            and (narrow := narrow_schedule(usual, effort))
        ):
            self._consider(forecast(narrow, run.memory, run.cores, horizon))
        if run.client is not None:  # the wide layers are not held here, so nothing is packed
            self.forecast = forecast(self.schedule, math.inf, run.cores, horizon)

    def _usual_schedule(self, horizon: float) -> Schedule:
        """Search for the order with the least total work, or until one has a journal to resume."""
        run, search, schedule = self._run, self._search, self.schedule
        while not self._journal(run, schedule).begun and search.improve(horizon):
            run.check()
            if run.checkpoint is not None:
                schedule = Schedule(self._graph, search.best)
        return schedule if schedule.order is search.best else Schedule(self._graph, search.best)

    def _consider(self, narrow: Forecast) -> None:
        """Switch to the narrow order if it has a journal to resume, or if it is the better one.

        It can be better only if the usual order is short of memory. The order that exceeds the
        memory limit by less then wins, and in a tie the faster one.
        """
        memory = self._run.memory

        def rank(cost: Cost) -> tuple[float, float]:
            return max(cost.memory, memory), cost.seconds

        is_better = self.forecast.is_short and rank(narrow.cost) < rank(self.cost)
        if is_better or self._journal(self._run, narrow.schedule).begun:
            self.forecast = narrow

    def execute(self, run: Run) -> int:
        schedule, journal = self.schedule, self._journal(run, self.schedule)
        run.admit(_WHAT, self.cost)
        with schedule.guard(run, _WHAT) as memory:
            plan = schedule.plan
            step, parts = _resume(plan, journal)
            if self.cost.seconds > _WORTH_TRYING_SECONDS:
                least = max(self.forecast.least_memory[step:], default=0)
                run.require(f"{_WHAT} is predicted to have {self.cost.size}, so it", least)
            while True:
                if run.client is not None:
                    step, parts = shards.sweep_while_wide(run, schedule, step, parts, journal)
                sweep = self._load(step, parts, memory, run.cores)
                del parts
                self._sweep_here(sweep, journal, run, memory)
                if sweep.step == plan.steps:
                    break
                step, parts = sweep.step, sweep.take(1 + sweep.records // shards.CARRIED_RECORDS)
                del sweep
            (last,) = sweep.take()
        journal.finish(plan.steps, [last])
        return int.from_bytes(last[:, plan.key_words :].tobytes(), "little")

    def _load(
        self, step: int, parts: Iterable[Words], memory: int, cores: int
    ) -> kernels.CountingSweep:
        """Make a kernel that is ready to take `step`, from the parts of the layer before it."""
        forecast = self.forecast
        records = int(CHILDREN * forecast.states[step - 1]) if step else 1
        threads = min(cores, forecast.most_threads)
        sweep = kernels.CountingSweep(
            self.schedule.plan, step, records, memory, threads, forecast.chunk_bytes
        )
        for part in parts:
            sweep.add(part)
        return sweep

    def _sweep_here(
        self, sweep: kernels.CountingSweep, journal: Journal, run: Run, memory: int
    ) -> None:
        """Take steps in this process: to the end, or with a cluster until a layer is wide."""
        plan, narrow_only = self.schedule.plan, run.client is not None
        while sweep.step < plan.steps:
            sweep.advance(sweep.step + 1 if narrow_only else plan.steps, SLICE_SECONDS, run.check)
            run.report(self.schedule.fraction(sweep.step))
            if journal.due:
                journal.write(sweep.step, _small_parts(plan, sweep, memory))
            if narrow_only and sweep.records > shards.WIDE_RECORDS:
                return


def _record_words(plan: kernels.Plan, step: int) -> int:
    return plan.key_words + plan.limbs_before(step)


def _resume(plan: kernels.Plan, journal: Journal) -> tuple[int, Iterable[Words]]:
    """Return the next step and the parts of its input layer, from the journal if it has any.

    A new count begins at step 0, with the empty state and a count of 1.
    """
    saved = journal.read(plan.steps)
    if saved is None:
        return 0, [np.array([[0] * plan.key_words + [1]], dtype=np.uint64)]
    step, parts = saved
    return step, (part.reshape(-1, _record_words(plan, step)) for part in parts)


def _small_parts(plan: kernels.Plan, sweep: kernels.CountingSweep, memory: int) -> Iterator[Words]:
    """Yield the sweep's layer in parts, so that there is never a whole copy of it."""
    layer_bytes = 8 * _record_words(plan, sweep.step) * sweep.records
    parts = 1 + int(layer_bytes / min(_PART_BYTES, _PART_SHARE_OF_MEMORY * memory))
    for part in range(parts):
        yield from sweep.take(1, part, parts)
