"""What it takes a plotter to draw some strokes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from eulerzdd.graph import Ints
from eulerzdd.turns.polylines import Polylines, distances

__all__ = ["Effort", "effort_of", "format_length"]

_PAPER_UNITS = ("mm", "cm", "in", "pt", "pc")


class Effort(NamedTuple):
    """What it takes to draw some strokes. Lengths are in the units of the drawing.

    Attributes
    ----------
    strokes : int
        How often the pen is put down.
    ink : float
        How far it moves on the paper.
    travel : float
        How far it moves in the air, from each stroke to the next one of the same pen.
    """

    strokes: int
    ink: float
    travel: float


def effort_of(strokes: Polylines, pens: Ints) -> Effort:
    """Measure strokes that are drawn in this order, each with its pen."""
    gaps = distances(strokes.lasts[:-1], strokes.firsts[1:])[pens[:-1] == pens[1:]]
    return Effort(len(strokes), float(strokes.lengths().sum()), float(gaps.sum()))


def format_length(length: float, about: Mapping[str, Any]) -> str:
    """Format a length, in millimetres if the graph's attributes `about` give a size on paper.

    >>> format_length(1234.5, {}), format_length(2, {"page": {"width": "4in"}, "unit_mm": 25.4})
    ('1,234.50', '50.80 mm')
    """
    page, unit = about.get("page"), ""
    if isinstance(page, Mapping) and "unit_mm" in about:
        sides = (str(page.get(side)).strip().lower() for side in ("width", "height"))
        if any(side.endswith(_PAPER_UNITS) for side in sides):
            length, unit = length * about["unit_mm"], " mm"
    return f"{length:.3g}{unit}" if 0 < length < 1 else f"{length:,.2f}{unit}"
