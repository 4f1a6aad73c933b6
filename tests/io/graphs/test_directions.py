"""What a file says of its direction holds, unless the user says otherwise."""

import io
import json
import random

import networkx as nx
import pytest

from eulerzdd import FileFormatError, read_graph

pytestmark = pytest.mark.filterwarnings("error")

RING = [("1", "2"), ("2", "3"), ("3", "1")]


def read(text, **options):
    return read_graph(io.StringIO(text), **options)


def graphml(default, marks=("", "", "")):
    edges = (
        f'<edge source="{u}" target="{v}" {m}/>' for (u, v), m in zip(RING, marks, strict=True)
    )
    return f'<graphml><graph edgedefault="{default}">{"".join(edges)}</graph></graphml>'


def gml(directed):
    nodes = "".join(f"node [ id {u} ] " for u, _ in RING)
    edges = "".join(f"edge [ source {u} target {v} ] " for u, v in RING)
    return f"graph [ directed {directed} {nodes} {edges} ]"


@pytest.mark.parametrize(
    ("text", "declared"),
    [
        (graphml("directed"), True),
        (graphml("undirected"), False),
        (graphml("undirected", ['directed="true"'] * 3), True),
        (gml(1), True),
        (gml(0), False),
        (json.dumps({"directed": True, "edges": RING}), True),
        ("from,to,directed\n1,2,TRUE\n2,3,TRUE\n3,1,TRUE", True),
        ("source,target,type\n1,2,undirected\n2,3,undirected\n3,1,", False),
        ("% asym positive\n1 2 1 90\n2 3 1 91\n3 1 1 92", True),
        ("# Undirected graph: x\n1 2\n2 3\n3 1", False),
        ("p sp 3 3\na 1 2 1\na 2 3 1\na 3 1 1", True),
        ("1 -> 2\n2 -> 3\n3 -> 1", True),
        (",1,2,3\n1,0,1,0\n2,0,0,1\n3,1,0,0", True),
    ],
)
def test_the_file_decides_unless_the_user_does(text, declared):
    assert read(text).is_directed() == declared
    assert [tuple(map(str, edge)) for edge in read(text, directed=True).edges()] == RING
    for options in ({"directed": False}, {"both_ways": True}):
        G = read(text, **options)
        assert (G.is_directed(), G.number_of_edges()) == (False, 3)


def test_edges_of_both_kinds_raise_the_question():
    with pytest.raises(FileFormatError, match=r"directed=True or directed=False"):
        read(graphml("undirected", ["", 'directed="true"', ""]))


def test_the_sides_of_a_bipartite_graph_stay_apart():
    assert list(read("% bip unweighted\n1 1\n2 1").edges()) == [("L1", "R1"), ("R1", "L2")]


def test_both_ways_cannot_be_directed():
    with pytest.raises(ValueError, match="undirected"):
        read("a b", directed=True, both_ways=True)


@pytest.mark.parametrize(
    "text", [",a,b\na,1,2\nb,2,0", "a: a b b\nb: a a", "a a\na a\n" + "a b\nb a\n" * 2]
)
def test_both_ways_pairs_edges_only_once(text):
    assert list(read(text, both_ways=True).edges()) == [("a", "a"), ("a", "b"), ("a", "b")]


@pytest.mark.parametrize("seed", range(10))
def test_both_ways_gives_each_street_once(seed):
    """Among them are loops, parallel streets, and one-way streets that lead opposite ways."""
    rng, arcs = random.Random(seed), []
    for street in range(30):
        u, v = rng.choices("abcd", k=2)
        course = ["0 0", f"{street} 1", f"{street} 2", "9 9"]
        for a, b, points in [(u, v, course), (v, u, course[::-1])][: rng.choice([1, 2, 2])]:
            data = {"length": str(street), "geometry": f"LINESTRING ({', '.join(points)})"}
            arcs.append((a, b, data))
    rng.shuffle(arcs)
    city = nx.MultiDiGraph(arcs, crs="epsg:4326")
    nx.set_node_attributes(city, {node: {"x": "1.5", "y": "2"} for node in city})
    G = read("".join(nx.generate_graphml(city)), both_ways=True)
    assert sorted(int(length) for *_, length in G.edges(data="length")) == list(range(30))
    assert all(f"{d['length']} 1," in d["geometry"] for *_, d in G.edges(data=True))
    assert (G.graph, G.nodes["a"]) == (
        {"crs": "epsg:4326"},
        {"x": "1.5", "y": "2", "pos": (1.5, 2)},
    )


def test_both_ways_keeps_parallel_edges_without_a_course_apart():
    rows = "u,v,length\nb,a,2\na,b,1\na,b,2\nc,c,3\nc,c,4\nc,c,3\nc,c,4\na,c,5\nc,a,6"
    assert sorted(w for *_, w in read(rows, both_ways=True).edges(data="length")) == [1, 2, 3, 4, 5]


@pytest.mark.parametrize("number", ["5e-05", "1E3", "-2e+2", "1.5e-3", "7"])
def test_gml_reads_exponents(number):
    G = read(gml(0).replace("target 2", f'target 2 weight {number} label "5e3"'))
    assert G.edges[1, 2, 0] == {"weight": float(number), "label": "5e3"}
