"""Ready-made turn rules and costs, for ``allow=``, `TrailSet.where` and `TrailSet.cheapest`.

Each is called with two consecutive steps, and answers alike for a turn and its reverse. Those
that need geometry take the graph and `pos`: a mapping from node to ``(x, y)``, by default the
nodes' ``pos`` attribute. They keep a snapshot of both, and can be pickled.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import networkx as nx

from eulerzdd.labels import GraphLike, LabelledGraph, Step, as_labelled
from eulerzdd.turns import plane
from eulerzdd.turns.plane import Positions

__all__ = ["a_trail", "no_crossing", "no_u_turn", "turning_angle"]


def no_u_turn(a: Step, b: Step) -> bool:
    """The rule that a step does not lead straight back to the node before. A loop is no U-turn.

    Examples
    --------
    >>> no_u_turn(("A", "B", 0), ("B", "A", 1)), no_u_turn(("A", "B", 0), ("B", "C", 0))
    (False, True)
    """
    return bool(a[0] != b[1] or a[0] == a[1])


def turning_angle(G: GraphLike, pos: Positions | None = None) -> Callable[[Step, Step], float]:
    """The cost of a turn in degrees: 0 for straight on, 180 for straight back.

    Examples
    --------
    >>> angle = turning_angle(nx.path_graph(3), {0: (0, 0), 1: (1, 0), 2: (2, 1)})
    >>> angle((0, 1), (1, 2))
    45.0
    """
    graph = _loopless(G)
    leaving = plane.directions(graph, _positions(G, pos))
    return _TurningAngle(graph, [(float(x), float(y)) for x, y in leaving])


def a_trail(
    G: GraphLike, pos: Positions | nx.PlanarEmbedding[Any] | None = None
) -> Callable[[Step, Step], bool]:
    """The rule that each turn goes to a neighbouring edge in the order round its node.

    Examples
    --------
    >>> rule = a_trail(nx.star_graph(4), {0: (0, 0), 1: (1, 0), 2: (0, 1), 3: (-1, 0), 4: (0, -1)})
    >>> [node for node in (2, 3, 4) if rule((1, 0), (0, node))]
    [2, 4]
    """
    return _ATrail(G, pos)


def no_crossing(
    G: GraphLike, pos: Positions | nx.PlanarEmbedding[Any] | None = None
) -> _NoCrossing:
    """The rule that a trail may touch itself at a node, but not cross itself there.

    It takes two turns to cross, so the rule has a method ``conflict(turn, other)``. Pass the rule
    itself to ``allow=`` or `where`: a function that wraps it hides that method.

    Examples
    --------
    >>> pos = {0: (0, 0), 1: (1, 0), 2: (0, 1), 3: (-1, 0), 4: (0, -1)}
    >>> rule = no_crossing(nx.star_graph(4), pos)
    >>> rule.conflict(((1, 0), (0, 3)), ((2, 0), (0, 4)))
    True
    >>> rule.conflict(((1, 0), (0, 2)), ((3, 0), (0, 4)))
    False
    """
    return _NoCrossing(G, pos)


@dataclass(frozen=True, eq=False, repr=False)
class _TurningAngle:
    graph: LabelledGraph
    leaving: list[tuple[float, float]]

    def __call__(self, a: Step, b: Step) -> float:
        (x, y), (z, w) = (self.leaving[port] for port in _ports(self.graph, a, b))
        # Reversing the turn swaps the two vectors, which changes no bit of either argument.
        return math.degrees(math.atan2(abs(x * w - y * z), -(x * z + y * w)))


class _RotationRule:
    """Sees a node as a circle with its edge ends on it, and a turn as a chord of that circle."""

    def __init__(self, G: GraphLike, pos: Positions | nx.PlanarEmbedding[Any] | None) -> None:
        self._graph = _loopless(G)
        layout = pos if isinstance(pos, nx.PlanarEmbedding) else _positions(G, pos)
        self._place = plane.rotation(self._graph, layout)

    def _chord(self, a: Step, b: Step) -> tuple[int, int]:
        p, q = (self._place[port] for port in _ports(self._graph, a, b))
        return min(p, q), max(p, q)

    def _degree(self, node: Any) -> int:
        return int(self._graph.structure.degrees[self._graph.vertex(node)])


class _ATrail(_RotationRule):
    def __call__(self, a: Step, b: Step) -> bool:
        low, high = self._chord(a, b)
        return high - low in (1, self._degree(a[1]) - 1)


class _NoCrossing(_RotationRule):
    def __init__(self, G: GraphLike, pos: Positions | nx.PlanarEmbedding[Any] | None) -> None:
        super().__init__(G, pos)
        self._open = bool((self._graph.structure.degrees & 1).any())

    def __call__(self, a: Step, b: Step) -> bool:
        """False if some other turn of the trail is bound to cross this one."""
        low, high = self._chord(a, b)
        # The ends on one side of the chord must pair up among themselves, unless the trail starts
        # or stops here. An open trail does so at its odd nodes; a closed one may do so at any.
        may_stop_here = not self._open or self._degree(a[1]) % 2 == 1
        return may_stop_here or (high - low) % 2 == 1

    def conflict(self, turn: tuple[Step, Step], other: tuple[Step, Step]) -> bool:
        """Whether two turns cross, so that no trail may take both."""
        (p, q), (r, s) = self._chord(*turn), self._chord(*other)
        return turn[0][1] == other[0][1] and (p < r < q < s or r < p < s < q)


def _loopless(G: GraphLike) -> LabelledGraph:
    graph = as_labelled(G)
    if graph.structure.loops.any():
        node = graph.step_of[2 * int(graph.structure.loops.argmax())][0]
        raise ValueError(
            f"the loop at {node!r} has no direction in the plane; "
            "replace it by a triangle through two new nodes, placed where the loop runs"
        )
    return graph


def _positions(G: GraphLike, pos: Positions | None) -> Positions:
    positions = plane.given_positions(G, pos)
    if positions is not None:
        return positions
    if isinstance(G, nx.PlanarEmbedding):
        raise TypeError("pass the graph first, and its PlanarEmbedding as pos")
    raise ValueError(
        "the graph has no positions; pass pos={node: (x, y)}, or give each node a 'pos' attribute"
    )


def _ports(graph: LabelledGraph, a: Step, b: Step) -> tuple[int, int]:
    """The port by which a turn arrives, and the port by which it leaves."""
    try:
        arriving, leaving = graph.dart_of[a] ^ 1, graph.dart_of[b]
    except KeyError as step:
        raise ValueError(f"{step} is not a step of the graph that the rule was made for") from None
    if a[1] != b[0]:
        raise ValueError(f"{a!r} then {b!r} is not a turn: the steps do not meet")
    return arriving, leaving
