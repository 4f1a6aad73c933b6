"""A job as an integer program in HiGHS, which solves a small job exactly.

It extends the linear program of `program` with integer variables that decide the parity of each
edge's passes and the optional streets that connect the walk. Once those are fixed, what remains is
a flow problem, so the other variables need not be declared integer. That matters: HiGHS is far
quicker and more reliable on binary variables than on unbounded integers.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from eulerzdd.graph import Floats
from eulerzdd.routes.blossom import odd_vertices
from eulerzdd.streets.cuts import Cut
from eulerzdd.streets.job import Counts, Job
from eulerzdd.streets.program import Program, Row

__all__ = ["IntegerProgram", "Outcome"]


class Outcome(NamedTuple):
    """The result of one run of branch and bound.

    `bound` is a lower bound on the cost. `counts` has the least number of passes of each edge in
    the best solution, or is None if none was found. `is_final` says that a larger search tree would
    not help, because the program is solved or HiGHS failed.
    """

    bound: float
    counts: Counts | None
    is_final: bool


class IntegerProgram(Program):
    """The linear program, with two binary variables for each edge and an integer for each vertex.

    An edge's *once* is 1 if it has an odd number of extra passes. Its *twice* is 1 if it is an
    optional street that is passed an even number of times to connect the walk. The edge has at
    least ``once + 2 * twice`` extra passes.

    A vertex's *pairs* makes its degree even: the *once* of its edges add up to ``2 * pairs``, plus
    1 if its degree in the required edges is odd.
    """

    def __init__(self, job: Job, costs: Floats, cuts: Iterable[Cut]) -> None:
        super().__init__(job, costs)
        graph, model = job.graph, self._model
        self._once, self._twice, pairs = (k * graph.m for k in (3, 4, 5))
        may_repeat = job.repeatable[::2]
        may_link = may_repeat & ~job.required & job.is_in_pieces
        most = np.concatenate([may_repeat, may_link, graph.degrees // 2]).astype(np.float64)
        model.addVars(len(most), np.zeros(len(most)), most)
        columns = np.arange(self._once, pairs + graph.n, dtype=np.int32)
        model.changeColsIntegrality(len(most), columns, np.ones(len(most), dtype=np.uint8))
        model.setOptionValue("mip_rel_gap", 0.0)

        rows = [
            Row([2 * edge, 2 * edge + 1, self._once + edge, self._twice + edge], [1, 1, -1, -2], 0)
            for edge in np.flatnonzero(may_repeat).tolist()
        ]
        for vertex, odd in enumerate(odd_vertices(graph, job.required).tolist()):
            once = [
                self._once + (port >> 1) for port in graph.ports[vertex] if may_repeat[port >> 1]
            ]
            rows.append(Row([*once, pairs + vertex], [1] * len(once) + [-2], odd, odd))
        self._add_rows(rows)
        self.add_cuts(cuts)

    def branch(self, nodes: int) -> Outcome:
        """Run branch and bound on a search tree of at most `nodes` nodes."""
        model = self._model
        model.setOptionValue("mip_max_nodes", nodes)
        is_solved, info = self.solve(), model.getInfo()
        if not is_solved and model.getModelStatus().name != "kSolutionLimit":
            return Outcome(0, None, True)  # HiGHS failed, which proves nothing.
        counts = None
        if info.objective_function_value < np.inf:
            values = np.rint(model.getSolution().col_value).astype(np.int64)
            once, twice = values[self._once :][: 2 * self._job.graph.m].reshape(2, -1)
            counts = self._job.required + once + 2 * twice
        return Outcome(max(info.mip_dual_bound, 0), counts, is_solved)

    def _row(self, cut: Cut) -> Row:
        """State a cut in the binary variables. Only *once* can mend the parity of an odd cut."""
        once, twice = self._once + cut.edges, self._twice + cut.edges[: 0 if cut.is_odd else None]
        return Row(np.append(once, twice), np.repeat([1, 2], [len(once), len(twice)]), cut.least)
