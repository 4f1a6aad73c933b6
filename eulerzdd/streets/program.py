"""A job's linear relaxation in HiGHS: a cheapest flow, tightened by cuts.

Each dart has a variable (a column) for its extra passes. Each edge has one more for the net flow of
its unavoidable pass, which costs nothing: 1 on a required one-way street, anything from -1 to 1 on
a required two-way street, and 0 on an optional one. Each vertex has a constraint (a row) that
balances the flow in and out, and each added cut has one too.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Floats
from eulerzdd.routes.simplex import flow_model
from eulerzdd.streets.cuts import Cut
from eulerzdd.streets.job import Job

__all__ = ["DualBound", "Program", "Row"]

_SLACK = 0.1


class DualBound(NamedTuple):
    """A Lagrangian lower bound, with a reduced cost for each edge.

    The extra passes of some shortest walk cost at least `base`, plus ``reduced[e]`` for each extra
    pass of edge e. No reduced cost is negative.
    """

    base: float
    reduced: Floats


class Row(NamedTuple):
    """The sum of some columns, each times its entry, must lie between `low` and `high`."""

    columns: list[int] | NDArray[Any]
    entries: list[int] | NDArray[Any]
    low: float
    high: float = np.inf


class Program:
    """The linear program of a job with these edge `costs`. A solve starts from the last basis."""

    def __init__(self, job: Job, costs: Floats) -> None:
        self._job, self._costs = job, costs
        self._cuts: dict[bytes, Cut] = {}
        graph = job.graph
        darts = np.column_stack([graph.vertex_at, graph.ends[:, ::-1].reshape(-1)])
        self._model = flow_model(np.concatenate([darts, graph.ends]), np.zeros(graph.n))
        columns = np.arange(2 * graph.m, dtype=np.int32)
        upper = np.where(job.repeatable, np.inf, 0)
        self._model.changeColsBounds(len(columns), columns, np.zeros(len(columns)), upper)
        self._model.changeColsCost(len(columns), columns, costs.repeat(2))
        self.require(job.required * 1)

    def require(self, counts: NDArray[Any]) -> None:
        """Make ``counts[e]`` passes of each edge e unavoidable, and free of cost."""
        self.limit_flow(np.where(self._job.oneway, counts, -counts), counts)

    def limit_flow(self, low: NDArray[Any], high: NDArray[Any]) -> None:
        """Bound the net flow that each edge carries at no cost. Forwards counts as positive."""
        columns = 2 * len(low) + np.arange(len(low), dtype=np.int32)
        self._model.changeColsBounds(len(low), columns, low * 1.0, high * 1.0)

    def add_cuts(self, cuts: Iterable[Cut]) -> int:
        """Add the cuts that the program does not have yet, and return how many were added."""
        new = {cut.edges.tobytes(): cut for cut in cuts if cut.edges.tobytes() not in self._cuts}
        self._cuts |= new
        self._add_rows([self._row(cut) for cut in new.values()])
        return len(new)

    @property
    def cuts(self) -> list[Cut]:
        return list(self._cuts.values())

    def drop_slack_cuts(self) -> None:
        """Drop the cuts that the last solution satisfies with slack, since they slow each solve."""
        n, keys = self._job.graph.n, list(self._cuts)
        least = np.array([cut.least for cut in self._cuts.values()])
        slack = np.flatnonzero(np.array(self._model.getSolution().row_value[n:]) > least + _SLACK)
        self._model.deleteRows(len(slack), (n + slack).astype(np.int32))
        for row in slack.tolist():
            del self._cuts[keys[row]]

    def solve(self) -> bool:
        """Solve the linear program, and say whether HiGHS found its optimum."""
        self._model.run()
        return bool(self._model.getModelStatus().name == "kOptimal")

    def flows(self) -> tuple[Floats, Floats]:
        """Return each edge's extra passes and its total net flow in the last solution."""
        values, m = np.array(self._model.getSolution().col_value), self._job.graph.m
        forwards, backwards = values[: 2 * m].reshape(-1, 2).T
        return forwards + backwards, forwards - backwards + values[2 * m : 3 * m]

    def duals(self) -> Floats:
        """The last dual solution: a potential for each vertex, and then a toll for each cut."""
        return np.array(self._model.getSolution().row_dual)

    def prices(self, duals: Floats, *, odd_cuts: bool) -> DualBound:
        """Turn dual values into `DualBound`. The tolls of the odd cuts count only with `odd_cuts`.

        The bound is valid for any `duals`, feasible or not, so the solver's tolerances cannot make
        it false.
        """
        job, (tails, heads) = self._job, self._job.graph.ends.T
        tolls, base = np.zeros(job.graph.m), 0.0
        for cut, toll in zip(self._cuts.values(), duals[job.graph.n :].tolist(), strict=True):
            if toll > 0 and (odd_cuts or not cut.is_odd):
                tolls[cut.edges] += toll
                base += toll * cut.least
        rises = duals[heads] - duals[tails]
        base -= np.where(job.oneway, rises, abs(rises))[job.required].sum()
        reduced = ((self._costs - tolls)[:, None] - rises[:, None] * [1, -1]).reshape(-1)
        reduced[~job.repeatable] = np.inf
        # Some shortest walk goes from each required street to the next by a path, and a path takes
        # a dart at most once. That limits what a dart of negative reduced cost can save.
        base += np.minimum(reduced, 0).sum() * (job.required.sum() + 1)
        return DualBound(float(base), np.maximum(reduced, 0).reshape(-1, 2).min(axis=1))

    def _row(self, cut: Cut) -> Row:
        darts = np.append(2 * cut.edges, 2 * cut.edges + 1)
        return Row(darts, np.ones(len(darts)), cut.least)

    def _add_rows(self, rows: list[Row]) -> None:
        if rows:
            columns, entries, low, high = zip(*rows, strict=True)
            starts = np.cumsum([0, *map(len, columns)], dtype=np.int32)
            matrix = starts[:-1], np.concatenate(columns, dtype=np.int32), np.concatenate(entries)
            self._model.addRows(len(rows), np.array(low), np.array(high), starts[-1], *matrix)
