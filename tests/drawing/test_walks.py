"""The picture of a postman's walk."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_hex

from eulerzdd import ResourceLimitError, draw, largest_part, postman

pytestmark = pytest.mark.filterwarnings("ignore:the largest part")

POS = dict(zip("abcdepx", [0, 4, 4 + 3j, 3j, 7, 2 + 6j, 7 + 3j], strict=True))
ONE_WAY, TWO_WAY = ["ba", "ca", "cx"], ["ad", "bc", "cd", "be", "dp"]
HOW = {"oneway": "oneway", "required": "needed"}


def town(kind):
    G = kind()
    G.add_nodes_from((node, {"pos": (z.real, z.imag)}) for node, z in POS.items())
    for u, v in ONE_WAY + TWO_WAY + [ends[::-1] for ends in TWO_WAY] * G.is_directed():
        shape = [G.nodes[u]["pos"], G.nodes[v]["pos"]]
        G.add_edge(u, v, oneway=u + v in ONE_WAY, needed="p" not in u + v, geometry=shape)
        G.edges[u, v].update({"from": u, "name": "$High$ Street" * ({u, v} == {"a", "d"})})
    return G


def street(curve):
    return frozenset(node for node, z in POS.items() if z in curve[[0, -1]] @ [1, 1j])


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_repeats_one_way_streets_and_what_is_left_out_can_be_seen(kind):
    G = town(kind)
    walk = postman(largest_part(G, **HOW), **HOW)
    (ax,) = draw(G, walk).axes
    key = ax.get_legend()
    meaning = {to_hex(line.get_color()): line.get_label() for line in key.get_lines()}
    shown = {
        street(curve): meaning[to_hex(lines.get_color()[0])]
        for lines in ax.collections
        if isinstance(lines, LineCollection)
        for curve in lines.get_segments()
    }
    words = {1: "walked once", 2: "twice"}
    expected = {ends: words[n] for ends, n in Counter(map(frozenset, walk.edges)).items()}
    expected |= {frozenset("cx"): "left out", frozenset("dp"): "optional, not walked"}
    assert shown == expected
    assert "Closed route of length 9, of which 3 (33%) is repeated" in key.get_title().get_text()

    (arrows,) = (each for each in ax.collections if isinstance(each, PolyCollection))
    corners = [path.vertices[:4] @ [1, 1j] for path in arrows.get_paths()]
    headings = sorted(np.angle(arrow[0] - arrow[2]) % (2 * np.pi) for arrow in corners)
    assert headings == pytest.approx([np.angle(POS["a"] - POS[u]) % (2 * np.pi) for u in "bc"])
    texts = {text.get_text() for text in ax.texts}
    assert texts == {*POS, "$High$ Street", *map(str, range(1, len(walk.edges) + 1))}
    assert not draw(G, walk, labels=False, numbers=False).axes[0].texts


@pytest.mark.parametrize("G", [nx.MultiGraph([(0, 0), (0, 1), (0, 1), (1, 2)]), nx.empty_graph(1)])
def test_a_graph_without_positions_is_laid_out(G):
    (ax,) = draw(G, postman(G, closed=False)).axes
    lines = [each for each in ax.collections if isinstance(each, LineCollection)]
    assert sum(len(each.get_segments()) for each in lines) == G.number_of_edges()


def test_a_large_graph_needs_positions():
    G = nx.cycle_graph(700)
    with pytest.raises(ResourceLimitError, match="with positions"):
        draw(G, postman(G))


def test_a_page_is_not_drawn_upside_down():
    G = nx.Graph([(0, 1)], page={})
    nx.set_node_attributes(G, {0: (0, 0), 1: (1, 5)}, "pos")
    (curve,) = draw(G).axes[0].collections[0].get_segments()
    assert curve[1, 1] < curve[0, 1]
