"""Lengths and conversions against known values, and descriptions that PROJ must not follow."""

import numpy as np
import pyproj
import pytest

from eulerzdd.errors import InputError
from eulerzdd.turns import globe
from eulerzdd.turns.polylines import Polylines

pytestmark = pytest.mark.filterwarnings("error")

STREET = np.array([[-122.30, 37.80], [-122.29, 37.80], [-122.29, 37.81]])


def measured(lines, crs):
    return globe.lengths(Polylines.of(lines), crs)


def projected(crs):
    transformer = pyproj.Transformer.from_crs(4326, crs, always_xy=True)
    return np.column_stack(transformer.transform(*STREET.T))


def test_the_equator_and_a_meridian_have_their_published_lengths():
    lines = [
        np.array(line, dtype=float) for line in ([[0, 0], [1, 0]], [[5, 0], [5, 90]], [[1, 1]] * 2)
    ]
    assert measured(lines, "epsg:4326") == pytest.approx([111_319.49, 10_001_965.73, 0])


def test_a_line_across_the_date_line_is_short():
    (metres,) = measured([np.array([[179.9995, 0], [-179.9995, 0]])], globe.LONLAT)
    assert metres == pytest.approx(111.319, abs=0.001)


@pytest.mark.parametrize(
    "crs",
    [
        "EPSG:32610",
        "EPSG:2227",  # in feet
        "urn:ogc:def:crs:EPSG::3857",
        "+proj=utm +zone=10 +ellps=WGS84 +datum=WGS84 +units=m +no_defs +type=crs",
        pyproj.CRS(3857).to_wkt("WKT1_GDAL"),
        pyproj.CRS(32610).to_wkt("WKT1_ESRI"),
        pyproj.CRS(3310),
    ],
)
def test_a_projection_changes_neither_place_nor_length(crs):
    assert globe.is_known(crs)
    assert not globe.is_geographic(crs)
    assert globe.to_lonlat(projected(crs), crs) == pytest.approx(STREET, abs=1e-7)
    assert measured([projected(crs)], crs) == pytest.approx(measured([STREET], 4326))


@pytest.mark.parametrize(
    "crs",
    ["+init=epsg:4326", {"init": "epsg:4326"}, "{'init': 'epsg:4326'}", "WGS 84", "EPSG:4612"],
)
def test_degrees_are_known_by_their_old_names_too(crs):
    assert globe.is_geographic(crs)


@pytest.mark.parametrize(
    "crs", [None, "", "foo", "EPSG:0", "EPSG:4978", 'LOCAL_CS["x"]', 1.5, "\0"]
)
def test_an_unknown_system_is_a_plane(crs):
    assert not globe.is_known(crs)
    assert measured([np.array([[0.0, 0], [3, 4]])], crs).tolist() == [5]


def test_only_a_conformal_projection_keeps_angles():
    kept = [globe.keeps_angles(projected(crs), crs) for crs in (32610, 3310, 4326)]
    assert kept == [True, False, False]


def test_a_point_outside_its_system_is_refused_and_a_missing_one_is_not():
    with pytest.raises(InputError, match=r"\(10.0, 95.0\) lies outside"):
        globe.to_lonlat(np.array([[10.0, 95]]), 4326)
    with pytest.raises(InputError, match="lies outside"):
        globe.to_lonlat(np.array([[1e30, 0]]), 32610)
    assert np.isnan(globe.to_lonlat(np.full((1, 2), np.nan), 32610)).all()


@pytest.mark.parametrize(
    "crs",
    [
        "+init={}:1",
        "+proj=longlat +ellps=GRS80 +nadgrids={}",
        "+proj=longlat +ellps=GRS80 +nadgrids=@null,{}",
        "+proj=utm +zone=10 +geoidgrids = {}",
        'GEOGCS["x",DATUM["y",SPHEROID["z",6378137,298],EXTENSION["PROJ4_GRIDS","{}"]]]',
        'BOUNDCRS[ABRIDGEDTRANSFORMATION["x",PARAMETERFILE["y","{}"]]]',
    ],
)
def test_proj_never_sees_a_description_that_names_a_file(crs, tmp_path, monkeypatch):
    monkeypatch.setattr(pyproj, "CRS", lambda text: pytest.fail(text))
    assert not globe.is_known(crs.format(tmp_path / "grid"))


def test_the_network_is_off_during_a_call_and_then_as_it_was(monkeypatch):
    settings = []
    monkeypatch.setattr(pyproj.network, "is_network_enabled", lambda: "as it was")
    monkeypatch.setattr(pyproj.network, "set_network_enabled", settings.append)
    measured([STREET], globe.LONLAT)
    assert settings == [False, "as it was"]
