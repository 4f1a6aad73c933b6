"""The public functions, by question. choose.py is the one place that picks an engine."""

from eulerzdd.api.counts import count_circuits, count_trails
from eulerzdd.api.sets import enumerate_circuits, enumerate_trails, iter_trails, line_graph

__all__ = [
    "count_circuits",
    "count_trails",
    "enumerate_circuits",
    "enumerate_trails",
    "iter_trails",
    "line_graph",
]
