"""Builds a graph from lines. Maps, drawings and tables of segments all go through here.

A line is cut at its junctions, and each piece is an edge. A junction is a point that occurs more
than once. On request, lines also meet where they cross, or where their ends are close.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from eulerzdd.arcs import Mask
from eulerzdd.errors import FileFormatError
from eulerzdd.graph import Floats, Ints
from eulerzdd.io.graphs.contents import Columns, GraphFile
from eulerzdd.io.graphs.directions import from_arcs
from eulerzdd.io.graphs.given import Reading
from eulerzdd.io.graphs.lengths import LENGTH_NAMES, are_lengths
from eulerzdd.io.text.headers import plain
from eulerzdd.io.text.messages import counted
from eulerzdd.io.text.values import as_numbers
from eulerzdd.labels import numbered
from eulerzdd.turns import globe
from eulerzdd.turns.polylines import Indices, Polylines, bounds_of, ranges
from eulerzdd.wording import note

__all__ = ["from_lines", "metres_per_unit", "numbered_rows", "share_of"]

# Coordinates that were scaled to metres and back are rounded, to lose the noise of that.
_DECIMALS = 10


@dataclass(frozen=True, eq=False)
class _Pieces:
    """Parts of the file's lines. Two points are the same if they have the same number in `ids`."""

    lines: Polylines
    ids: Ints
    origin: Indices  # the file's line that each piece is part of

    def select(self, points: Indices, sizes: Indices, parents: Indices) -> _Pieces:
        """Make new pieces from the indices `points`, taking `sizes[i]` of them for piece i.

        `parents` gives the old piece that each new one is part of.
        """
        lines = Polylines(self.lines.points[points], bounds_of(sizes))
        return _Pieces(lines, self.ids[points], self.origin[parents])


def from_lines(
    lines: Polylines,
    read_columns: Callable[[], Columns],
    options: Reading,
    *,
    crs: object = None,
    layers: Ints | None = None,
    names: Sequence[Hashable] | None = None,
    features: Indices | None = None,
    pens: Ints | None = None,
    once: bool = False,
) -> GraphFile:
    """Build the graph whose edges are the pieces of `lines` between their junctions.

    Each edge has the data of its line, its `length`, and its `geometry` unless it is straight.

    Parameters
    ----------
    lines
        Plane lines with finite coordinates.
    read_columns
        Gives the data, with a value for each line. The pieces of a line share out its length.
    options
        Its `split` and `snap` say where lines meet, and its `crs` overrides the file's.
    crs
        The file's coordinate system. If it is known, lengths and `snap` are in metres.
    layers
        A number for each line. Lines of different layers meet only where one of them ends.
    names
        A name for each point. Points are then the same just if their names are, in any layer.
        By default, and after splitting or snapping, a node is named ``(x, y)``.
    features
        A number for each line. Lines with the same number share out the length in their data.
    pens
        A number for each line. Lines of different pens never meet; nodes are ``(x, y, pen)``.
        The caller has then split and snapped each pen's lines, so `options` must ask for neither.
    once
        Whether to keep one copy only of a stretch that is drawn twice.

    Raises
    ------
    FileFormatError
        If no line has a length.
    """
    crs = options.crs or crs
    distinct, ids = ((), _by_place(lines, pens)) if names is None else numbered(names)
    pieces = _without_repeated_points(_Pieces(lines, ids, np.arange(len(lines))))
    if options.split is not False and len(pieces.origin):
        pieces = _cut_at(pieces, _junctions(pieces, layers if names is None else None))
    if (options.split or options.snap) and len(pieces.origin):
        distinct, pieces = (), _mended(pieces, options, crs, layers, once)
    if not len(pieces.origin):
        raise FileFormatError("the file has no line with two different points")
    if not once and (lost := len(lines) - len(np.unique(pieces.origin))):
        note(
            f"left out {counted(lost, 'line')} of no length"
            + " after snapping" * bool(options.snap)
        )

    bounds = pieces.lines.bounds
    end_points = np.column_stack([bounds[:-1], bounds[1:] - 1]).reshape(-1)
    firsts, ends = numbered_rows(pieces.ids[end_points, None])
    node_points = end_points[firsts]
    positions = list(map(tuple, pieces.lines.points[node_points].tolist()))
    if distinct:
        nodes = [distinct[number] for number in pieces.ids[node_points].tolist()]
    else:
        nodes = _named_by_place(
            positions, None if pens is None else pens[pieces.origin[firsts // 2]]
        )
    lengths = globe.lengths(pieces.lines, crs)
    return replace(
        from_arcs(nodes, ends.reshape(-1, 2), options.is_directed()),
        read_columns=cache(lambda: _columns_of(pieces, lengths, read_columns(), features)),
        node_data={node: {"pos": xy} for node, xy in zip(nodes, positions, strict=True)},
        graph_data={} if crs is None else {"crs": crs},
        lists_arcs=False,
    )


def numbered_rows(cells: Ints) -> tuple[Indices, Ints]:
    """Number the distinct rows in order of appearance.

    Return the index at which each distinct row first occurs, and the number of every row.

    >>> [part.tolist() for part in numbered_rows(np.array([[5, 1], [5, 1], [1, 5]]))]
    [[0, 2], [0, 0, 1]]
    """
    numbers = np.zeros(len(cells), dtype=np.int32)
    for column in cells.T:
        numbers = numbered(numbers.astype(np.int64) << 32 | column)[1]
    return np.flatnonzero(np.diff(np.maximum.accumulate(numbers), prepend=-1)), numbers


def metres_per_unit(lines: Polylines, crs: object) -> Floats:
    """Return the metres per unit along each axis, at the lines' median point.

    Both are 1 if the coordinate system is unknown.
    """
    if not globe.is_known(crs):
        return np.ones(2)
    middle, step = np.median(lines.points, axis=0), 1e-5 if globe.is_geographic(crs) else 1.0
    axes = np.array([[middle, middle - np.copysign(offset, middle)] for offset in step * np.eye(2)])
    return np.maximum(globe.lengths(Polylines.straight(axes), crs) / step, 1e-6)


def _by_place(lines: Polylines, pens: Ints | None) -> Ints:
    """Number the points. Those with equal coordinates and the same pen get the same number."""
    ranks = [np.unique(axis, return_inverse=True)[1] for axis in lines.points.T]
    if pens is not None:
        ranks.append(pens[lines.owners].astype(np.intp))
    return numbered_rows(np.column_stack(ranks))[1]


def _named_by_place(positions: list[tuple[float, ...]], pens: Ints | None) -> list[Hashable]:
    names = [
        tuple(int(x) if x.is_integer() and abs(x) < 2**53 else x for x in point)
        for point in positions
    ]
    if pens is None:
        return list(names)
    return [(*name, pen) for name, pen in zip(names, pens.tolist(), strict=True)]


def _without_repeated_points(pieces: _Pieces) -> _Pieces:
    """Drop each point that repeats the one before it, and each line that is then one point."""
    owners = pieces.lines.owners
    is_kept = (np.diff(pieces.ids, prepend=-1) != 0) | (np.diff(owners, prepend=-1) != 0)
    sizes = np.bincount(owners[is_kept], minlength=len(pieces.origin))
    is_line = sizes > 1
    points = np.flatnonzero(is_kept & is_line[owners])
    return pieces.select(points, sizes[is_line], np.flatnonzero(is_line))


def _junctions(pieces: _Pieces, layers: Ints | None) -> Mask:
    """Mark the points at which a line ends, or where lines of one layer come from different sides.

    So a line and its reverse, as OSMnx lists a two-way street, do not cut each other.
    """
    ids, bounds = pieces.ids, pieces.lines.bounds
    is_end = np.zeros(ids.max() + 1, dtype=np.bool_)
    is_end[ids[bounds[:-1]]] = is_end[ids[bounds[1:] - 1]] = True
    places = ids
    if layers is not None:
        layer_of_point = numbered(layers)[1][pieces.origin[pieces.lines.owners]]
        places = numbered_rows(np.column_stack([ids, layer_of_point]))[1]
    shared = np.flatnonzero(~is_end[ids] & (np.bincount(places)[places] > 1))
    sides = np.sort([ids[shared - 1], ids[shared + 1]], axis=0)
    passages = shared[numbered_rows(np.column_stack([places[shared], *sides]))[0]]
    is_shared = np.bincount(places[passages], minlength=places.max() + 1) > 1
    is_junction: Mask = is_end[ids] | is_shared[places]
    return is_junction


def _cut_at(pieces: _Pieces, is_junction: Mask) -> _Pieces:
    """Cut the lines at the marked points, which must include both ends of every line."""
    stops = np.flatnonzero(is_junction)
    owners = pieces.lines.owners[stops]
    is_piece = owners[:-1] == owners[1:]
    starts, sizes = stops[:-1][is_piece], np.diff(stops)[is_piece] + 1
    return pieces.select(starts.repeat(sizes) + ranges(sizes), sizes, owners[:-1][is_piece])


def _mended(
    pieces: _Pieces, options: Reading, crs: object, layers: Ints | None, once: bool
) -> _Pieces:
    """Split the pieces where they cross, and snap their ends, as the options ask."""
    from eulerzdd.io.drawings.junctions import cut

    scale = metres_per_unit(pieces.lines, crs)
    lines, parents = cut(
        replace(pieces.lines, points=pieces.lines.points * scale),
        split=bool(options.split),
        snap=options.snap or 0.0,
        layers=None if layers is None else layers[pieces.origin],
        once=once,
    )
    if globe.is_known(crs):
        lines = replace(lines, points=(lines.points / scale).round(_DECIMALS))
    return _Pieces(lines, _by_place(lines, None), pieces.origin[parents])


def _columns_of(
    pieces: _Pieces, lengths: Floats, data: Columns, features: Indices | None
) -> Columns:
    """Give each piece the data of its line, with its own length and shape."""
    origin = pieces.origin.tolist()
    owners = pieces.origin if features is None else features[pieces.origin]
    whole, even = np.bincount(owners, lengths)[owners], 1 / np.bincount(owners)[owners]
    shares = np.divide(lengths, whole, out=even, where=whole > 0).tolist()
    columns: Columns = {}
    for name, values in data.items():
        column = [values[line] for line in origin]
        if plain(name) in (*LENGTH_NAMES, "reversecost"):
            column = list(map(share_of, as_numbers(column), shares))
        if plain(name) == "length" and not are_lengths(column):
            note(f"the column {name!r} lacks the length of some lines, so all were measured")
        elif plain(name) != "geometry":
            columns[name] = column
    if "length" not in map(plain, columns):
        columns["length"] = lengths.tolist()
    columns["geometry"] = [None] * len(origin)
    for piece in np.flatnonzero(pieces.lines.sizes > 2).tolist():
        columns["geometry"][piece] = pieces.lines[piece]
    return columns


def share_of(value: Any, share: float) -> Any:
    """Return the fraction `share` of a length. A value that is no number stays as it is."""
    is_divisible = isinstance(value, int | float) and abs(value) < 1e300
    return value * share if is_divisible and share != 1 else value
