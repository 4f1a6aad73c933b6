"""Files with both one-way and two-way edges, and the lengths that files give."""

import io

import pytest

from eulerzdd import FileFormatError, postman, read_graph
from eulerzdd.cli import main
from eulerzdd.io.graphs.reader import read_graph_file

pytestmark = pytest.mark.filterwarnings("error")

COLUMN = "from,to,length,oneway\na,b,10,yes\na,c,10,yes\nb,c,10,no\nc,d,10,no\nd,a,10,no\nb,d,10,no"
COSTS = "id,source,target,cost,reverse_cost\n1,b,a,-1,10\n2,a,c,10,-1\n" + "".join(
    f"3,{u},{v},10,10\n" for u, v in ("bc", "cd", "da", "bd")
)
GRAPHML = (
    '<graphml><key id="o" for="edge" attr.name="oneway"/><key id="f" for="edge" attr.name="from"/>'
    '<graph edgedefault="undirected">{}<edge source="b" target="c"/>'
    '<edge source="c" target="a" {}</graph></graphml>'
)
ONE_WAY = '<data key="o">True</data><data key="f">{}</data></edge>'


def streets(text, **options):
    """Each edge as the postman gets it."""
    file = read_graph_file(io.StringIO(text), mixed=True, **options)
    edges = file.graph.edges(range(file.graph.structure.m))
    return " ".join(
        f"{u}{'->'[int(f)]}{v}" for (u, v, _), f in zip(edges, file.oneway, strict=True)
    )


@pytest.mark.parametrize(
    "text",
    [
        "a -> b\nb -- c\nc -> a",
        "b <- a\nb -- c\nc -> a",
        "a->b\nb--c\nc->a",
        "a -> b 1\nb <-> c 2\nc -> a 3",
        "# a --> b\na -> [b]\nb -- [c]\nc -> [a]",
        "Source,Target,Type\na,b,Directed\nb,c,Undirected\nc,a,Directed",
        "u,v,oneway\na,b,yes\nb,c,\nc,a,yes",
        "u;v;One Way\nb;a;-1\nb;c;0\nc;a;1,0",
        "u,v,oneway\nb,a,T\nb,c,B\nc,a,F",
        "u,v,oneway\na,b,T\nb,c,F\nc,a,T",
        "u,v,cost,reverse_cost\nb,a,-1,1\nb,c,1,1\nc,a,1,-1",
        "a b {'oneway': True}\nb c {}\nc a {'oneway': True}",
        GRAPHML.format('<edge source="a" target="b" directed="true"/>', 'directed="true"/>'),
        GRAPHML.format(
            '<edge source="b" target="a">' + ONE_WAY.format("a"), ">" + ONE_WAY.format("c")
        ),
    ],
)
def test_each_way_to_state_direction_is_read(text):
    assert streets(text) == "a>b b-c c>a"


@pytest.mark.parametrize(("text", "weight"), [(COLUMN, "length"), (COSTS, "cost")])
def test_the_library_walks_a_table_legally(text, weight):
    with pytest.warns(UserWarning, match='2 edges one-way.*oneway="oneway"'):
        G = read_graph(io.StringIO(text))
    assert not G.is_directed()
    for graph in G, read_graph(io.StringIO(text), directed=True):
        walk = postman(graph, weight, oneway="oneway")
        assert walk.length == 80
        assert not {("b", "a"), ("c", "a")} & {step[:2] for step in walk.edges}


def test_a_caller_that_cannot_obey_gets_a_note_unless_the_user_has_chosen():
    with pytest.warns(UserWarning, match="4 edges two-way"):
        read_graph_file(io.StringIO(COLUMN), directed=True)
    assert read_graph_file(io.StringIO(COLUMN), directed=False).oneway is None
    with pytest.raises(FileFormatError, match="both directed and undirected"):
        read_graph_file(io.StringIO("a -> b\nb -- c"))


def test_a_table_with_each_two_way_street_twice_is_a_digraph():
    text = "u,v,oneway\na,b,False\nb,a,False\nb,c,True"
    assert read_graph_file(io.StringIO(text), mixed=True).graph.structure.directed
    assert not read_graph_file(io.StringIO(COLUMN), mixed=True).graph.structure.directed


BOTH_WAYS = "u,v,highway,oneway,length\n" + "".join(
    f"{u},{v},residential,{u + v == 'ca'},10\n" for u, v in ("ab", "ba", "bc", "cb", "ca")
)


@pytest.mark.parametrize(
    ("text", "options", "remark", "length"),
    [
        (BOTH_WAYS, "", "3 streets", 30),
        (BOTH_WAYS, "--network walk", "2 two-way streets in both directions", 30),
        (BOTH_WAYS.replace("b,a,residential,False,10\n", ""), "", "1 two-way street in both", 30),
        (BOTH_WAYS, "--no-directed", "--both-ways takes the two as one", 60),
        (BOTH_WAYS, "--both-ways", "3 streets", 30),
    ],
)
@pytest.mark.filterwarnings("default")
def test_a_street_that_is_listed_both_ways_is_never_doubled_in_silence(
    text, options, remark, length, tmp_path, capsys
):
    (tmp_path / "town.csv").write_text(text)
    assert main(["postman", str(tmp_path / "town.csv"), *options.split()]) == 0
    messages = capsys.readouterr().err
    assert remark in messages and f"closed route of length {length}," in messages


def test_the_library_advises_a_digraph_for_streets_that_are_listed_both_ways():
    with pytest.warns(UserWarning) as notes:
        read_graph(io.StringIO(BOTH_WAYS))
    assert "read with directed=True" in str(notes[0].message)
    G = read_graph(io.StringIO(BOTH_WAYS), directed=True)
    assert postman(G, "length", oneway="oneway").length == 30


def test_from_names_the_start_of_a_one_way_edge_unless_the_file_is_a_digraph():
    edge = '<edge source="b" target="a">' + ONE_WAY.format("a")
    text = GRAPHML.format(edge, ">" + ONE_WAY.format("c"))
    assert streets(text, directed=True) == "a>b b-c c>a"
    assert streets(text.replace('"undirected"', '"directed"')) == "b>a b>c c>a"


def test_every_pair_of_costs_turns_with_its_edge():
    text = "source,target,cost,reverse_cost,cost_s,reverse_cost_s\na,b,-1,1,-9,9\nb,c,1,1,8,8"
    assert read_graph_file(io.StringIO(text), mixed=True).column("cost_s") == [9, 8]


def test_turning_an_edge_moves_no_node():
    text = "u,v,x1,y1,x2,y2,oneway\na,b,0,0,3,4,-1"
    assert read_graph_file(io.StringIO(text), mixed=True).positions == {"a": (0, 0), "b": (3, 4)}


@pytest.mark.parametrize(
    ("text", "words", "kept"),
    [
        ("u,v,cost,reverse_cost\na,b,1,2\nb,c,1,-1", "differs from 'cost' on 1 two-way", "a-b b>c"),
        ("u,v,cost,reverse_cost\na,b,-1,-1\nb,c,1,-1", "left out 1 edge", "b>c"),
        ("u,v,cost,reverse_cost\na,b,1,(1)\nb,c,1,-1", "has text such as", "a-b b>c"),
        ("u,v,oneway\na,b,mornings\nb,c,yes", "'mornings' on 1 edge", "a-b b>c"),
    ],
)
def test_what_cannot_be_obeyed_gets_a_note(text, words, kept):
    with pytest.warns(UserWarning, match=words):
        assert streets(text) == kept


@pytest.mark.parametrize(
    ("text", "name", "lengths", "unit"),
    [
        ("x1,y1,x2,y2\n0,0,3,4", "length", [5], None),
        ("x1,y1,z1,x2,y2,z2\n0,0,0,1,2,2", "length", [3], None),
        ("lon1,lat1,lon2,lat2\n0,0,0.001,0", "length", [111.3195], "m"),
        ("lon1,lat1,lon2,lat2,Distance\n0,0,0.001,0,111", "Distance", [111], "m"),
        ("lon1,lat1,lon2,lat2,length\n0,0,0.001,0,365", "length", [365], None),
        ("u,v,weight,km\na,b,,1\nb,c,2,3", "km", [1, 3], None),
        ("u,v,colour\na,b,red", None, None, None),
    ],
)
def test_lengths_come_from_a_column_or_from_the_positions(text, name, lengths, unit):
    file = read_graph_file(io.StringIO(text))
    assert (file.length_column, name and file.unit_of(name)) == (name, unit)
    assert name is None or file.column(name) == pytest.approx(lengths)


def test_segments_are_split_and_snapped_on_request():
    tee = "x1,y1,x2,y2,pen\n0,0,2,0,red\n1,0.01,1,1,blue"
    assert read_graph(io.StringIO(tee), split=True).number_of_edges() == 2
    G = read_graph(io.StringIO(tee), split=True, snap=0.1)
    assert (G.degree[1, 0], sorted(pen for *_, pen in G.edges(data="pen"))) == (
        3,
        ["blue", "red", "red"],
    )
    with pytest.raises(ValueError, match="does not apply"):
        read_graph(io.StringIO("a b"), split=True)
