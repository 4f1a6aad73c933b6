"""The command ``postman``, from a file of streets to the files of its route."""

import csv
import io
import json
import math
import os
import shutil
import sys
from collections import Counter
from itertools import pairwise
from pathlib import Path

import gpxpy
import networkx as nx
import pyproj
import pytest
import shapely
from matplotlib.image import imread

from eulerzdd import nearest_node, postman, read_graph, write_walk
from eulerzdd.cli import main

TOWN = Path(__file__).parents[2] / "examples" / "town.geojson"
GLOBE = pyproj.Geod(ellps="WGS84")


@pytest.fixture(autouse=True)
def streets(run):
    shutil.copytree(Path(__file__).with_name("streets"), ".", dirs_exist_ok=True)
    shutil.copy(TOWN, ".")


def route(run, line):
    code, output, messages = run(f"postman {line} --format jsonl")
    assert code == 0, messages
    return json.loads(output)


@pytest.mark.parametrize(
    ("line", "facts"),
    [
        ("crescent.csv", {"length": 647, "u_turns": 0}),
        ("crescent-ring.csv", {"length": 268, "u_turns": 0}),
        ("oneway-column.csv", {"length": 80}),
        ("oneway-pgrouting.csv", {"length": 80}),
        ("mixed-arrows.txt --open", {"length": 5}),
        ("mixed-gephi.csv --open", {"length": 5}),
        ("optional.csv", {"length": 33}),
        ("optional.csv --required required", {"length": 15}),
        ("border-trap.csv --directed --largest", {"length": 3}),
        ("border-trap.csv --directed --open", {"length": 4, "vertices": [*"cabc", "exit"]}),
        ("border-trap.csv --directed --ignore-oneway", {"length": 5}),
        ("streets.geojson", {"length": 666}),
        ("streets-uv-geometry.csv", {"length": 666}),
        ("streets-wkt.csv", {"length": 666}),
        ("streets.osm", {"length": pytest.approx(668.5, abs=1.5), "u_turns": 1}),
        ("truck-no-u-turn.csv --directed", {"length": 7}),
    ],
)
def test_the_shortest_route(run, line, facts):
    found = route(run, line)
    assert list(found) == ["length", "bound", "optimal", "u_turns", "vertices", "keys"]
    assert {name: found[name] for name in facts} == facts
    assert (found["bound"], found["optimal"]) == (found["length"], True)
    assert len(found["keys"]) == len(found["vertices"]) - 1
    assert "--open" in line or found["vertices"][0] == found["vertices"][-1]


@pytest.mark.parametrize(
    ("line", "forbidden"),
    [
        ("oneway-column.csv", {("b", "a"), ("c", "a")}),
        ("oneway-pgrouting.csv", {(2, 1), (3, 1)}),
        ("mixed-arrows.txt --open", {("b", "a"), ("a", "c")}),
        ("mixed-gephi.csv --open", {("b", "a"), ("a", "c")}),
    ],
)
def test_no_one_way_street_is_walked_backwards(run, line, forbidden):
    steps = set(pairwise(route(run, line)["vertices"]))
    assert steps >= {step[::-1] for step in forbidden}
    assert not steps & forbidden


@pytest.mark.parametrize("name", ["oneway-column.csv", "oneway-pgrouting.csv"])
def test_other_commands_say_that_they_ignore_one_way_streets(run, name):
    code, _, messages = run(f"find {name} --eulerize")
    assert (code, "ignored" in messages, "postman" in messages) == (0, True, True)


def test_a_rule_fails_only_for_the_repeats_that_were_chosen(run):
    code, _, messages = run("find truck-no-u-turn.csv --directed --eulerize --rule no-u-turn")
    assert (code, "these repeats only" in messages) == (1, True)


def test_the_summary(run):
    assert run("postman crescent.csv")[2].splitlines() == [
        "eulerzdd: 4 streets of length 536 m",
        "eulerzdd: closed route of length 647 m, of which 111 m (17%) is repeated",
        "eulerzdd: no route is shorter; 0 U-turns",
    ]
    assert run("postman optional.csv --required required")[2].splitlines()[:2] == [
        "eulerzdd: 3 required streets of length 12",
        "eulerzdd: closed route of length 15, of which 0 is repeated and 3 is optional",
    ]
    assert "--required required" in run("postman optional.csv")[2]
    assert "each street counts as 1" in run("postman loops.txt")[2]


def test_a_route_that_is_not_proved_says_how_near_it_is(run, monkeypatch):
    monkeypatch.setattr("eulerzdd.streets.solve.worker.stream", lambda *_, **__: (_ for _ in ()))
    found = route(run, "oneway-column.csv")
    assert (found["bound"], found["optimal"]) == (60, False)
    gap = f"none is under 60 ({math.ceil(1e4 - 6e5 / found['length']) / 100:.2f}% less)"
    assert gap in run("postman oneway-column.csv")[2]


def test_the_ends_of_a_route(run):
    for ends, first, last in [
        ("--source c", "c", "c"),
        ("--source c --open", "c", None),
        ("--source c --target a", "c", "a"),
        ("--target c", None, "c"),
        ("--near 10.0021,59.9992", "c", "c"),
        ("--near 10,60.1 --target c", "a", "c"),
    ]:
        nodes = route(run, f"crescent.csv {ends}")["vertices"]
        assert (nodes[0], nodes[-1]) == (first or nodes[0], last or nodes[-1])


def test_what_cannot_be_reached_is_named_in_metres_and_by_its_place(run):
    Path("cut.csv").write_text(
        "u,v,oneway,u_lon,u_lat,v_lon,v_lat\n"
        "a,b,no,-70,0,-70,0.01\nb,trap,yes,-70,0.01,-70,0.012\nx,y,no,-71,0,-71,0.001\n"
    )
    code, output, messages = run("postman cut.csv -o route.gpx")
    assert (code, output, Path("route.gpx").exists()) == (1, "", False)
    lost = [
        "332 m",
        "(221 m) at 'trap' (-70, 0.012) that cannot be left",
        "(111 m) at 'x' (-71, 0)",
    ]
    assert all(words in messages for words in [*lost, "--largest"])
    code, output, messages = run("postman cut.csv --largest --near -70,0.012")
    assert (code, output.split("  #")[0]) == (0, "b -> a -> b")
    assert all(words in messages for words in [*lost, "starts at 'b', 221 m from"])
    messages = run("postman border-trap.csv --directed")[2]
    assert all(words in messages for words in ("1 street", "cannot be left", "--largest", "--open"))


def test_every_output_shows_the_same_route(run):
    files = "-o r.gpx -o r.geojson -o r.csv -o r.jsonl -o r.png"
    assert run(f"postman town.geojson --near 10.0126,50.0014 {files}")[:2] == (0, "")
    length = json.loads(Path("r.jsonl").read_text())["length"]

    track = gpxpy.parse(Path("r.gpx").read_text())
    points = [(point.longitude, point.latitude) for point in track.walk(True)]
    line = shapely.from_geojson(Path("r.geojson").read_text()).geoms[0]
    assert (list(line.coords), line.is_closed) == (points, True)
    assert GLOBE.geometry_length(line) == pytest.approx(length)

    walked, names = Counter(pairwise(points)), set()
    for feature in json.loads(TOWN.read_text())["features"]:
        names.add(feature["properties"]["name"])
        for u, v in pairwise(map(tuple, feature["geometry"]["coordinates"])):
            assert walked[u, v] + walked[v, u] > 0
            assert feature["properties"]["oneway"] == "no" or not walked[v, u]

    cues = list(csv.DictReader(io.StringIO(Path("r.csv").read_text())))
    assert {cue["name"] for cue in cues} == names
    assert sum(float(cue["length"]) for cue in cues) == pytest.approx(length, abs=0.2)
    assert (float(cues[0]["lon"]), float(cues[0]["lat"])) == points[0]
    assert imread("r.png").std() > 0.05

    G = read_graph(TOWN, directed=True)
    walk = postman(G, "length", oneway="oneway", source=nearest_node(G, 10.0126, 50.0014))
    write_walk(G, walk, "library.gpx")
    assert gpxpy.parse(Path("library.gpx").read_text()).length_2d() == pytest.approx(
        track.length_2d()
    )


def test_a_projected_graph_of_osmnx(run):
    project = pyproj.Transformer.from_crs(4326, 32610, always_xy=True).transform
    places = {1: (-122.3, 37.8), 2: (-122.299, 37.8), 3: (-122.299, 37.801)}
    G = nx.MultiDiGraph(crs="+proj=utm +zone=10 +ellps=WGS84 +datum=WGS84 +units=m +type=crs")
    for node, place in places.items():
        G.add_node(node, **dict(zip("xy", map(str, project(*place)), strict=True)))
    for u, v, oneway in (1, 2, True), (2, 3, False), (3, 2, False), (3, 1, True):
        length = GLOBE.inv(*places[u], *places[v])[2]
        G.add_edge(u, v, oneway=str(oneway), length=str(length), name=f"Street {u + v}")
    nx.write_graphml(G, "osmnx.graphml")
    line = "postman osmnx.graphml --near -122.3,37.8 --format"
    track = gpxpy.parse(run(f"{line} gpx")[1])
    assert [(p.longitude, p.latitude) for p in track.walk(True)] == [*places.values(), places[1]]
    cues = csv.DictReader(io.StringIO(run(f"{line} csv")[1]))
    assert [cue["turn"] for cue in cues] == ["start east", "left", "sharp left"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("crescent.csv -o crescent.csv", "is the input"),
        ("crescent.csv -o r.gpx -o ./link.csv", "is the input"),
        ("HOUSE --positions optional.csv -o optional.csv", "is the input"),
        ("crescent.csv -o r.gpx -o nowhere/r.gpx", "No such file"),
        ("crescent.csv -o r.gpx -o r.kml", "cannot tell the format"),
        ("crescent.csv -o r.png --format gpx", "--format cannot serve"),
        ("optional.csv -o r.csv -o r.gpx", "--positions"),
        ("optional.csv --near 1,2", "--positions"),
        ("crescent.csv --near 60,10", "longitude comes first"),
        ("crescent.csv --near 10", "such as -122.3,37.8"),
        ("crescent.csv --near 10,60 --source a", "give one"),
        ("crescent.csv --source z", "not a node"),
        ("crescent.csv --weight name", "Straight Street"),
        ("crescent.csv --required name", "neither true nor false"),
        ("crescent.csv --required paved", "no column 'paved'"),
    ],
)
def test_a_mistake_changes_no_file(run, line, message):
    os.link("crescent.csv", "link.csv")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    code, output, messages = run(f"postman {line}")
    assert (code, output, message in messages) == (2, "", True), messages
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_file_on_standard_input_is_not_overwritten(run, monkeypatch):
    with open("crescent.csv") as file:
        monkeypatch.setattr(sys, "stdin", file)
        assert main(["postman", "-", "-o", "crescent.csv"]) == 2


def test_an_interrupted_write_keeps_the_old_route(run, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    Path("route.gpx").write_text("old")
    before = set(Path().iterdir())
    monkeypatch.setattr("eulerzdd.io.trails.tracks._line", interrupt)
    assert run("postman crescent.csv -o route.gpx")[0] == 130
    assert (Path("route.gpx").read_text(), set(Path().iterdir())) == ("old", before)
