"""Removes the parts of lines that clip paths hide."""

from __future__ import annotations

from collections import defaultdict

import numpy as np
import shapely

from eulerzdd.graph import Floats
from eulerzdd.io.drawings.svg.scene import Scene
from eulerzdd.turns.polylines import Indices, Polylines, bounds_of

__all__ = ["visible_parts"]


def visible_parts(scene: Scene, lines: Polylines, margin: float) -> tuple[Polylines, Indices]:
    """Return the visible parts of the scene's rows, in order, and the row that each comes from.

    A row is one straight line or curve of an outline (see outlines.py). `lines` has a polyline for
    each row. Clip paths are widened by `margin`, so that a line along the border of one stays.
    """
    look_of = np.array(scene.look_of)[scene.shape_of_rows()]
    groups: dict[tuple[int, ...], int] = {}
    group_of = np.array([groups.setdefault(look.clips, len(groups)) for look in scene.looks])
    drawn = np.flatnonzero(np.array([look.nib >= 0 for look in scene.looks])[look_of])
    drawn = drawn[np.argsort(group_of[look_of[drawn]], kind="stable")]
    splits = bounds_of(np.bincount(group_of[look_of[drawn]], minlength=len(groups)))[1:-1]
    regions = _regions(scene, lines, look_of)

    parts, origins = [], []
    for clips, rows in zip(groups, np.split(drawn, splits), strict=True):
        if clips and len(rows):
            region = shapely.intersection_all([shapely.union_all(regions[i]) for i in clips])
            region = region.buffer(margin, join_style="mitre")
            shapely.prepare(region)
            own = lines.take(rows)
            shapes = np.asarray(shapely.linestrings(own.points, indices=own.owners))
            is_cut = ~shapely.covers(region, shapes)
            inside = shapely.intersection(shapes[is_cut], region)
            inside, which = shapely.get_parts(inside, return_index=True)
            is_line = shapely.length(inside) > 2 * margin
            points, owners = shapely.get_coordinates(inside[is_line], return_index=True)
            parts.append(Polylines(points, bounds_of(np.bincount(owners))))
            origins.append(rows[is_cut][which[is_line]])
            rows = rows[~is_cut]
        parts.append(lines.take(rows))
        origins.append(rows)
    origin = np.concatenate(origins)
    order = np.argsort(origin, kind="stable")
    return Polylines.concatenate(parts).take(order), origin[order]


def _regions(scene: Scene, lines: Polylines, look_of: Indices) -> dict[int, list[shapely.Geometry]]:
    """The areas of the shapes in each clip path."""
    region_of = np.array([look.region for look in scene.looks])[look_of]
    looks = list(scene.looks)
    shape_of, subpath_of = scene.shape_of_rows(), scene.subpath_of_rows()
    regions: dict[int, list[shapely.Geometry]] = defaultdict(list)
    for shape in _grouped(np.flatnonzero(region_of >= 0), shape_of):
        rings = [lines.take(subpath).points for subpath in _grouped(shape, subpath_of)]
        look = looks[look_of[shape[0]]]
        regions[look.region] += _inside([np.vstack([r, r[:1]]) for r in rings], look.is_even_odd)
    return regions


def _inside(rings: list[Floats], is_even_odd: bool) -> list[shapely.Geometry]:
    """Cut the plane along the closed `rings`, and return the faces that SVG's rule calls inside."""
    borders = shapely.get_parts(shapely.union_all(list(map(shapely.LineString, rings))))
    tails, heads = (np.concatenate([r[part] for r in rings]) for part in (np.s_[:-1], np.s_[1:]))
    inside = []
    for face in shapely.get_parts(shapely.polygonize(borders)):
        point = shapely.get_coordinates(face.point_on_surface())[0]
        # The angles that the segments fill, seen from the point, add up to its winding number.
        angles = np.angle(((heads - point) @ [1, 1j]) * ((tails - point) @ [1, -1j]))
        winding = round(angles.sum() / (2 * np.pi))
        if winding % 2 if is_even_odd else winding:
            inside.append(face)
    return inside


def _grouped(rows: Indices, group_of: Indices) -> list[Indices]:
    """Split the ascending `rows` into runs that belong to one group."""
    return np.split(rows, np.flatnonzero(np.diff(group_of[rows])) + 1) if len(rows) else []
