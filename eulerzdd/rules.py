"""Ready-made turn rules and costs, for ``allow=``, `TrailSet.where` and `cheapest_trail`.

Each is called with two consecutive steps, and answers alike for a turn and its reverse. Those
that need geometry take the graph and `pos`: a mapping from node to ``(x, y)``, by default the
nodes' ``pos`` attribute, or ``x`` and ``y``. They keep a snapshot of both, and can be pickled.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from eulerzdd.errors import InputError, InputTypeError
from eulerzdd.graph import Floats, Ints
from eulerzdd.labels import GraphLike, LabelledGraph, Step, as_labelled, is_networkx
from eulerzdd.lazy import cached_property
from eulerzdd.problem import Turn
from eulerzdd.turns.callbacks import Turns
from eulerzdd.turns.geometry import Geometry, Positions, geometry_of
from eulerzdd.turns.placed import PortRule
from eulerzdd.turns.rotation import Rotation, directions, drawn_places, embedded, listed_places
from eulerzdd.turns.rule import Prices, Rule
from eulerzdd.turns.u_turns import no_u_turn, u_turn

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["a_trail", "no_crossing", "no_u_turn", "turning_angle", "u_turn"]

Maker = TypeVar("Maker", bound=Callable[..., Any])


def _takes_the_graph_first(maker: Maker) -> Maker:
    """Make a factory of rules or costs raise a clear error if it is passed without being called.

    The mistake that it catches is ``allow=rules.a_trail`` for ``allow=rules.a_trail(G)``.
    """

    def object_to(_: Turns) -> NoReturn:
        name = f"rules.{maker.__name__}"
        raise InputTypeError(f"{name} takes the graph first: pass {name}(G)")

    vars(maker).update(as_rule=object_to, as_prices=object_to)
    return maker


@_takes_the_graph_first
def turning_angle(
    G: GraphLike, pos: Positions | Geometry | None = None, *, lonlat: bool | None = None
) -> Callable[[Step, Step], float]:
    """Make the cost of a turn in degrees: 0 for straight on, 180 for straight back.

    It follows an edge's ``geometry`` where there is one. Points may have three coordinates.

    Parameters
    ----------
    G
        The graph that the cost is for.
    pos
        A mapping from each node to its position. By default the nodes' own positions.
    lonlat
        Whether positions are longitude and latitude. By default ``G.graph["crs"]`` decides.

    Returns
    -------
    callable
        The cost, a function of two steps.

    Raises
    ------
    ValueError
        If a node has no position, or an edge has no direction.

    Examples
    --------
    >>> import networkx as nx
    >>> angle = turning_angle(nx.path_graph(3), {0: (0, 0), 1: (1, 0), 2: (2, 1)})
    >>> angle((0, 1), (1, 2))
    45.0
    """
    graph = as_labelled(G)
    leaving = directions(_geometry(G, graph, pos, lonlat))
    return _TurningAngle(graph, list(zip(*leaving.T.tolist(), strict=True)))


@_takes_the_graph_first
def a_trail(
    G: GraphLike,
    pos: Positions | Geometry | nx.PlanarEmbedding[Any] | None = None,
    *,
    rotation: Rotation | None = None,
) -> Callable[[Step, Step], bool]:
    """Make the rule that each turn goes to a neighbouring edge in the order round its node.

    Parameters
    ----------
    G
        The graph that the rule is for.
    pos
        A mapping from each node to its position, or a ``networkx.PlanarEmbedding``. By default the
        nodes' own positions.
    rotation
        A mapping from each node to its neighbours in cyclic order, all anticlockwise or all
        clockwise. It can describe a graph on any surface.
        Without `pos` it defaults to ``G.graph["rotation"]``, which a mesh file has.

    Returns
    -------
    callable
        The rule, a function of two steps.

    Raises
    ------
    ValueError
        If the order of the edges round some node is unknown.

    Examples
    --------
    >>> import networkx as nx
    >>> rule = a_trail(nx.star_graph(4), {0: (0, 0), 1: (1, 0), 2: (0, 1), 3: (-1, 0), 4: (0, -1)})
    >>> [node for node in (2, 3, 4) if rule((1, 0), (0, node))]
    [2, 4]
    """
    return _ATrail(G, pos, rotation)


@_takes_the_graph_first
def no_crossing(
    G: GraphLike,
    pos: Positions | Geometry | nx.PlanarEmbedding[Any] | None = None,
    *,
    rotation: Rotation | None = None,
) -> _NoCrossing:
    """Make the rule that a trail may touch itself at a node, but not cross itself there.

    Parameters
    ----------
    G, pos, rotation
        As for `a_trail`.

    Returns
    -------
    callable
        The rule. A crossing involves two turns, so the rule has a method ``conflict(turn, other)``.
        Pass the rule itself to ``allow=`` or `TrailSet.where`: a wrapper would hide that method.

    Raises
    ------
    ValueError
        If the order of the edges round some node is unknown.

    Examples
    --------
    >>> import networkx as nx
    >>> pos = {0: (0, 0), 1: (1, 0), 2: (0, 1), 3: (-1, 0), 4: (0, -1)}
    >>> rule = no_crossing(nx.star_graph(4), pos)
    >>> rule.conflict(((1, 0), (0, 3)), ((2, 0), (0, 4)))
    True
    >>> rule.conflict(((1, 0), (0, 2)), ((3, 0), (0, 4)))
    False
    """
    return _NoCrossing(G, pos, rotation)


@dataclass(frozen=True, eq=False, repr=False)
class _TurningAngle(PortRule):
    """The cost that `turning_angle` makes. `leaving` has the direction of each port's edge."""

    graph: LabelledGraph
    leaving: list[tuple[float, ...]]

    @property
    def made_for(self) -> LabelledGraph:
        return self.graph

    def __call__(self, a: Step, b: Step) -> float:
        p, q = self.ports(a, b)
        if (a[0] == a[1] or b[0] == b[1]) and not self.graph.structure.directed:
            return float(self.of_ports(np.array([p]), np.array([q]))[0])
        across, along = _products(self.leaving[p], self.leaving[q])
        return math.degrees(math.atan2(across, along))

    def of_ports(self, p: Ints, q: Ints) -> Floats:
        """Compute the angle of each turn from a port of `p` to the matching port of `q`.

        A step does not show which way it walks an undirected loop, so a turn into or out of such a
        loop gets the mean over both directions.
        """
        leaving, structure = self._leaving, self.graph.structure

        def angles(p: Ints, q: Ints) -> Floats:
            return np.asarray(np.degrees(np.arctan2(*_products(leaving[:, p], leaving[:, q]))))

        if structure.directed or not structure.loops.any():
            return angles(p, q)
        r, s = p ^ structure.loops[p >> 1], q ^ structure.loops[q >> 1]
        # Sorting fixes the order of the sum, so a turn and its reverse round alike.
        ways = np.sort([angles(p, q), angles(r, s), angles(p, s), angles(r, q)], axis=0)
        return np.asarray(((ways[0] + ways[1]) + (ways[2] + ways[3])) / 4)

    def as_prices(self, turns: Turns) -> Prices | None:
        own = self.own_ports(turns.graph)
        return None if own is None else Prices(lambda p, q: self.of_ports(own[p], own[q]))

    @cached_property
    def _leaving(self) -> Floats:
        return np.array(self.leaving).T


def _products(one: Any, other: Any) -> tuple[Any, Any]:
    """Return the sine and cosine of a turn's angle, both times the lengths of the two vectors.

    `one` and `other` are the directions in which the turn's two edges leave the vertex. Swapping
    them gives exactly the same floats, so a turn and its reverse cost the same.
    """
    if len(one) == 2:
        (x, y), (u, v) = one, other
        return abs(x * v - y * u), -(x * u + y * v)
    (x, y, z), (u, v, w) = one, other
    cross = (y * w - z * v) ** 2 + (z * u - x * w) ** 2 + (x * v - y * u) ** 2
    return cross**0.5, -(x * u + y * v + z * w)


class _Ring(NamedTuple):
    """Where the ports lie round their vertices. Each field is a list or array, indexed by port."""

    place: Any  # its position in the cyclic order
    width: Any  # how many positions it takes up: 2 for a loop, else 1
    degree: Any  # of its vertex


class _RotationRule(PortRule):
    """The base of the rules that depend on the cyclic order of the edges round each node.

    A node is seen as a circle with its ports on it, and a turn as a chord of that circle.
    """

    def __init__(
        self,
        G: GraphLike,
        pos: Positions | Geometry | nx.PlanarEmbedding[Any] | None,
        rotation: Rotation | None,
    ) -> None:
        self._graph = as_labelled(G)
        self._place: list[int] = _places(G, self._graph, pos, rotation).tolist()

    @property
    def made_for(self) -> LabelledGraph:
        return self._graph

    def __call__(self, a: Step, b: Step) -> bool:
        return bool(self._allows(self._lists, *self.ports(a, b)))

    def of_ports(self, p: Ints, q: Ints) -> NDArray[np.bool_]:
        return np.asarray(self._allows(self._arrays, p, q))

    def as_rule(self, turns: Turns) -> Rule | None:
        if (own := self.own_ports(turns.graph)) is None:
            return None
        return self._with_conflict(
            Rule(turns.problem, lambda p, q: self.of_ports(own[p], own[q])), own
        )

    def _with_conflict(self, rule: Rule, own: Ints) -> Rule:
        """Add the conflicts between turns to `rule`. This base class has none.

        `own` maps each port of the rule's problem to the same port in this object's graph.
        """
        return rule

    def _allows(self, ring: _Ring, p: Any, q: Any) -> Any:
        raise NotImplementedError

    @cached_property
    def _arrays(self) -> _Ring:
        structure = self._graph.structure
        place = np.array(self._place, dtype=np.int32)
        return _Ring(place, 1 + structure.loops.repeat(2), structure.degrees[structure.vertex_at])

    @cached_property
    def _lists(self) -> _Ring:
        return _Ring(*(column.tolist() for column in self._arrays))


class _ATrail(_RotationRule):
    def _allows(self, ring: _Ring, p: Any, q: Any) -> Any:
        gap, degree = ring.place[q] - ring.place[p], ring.degree[p]
        return ((gap - ring.width[p]) % degree == 0) | ((gap + ring.width[q]) % degree == 0)


class _NoCrossing(_RotationRule):
    def _allows(self, ring: _Ring, p: Any, q: Any) -> Any:
        """Forbid a turn only if some other turn of the trail is bound to cross it."""
        # The ports on one side of the chord must pair up among themselves, so their number must be
        # even, unless the trail starts or stops here. An open trail does that at its odd nodes, and
        # a closed trail may do it at any node.
        may_stop_here = (not self._open) | (ring.degree[p] % 2 == 1)
        has_loop = ring.width[p] + ring.width[q] > 2
        return may_stop_here | has_loop | ((ring.place[q] - ring.place[p]) % 2 == 1)

    def conflict(self, turn: tuple[Step, Step], other: tuple[Step, Step]) -> bool:
        """Whether two turns cross, so that no trail may take both."""
        places = (self._place[port] for port in self.ports(*turn) + self.ports(*other))
        return turn[0][1] == other[0][1] and _cross(*places)

    def _with_conflict(self, rule: Rule, own: Ints) -> Rule:
        ring = self._arrays.place[own]
        place = ring.tolist()

        def conflict(one: Turn, other: Turn) -> bool:
            if max(*one, *other) >= len(place) or one[0] ^ 1 == one[1] or other[0] ^ 1 == other[1]:
                return False  # one of the two begins or ends the trail, or is no turn
            return _cross(*(place[port] for port in one + other))

        return replace(rule, conflict=conflict, ring=ring)

    @cached_property
    def _open(self) -> bool:
        return bool((self._graph.structure.degrees & 1).any())


def _cross(p: int, q: int, r: int, s: int) -> bool:
    """Whether the chord between the places `p` and `q` of a circle crosses that of `r` and `s`."""
    p, q, r, s = min(p, q), max(p, q), min(r, s), max(r, s)
    return p < r < q < s or r < p < s < q


def _places(
    G: GraphLike,
    graph: LabelledGraph,
    pos: Positions | Geometry | nx.PlanarEmbedding[Any] | None,
    rotation: Rotation | None,
) -> Ints:
    """Find each port's place in the cyclic order round its vertex.

    The order comes from an embedding or a rotation if there is one, and else from the positions.
    """
    if pos is not None and rotation is not None:
        raise InputError("give pos or rotation, not both")
    if is_networkx(pos, "PlanarEmbedding"):
        return listed_places(graph, embedded(cast(Any, pos)), "PlanarEmbedding")
    about = cast(Any, G).graph if is_networkx(G) and pos is None else {}
    if (rotation := about.get("rotation") if rotation is None else rotation) is not None:
        return listed_places(graph, rotation)
    geometry = _geometry(G, graph, cast(Any, pos))
    if geometry.points.shape[1] == 2:
        return drawn_places(geometry)
    cause = about.get("no_rotation", "it has no faces")
    raise InputError(
        f"the graph lies in space, and the order of its edges round a node is unknown: "
        f"{cause.rstrip('.')}",
        "Use a mesh with faces, or pass rotation={node: its neighbours}.",
    )


def _geometry(
    G: GraphLike, graph: LabelledGraph, pos: Positions | Geometry | None, lonlat: bool | None = None
) -> Geometry:
    geometry = geometry_of(G, graph, pos, lonlat)
    if geometry is not None:
        return geometry
    if is_networkx(G, "PlanarEmbedding"):
        raise InputTypeError("pass the graph first, and its PlanarEmbedding as pos")
    raise InputError(
        "the graph has no positions; pass pos={node: (x, y)}, or give each node a 'pos' attribute"
    )
