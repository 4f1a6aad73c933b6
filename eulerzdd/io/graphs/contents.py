"""What every graph reader returns."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from eulerzdd.errors import FileFormatError
from eulerzdd.io.text.headers import AXES, plain, position_columns
from eulerzdd.io.text.values import as_point, column_values
from eulerzdd.labels import LabelledGraph
from eulerzdd.lazy import cached_property

__all__ = ["Columns", "GraphFile", "Positions"]

Columns: TypeAlias = dict[str, list[Any]]
Positions: TypeAlias = dict[Hashable, tuple[float, float]]


@dataclass(frozen=True, eq=False)
class GraphFile:
    """A graph, with its edges in the file's order, and what else the file says about it.

    `end_names` are the headings of a table's two node columns.
    """

    graph: LabelledGraph
    read_columns: Callable[[], Columns] = dict
    node_data: dict[Hashable, dict[str, Any]] = field(default_factory=dict)
    end_names: tuple[str, str] = ("source", "target")

    @cached_property
    def columns(self) -> Columns:
        """Each further column, with a value or None for every edge. Parsed on first use."""
        return self.read_columns()

    def column(self, name: str) -> list[Any]:
        """The column of that name, in any case, or `FileFormatError`.

        If it holds only text, as all do in the GraphML of OSMnx, numbers are read from that.
        """
        for found in (name, *self.columns):
            if found in self.columns and plain(found) == plain(name):
                values = self.columns[found]
                if not all(value is None or isinstance(value, str) for value in values):
                    return values
                return column_values([value or "" for value in values], ",")
        there = ", ".join(map(repr, self.columns)) or "none"
        raise FileFormatError(f"the edges have no column {name!r}; the file has {there}")

    @cached_property
    def positions(self) -> Positions:
        """The position of each node that has one, from its own data or that of an edge."""
        found = {node: p for node, data in self.node_data.items() if (p := _position(data))}
        for side, end in enumerate(self.end_names):
            if axes := position_columns(list(self.columns), end, side + 1):
                nodes = self.graph.labels(self.graph.structure.ends[:, side])
                for node, x, y in zip(nodes, *map(self.columns.__getitem__, axes), strict=True):
                    if point := as_point(x, y):
                        found.setdefault(node, point)
        return found


def _position(data: dict[str, Any]) -> tuple[float, float] | None:
    named = {plain(str(name)): value for name, value in data.items()}
    place = named.get("pos", named.get("position", named.get("graphics")))
    if isinstance(place, str):
        place = place.strip("()[]! ").replace(",", " ").split()
    if isinstance(place, list | tuple) and len(place) in (2, 3):
        return as_point(place[0], place[1])
    if isinstance(place, dict):
        named.update(place)
    return next((as_point(named[x], named[y]) for x, y in AXES if {x, y} <= named.keys()), None)
