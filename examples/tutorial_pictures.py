"""Draw the pictures of the README and the tutorial: tutorial_pictures.py [FOLDER]."""

import sys
from itertools import pairwise
from pathlib import Path

import networkx as nx
import numpy as np
from matplotlib.figure import Figure

import eulerzdd as ez
from eulerzdd.api.posing import pose_question
from eulerzdd.linegraph import steps

HERE = Path(__file__).resolve().parent
FOLDER = Path(sys.argv[1]) if len(sys.argv) > 1 else HERE.parent / "docs" / "pictures"
INK, FAINT, NEW = "#1f2937", "#d5d9e0", "#d97706"
LABELS = {0: "#2563eb", 1: "#dc2626", 2: "#15803d", 3: NEW}
CENTRED = {"ha": "center", "va": "center", "weight": "bold"}

roads = nx.MultiGraph([("A", "B"), ("A", "B"), ("B", "C"), ("C", "A")])
places = {"A": (0, 0), "B": (4, 0), "C": (3, 3)}
# The steps add a vertex on the second road, and then the two dummies.
points = np.array([*places.values(), (2, -2.2), (-3.2, 2.6), (7.4, 2.6)])
names = [*places, "", "start", "goal"]


def canvas(panels=1):
    figure = Figure(figsize=(4.6 * panels, 2.6))
    for i in range(panels):
        axes = figure.add_axes((i / panels, 0, 1 / panels, 1), xlim=(-4.4, 8.4), ylim=(-3, 3.8))
        axes.set_aspect(1)
        axes.set_axis_off()
    return figure


def draw_graph(axes, graph, old=99, colour=INK):
    """Vertices from number `old` on, and their edges, are drawn as new."""
    for ends in graph.ends:
        axes.plot(*points[ends].T, color=NEW if ends.max() >= old else colour, linewidth=2)
    for vertex in range(graph.n):
        box = {"boxstyle": "round", "fc": "white", "ec": NEW if vertex >= old else colour}
        shade = LABELS.get(vertex, INK)
        axes.text(*points[vertex], names[vertex] or "  ", color=shade, bbox=box, **CENTRED)


def draw_line_graph(axes, line_graph, bold=None):
    """The line graph over the faint graph, with the turns `bold` picked out."""
    graph = line_graph.prepared.graph
    draw_graph(axes, graph, colour=FAINT)
    middles = points[graph.ends].mean(axis=1)
    for p, q in line_graph.turns:
        is_bold = bold is None or {p >> 1, q >> 1} in bold
        style = {"linewidth": 1.6 if bold is None else 3.2 if is_bold else 1}
        style |= {"color": LABELS[graph.vertex_at[p]], "alpha": 1 if is_bold else 0.25}
        axes.plot(*middles[[p >> 1, q >> 1]].T, **style)
    axes.scatter(*middles.T, s=55, color=INK, marker="s", zorder=5)


def save(figure, name):
    figure.savefig(FOLDER / f"{name}.png", dpi=100, bbox_inches="tight")


FOLDER.mkdir(parents=True, exist_ok=True)

house = nx.house_x_graph()
corners = {0: (0, 0), 1: (2, 0), 2: (0, 2), 3: (2, 2), 4: (1, 3)}
ways = ez.enumerate_trails(house)
titles = [f"trails[{i}]" for i in range(0, 44, 11)]
save(ez.draw(house, ways[::11], pos=corners, title=titles), "house")

trails = ez.enumerate_trails(roads)
titles = [f"trails[{i}]" for i in range(6)]
save(ez.draw(roads, list(trails), pos=places, title=titles, columns=3), "tutorial-trails")

problem = pose_question(roads).request.problem
simple = steps.make_simple(problem.graph)
prepared = steps.add_dummies(simple, problem)
line_graph = steps.build_line_graph(prepared)
figures = [canvas(), canvas(), canvas(), canvas(), canvas(2)]
draw_graph(figures[0].axes[0], simple.graph, old=3)
draw_graph(figures[1].axes[0], prepared.graph, old=4)
draw_line_graph(figures[2].axes[0], line_graph)

at_a = [port >> 1 for port in prepared.graph.ports[0]]
twice = [set(pair) for pair in pairwise([at_a[-1], at_a[2], at_a[0]])]
draw_line_graph(figures[3].axes[0], line_graph, twice)
figures[3].axes[0].text(-2.2, -1.6, "A, then A again:\nexcluded", color=LABELS[0], **CENTRED)

paths = sorted(trails.to_graphset())
for axes, path in zip(figures[4].axes, (paths[0], paths[-1]), strict=True):
    draw_line_graph(axes, line_graph, [set(turn) for turn in path])
for number, figure in enumerate(figures, 1):
    save(figure, f"step-{number}")
print(f"drew 7 pictures in {FOLDER}")
