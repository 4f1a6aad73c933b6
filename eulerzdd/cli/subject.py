"""What a command works on: a graph or a saved set, and the trails that the options ask for."""

from __future__ import annotations

import io
import os
import sys
import tempfile
from argparse import Namespace
from typing import IO, Any

from eulerzdd import api
from eulerzdd.cli.report import note
from eulerzdd.errors import ResourceLimitError
from eulerzdd.io.graphs.contents import GraphFile, Positions
from eulerzdd.io.graphs.positions import read_positions
from eulerzdd.io.graphs.reader import read_graph_file
from eulerzdd.io.store import saved
from eulerzdd.io.text.names import node_named
from eulerzdd.labels import LabelledGraph, as_labelled
from eulerzdd.lazy import cached_property
from eulerzdd.limits import Limits
from eulerzdd.trailset import TrailSet
from eulerzdd.turns.callbacks import Allow

__all__ = ["Subject", "open_input"]

_READING = ("header", "comments", "encoding", "delimiter", "columns")
_FIXED_WHEN_SAVED = ("source", "circuits", "distinct", "method", "directed", "eulerize")
_REPEATS_LISTED = 50
_MAX_FAMILY_EDGES = 5_000_000


def open_input(name: str) -> str | IO[bytes]:
    if name != "-":
        return name
    if sys.stdin is None:
        raise ValueError("standard input is closed")
    return sys.stdin.buffer


class Subject:
    def __init__(self, options: Namespace) -> None:
        self.options = options
        self.limits = Limits(options.max_memory, options.threads, options.progress)
        self.saved: TrailSet | None = None
        self.circuits: bool = options.circuits
        self._file = self._family(options.family) if options.family else self._read(options.graph)
        self.graph = self._eulerized() if options.eulerize else self._file.graph
        if self.saved is None:
            self.source = None if options.source is None else node_named(self.graph, options.source)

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
            return self._file.positions or None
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

    def _family(self, text: str) -> GraphFile:
        from eulerzdd.families import FAMILIES

        name, _, size = text.lower().replace("-", "_").partition(":")
        if name not in FAMILIES or not size.isdecimal() or not int(size):
            raise ValueError(
                f"--family takes NAME:K, such as diamond:8, not {text!r}; "
                f"the names are {', '.join(FAMILIES)}"
            )
        if self.options.directed:
            raise ValueError("the graphs of --family are undirected")
        # Every family's edges are a polynomial in K of degree 1 or 2.
        a, b, c = (FAMILIES[name](k).number_of_edges() for k in (3, 4, 5))
        k = int(size) - 3
        if a + k * (b - a) + k * (k - 1) // 2 * (c - 2 * b + a) > _MAX_FAMILY_EDGES:
            raise ResourceLimitError(f"{text} has more than {_MAX_FAMILY_EDGES:,} edges")
        G = FAMILIES[name](int(size))
        return GraphFile(as_labelled(G), node_data=dict(G.nodes(data=True)))

    def _read(self, name: str) -> GraphFile:
        source, magic = open_input(name), saved.FORMAT.magic
        if isinstance(source, str) and not os.path.isfile(source):
            source = open(source, "rb")  # noqa: SIM115  # a pipe can be opened only once
        if isinstance(source, str):
            with open(source, "rb") as file:
                if file.read(len(magic)) == magic:
                    return self._load(source)
        elif isinstance(source, io.BufferedReader) and source.peek().startswith(magic):
            with tempfile.NamedTemporaryFile() as copy:
                copy.writelines(iter(source.read1, b""))
                copy.flush()
                return self._load(copy.name)
        reading = {option: getattr(self.options, option) for option in _READING}
        return read_graph_file(
            source, format=self.options.input_format, directed=self.options.directed, **reading
        )

    def _load(self, path: str) -> GraphFile:
        for option in _FIXED_WHEN_SAVED:
            if getattr(self.options, option) not in (None, False):
                raise ValueError(f"--{option} does not apply to a saved set, which has its own")
        graph, problem, diagram, reason = saved.read(path, self.limits)
        self.saved = TrailSet(graph, problem, diagram, self.limits, reason)
        self.circuits = problem.circuits
        self.source = None if problem.circuits else graph.nodes[problem.start]
        return GraphFile(graph)

    def _eulerized(self) -> LabelledGraph:
        from eulerzdd.routes.postman import cheapest_repeats

        column, columns = self.options.weight, self._file.columns
        if column is None:
            column = next((name for name in columns if name.lower() == "weight"), None)
        weights = None if column is None else self._file.column(column)
        repeats = cheapest_repeats(self._file.graph, weights, column or "")
        number = len(repeats.edges)
        summary = f"--eulerize repeated {number} edge{'s' * (number != 1)}"
        if column is not None:
            cost = repeats.cost
            exact_to_cents = isinstance(cost, float) and round(cost, 2) == cost
            summary += f", adding {f'{cost:.2f}' if exact_to_cents else cost} to {column}"
        elif columns:
            summary += f", the fewest possible; --weight can name one of {', '.join(columns)}"
        note(summary)
        joint = "->" if repeats.graph.structure.directed else "--"
        for u, v, _ in repeats.steps[:_REPEATS_LISTED]:
            note(f"  {u} {joint} {v}")
        if number > _REPEATS_LISTED:
            note(f"  and {number - _REPEATS_LISTED} more")
        return repeats.graph
