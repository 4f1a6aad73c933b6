"""GraphML, GEXF and GML as their standards allow them, and as other programs write them."""

import io
import math
import warnings
from pathlib import Path

import networkx as nx
import pytest

from eulerzdd import FileFormatError, cheapest_trail, count_trails, read_graph, rules

pytestmark = pytest.mark.filterwarnings("error")

DOCUMENTS = Path(__file__).with_name("documents")
GEPHI = """<?xml version='1.0' encoding='UTF-8'?>
<gexf xmlns="http://gexf.net/1.3" version="1.3" xmlns:viz="http://gexf.net/1.3/viz">
  <meta lastmodifieddate="2024-05-01"><creator>Gephi 0.10.1</creator><title/></meta>
  <graph defaultedgetype="undirected" mode="static">
    <attributes class="node" mode="static">
      <attribute id="class" title="Modularity Class" type="integer"><default>0</default></attribute>
    </attributes>
    <attributes class="edge" mode="static">
      <attribute id="0" title="lanes" type="short"/>
      <attribute id="1" title="widths" type="listdouble"/>
    </attributes>
    <nodes>
      <node id="a" label="Mill"><viz:size value="10.0"/><viz:position x="-1.5" y="2E1"/></node>
      <node id="b" label="Mill">
        <attvalues><attvalue for="class" value="3"/></attvalues>
        <viz:position x="0.0" y="0.0" z="0.0"/><viz:color r="1" g="2" b="3"/>
      </node>
    </nodes>
    <edges>
      <edge id="0" source="a" target="b" weight="2.5" kind="road">
        <attvalues><attvalue for="0" value="2"/><attvalue for="1" value="[1.5, 3.0]"/></attvalues>
      </edge>
      <edge id="0" source="a" target="b"/>
    </edges>
  </graph>
</gexf>"""


def read(text, **options):
    return read_graph(io.StringIO(text), **options)


def graphml(keys="", edge="", rest=""):
    return f"""<graphml>{keys}<graph edgedefault="undirected"><node id="a"/><node id="b"/>
        <edge source="a" target="b">{edge}</edge>{rest}</graph></graphml>"""


def typed(type, text):
    return graphml(f'<key id="v" attr.type="{type}"/>', f'<data key="v">{text}</data>')


def gml(value):
    return f"graph [ node [ id 0 ] edge [ source 0 target 0 v {value} after 1 ] ]"


@pytest.mark.parametrize(
    ("name", "attribute", "values"),
    [
        ("padded-boolean.graphml", "paved", [True, None, None]),
        ("unnamed-key.graphml", "w", ["1", None, None]),
        ("hex-float.graphml", "weight", [1.5, None, None]),
        ("default-for-all.graphml", "weight", [2.0, 2.0, 2.0]),
        ("infinite.gml", "w", [1, 2, math.inf]),
        ("blank-line.gml", "w", [None, None, None]),
    ],
)
def test_triangles(name, attribute, values):
    G = read_graph(DOCUMENTS / name)
    assert count_trails(G) == 2
    assert [value for *_, value in G.edges(data=attribute)] == values


def test_a_node_of_yed_lies_at_the_centre_of_its_box():
    G = read_graph(DOCUMENTS / "yed-boxes.graphml")
    assert (G.nodes["o"]["pos"], G.nodes["a"]["pos"]) == ((0, 0), (-50, 100))
    assert cheapest_trail(G, rules.turning_angle(G), "a").total == pytest.approx(349.70, abs=0.005)


def test_the_groups_of_yed_are_flattened():
    box = '<Geometry x="0" y="0" width="8" height="4"/><NodeLabel>Town</NodeLabel>'
    group = f"""<node id="g" yfiles.foldertype="folder">
        <data key="d"><ProxyAutoBoundsNode><Realizers><GroupNode>{box}</GroupNode></Realizers>
        </ProxyAutoBoundsNode></data>
        <graph><node id="c"><data key="d"><RectD X="1" Y="1" Width="2" Height="4"/></data></node>
        <edge source="c" target="a"/></graph></node>"""
    G = read(graphml('<key id="d" yfiles.type="nodegraphics"/>', rest=group))
    assert list(G.edges()) == [("a", "b"), ("a", "c")]
    assert (G.nodes["g"]["label"], G.nodes["g"]["pos"]) == ("Town", (4, 2))
    assert G.nodes["c"]["pos"] == (2, 3)


@pytest.mark.parametrize(
    ("type", "text", "value"),
    [
        ("boolean", "\n  False\n", False),
        ("boolean", "1", True),
        ("int", " +7 ", 7),
        ("long", "9007199254740993", 2**53 + 1),
        ("integer", "2.5", 2.5),
        ("double", "-INF", -math.inf),
        ("double", "Infinity", math.inf),
        ("double", "1e3d", 1000.0),
        ("float", "1.5F", 1.5),
        ("float", "-0X1P-1f", -0.5),
        ("float", " ", None),
        ("vector_float", "0x1p+0, 0x1p+1", [1.0, 2.0]),
        ("string", " 007 ", " 007 "),
        ("python::object", "gASVAg==", "gASVAg=="),
    ],
)
def test_a_value_has_its_declared_type(type, text, value):
    found = read(typed(type, text)).edges["a", "b", 0].get("v")
    assert (found, found.__class__) == (value, value.__class__)


@pytest.mark.parametrize(
    ("scope", "owners"),
    [("", "graph node edge"), ('for="all"', "graph node edge"), ('for="graph"', "graph")],
)
def test_a_default_holds_wherever_its_key_does(scope, owners):
    G = read(graphml(f'<key id="v" {scope} attr.type="boolean"><default> false </default></key>'))
    data = {"graph": G.graph, "node": G.nodes["a"], "edge": G.edges["a", "b", 0]}
    assert [owner for owner in data if data[owner] == {"v": False}] == owners.split()


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-Inf", -math.inf),
        ("+inf", math.inf),
        ("Infinity", math.inf),
        ("5e-05", 5e-05),
        ("true", 1),
        ('"a\n\n  b"', "a b"),
        ('"\nb\n"', " b "),
        ('"a\u2028# ] b"', "a\u2028# ] b"),
        ('1 # a 5" nail\n', 1),
    ],
)
def test_values_of_gml(text, value):
    assert read(gml(text)).edges[0, 0, 0] == {"v": value, "after": 1}


def test_a_word_of_gml_is_a_number_only_where_it_is_no_name():
    assert math.isnan(read(gml("NaN")).edges[0, 0, 0]["v"])
    assert list(read("graph [ node [ id 0 label Inf inf 1 ] ]").nodes(data="inf")) == [("Inf", 1)]


def test_an_edge_of_gml_may_state_its_own_direction():
    assert read(gml("0 directed 1")).is_directed()
    assert not read(gml("0 directed 0")).is_directed()


@pytest.mark.parametrize("version", ["gexf.net/1.3", "www.gexf.net/1.2draft", "gephi.org/gexf"])
def test_what_gephi_saves(version):
    G = read(GEPHI.replace("gexf.net/1.3", version))
    assert dict(G.nodes(data=True)) == {
        "a": {"label": "Mill", "Modularity Class": 0, "pos": (-1.5, 20)},
        "b": {"label": "Mill", "Modularity Class": 3, "pos": (0, 0)},
    }
    assert list(G.edges(data=True)) == [
        ("a", "b", {"kind": "road", "weight": 2.5, "lanes": 2, "widths": [1.5, 3]}),
        ("a", "b", {"weight": 1}),
    ]


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_the_gexf_of_networkx(tmp_path, kind):
    G = kind()
    G.add_edges_from(["ba", "ab", "ab", "cc"], weight=1.5, paved=True)
    nx.write_gexf(G, tmp_path / "g.gexf.gz")
    H = read_graph(tmp_path / "g.gexf.gz")
    assert (type(H), list(H.edges)) == (kind, list(G.edges))
    assert all((data["weight"], data["paved"]) == (1.5, True) for *_, data in H.edges(data=True))


def test_directions_in_gexf():
    assert list(read(GEPHI.replace("undirected", "directed")).edges()) == [("a", "b")] * 2
    assert read(GEPHI.replace("undirected", "directed")).is_directed()
    assert read(GEPHI.replace("undirected", "mutual")).number_of_edges("b", "a") == 2
    mixed = GEPHI.replace('kind="road"', 'type="directed"')
    assert not read(mixed, directed=False).is_directed()
    with pytest.raises(FileFormatError, match="directed and undirected"):
        read(mixed)


def test_a_graph_that_changes_over_time_gets_a_note():
    weights = '<attvalue for="weight" value="4" start="1"/><attvalue for="weight" value="5"/>'
    with pytest.warns(UserWarning, match="changes over time"):
        G = read(GEPHI.replace('<attvalue for="0" value="2"/>', weights))
    assert G.edges["a", "b", 0]["weight"] == 5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (typed("boolean", "perhaps"), "'v' has the type 'boolean', but .* is 'perhaps'"),
        (typed("double", "face"), "is 'face'"),
        (typed("double", "0x1p99999"), "is '0x1p99999'"),
        (graphml(edge='<data key="w">1</data>'), "key 'w'"),
        (graphml(rest="<node/>"), "node 3 lacks its id"),
        (graphml(rest='<edge source="a"/>'), "edge 2 lacks its target"),
        (graphml(rest="<hyperedge/>"), "hyperedge"),
        (GEPHI.replace('for="0"', 'for="9"'), "attribute '9'"),
        (GEPHI.replace('x="-1.5"', 'x="west"'), "is 'west'"),
        (GEPHI.replace("undirected", "sideways"), "edge 1 has the type 'sideways'"),
        (GEPHI.replace("<gexf", '<!DOCTYPE g [<!ENTITY a "b">]><gexf'), "entities"),
        (GEPHI[:-30], "not valid gexf"),
        (gml('"a\n\nb" w ?'), r"at \(3, "),
        ('{"a": 1}', "list or a dict of its neighbours"),
    ],
)
def test_a_fault_is_named(text, message):
    with pytest.raises(FileFormatError, match=message):
        read(text)


@pytest.mark.parametrize("name", ["gephi.gexf", *sorted(p.name for p in DOCUMENTS.iterdir())])
def test_damage_ends_in_a_graph_or_a_refusal(name, mutations, fuzz_factor):
    sample = GEPHI.encode() if name == "gephi.gexf" else (DOCUMENTS / name).read_bytes()
    refused = 0
    for content in mutations(sample, 150):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                assert len(read_graph(io.BytesIO(content), format=name.partition(".")[2]))
        except FileFormatError:
            refused += 1
    assert 0 < refused < 150 * fuzz_factor
