"""``strokes``: the fewest pen strokes that draw a graph."""

from __future__ import annotations

from argparse import Namespace
from itertools import pairwise

from eulerzdd.cli.output import trail_writer
from eulerzdd.cli.subject import Subject
from eulerzdd.routes.strokes import fewest_strokes
from eulerzdd.trail import Trail

__all__ = ["strokes"]


def strokes(subject: Subject, options: Namespace) -> None:
    graph, write = subject.graph, trail_writer(subject)
    darts, bounds = fewest_strokes(graph.structure)
    starts = graph.structure.vertex_at[darts].tolist()
    write(Trail(graph, starts[i], darts[i:j].tobytes()) for i, j in pairwise(bounds))
