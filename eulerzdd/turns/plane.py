"""A graph in the plane: where its nodes are, and in which order its edges leave them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import Any, TypeAlias

import networkx as nx

from eulerzdd.graph import Multigraph
from eulerzdd.labels import GraphLike, LabelledGraph

__all__ = ["Positions", "directions", "given_positions", "lanes", "locate", "rotation"]

Positions: TypeAlias = Mapping[Any, Any]
Point: TypeAlias = tuple[float, float]
Direction: TypeAlias = tuple[Fraction, Fraction]


def given_positions(G: GraphLike, pos: Positions | None) -> Positions | None:
    """`pos`, or else the nodes' ``pos`` attribute, or None if no node has one."""
    if pos is None:
        return (nx.get_node_attributes(G, "pos") or None) if isinstance(G, nx.Graph) else None
    if not isinstance(pos, Mapping):
        raise TypeError(f"pos must map each node to (x, y); it cannot be a {type(pos).__name__}")
    return pos


def locate(graph: LabelledGraph, pos: Positions, vertices: Iterable[int]) -> dict[int, Point]:
    """The point of each of `vertices`, which include the ends of all edges."""
    points = {v: _point(graph.nodes[v], pos) for v in vertices}
    for u, v in graph.structure.ends.tolist():
        if u != v and points[u] == points[v]:
            raise ValueError(
                f"the nodes {graph.nodes[u]!r} and {graph.nodes[v]!r} are both at {points[u]}, "
                "so the edge between them has no direction"
            )
    return points


def _point(node: Hashable, pos: Positions) -> Point:
    if node not in pos:
        raise ValueError(f"the node {node!r} has no position")
    try:
        x, y = pos[node]
        if not isinstance(pos[node], bytes) and math.isfinite(x) and math.isfinite(y):
            return float(x), float(y)
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(f"the position of {node!r} is {pos[node]!r}, not two finite numbers (x, y)")


def directions(graph: LabelledGraph, pos: Positions) -> list[Direction]:
    """The direction in which each port's edge leaves its vertex. The graph has no loop.

    They are exact and scaled to ``|x| + |y| == 1``, so equal directions compare equal.
    """
    points = locate(graph, pos, dict.fromkeys(graph.structure.vertex_at.tolist()))
    exact = {v: (Fraction(x), Fraction(y)) for v, (x, y) in points.items()}
    leaving: list[Direction] = []
    for u, v in graph.structure.ends.tolist():
        dx, dy = exact[v][0] - exact[u][0], exact[v][1] - exact[u][1]
        length = abs(dx) + abs(dy)
        x, y = dx / length, dy / length
        leaving += (x, y), (-x, -y)
    return leaving


def lanes(structure: Multigraph) -> list[float]:
    """How many places each port lies anticlockwise of the straight line to its other end.

    The edges between two vertices lie side by side, whatever their direction: in ascending order
    anticlockwise round the lesser vertex, and hence clockwise round the greater.
    """
    bundles: dict[tuple[int, int], list[int]] = defaultdict(list)
    for edge, (u, v) in enumerate(structure.ends.tolist()):
        if u != v:
            bundles[min(u, v), max(u, v)].append(2 * edge + (u > v))
    lane = [0.0] * (2 * structure.m)
    for ports in bundles.values():
        for place, port in enumerate(ports):
            lane[port] = place - (len(ports) - 1) / 2
            lane[port ^ 1] = -lane[port]
    return lane


def rotation(graph: LabelledGraph, pos: Positions | nx.PlanarEmbedding[Any]) -> list[int]:
    """The place of each port, from 0, anticlockwise round its vertex. The graph has no loop."""
    bearing = _embedded(graph, pos) if isinstance(pos, nx.PlanarEmbedding) else _drawn(graph, pos)
    lane = lanes(graph.structure)
    at = graph.structure.vertex_at.tolist()
    place = [0] * len(at)
    for ports in graph.structure.ports:
        ring = sorted(ports, key=lambda port: (bearing[port], lane[port]))
        for p, q in pairwise(ring):
            if bearing[p] == bearing[q] and at[p ^ 1] != at[q ^ 1]:
                node, one, other = (graph.nodes[at[port]] for port in (p, p ^ 1, q ^ 1))
                raise ValueError(
                    f"the edges from {node!r} to {one!r} and to {other!r} overlap, so their order "
                    "round it is unknown; move a node, or pass a PlanarEmbedding"
                )
        for index, port in enumerate(ring):
            place[port] = index
    return place


def _drawn(graph: LabelledGraph, pos: Positions) -> list[Fraction]:
    """For each port a number that grows with its angle from the x axis."""
    return [1 - x if y >= 0 else 3 + x for x, y in directions(graph, pos)]


def _embedded(graph: LabelledGraph, embedding: nx.PlanarEmbedding[Any]) -> list[Fraction]:
    """For each port a number that grows anticlockwise round its vertex."""
    try:
        embedding.check_structure()
    except nx.NetworkXException as error:
        raise ValueError(f"the PlanarEmbedding is not valid: {error}") from None
    bearing = {
        (node, neighbour): Fraction(-index)
        for node in embedding
        for index, neighbour in enumerate(embedding.neighbors_cw_order(node))
    }
    try:
        return [bearing[step[0], step[1]] for step in graph.step_of]
    except KeyError as missing:
        raise ValueError(f"the PlanarEmbedding lacks the edge {missing}") from None
