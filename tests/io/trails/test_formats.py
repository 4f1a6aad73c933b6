import csv
import io
import json

import brute
import networkx as nx
import numpy as np
import pytest

from eulerzdd.api.routes import find_trail
from eulerzdd.errors import FileFormatError
from eulerzdd.io.formats import TRAIL_FORMATS
from eulerzdd.io.trails.reader import read_trails
from eulerzdd.io.trails.writer import write_trails
from eulerzdd.labels import as_labelled
from eulerzdd.trail import Trail
from eulerzdd.verify import verify_trail

AWKWARD = [
    *("=1+1", "'=1+1", "-x", "-3", "@a", "\x1b[2J", "\\x1b[2J", "a\nb", "\u202e", " a", " =a"),
    *("a b", 'a"b', '"', "a,b", "a;b", "(a)", "#", "#a", "%a", "->", "{", "}", "[1]", "東　京"),
    *("source", "sep=;", "a\tb", "1.0", "1"),
]
LOOPED = as_labelled([("a", "b"), ("a", "b"), ("a", "a")])
TRAIL = Trail(LOOPED, 0, np.array([2, 1, 5], dtype=np.int32).tobytes())


def written(trails, format, **options):
    out = io.StringIO()
    write_trails(trails, out, format, **options)
    return out.getvalue()


def reasons(text, graph, source=None):
    walks = read_trails(io.StringIO(text), graph, source=source)
    return [verify_trail(graph, walk, source).reason for walk in walks]


@pytest.mark.parametrize(
    ("format", "text"),
    [
        ("text", "a -1-> b -> a ~> a  # trail 5, cost 0.3\n"),
        ("pairs", "# trail 5, cost 0.3\n(a,b)\n(b,a)\n(a,a)\n"),
        (
            "csv",
            "trail,cost,source,target,key,reversed\n5,0.3,a,b,1,0\n5,0.3,b,a,0,0\n5,0.3,a,a,0,1\n",
        ),
        (
            "jsonl",
            '{"index":5,"cost":0.3,"vertices":["a","b","a","a"],"keys":[1,0,0],'
            '"reversed_loops":[2]}\n',
        ),
    ],
)
def test_each_format_is_as_documented(format, text):
    assert written([(0.1 + 0.2, TRAIL)], format, first_index=5) == text


@pytest.mark.parametrize("format", TRAIL_FORMATS)
def test_random_trails_come_back(format):
    for seed in range(60):
        graph = as_labelled(brute.random_graph(seed))
        trail = find_trail(graph)
        text = written([(1, trail)] * 2, format, first_index=10**5000 if seed % 2 else None)
        assert reasons(text, graph, trail.vertices[0]) == [None, None]


@pytest.mark.parametrize("format", TRAIL_FORMATS)
def test_awkward_names_stay_text_and_come_back(format):
    for first in range(len(AWKWARD)):
        names = AWKWARD[first:] + AWKWARD[:first] + [""] * (first == 3)
        G = nx.MultiGraph((u, v, u, {}) for u, v in nx.utils.pairwise(names))
        text = written([find_trail(G)], format)
        assert text.replace("\n", "").replace("　", "").isprintable()
        assert reasons(text, as_labelled(G)) == [None]
        if format == "csv":
            cells = {cell.strip() for row in csv.reader(io.StringIO(text)) for cell in row}
            assert {cell for cell in cells if cell.startswith(tuple("=+-@"))} <= {"-3"}


@pytest.mark.parametrize("format", TRAIL_FORMATS)
@pytest.mark.parametrize("m", [0, 20_000])
def test_empty_and_long_trails_come_back(format, m):
    walk = np.random.default_rng(0).integers(100, size=m + 1)
    graph = as_labelled(np.column_stack([walk[:-1], walk[1:]]) if m else nx.empty_graph(1))
    assert reasons(written([find_trail(graph)], format), graph) == [None]


def test_json_lines_hold_the_nodes_themselves():
    trail = find_trail(nx.Graph([((0, 1), "a"), ("a", np.int64(3))]))
    assert json.loads(written([trail], "jsonl")) == {"vertices": [[0, 1], "a", 3]}


def test_pairs_may_be_written_as_the_edges_are_stored():
    graph = as_labelled([(1, 2), (1, 2), (2, 3), (3, 4), (2, 4)])
    text = "(1,2)\n(2,4)\n(3,4)\n (2, 3) \n(1,2)"
    assert reasons(text, graph) == reasons(text, graph, 1) == [None]
    assert "step 2, (2, 4), does not start at 1" in reasons(text, graph, 2)[0]
    assert "step 3" in reasons("(1,2)\n(2,4)\n(2,3)\n(3,4)\n(1,2)", graph)[0]


@pytest.mark.parametrize(
    "text",
    ["1 2 3 1", "1,2,3,1", "1, 2, 3, 1", "1\n2\n3\n1", "[1, 2, 3, 1]", "From;To\n1;2\n2;3\n3;1"],
)
def test_a_trail_may_be_typed(text):
    graph = as_labelled([(1, 2), (2, 3), (3, 1)])
    assert reasons(text, graph) == [None]
    assert "which is not a node" in reasons(text.replace("3", "9"), graph)[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no trail"),
        ("(a,b)\nb a", "line 2"),
        ("a b\na -> b a", "line 2"),
        ('{"a": 1}', "line 1"),
    ],
)
def test_a_fault_is_named(text, message):
    with pytest.raises(FileFormatError, match=message):
        reasons(text, LOOPED)


@pytest.mark.filterwarnings("ignore::UnicodeWarning")
@pytest.mark.parametrize("format", TRAIL_FORMATS)
def test_damage_ends_in_verdicts_or_a_refusal(format, mutations):
    outcomes = set()
    for content in mutations(written([TRAIL] * 2, format).encode(), 250):
        try:
            walks = list(read_trails(io.BytesIO(content), LOOPED))
        except FileFormatError:
            outcomes.add("refused")
        else:
            outcomes.update(bool(verify_trail(LOOPED, walk)) for walk in walks)
    assert outcomes == {True, False, "refused"}
