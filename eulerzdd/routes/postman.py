"""Repeats the cheapest edges that give a graph a circuit or a trail: the postman problem."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from eulerzdd.errors import InputError, InputTypeError, NoTrailError, ResourceLimitError
from eulerzdd.graph import Multigraph
from eulerzdd.labels import GraphLike, LabelledGraph, Step, as_labelled
from eulerzdd.routes.flow import cheapest_flow
from eulerzdd.routes.network import Network
from eulerzdd.routes.t_join import t_join
from eulerzdd.runtime.deadline import Deadline
from eulerzdd.structure.endpoints import require_connected

__all__ = ["Repeats", "cheapest_repeats", "eulerize"]

_MAX_REPEATS = 10_000_000


@dataclass(frozen=True, eq=False)
class Repeats:
    """`graph` has the original edges, then a copy of each of `edges`, which weigh `cost` in all."""

    graph: LabelledGraph
    edges: tuple[int, ...]
    cost: int | float

    @property
    def steps(self) -> tuple[Step, ...]:
        """The copies, each with its new key."""
        m = self.graph.structure.m
        return self.graph.edges(range(m - len(self.edges), m))


def eulerize(
    G: GraphLike,
    weight: str | None = None,
    *,
    closed: bool = True,
    source: Hashable | None = None,
    target: Hashable | None = None,
    max_seconds: float = 60,
) -> nx.MultiGraph[Any]:
    """A multigraph copy of `G` that has a circuit, through repeated edges of least total weight.

    A repeat has the data of its original, a new key, and ``repeat=True``. `NoTrailError` says when
    repeats cannot help.

    Parameters
    ----------
    weight
        An edge attribute, a number or the text of one. Without it, the fewest edges are repeated.
    closed
        False asks only for a trail, from `source` to `target`. An end that is not given is put
        where it saves most.
    max_seconds
        Work that takes longer, or is predicted to, raises `ResourceLimitError`.

    Notes
    -----
    Past about a hundred odd vertices the weights are rounded to 24 bits, seven digits of the
    largest, if they have more.

    Examples
    --------
    >>> G = nx.Graph()
    >>> G.add_weighted_edges_from([(0, 1, 9), (0, 2, 1), (2, 1, 1), (0, 3, 2), (3, 1, 2)])
    >>> [(u, v) for u, v, repeat in eulerize(G, "weight").edges(data="repeat") if repeat]
    [(0, 2), (1, 2)]
    >>> H = eulerize(G, "weight", closed=False, source=2)
    >>> [(u, v) for u, v, repeat in H.edges(data="repeat") if repeat] in ([(0, 2)], [(1, 2)])
    True
    """
    if callable(weight):
        raise InputTypeError(
            "weight is the name of an edge attribute; store the function's values first"
        )
    if not isinstance(G, nx.Graph):
        if weight is not None:
            raise InputTypeError(
                f"weight needs a NetworkX graph with edge data, not {type(G).__name__}"
            )
        G = as_labelled(G).to_networkx()
    graph = as_labelled(G)
    data = [data for *_, data in G.edges(data=True)]
    weights = None if weight is None else [attributes.get(weight) for attributes in data]
    repeats = cheapest_repeats(
        graph,
        weights,
        weight or "",
        closed=closed,
        source=source,
        target=target,
        max_seconds=max_seconds,
    )
    H: nx.MultiGraph[Any] = nx.MultiDiGraph(G) if G.is_directed() else nx.MultiGraph(G)
    for edge, (u, v, key) in zip(repeats.edges, repeats.steps, strict=True):
        H.add_edge(u, v, key)
        H.edges[u, v, key].update(data[edge], repeat=True)
    return H


def cheapest_repeats(
    graph: LabelledGraph,
    weights: Sequence[Any] | None = None,
    name: str = "weight",
    *,
    closed: bool = True,
    source: Hashable | None = None,
    target: Hashable | None = None,
    max_seconds: float = 60,
) -> Repeats:
    """The repeats of least total weight. Messages call the weights by `name`."""
    structure, deadline = graph.structure, Deadline(max_seconds)
    if closed and not (source is None and target is None):
        raise InputError("a circuit has no ends; source and target need closed=False")
    require_connected(graph)
    lengths, unit = ([1] * structure.m, 1) if weights is None else _whole(graph, weights, name)
    # How many more repeats must end at each vertex than start there.
    demand = 2 * np.bincount(structure.ends[:, 0], minlength=structure.n) - structure.degrees
    for end, change in (source, -1), (target, 1):
        if end is not None:
            if structure.m and not structure.degrees[graph.vertex(end)]:
                raise NoTrailError(f"a trail cannot start or end at {end!r}, which has no edge")
            demand[graph.vertex(end)] += change
    free = not closed and source is None, not closed and target is None

    network, edges = Network.of(structure, lengths)
    times: NDArray[Any] | None
    if not len(edges) or not demand.any():
        times = np.zeros(len(edges), dtype=np.intp)
    elif not structure.directed:
        times = t_join(network, demand % 2 == 1, sum(free), deadline)
    elif (times := cheapest_flow(network, demand, *free, deadline)) is None:
        raise _one_way(graph, closed)
    if times.sum() > _MAX_REPEATS:
        raise ResourceLimitError(
            f"the graph needs {times.sum():,} repeats, and the limit is {_MAX_REPEATS:,}. "
            "strokes covers any graph without repeats."
        )
    repeated, total = edges.repeat(times).tolist(), network.total(times)
    cost = total if unit == 1 else float(Decimal(total) / unit)
    return Repeats(_with_copies(graph, repeated), tuple(repeated), cost)


def _whole(graph: LabelledGraph, weights: Sequence[Any], name: str) -> tuple[list[int], int]:
    """The weights as whole multiples of ``1 / unit``, on which matchings and flows are exact."""
    ratios = []
    for edge, weight in enumerate(weights):
        if (ratio := _ratio(weight)) is None:
            (step,) = graph.edges([edge])
            found = f"no {name!r}" if weight is None else f"{weight!r} for {name!r}"
            raise InputError(
                f"the edge {step[:2]!r} has {found}; every edge needs a finite number, 0 or more"
            )
        ratios.append(ratio)
    unit = math.lcm(*{denominator for _, denominator in ratios})
    return [numerator * (unit // denominator) for numerator, denominator in ratios], unit


def _ratio(weight: Any) -> tuple[int, int] | None:
    """A float is taken as it prints, so that 0.1 and 0.2 add up to 0.3."""
    with suppress(ValueError, ArithmeticError):
        if isinstance(weight, str):
            weight = int(weight) if weight.isdecimal() else float(weight)
        if isinstance(weight, float | int | Real | Decimal) and not weight < 0:
            if isinstance(weight, float) or not isinstance(weight, Integral | Fraction):
                return Decimal(str(weight)).as_integer_ratio()
            return int(weight.numerator), int(weight.denominator)
    return None


def _one_way(graph: LabelledGraph, closed: bool) -> NoTrailError:
    arcs = graph.structure.ends.tolist()
    part = nx.condensation(nx.DiGraph(arcs)).graph["mapping"]
    u, v = (graph.nodes[end] for end in next(arc for arc in arcs if part[arc[0]] != part[arc[1]]))
    return NoTrailError(
        f"no path leads back from {v!r} to {u!r}, so repeating edges cannot "
        f"{'close a circuit' if closed else 'give such a trail'}"
    )


def _with_copies(graph: LabelledGraph, edges: list[int]) -> LabelledGraph:
    structure = graph.structure
    if not edges:
        return graph
    ends = np.concatenate([structure.ends, structure.ends[edges]])
    grown = Multigraph(structure.n, ends, structure.directed)
    if not graph.has_own_keys:
        return LabelledGraph(grown, graph.nodes)
    # As in NetworkX, a new key is the first unused number from the count of parallel edges on.
    keys, bundles = list(graph.keys), grown.bundles().tolist()
    used, count = set(zip(bundles, keys, strict=False)), Counter(bundles[: structure.m])
    for bundle in bundles[structure.m :]:
        while (bundle, count[bundle]) in used:
            count[bundle] += 1
        keys.append(count[bundle])
        count[bundle] += 1
    return LabelledGraph(grown, graph.nodes, keys)
