"""What a command works on: a graph or a saved set, and the trails that the options ask for."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING, Any

from eulerzdd import api, errors
from eulerzdd.api.posing import pose
from eulerzdd.cli.inputs import Saved, inputs
from eulerzdd.cli.repeats import are_weights, eulerized, weight_column
from eulerzdd.cli.report import explain
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.text.names import node_named
from eulerzdd.lazy import cached_property
from eulerzdd.limits import Limits
from eulerzdd.structure.endpoints import endpoints, is_strongly_connected
from eulerzdd.trailset import TrailSet
from eulerzdd.turns.callbacks import Allow

if TYPE_CHECKING:
    from eulerzdd.cli.places import Places

__all__ = ["Subject", "subjects"]


def subjects(options: Namespace, *, several: bool = False) -> Iterator[Subject]:
    """One for each graph of the input. Without `several`, a second graph is an error."""
    limits = Limits(options.max_memory, options.threads, options.progress)
    for file, saved in inputs(options, limits, several=several):
        yield Subject(options, limits, file, saved)


class Subject:
    """`file` has the graph and its data; after ``--eulerize``, with the repeats as last edges."""

    def __init__(
        self, options: Namespace, limits: Limits, file: GraphFile, saved: Saved | None
    ) -> None:
        self.options, self.limits = options, limits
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
        """The arguments that the enumerations and the counts share."""
        engine = {"distinct": self.distinct, "method": self.method, "backend": self.backend}
        return self._which | engine | vars(self.limits)

    @property
    def searching(self) -> dict[str, Any]:
        """The arguments of the searches for one trail."""
        seconds = {"max_seconds": self.options.max_seconds} if self.options.max_seconds else {}
        return self._which | {"seed": self.options.seed} | seconds

    @property
    def walking(self) -> dict[str, Any]:
        """The arguments of the estimates and the approximate samples."""
        return self.searching | {"threads": self.limits.threads, "progress": self.limits.progress}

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
        enumerate_ = api.enumerate_circuits if self.circuits else api.enumerate_trails
        return enumerate_(self.graph, **self.exactly)

    def nonempty(self) -> TrailSet:
        trails = self.trails()
        if trails.reason is not None:
            raise errors.NoTrailError(trails.reason)
        return trails

    def why_none(self, reason: str) -> str:
        """The `reason` that there is no trail, and each option that would give one."""
        sentences = [explain(reason)]
        if self.saved is None and pose(self.graph, circuits=self.circuits)[1]:
            weight = weight_column(self.file, None)
            has_weights = weight is None or are_weights(self.file.column(weight))
            if has_weights and is_strongly_connected(self.graph.structure):
                sentences.append("--eulerize repeats edges to mend that.")
            undirected = self.file.with_edges(directed=False).graph
            if self.options.directed is None and not pose(undirected, circuits=self.circuits)[1]:
                sentences.append("With --no-directed, which drops the arrows, there is one.")
        return " ".join([sentences[0] + "." * (len(sentences) > 1), *sentences[1:]])
