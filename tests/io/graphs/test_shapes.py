"""Each shape of file is told from the others, however it was saved."""

import gzip
import io
import json
import random
import warnings

import networkx as nx
import numpy as np
import pytest

from eulerzdd import FileFormatError, ResourceLimitError, read_graph
from eulerzdd.io.graphs.reader import read_graph_file
from eulerzdd.io.text import sizes

pytestmark = pytest.mark.filterwarnings("error")

HOUSE = nx.MultiGraph(["AB", "AC", "AD", "BC", "BD", "CD", "CE", "DE"])
KNOT = nx.MultiGraph(["AB", "AB", "AC", "BC", "CC", "CD", "DA", "DE", "EB"])
ARROWS = nx.MultiDiGraph(["AB", "AB", "BA", "BC", "CD", "DA", "CE", "EC", "DD"])
PLACES = {"A": (0, 0), "B": (2.5, 0), "C": (2.5, 2), "D": (0, 2), "E": (1.25, -3.5)}
SEPARATORS = [",", ";", "\t", " ", "|", ", "]
SAVINGS = [
    str.encode,
    lambda text: text.upper().replace("\n", "\r\n").encode("utf-8-sig"),
    lambda text: text.lower().replace("\n", "\r").encode("utf-16"),
    lambda text: gzip.compress(f"# a note\n\n{text}\n\n".encode("utf-16-be")),
]


def read(content, **options):
    return read_graph(
        io.BytesIO(content.encode() if isinstance(content, str) else content), **options
    )


def outcome(content, **options):
    """The graph, or None if the reader asks; and all that it said."""
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        try:
            return read(content, **options), " ".join(str(note.message) for note in notes)
        except FileFormatError as error:
            return None, str(error)


def same(G, H):
    return G.is_directed() == H.is_directed() and nx.is_isomorphic(G, H)


def joined(rows, separator):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def entries(G):
    return nx.to_numpy_array(G, dtype=int).tolist()


def neighbours(G, u):
    return [v for v in G[u] for _ in G[u][v]]


def labelled_matrix(G, separator, corner=("",)):
    return joined(
        [[*corner, *G], *([u, *row] for u, row in zip(G, entries(G), strict=True))], separator
    )


def segments(G, separator, header=("x1", "y1", "x2", "y2")):
    text = joined([header, *(PLACES[u] + PLACES[v] for u, v in G.edges())], separator)
    return text if "," in separator else text.replace(".", ",")


def written(write, G, **options):
    file = io.BytesIO()
    write(G, file, **options)
    return file.getvalue().decode()


def gephi(G, separator):
    kind = "Directed" if G.is_directed() else "Undirected"
    rows = ((u, v, kind, i) for i, (u, v) in enumerate(G.edges()))
    return joined([("Source", "Target", "Type", "Id"), *rows], separator)


def snap(G, separator):
    kind = "Directed" if G.is_directed() else "Undirected"
    return f"# {kind} graph: g.txt\n# FromNodeId\tToNodeId\n" + joined(G.edges(), separator)


def konect(G, separator):
    rows = nx.convert_node_labels_to_integers(G, 1).edges()
    return f"% {'a' * G.is_directed()}sym unweighted\n% 9 5 5\n" + joined(rows, separator)


ANY_GRAPH = {
    "labelled matrix": labelled_matrix,
    "matrix with a title": lambda G, s: f"My house{s}2024\n" + labelled_matrix(G, s),
    "matrix with a corner": lambda G, s: labelled_matrix(G, s, ["node"]),
    "matrix without a corner": lambda G, s: labelled_matrix(G, s, []),
    "numbered matrix": lambda G, s: labelled_matrix(nx.convert_node_labels_to_integers(G), s),
    "matrix in two cases": lambda G, s: labelled_matrix(G, s).replace("A", "a", 1),
    "titled konect": lambda G, s: "Report\n" + konect(G, s),
    "gephi": gephi,
    "snap": snap,
    "konect": konect,
}
UNDIRECTED = {
    "colons": lambda G, s: "".join(f"{u}: {s.join(neighbours(G, u))}\n" for u in G),
    "tight colons": lambda G, s: "".join(f"{u}:{s.join(neighbours(G, u))}\n" for u in G),
    "brackets": lambda G, s: "".join(f"{u}: [{s.join(neighbours(G, u))}]\n" for u in G),
    "headed colons": lambda G, s: "Node: Neighbours\n" + UNDIRECTED["colons"](G, s),
    "packed lists": lambda G, s: joined(
        ([u, json.dumps(", ".join(neighbours(G, u)))] for u in G), s
    ),
    "bare lists": lambda G, s: joined(([u, *neighbours(G, u)] for u in G), s),
    "adjlist": lambda G, s: joined((line.split() for line in nx.generate_adjlist(G)), s),
    "multiline": lambda G, s: written(nx.write_multiline_adjlist, G, delimiter=s).split("\n", 3)[3],
    "segments": segments,
    "named segments": lambda G, s: segments(G, s, ("start_x", "start_y", "end_x", "end_y")),
    "sif": lambda G, s: joined(
        ([u, "pp", *vs] for u, *vs in map(str.split, nx.generate_adjlist(G)) if vs), s
    ),
    "tuple nodes": lambda G, s: joined(((PLACES[u], PLACES[v], {}) for u, v in G.edges()), s),
}
DIRECTED = {
    "arrows": lambda G, s: "".join(f"{u} -> {s.join(neighbours(G, u))}\n" for u in G),
    "tight arrows": lambda G, s: "".join(f"{u}->{s.join(neighbours(G, u))};\n" for u in G),
    "arrow column": lambda G, s: joined(((u, "->", v) for u, v in G.edges()), s),
    "back arrows": lambda G, s: joined(((v, "<-", u) for u, v in G.edges()), s),
}
KINDS = [
    pytest.param(write, G, id=f"{name}-{i}")
    for i, G in enumerate((HOUSE, KNOT, ARROWS))
    for name, write in (ANY_GRAPH | (DIRECTED if G.is_directed() else UNDIRECTED)).items()
]


@pytest.mark.parametrize(("write", "G"), KINDS)
def test_a_shape_is_read_without_a_word_however_it_is_saved(write, G):
    for separator in SEPARATORS:
        for save in SAVINGS:
            H, said = outcome(save(write(G, separator)))
            assert not said, write(G, separator)
            assert same(G, H), write(G, separator)


@pytest.mark.parametrize(("write", "G"), KINDS)
def test_damage_ends_in_a_graph_or_a_refusal(write, G, mutations):
    rng, graphs = random.Random(0), 0
    formats = ["matrix", "adjlist", "multiline-adjlist", "segments", "sif", "json"]
    for content in mutations(write(G, rng.choice(SEPARATORS)).encode(), 30):
        options = rng.choice([{}, {}, {"both_ways": True}, {"format": rng.choice(formats)}])
        try:
            graphs += outcome(content, **options)[0] is not None
        except ResourceLimitError:
            continue
    assert graphs


@pytest.mark.parametrize("G", [HOUSE, KNOT, ARROWS])
@pytest.mark.parametrize("separator", SEPARATORS)
def test_a_bare_matrix_gets_a_note_or_a_question(G, separator):
    for rows in (entries(G), [list(G), *entries(G)], [[f"{x:.3e}" for x in r] for r in entries(G)]):
        H, said = outcome(joined(rows, separator))
        assert 'format="matrix"' in said
        assert same(G, H) if H else G is ARROWS
        assert same(G, read(joined(rows, separator), format="matrix"))


@pytest.mark.parametrize(
    "show", [str, json.dumps, lambda m: str(np.array(m)), lambda m: repr(np.array(m))]
)
def test_a_matrix_in_brackets(show):
    H, said = outcome(show(entries(KNOT)))
    assert same(KNOT, H)
    assert "matrix" in said


def test_the_columns_of_a_matrix_may_be_in_another_order_and_zeros_blank():
    G = read(",c,a,b\na,1,,2\nb,1,2\nc,,1,1")
    assert list(G.edges()) == [("a", "b"), ("a", "b"), ("a", "c"), ("b", "c")]


def test_a_matrix_and_a_list_may_be_wider_than_a_table(monkeypatch):
    monkeypatch.setattr(sizes, "MAX_COLUMNS", 3)
    assert same(HOUSE, read(labelled_matrix(HOUSE, ",")))
    assert same(HOUSE, read(UNDIRECTED["adjlist"](HOUSE, " ")))


@pytest.mark.parametrize(
    "show",
    [
        lambda G: str(list(G.edges())),
        lambda G: repr(G.edges()),
        lambda G: str(G.edges(data=True)),
        lambda G: "\n".join(map(str, G.edges())),
        lambda G: ",\n".join(f"({u},{v})" for u, v in G.edges()),
        lambda G: " ".join(f"({u},{v})" for u, v in G.edges()),
        lambda G: "edges = " + str([list(edge) for edge in G.edges()]),
        lambda G: str({u: neighbours(G, u) for u in G}),
        lambda G: json.dumps({u: neighbours(G, u) for u in G}),
        lambda G: str(nx.to_dict_of_dicts(G)).replace("AtlasView", ""),
    ],
)
@pytest.mark.parametrize("G", [KNOT, nx.convert_node_labels_to_integers(KNOT)])
def test_what_python_prints(show, G):
    assert same(G, read(show(G)))


@pytest.mark.parametrize("write", [nx.write_edgelist, nx.write_adjlist, nx.write_multiline_adjlist])
@pytest.mark.parametrize("G", [nx.grid_2d_graph(3, 3), nx.path_graph(4), nx.hypercube_graph(3)])
def test_what_networkx_writes_keeps_its_nodes(write, G):
    H = read(written(write, G))
    assert {frozenset(map(str, e)) for e in H.edges()} == {frozenset(map(str, e)) for e in G.edges}


def test_rows_of_a_list_are_not_titles_of_a_matrix():
    assert read("a|b|g\nb|e\nc|f|e\nd|g|f|e\ne\nf\ng").number_of_edges() == 8


def test_a_title_does_not_make_weighted_edges_a_list():
    assert read("Ring\n1 2 1\n2 3 1\n3 4 2\n4 1 1").number_of_edges() == 4


def test_a_multiline_list_keeps_its_data():
    G = nx.Graph([(1, 2, {"km": 1.5}), (2, 3, {"km": 2})])
    assert list(read(written(nx.write_multiline_adjlist, G)).edges(data="km")) == [
        (1, 2, 1.5),
        (2, 3, 2),
    ]


def test_segments_have_positions_and_data():
    G = read("id;x1;y1;x2;y2;pen\n7;0;0;1,5;0;red\n8;1,50;0,0;0;1;blue")
    assert dict(G.nodes(data="pos")) == {p: p for p in [(0, 0), (1.5, 0), (0, 1)]}
    assert [data for *_, data in G.edges(data=True)] == [
        {"id": 7, "pen": "red"},
        {"id": 8, "pen": "blue"},
    ]
    assert len(read("x1,y1,z1,x2,y2,z2\n0,0,0,0,0,1")) == 2
    assert list(read("p,q,x1,y1,x2,y2\na,b,0,0,1,1\nb,c,1,1,0,0")) == ["a", "b", "c"]


def test_sif_with_tabs_has_spaces_in_its_names():
    G = read("gene a\tbinds to\tgene b\tgene c\nalone\n", format="sif")
    assert list(G) == ["gene a", "gene b", "gene c", "alone"]
    assert [kind for *_, kind in G.edges(data="interaction")] == ["binds to"] * 2


@pytest.mark.parametrize(
    ("content", "m", "words"),
    [
        ("a b\nb a\nb c\nc b", 4, "both_ways=True"),
        ("0,1\na,b\nb,c", 2, "header=False"),
        ("0,1,2\na,b,5\nb,c,6", 2, "header=False"),
        ("0,1\n10,20\n20,30\n30,10", 4, "header=True"),
        ("x,y\na,b\nb,c\nc,a", 4, "header=True"),
        ("Mill,Church\nChurch,MILL", 2, "'Mill' and 'MILL' differ only in letter case"),
        ("a,1\n1.0,a", 2, "'1' and '1.0'"),
        ("1,2\n2,3\n3,NaN", 3, "missing value"),
        ("a: b c\nb: c", 3, "undirected"),
        ("a: b\nb: c\nc: a", 3, "read as directed"),
        (",a,b\na,2,1\nb,1,0", 3, "two loops"),
        ("x1,y1,x2,y2\n0,0,0.3,1\n0.30000000000000004,1,0,0", 2, "nearly equal"),
        ("0.5,0,1,1\n1,1,2,0\n2,0,0.5,0", 3, 'format="segments"'),
        ("% sym positive\n1 2 3\n2 3 1", 2, "repeat the row"),
        ("A: 0 1 1 0\nB: 1 0 1 0\nC: 1 1 0 1\nD: 0 0 1 0", 4, "matrix"),
        ("a binds b\nb binds c", 2, 'format="sif"'),
    ],
)
def test_a_guess_gets_a_note(content, m, words):
    G, said = outcome(content)
    assert words in said
    assert G.number_of_edges() == m


def test_a_note_points_at_the_call():
    with pytest.warns(UserWarning) as notes:
        read("a b\nb a")
    assert notes[0].filename == __file__


@pytest.mark.parametrize("seed", range(60))
def test_a_clean_edge_list_gets_neither_note_nor_question(seed):
    rng = random.Random(seed)
    n = rng.randint(4, 12)
    G = rng.choice(
        [
            nx.cycle_graph(n),
            nx.path_graph(n + 1),
            nx.complete_graph(n),
            nx.wheel_graph(n),
            nx.star_graph(n),
        ]
    )
    name = rng.choice([str, "v{}".format, lambda v: v + 1, "abcdefghijklmnop".__getitem__])
    weight = rng.choice([list, lambda: [1], lambda: [rng.random()], lambda: [rng.randint(1, 99)]])
    text = joined(([name(u), name(v), *weight()] for u, v in G.edges), rng.choice(SEPARATORS))
    assert same(nx.MultiGraph(G), read(text)), text


@pytest.mark.parametrize(
    "content",
    [
        "10:30,11:00\n11:00,12:15",
        "chr1:5 chr2:7\nchr2:7 chr1:9",
        "http://a.org/x\thttp://b.org\nhttp://b.org\thttp://c.org",
        "a -- b : 3\nb -- c : 4",
        "New York,Los Angeles\nLos Angeles,York",
        "Roads\na b\nb c",
        "a b 10:30\nb c 11:00",
        "from,to,note\na,b,see: c\nb,c,a -> b",
        "a--1,b--1\nb--1,c--1",
        "Paris (TX),Rome\nRome,(none)",
        "A|B\nB|C",
        "ann paris 3\nbob paris 4",
        "from,to,type\na,b,road\nb,c,rail",
        "# directed by Ann\na b\nb c",
    ],
)
def test_a_name_may_hold_the_signs_of_other_shapes(content):
    G = read(content)
    assert (len(G), G.number_of_edges(), G.is_directed()) == (3, 2, False)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (",a,b\na,0,1.5\nb,1.5,0", "from 'a' to 'b' is not a number of edges"),
        (",a,b,c,d\na,0,1,1,0\nb,1,0,1,0\nc,1,1,0,0\ne,0,0,0,0", "one side only"),
        ("a -> b, 3\nb -> c, 4", "a weight or a path"),
        ("x1,y1,x2,y2\n#DIV/0!,0,1,1\n1,1,2,2", "line 2.*comment or a row"),
        ("x1,y1,x2\n0,0,1\n1,1,2", "which of the columns"),
        ("C,B,A,\n1,1,0,A\n1,0,1,B\n0,1,1,C", "matrix"),
        ("u,v,type\na,b,Directed\nb,c,Directd", "both directed and undirected"),
        ("1-2,2-3,3-1", "several edges"),
        ("3 3\n0 1 1\n1 0 1\n1 1 0", "adjacency matrix, a size line"),
        ("a -> b -> c\nc -> a", "a weight or a path"),
        ("a: b(3), c(2)\nb: a(3)\nc: a(2)", "a weight or a path"),
        ("x1,y1,x2,y2\n0,0,1,1\n1,1,two,2", "line 3.*number for each"),
        ("x1,y1,x2,y2\n0,0,1,5,1", "line 2.*more cells"),
        ("1 0 0 1 1\n1 1 0 0 0\n0 1 1 0 1", "not square"),
        ("[(1, 2), (2, 3)", "ends before"),
        ("1 First\n2 Second\n#\n1 2", "Trivial Graph Format"),
    ],
)
def test_a_fault_is_named(content, message):
    with pytest.raises(FileFormatError, match=message), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        read(content)


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("MAX_EDGES", ",a,b\na,0,1e18\nb,1e18,0"),
        ("MAX_EDGES", "a: " + "b " * 300),
        ("MAX_NODES", "a pp " + " ".join(f"n{i}" for i in range(200))),
        ("MAX_DOCUMENT_BYTES", str([(i, i + 1) for i in range(50)])),
        ("MAX_DOCUMENT_BYTES", "a 50\n" + "b {}\n" * 50),
    ],
)
def test_too_much_is_refused(monkeypatch, limit, content):
    monkeypatch.setattr(sizes, limit, 100)
    with pytest.raises(ResourceLimitError, match="limit"):
        read_graph_file(io.StringIO(content))
