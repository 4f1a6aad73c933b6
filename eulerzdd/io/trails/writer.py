"""Writes trails as text, JSON lines, CSV or pairs."""

from __future__ import annotations

import json
import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from numbers import Integral
from typing import IO, Any, NamedTuple, TypeAlias

import numpy as np
from _eulerzdd.io import Pieces
from numpy.typing import NDArray

from eulerzdd.answers import Route
from eulerzdd.errors import InputError
from eulerzdd.graph import Ints
from eulerzdd.io.formats import TRAIL_FORMATS
from eulerzdd.io.text.headers import plain
from eulerzdd.io.text.names import Names, csv_cell
from eulerzdd.labels import LabelledGraph
from eulerzdd.lazy import cached_property
from eulerzdd.trail import Trail, darts_of, graph_of, start_of

__all__ = ["Facts", "Written", "json_values", "with_facts", "write_trails"]

Written: TypeAlias = Iterable[Trail | tuple[Any, Trail] | Route]

# Steps are turned into text in blocks of this many. For a graph with no more darts than this, the
# text of every dart is made once and cached.
_BLOCK = 1 << 13


class Facts(NamedTuple):
    """What is known of a trail beside its steps. `cost_name` is the word for its cost."""

    number: int | None
    cost: Any = None
    bound: Any = None
    optimal: bool | None = None
    u_turns: int | None = None
    cost_name: str = "cost"

    def __str__(self) -> str:
        if self.number is None and self.cost is None:
            return ""
        parts = [] if self.number is None else [f"trail {_integer(self.number)}"]
        parts += [f"{name} {value}" for name, value in self.costs.items()]
        return ", ".join(parts)

    @property
    def costs(self) -> dict[str, str]:
        """The cost, and the bound of a route that is not proved optimal."""
        known = {self.cost_name: self.cost, "bound": None if self.optimal else self.bound}
        return {name: _cost(value) for name, value in known.items() if value is not None}

    @property
    def json(self) -> str:
        """The facts as members of a JSON object, each with a comma after it."""
        members = "" if self.number is None else f'"index":{_integer(self.number)},'
        for name, value in (self.cost_name, self.cost), ("bound", self.bound):
            if value is not None:
                members += f'"{name}":{_cost(value) if abs(value) < math.inf else "null"},'
        for name, value in ("optimal", self.optimal), ("u_turns", self.u_turns):
            if value is not None:
                members += f'"{name}":{json.dumps(value)},'
        return members


def with_facts(trails: Written, first_index: int | None) -> Iterator[tuple[Trail, Facts]]:
    """Yield each trail with its facts. With a `first_index`, trails are numbered from it."""
    for position, item in enumerate(trails):
        index = None if first_index is None else first_index + position
        if isinstance(item, Trail):
            yield item, Facts(index)
        elif isinstance(item, Route):
            yield item.trail, Facts(index, item.total, item.bound, item.optimal)
        elif isinstance(item[0], Facts):
            yield item[1], item[0]
        else:
            yield item[1], Facts(index, item[0])


def write_trails(
    trails: Written,
    out: IO[str],
    format: str = "text",
    *,
    first_index: int | None = None,
    edge_data: Mapping[str, Sequence[Any]] | None = None,
) -> int:
    """Write trails as they come, and return how many there were.

    Each item is a trail, a route, or a pair ``(cost, trail)`` or ``(facts, trail)``. With
    `first_index`, the trails are numbered from it. CSV always numbers them, by default from 0. CSV
    also shows `edge_data`: columns with a value for each edge.

    >>> import sys
    >>> from eulerzdd.api.routes import find_trail
    >>> write_trails([(2.5, find_trail([("a", "b c"), ("a", "b c")]))], sys.stdout, first_index=7)
    a -> "b c" -1-> a  # trail 7, cost 2.5
    1
    """
    if format not in TRAIL_FORMATS:
        raise InputError(f"unknown format {format!r}; choose from {', '.join(TRAIL_FORMATS)}")
    writer, written = None, 0
    for trail, facts in with_facts(trails, first_index):
        graph = graph_of(trail)
        if writer is None or writer.graph is not graph:
            writer = _Csv(graph, edge_data or {}) if format == "csv" else _STYLES[format](graph)
        out.writelines(writer.spell(trail, written, facts))
        written += 1
    return written


class _Speller:
    """Turns steps into text by a template.

    Each part of the template is fixed text, or a pair of a role and a table of texts. The role says
    what indexes the table: the step's ``tail``, ``head``, ``edge`` or ``key``. With the role
    ``key_and_way`` the table has two texts for each key, and the second is for a loop that is
    walked backwards.
    """

    def __init__(self, graph: LabelledGraph, *template: str | tuple[str, Sequence[str]]) -> None:
        self._graph = graph
        self._pieces = Pieces()
        parts = [("fixed", [part]) if isinstance(part, str) else part for part in template]
        tables = {id(table): table for _, table in parts}
        offsets = {identity: self._pieces.extend(table) for identity, table in tables.items()}
        self._parts = [(role, offsets[id(table)]) for role, table in parts]

    def __call__(self, darts: Ints) -> Iterable[str]:
        if 2 * self._graph.structure.m <= _BLOCK:
            return [self._text_of_dart.join(darts)]
        blocks = (darts[i : i + _BLOCK] for i in range(0, len(darts), _BLOCK))
        return (self._pieces.join(self._rows(block)) for block in blocks)

    @cached_property
    def _text_of_dart(self) -> Pieces:
        darts = np.arange(2 * self._graph.structure.m, dtype=np.int32)
        texts = Pieces()
        texts.extend(map(self._pieces.join, self._rows(darts)))
        return texts

    def _rows(self, darts: Ints) -> Ints:
        """Return a row for each dart: for each part of the template, the index of its text."""
        rows = np.empty((len(darts), len(self._parts)), dtype=np.int32)
        for column, (role, offset) in zip(rows.T, self._parts, strict=True):
            column[:] = offset if role == "fixed" else offset + self._index(role, darts)
        return rows

    def _index(self, role: str, darts: Ints) -> NDArray[Any]:
        structure = self._graph.structure
        if role == "edge":
            return darts >> 1
        if role in ("tail", "head"):
            return structure.vertex_at.take(darts ^ (role == "head"))
        marks = self._key_and_loop.take(darts >> 1).astype(np.int32)
        return marks >> 1 if role == "key" else marks & (darts | ~1)

    @cached_property
    def _key_and_loop(self) -> NDArray[Any]:
        """For each edge, twice the index of its key, plus 1 if it is a loop.

        The array has the smallest integer type that holds these, so that it fits the CPU cache.
        """
        distinct, places = self._graph.numbered_keys
        marks = 2 * places + self._graph.structure.loops
        return marks.astype(np.min_scalar_type(2 * len(distinct)))


class _Style(ABC):
    """Turns the trails of one graph into the text of one format."""

    def __init__(self, graph: LabelledGraph) -> None:
        self.graph = graph

    @abstractmethod
    def spell(self, trail: Trail, position: int, facts: Facts) -> Iterator[str]:
        """Yield the text of a trail, in pieces. `position` trails were written before it."""


def _integer(index: int) -> str:
    """Write an index, which may have more digits than `str` allows."""
    return str(Decimal(index))


def _cost(cost: float) -> str:
    """Write a cost without the noise that summing leaves in a float's last digits."""
    return str(cost) if isinstance(cost, int) else f"{float(cost):.12g}"


class _Text(_Style):
    """``a -> b -1-> a ~> a``: a key other than 0 is in the arrow, and ``~`` is a reversed loop."""

    def __init__(self, graph: LabelledGraph) -> None:
        super().__init__(graph)
        self._nodes = Names(graph.nodes).quoted(r"[\s,]|^[#{(\[]")
        keys = graph.numbered_keys[0]
        arrows = [
            f"{shaft}>" if key == 0 else f"{shaft}{word}{shaft}>"
            for key, word in zip(keys, Names(keys).words, strict=True)
            for shaft in "-~"
        ]
        quoted = ('"' + a.replace('"', '""') + '"' if " " in a else a for a in arrows)
        self._steps = _Speller(
            graph, ("key_and_way", [f" {a} " for a in quoted]), ("head", self._nodes)
        )

    def spell(self, trail: Trail, position: int, facts: Facts) -> Iterator[str]:
        yield self._nodes[start_of(trail)]
        yield from self._steps(darts_of(trail))
        yield f"  # {remark}\n" if (remark := str(facts)) else "\n"


class _Pairs(_Style):
    """``(a,b)`` for each step, and an empty line between trails."""

    def __init__(self, graph: LabelledGraph) -> None:
        super().__init__(graph)
        nodes = Names(graph.nodes).quoted("[(),#%]|^/")
        self._steps = _Speller(graph, "(", ("tail", nodes), ",", ("head", nodes), ")\n")

    def spell(self, trail: Trail, position: int, facts: Facts) -> Iterator[str]:
        yield ("\n" if position else "") + (f"# {remark}\n" if (remark := str(facts)) else "")
        yield from self._steps(darts_of(trail))


class _Csv(_Style):
    """A row for each step."""

    _OWN_COLUMNS = frozenset(["trail", "cost", "bound", "source", "target", "key", "reversed"])

    def __init__(self, graph: LabelledGraph, edge_data: Mapping[str, Sequence[Any]]) -> None:
        super().__init__(graph)
        structure = graph.structure
        nodes = Names(graph.nodes).quoted("[,;]", spreadsheet=True)
        keys = Names(graph.numbered_keys[0]).quoted("[,;]", spreadsheet=True)
        has_ways = not structure.directed and bool(structure.loops.any())
        self._header = "source,target" + ",key" * graph.keyed + ",reversed" * has_ways
        rest = [f",{key}" * graph.keyed + f",{way}" * has_ways for key in keys for way in "01"]
        for name in edge_data:
            self._header += "," + csv_cell("edge_" * (plain(name) in self._OWN_COLUMNS) + name)
        cells = [("edge", [f",{csv_cell(v)}" for v in values]) for values in edge_data.values()]
        # Each row begins with a newline, which no name contains. `spell` replaces it with the cells
        # that all rows of a trail share: its number and costs.
        self._steps = _Speller(
            graph, "\n", ("tail", nodes), ",", ("head", nodes), ("key_and_way", rest), *cells
        )

    def spell(self, trail: Trail, position: int, facts: Facts) -> Iterator[str]:
        costs, index = facts.costs, position if facts.number is None else facts.number
        if not position:
            yield ",".join(["trail", *costs, f"{self._header}\n"])
        opening = ",".join([f"\n{_integer(index)}", *costs.values(), ""])
        for block in self._steps(darts_of(trail)):
            if block:
                yield block.replace("\n", opening)[1:] + "\n"


class _JsonLines(_Style):
    """An object for each trail."""

    def __init__(self, graph: LabelledGraph) -> None:
        super().__init__(graph)
        self._nodes = _json_words(graph.nodes)
        self._heads = _Speller(graph, ",", ("head", self._nodes))
        self._keys = _Speller(graph, ",", ("key", _json_words(graph.numbered_keys[0])))
        self._has_ways = not graph.structure.directed and graph.structure.loops.any()

    def spell(self, trail: Trail, position: int, facts: Facts) -> Iterator[str]:
        darts = darts_of(trail)
        yield f'{{{facts.json}"vertices":[{self._nodes[start_of(trail)]}'
        yield from self._heads(darts)
        if self.graph.keyed:
            keys = iter(self._keys(darts))
            yield '],"keys":[' + next(keys)[1:]
            yield from keys
        if self._has_ways:
            yield '],"reversed_loops":[' + ",".join(map(str, trail.reversed_loops))
        yield "]}\n"


_STYLES: dict[str, type[_Text | _JsonLines | _Pairs]] = {
    "text": _Text,
    "jsonl": _JsonLines,
    "pairs": _Pairs,
}


def json_values(values: Sequence[Hashable]) -> Sequence[Hashable]:
    """Return the values if JSON can hold them all, and else a different word for each."""
    if set(map(type, values)) <= {int, str}:
        return values
    return values if all(map(_is_json, values)) else Names(values).words


def _is_json(value: object) -> bool:
    if isinstance(value, tuple):
        return all(map(_is_json, value))
    return isinstance(value, str | Integral) or (isinstance(value, float) and math.isfinite(value))


def _json_words(values: Sequence[Hashable]) -> list[str]:
    encode = json.JSONEncoder(separators=(",", ":"), ensure_ascii=False, default=int).encode
    words = [str(value) if type(value) is int else encode(value) for value in json_values(values)]
    return [
        w if w.isprintable() else json.dumps(json.loads(w), separators=(",", ":")) for w in words
    ]
