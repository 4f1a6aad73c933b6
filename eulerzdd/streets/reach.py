"""Finds which streets one walk can cover, and why it cannot cover the others.

Within a strongly connected component a walk can go anywhere. A closed walk stays in one component,
and an open walk follows a path in the DAG of components. The *largest part* is the component, or
the path, with the greatest length of required streets.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from eulerzdd.arcs import Mask
from eulerzdd.errors import InputError, NoTrailError
from eulerzdd.graph import Multigraph
from eulerzdd.labels import Step
from eulerzdd.streets.town import Town
from eulerzdd.wording import Words, note, option, say

__all__ = ["Ends", "NoWalkError", "Reach", "Stranded", "largest"]

_PARTS_NAMED = 3
_REASONS = ("cannot be reached", "cannot be left", "on another branch", "not connected")
_OPEN = Words("closed=False", "--open")


class Ends(NamedTuple):
    """The first and the last vertex of a walk. None leaves an end free."""

    start: int | None
    goal: int | None
    closed: bool

    @classmethod
    def of(cls, town: Town, source: Hashable | None, target: Hashable | None, closed: bool) -> Ends:
        """Look up the nodes that the user named."""
        start, goal = (None if end is None else town.graph.vertex(end) for end in (source, target))
        if not closed:
            return cls(start, goal, False)
        if goal not in (None, start):
            raise InputError(
                say("a closed walk ends where it starts, so it takes no {}", option("target")),
                say("Add {}.", _OPEN),
            )
        return cls(start, start, True)


@dataclass(frozen=True)
class Stranded:
    """A connected group of required streets that lies outside the largest walkable part.

    Attributes
    ----------
    reason : str
        How the streets relate to that part: "cannot be reached", "cannot be left" or "not
        connected". For an open walk it may also be "on another branch": the streets can be reached
        and left, but a walk that takes them misses others.
    streets : tuple
        Their edges, as the graph names them.
    length : int or float
        Their total length.
    node
        A node among them.
    position : tuple of float, or None
        Where that node lies, if the graph has positions.
    """

    reason: str
    streets: tuple[Step, ...]
    length: int | float
    node: Hashable
    position: tuple[float, ...] | None

    def __repr__(self) -> str:
        return f"<Stranded {self}>"

    def __str__(self) -> str:
        return _described(self, None)


class NoWalkError(NoTrailError):
    """No one walk covers all required streets.

    Attributes
    ----------
    parts : tuple of Stranded
        The streets outside the largest part that can be walked, the longest group first.
    length : int or float
        Their total length.
    """

    parts: tuple[Stranded, ...] = ()
    length: int | float = 0


def largest(
    town: Town,
    *,
    source: Hashable | None = None,
    target: Hashable | None = None,
    closed: bool = True,
) -> Town:
    """Return the town with only its largest part required. A warning lists what is left out."""
    reach = Reach(town, Ends.of(town, source, target, closed))
    reach.note_left_out()
    return replace(town, required=town.required & (reach.legs >= 0))


class Reach:
    """The largest part of a town that one walk with these ends can cover.

    Attributes
    ----------
    legs
        For each edge, its place along the walk's path of strongly connected components: ``2i``
        inside the i-th component, ``2i + 1`` for the arc to the next, and -1 off the path.
    usable
        Whether each edge lies on some way from the first of those components to the last.
    """

    def __init__(self, town: Town, ends: Ends) -> None:
        self._town, self._ends = town, ends
        self._dag, self._component_of = _condensation(town)
        self._tails, self._heads = self._component_of[town.graph.structure.ends].T
        self._path, arcs = self._heaviest_path()
        place = np.full(len(self._dag), -1)
        place[self._path] = 2 * np.arange(len(self._path))
        self.legs = np.where(self._tails == self._heads, place[self._tails], -1)
        self.legs[arcs] = 2 * np.arange(len(arcs)) + 1
        self.usable: Mask = self._after(self._path[:1]) & self._before(self._path[-1:])
        self._outside = town.streets[(town.required & (self.legs < 0))[town.streets]]

    def require_all(self) -> None:
        """Raise `NoWalkError` unless the part has every required street."""
        if len(self._outside):
            raise self._error()

    def note_left_out(self) -> tuple[Stranded, ...]:
        """Warn of the required streets outside the part, and return them.

        Raises `NoWalkError` instead if that is all of them.
        """
        if not len(self._outside):
            return ()
        if self._is_empty:
            raise self._error()
        parts = self._stranded()
        note(f"the largest part that can be walked leaves out {self._listed(parts)}")
        return parts

    @property
    def _is_empty(self) -> bool:
        return not (self._town.required & (self.legs >= 0)).any()

    def _heaviest_path(self) -> tuple[list[int], list[int]]:
        """Return the components of the largest part in walking order, and the arcs between them.

        This is a longest path in the DAG of components, found in topological order.
        """
        town, (start, goal, closed) = self._town, self._ends
        first, last = (None if v is None else int(self._component_of[v]) for v in (start, goal))
        inside, arcs_into = [0] * len(self._dag), defaultdict(list)
        columns = (column[town.streets].tolist() for column in (self._tails, self._heads))
        required, many = town.required.tolist(), len(town.required) + 1
        for street, tail, head in zip(town.streets.tolist(), *columns, strict=True):
            # Compare paths by length, and break ties by the number of streets, since some have
            # length 0.
            worth = required[street] * (town.exact.whole[street] * many + 1)
            if tail == head:
                inside[tail] += worth
            elif not closed:
                arcs_into[head].append((street, tail, worth))

        best: dict[int, int] = {}  # the worth of the best path that ends in each component
        came_by: dict[int, int] = {}
        for here in nx.topological_sort(self._dag):
            before = 0 if first in (None, here) else -1
            for street, tail, worth in arcs_into[here]:
                if tail in best and best[tail] + worth > before:
                    before, came_by[here] = best[tail] + worth, street
            if before >= 0:
                best[here] = before + inside[here]
        if last is not None and last not in best:
            source, target = (town.graph.nodes[v or 0] for v in (start, goal))
            raise NoWalkError(f"no way leads from {source!r} to {target!r}")
        path, arcs = [max(best, key=best.__getitem__) if last is None else last], []
        while path[-1] in came_by:
            arcs.append(came_by[path[-1]])
            path.append(int(self._tails[arcs[-1]]))
        return path[::-1], arcs[::-1]

    def _after(self, components: list[int]) -> Mask:
        """The edges that can be reached from these components."""
        return np.isin(self._tails, _reached(self._dag, components))

    def _before(self, components: list[int]) -> Mask:
        """The edges from which these components can be reached."""
        return np.isin(self._heads, _reached(self._dag.reverse(copy=False), components))

    def _stranded(self) -> tuple[Stranded, ...]:
        """Split the required streets outside the part by reason, and then into connected groups."""
        outside, structure = self._outside, self._town.graph.structure
        pieces = structure.components()
        home = pieces[np.argmax(self._component_of == self._path[0])]
        is_loose = pieces[structure.ends[:, 0]] != home
        cases = [is_loose, ~self._after(self._path), ~self._before(self._path)]
        reasons = np.select(cases, [3, 0, 1], default=2)
        parts = []
        for number, reason in enumerate(_REASONS):
            streets = outside[reasons[outside] == number]
            ends = structure.ends[streets]
            groups = Multigraph(structure.n, ends).components()[ends[:, 0]]
            order = np.argsort(groups, kind="stable")
            borders = np.flatnonzero(np.diff(groups[order])) + 1
            parts += [self._part(reason, g) for g in np.split(streets[order], borders) if len(g)]
        return tuple(sorted(parts, key=lambda part: -part.length))

    def _part(self, reason: str, streets: NDArray[np.intp]) -> Stranded:
        town, graph = self._town, self._town.graph
        # Name a node on the stranded side: the head of a street that cannot be left, and otherwise
        # the tail.
        vertex = graph.structure.ends[streets[0], int(reason == "cannot be left")]
        position = None if town.geometry is None else tuple(town.geometry.points[vertex].tolist())
        edges = town.names(streets)
        return Stranded(reason, edges, town.length(streets), graph.nodes[vertex], position)

    def _listed(self, parts: tuple[Stranded, ...]) -> str:
        """Say how much lies outside the part, and describe the longest groups."""
        town = self._town
        total = _amount(len(self._outside), town.length(self._outside), town)
        named = [_described(part, town) for part in parts[:_PARTS_NAMED]]
        if others := len(parts) - len(named):
            named.append(f"and {others:,} smaller group{'s' * (others > 1)}")
        return named[0] if len(parts) == 1 else f"{total}: {'; '.join(named)}"

    def _error(self) -> NoWalkError:
        town, (start, _, closed) = self._town, self._ends
        ways_out = []
        if not self._is_empty:
            kept = town.streets[(town.required & (self.legs >= 0))[town.streets]]
            how = Words("largest_part(G, ...) keeps", "--largest walks")
            ways_out.append(
                say("{} the other {}.", how, _amount(len(kept), town.length(kept), town))
            )
        if closed and not len(Reach(town, Ends(start, None, False))._outside):
            ways_out.append(say("With {}, one walk covers them all.", _OPEN))
        parts, walk = self._stranded(), "a closed walk" if closed else "one walk"
        origin = "" if start is None else f" from {town.graph.nodes[start]!r}"
        error = NoWalkError(f"{walk}{origin} must miss {self._listed(parts)}", *ways_out)
        error.parts, error.length = parts, town.length(self._outside)
        return error


def _condensation(town: Town) -> tuple[nx.DiGraph[int], NDArray[np.intp]]:
    """The DAG of the strongly connected components, and the component of each vertex."""
    structure = town.graph.structure
    # Merging what two-way streets join leaves NetworkX a far smaller graph.
    merged = Multigraph(structure.n, structure.ends[~town.oneway]).components()
    names, places = np.unique(merged, return_inverse=True)
    D: nx.DiGraph[int] = nx.empty_graph(len(names), nx.DiGraph)
    D.add_edges_from(places[structure.ends[town.oneway]].tolist())
    dag = nx.condensation(D)
    return dag, np.array([dag.graph["mapping"][place] for place in D])[places]


def _reached(dag: nx.DiGraph[int], sources: Iterable[int]) -> list[int]:
    return list(chain.from_iterable(nx.bfs_layers(dag, list(sources))))


def _amount(streets: int, length: float, town: Town | None) -> str:
    """Format a number of streets, with their length unless the town has no weights."""
    counted = f"{streets:,} street{'s' * (streets != 1)}"
    if town is not None and town.weight_name is None:
        return counted
    number = f"{length:,.0f}" if length >= 100 else f"{length:.3g}"
    unit = town and town.unit
    return f"{counted} ({number} {unit})" if unit else f"{counted} (length {number})"


def _described(part: Stranded, town: Town | None) -> str:
    place = repr(part.node)
    if part.position is not None and part.position != part.node:
        place += f" ({', '.join(f'{axis:.8g}' for axis in part.position)})"
    verb = "" if part.reason.startswith("cannot") else "are " if part.streets[1:] else "is "
    return f"{_amount(len(part.streets), part.length, town)} at {place} that {verb}{part.reason}"
