"""OpenStreetMap's exports: one town in each of their forms, and what the tags mean."""

import gzip
import json
import os
import sys

import networkx as nx
import osmium
import pytest

from eulerzdd import FileFormatError, ResourceLimitError, postman
from eulerzdd.io.graphs.maps.isolation import isolated

PLACES = {1: (10, 60), 2: (10.002, 60), 3: (10.002, 60.001), 4: (10, 60.001), 5: (10.004, 60)}
ROAD = {"highway": "residential"}
TOWN = [
    ([1, 2, 5], ROAD | {"name": "Åsveien"}),
    ([2, 3, 4, 1], ROAD),
    ([3, 5], {"barrier": "fence"}),
]


def xml(ways, places=PLACES, more="", nodes_last=False, inline=False):
    def where(n):
        return f'lon="{places[n][0]}" lat="{places[n][1]}"'

    nodes = "" if inline else "".join(f'<node id="{n}" {where(n)}/>' for n in places)
    lines = "".join(
        f'<way id="{i}">'
        + "".join(f'<nd ref="{n}" {where(n) if inline else ""}/>' for n in refs)
        + "".join(f'<tag k="{k}" v="{v}"/>' for k, v in tags.items())
        + "</way>"
        for i, (refs, tags) in enumerate(ways, 1)
    )
    body = lines + nodes if nodes_last else nodes + lines
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">{body}{more}</osm>'


def overpass(ways, places=PLACES, more=(), inline=False, **members):
    points = {n: {"lon": x, "lat": y} for n, (x, y) in places.items()}
    elements = [
        {"type": "way", "id": i, "nodes": refs, "tags": tags}
        | ({"geometry": [points.get(n) for n in refs]} if inline else {})
        for i, (refs, tags) in enumerate(ways, 1)
    ]
    elements += [] if inline else [{"type": "node", "id": n} | p for n, p in points.items()]
    return json.dumps({"version": 0.6, "elements": [*elements, *more], **members})


@pytest.fixture
def pbf(tmp_path):
    source, path = tmp_path / "town.osm", tmp_path / "town.osm.pbf"
    source.write_text(xml(TOWN), encoding="utf-8")
    with osmium.SimpleWriter(str(path)) as writer:
        for item in osmium.FileProcessor(str(source)):
            writer.add(item)
    return path


def check_town(G):
    streets = sorted(
        (*sorted((u, v)), round(d["length"]), d.get("name")) for u, v, d in G.edges(data=True)
    )
    assert streets == [(1, 2, 112, "Åsveien"), (1, 2, 334, None), (2, 5, 112, "Åsveien")]
    assert dict(G.nodes(data="pos")) == {n: PLACES[n] for n in (1, 2, 5)}
    assert [shape for *_, shape in G.edges(data="geometry") if shape] == [
        "LINESTRING (10.002 60.0, 10.002 60.001, 10.0 60.001, 10.0 60.0)"
    ]
    assert (G.graph, G.is_directed(), G.notes) == ({"crs": "OGC:CRS84"}, False, "")


@pytest.mark.parametrize(
    "content",
    [
        xml(TOWN),
        xml(TOWN, nodes_last=True),
        xml(TOWN, inline=True),
        xml(TOWN, dict(reversed(PLACES.items()))),
        xml(TOWN).replace("UTF-8", "UTF-16").encode("utf-16"),
        xml(TOWN).replace("UTF-8", "ISO-8859-1").encode("latin-1"),
        gzip.compress(xml(TOWN).encode()),
        xml([*TOWN, ([3, 5], ROAD)]).replace('way id="4"', "way id='4' action='delete'"),
        overpass(TOWN),
        overpass(TOWN, inline=True),
        overpass(TOWN, more=[{"type": "way", "id": 1, "nodes": [1, 2, 5]}]),
    ],
    ids=range(11),
)
def test_each_form_of_a_town_gives_its_streets(read, content):
    check_town(read(content))


def test_pbf_is_known_by_its_name_or_its_bytes(read, pbf):
    check_town(read(pbf))
    check_town(read(pbf.read_bytes()))


def test_new_nodes_have_negative_ids(read):
    G = read(xml([([-1, 1, -2], ROAD)], {-1: (0, 0), 1: (0, 0.001), -2: (0, 0.002), 2: (5, 5)}))
    assert [(u, v, round(length)) for u, v, length in G.edges(data="length")] == [(-1, -2, 221)]


def test_a_bridge_meets_nothing_beneath_it(read):
    places = {1: (0, 1), 2: (1, 1), 3: (2, 1), 4: (1, 0), 5: (1, 1), 6: (1, 2)}
    ways = [([1, 2, 3], ROAD), ([4, 5, 6], ROAD | {"bridge": "yes"})]
    assert list(read(overpass(ways, places)).edges()) == [(1, 3), (4, 6)]
    assert read(overpass(ways, places), split=True).number_of_edges() == 2


@pytest.mark.parametrize("write", [xml, overpass, lambda ways: overpass(ways, inline=True)])
def test_a_way_is_kept_as_far_as_the_export_goes(read, write):
    G = read(write([([90, 1, 2, 91, 3, 4, 92], ROAD), ([5, 93], ROAD)]))
    assert list(G.edges()) == [(1, 2), (3, 4)]
    assert "cuts off way 1," in G.notes
    assert "left out way 2," in G.notes


def ways_between(read, tags, network):
    """The arcs of a street from 1 to 2 with these tags, beside one that is always there."""
    G = read(overpass([([1, 2], tags), ([3, 4], ROAD)]), network=network, directed=True)
    assert G.has_edge(1, 2) or G.has_edge(2, 1) or "leaves out 1 way" in G.notes
    return {(0, 0): " ", (1, 0): ">", (0, 1): "<", (1, 1): "="}[G.has_edge(1, 2), G.has_edge(2, 1)]


@pytest.mark.parametrize(
    ("tags", "for_all_walk_bike_drive"),
    [
        ("", "===="),
        ("oneway=yes", ">=>>"),
        ("oneway=-1", "<=<<"),
        ("oneway=alternating", "===="),
        ("junction=roundabout", ">=>>"),
        ("junction=roundabout oneway=no", "===="),
        ("highway=motorway", ">  >"),
        ("highway=motorway oneway=no", "=  ="),
        ("highway=trunk motorroad=yes", "=  ="),
        ("oneway=yes oneway:bicycle=no", ">==>"),
        ("oneway=yes cycleway=opposite_lane", ">==>"),
        ("oneway=yes cycleway:left=lane cycleway:left:oneway=-1", ">==>"),
        ("oneway=yes cycleway:right=lane cycleway:right:oneway=yes", ">=>>"),
        ("oneway:bicycle=yes", "==>="),
        ("motor_vehicle:forward=no", "===<"),
        ("oneway=yes motor_vehicle:forward=no", ">=> "),
        ("vehicle:forward=no vehicle:backward=no", "==  "),
        ("access:backward=no", "=>>>"),
        ("oneway=yes bicycle:backward=yes", ">==>"),
        ("highway=footway oneway:foot=yes", "=>  "),
        ("highway=footway bicycle=yes", "=== "),
        ("highway=footway access=yes", "==  "),
        ("highway=steps conveying=backward", "=<  "),
        ("highway=cycleway", "= = "),
        ("highway=cycleway foot=designated", "=== "),
        ("access=private", "=   "),
        ("access=destination", "===="),
        ("access=no foot=yes", "==  "),
        ("vehicle=no bicycle=yes", "=== "),
        ("motor_vehicle=no motorcar=yes", "===="),
        ("bicycle=use_sidepath", "== ="),
        ("highway=construction", "    "),
        ("highway=pedestrian area=yes", "    "),
    ],
)
def test_tags_say_who_may_go_which_way(read, tags, for_all_walk_bike_drive):
    tags = ROAD | dict(tag.split("=") for tag in tags.split())
    found = [ways_between(read, tags, network) for network in ("all", "walk", "bike", "drive")]
    assert "".join(found) == for_all_walk_bike_drive


@pytest.mark.parametrize("directed", [None, True])
def test_the_postman_obeys_the_graph_that_is_read(read, directed):
    ways = [([1, 2], ROAD | {"oneway": "-1"}), ([2, 3], ROAD), ([3, 4, 1], ROAD), ([2, 5], ROAD)]
    G = read(overpass(ways), directed=directed)
    assert ('oneway="oneway"' in G.notes) == (directed is None)
    walk = postman(G, "length", oneway="oneway", source=1)
    assert list(walk.vertices) == [1, 3, 2, 5, 2, 1]


RESTRICTION = (
    '<relation id="1"><member type="way" ref="1" role="from"/>'
    '<member type="way" ref="2" role="to"/>'
    '<tag k="type" v="restriction"/></relation>'
)
BOLLARD = '<node id="3" lon="10.002" lat="60.001"><tag k="barrier" v="bollard"/></node>'
TIMED = [([1, 2], ROAD | {"oneway:conditional": "yes @ (Mo)", "access:conditional": "no @ (Su)"})]


@pytest.mark.parametrize(
    ("content", "words", "silent_for"),
    [
        (xml(TOWN, more=RESTRICTION), "1 turn restriction", "walk"),
        (xml(TOWN, more=BOLLARD), "1 closed barrier", "bike"),
        (overpass([([1, 2], ROAD | {"oneway": "reversible"})]), "changes with time", "walk"),
        (overpass(TIMED), "changes with time", "walk"),
        (overpass(TIMED), "depends on a condition", None),
        (xml(TOWN, more="<remark>runtime error: timed out</remark>"), "incomplete", None),
        (overpass(TOWN, remark="runtime error: timed out"), "incomplete", None),
    ],
    ids=range(7),
)
def test_what_is_not_modelled_gets_a_note(read, content, words, silent_for):
    assert words in read(content, network="drive").notes
    if silent_for:
        assert words not in read(content, network=silent_for).notes


def test_a_network_applies_to_any_graph_with_the_tags(read):
    rows = "u,v,highway,oneway\n1,2,footway,False\n2,3,\"['primary', 'service']\",True"
    assert list(read(rows, network="drive").edges(data="oneway")) == [(2, 3, True)]
    assert list(read(rows, network="walk").edges(data="oneway")) == [(1, 2, False), (2, 3, False)]
    with pytest.raises(ValueError, match="no column 'highway'"):
        read("a b", network="walk")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (xml(TOWN)[:-30], "cannot be read as OSM XML"),
        (xml(TOWN).replace("\n", '<!DOCTYPE osm [<!ENTITY a "b">]>'), "entities"),
        (xml(TOWN).replace("osm", "osmChange"), "changes or history"),
        (xml(TOWN, {}), "out geom"),
        (xml(TOWN[2:]), "no way in it has a highway tag"),
        (overpass(TOWN)[:-9], "not valid Overpass JSON"),
        (overpass(TOWN, PLACES | {1: (10, 95)}), "no longitude and latitude"),
        (overpass([([1, 2], {"highway": "proposed"})]), "only 1 with highway=proposed"),
    ],
    ids=range(8),
)
def test_a_file_without_streets_is_refused_with_the_cause(read, content, words):
    with pytest.raises(FileFormatError, match=words):
        read(content)


def test_a_cut_pbf_is_refused(read, pbf):
    with pytest.raises(FileFormatError, match="cannot be read as OSM PBF"):
        read(pbf.read_bytes()[:-9])


def test_a_large_pbf_is_refused_unread(read, pbf):
    os.truncate(pbf, 2**40)
    with pytest.raises(ResourceLimitError, match="smaller area"):
        read(pbf)


def test_a_crash_of_a_library_is_a_refusal():
    with pytest.raises(FileFormatError, match="crashed the reader of a map"):
        isolated("a map", "os", os.abort)


def test_a_missing_library_gives_the_line_that_installs_it(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "osmium", None)
    with pytest.raises(ImportError, match=r'pip install "\.\[maps\]"'):
        read(xml(TOWN))


def test_damaged_json_is_read_or_refused(read, mutations):
    outcomes = set()
    for content in mutations(overpass(TOWN, inline=True).encode(), 150):
        try:
            outcomes.add(type(read(content, format="overpass")))
        except FileFormatError as error:
            outcomes.add(type(error))
    assert outcomes == {nx.MultiGraph, FileFormatError}
