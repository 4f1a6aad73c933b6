"""What a command works on: a graph or a saved set, and the trails that the options ask for."""

from __future__ import annotations

import math
from argparse import Namespace
from collections.abc import Hashable, Iterator
from dataclasses import replace
from typing import Any

from eulerzdd import api
from eulerzdd.api.posing import pose
from eulerzdd.cli.inputs import Saved, inputs, open_input
from eulerzdd.cli.report import explain, note
from eulerzdd.io.graphs.contents import Columns, GraphFile, Positions
from eulerzdd.io.graphs.positions import read_positions
from eulerzdd.io.text.names import node_named
from eulerzdd.lazy import cached_property
from eulerzdd.limits import Limits
from eulerzdd.structure.endpoints import is_strongly_connected
from eulerzdd.trailset import TrailSet
from eulerzdd.turns.callbacks import Allow

__all__ = ["Subject", "subjects"]

_REPEATS_LISTED = 50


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
        self.file = _eulerized(file, options.weight) if options.eulerize else file
        self.graph = self.file.graph
        self.saved = saved.trails if saved else None
        self.circuits: bool = saved.problem.circuits if saved else options.circuits
        self.source: Hashable | None = None
        if saved and not self.circuits:
            self.source = self.graph.nodes[saved.problem.start]
        elif options.source is not None:
            self.source = node_named(self.graph, options.source)

    @property
    def method(self) -> str:
        return str(self.options.method or "auto")

    @property
    def distinct(self) -> str:
        return str(self.options.distinct or "traversals")

    @property
    def arguments(self) -> dict[str, Any]:
        """Those that the enumerations and the counts share."""
        which = {} if self.circuits else {"source": self.source, "distinct": self.distinct}
        return {**which, "method": self.method, **vars(self.limits)}

    @cached_property
    def positions(self) -> Positions | None:
        if self.options.positions is None:
            return self.file.positions or None
        return read_positions(open_input(self.options.positions), self.graph)

    def require_positions(self, purpose: str) -> Positions:
        if self.positions is None:
            raise ValueError(
                f"{purpose} needs the nodes' positions, and the input has none; "
                "give a table of node,x,y with --positions"
            )
        return self.positions

    @cached_property
    def allow(self) -> Allow | None:
        name = self.options.rule
        if name is None:
            return None
        from eulerzdd import rules

        if name == "no-u-turn":
            return rules.no_u_turn
        make = rules.a_trail if name == "a-trail" else rules.no_crossing
        return make(self.graph, self.require_positions(f"--rule {name}"))

    def trails(self) -> TrailSet:
        if self.saved is not None:
            return self.saved if self.allow is None else self.saved.where(self.allow)
        if self.distinct == "vertices":
            raise ValueError("--distinct vertices goes with no --rule, and no diagram holds it")
        enumerate_ = api.enumerate_circuits if self.circuits else api.enumerate_trails
        return enumerate_(self.graph, allow=self.allow, **self.arguments)

    def why_none(self, reason: str) -> str:
        """The `reason` that there is no trail, and each option that would give one."""
        sentences = [explain(reason)]
        if self.saved is None and pose(self.graph, circuits=self.circuits)[1]:
            weight = _weight_column(self.file, None)
            has_weights = weight is None or _are_weights(self.file.column(weight))
            if has_weights and is_strongly_connected(self.graph.structure):
                sentences.append("--eulerize repeats edges to mend that.")
            undirected = self.file.with_edges(directed=False).graph
            if self.options.directed is None and not pose(undirected, circuits=self.circuits)[1]:
                sentences.append("With --no-directed, which drops the arrows, there is one.")
        return " ".join([sentences[0] + "." * (len(sentences) > 1), *sentences[1:]])


def _weight_column(file: GraphFile, asked: str | None) -> str | None:
    return asked or next((name for name in file.columns if name.lower() == "weight"), None)


def _are_weights(values: list[Any]) -> bool:
    return all(isinstance(value, int | float) and 0 <= value < math.inf for value in values)


def _eulerized(file: GraphFile, weight: str | None) -> GraphFile:
    from eulerzdd.routes.postman import cheapest_repeats

    column = _weight_column(file, weight)
    repeats = cheapest_repeats(file.graph, file.column(column) if column else None, column or "")
    number = len(repeats.edges)
    summary = f"--eulerize repeated {number} edge{'s' * (number != 1)}"
    if column is not None:
        cost = repeats.cost
        exact_to_cents = isinstance(cost, float) and round(cost, 2) == cost
        summary += f", adding {f'{cost:.2f}' if exact_to_cents else cost} to {column}"
    elif usable := [name for name in file.columns if _are_weights(file.column(name))]:
        summary += f", the fewest possible; --weight can name one of {', '.join(usable)}"
    note(summary)
    joint = "->" if repeats.graph.structure.directed else "--"
    for u, v, _ in repeats.steps[:_REPEATS_LISTED]:
        note(f"  {u} {joint} {v}")
    if number > _REPEATS_LISTED:
        note(f"  and {number - _REPEATS_LISTED} more")

    def read_columns() -> Columns:
        return {
            name: [*values, *(values[edge] for edge in repeats.edges)]
            for name, values in file.columns.items()
        }

    return replace(file, graph=repeats.graph, read_columns=read_columns)
