import io

import networkx as nx
import pytest

from eulerzdd.errors import FileFormatError
from eulerzdd.io.graphs.positions import read_positions
from eulerzdd.io.text.names import node_named
from eulerzdd.labels import as_labelled

GRAPH = as_labelled([(1, "São")])


@pytest.mark.parametrize(
    "text",
    [
        "1,0.5,2\nSão,3,4\nother,0,0",
        "Places\nLat;Lon;Name\n2;0,5;1\n4;3;São",
        "# note\nplace east north\n1 0.5 2\nSão 3 4",
    ],
)
def test_positions_are_matched_to_nodes(text):
    assert read_positions(io.BytesIO(text.encode("utf-16")), GRAPH)[0] == {
        1: (0.5, 2),
        "São": (3, 4),
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,0,0\nSão,3,", "line 2.*two numbers"),
        ("1,0,0\n1,0,1", "second position"),
        ("1,0,5,2,5", "more than 3 cells"),
        ("z,0,0", "no row names a node"),
    ],
)
def test_a_fault_is_named(text, message):
    with pytest.raises(FileFormatError, match=message):
        read_positions(io.StringIO(text), GRAPH)


@pytest.mark.filterwarnings("ignore::UnicodeWarning")
def test_damage_ends_in_positions_or_a_refusal(mutations, fuzz_factor):
    refused = 0
    for content in mutations("node,x,y\n1,0.5,2\nSão,3,4".encode(), 300):
        try:
            assert read_positions(io.BytesIO(content), GRAPH)[0].keys() <= {1, "São"}
        except FileFormatError:
            refused += 1
    assert 0 < refused < 300 * fuzz_factor


def test_a_word_finds_its_node():
    assert [node_named(GRAPH, word) for word in ("1", "Sa\u0303o")] == [1, "São"]
    with pytest.raises(nx.NodeNotFound, match="nearest names are 'São'"):
        node_named(GRAPH, "Sao")
