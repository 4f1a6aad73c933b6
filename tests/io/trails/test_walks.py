"""A postman's walk, written from the library."""

import csv
import io
import json
import math
from itertools import pairwise

import gpxpy
import networkx as nx
import pyproj
import pytest

from eulerzdd import largest_part, nearest_node, postman, write_walk


def town(*streets, kind=nx.MultiGraph):
    """Each street is a name and its points, which become the nodes."""
    G = kind()
    for name, *points in streets:
        G.add_nodes_from((point, {"pos": point}) for point in points)
        G.add_edges_from(
            (u, v, {"name": name, "length": math.dist(u, v)}) for u, v in pairwise(points)
        )
    return G


def written(G, walk, format):
    write_walk(G, walk, out := io.StringIO(), format=format)
    return out.getvalue()


def cue_sheet(G, walk):
    return list(csv.DictReader(io.StringIO(written(G, walk, "csv"))))


def turn_into(end, *others, name="B"):
    """The cues for going north to the origin and on to `end`, past other streets."""
    G = town(("A", (0, -9), (0, 0)), (name, (0, 0), end))
    nx.set_edge_attributes(G, True, "needed")
    for other in others:
        G.add_node(other, pos=other)
        G.add_edge((0, 0), other, needed=False, length=1)
    walk = postman(G, "length", source=(0, -9), closed=False, required="needed")
    return [row["turn"] for row in cue_sheet(G, walk)[1:]]


@pytest.mark.parametrize(
    ("end", "word"),
    [
        ((1, 9), "straight"),
        ((-1, 1), "bear left"),
        ((1, 1), "bear right"),
        ((-1, 0), "left"),
        ((1, 0), "right"),
        ((1, -4), "sharp right"),
    ],
)
def test_the_word_for_a_turn(end, word):
    assert turn_into(end) == [word]


def test_a_street_that_goes_on_has_a_cue_only_where_one_could_go_wrong():
    assert turn_into((1, 0), name="A") == []
    assert turn_into((0, 1), (1, 0), (-1, 0), name="A") == []
    assert turn_into((1, 0), (0, 1), name="A") == ["right"]
    assert turn_into((-1, 9), (2, 9), name="A") == ["keep left"]
    assert turn_into((2, 9), (-1, 9), name="A") == ["keep right"]


def test_left_and_right_on_a_page_whose_y_points_down():
    G = town(("A", (0, 9), (0, 0)), ("B", (0, 0), (1, 0)))
    G.graph["page"] = {}
    assert cue_sheet(G, postman(G, source=(0, 9), closed=False))[1]["turn"] == "right"


def test_the_cues_add_up_to_the_walk():
    rows = [(f"Row {y}", *((x, y) for x in range(4))) for y in range(4)]
    G = town(*rows, *((f"Column {x}", *((x, y) for y in range(5))) for x in range(4)))
    walk = postman(G, "length")
    sheet = cue_sheet(G, walk)
    assert 8 <= len(sheet) < len(walk.edges)
    assert sum(float(row["repeated"]) for row in sheet) == walk.length - G.number_of_edges()
    assert [row["turn"] for row in sheet].count("U-turn") == walk.u_turns == 4
    at = 0
    for row in sheet:
        steps = walk.edges[at : at + int(row["length"])]
        assert (row["at"], row["source"], row["target"]) == tuple(
            map(str, (at, steps[0][0], steps[-1][1]))
        )
        assert {G.edges[step]["name"] for step in steps} == {row["name"]}
        at += len(steps)
    assert at == len(walk.edges)


@pytest.mark.parametrize(
    ("data", "name"),
    [
        ({"name": '=HYPERLINK("x"), \x1b'}, '\'=HYPERLINK("x"), \\x1b'),
        ({"name": ["Elm Row", "Mill Lane"]}, "Elm Row / Mill Lane"),
        ({"name": str(["St Ann's", "Mill Lane"])}, "St Ann's / Mill Lane"),
        ({"name": math.nan, "ref": "B 12"}, "B 12"),
        ({"ST_NAME": 5}, "5"),
    ],
)
def test_names_stay_text(data, name):
    G = nx.Graph([("a", "b", data)])
    assert [row["name"] for row in cue_sheet(G, postman(G))] == [name, name]


def test_a_projected_digraph_gives_a_track_along_its_shapes(tmp_path):
    project = pyproj.Transformer.from_crs(4326, 32610, always_xy=True).transform
    line = [(-122.3, 37.8), (-122.299, 37.801), (-122.298, 37.8)]
    G = nx.MultiDiGraph(crs="EPSG:32610")
    G.add_nodes_from([("w", {"pos": project(*line[0])}), ("e", {"pos": project(*line[2])})])
    G.add_edge("w", "e", oneway=False, geometry=[project(*point) for point in line])
    walk = postman(G, oneway="oneway", source=nearest_node(G, -122.29, 37.8))
    write_walk(G, walk, tmp_path / "Route.GPX")
    track = gpxpy.parse((tmp_path / "Route.GPX").read_text())
    assert [(p.longitude, p.latitude) for p in track.walk(True)] == line[::-1] + line[1:]
    first = cue_sheet(G, walk)[0]
    assert (first["turn"], first["lon"]) == ("start north-west", "-122.2980000")


def test_a_walk_of_a_part_is_written_with_the_whole():
    G = town(("Far", (9, 9), (9, 8)), ("Ring", (0, 0), (0, 2), (2, 2), (0, 0)))
    with pytest.warns(UserWarning, match="leaves out"):
        part = largest_part(G, "length")
    walk = postman(part, "length")
    assert written(G, walk, "csv") == written(part, walk, "csv")
    with pytest.raises(ValueError, match="another graph"):
        written(town(("Far", (9, 9), (9, 8))), walk, "csv")


def test_a_walk_of_no_step():
    G = town(("A", (0, 0), (1, 1)))
    G.graph["crs"] = "EPSG:4326"
    nx.set_edge_attributes(G, False, "needed")
    walk = postman(G, required="needed")
    assert cue_sheet(G, walk) == []
    assert json.loads(written(G, walk, "jsonl"))["keys"] == []
    assert json.loads(written(G, walk, "geojson"))["features"][0]["geometry"] is None


def test_a_refusal_leaves_no_file(tmp_path):
    G = nx.path_graph(2)
    for name, message in ("a.gpx", "GPX needs the nodes' positions"), ("a.png", "call draw"):
        with pytest.raises(ValueError, match=message):
            write_walk(G, postman(G), tmp_path / name)
    with pytest.raises(TypeError, match="expected a Walk"):
        write_walk(G, [0, 1], tmp_path / "a.txt")
    assert not list(tmp_path.iterdir())


def test_the_nearest_node_is_nearest_on_the_ground():
    # At 60 degrees north, a degree of longitude is half as long as one of latitude.
    G = town(("A", (179.997, 60), (180, 60.002)))
    G.add_node("lone", pos=(180, 60))
    assert nearest_node(G, 180, 60) == (180, 60.002)
    G.graph["crs"] = "EPSG:4326"
    assert nearest_node(G, -180, 60) == (179.997, 60)
    for point, message in ((60, 180), "longitude comes first"), ((0, 99), "not a .longitude"):
        with pytest.raises(ValueError, match=message):
            nearest_node(G, *point)
    with pytest.raises(ValueError, match="finite numbers"):
        nearest_node(G, "10", 60)
