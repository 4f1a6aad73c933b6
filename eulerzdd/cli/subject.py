"""What a command works on: a graph or a saved set, and the trails that the options ask for."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING, Any

from eulerzdd import errors
from eulerzdd.api.posing import pose
from eulerzdd.api.sets import enumerate_circuits, enumerate_trails
from eulerzdd.cli.inputs import Saved, inputs
from eulerzdd.cli.repeats import are_weights, eulerized, weight_column
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.text.names import node_named
from eulerzdd.lazy import cached_property
from eulerzdd.runtime.run import Run
from eulerzdd.structure.endpoints import endpoints, is_strongly_connected
from eulerzdd.trailset import TrailSet
from eulerzdd.turns.callbacks import Allow

if TYPE_CHECKING:
    from eulerzdd.cli.places import Places

__all__ = ["Subject", "subjects"]

_LIMITS = ("max_memory", "threads", "progress", "max_seconds")


def subjects(options: Namespace, *, several: bool = False) -> Iterator[Subject]:
    """Yield a subject for each graph. Without `several`, a second graph is an error."""
    run = Run(options.max_memory, options.threads, options.progress, options.max_seconds)
    for file, saved in inputs(options, run, several=several):
        yield Subject(options, file, saved)


class Subject:
    """One graph of the input, with the options as the library's arguments.

    `file` has the graph and its data. After ``--eulerize``, its last edges are the repeats.
    """

    def __init__(self, options: Namespace, file: GraphFile, saved: Saved | None) -> None:
        self.options = options
        self.file = eulerized(file, options) if options.eulerize else file
        self.graph = self.file.graph
        self.saved = saved.trails if saved else None
        self.circuits: bool = saved.problem.circuits if saved else options.circuits
        self.source: Hashable | None = None
        if saved and not self.circuits:
            self.source = self.graph.nodes[saved.problem.start]
        elif options.source is not None:
            self.source = node_named(self.graph, options.source)
        elif options.target is not None:
            # Only the last node was given, so the trails start at their other end.
            start, goal = endpoints(self.graph)
            target = node_named(self.graph, options.target)
            others = {self.graph.nodes[start], self.graph.nodes[goal]} - {target}
            self.source = target if start == goal else others.pop()

    @property
    def method(self) -> str:
        return str(self.options.method or "auto")

    @property
    def distinct(self) -> str:
        return str(self.options.distinct or "traversals")

    @property
    def backend(self) -> str:
        return str(self.options.backend or "auto")

    @property
    def exactly(self) -> dict[str, Any]:
        """The keyword arguments for the exact functions, ``enumerate_*`` and ``count_*``."""
        engine = {"distinct": self.distinct, "method": self.method, "backend": self.backend}
        return self._which | engine | self.limits

    @property
    def searching(self) -> dict[str, Any]:
        """The keyword arguments for the searches, the estimates and the approximate samples."""
        return self._which | {"seed": self.options.seed} | self.limits

    @property
    def limits(self) -> dict[str, Any]:
        """The limits that were given. Each function has its own defaults for the others."""
        given = {name: getattr(self.options, name) for name in _LIMITS}
        return {name: value for name, value in given.items() if value is not None}

    @property
    def _which(self) -> dict[str, Any]:
        return {"allow": self.allow} | ({} if self.circuits else {"source": self.source})

    @cached_property
    def places(self) -> Places:
        from eulerzdd.cli.places import Places

        return Places(self.file, self.options)

    @cached_property
    def allow(self) -> Allow | None:
        return None if self.options.rule is None else self.places.rule(self.options.rule)

    def trails(self) -> TrailSet:
        if self.saved is not None:
            return self.saved if self.allow is None else self.saved.where(self.allow)
        enumerate_ = enumerate_circuits if self.circuits else enumerate_trails
        return enumerate_(self.graph, **self.exactly)

    def nonempty(self) -> TrailSet:
        """Return the set of trails, or raise `NoTrailError` if it is empty."""
        trails = self.trails()
        if trails.reason is not None:
            raise errors.NoTrailError(trails.reason)
        return trails

    def why_none(self, reason: str) -> str:
        """Return the `reason` that there is no trail, and the options that might give one."""
        return errors.Error(reason, *self._ways_to_a_trail()).message

    def _ways_to_a_trail(self) -> Iterator[str]:
        if self.options.eulerize and self.options.rule:
            yield "That holds for these repeats only: a longer walk may obey the rule."
            if self.options.rule == "no-u-turn":
                yield "'postman' makes the fewest U-turns on a shortest walk."
        if self.saved is not None or not pose(self.graph, circuits=self.circuits)[1]:
            return
        weight = weight_column(self.file, None)
        has_weights = weight is None or are_weights(self.file.column(weight))
        if has_weights and is_strongly_connected(self.graph.structure):
            yield "--eulerize repeats edges to mend that."
        undirected = self.file.with_edges(directed=False).graph
        if self.options.directed is None and not pose(undirected, circuits=self.circuits)[1]:
            yield "With --no-directed, which drops the arrows, there is one."
