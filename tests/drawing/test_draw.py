import copy
import subprocess
import sys
from itertools import combinations, pairwise
from pathlib import Path
from textwrap import dedent
from xml.etree import ElementTree

import brute
import matplotlib
import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.image import imread

from eulerzdd import NoTrailError, ResourceLimitError, enumerate_trails, families, line_graph, rules
from eulerzdd.drawing import draw, draw_line_graph

HOUSE = nx.Graph(["AB", "AC", "AD", "BC", "BD", "CD", "CE", "DE"])
POS = {"A": (0, 0), "B": (2, 0), "C": (2, 2), "D": (0, 2), "E": (1, 3)}


def strokes(ax):
    """The coloured curves, without their white margins."""
    (lines,) = (each for each in ax.collections if hasattr(each, "get_segments"))
    return [curve @ [1, 1j] for curve in lines.get_segments()[1::2]]


def centres(ax):
    return np.asarray(ax.collections[0].get_offsets()) @ [1, 1j]


def texts(ax):
    return [text.get_text() for text in ax.texts]


def crossings(line):
    """How often a polyline crosses itself."""
    tails, heads = line[:-1], line[1:]
    to_tail, to_head = (
        ((z - tails[:, None]) * (heads - tails).conj()[:, None]).imag for z in (tails, heads)
    )
    straddles = to_tail * to_head < 0
    return np.triu(straddles & straddles.T, 8).sum()


@pytest.mark.parametrize("seed", range(10))
def test_a_trail_is_one_line_through_its_nodes_in_order(seed):
    G = brute.random_graph(seed)
    (trail,) = enumerate_trails(brute.shuffled(G, seed)).sample(1, seed)
    (ax,) = draw(G, trail).axes
    curves, nodes = strokes(ax), list(G)
    stops = [curves[0][0], *(curve[-1] for curve in curves)]
    assert tuple(nodes[np.abs(centres(ax) - z).argmin()] for z in stops) == trail.vertices
    assert all(a[-1] in b for a, b in pairwise(curves))
    assert texts(ax) == [*map(str, nodes), *map(str, range(1, len(trail) + 1))]


def test_positions_come_from_the_argument_or_else_the_attribute():
    G = families.diamond(2)
    assert centres(draw(G).axes[0]).tolist() == [complex(x, y) for x, y in G]
    pos = {(x, y): np.array([5e6 + y, 3 * x]) for x, y in G}
    assert centres(draw(G, pos=pos).axes[0]).tolist() == [complex(*pos[node]) for node in G]


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_parallel_edges_and_loops_lie_apart(kind):
    G = kind([(0, 1), (1, 0), (0, 1), (1, 0), (1, 1), (1, 1), (1, 1), (0, 0)])
    curves = strokes(draw(G, pos={0: (0, 0), 1: (1, 0)}).axes[0])
    assert len(curves) == 8
    assert min(np.abs(a[:, None] - b).min() for a, b in combinations(curves, 2)) > 0.02


def test_an_edge_goes_round_a_node_in_its_way():
    (ax,) = draw(nx.cycle_graph(3), pos={v: (v, 0) for v in range(3)}).axes
    assert np.abs(strokes(ax)[1] - 1).min() > 0.2


def test_a_reversed_loop_runs_clockwise():
    G = nx.Graph([(0, 0)])
    for trail in enumerate_trails(G):
        (loop,) = strokes(draw(G, trail).axes[0])
        area = (loop.conj() * np.roll(loop, -1)).imag.sum()
        assert (area < 0) == bool(trail.reversed_loops)


def test_the_line_crosses_itself_just_where_the_rule_says():
    G = nx.MultiGraph([(0, 1), (1, 0), (0, 1), (1, 2), (2, 1), (2, 0), (0, 2)])
    pos = {0: (0, 0), 1: (1, 0.1), 2: (0.4, 0.9)}
    trails = enumerate_trails(G)
    clean = trails.where(rules.no_crossing(G, pos))
    for family, crossed in (clean, False), (trails - clean, True):
        for ax in draw(G, family.sample(4, seed=1), pos=pos).axes:
            assert (crossings(np.concatenate(strokes(ax))) > 0) == crossed


def test_several_trails_make_a_sheet():
    trails = enumerate_trails(HOUSE)[:5]
    axes = draw(HOUSE, trails, columns=3, title=list("abcde"), labels=False, numbers=False).axes
    assert [ax.get_title() for ax in axes] == list("abcde")
    assert len({ax.get_position().x0 for ax in axes}) == 3
    assert len({ax.get_position().y0 for ax in axes}) == 2
    assert len({np.concatenate(strokes(ax)).tobytes() for ax in axes}) == 5
    assert not any(ax.texts for ax in axes)


def test_the_callers_axes_are_used():
    figure = Figure()
    left, right = (part.subplots() for part in figure.subfigures(1, 2))
    assert draw(HOUSE, ax=left) is figure
    assert draw_line_graph(HOUSE, ax=right) is figure
    assert len(strokes(left)) == 8
    assert len(strokes(right)) == line_graph(HOUSE).number_of_edges()


@pytest.mark.parametrize(
    "G", [nx.empty_graph(1), nx.empty_graph(4), nx.star_graph(9), nx.Graph(["ab", "cd", "ee"])]
)
def test_the_default_layout_keeps_nodes_apart(G):
    points = centres(draw(G).axes[0])
    assert len(points) == len(G)
    assert all(abs(p - q) > 0.3 for p, q in combinations(points, 2))


def test_the_default_layout_untangles_a_grid():
    G = nx.grid_2d_graph(4, 5)
    at = dict(zip(G, centres(draw(G).axes[0]), strict=True))
    for node, point in at.items():
        nearest = sorted(G, key=lambda other: abs(at[other] - point))[1 : 1 + G.degree(node)]
        assert set(nearest) == set(G[node])


@pytest.mark.parametrize("suffix", ["png", "SVG", "pdf"])
def test_a_file_is_the_same_each_time_and_nothing_else_changes(tmp_path, suffix):
    G, settings = copy.deepcopy(HOUSE), matplotlib.rcParams.copy()
    paths = [tmp_path / f"{name}.{suffix}" for name in "ab"]
    for path in paths:
        draw(G, enumerate_trails(G)[0], path=path, numbers=False)
    assert suffix.lower().encode() in paths[0].read_bytes()[:200].lower()
    assert paths[0].read_bytes() == paths[1].read_bytes()
    assert nx.utils.graphs_equal(G, HOUSE)
    assert dict.items(matplotlib.rcParams) == dict.items(settings)


def test_a_notebook_gets_a_png_with_ink_on_it(tmp_path):
    (tmp_path / "cell.png").write_bytes(draw(HOUSE, pos=POS)._repr_png_())
    assert 0.01 < (imread(tmp_path / "cell.png")[..., 0] < 0.8).mean() < 0.5


@pytest.mark.parametrize("picture", [draw, draw_line_graph])
def test_labels_stay_text(tmp_path, picture):
    G = nx.cycle_graph([r"$\bad{$", "<b>&--></b>", "a\0\n\ud800", "x" * 5000])
    picture(G, path=tmp_path / "g.svg", title="$1 <i> $2")
    svg = ElementTree.parse(tmp_path / "g.svg")
    shown = {text.text for text in svg.iterfind(".//{*}text")}
    assert {r"$\bad{$", "<b>&--></b>", r"a\x00\n\ud800", "$1 <i> $2"} <= shown
    assert max(map(len, shown)) < 70


def test_the_line_graph_shows_edges_labels_and_terminals():
    shown = texts(draw_line_graph(HOUSE, "B").axes[0])
    assert sorted(text for text in shown if "–" in text) == sorted(map("–".join, HOUSE.edges))
    # With the dummies, four nodes have degree 4 and hence six turns.
    assert [shown.count(node) for node in "ABCDE"] == [6, 6, 6, 6, 1]
    assert {"start", "goal"} <= set(shown)


@pytest.mark.parametrize("seed", range(6))
def test_any_line_graph_is_drawn_whole(seed):
    G = brute.random_graph(seed)
    assert len(strokes(draw_line_graph(G).axes[0])) == line_graph(G).number_of_edges()


def test_drawing_imports_matplotlib_late_and_needs_neither_pyplot_nor_scipy():
    script = """
        import sys
        sys.modules.update(matplotlib=None, scipy=None)
        from eulerzdd.drawing import draw
        try:
            draw([(0, 1)])
        except ImportError as error:
            print(error)
        del sys.modules["matplotlib"]
        draw([(0, 1), (1, 2)])._repr_png_()
        assert "matplotlib.pyplot" not in sys.modules
    """
    root = Path(__file__).parents[2]
    output = subprocess.check_output([sys.executable, "-c", dedent(script)], text=True, cwd=root)
    (message,) = output.splitlines()
    assert 'pip install ".[plot]"' in message


def test_too_much_to_draw_is_refused():
    with pytest.raises(ResourceLimitError, match="the graph is too large"):
        draw(nx.cycle_graph(1000))
    with pytest.raises(ResourceLimitError, match="the line graph is too large"):
        draw_line_graph(families.bunch(20_000))
    with pytest.raises(ResourceLimitError, match="at most 100 trails"):
        draw(families.complete(5), enumerate_trails(families.complete(5)))


def test_mistakes_are_named():
    trails = enumerate_trails(HOUSE)[:2]
    mistakes = {
        r"use \.png, \.svg or \.pdf": {"path": "house"},
        "'B' has no position": {"pos": {"A": (0, 0)}},
        "not two finite numbers": {"pos": POS | {"E": (0, np.nan)}},
        "both at": {"pos": POS | {"E": POS["D"]}},
        "rescale": {"pos": POS | {"E": (1e308, -1e308)}},
        "no trail to draw": {"trail": []},
        "1 titles for 2": {"trail": trails, "title": ["one"]},
        "ax holds one trail": {"trail": trails, "ax": Figure().subplots()},
        "columns must be": {"trail": trails, "columns": 0},
        "3 steps, but the graph has 8": {"trail": enumerate_trails(nx.cycle_graph(3))[0]},
        "not an edge of the graph": {"trail": enumerate_trails(nx.cycle_graph(8))[0]},
    }
    for message, arguments in mistakes.items():
        with pytest.raises(ValueError, match=message):
            draw(HOUSE, **arguments)
    with pytest.raises(TypeError, match="expected a Trail"):
        draw(HOUSE, trails[0].edges)
    with pytest.raises(NoTrailError, match="odd degree"):
        draw_line_graph(nx.star_graph(3))
