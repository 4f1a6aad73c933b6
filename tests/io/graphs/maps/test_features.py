"""GIS layers: one town as GeoJSON, a table, a shapefile and a GeoPackage."""

import io
import json
import sqlite3
import sys
import zipfile
from contextlib import closing

import networkx as nx
import numpy as np
import pyogrio
import pyproj
import pytest
import shapely

from eulerzdd import FileFormatError, ResourceLimitError
from eulerzdd.cli import main
from eulerzdd.io.graphs.reader import read_graph_file
from eulerzdd.io.text import sizes

LINES = [
    [(10, 60), (10.002, 60), (10.004, 60)],
    [(10.002, 60), (10.002, 60.001), (10, 60.001), (10, 60)],
]
NAMES = ["Åsveien", "Ring, west"]
TEXTS = [shapely.LineString(line).wkt for line in LINES]


def feature(line, kind="LineString", **data):
    return {"type": "Feature", "properties": data, "geometry": {"type": kind, "coordinates": line}}


def geojson(*features, **members):
    return json.dumps({"type": "FeatureCollection", **members, "features": features})


def projected(crs):
    transformer = pyproj.Transformer.from_crs(4326, crs, always_xy=True)
    return [list(transformer.itransform(line)) for line in LINES]


def write(path, crs=4326, layer=None):
    shapes = shapely.to_wkb(list(map(shapely.LineString, projected(crs))))
    fields = [np.array(NAMES, dtype=object)]
    pyogrio.raw.write(
        str(path),
        shapes,
        fields,
        ["name"],
        layer=layer,
        geometry_type="LineString",
        crs=f"EPSG:{crs}",
    )
    return path


def zipped(*paths):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in paths:
            for part in path.parent.glob(f"{path.stem}.*"):
                archive.write(part, f"export/{part.name}")
    return content.getvalue()


def check_town(G, names=NAMES):
    streets = sorted((round(d["length"]), d.get("name")) for *_, d in G.edges(data=True))
    assert streets == [(112, names[0]), (112, names[0]), (334, names[1])]
    assert sorted(degree for _, degree in G.degree) == [1, 2, 3]
    assert all(node == pos for node, pos in G.nodes(data="pos"))


FEATURES = [feature(line, name=name) for line, name in zip(LINES, NAMES, strict=True)]
UTM = [feature(line, name=name) for line, name in zip(projected(32632), NAMES, strict=True)]


def table(row, header="", texts=TEXTS):
    return header + "".join(row.format(*pair) for pair in zip(texts, NAMES, strict=True))


@pytest.mark.parametrize(
    "content",
    [
        geojson(*FEATURES),
        json.dumps(json.loads(geojson(*FEATURES)), sort_keys=True, indent=1).encode("utf-16"),
        json.dumps(FEATURES),
        "".join(f"\x1e{json.dumps(each)}\n" for each in FEATURES),
        geojson(*FEATURES, feature([10, 60], "Point", colour="red")),
        geojson(
            feature([[(*p, 5) for p in LINES[0]]], "MultiLineString", name=NAMES[0]), FEATURES[1]
        ),
        geojson(*UTM, crs={"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32632"}}),
        table('"{}","{}"\n', "WKT,name\n"),
        table("{};{}\n", "Streets of the town\ngeom;name\n"),
        table('7,"{1}",{0}\n', "id,name,geometry\n"),
        table("SRID=4326;{}\t{}\n", "geom\tname\n"),
        table('{},"{}"\n', "geom,name\n", [shapely.from_wkt(text).wkb_hex for text in TEXTS]),
    ],
    ids=range(12),
)
def test_each_text_of_a_town_gives_its_streets(read, content):
    G = read(content)
    check_town(G)
    assert G.notes.count("\n") == 0
    assert not G.notes or "taken as longitude and latitude" in G.notes


def test_bare_lines_are_a_table_too(read):
    check_town(read("\n".join(TEXTS)), [None, None])


def test_the_option_names_the_system_of_a_table(read):
    text = table('"{}","{}"\n', "WKT,name\n", [shapely.LineString(p).wkt for p in projected(3857)])
    check_town(read(text, crs="EPSG:3857"))
    assert read(text).size("length") > 1000
    assert read("\n".join(TEXTS), crs="none").size("length") == pytest.approx(0.008)


@pytest.mark.parametrize(("name", "crs"), [("a.shp", 4326), ("a!b.shp", 3857), ("a.gpkg", 25832)])
def test_a_layer_gives_metres_in_any_system(read, tmp_path, name, crs):
    write(tmp_path / f"written{name[name.index('.') :]}", crs)
    for part in list(tmp_path.iterdir()):
        part.rename(tmp_path / (name.partition(".")[0] + part.suffix))
    G = read(tmp_path / name)
    check_town(G)
    assert (pyproj.CRS(G.graph["crs"]).equals(crs, ignore_axis_order=True), G.notes) == (True, "")


def test_a_shapefile_may_be_zipped_or_lack_parts(read, tmp_path):
    path = write(tmp_path / "roads.shp")
    check_town(read(zipped(path)))
    G = read(path.read_bytes())
    check_town(G, [None, None])
    assert ".dbf is missing" in G.notes


def test_several_layers_need_a_choice(read, tmp_path):
    package = write(write(tmp_path / "town.gpkg", layer="roads"), layer="rivers")
    for content in zipped(write(tmp_path / "roads.shp"), write(tmp_path / "rivers.shp")), package:
        check_town(read(content, layer="roads"))
        with pytest.raises(FileFormatError, match='layer="roads" or layer="rivers"'):
            read(content)


@pytest.mark.parametrize("suffix", [".shp", ".shx", ".dbf"])
def test_a_shapefile_with_a_cut_part_is_refused(read, tmp_path, suffix):
    part = write(tmp_path / "roads.shp").with_suffix(suffix)
    part.write_bytes(part.read_bytes()[:-8])
    with pytest.raises(FileFormatError, match=f"{suffix} is cut short"):
        read(tmp_path / "roads.shp")


def test_a_damaged_or_large_archive_is_refused(read, tmp_path, monkeypatch):
    content = zipped(write(tmp_path / "roads.shp"))
    with pytest.raises(FileFormatError, match="ZIP archive or spreadsheet is damaged"):
        read(content[:-40])
    (tmp_path / "roads.dbf").write_bytes(bytes(10**6))
    monkeypatch.setattr(sizes, "MAX_BYTES", 10**5)
    with pytest.raises(ResourceLimitError, match="when unpacked"):
        read(zipped(tmp_path / "roads.shp"))


def test_a_file_never_leads_to_another(read, tmp_path):
    other = write(tmp_path / "other.shp")
    pointer = f"<OGRVRTDataSource><OGRVRTLayer name='other'><SrcDataSource>{other}</SrcDataSource>"
    for format in "shapefile", "gpkg":
        with pytest.raises(FileFormatError):
            read(pointer + "</OGRVRTLayer></OGRVRTDataSource>", format=format)
    link = {"type": "link", "properties": {"href": str(other.with_suffix(".prj"))}}
    assert "refers to another file" in read(geojson(*FEATURES, crs=link)).notes
    other.with_suffix(".prj").write_text(f"+proj=longlat +nadgrids={tmp_path / 'grid'}")
    assert "refers to another file" in read(other).notes


def test_a_geopackage_runs_no_query(read, tmp_path):
    path = write(tmp_path / "town.gpkg", layer="roads")
    with closing(sqlite3.connect(path)) as database:
        database.executescript(
            "CREATE VIEW again AS SELECT * FROM roads;"
            "INSERT INTO gpkg_geometry_columns VALUES ('again', 'geom', 'LINESTRING', 4326, 0, 0)"
        )
    check_town(read(path, layer="roads"))
    with pytest.raises(FileFormatError, match="is a query"):
        read(path, layer="again")


def test_the_pieces_of_a_feature_share_its_length(read):
    parts = [[(0, 0), (1, 0), (3, 0)], [(5, 0), (6, 0)]]
    G = read(
        geojson(feature(parts, "MultiLineString", length=8), feature([(1, 0), (1, 1)], length=7)),
        crs="none",
    )
    assert sorted(length for *_, length in G.edges(data="length")) == [2, 2, 4, 7]


def test_lengths_with_gaps_are_measured_afresh(read):
    G = read(geojson(feature(LINES[0], name=NAMES[0], length=5), FEATURES[1]))
    check_town(G)
    assert "all were measured" in G.notes


ACROSS, UP = [(10, 60), (10.002, 60)], [(10.001, 59.999), (10.001, 60.001)]
STUB = [(10.001, 60.000001), (10.001, 60.001)]


def through_the_middle(line):
    return [line[0], (10.001, 60), line[1]]


@pytest.mark.parametrize(
    ("lines", "data", "options", "edges", "noted"),
    [
        ((ACROSS, UP), {}, {}, 2, "split=True joins"),
        ((ACROSS, UP), {}, {"split": True}, 4, ""),
        ((ACROSS, UP), {"bridge": "yes"}, {}, 2, ""),
        ((ACROSS, UP), {"LAYER": -1}, {"split": True}, 2, ""),
        (map(through_the_middle, (ACROSS, UP)), {"bridge": "F"}, {}, 4, ""),
        (map(through_the_middle, (ACROSS, UP)), {"bridge": "T"}, {}, 2, ""),
        (map(through_the_middle, (ACROSS, UP)), {}, {"split": False}, 2, ""),
        ((ACROSS, STUB), {}, {}, 2, "split=True with snap=0.5"),
        ((ACROSS, STUB), {}, {"split": True, "snap": 0.5}, 3, ""),
        ((ACROSS, STUB), {}, {"split": True, "snap": 0.05}, 2, ""),
        ((ACROSS, [(1, 1), (1, 1)]), {}, {}, 1, "left out 1 line of no length"),
    ],
)
def test_where_lines_meet(read, lines, data, options, edges, noted):
    first, second = lines
    G = read(geojson(feature(first), feature(second, **data)), **options)
    assert G.number_of_edges() == edges
    assert noted in G.notes if noted else not G.notes


def test_columns_of_nodes_are_used_only_if_they_fit_the_lines(read):
    a, b, c = (0, 0), (1, 0), (1, 1)
    assert list(read(geojson(feature([a, b], u=7, v=8), feature([b, c], u=8, v=9)))) == [7, 8, 9]
    for numbers in (1, 99, 100, 199), (1, 2, 1, 2):
        ends = [dict(zip(("from", "to"), pair, strict=True)) for pair in (numbers[:2], numbers[2:])]
        assert list(read(geojson(feature([a, b], **ends[0]), feature([b, c], **ends[1])))) == [
            a,
            b,
            c,
        ]


def test_a_street_listed_from_both_ends_is_one_for_the_postman():
    there = [(0, 0), (1, 1), (2, 0)]
    for back, is_listed_twice in (there[::-1], True), ([(2, 0), (1, -1), (0, 0)], False):
        text = geojson(
            feature(there, u=1, v=2, oneway=False), feature(back, u=2, v=1, oneway=False)
        )
        file = read_graph_file(io.StringIO(text), mixed=True)
        assert file.graph.structure.directed == is_listed_twice


@pytest.mark.parametrize(
    "data",
    [
        {"oneway": -1},
        {"ONE_WAY": "TF"},
        {"highway": "primary", "oneway": "-1"},
        {"tags": {"highway": "primary", "oneway": "-1"}},
        {"highway": "primary", "other_tags": '"lanes"=>"2","oneway"=>"-1"'},
        {"fclass": "primary", "oneway": "T"},
        {"fclass": "primary", "oneway": "-1"},
        {"highway": "primary", "oneway": "TF"},
        {"cost": -1, "reverse_cost": 5},
    ],
)
def test_a_line_may_be_one_way_against_its_points(read, data):
    G = read(geojson(feature([(0, 0), (1, 1), (2, 0)], **data)), directed=True)
    assert list(G.edges(data="geometry")) == [
        ((2, 0), (0, 0), "LINESTRING (2.0 0.0, 1.0 1.0, 0.0 0.0)")
    ]


@pytest.mark.parametrize("blank", ["NA", "NULL", "nan"])
def test_a_word_for_a_missing_value_is_no_tag(read, blank):
    G = read(geojson(feature(ACROSS, highway="primary", access=blank)), network="drive")
    assert G.number_of_edges() == 1


def test_a_line_and_its_reverse_are_one_street_with_bends(read):
    bent, spur = [(0, 0), (1, 1), (2, 1), (3, 1), (4, 0)], [(2, 1), (2, 2)]
    text = geojson(*(feature(line, oneway=False) for line in (bent, bent[::-1], spur)))
    G = read(text, directed=True)
    assert sorted(G) == [(0, 0), (2, 1), (2, 2), (4, 0)]
    assert G.number_of_edges() == 6


def test_lengths_that_disagree_with_the_lines_get_a_note_whose_advice_works(tmp_path, capsys):
    path = tmp_path / "clipped.geojson"
    path.write_text(geojson(feature([(0, 0), (0.001, 0)], length=500)))
    main(["postman", str(path)])
    assert "sums to 500, but the lines measure 111 m; --weight measured" in capsys.readouterr().err
    main(["postman", str(path), "--weight", "measured"])
    assert "closed route of length 223 m" in capsys.readouterr().err


def test_whatever_is_left_out_gets_a_note(read):
    G = read(
        geojson(
            feature(ACROSS, highway="primary"),
            feature(UP, barrier="fence"),
            feature([[*UP, *ACROSS, UP[0]]], "Polygon"),
            {"type": "Feature", "properties": None, "geometry": None},
        )
    )
    assert G.number_of_edges() == 1
    for words in "1 with no highway tag", "1 polygon", "1 feature without a geometry":
        assert words in G.notes


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (geojson(*FEATURES)[:-5], "not valid GeoJSON"),
        (geojson(FEATURES[0], feature([1, 2])), "feature 2 has no valid geometry"),
        (geojson(feature([(0, 0), (None, 1)])), "feature 1 has a coordinate"),
        (geojson(feature([[*UP, *ACROSS, UP[0]]], "Polygon")), "outlines"),
        (geojson(), "no line"),
        ('{"geometryType": "x", "features": [{"attributes": {}}]}', "Esri"),
        (f'WKT\n"{TEXTS[0]}"\n"LINESTRING (0 0, 1"', "line 3.*no valid geometry"),
        (b"SQLite format 3\0" + bytes(200), "cannot be read as a GeoPackage"),
    ],
    ids=range(8),
)
def test_a_bad_layer_is_refused_with_the_cause(read, content, words):
    with pytest.raises(FileFormatError, match=words):
        read(content)


def test_graphs_that_only_hold_geometries_read_as_graphs(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "shapely", None)
    shape = {"type": "LineString", "coordinates": LINES[0]}
    for text in (
        json.dumps({"edges": [{"source": "a", "target": "b", "geometry": shape}]}),
        json.dumps([{"source": "a", "target": "b", **shape}]),
        f'u,v,WKT\na,b,"{TEXTS[0]}"',
        f'a,b,"{TEXTS[0]}"',
    ):
        assert list(read(text).edges()) == [("a", "b")]
    with pytest.raises(ImportError, match=r"\[maps\]"):
        read(TEXTS[0])


def test_nodes_lie_at_the_ends_of_their_shapes_whichever_way_those_run(read):
    G = read('u,v,geometry\na,b,"LINESTRING (1 0, 0 0)"\nb,c,"LINESTRING (1 0, 1 1)"')
    assert dict(G.nodes(data="pos")) == {"a": (0, 0), "b": (1, 0), "c": (1, 1)}


def test_damaged_geojson_is_read_or_refused(read, mutations):
    outcomes = set()
    for content in mutations(geojson(*FEATURES).encode(), 150):
        try:
            outcomes.add(type(read(content, format="geojson")))
        except FileFormatError as error:
            outcomes.add(type(error))
    assert outcomes == {nx.MultiGraph, FileFormatError}
