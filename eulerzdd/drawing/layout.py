"""Positions for a graph that has none: distances in the picture follow distances in the graph."""

from __future__ import annotations

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Floats, Multigraph
from eulerzdd.turns.geometry import Geometry

__all__ = ["Points", "default_layout", "flattened"]

# A point of the plane is the complex number x + iy.
Points = NDArray[np.complex128]

_ROUNDS = 200
# A layout tries 1 + _PAIRS // n² starts, and at most _STARTS, so a large graph gets fewer.
_PAIRS = 150_000
_STARTS = 12
_CLEARANCE = 0.7


def default_layout(structure: Multigraph) -> Points:
    """Lay out a graph with edges about 1 long, the same way each time.

    Stress majorisation runs from several seeded starts, and the layout with the fewest crossings
    wins. A complete graph becomes a polygon.
    """
    n = structure.n
    simple: nx.Graph[int] = nx.empty_graph(n)
    simple.add_edges_from(structure.ends[~structure.loops].tolist())
    if simple.number_of_edges() == n * (n - 1) // 2:
        return _polygon(n)
    distance = _distances(simple)
    rng = np.random.default_rng(0)
    scaled = _classical_scaling(distance)
    # Even the first start gets noise, since classical scaling puts twin vertices on one point.
    shakes = np.geomspace(0.01, distance.max(), min(_STARTS, 1 + _PAIRS // n**2))
    starts = scaled + shakes[:, None] * (rng.normal(size=(len(shakes), n, 2)) @ [1, 1j])
    ends = np.array(simple.edges, dtype=np.intp).reshape(-1, 2)
    layouts = [_loosen(layout, ends) for layout in _majorise(starts, distance)]
    return _level(min(layouts, key=lambda layout: _crossings(layout[ends])), ends)


def _polygon(n: int) -> Points:
    corners: Points = np.exp(1j * np.pi * (2 * np.arange(n) - 1) / n - 0.5j * np.pi)
    return corners


def _distances(simple: nx.Graph[int]) -> Floats:
    """Return the matrix of distances. An unconnected pair gets the largest distance plus 1."""
    distance = np.full((len(simple), len(simple)), -1.0)
    for v, lengths in nx.all_pairs_shortest_path_length(simple):
        distance[v, list(lengths)] = list(lengths.values())
    distance[distance < 0] = distance.max() + 1
    return distance


def _classical_scaling(distance: Floats) -> Points:
    """Return points whose distances approximate `distance`, by multidimensional scaling."""
    squares = distance**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    points: Points = (vectors[:, -2:] * np.sqrt(np.abs(values[-2:]))) @ [1j, 1]
    return points


def _majorise(layouts: Points, distance: Floats) -> Points:
    """Improve each row ``z`` of `layouts` by stress majorisation.

    The stress is the sum of ``(|z[u] - z[v]| / distance[u, v] - 1) ** 2`` over all pairs.
    """
    nearness = np.divide(1, distance, out=np.zeros_like(distance), where=distance > 0)
    weight = nearness**2
    # The constant makes the Laplacian invertible, and keeps the centre at the origin.
    solver = np.linalg.inv(np.diag(weight.sum(axis=1)) - weight + 1)
    for _ in range(_ROUNDS):
        apart = layouts[:, :, None] - layouts[:, None, :]
        pull = (apart * (nearness / (np.abs(apart) + 1e-12))).sum(axis=2)
        layouts = np.einsum("sv,vw->sw", pull, solver)
    return layouts


def _loosen(layout: Points, ends: NDArray[np.intp]) -> Points:
    """Push nodes off the edges that pass close by, while a weak spring holds each in place."""
    points: Points = layout.copy()
    for _ in range(_ROUNDS // 5):
        tails, heads = points[ends].T
        offset = points[:, None] - tails
        share = (offset / (heads - tails)).real.clip(0, 1)
        away = offset - share * (heads - tails)
        away[ends.T, np.arange(len(ends))] = np.inf
        node, edge = np.nonzero(np.abs(away) < _CLEARANCE)
        away, share = away[node, edge], share[node, edge]
        push = _CLEARANCE * np.exp(1j * np.angle(away)) - away
        force = 0.2 * (layout - points)
        np.add.at(force, node, push)
        np.add.at(force, ends[edge, 0], (share - 1) * push)
        np.add.at(force, ends[edge, 1], -share * push)
        points += 0.2 * force / np.maximum(1, 2 * np.abs(force))
    return points


def _crossings(segments: Points) -> int:
    """Count the pairs of segments that cross. A row of `segments` holds one's two ends."""
    tails, heads = segments.T
    side = ((segments[:, None, :] - tails[:, None]) * (heads - tails).conj()[:, None]).imag
    straddles = side.prod(axis=2) < -1e-9
    return int((straddles & straddles.T).sum()) // 2


def _level(points: Points, ends: NDArray[np.intp]) -> Points:
    """Rotate a layout so that its long axis is horizontal.

    If the edges mostly form a grid, rotate it further to align them with the page.
    """
    level: Points = points * np.exp(-0.5j * np.angle((points**2).sum()))
    grain = np.exp(4j * np.angle(level[ends[:, 1]] - level[ends[:, 0]])).sum()
    if abs(grain) > len(ends) / 2:
        level *= np.exp(-0.25j * np.angle(grain))
    return level


def flattened(geometry: Geometry, points: Floats) -> Points:
    """Project points in the coordinates of `geometry` onto the paper.

    Longitudes are shrunk by the cosine of one node's latitude. Points in three dimensions get an
    oblique projection.
    """
    flat: Points = points[:, 0] + (-1j if geometry.is_page else 1j) * points[:, 1]
    if geometry.lonlat:
        east, north = geometry.points[geometry.graph.structure.degrees.argmax()]
        shrunk = ((flat.real - east + 180) % 360 - 180) * np.cos(np.radians(north))
        flat = east + shrunk + 1j * flat.imag
    return flat + (0.37 + 0.23j) * points[:, 2] if points.shape[1] == 3 else flat
