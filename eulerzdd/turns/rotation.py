"""In which direction, and in which order, the edges leave each node."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from itertools import groupby, pairwise
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from eulerzdd.errors import InputError, InputTypeError
from eulerzdd.graph import Floats, Ints, Multigraph
from eulerzdd.labels import LabelledGraph
from eulerzdd.turns.geometry import Geometry

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["Rotation", "directions", "drawn_places", "embedded", "lanes", "listed_places"]

Rotation: TypeAlias = Mapping[Any, Iterable[Hashable]]

# Bearings that differ by more than this were not swapped by rounding.
_ROUNDING = 1e-14


def directions(geometry: Geometry) -> Floats:
    """The direction in which each port's edge leaves its vertex, as a vector of L1 norm 1.

    A loop without a shape is a petal that points into the widest gap between the other edges.
    """
    tails, heads = geometry.rays()
    huge = np.maximum(np.abs(tails), np.abs(heads)).max(axis=1, keepdims=True, initial=0) > 1e300
    scale = np.where(huge, 0.125, 1)
    leaving = heads * scale - tails * scale
    structure, is_petal = geometry.graph.structure, np.asarray(~leaving.any(axis=1))
    leaving[~is_petal] /= np.abs(leaving[~is_petal]).sum(axis=1, keepdims=True)
    for vertex in np.unique(structure.vertex_at[is_petal]).tolist():
        ports = np.array(structure.ports[vertex])
        leaving[ports[is_petal[ports]]] = _widest_gap(leaving[ports[~is_petal[ports]]])
    return leaving


def _widest_gap(others: Floats) -> Floats:
    """The direction into the widest gap between `others`, as seen from above."""
    angles = np.sort(np.arctan2(others[:, 1], others[:, 0])) if len(others) else np.array([np.pi])
    gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
    middle = angles[gaps.argmax()] + gaps.max() / 2
    direction = np.array([np.cos(middle), np.sin(middle), 0][: others.shape[1]])
    return np.asarray(direction / np.abs(direction).sum())


def lanes(structure: Multigraph) -> Floats:
    """Spread parallel edges side by side, and return each port's offset from the straight line.

    Offsets count anticlockwise, and neighbouring edges differ by 1. The edges between two vertices,
    whatever their direction, lie in ascending order anticlockwise round the lesser vertex, and
    hence clockwise round the greater.
    """
    bundles = Multigraph(structure.n, structure.ends).bundles()
    order = np.argsort(bundles, kind="stable")
    _, first, size = np.unique(bundles[order], return_index=True, return_counts=True)
    lane = np.empty(structure.m)
    lane[order] = np.arange(structure.m) - np.repeat(first + (size - 1) / 2, size)
    lane *= np.sign(structure.ends[:, 1] - structure.ends[:, 0])
    return np.column_stack([lane, -lane]).reshape(-1)


def drawn_places(geometry: Geometry) -> Ints:
    """The place of each port, anticlockwise round its vertex. See `_places`."""
    graph, leaving = geometry.graph, directions(geometry)
    structure = graph.structure
    x, y = leaving.T
    # A pseudo-angle from 0 to 4, which sorts like the true angle and needs no trigonometry.
    bearing = np.where(y >= 0, 1 - x, 3 + x)
    ports = np.flatnonzero(~structure.loops.repeat(2))
    ports = ports[np.lexsort((bearing[ports], structure.vertex_at[ports]))]
    at, far = structure.vertex_at[ports], structure.vertex_at[ports ^ 1]
    unsure = (np.diff(at) == 0) & (np.diff(far) != 0) & (np.diff(bearing[ports]) < _ROUNDING)
    rays = geometry.rays() if unsure.any() else None
    for vertex in np.unique(at[1:][unsure]).tolist():
        assert rays is not None
        _order_exactly(graph, structure.ports[vertex], rays, bearing)
    return _places(structure, bearing)


def _order_exactly(
    graph: LabelledGraph, ports: list[int], rays: tuple[Floats, Floats], bearing: Floats
) -> None:
    """Replace the bearings of one vertex's ports by their ranks in exact arithmetic."""
    at, loops = graph.structure.vertex_at, graph.structure.loops

    def exact(port: int) -> Fraction:
        if loops[port >> 1]:
            return Fraction(bearing[port])
        dx, dy = (Fraction(rays[1][port, i]) - Fraction(rays[0][port, i]) for i in (0, 1))
        x = dx / (abs(dx) + abs(dy))
        return 1 - x if dy >= 0 else 3 + x

    bearings = {port: exact(port) for port in ports}
    ring = sorted(ports, key=bearings.__getitem__)
    for rank, (_, group) in enumerate(groupby(ring, key=bearings.__getitem__)):
        alike = list(group)
        bearing[alike] = rank
        for p, q in pairwise(port for port in alike if not loops[port >> 1]):
            if at[p ^ 1] != at[q ^ 1]:
                node, one, other = (graph.nodes[at[port]] for port in (p, p ^ 1, q ^ 1))
                raise InputError(
                    f"the edges from {node!r} to {one!r} and to {other!r} overlap, so their order "
                    "round it is unknown; move a node, or pass a rotation"
                )


def embedded(embedding: nx.PlanarEmbedding[Any]) -> Rotation:
    """The neighbours of each node, anticlockwise."""
    import networkx as nx

    try:
        embedding.check_structure()
    except nx.NetworkXException as error:
        raise InputError(f"the PlanarEmbedding is not valid: {error}") from None
    return {node: list(embedding.neighbors_cw_order(node))[::-1] for node in embedding}


def listed_places(graph: LabelledGraph, rotation: Rotation, name: str = "rotation") -> Ints:
    """The place of each port, from the neighbours of each node in order. See `_places`.

    Listed neighbours that the graph has no edge to are skipped, so a graph's rotation also works
    for its subgraphs.
    """
    if not isinstance(rotation, Mapping):
        raise InputTypeError(
            "rotation must map each node to its neighbours in order; "
            f"it cannot be a {type(rotation).__name__}"
        )
    structure = graph.structure
    far = graph.labels(np.ascontiguousarray(structure.ends[:, ::-1]).reshape(-1))
    bearing = [0] * len(far)
    for node, ports in zip(graph.nodes, structure.ports, strict=True):
        ring = [neighbour for neighbour, _ in groupby(rotation.get(node, ()))]
        if len(ring) > 1 and ring[0] == ring[-1]:
            ring.pop()
        index = {node: len(ring)} | {neighbour: i for i, neighbour in enumerate(ring)}
        if len(set(ring)) < len(ring):
            twice = next(neighbour for i, neighbour in enumerate(ring) if index[neighbour] != i)
            raise InputError(
                f"the {name} has {twice!r} at two places round {node!r}, and cannot say which "
                "edge lies where; put a node on one of them"
            )
        for port in ports:
            if far[port] not in index:
                raise InputError(f"the {name} lacks the edge {(node, far[port])!r}")
            bearing[port] = index[far[port]]
    return _places(structure, np.array(bearing, dtype=np.float64))


def _places(structure: Multigraph, bearing: Floats) -> Ints:
    """Number the ports round each vertex from 0, by bearing and then by lane (see `lanes`).

    A step does not show which way round a loop is walked. So a loop takes two neighbouring places,
    and both of its ports get the number of the first.
    """
    ports, is_loop = np.arange(2 * structure.m), structure.loops.repeat(2)
    point = np.where(is_loop, ports & ~1, ports)
    order = np.lexsort((lanes(structure), is_loop, bearing[point], structure.vertex_at))
    first = np.cumsum(structure.degrees) - structure.degrees
    place = np.empty(len(ports), dtype=np.int32)
    place[order] = ports - first[structure.vertex_at[order]]
    return place[point]
