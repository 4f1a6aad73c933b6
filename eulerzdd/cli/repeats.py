"""``--eulerize``: repeats edges, and reports the repeats on standard error."""

from __future__ import annotations

import heapq
import math
from argparse import Namespace
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from eulerzdd.cli.report import note
from eulerzdd.errors import OutOfTime
from eulerzdd.io.graphs.contents import Columns, GraphFile
from eulerzdd.io.text.names import node_named
from eulerzdd.runtime.run import MORE_TIME, Run

if TYPE_CHECKING:
    from eulerzdd.routes.repeats import Repeats

__all__ = ["are_weights", "eulerized", "weight_column"]

_REPEATS_NAMED = 5
# The time allowed for finding the repeats. --max-seconds limits only the command's own work.
_MAX_SECONDS = 60


def weight_column(file: GraphFile, asked: str | None) -> str | None:
    """Return the name of the column of weights: `asked`, or else ``weight`` if the file has it."""
    return asked or next((name for name in file.columns if name.lower() == "weight"), None)


def are_weights(values: list[Any]) -> bool:
    """Whether all values are finite numbers, 0 or more."""
    return all(isinstance(value, int | float) and 0 <= value < math.inf for value in values)


def eulerized(file: GraphFile, options: Namespace) -> GraphFile:
    """Return the file with the cheapest repeats appended to its edges, and report them."""
    from eulerzdd.routes.repeats import cheapest_repeats

    column, closed = weight_column(file, options.weight), not options.open and not options.target
    words = {} if closed else {"source": options.source, "target": options.target}
    ends: dict[str, Any] = {end: node_named(file.graph, w) for end, w in words.items() if w}
    weights, run = file.column(column) if column else None, Run(max_seconds=_MAX_SECONDS)
    try:
        repeats = cheapest_repeats(file.graph, run, weights, column or "", closed=closed, **ends)
    except OutOfTime as error:
        # Drop the advice to allow more time, since no option raises this limit.
        raise OutOfTime(error.cause, *(way for way in error.ways_out if way != MORE_TIME)) from None
    note(_summary(file, repeats, column))
    _name_longest(repeats, weights)

    def read_columns() -> Columns:
        return {
            name: [*values, *(values[edge] for edge in repeats.edges)]
            for name, values in file.columns.items()
        }

    return replace(file, graph=repeats.graph, read_columns=read_columns)


def _summary(file: GraphFile, repeats: Repeats, column: str | None) -> str:
    number, cost = len(repeats.edges), repeats.cost
    summary = f"--eulerize repeated {number:,} edge{'s' * (number != 1)}"
    if column is not None:
        exact_to_cents = isinstance(cost, float) and round(cost, 2) == cost
        return f"{summary}, adding {f'{cost:.2f}' if exact_to_cents else cost} to {column}"
    if usable := [name for name in file.columns if are_weights(file.column(name))]:
        return f"{summary}, the fewest possible; --weight can name a column: {', '.join(usable)}"
    return summary


def _name_longest(repeats: Repeats, weights: list[Any] | None) -> None:
    """Name the edges whose repeats weigh most, each once, and count the other repeats."""
    times = Counter(repeats.edges)
    named = heapq.nlargest(
        _REPEATS_NAMED, times, key=lambda e: times[e] * (Fraction(weights[e]) if weights else 1)
    )
    joint = "->" if repeats.graph.structure.directed else "--"
    for edge, (u, v, *_) in zip(named, repeats.graph.edges(named), strict=True):
        note(f"  {u} {joint} {v}" + f", {times[edge]:,} times" * (times[edge] > 1))
    if others := len(repeats.edges) - sum(times[edge] for edge in named):
        note(f"  and {others:,} more")
