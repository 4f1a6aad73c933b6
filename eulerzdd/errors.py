"""The package's exceptions.

`NoTrailError` loads on first use, because its base class brings in all of NetworkX. A module that
must start quickly writes ``errors.NoTrailError`` where it raises or catches one.
"""

from typing import TYPE_CHECKING

__all__ = ["FileFormatError", "NoTrailError", "ResourceLimitError"]


class ResourceLimitError(RuntimeError):
    """The work is too large for a limit. The message names the limit and what to try."""


class FileFormatError(ValueError):
    """A file is damaged, ambiguous or of an unknown kind. The message names the place."""


if TYPE_CHECKING:
    from networkx import NetworkXError

    class NoTrailError(NetworkXError):
        """The graph has no Euler trail from the source asked for. The message says why."""

else:

    def __getattr__(name):
        if name != "NoTrailError":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from networkx import NetworkXError

        about = "The graph has no Euler trail from the source asked for. The message says why."
        return globals().setdefault(name, type(name, (NetworkXError,), {"__doc__": about}))
