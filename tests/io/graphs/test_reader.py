import gzip
import io
import json
import random
import re
import warnings

import networkx as nx
import pytest

from eulerzdd.api.routes import find_trail
from eulerzdd.errors import FileFormatError, ResourceLimitError
from eulerzdd.io.graphs.reader import read_graph, read_graph_file
from eulerzdd.io.text import sizes

# Notes have their own tests, in test_shapes.py.
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

EDGES = [("NA", "São Paulo"), ("São Paulo", "c"), ("c", "NA"), ("c", "NA")]
CSV = "source,target,km\nNA,São Paulo,1.5\nSão Paulo,c,2\nc,NA,3\nc,NA,3\n"
GRAPHML = """<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="x" for="node" attr.name="x" attr.type="double"/>
<key id="y" for="node" attr.name="y" attr.type="double"><default>2</default></key>
<graph edgedefault="undirected"><node id="a"><data key="x">1</data></node><node id="b"/>
<edge id="e" source="a" target="b"/><edge id="e" source="a" target="b"/></graph></graphml>"""
GML = """Creator "x" graph [ multigraph 0 node [ id 1 label "a" graphics [ x 1 y 2 ] ]
node [ id 2 label "b" ] edge [ source 1 target 2 key 0 ] edge [ source 1 target 2 key 0 ] ]"""
JSON = """{"multigraph": false, "nodes": [{"id": "a", "pos": [1, 2]}, {"id": "b"}], "links":
[{"source": "a", "target": "b", "key": 0}, {"source": "a", "target": "b", "key": 0}]}"""
DIMACS = "c note\np sp 3 2\nv 1 5 6\na 3 1 7\nc more\na 1 2 8\n"


def stream(content):
    return io.BytesIO(content.encode() if isinstance(content, str) else content)


def edges(content, **options):
    graph = read_graph_file(stream(content), **options).graph
    return [step[:2] for step in graph.step_of[::2]]


@pytest.mark.parametrize(
    "content",
    [
        CSV,
        *(CSV.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        gzip.compress(CSV.encode("utf-16"), mtime=0),
        CSV.replace("\n", "\r\n"),
        CSV.replace("\n", "\r").rstrip(),
        CSV.replace(",", ";").replace(".", ","),
        CSV.replace(",", "\t").replace(".", ","),
        CSV.replace(",", " | "),
        CSV.replace("São Paulo", '"São Paulo"').replace(",", "  "),
        CSV.replace("São", "Sa\u0303o", 1).replace("c,", "c\xa0,"),
        CSV.replace("\n", ",,\n,,\n\n"),
        CSV.replace("1.5", '"1,5"'),
        CSV.replace("1.5", "１．５"),
        re.sub("[^,\n]+", r'"\g<0>"', CSV),
        CSV.replace("source,target", "FROM, To"),
        CSV.replace("source,target", "Node 1,Node 2"),
        CSV.replace("source,target", "u,v"),
        CSV.replace("source,target", "here,there"),
        CSV.partition("\n")[2],
        "# " + CSV,
        "sep=;\n" + CSV.replace(",", ";"),
        "Roads of the south\nExported,2024\n\n" + CSV,
        '# a 5" note, "odd\n' + CSV + "% more\n// and, more\n",
    ],
)
def test_every_way_to_save_a_table_gives_one_graph(content):
    assert edges(content) == EDGES
    assert list(read_graph_file(stream(content)).columns.values()) == [[1.5, 2, 3, 3]]


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (("São Paulo", "Zürich"), "cp1252"),
        (("O’Hare", "Évry"), "cp1252"),
        (("東京", "ポート表"), "cp932"),
        (("東京", "大阪"), "euc_jp"),
    ],
)
def test_a_code_page_is_recognised_and_announced(names, encoding):
    content = "from|to\n{}|{}\n".format(*names).encode(encoding)
    with pytest.warns(UnicodeWarning, match=f'encoding="{encoding}"'):
        assert edges(content) == [names]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("1 2\n2 3\n3 1", [(1, 2), (2, 3), (3, 1)]),
        ("1\t2\n2 3 # note\n", [(1, 2), (2, 3)]),
        ("1 2 0,5\n2 1 1,5", [(1, 2), (2, 1)]),
        ("1;2;0,5\n2;1;1,5", [(1, 2), (2, 1)]),
        ("1,2.0\n2,1.0", [(1, 2), (2, 1)]),
        ("01,1\n1,01", [("01", "1"), ("1", "01")]),
        ("1,2,\n2,3,5", [(1, 2), (2, 3)]),
        ("a b\nc d", [("a", "b"), ("c", "d")]),
        ("a u\nu v\nv a", [("a", "u"), ("u", "v"), ("v", "a")]),
        ("u,v,weight\nu,v,1", [("u", "v")]),
        ("New York,Los Angeles", [("New York", "Los Angeles")]),
        ("a,b,x;y\nb,a,z;w", [("a", "b"), ("b", "a")]),
        ("a,b,\nb,a,1", [("a", "b"), ("b", "a")]),
        ("a -> b\nb -> a", [("a", "b"), ("b", "a")]),
        ("id,to,from\n1,a,b", [("b", "a")]),
        ('from,to,note\n"a,""1""",b,"two\nlines"\nb,c,', [('a,"1"', "b"), ("b", "c")]),
        ("#my graph\na b", [("a", "b")]),
        ("3 2\n1 2 9\n2 3 9", [(1, 2), (2, 3)]),
        ("3 2\n0 1 9\n1 2 9", [(0, 1), (1, 2)]),
        ("p edge 2 2\ne 1 2\ne 2 1", [(1, 2), (2, 1)]),
        ("c x\np tw 3 2\n1 2\n2 3", [(1, 2), (2, 3)]),
        ("Bw\n", [(0, 1), (0, 2), (1, 2)]),
        ("[[1, 2], [2, 1]]", [(1, 2), (2, 1)]),
    ],
)
def test_what_has_one_reading_needs_no_option(content, expected):
    assert edges(content) == expected


@pytest.mark.parametrize(
    ("content", "flag", "options", "m"),
    [
        ("3 3\n1 2\n2 3\n3 1", 'format="java"', {"format": "java"}, 3),
        ("3 3\n1 2\n2 3\n3 1", 'format="edgelist"', {"format": "edgelist"}, 4),
        ("u v\nv w\nw u", "header=False", {"header": False}, 3),
        ("u v\nv w\nw u", "header=True", {"header": True}, 2),
        ("here,there\na,b", "header=True", {"header": True}, 1),
        ("a,#1\n#1,b", "comments=False", {"comments": False}, 2),
        ("1 2\n#2 1", "comments=True", {"comments": True}, 1),
        ("a,b;c\nc,d;c", "delimiter=';'", {"delimiter": ";"}, 2),
        ("id,p,q\n1,a,b\n2,b,c", "columns=", {"columns": "P,Q"}, 2),
        ("1,a,b\n2,b,c\n3,c,a", "columns=", {"columns": (2, 3)}, 3),
        ("0 1 1\n1 0 1\n1 1 0", "adjacency matrix", {"columns": "1,2"}, 3),
        ("Москва,Тверь".encode("cp1251"), "encoding=", {"encoding": "cp1251"}, 1),
    ],
)
def test_an_ambiguity_names_the_option_that_settles_it(content, flag, options, m):
    with pytest.raises(FileFormatError, match=flag):
        edges(content)
    assert len(edges(content, **options)) == m


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("from,to\na,b\n\nc\nb,a", "line 4, 'c', lacks a node"),
        ("a b\nb,c\nc,a", "line 1, 'a b', names a node"),
        ("from,to\na,b\n,b", "line 3.*empty"),
        ("from,to\na,b\nSmith, J,b", "line 3.*more cells"),
        ("a b\nb New York", "line 2.*more cells"),
        ('from,to\na,"b\nb,c', "line 2.*quote"),
        ('from,to,note\na,b,"\nb,c,"\n', "line 2.*quote"),
        ("from,to\na,b\nfrom,to\nb,c", "line 3.*repeats the header"),
        ("a,b\nfrom,to\nb,c", "line 1.*names a node"),
        ("3 3\n1 2 1\n2 3 1", "announces 3 edges, but 2 follow"),
        ("3 2\n1 2 1\n2 4 1", "line 3.*outside 1 to 3"),
        ("p edge 3 2\ne 1 2", "announces 2 edges"),
        ("from,to\n", "no edge"),
        (" \n", "empty"),
        (">>graph6<<Bw\nBw\n", "several graphs"),
        ("%%MatrixMarket matrix\n2 2 1\n1 2 1", "Matrix Market"),
        ("digraph {\na -> b\n}", "Graphviz"),
        (b"PK\x03\x04", "spreadsheet"),
        (gzip.compress(b"a b\n" * 99, mtime=0)[:-9], "cut short"),
        (GRAPHML.replace("<graphml", '<!DOCTYPE g [<!ENTITY a "b">]><graphml'), "entities"),
        (GRAPHML[:-20], "not valid graphml.*line 6"),
        (JSON.replace('"target": "b"', '"target": "z"'), "edge 1 has the end 'z'"),
        (JSON.replace('"links"', '"links": [], "links"'), "two members"),
    ],
)
def test_a_fault_is_named(content, message):
    with pytest.raises(FileFormatError, match=message):
        edges(content)


@pytest.mark.parametrize("content", [GRAPHML, GML, JSON, "u,v,x1,y1\na,b,1,2\na,b,1,2"])
def test_repeated_edges_and_positions_are_kept(content):
    G = read_graph(stream(content))
    assert list(G.edges) == [("a", "b", 0), ("a", "b", 1)]
    assert dict(G.nodes(data="pos")) == {"a": (1, 2), "b": None}


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("name", ["g.graphml", "g.gml.gz", "g.json", "g.edges"])
def test_what_networkx_writes_is_read(tmp_path, kind, name):
    G, path = kind(), tmp_path / name
    G.add_edges_from([("b", "a"), ("a", "b"), ("a", "b"), ("c", "c")], weight=1.5, way="x, y")
    if name == "g.json":
        path.write_text(json.dumps(nx.node_link_data(G)))
    else:
        {"g.graphml": nx.write_graphml, "g.gml.gz": nx.write_gml}.get(name, nx.write_edgelist)(
            G, path
        )
    H = read_graph(path, directed=G.is_directed() if name == "g.edges" else None)
    assert (type(H), list(H.edges)) == (kind, list(G.edges))
    assert all((d["weight"], d["way"]) == (1.5, "x, y") for *_, d in H.edges(data=True))


def test_sparse6_keeps_loops_and_parallel_edges():
    G = nx.MultiGraph([(0, 1), (0, 1), (2, 2)])
    assert edges(nx.to_sparse6_bytes(G)) == list(G.edges())


def test_dimacs_has_arcs_weights_and_coordinates():
    G = read_graph(io.StringIO(DIMACS))
    assert list(G.edges(data="weight")) == [(1, 2, 8), (3, 1, 7)]
    assert (G.is_directed(), G.nodes[1]) == (True, {"pos": (5, 6)})


def test_a_java_trail_starts_at_the_smaller_odd_vertex():
    assert find_trail(read_graph(stream("4 2\n4 3 1\n3 2 1"))).vertices == (2, 3, 4)


def test_both_readers_agree_on_nodes_and_keys():
    read, G = (
        read_graph_file(stream("c,b,1\na,b,2\nb,c,3")),
        read_graph(stream("c,b,1\na,b,2\nb,c,3")),
    )
    assert list(read.graph.nodes) == list(G)
    assert [G.edges[step]["weight"] for step in read.graph.step_of[::2]] == read.column("Weight")


def test_a_number_in_doubt_stays_text():
    assert read_graph_file(stream('u,v,w\na,b,"1,250"\nb,a,2')).column("w") == ["1,250", 2]


def test_a_column_of_numbers_in_text_can_be_weights():
    assert read_graph_file(stream('[[1, 2, {"km": "1.5"}], [2, 1]]')).column("km") == [1.5, None]


def test_many_long_and_short_names_stay_apart():
    pairs = [(f"n{i}", f"a long name {i % 700}") for i in range(2000)]
    assert edges("from,to\n" + "\n".join(map(",".join, pairs))) == pairs


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("MAX_BYTES", gzip.compress(b"a b\n" * 1000, mtime=0)),
        ("MAX_EDGES", "a b\n" * 101),
        ("MAX_NODES", "".join(f"{i},x\n" for i in range(101))),
        ("MAX_NODES", "p tw 999999999999 0"),
        ("MAX_COLUMNS", "a,b," * 51),
        ("MAX_DOCUMENT_BYTES", GRAPHML),
        ("MAX_NETWORKX_ITEMS", "a b\n" * 101),
        ("MAX_NODES", ":~~~~~~~~"),
    ],
)
def test_too_much_is_refused(monkeypatch, limit, content):
    monkeypatch.setattr(sizes, limit, 100)
    with pytest.raises(ResourceLimitError, match="limit"):
        read_graph(stream(content))


def test_a_message_names_the_file(tmp_path):
    (tmp_path / "g.csv").write_text("")
    with pytest.raises(FileFormatError, match=r"g\.csv: the file is empty"):
        read_graph(tmp_path / "g.csv")


@pytest.mark.parametrize(
    "sample",
    [
        CSV,
        "3 2\n1 2 9\n2 3 9",
        "a b {'w': 1}\n# c\nb a {}",
        DIMACS,
        GRAPHML,
        GML,
        JSON,
        ":Fa@x^",
        "Bw",
        "&BP_",
        "[(1, 2), (2, 'a', {'w': 1})]",
        "{1: [2], 2: [1]}",
        "[[0 1 1] [1 0 1] [1 1 0]]",
    ],
)
def test_damage_ends_in_a_graph_or_a_refusal(sample, mutations, fuzz_factor):
    rng, refused = random.Random(0), 0
    for content in mutations(sample.encode(), 200):
        options = rng.choice([{}, {}, {}, {"header": True}, {"columns": "2,3"}, {"format": "java"}])
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", UnicodeWarning)
                assert len(read_graph(stream(content), **options))
        except (FileFormatError, ResourceLimitError):
            refused += 1
    assert 0 < refused < 200 * fuzz_factor


def test_a_no_break_space_makes_no_second_node():
    G = read_graph(stream("from,to\nSão Paulo,Rio\nRio,São\xa0Paulo\n".encode()))
    assert list(G.edges()) == [("São Paulo", "Rio")] * 2
