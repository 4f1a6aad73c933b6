"""A sweep before it runs: its order, its predicted states, and the kernel's plan."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import accumulate

import numpy as np
from _eulerzdd import frontier as kernels

from eulerzdd.errors import ResourceLimitError
from eulerzdd.frontier.states import describe_states, rough_states
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.lazy import cached_property
from eulerzdd.runtime.cost import Cost
from eulerzdd.runtime.run import Run
from eulerzdd.structure.order import OrderSearch, positions
from eulerzdd.structure.pairings import count_bits

__all__ = ["SLICE_SECONDS", "Schedule", "order_search"]

# Rough times on one thread. They decide when the order search stops, so changing them changes the
# order of a set's trails.
_SECONDS_PER_STATE = 1.1e-7
_SECONDS_PER_STEP = 2e-6
_SECONDS_PER_LIMB = 5e-9
# A layer waits as about three records for each state, while the next one is being written.
_RECORDS_PER_STATE = 3.3

SLICE_SECONDS = 0.1  # the kernel returns this often, or after a step if that takes longer


def order_search(graph: Multigraph) -> OrderSearch:
    """Begin the search for the vertex order with the least work."""
    steps = np.maximum(graph.degrees / 2 - 1, 1)
    return OrderSearch(graph, steps, merge=True, unit_seconds=_SECONDS_PER_STATE)


class Schedule:
    """The sweep of a connected graph with even degrees and no loop."""

    def __init__(self, graph: Multigraph, order: Ints | None = None) -> None:
        self.order = order_search(graph).order() if order is None else order
        self.graph = Multigraph(graph.n, positions(self.order, graph.n)[graph.ends])
        self.states = rough_states(self.graph)
        self.mean_limbs = count_bits(graph) / 128 + 1

    @cached_property
    def cost(self) -> Cost:
        """The rough cost of counting.

        The DAG's cost derives from it, so like `rough_states` this formula must not change.
        """
        widest = max(self.states, default=1)
        # In a dense graph a state has more children, and its key has wider fields.
        degrees = sorted(self.graph.degrees.tolist())
        density = min(max(degrees[len(degrees) // 2] / 4, 1), 3) if self.states else 1
        each = _SECONDS_PER_STATE * density + _SECONDS_PER_LIMB * self.mean_limbs
        key_words = max(math.log2(widest) / 9 * math.sqrt(density), 1)
        return Cost(
            sum(self.states) * each + _SECONDS_PER_STEP * len(self.states),
            widest * _RECORDS_PER_STATE * 8 * (key_words + self.mean_limbs),
            describe_states(self.states),
        )

    @cached_property
    def plan(self) -> kernels.Plan:
        return kernels.Plan(self.graph.n, self.graph.ends)

    @cached_property
    def _work_before(self) -> list[float]:
        return list(accumulate(self.states, initial=0.0))

    def fraction(self, step: int) -> float:
        """The predicted share of the work that lies before `step`."""
        return self._work_before[min(step, len(self.states))] / self._work_before[-1]

    @contextmanager
    def guard(self, run: Run, what: str) -> Iterator[int]:
        """Act as `run.guard`, and also give a clear error for the kernel's own limits."""
        try:
            with run.guard(what) as memory:
                yield memory
        except kernels.TooLarge as error:
            raise ResourceLimitError(
                f"{what} is past the kernel's limits: {error}. It is predicted to have "
                f"{self.cost.size}"
            ) from None
