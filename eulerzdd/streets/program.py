"""A job as a linear or an integer program in HiGHS.

Each dart has a column for its extra passes. Each edge has one more for the net flow of its
unavoidable passes: 1 on a required one-way street, and anything from -1 to 1 on a two-way one.
Each vertex has a row that balances what flows in and out, and each cut that is added has a row.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Floats
from eulerzdd.routes.blossom import odd_vertices
from eulerzdd.routes.simplex import flow_model
from eulerzdd.streets.cuts import Cut
from eulerzdd.streets.job import Job

__all__ = ["Branching", "Prices", "Program"]


class Prices(NamedTuple):
    """Any walk's extra passes cost at least `base`, plus for each of them its edge's `reduced`."""

    base: float
    reduced: Floats


class Branching(NamedTuple):
    """The outcome of branch and bound: a lower bound, and each edge's extra passes if any fit."""

    bound: float
    extra: NDArray[np.int64] | None
    is_complete: bool


class Program:
    """The program of a job whose edges have these `costs`. Each solve starts from the last."""

    def __init__(self, job: Job, costs: Floats) -> None:
        self._job, self._costs = job, costs
        self._cuts: dict[bytes, Cut] = {}
        graph = job.graph
        # A shortest walk goes from each required street to the next by a path.
        self._most = np.where(job.repeatable, job.required.sum() + 1.0, 0)
        darts = np.column_stack([graph.vertex_at, graph.ends[:, ::-1].reshape(-1)])
        self._model = flow_model(np.concatenate([darts, graph.ends]), np.zeros(graph.n))
        columns = np.arange(2 * graph.m, dtype=np.int32)
        upper = np.where(job.repeatable, np.inf, 0)
        self._model.changeColsBounds(len(columns), columns, np.zeros(len(columns)), upper)
        self._model.changeColsCost(len(columns), columns, costs.repeat(2))
        self.require(job.required.astype(np.int64))

    def require(self, passes: NDArray[np.int64]) -> None:
        """Make so many passes of each edge unavoidable, and free of cost."""
        self.limit_flow(np.where(self._job.oneway, passes, -passes), passes)

    def limit_flow(self, low: NDArray[Any], high: NDArray[Any]) -> None:
        """Set the range of each edge's free net flow."""
        self._low, self._high, m = low.astype(np.float64), high.astype(np.float64), len(low)
        columns = np.arange(2 * m, 3 * m, dtype=np.int32)
        self._model.changeColsBounds(m, columns, self._low, self._high)

    def add_cuts(self, cuts: Iterable[Cut]) -> int:
        """Add the cuts that are new, and say how many those are."""
        new = {cut.edges.tobytes(): cut for cut in cuts if cut.edges.tobytes() not in self._cuts}
        self._cuts |= new
        if new:
            sizes = np.array([2 * len(cut.edges) for cut in new.values()])
            edges = np.concatenate([cut.edges for cut in new.values()])
            darts = (2 * edges[:, None] + [0, 1]).reshape(-1).astype(np.int32)
            least = np.array([cut.least for cut in new.values()], dtype=np.float64)
            starts, ones = (np.cumsum(sizes) - sizes).astype(np.int32), np.ones(len(darts))
            self._model.addRows(len(new), least, least + np.inf, len(darts), starts, darts, ones)
        return len(new)

    def solve(self) -> bool:
        """Solve the linear program, and say whether HiGHS found its optimum."""
        self._model.run()
        return bool(self._model.getModelStatus().name == "kOptimal")

    def flows(self) -> tuple[Floats, Floats]:
        """Each edge's extra passes, and its net flow in all, as last solved."""
        values, m = np.array(self._model.getSolution().col_value), self._job.graph.m
        forwards, backwards = values[: 2 * m].reshape(-1, 2).T
        return forwards + backwards, forwards - backwards + values[2 * m : 3 * m]

    def prices(self, *, odd_cuts: bool) -> Prices:
        """Turn the last dual solution into prices, with or without the duals of the odd cuts.

        They hold for any multipliers of the right sign, so the solver's tolerances cannot make
        a bound false.
        """
        graph, cuts = self._job.graph, self._cuts.values()
        potentials, duals = np.split(np.array(self._model.getSolution().row_dual), [graph.n])
        tolls, base = np.zeros(graph.m), 0.0
        for cut, dual in zip(cuts, duals.tolist(), strict=False):
            if dual > 0 and (odd_cuts or cut.least != 1):
                tolls[cut.edges] += dual
                base += dual * cut.least
        rises = potentials[graph.ends[:, 1]] - potentials[graph.ends[:, 0]]
        base -= np.maximum(rises * self._low, rises * self._high).sum()
        reduced = ((self._costs - tolls)[:, None] - rises[:, None] * [1, -1]).reshape(-1)
        base += np.minimum(reduced, 0) @ self._most
        reduced = np.where(self._job.repeatable, np.maximum(reduced, 0), np.inf)
        return Prices(float(base), reduced.reshape(-1, 2).min(axis=1))

    def make_integer(self) -> None:
        """Make the extra passes whole, and the number of passes at each vertex even.

        The free flows may stay fractional: in a graph of even degrees, whole ones then exist too.
        """
        graph, model = self._job.graph, self._model
        darts = np.flatnonzero(self._job.repeatable).astype(np.int32)
        model.changeColsBounds(len(darts), darts, np.zeros(len(darts)), self._most[darts])
        halves = 3 * graph.m + np.arange(graph.n, dtype=np.int32)  # a new column for each vertex
        model.addVars(graph.n, np.zeros(graph.n), np.full(graph.n, np.inf))
        whole = np.concatenate([darts, halves])
        model.changeColsIntegrality(len(whole), whole, np.ones(len(whole), dtype=np.uint8))

        rows = np.concatenate(
            [graph.vertex_at[darts], graph.vertex_at[darts ^ 1], halves - halves[0]]
        )
        order = np.argsort(rows, kind="stable")
        columns = np.concatenate([darts, darts, halves])[order]
        starts = np.searchsorted(rows[order], np.arange(graph.n)).astype(np.int32)
        odd = odd_vertices(graph, self._job.required).astype(np.float64)
        entries = np.where(columns < halves[0], 1.0, -2.0)
        model.addRows(graph.n, odd, odd, len(columns), starts, columns, entries)
        model.setOptionValue("mip_rel_gap", 0.0)

    def branch(self, nodes: int) -> Branching:
        """Solve the integer program, but stop after so many nodes of the search tree."""
        self._model.setOptionValue("mip_max_nodes", nodes)
        is_complete = self.solve()
        info = self._model.getInfo()
        if not is_complete and self._model.getModelStatus().name != "kSolutionLimit":
            return Branching(0, None, True)  # HiGHS failed, which proves nothing.
        found = info.objective_function_value < np.inf
        extra = np.rint(self.flows()[0]).astype(np.int64) if found else None
        return Branching(max(info.mip_dual_bound, 0), extra, is_complete)
