"""Coordinate reference systems, and lengths on the globe. No other module calls pyproj.

A graph's ``crs`` may come from anybody's file. So PROJ is kept off the network, and never sees a
description that could make it open a file. In every system, x points east and y north.
"""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from eulerzdd.errors import InputError
from eulerzdd.graph import Floats
from eulerzdd.turns.polylines import Polylines

if TYPE_CHECKING:
    from pyproj import Transformer

__all__ = [
    "LONLAT",
    "could_be_lonlat",
    "is_geographic",
    "is_known",
    "keeps_angles",
    "lengths",
    "to_lonlat",
]

LONLAT = "OGC:CRS84"
"""Longitude and latitude in degrees, on WGS 84."""

# WGS 84, and ETRS89 and NAD83, which lie within two metres of it.
_USUAL_DEGREES = re.compile(
    r"(?i)(urn:ogc:def:crs:)?((epsg:([\d.]*:)?)?(4326|4258|4269)|(ogc:([\d.]*:)?)?crs:?84|wgs.?84)"
)
# A code, a PROJ string or well-known text. PROJ would match any other word to some system's name.
_DESCRIPTION = re.compile(
    r"(?is)\d+|[a-z_0-9]+:[\w:.+]+|https?://www\.opengis\.net/def/crs/[\w/.]+"
    r"|[^{]*\bproj=.*|[a-z_]+\s*\[.*"
)
_FILE_NAME = re.compile(
    r"(?i)(init|file|model|grids)\s*=(?!@null(?![^\s\"]))|pipeline"
    r"|PARAMETERFILE|GEOIDMODEL|PROJ4_GRIDS|\"PROJ[ -](?!CRS string)"
)
_MAX_DISTORTION = 0.01  # in degrees
_POINTS_TESTED = 50


def is_known(crs: object) -> bool:
    """Tell whether `crs` describes coordinates on the earth, in a way that PROJ understands."""
    text = _text_of(crs)
    return bool(_USUAL_DEGREES.fullmatch(text) or _transformer(text))


def is_geographic(crs: object) -> bool:
    """Tell whether the coordinates of `crs` are longitude and latitude in degrees.

    >>> is_geographic("EPSG:4326"), is_geographic("EPSG:32610"), is_geographic(None)
    (True, False, False)
    """
    text = _text_of(crs)
    if _USUAL_DEGREES.fullmatch(text):
        return True
    transformer = _transformer(text)
    system = transformer.source_crs if transformer else None
    if system is None or not system.is_geographic:
        return False
    return bool(np.isclose(system.axis_info[0].unit_conversion_factor, np.radians(1)))


def could_be_lonlat(points: Floats) -> bool:
    """Tell whether all `points` lie in the range of longitudes and latitudes."""
    return not (np.abs(points) > (360, 90)).any()


def to_lonlat(points: Floats, crs: object) -> Floats:
    """Convert points to longitude and latitude on WGS 84.

    Parameters
    ----------
    points : ndarray of shape (k, 2)
        Coordinates in `crs`. A row of NaN stays as it is.
    crs : object
        A system for which `is_known` holds.

    Raises
    ------
    InputError
        If the system is unknown, or a point lies outside it.

    Examples
    --------
    >>> to_lonlat(np.array([[500_000.0, 0.0]]), "EPSG:32610").round(6).tolist()
    [[-123.0, 0.0]]
    """
    text = _text_of(crs)
    if _USUAL_DEGREES.fullmatch(text):
        degrees = points
    elif transformer := _transformer(text):
        with _pyproj():
            degrees = np.column_stack(transformer.transform(*points.T.tolist()))
        degrees[np.isnan(points).any(axis=1)] = np.nan
    else:
        raise InputError(f"the coordinate system {text[:60]!r} is unknown")
    if not could_be_lonlat(degrees):
        point = tuple(points[(np.abs(degrees) > (360, 90)).any(axis=1).argmax()].tolist())
        raise InputError(f"the point {point} lies outside the coordinate system {text[:60]!r}")
    return degrees


def keeps_angles(points: Floats, crs: object) -> bool:
    """Tell whether `crs` is a projection that shows true angles at these points, as UTM does."""
    transformer = _transformer(_text_of(crs))
    if transformer is None or not (system := transformer.source_crs) or not system.is_projected:
        return False
    points = points[np.isfinite(points).all(axis=1)]
    if not len(points):
        return True
    sample = to_lonlat(points[:: 1 + len(points) // _POINTS_TESTED], crs)
    with _pyproj() as pyproj:
        try:
            factors = pyproj.Proj(system).get_factors(*sample.T.tolist())
        except pyproj.exceptions.ProjError:
            return False
    return bool(np.max(factors.angular_distortion) < _MAX_DISTORTION)


def lengths(lines: Polylines, crs: object = None) -> Floats:
    """Measure lines: in metres on the ellipsoid if `crs` is known, else in their own units.

    Parameters
    ----------
    lines : Polylines
        The lines to measure.
    crs : object, optional
        The system of the coordinates.

    Raises
    ------
    InputError
        If a point lies outside the system.

    Examples
    --------
    >>> lines = Polylines.of([np.array([[0.0, 0.0], [0.003, 0.004]])])
    >>> lengths(lines).tolist(), lengths(lines, LONLAT).round().tolist()
    ([0.005], [554.0])
    """
    if not len(lines) or not is_known(crs):
        return lines.lengths()
    degrees = to_lonlat(lines.points, crs)
    with _pyproj() as pyproj:
        steps = np.append(pyproj.Geod(ellps="WGS84").line_lengths(*degrees.T), 0.0)
    steps[lines.bounds[1:] - 1] = 0  # These lead from one line to the next.
    return np.add.reduceat(steps, lines.bounds[:-1])


def _text_of(crs: Any) -> str:
    """Describe `crs` in text. Old versions of OSMnx wrote ``{'init': 'epsg:4326'}``."""
    if hasattr(crs, "to_wkt"):
        crs = crs.to_wkt()
    elif isinstance(crs, Mapping):
        crs = " ".join(f"+{name}={value}" for name, value in crs.items())
    text = "" if crs is None else str(crs).strip()
    code = re.fullmatch(r"(?is)\W*init\W+((?:epsg|esri):\d+)\b.*", text)
    return code[1] if code else text


@lru_cache(maxsize=16)
def _transformer(text: str) -> Transformer | None:
    """Build the conversion to longitude and latitude, or return None for an unknown system."""
    if not _DESCRIPTION.fullmatch(text) or _FILE_NAME.search(text):
        return None
    with _pyproj() as pyproj:
        try:
            system = pyproj.CRS(text)
            if not (system.is_geographic or system.is_projected):
                return None
            transformer: Transformer = pyproj.Transformer.from_crs(system, LONLAT, always_xy=True)
        except (pyproj.exceptions.ProjError, ValueError):
            return None
    return transformer


@contextmanager
def _pyproj() -> Iterator[Any]:
    """Import pyproj, and keep it quiet and off the network for the length of the block."""
    import pyproj

    network: Any = pyproj.network
    was_enabled = network.is_network_enabled()
    network.set_network_enabled(False)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About outdated spellings, and grids that are absent.
            yield pyproj
    finally:
        network.set_network_enabled(was_enabled)
