"""Plans a plot: the fewest strokes, then the least turning, then little travel."""

from __future__ import annotations

from eulerzdd.labels import LabelledGraph
from eulerzdd.plotting.artwork import Artwork
from eulerzdd.routes.strokes import Strokes, fewest_strokes
from eulerzdd.runtime.run import Run
from eulerzdd.turns.callbacks import TurnCost

__all__ = ["plan_strokes"]


def plan_strokes(
    graph: LabelledGraph, cost: TurnCost | None, artwork: Artwork | None, run: Run
) -> Strokes:
    """Find the fewest strokes that draw `graph`.

    With a `cost`, they are chosen for a low total cost of turns. With an `artwork`, they are also
    ordered for little travel.
    """
    if cost is None:
        strokes = fewest_strokes(graph.structure)
    else:
        from eulerzdd.plotting.turning import smoothest_strokes

        strokes = smoothest_strokes(graph, cost, run)
    if artwork is None:
        return strokes
    from eulerzdd.plotting.order import ordered

    return ordered(strokes, artwork)
