"""A picture of a plot: the ink of each pen, and the pen's travel through the air."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from eulerzdd.api.plots import Drawn, artwork_of, strokes_in
from eulerzdd.drawing import check_path
from eulerzdd.io.atomic import FilePath
from eulerzdd.io.text.messages import counted
from eulerzdd.labels import GraphLike, as_labelled
from eulerzdd.plotting.artwork import Artwork
from eulerzdd.plotting.effort import format_length
from eulerzdd.routes.strokes import Strokes

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

__all__ = ["draw_strokes", "draw_travel"]

_INCHES = 7
_TRAVEL = "#e4572e"
_TRAVEL_BESIDE_COLOURS = "#7a7a7a"
_MOST_NUMBERS = 60


def draw_strokes(
    G: GraphLike, strokes: Drawn, *, path: FilePath | None = None, ax: Axes | None = None
) -> Figure:
    """Draw strokes as a plotter would, with the pen's travel between them as dashed lines.

    A dot marks where the pen comes down, with the stroke's number if there are few.

    Parameters
    ----------
    G : graph
        A graph with positions in a plane.
    strokes : iterable of iterables of steps, Trail, or Walk
        What `strokes` returns, or a trail or a postman's walk as one stroke.
    path : str or path-like, optional
        A .png, .svg or .pdf file to write. It is written whole or not at all.
    ax : matplotlib.axes.Axes, optional
        Where to draw. The default is a new figure, which pyplot does not manage.

    Returns
    -------
    matplotlib.figure.Figure
        The figure that holds the picture.

    Raises
    ------
    ValueError
        If `G` has no positions in a plane, a stroke is no walk in `G`, or `path` has another
        suffix.
    ImportError
        If matplotlib is not installed.

    Examples
    --------
    >>> from io import StringIO
    >>> from eulerzdd import read_graph, strokes
    >>> G = read_graph(StringIO("x1,y1,x2,y2\\n0,0,1,0\\n0,1,1,1"))
    >>> draw_strokes(G, strokes(G, order=True)).axes[0].get_title()
    '2 strokes, ink 2.00, travel 1.00'
    """
    graph = as_labelled(G)
    artwork = artwork_of(G, graph, "the picture")
    return draw_travel(artwork, artwork.by_pen(strokes_in(graph, strokes)), path, ax)


def draw_travel(
    artwork: Artwork, strokes: Strokes, path: FilePath | None, ax: Axes | None = None
) -> Figure:
    """Draw as `draw_strokes` does. The strokes must already be sorted by pen."""
    # Without matplotlib, this import raises the error that says how to install it.
    from eulerzdd.drawing import canvas

    check_path(path)
    artwork.require_plane("the picture")
    from matplotlib.collections import LineCollection
    from matplotlib.figure import Figure

    ax = ax or Figure(figsize=(_INCHES, _INCHES)).add_subplot()
    lines, pens = artwork.lines(strokes), artwork.pens_of(strokes)
    palette = [_visible(pen.get("stroke")) for pen in artwork.about.get("pens") or [{}]]
    colours = [palette[pen - 1] for pen in pens.tolist()]
    accent = _TRAVEL if set(colours) <= {"#000000"} else _TRAVEL_BESIDE_COLOURS
    width = float(np.clip(40 / math.sqrt(len(strokes.darts) + 1), 0.2, 1.5))
    moves = np.stack([lines.lasts[:-1], lines.firsts[1:]], axis=1)[pens[:-1] == pens[1:]]

    ax.add_collection(
        LineCollection(list(lines), colors=colours, linewidths=width, capstyle="round")
    )
    ax.add_collection(LineCollection(list(moves), colors=accent, linewidths=width, linestyles=":"))
    ax.scatter(lines.firsts[:, 0], lines.firsts[:, 1], (3 * width) ** 2, accent, lw=0, zorder=3)
    if 1 < len(lines) <= _MOST_NUMBERS:
        for number, (x, y) in enumerate(lines.firsts.tolist(), 1):
            ax.annotate(
                str(number), (x, y), (3, 3), textcoords="offset points", color=accent, size=8
            )
    effort = artwork.effort(strokes)
    ink, travel = (format_length(length, artwork.about) for length in effort[1:])
    ax.set_title(f"{counted(effort.strokes, 'stroke')}, ink {ink}, travel {travel}", size=10)
    ax.set_aspect("equal")
    ax.set_axis_off()
    ax.autoscale_view()
    ax.yaxis.set_inverted(artwork.geometry.is_page)
    return canvas.finish(ax, path)


def _visible(colour: object) -> str:
    """Return the colour to show for a pen: black if it has no valid one, and grey for white."""
    from matplotlib.colors import is_color_like

    if not isinstance(colour, str) or not is_color_like(colour):
        return "#000000"
    return "#cccccc" if colour == "#ffffff" else colour
