"""GPX and GeoJSON, read back by other programs."""

import io
import json
import random
from itertools import pairwise

import gpxpy
import networkx as nx
import numpy as np
import pyproj
import pytest
import shapely.geometry

from eulerzdd import find_trail, rules
from eulerzdd.io.trails.tracks import write_tracks
from eulerzdd.trail import graph_of
from eulerzdd.turns.earth import on_earth
from eulerzdd.turns.geometry import geometry_of

pytestmark = pytest.mark.filterwarnings("error")

# A street that bends, in a town at 48 degrees north.
NODES = [(11.5, 48.1), (11.504, 48.1), (11.504, 48.103), (11.55, 48.15)]
BEND = (11.502, 48.099)


def path(points, crs="EPSG:4326"):
    G = nx.path_graph(len(points))
    nx.set_node_attributes(G, dict(enumerate(points)), "pos")
    G.graph["crs"] = crs
    return G


def written(G, format):
    trail, out = find_trail(G, 0), io.StringIO()
    write_tracks([trail], on_earth(geometry_of(G, graph_of(trail)), format), out, format)
    return out.getvalue()


def geojson(G):
    return json.loads(written(G, "geojson"))["features"][0]["geometry"]


def gpx(G):
    return [(p.longitude, p.latitude) for p in gpxpy.parse(written(G, "gpx")).walk(True)]


def projected(crs):
    project = pyproj.Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform
    G = path([project(*point) for point in NODES], crs)
    G.edges[0, 1]["geometry"] = [project(*point) for point in (NODES[0], BEND, NODES[1])]
    return G


def test_longitudes_are_brought_into_range():
    G = path([(237.6, 1), (-360, 2), (179.99999999, 3), (180, 4)])
    assert gpx(G) == [(-122.4, 1), (0, 2), (-180, 3), (-180, 4)]
    assert geojson(path([(237.6, 1), (237.7, 2)]))["coordinates"] == [[-122.4, 1], [-122.3, 2]]


@pytest.mark.parametrize(
    ("points", "parts"),
    [
        ([(179, 0), (-177, 4)], [[[179, 0], [180, 1]], [[-180, 1], [-177, 4]]]),
        ([(181, 0), (179, 2)], [[[-179, 0], [-180, 1]], [[180, 1], [179, 2]]]),
        ([(179, 0), (180, 1), (181, 2)], [[[179, 0], [180, 1]], [[-180, 1], [-179, 2]]]),
        ([(179, 0), (-180, 1), (180, 2), (178, 2)], [[[179, 0], [180, 1], [180, 2], [178, 2]]]),
        ([(-180, 0), (179, 1)], [[[180, 0], [179, 1]]]),
    ],
)
def test_geojson_is_cut_at_the_antimeridian(points, parts):
    several = {"type": "MultiLineString", "coordinates": parts}
    single = {"type": "LineString", "coordinates": parts[0]}
    assert geojson(path(points)) == (several if parts[1:] else single)


@pytest.mark.parametrize("seed", range(20))
def test_cutting_keeps_a_line_whole(seed):
    rng = random.Random(seed)
    points = [(rng.choice([180, rng.uniform(178, 182)]), rng.uniform(-9, 9)) for _ in range(12)]
    shape = shapely.geometry.shape(geojson(path(points)))
    assert shape.is_valid
    assert np.abs(shape.bounds).max() <= 180
    assert shape.length == pytest.approx(shapely.LineString(points).length)


@pytest.mark.parametrize("crs", ["EPSG:32632", "EPSG:3857", "EPSG:4087", "EPSG:31468", "EPSG:4314"])
def test_any_known_system_gives_the_true_track_and_angles(crs):
    G = projected(crs)
    assert gpx(G) == pytest.approx(np.array([NODES[0], BEND, *NODES[1:]]), abs=2e-7)
    geodesics = pyproj.Geod(ellps="WGS84")
    for before, (u, v, w) in (BEND, (0, 1, 2)), (NODES[1], (1, 2, 3)):
        back, on = (geodesics.inv(*NODES[v], *point)[0] for point in (before, NODES[w]))
        true_angle = abs((on - back) % 360 - 180)
        assert rules.turning_angle(G)((u, v), (v, w)) == pytest.approx(true_angle, abs=0.15)


@pytest.mark.parametrize("crs", [None, "nonsense", "EPSG:32610"])
def test_nodes_that_know_their_degrees_place_the_shapes_of_an_unknown_or_wrong_system(crs):
    G = projected("EPSG:32632")
    G.graph["crs"] = crs
    for node, (lon, lat) in enumerate(NODES):
        G.nodes[node].update(lon=lon, lat=lat)
    assert gpx(G) == pytest.approx(np.array([NODES[0], BEND, *NODES[1:]]), abs=5e-6)


def test_what_is_not_on_the_earth_is_refused():
    with pytest.raises(ValueError, match=r"needs longitudes and latitudes.*G\.graph\['crs'\]"):
        gpx(path([(500, 0), (600, 0)], None))
    G = path([(0, 0), (1, 1)])
    G.edges[0, 1]["geometry"] = "LINESTRING (0 0, 0 95, 1 1)"
    with pytest.raises(ValueError, match=r"\(0.0, 95.0\) lies outside"):
        gpx(G)
    G = nx.Graph(pairwise(range(2)))
    nx.set_node_attributes(G, {v: {"x": v, "y": 0, "lon": v, "lat": 95} for v in G})
    with pytest.raises(ValueError, match=r"not a \(longitude, latitude\)"):
        gpx(G)
