"""``--eulerize``: repeats edges, and says which."""

from __future__ import annotations

import math
from argparse import Namespace
from dataclasses import replace
from typing import Any

from eulerzdd.cli.report import note
from eulerzdd.io.graphs.contents import Columns, GraphFile
from eulerzdd.io.text.names import node_named

__all__ = ["are_weights", "eulerized", "weight_column"]

_REPEATS_LISTED = 50


def weight_column(file: GraphFile, asked: str | None) -> str | None:
    return asked or next((name for name in file.columns if name.lower() == "weight"), None)


def are_weights(values: list[Any]) -> bool:
    return all(isinstance(value, int | float) and 0 <= value < math.inf for value in values)


def eulerized(file: GraphFile, options: Namespace) -> GraphFile:
    """The file with the repeats as its last edges."""
    from eulerzdd.routes.postman import cheapest_repeats

    column, closed = weight_column(file, options.weight), not options.open and not options.target
    words = {} if closed else {"source": options.source, "target": options.target}
    ends: dict[str, Any] = {end: node_named(file.graph, w) for end, w in words.items() if w}
    weights = file.column(column) if column else None
    repeats = cheapest_repeats(file.graph, weights, column or "", closed=closed, **ends)
    number = len(repeats.edges)
    summary = f"--eulerize repeated {number} edge{'s' * (number != 1)}"
    if column is not None:
        cost = repeats.cost
        exact_to_cents = isinstance(cost, float) and round(cost, 2) == cost
        summary += f", adding {f'{cost:.2f}' if exact_to_cents else cost} to {column}"
    elif usable := [name for name in file.columns if are_weights(file.column(name))]:
        summary += f", the fewest possible; --weight can name a column: {', '.join(usable)}"
    note(summary)
    joint = "->" if repeats.graph.structure.directed else "--"
    for u, v, *_ in repeats.steps[:_REPEATS_LISTED]:
        note(f"  {u} {joint} {v}")
    if number > _REPEATS_LISTED:
        note(f"  and {number - _REPEATS_LISTED} more")

    def read_columns() -> Columns:
        return {
            name: [*values, *(values[edge] for edge in repeats.edges)]
            for name, values in file.columns.items()
        }

    return replace(file, graph=repeats.graph, read_columns=read_columns)
