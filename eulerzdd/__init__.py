"""All Euler trails of a graph at once: count, list, index, sample, filter and optimise."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from eulerzdd.api import (
        count_circuits,
        count_trails,
        enumerate_circuits,
        enumerate_trails,
        iter_trails,
        line_graph,
    )
    from eulerzdd.errors import FileFormatError, NoTrailError, ResourceLimitError
    from eulerzdd.trail import Trail
    from eulerzdd.trailset import TrailSet, load

__all__ = [
    "FileFormatError",
    "NoTrailError",
    "ResourceLimitError",
    "Trail",
    "TrailSet",
    "count_circuits",
    "count_trails",
    "enumerate_circuits",
    "enumerate_trails",
    "iter_trails",
    "line_graph",
    "load",
]

# Names load on first use, so that `eulerzdd --help` and the worker process import no NumPy.
_HOMES = {
    "FileFormatError": "errors",
    "NoTrailError": "errors",
    "ResourceLimitError": "errors",
    "Trail": "trail",
    "TrailSet": "trailset",
    "load": "trailset",
}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = import_module(f"{__name__}.{_HOMES.get(name, 'api')}")
    value = globals()[name] = getattr(home, name)
    return value


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
