"""Adds straight edges across the gaps of a drawing, keeping the data of the existing edges."""

from __future__ import annotations

from collections.abc import Collection, Hashable
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from eulerzdd.errors import InputError
from eulerzdd.graph import Floats, Multigraph
from eulerzdd.io.drawings.linework import Linework, first_equal
from eulerzdd.io.graphs.contents import Columns, GraphFile
from eulerzdd.io.graphs.lengths import LENGTH_NAMES
from eulerzdd.io.graphs.lines import share_of
from eulerzdd.io.text.headers import plain
from eulerzdd.io.text.values import as_numbers
from eulerzdd.labels import LabelledGraph
from eulerzdd.plotting.artwork import Artwork
from eulerzdd.plotting.gaps import bridges, shortest_links
from eulerzdd.turns.polylines import Indices, Polylines, distances, point_at, rounded

__all__ = ["LINK", "with_bridges", "with_links"]

LINK = "link"  # the column that is true for the added edges


def with_bridges(file: GraphFile, artwork: Artwork, distance: float) -> GraphFile:
    """Add edges between the ends of strokes, each at most `distance` long and saving one stroke."""
    _check(artwork, distance)
    links = bridges(artwork, distance)
    return _rebuilt(file, artwork, _linework(artwork), links, ())


def with_links(
    file: GraphFile, artwork: Artwork, distance: float, weight: str | None = None
) -> GraphFile:
    """Connect the graph's components by the shortest links that are at most `distance` long.

    A link that ends inside an edge cuts that edge. The column `weight` is treated like a column of
    lengths: a link has its length there, and the parts of a cut edge share out its value.
    """
    _check(artwork, distance)
    work = _linework(artwork)
    piece = artwork.structure.components()[artwork.structure.ends[work.origin, 0]].astype(np.intp)
    pairs, shares = shortest_links(work.points[work.ends], piece, distance)
    segments, shares = pairs.reshape(-1), shares.reshape(-1)

    # A link ends at a new vertex, unless an end of its segment or another link is there already.
    met, size = work.ends[segments].reshape(-1), len(work.points)
    feet = point_at(work.points[work.ends[segments]], shares)
    places = rounded(np.concatenate([work.points[met], feet]), work.points)
    vertices = np.append(met, size + np.arange(len(feet)))[first_equal(*places.T)[len(met) :]]
    for side in 0, 1:
        is_there = (places[len(met) :] == places[side : len(met) : 2]).all(axis=1)
        vertices[is_there] = work.ends[segments[is_there], side]
    work = work.with_anchors(places[len(met) :], np.zeros(len(feet), dtype=np.int32))
    work = work.through(segments, vertices, shares)
    return _rebuilt(file, artwork, work, vertices.reshape(-1, 2), [weight] if weight else [])


def _check(artwork: Artwork, distance: Any) -> None:
    if not (isinstance(distance, Real) and float(distance) >= 0):
        raise InputError(f"the distance must be a number from 0 up, not {distance!r:.60}")
    artwork.require_plane("joining lines")


def _linework(artwork: Artwork) -> Linework:
    """Return the edges as segments. The graph's vertices are the anchors, with the same numbers."""
    edges, graph = artwork.edges, artwork.structure
    vertex = graph.n + np.arange(len(edges.points))
    vertex[edges.bounds[:-1]], vertex[edges.bounds[1:] - 1] = graph.ends.T
    points, starts = (
        np.concatenate([np.nan_to_num(artwork.points), edges.points]),
        edges.segment_starts,
    )
    ends = np.column_stack([vertex[starts], vertex[starts + 1]])
    layers, is_anchor = np.zeros(len(points), dtype=np.int32), np.arange(len(points)) < graph.n
    return Linework(points, layers, is_anchor, ends, edges.owners[starts], layers[: graph.m])


def _rebuilt(
    file: GraphFile, artwork: Artwork, work: Linework, links: Indices, weights: Collection[str]
) -> GraphFile:
    """Return the file with its edges cut at the ends of `links`, and the links added last."""
    old, is_node = artwork.structure, np.arange(len(work.points)) < artwork.structure.n
    is_node[links] = True
    links = links[links[:, 0] != links[:, 1]]  # Lines that cross need only a common node.
    vertices, bounds, origin = work.pieces(is_node)
    ends = np.concatenate(
        [np.column_stack([vertices[bounds[:-1]], vertices[bounds[1:] - 1]]), links]
    )
    ends = (np.cumsum(is_node) - 1)[ends].astype(np.int32)
    positions = np.concatenate(
        [artwork.geometry.points, work.points[is_node][old.n :] / artwork.scale]
    )
    nodes = [*file.graph.nodes, *_names(positions[old.n :], file.graph)]
    graph = LabelledGraph(Multigraph(len(nodes), ends, old.directed), nodes)

    pieces = Polylines(work.points[vertices], bounds)
    columns = _columns(file, pieces, origin, distances(*work.points[links.T]), weights)
    if "pen" in columns:
        pen_at = np.ones(len(nodes), dtype=np.int32)
        pen_at[ends[: len(origin)]] = artwork.pens[origin, None]
        columns["pen"][len(origin) :] = pen_at[ends[len(origin) :, 0]].tolist()
    shapes: list[Floats | None] = [None] * len(ends)
    for piece in np.flatnonzero(pieces.sizes > 2).tolist():
        shapes[piece] = pieces[piece] / artwork.scale
    columns["geometry"] = shapes

    placed = zip(nodes, positions.tolist(), np.isnan(positions[:, 0]).tolist(), strict=True)
    node_data = file.node_data | {
        node: file.node_data.get(node, {}) | {"pos": tuple(xy)}
        for node, xy, lost in placed
        if not lost
    }
    oneway = None if file.oneway is None else np.append(file.oneway[origin], [False] * len(links))
    about = file.graph_data | ({"crs": crs} if (crs := artwork.geometry.crs) else {})
    return replace(
        file,
        graph=graph,
        read_columns=lambda: columns,
        node_data=node_data,
        graph_data=about,
        oneway=None if oneway is None else oneway.astype(np.bool_),
    )


def _names(positions: Floats, graph: LabelledGraph) -> list[Hashable]:
    """Name new nodes by their coordinates, as `from_lines` does, avoiding names that are taken."""
    names: list[Hashable] = []
    taken = set(graph.nodes) if len(positions) else set()
    for point in positions.tolist():
        name: tuple[Any, ...] = tuple(int(x) if x.is_integer() else x for x in point)
        while name in taken:
            name = *name, LINK
        taken.add(name)
        names.append(name)
    return names


def _columns(
    file: GraphFile, pieces: Polylines, origin: Indices, gaps: Floats, weights: Collection[str]
) -> Columns:
    """Return the edge data for the cut edges `pieces`, followed by that for the links.

    `origin` is the old edge of each piece, and `gaps` is the length of each link.
    """
    lengths = pieces.lengths()
    whole = np.bincount(origin, lengths)[origin]
    shares = np.divide(lengths, whole, out=np.ones(len(whole)), where=whole > 0).tolist()
    edges, measured = origin.tolist(), {*LENGTH_NAMES, *map(plain, weights)}
    columns: Columns = {LINK: [False] * len(edges) + [True] * len(gaps)}
    for name, values in file.columns.items():
        column, added = [values[edge] for edge in edges], [None] * len(gaps)
        if plain(str(name)) in measured:
            column, added = list(map(share_of, as_numbers(column), shares)), gaps.tolist()
        if name == LINK:
            added = columns[LINK][len(edges) :]
        if plain(str(name)) != "geometry":
            columns[name] = column + added
    return columns
