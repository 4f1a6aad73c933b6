"""Counts circuits by tables on a tree decomposition. native/tree/count.hpp has the method."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from _eulerzdd import tree as kernels

from eulerzdd.engine import Engine, Request, objection_unless_plain
from eulerzdd.errors import FileFormatError, ResourceLimitError
from eulerzdd.runtime.cost import Cost
from eulerzdd.runtime.journal import Words
from eulerzdd.runtime.run import Run
from eulerzdd.tree.decomposition import Decomposition, improved, min_fill

__all__ = ["TreeCounter"]

_WHAT = "the tree count"
_SLICE_SECONDS = 0.1  # the kernel returns this often, or after a vertex if that takes longer
# Asking the other engines for offers takes about this long: a fixed time, and a time per edge.
_QUICK_SECONDS, _QUICK_SECONDS_PER_EDGE = 0.001, 1.5e-5


class _TooWide(ResourceLimitError):
    """The graph is so far from a tree that even predicting the count's cost would be slow."""


class TreeCounter(Engine[int]):
    """Counts the circuits of a connected graph with even degrees and no loop.

    It runs on one thread of the calling process, even if the run has a client. Its checkpoint
    holds the elimination order, and the tables that wait for their parents.
    """

    method = "tree"
    is_parallel = False

    @classmethod
    def objection(cls, request: Request, run: Run) -> str | None:
        return objection_unless_plain(request)

    @classmethod
    def offers(cls, request: Request, run: Run) -> Sequence[Engine[int]]:
        """A graph that is far from a tree gets no offer, or a refusal if this engine was named."""
        try:
            return [cls(request, run)]
        except _TooWide:
            if request.method == cls.method:
                raise
            return []

    def __init__(self, request: Request, run: Run) -> None:
        self._graph, self._run = request.problem.graph, run
        decomposition = min_fill(self._graph, 0, run)
        if decomposition is None:
            raise _TooWide(f"{_WHAT} is for graphs that are nearly trees, and this one is too wide")
        self.decomposition = decomposition

    @property
    def cost(self) -> Cost:
        return self.decomposition.cost

    @property
    def is_favoured(self) -> bool:
        """Whether this count is so quick that asking the other engines would take longer.

        With a checkpoint they are always asked, since one of them may have begun the count.
        """
        quick = _QUICK_SECONDS + _QUICK_SECONDS_PER_EDGE * self._graph.m
        return self.decomposition.seconds <= quick and self._run.checkpoint is None

    def refine(self, horizon: float) -> None:
        """Search for a better decomposition.

        `horizon` is divided by the cores, since the rival engines run in parallel and this does
        not.
        """
        self.decomposition = improved(self.decomposition, horizon / self._run.cores, self._run)

    def has_begun(self, run: Run) -> bool:
        return run.journal(self.method, self._graph.ends).begun

    def execute(self, run: Run) -> int:
        journal, n = run.journal(self.method, self._graph.ends), self._graph.n
        saved = journal.read(n)
        if saved is None:
            run.but(client=None, threads=1).admit(_WHAT, self.cost)
        with run.guard(_WHAT) as memory:
            if saved is None:
                count = kernels.Count(self.decomposition.plan, 0, memory)
            else:
                count = self._resume(*saved, memory, run)

            def report() -> None:
                run.report(self.decomposition.fraction(count.step, count.work))

            while count.step < n:
                count.advance(_SLICE_SECONDS, report)
                if journal.due:
                    journal.write(count.step, self._arrays(count))
                report()
            journal.finish(n, self._arrays(count))
            # The last table has one state, whose weight is the count. Saved, it is a list of 64-bit
            # words: two that give the weight's length and the state, and then the weight.
            return int.from_bytes(count.save(n - 1)[2:].tobytes(), "little")

    def _arrays(self, count: kernels.Count) -> Iterator[Words]:
        """The arrays of a checkpoint, one at a time."""
        yield self.decomposition.order.astype(np.uint64)
        yield from map(count.save, count.waiting())

    def _resume(self, done: int, arrays: Iterator[Words], memory: int, run: Run) -> kernels.Count:
        """Take up a count from its `_arrays`, after the first `done` vertices of its own order."""
        try:
            order = next(arrays, np.empty(0, dtype=np.uint64))
            if not np.array_equal(np.sort(order), np.arange(self._graph.n)):
                raise ValueError("the order does not have each vertex once")
            self.decomposition = Decomposition(self._graph, order.astype(np.int32), run)
            count = kernels.Count(self.decomposition.plan, done, memory)
            for vertex, table in zip(count.waiting(), arrays, strict=True):
                count.restore(vertex, table)
        except FileFormatError:
            raise
        except ValueError:
            raise FileFormatError(
                f"the checkpoint of {_WHAT} does not fit the graph", "Delete it, and count anew."
            ) from None
        return count
