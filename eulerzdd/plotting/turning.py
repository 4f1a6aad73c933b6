"""Finds the fewest strokes with the least turning, as the cheapest circuit of a larger graph.

In routes/strokes.py, lifting the pen is a visit to one added vertex, the hub. Here the hub is
replaced by a *ring*: a cycle with one vertex for each stroke. Turns onto the ring and along it cost
nothing.

Each ring vertex has two more edges. Either they lead to two vertices at which strokes must end, or
they are the halves of a subdivided edge, in a component that is drawn as one closed stroke. Any set
of fewest strokes can be threaded along the ring into one circuit.

The search is exact only up to degree 4, which a single hub would exceed. The ring's vertices have
degree 4, and edges are added only where strokes must end. So the search stays exact wherever it is
exact for the graph itself.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from _eulerzdd import routes as kernels
from numpy.typing import NDArray

from eulerzdd import errors
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.labels import LabelledGraph
from eulerzdd.montecarlo.search import Search
from eulerzdd.problem import Problem
from eulerzdd.routes.strokes import Strokes, closed_pieces, surplus
from eulerzdd.runtime.run import Run
from eulerzdd.turns.callbacks import TurnCost, Turns
from eulerzdd.turns.polylines import least_in_groups
from eulerzdd.turns.rule import Prices
from eulerzdd.turns.table import tabulate

__all__ = ["smoothest_strokes"]

# The budget of the search, in sweeps times edges. It is a count and not a time, so that the same
# input gives the same strokes.
_WORK = 20_000_000


def smoothest_strokes(graph: LabelledGraph, cost: TurnCost, run: Run) -> Strokes:
    """Find the fewest strokes with a low total cost of turns, the least if no degree exceeds 4.

    The cost of a closed stroke includes the turn that closes it. The stroke then begins at its most
    expensive turn, which the pen thus never makes.
    """
    structure = graph.structure
    prices = Turns(graph, Problem(structure, 0, 0, circuits=True)).prices(cost)
    if not structure.m:
        return Strokes(np.zeros(0, dtype=np.int32), np.zeros(1, dtype=np.intp))
    ringed, own_port = _with_ring(structure)
    problem = Problem(ringed, 0, 0, circuits=True)
    table = tabulate(problem, None, _free_on_ring(prices, own_port), run)
    named = LabelledGraph(ringed, [*graph.nodes, *["the hub"] * (ringed.n - structure.n)])
    mates = _cheapest(Search(named, problem, table, 0, run), ringed.m, run)

    darts = kernels.follow(mates, 2 * ringed.m - 2, ringed.m)
    is_drawn = darts < 2 * structure.m
    strokes = Strokes.of_circuit(darts, is_drawn)
    price_at = np.zeros(len(mates))
    ports = np.flatnonzero(mates > np.arange(len(mates)))
    price_at[ports] = price_at[mates[ports]] = table.entries(mates)
    # Find the price of the turn before each dart. `own_port` maps the far end of a subdivided edge
    # back to its port in the original graph.
    price_before = np.zeros(2 * structure.m)
    price_before[own_port[own_port >= 0]] = price_at[own_port >= 0]
    is_closed = structure.vertex_at[strokes.firsts] == structure.vertex_at[strokes.lasts ^ 1]
    dearest = least_in_groups(-price_before[strokes.darts], strokes.bounds)
    return strokes.rotated(np.where(is_closed, dearest, strokes.bounds[:-1]))


def _with_ring(graph: Multigraph) -> tuple[Multigraph, Ints]:
    """Return the graph with the ring added, and for each of its ports the same port in `graph`.

    A port that `graph` does not have gets -1. The ring's own edges come last.
    """
    excess, piece = surplus(graph), graph.components()
    # The pen goes down at `downs`, where strokes begin, and up at `ups`, where they end.
    downs, ups = (np.arange(graph.n).repeat(np.maximum(sign * excess, 0)) for sign in (1, -1))
    if not graph.directed:
        downs, ups = downs[::2], downs[1::2]
    pieces, first_edges = np.unique(piece[graph.ends[:, 0]], return_index=True)
    halved = first_edges[closed_pieces(graph, piece)[pieces]]
    ring = graph.n + np.arange(len(halved) + len(downs))
    middles, hubs = ring[: len(halved)], ring[len(halved) :]

    added = (middles, graph.ends[halved, 1]), (hubs, downs), (ups, hubs), (ring, np.roll(ring, 1))
    ends = np.concatenate([graph.ends, *map(np.column_stack, added)]).astype(np.int32)
    ends[halved, 1] = middles
    own_port = np.full(ends.shape, -1, dtype=np.int32)
    own_port[: graph.m] = np.arange(2 * graph.m).reshape(-1, 2)
    own_port[graph.m : graph.m + len(halved), 1], own_port[halved, 1] = 2 * halved + 1, -1
    return Multigraph(graph.n + len(ring), ends, graph.directed), own_port.reshape(-1)


def _free_on_ring(prices: Prices, own_port: Ints) -> Prices:
    """Extend `prices` to the graph with the ring, where a turn at any added port costs 0."""

    def of(p: Ints, q: Ints) -> Sequence[Any] | NDArray[Any]:
        p, q = own_port[p], own_port[q]
        is_turn = (p >= 0) & (q >= 0) & (p ^ 1 != q)
        known = prices.of(p[is_turn], q[is_turn])
        values = np.zeros(len(p), dtype=known.dtype if isinstance(known, np.ndarray) else object)
        values[is_turn] = known
        return values if isinstance(known, np.ndarray) else list(values)

    return Prices(of)


def _cheapest(search: Search, edges: int, run: Run) -> Ints:
    """The mates of the best circuit that a fixed amount of work finds."""
    if search.obstacle:
        raise errors.NoTrailError(
            "the fewest strokes cannot avoid the turns of infinite cost",
            "Give those turns a high finite cost.",
        )
    if search.mates is None:
        _spend(search.seek(run), edges)
    if search.mates is None:
        raise errors.ResourceLimitError(
            "the search found no way to avoid the turns of infinite cost with the fewest strokes",
            "Give those turns a high finite cost.",
        )
    _spend(search.improve(run), edges)
    return search.mates


def _spend(rounds: Iterator[int], edges: int) -> None:
    """Run the rounds of a search for as long as the total work stays within `_WORK`.

    Each round is twice as long as the last, so one more brings the total to about four times the
    last round's sweeps.
    """
    sweeps = 8
    while sweeps and 4 * sweeps * edges <= _WORK:
        sweeps = next(rounds, 0)
