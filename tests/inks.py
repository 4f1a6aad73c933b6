"""Reads the ink of an SVG with svgelements' own document parser, which the package does not use."""

import io
from collections import defaultdict
from itertools import pairwise

import numpy as np
import shapely
import svgelements

from eulerzdd import read_graph, rules, strokes, write_svg


def page(body, attributes='viewBox="0 0 100 100"'):
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" {attributes}>'
        f'<g fill="none" stroke="black">{body}</g></svg>'
    )


def read(body, **options):
    return read_graph(io.StringIO(body if "xmlns" in body else page(body)), **options)


def length(G):
    return G.size("length")


def plotted(G):
    """The SVG of the best strokes, and their effort."""
    file = io.StringIO()
    effort = write_svg(G, strokes(G, cost=rules.turning_angle(G), order=True), file)
    return file.getvalue(), effort


def paths(text):
    """The colour and the points, in pixels, of each subpath."""
    found = []
    for shape in svgelements.SVG.parse(io.StringIO(text), reify=False).elements():
        if isinstance(shape, svgelements.Shape):
            a, b, c, d, e, f = (shape.transform[i] for i in range(6))
            for segment in shape.segments(transformed=False):
                if isinstance(segment, svgelements.Move):
                    found.append((shape.stroke.hexrgb, []))
                    points = np.array([tuple(segment.end)])
                else:
                    count = 2 if isinstance(segment, svgelements.Linear) else 300
                    points = np.array(segment.npoint(np.linspace(0, 1, count)[1:]))
                found[-1][1].extend(points @ [[a, b], [c, d]] + (e, f))
    return [(colour, np.array(points)) for colour, points in found if len(points) > 1]


def ink(text):
    by_colour = defaultdict(list)
    for colour, points in paths(text):
        by_colour[colour].append(points)
    return {colour: shapely.MultiLineString(lines) for colour, lines in by_colour.items()}


def strays(lines, others):
    """How far the lines get from the others."""
    dense = shapely.segmentize(lines, lines.length / 1000)
    return shapely.distance(shapely.points(shapely.get_coordinates(dense)), others).max()


def assert_same_ink(before, after):
    """Each colour covers the same places, within twice the snapping distance."""
    old, new = ink(before), ink(after)
    assert old.keys() == new.keys()
    left, top, right, low = shapely.total_bounds(list(old.values()))
    for colour in old:
        farthest = max(strays(old[colour], new[colour]), strays(new[colour], old[colour]))
        assert farthest < 4e-4 * np.hypot(right - left, low - top)


def travel(text):
    lines = paths(text)
    pairs = pairwise(lines)
    return sum(np.linalg.norm(b[0] - a[-1]) for (pen, a), (other, b) in pairs if pen == other)
