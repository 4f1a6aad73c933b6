"""The commands for one route, and what they write."""

import csv
import io
import json
import random
import shutil
from itertools import product
from pathlib import Path

import gpxpy
import networkx as nx
import pytest

from eulerzdd import enumerate_circuits, families, rules

EXAMPLES = Path(__file__).parents[2] / "examples"
ROUND = "village.csv --eulerize --weight length --circuits"


@pytest.fixture(autouse=True)
def examples(run):
    for name in "village.csv", "octahedron.obj":
        shutil.copy(EXAMPLES / name, name)


def record(run, line):
    code, output, _ = run(f"{line} --format jsonl")
    assert code == 0
    return json.loads(output)


def test_a_track_follows_each_street_s_shape(run):
    gpx = gpxpy.parse(run(f"cheapest {ROUND} --cost u-turns --format gpx")[1])
    ((segment,),) = (track.segments for track in gpx.tracks)
    points = [[point.longitude, point.latitude] for point in segment.points]
    assert gpx.tracks[0].name == "cost 1"
    assert points[0] == points[-1]
    assert [10.0034, 60.0009] in points
    assert gpx.length_2d() == pytest.approx(802 + 111 + 62, rel=0.01)

    (feature,) = json.loads(run(f"cheapest {ROUND} --cost u-turns --format geojson")[1])["features"]
    assert feature["geometry"] == {"type": "LineString", "coordinates": points}
    assert feature["properties"] == {"cost": 1, "bound": 1, "optimal": True}


def test_a_repeat_has_the_shape_and_the_data_of_its_original(run):
    Path("bend.csv").write_text(
        "u,v,key,note,u_lon,u_lat,v_lon,v_lat,geometry\n"
        'a,b,-7,"=1+1\n""x""",0,0,2,0,"LINESTRING (2 0, 1 1, 0 0)"\n'
    )
    line = json.loads(run("find bend.csv --eulerize --format geojson")[1])["features"][0]
    assert line["geometry"]["coordinates"] == [[0, 0], [1, 1], [2, 0], [1, 1], [0, 0]]
    table = run("find bend.csv --eulerize --format csv --edge-data note,key")[1]
    rows = list(csv.DictReader(io.StringIO(table)))
    assert [(row["note"], row["edge_key"]) for row in rows] == [('\'=1+1\\n"x"', "-7")] * 2
    assert run("verify bend.csv --eulerize", table.encode())[:2] == (0, "valid\n")


def test_all_edge_data_leaves_out_the_shapes(run):
    header = run(f"find {ROUND} --format csv --edge-data all")[1].splitlines()[0]
    assert header.startswith("trail,source,target,key,name,length,")
    assert "geometry" not in header
    assert "no column 'width'" in run(f"find {ROUND} --format csv --edge-data width")[2]


def test_a_header_says_that_positions_are_degrees(run):
    Path("path.txt").write_text("a b\nb c\n")
    rows = "a,9.998,60\nb,10,60\nc,10.002,60.001\n"
    Path("degrees.csv").write_text(f"node,Longitude,Latitude\n{rows}")
    Path("plain.csv").write_text(f"node,x,y\n{rows}")
    Path("lines.csv").write_text("lon1,lat1,lon2,lat2\n9.998,60,10,60\n10,60,10.002,60.001\n")
    for given, angle in {
        "path.txt --positions degrees.csv": 45,
        "path.txt --positions degrees.csv --no-lonlat": 26.57,
        "path.txt --positions plain.csv": 26.57,
        "path.txt --positions plain.csv --lonlat": 45,
        "lines.csv": 45,
    }.items():
        assert record(run, f"cheapest {given}")["cost"] == pytest.approx(angle, abs=0.01)


def test_a_track_needs_degrees(run):
    Path("far.csv").write_text("x1,y1,x2,y2\n500,0,600,0\n")
    assert run("find far.csv --format gpx")[:2] == (2, "")
    assert "--positions" in run("find HOUSE --format gpx")[2]
    assert "--lonlat" in run("find HOUSE --positions POS --format gpx")[2]


def test_a_route_that_is_not_proved_shows_its_bound(run, clock):
    clock.charge("montecarlo.search:kernels.Walk", 0.04)
    rng, n = random.Random(1), 12
    rows = [f"v {rng.random()} {rng.random()} {rng.random()}" for _ in range(n * n)]
    for i, j in product(range(n), repeat=2):  # a torus of triangles
        a, b, c, d = (1 + (i + x) % n * n + (j + y) % n for x, y in product((0, 1), repeat=2))
        rows += f"f {a} {c} {d}", f"f {a} {d} {b}"
    Path("torus.obj").write_text("\n".join(rows))
    line = "cheapest torus.obj --rule no-crossing --max-seconds 0.2"
    found = record(run, line)
    assert not found["optimal"]
    assert found["bound"] < found["cost"]
    _, output, messages = run(line)
    assert ", bound " in output
    assert "not proved" in messages


def test_the_one_cheapest_is_the_first_of_the_set(run):
    G = families.diamond(3)
    least, _ = next(enumerate_circuits(G).cheapest(rules.turning_angle(G)))
    for engine in "", "--method zdd", "--backend native":
        assert record(run, f"cheapest --family diamond:3 --circuits {engine}")["cost"] == least


@pytest.mark.parametrize("rule", ["a-trail", "no-crossing", "no-u-turn"])
def test_a_rule_is_found_at_any_width(run, rule):
    G = families.kolam(12)
    code, output, _ = run(f"find --family kolam:12 --rule {rule} --format jsonl")
    walk = list(nx.utils.pairwise(map(tuple, json.loads(output)["vertices"])))
    allow = rules.no_u_turn if rule == "no-u-turn" else rules.a_trail(nx.Graph(G))
    assert (code, len(set(map(frozenset, walk)))) == (0, G.number_of_edges())
    assert rule == "no-crossing" or all(map(allow, walk, walk[1:]))


def test_a_mesh_s_faces_give_the_rule(run):
    assert run("count octahedron.obj --rule a-trail --circuits")[1] == "16\n"
    assert len(record(run, "find octahedron.obj --rule a-trail --circuits")["vertices"]) == 13
    points = Path("octahedron.obj").read_text().partition("f ")[0]
    Path("wire.obj").write_text(f"{points}l 1 2 5 1\n")
    code, _, messages = run("find wire.obj --rule a-trail")
    assert (code, "no faces" in messages) == (2, True)


def test_dead_ends_point_to_the_fewest_u_turns(run):
    for command, code in ("find", 1), ("count", 0), ("estimate", 0):
        found, _, messages = run(f"{command} {ROUND} --rule no-u-turn")
        assert found == code
        assert "'cheapest --cost u-turns' makes the fewest" in messages


def test_the_smallest_trail(run):
    assert run("find HOUSE --smallest")[1] == min(run("list HOUSE")[1].splitlines(keepends=True))


@pytest.mark.parametrize(
    ("ends", "first", "last", "added"),
    [
        ("--open --source pond --target farm", "pond", "farm", 222),
        ("--target pond --source pond", "pond", "pond", 173),
        ("--open --source church", "church", None, 62),
        ("--target church", "green", "church", 62),
        ("--target green", "church", "green", 62),
        ("--open", None, None, 62),
    ],
)
def test_open_routes(run, ends, first, last, added):
    code, output, messages = run(f"find village.csv --eulerize --weight length {ends}")
    nodes = output.split()
    assert (code, nodes[0], nodes[-1]) == (0, first or nodes[0], last or nodes[-1])
    assert f"adding {added} to length" in messages


def test_strokes_draw_each_edge_once(run):
    output = run("strokes - --format pairs", b"a b\na c\na d\nx y\ny z\nz x\n")[1]
    assert len(output.split("\n\n")) == 3
    assert len({frozenset(pair[1:-1].split(",")) for pair in output.split()}) == 6
    assert len(gpxpy.parse(run("strokes village.csv --format gpx")[1]).tracks) == 2


def test_a_route_is_drawn_along_its_streets(run):
    assert run(f"draw {ROUND} --cost u-turns -o round.svg")[0] == 0
    assert "start" in Path("round.svg").read_text()


@pytest.mark.parametrize(
    "line",
    [
        "find HOUSE --open",
        "find HOUSE --eulerize --open --circuits",
        "find HOUSE --edge-data all",
        "find HOUSE --max-seconds 0",
        "find HOUSE --eulerize --target nowhere",
        "cheapest HOUSE",
    ],
)
def test_mistakes(run, line):
    assert run(line)[:2] == (2, "")


@pytest.mark.parametrize("format", ["text", "pairs"])
def test_verify_checks_a_rule_and_a_saved_set(run, format):
    trails = run(f"list HOUSE --format {format}")[1].encode()
    run("save HOUSE --positions POS --rule no-crossing --output set")
    ruled = run("verify HOUSE --positions POS --rule no-crossing", trails)[1].splitlines()
    saved = run("verify set", trails)[1].splitlines()
    assert (len(ruled), ruled.count("valid")) == (44, 18)
    assert [line == "valid" for line in saved] == [line == "valid" for line in ruled]
    assert "breaks the rule" in run("verify loops.txt --rule no-u-turn --circuits", b"a b b a")[1]
