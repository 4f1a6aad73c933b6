"""All Euler trails of a graph at once: count, list, index, sample, filter and optimise."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from eulerzdd.errors import NoTrailError, ResourceLimitError
    from eulerzdd.trail import Trail

__all__ = ["NoTrailError", "ResourceLimitError", "Trail"]

# Names load on first use, so that `eulerzdd --help` and the worker process import no NumPy.
_HOMES = {"NoTrailError": "errors", "ResourceLimitError": "errors", "Trail": "trail"}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
