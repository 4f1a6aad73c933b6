"""A walk with the details that its outputs show: lengths, repeats, street names and shapes."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from eulerzdd.arcs import Mask
from eulerzdd.errors import InputError
from eulerzdd.graph import Floats, Ints
from eulerzdd.labels import LabelledGraph
from eulerzdd.lazy import cached_property
from eulerzdd.streets.town import Town
from eulerzdd.streets.walk import Walk
from eulerzdd.trail import Trail
from eulerzdd.turns.geometry import Geometry

__all__ = ["Itinerary", "street_names"]

# The attributes that may name a street, the best first.
_NAME_COLUMNS = (
    "name",
    "streetname",
    "stname",
    "fullname",
    "street",
    "road",
    "trail",
    "ref",
    "label",
)


@dataclass(frozen=True, eq=False)
class Itinerary:
    """A walk in a graph, which may have more edges than the walk was asked to cover.

    Attributes
    ----------
    darts
        The steps of the walk, as darts of `graph`.
    street_of
        For each edge, the edge that names its street, as in `Town`.
    lengths, required
        The length of each edge, and whether it is required. An edge that the walk's town lacks
        counts as required, with length 0.
    oneway
        For each one-way street, the dart in its legal direction.
    names
        The name of each edge, or "".
    """

    walk: Walk
    graph: LabelledGraph
    darts: Ints
    street_of: Ints
    lengths: Floats
    required: Mask
    oneway: Ints
    geometry: Geometry | None
    names: Sequence[str]

    @classmethod
    def of(
        cls, walk: Walk, graph: LabelledGraph, geometry: Geometry | None, names: Sequence[str]
    ) -> Itinerary:
        """Place `walk` in `graph`: the graph that it was found in, or one that contains it."""
        town, m = walk.town, graph.structure.m
        dart_of = _darts_in(graph, town)
        edge_of = dart_of >> 1

        def spread(values: Any, elsewhere: Any) -> Any:
            whole = np.full(m, elsewhere)
            whole[edge_of] = values
            return whole

        return cls(
            walk,
            graph,
            dart_of[walk.darts >> 1] ^ (walk.darts & 1),
            spread(edge_of[town.street_of], np.arange(m, dtype=np.int32)),
            spread(town.lengths, 0.0),
            spread(town.required, True),
            dart_of[town.oneway],
            geometry,
            names,
        )

    @property
    def in_metres(self) -> bool:
        return self.walk.town.unit == "m"

    @property
    def trail(self) -> Trail:
        """The walk as a `Trail`, the type that the writers take, although it may repeat edges."""
        start = self.graph.vertex(self.walk.vertices[0])
        return Trail(self.graph, start, self.darts.astype(np.int32).tobytes())

    @cached_property
    def streets(self) -> Ints:
        """The edges that stand for the streets."""
        return np.unique(self.street_of)

    @cached_property
    def passes(self) -> Ints:
        """How often each of the `streets` is walked."""
        counts = np.bincount(self.street_of[self.darts >> 1], minlength=self.graph.structure.m)
        return counts[self.streets].astype(np.int32)

    @cached_property
    def step_lengths(self) -> Floats:
        return self.lengths.take(self.darts >> 1)

    @cached_property
    def is_repeat(self) -> Mask:
        """For each step, whether its street was walked before."""
        is_repeat = np.ones(len(self.darts), dtype=np.bool_)
        is_repeat[np.unique(self.street_of[self.darts >> 1], return_index=True)[1]] = False
        return is_repeat

    def length_in_words(self, length: float) -> str:
        """Format a length: from 10 m up to the metre, and in other units to six digits or more."""
        if self.in_metres:
            return f"{length:,.0f} m" if length >= 10 else f"{length:.2g} m"
        return f"{length:,.0f}" if 1e5 <= length < 1e15 else f"{length:,.6g}"

    def summary(self) -> list[str]:
        """Say how long the streets and the walk are, and how good the walk is."""
        walk, words = self.walk, self.length_in_words
        is_wanted = self.required[self.streets]
        covered = self.streets[is_wanted & (self.passes > 0)]
        noun = "line" if self.geometry and self.geometry.is_page else "street"
        streets = f"{len(covered):,} {'' if is_wanted.all() else 'required '}{noun}"
        streets += f"{'s' * (len(covered) != 1)} of length {words(self.lengths[covered].sum())}"

        repeated = self.step_lengths[self.is_repeat].sum()
        optional = self.step_lengths[~self.is_repeat & ~self.required[self.darts >> 1]].sum()
        kind = "closed" if walk.vertices[0] == walk.vertices[-1] else "open"
        route = f"{kind} route of length {words(walk.length)}, of which {words(repeated)}"
        route += f" ({repeated / walk.length:.0%})" if repeated else ""
        route += " is repeated" + f" and {words(optional)} is optional" * bool(optional)

        quality = "no route is shorter"
        if not walk.optimal:
            gap = np.ceil(1e4 * float(1 - walk.bound / walk.length)) / 1e4 if walk.length else 0
            quality = f"not proved the shortest, but none is under {words(walk.bound)}"
            quality += f" ({gap:.2%} less)"
        u_turns = f"{walk.u_turns:,} U-turn{'s' * (walk.u_turns != 1)}"
        return [streets, route, f"{quality}; {u_turns}"]


def _darts_in(graph: LabelledGraph, town: Town) -> Ints:
    """Return, for each edge of the town, the dart of `graph` that runs the same way."""
    darts = np.arange(0, 2 * town.graph.structure.m, 2, dtype=np.int32)
    if graph is town.graph:
        return darts
    try:
        return np.array([graph.dart_of[s] for s in town.graph.steps(darts.tobytes())], np.int32)
    except KeyError as edge:
        raise InputError(f"the walk was found in another graph: this one lacks {edge}") from None


def street_names(columns: Mapping[str, Sequence[Any]], m: int) -> list[str]:
    """Name each of `m` edges by the best of its attributes that has a value.

    >>> street_names({"Name": ["['Elm Row', 'Mill Lane']", None], "ref": ["B1", "B2"]}, 2)
    ['Elm Row / Mill Lane', 'B2']
    """
    by_word = {re.sub(r"[\W_]", "", name.lower()): values for name, values in columns.items()}
    names = [""] * m
    for column in (by_word[word] for word in _NAME_COLUMNS if word in by_word):
        names = [name or _as_name(value) for name, value in zip(names, column, strict=True)]
    return names


def _as_name(value: Any) -> str:
    """Convert an attribute's value to a street name, joining several names with slashes.

    OSMnx gives a list of names to a street that changes its name, and saves that list as text.
    """
    if isinstance(value, str) and value.startswith(("['", '["')):
        value = [a or b for a, b in re.findall(r"'([^']*)'|\"([^\"]*)\"", value)]
    if isinstance(value, list | tuple):
        return " / ".join(map(str, value))
    return "" if value is None or value != value else str(value).strip()  # NaN is blank.
