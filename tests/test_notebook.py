"""Results show themselves in a notebook, quickly, and with nodes as plain text."""

from xml.etree import ElementTree

import networkx as nx
import pytest

import eulerzdd as ez

NODE = '<script>alert("$x$")</script>'
TRIANGLE = nx.cycle_graph([NODE, "b", "c"])


def shown(thing):
    html = ElementTree.fromstring(thing._repr_html_())
    assert {element.tag for element in html.iter()} <= {"div", "strong", "table", "tr", "th", "td"}
    return " ".join(html.itertext())


@pytest.mark.parametrize(
    "make",
    [
        ez.find_trail,
        ez.enumerate_trails,
        ez.postman,
        lambda G: ez.cheapest_trail(G, ez.rules.u_turn),
        lambda G: ez.enumerate_trails(nx.star_graph([NODE, 1, 2, 3])),
        lambda G: ez.estimate_trails(nx.star_graph([NODE, 1, 2, 3])),
    ],
)
def test_a_node_stays_text(make):
    assert NODE in shown(make(TRIANGLE))


def test_a_set_shows_its_size_and_a_few_trails():
    text = shown(ez.enumerate_trails(ez.families.diamond(4)))
    assert "67,131,225,600 trails" in text
    assert text.count("... 64 steps") == 3


def test_a_small_set_without_a_diagram_shows_its_size():
    G = nx.complete_graph(4, nx.DiGraph)
    assert "256 circuits" in shown(ez.enumerate_circuits(G, method="best"))
    K = ez.families.kolam(3)
    circuits = ez.enumerate_circuits(K, allow=ez.rules.no_crossing(K), method="best")
    assert "192 circuits" in shown(circuits)


@pytest.mark.parametrize("size", [40, 150])
def test_showing_a_large_digraphs_set_counts_nothing(size, monkeypatch):
    monkeypatch.setattr("eulerzdd.trailset.index.count_by_best", None)
    text = shown(ez.enumerate_trails(nx.complete_graph(size, nx.DiGraph)))
    assert "uncounted" in text
    assert text.count("steps") == (3 if size == 40 else 0)
