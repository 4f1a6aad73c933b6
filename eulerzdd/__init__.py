"""All Euler trails of a graph at once: count, list, index, sample, filter and optimise."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from eulerzdd import families, rules, sequences
    from eulerzdd.answers import Estimate, Route
    from eulerzdd.api.counts import count_circuits, count_trails
    from eulerzdd.api.estimates import (
        estimate_circuits,
        estimate_trails,
        sample_circuits,
        sample_trails,
    )
    from eulerzdd.api.info import info
    from eulerzdd.api.plots import bridge_gaps, link_pieces, strokes, write_svg
    from eulerzdd.api.routes import cheapest_circuit, cheapest_trail, find_circuit, find_trail
    from eulerzdd.api.sets import (
        enumerate_circuits,
        enumerate_trails,
        iter_circuits,
        iter_trails,
        line_graph,
    )
    from eulerzdd.api.walks import nearest_node, write_walk
    from eulerzdd.drawing import draw, draw_line_graph
    from eulerzdd.drawing.travel import draw_strokes
    from eulerzdd.errors import FileFormatError, NoTrailError, ResourceLimitError
    from eulerzdd.io.graphs.reader import read_graph
    from eulerzdd.plotting.effort import Effort
    from eulerzdd.routes.repeats import eulerize
    from eulerzdd.streets.postman import largest_part, postman
    from eulerzdd.streets.reach import NoWalkError, Stranded
    from eulerzdd.streets.walk import Walk
    from eulerzdd.trail import Trail
    from eulerzdd.trailset import TrailSet, load
    from eulerzdd.verify import verify_trail

__all__ = [
    "Effort",
    "Estimate",
    "FileFormatError",
    "NoTrailError",
    "NoWalkError",
    "ResourceLimitError",
    "Route",
    "Stranded",
    "Trail",
    "TrailSet",
    "Walk",
    "bridge_gaps",
    "cheapest_circuit",
    "cheapest_trail",
    "count_circuits",
    "count_trails",
    "draw",
    "draw_line_graph",
    "draw_strokes",
    "enumerate_circuits",
    "enumerate_trails",
    "estimate_circuits",
    "estimate_trails",
    "eulerize",
    "families",
    "find_circuit",
    "find_trail",
    "info",
    "iter_circuits",
    "iter_trails",
    "largest_part",
    "line_graph",
    "link_pieces",
    "load",
    "nearest_node",
    "postman",
    "read_graph",
    "rules",
    "sample_circuits",
    "sample_trails",
    "sequences",
    "strokes",
    "verify_trail",
    "write_svg",
    "write_walk",
]

# Names load on first use, so that `eulerzdd --help` and the worker process import no NumPy.
_NAMES_IN = {
    "api.counts": "count_circuits count_trails",
    "api.info": "info",
    "api.sets": "enumerate_circuits enumerate_trails iter_circuits iter_trails line_graph",
    "api.walks": "nearest_node write_walk",
    "drawing": "draw draw_line_graph",
    "errors": "FileFormatError NoTrailError ResourceLimitError",
    "answers": "Estimate Route",
    "api.estimates": "estimate_circuits estimate_trails sample_circuits sample_trails",
    "api.routes": "cheapest_circuit cheapest_trail find_circuit find_trail",
    "api.plots": "bridge_gaps link_pieces strokes write_svg",
    "drawing.travel": "draw_strokes",
    "plotting.effort": "Effort",
    "io.graphs.reader": "read_graph",
    "routes.repeats": "eulerize",
    "streets.postman": "largest_part postman",
    "streets.reach": "NoWalkError Stranded",
    "streets.walk": "Walk",
    "trail": "Trail",
    "trailset": "TrailSet load",
    "verify": "verify_trail",
}


def __getattr__(name: str) -> object:
    for module, names in _NAMES_IN.items():
        if name in names.split():
            value = globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
            return value
    if name in __all__:
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
