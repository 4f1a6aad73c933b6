"""Recognises a table whose edges are given by their shapes alone. `maps.wkt` reads it."""

from __future__ import annotations

from eulerzdd.io.graphs.given import Fit, Given
from eulerzdd.io.text.headers import segment_columns
from eulerzdd.turns.geometry import line_of

__all__ = ["fit"]


def fit(given: Given) -> Fit:
    """A table with a column of lines fits, unless other columns give the ends."""
    if given.shape_cell is None or given.names_its_ends:
        return Fit.NO
    first, column = given.shape_cell
    if any(map(segment_columns, given.sample[:first])):
        return Fit.NO
    rows = [row for row in given.sample[first:] if len(row) > column]
    has_ends = column > 1 and _begin_with_ends(rows, column, has_header=first > 0)
    return Fit.NO if has_ends else Fit.SURE


def _begin_with_ends(rows: list[list[str]], column: int, *, has_header: bool) -> bool:
    """Whether the first two columns name the ends of the rows' lines.

    They do if all lines that share a name also share an end point. Under a header, some name must
    also occur in both columns.
    """
    places: dict[str, set[tuple[float, ...]]] = {}
    for row in rows:
        if (line := line_of(row[column])) is None:
            return False
        tips = set(map(tuple, line[[0, -1]].tolist()))
        for name in row[:2]:
            places[name] = places.get(name, tips) & tips
    do_mix = not {row[0] for row in rows}.isdisjoint(row[1] for row in rows)
    return all(places.values()) and (do_mix or not has_header)
