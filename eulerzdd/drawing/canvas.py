"""Figures, files and marks: everything that touches matplotlib."""

from __future__ import annotations

import io
import math
import os
from collections.abc import Mapping, Sequence
from typing import IO, Any, NamedTuple, Protocol

import numpy as np

from eulerzdd.drawing.layout import Points
from eulerzdd.errors import MissingExtraError
from eulerzdd.io.atomic import replacing
from eulerzdd.io.text.escapes import printable
from eulerzdd.io.trails.destinations import suffix

try:
    import matplotlib
    from matplotlib.axes import Axes
    from matplotlib.collections import EllipseCollection, LineCollection, PolyCollection
    from matplotlib.colors import LinearSegmentedColormap
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D
except ImportError as error:
    raise MissingExtraError.of("drawing", "plot") from error

__all__ = ["GREY", "HUES", "INK", "ORDER", "Canvas", "Pen", "finish", "new_sheet"]

INK = "#1f2937"
GREY = "#8792a2"
HUES = ("#2563eb", "#dc2626", "#15803d", "#9333ea", "#d97706", "#0e9aa7", "#db2777", "#7c4a21")
# The colours of a trail's steps. They brighten from first to last, so that the order also shows in
# greyscale. White digits are legible on all of them.
ORDER = LinearSegmentedColormap.from_list(
    "order", ["#1e2f8f", "#6a2fb0", "#b52a8b", "#de3f4b", "#e8790c"]
)

_DPI = 150
_LONGEST_TEXT = 28
# These are in typographic points.
_UNIT = 92
_LARGEST_FIGURE = 1300
_TITLE = 24
_SMALLEST_TEXT = 3.5


class Shapes(Protocol):
    """A layout that a canvas can frame: a `Sketch` or an `Atlas`.

    `unit` is its scale. A trail's line is about 1/32 of a unit wide.
    """

    unit: float

    def outline(self) -> Points: ...


class Pen(NamedTuple):
    """The style of a line. With a `marker`, it is the style of a symbol in the legend."""

    colour: str
    width: float = 1
    dashed: bool = False
    marker: str | None = None


class _Figure(Figure):
    """A figure that a notebook shows even if pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        png = io.BytesIO()
        _save(self, png, "png")
        return png.getvalue()


def new_sheet(sketch: Shapes, count: int, columns: int, titled: bool) -> list[Axes]:
    """Make a figure with `count` axes that each fit `sketch`. pyplot does not manage it."""
    rows = math.ceil(count / columns)
    low, high = _frame(sketch)
    size = (high - low) / sketch.unit
    unit = _UNIT if count > 1 else np.clip(300 / max(size.real, size.imag), _UNIT, 1.5 * _UNIT)
    size *= min(unit, _LARGEST_FIGURE / max(columns * size.real, rows * size.imag))
    cell = size.imag + _TITLE * titled
    figure = _Figure((columns * size.real / 72, rows * cell / 72), facecolor="white")
    figure.set_layout_engine("none")
    return [
        figure.add_axes(
            (column / columns, 1 - (row + 1) / rows, 1 / columns, size.imag / cell / rows)
        )
        for row, column in (divmod(index, columns) for index in range(count))
    ]


def finish(ax: Axes, path: str | os.PathLike[str] | None) -> Figure:
    """Return the whole figure of `ax`, and write it to `path` if that is given."""
    figure: Figure = ax.figure.figure
    if path is not None:
        with replacing(path) as file:
            _save(figure, file, suffix(path))
    return figure


def _save(figure: Figure, file: IO[bytes], kind: str) -> None:
    """Write the figure. Equal figures give equal files, and the text of an SVG stays text."""
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "eulerzdd"}):
        figure.savefig(file, format=kind, dpi=_DPI, bbox_inches="tight", metadata=undated)


class Canvas:
    """Matplotlib axes that frame a layout, with methods to paint on them.

    Line widths and text sizes are multiples of the width of a trail's line. That width is `pen` in
    the layout's coordinates, and `pen_points` in typographic points.
    """

    def __init__(self, ax: Axes, sketch: Shapes, title: str | None) -> None:
        self._ax = ax
        low, high = _frame(sketch)
        ax.set(xlim=(low.real, high.real), ylim=(low.imag, high.imag), aspect="equal")
        ax.set_axis_off()
        box = ax.get_position().transformed(ax.figure.transSubfigure)
        self._width_points = box.width * 72 / ax.figure.dpi
        points_per_length = self._width_points / (high - low).real
        self.pen_points = float(np.clip(sketch.unit * points_per_length / 32, 0.4, 3.2))
        self.pen = self.pen_points / points_per_length
        if title is not None:
            ax.set_title(printable(str(title)), color=INK, size=11, parse_math=False, usetex=False)

    def lines(
        self,
        curves: Sequence[Points],
        colours: Sequence[Any],
        width: float = 1,
        margin: bool = True,
    ) -> None:
        """Paint curves. Each passes over those before it, by default with a white margin."""
        width *= self.pen_points
        if not margin:
            plain = LineCollection(
                list(map(_xy, curves)), colors=colours, linewidths=width, zorder=1
            )
            self._ax.add_collection(plain, autolim=False)
            return
        # The margin stops short of the ends, where the curves of a trail overlap.
        strokes = [_xy(part) for curve in curves for part in (curve[1:-1], curve)]
        self._ax.add_collection(
            LineCollection(
                strokes,
                colors=[layer for colour in colours for layer in ("white", colour)],
                linewidths=[width + 0.9 * self.pen_points, width],
                capstyle="butt",
                zorder=1,
            ),
            autolim=False,
        )

    def strokes(self, curves: Sequence[Points], pen: Pen) -> None:
        """Paint curves that all look alike, with round ends so that they join up."""
        lines = LineCollection(list(map(_xy, curves)), zorder=1, clip_on=False)
        lines.set(
            **_style(pen, self.pen_points),
            capstyle="butt" if pen.dashed else "round",
            joinstyle="round",
        )
        self._ax.add_collection(lines, autolim=False)

    def key(self, pens: Mapping[str, Pen], caption: str) -> None:
        """Put a caption under the picture, and below it a legend of the styles in `pens`."""
        size = float(np.clip(self._width_points / 75, 8, 17))
        samples = [
            Line2D([], [], label=label, **_style(pen, size / 5)) for label, pen in pens.items()
        ]
        for sample, pen in zip(samples, pens.values(), strict=True):
            if pen.marker:
                sample.set(marker=pen.marker, markersize=0.7 * size, linewidth=0)
        self._ax.legend(
            handles=samples,
            title=caption,
            loc="upper left",
            bbox_to_anchor=(0, 0),
            alignment="left",
            ncols=2 if self._width_points < 60 * size else 4,
            frameon=False,
            fontsize=size,
            title_fontsize=size,
            labelcolor=INK,
        ).get_title().set(color=INK, linespacing=1.5)

    def discs(self, centres: Points, radii: Any, colours: Any, alpha: float = 1) -> None:
        """Paint filled circles. The radii are in the layout's coordinates."""
        diameters = np.broadcast_to(2 * radii, len(centres))
        self._ax.add_collection(
            EllipseCollection(
                diameters,
                diameters,
                np.zeros(len(centres)),
                units="xy",
                offsets=_xy(centres),
                offset_transform=self._ax.transData,
                facecolors=colours,
                linewidths=0,
                alpha=alpha,
                zorder=2,
            ),
            autolim=False,
        )

    def shapes(self, polygons: Sequence[Points], colours: Sequence[Any]) -> None:
        """Paint filled polygons."""
        corners = [_xy(polygon) for polygon in polygons]
        self._ax.add_collection(
            PolyCollection(corners, facecolors=colours, linewidths=0, zorder=2), autolim=False
        )

    def legible(self, size: float) -> bool:
        """Tell whether text of this size can be read."""
        return size * self.pen_points >= _SMALLEST_TEXT

    def text(
        self,
        at: complex,
        content: object,
        size: float,
        colour: Any,
        *,
        heading: float | None = None,
        fill: Any = None,
        bold: bool = False,
        slope: float = 0,
    ) -> None:
        """Write `content` at `at`, or beside it towards `heading`. Skip it if too small to read.

        Both `heading` and the text's `slope` are in radians.
        """
        if not self.legible(size):
            return
        text = printable(str(content))
        x, y = (0, 0) if heading is None else (math.cos(heading), math.sin(heading))
        self._ax.text(
            at.real,
            at.imag,
            text if len(text) <= _LONGEST_TEXT else text[: _LONGEST_TEXT - 1] + "…",
            size=size * self.pen_points,
            color=colour,
            weight="bold" if bold else "normal",
            ha="left" if x > 0.38 else "right" if x < -0.38 else "center",
            va="bottom" if y > 0.38 else "top" if y < -0.38 else "center_baseline",
            bbox=None
            if fill is None
            else {"boxstyle": "round,pad=0.3,rounding_size=0.7", "fc": fill, "lw": 0},
            rotation=math.degrees(slope),
            rotation_mode="anchor",
            parse_math=False,
            usetex=False,
            zorder=3,
        )


def _frame(sketch: Shapes) -> Points:
    """Return the sketch's outline, with room for the nodes' names."""
    frame: Points = sketch.outline() + 0.22 * sketch.unit * np.array([-1 - 1j, 1 + 1j])
    return frame


def _style(pen: Pen, points: float) -> dict[str, Any]:
    dashes = (0, (2, 1.5)) if pen.dashed else "solid"
    return {"color": pen.colour, "linewidth": pen.width * points, "linestyle": dashes}


def _xy(points: Points) -> Any:
    return np.column_stack([points.real, points.imag])
