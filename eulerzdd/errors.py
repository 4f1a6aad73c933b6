"""The package's exceptions."""

from networkx import NetworkXError

__all__ = ["FileFormatError", "NoTrailError", "ResourceLimitError"]


class NoTrailError(NetworkXError):
    """The graph has no Euler trail from the source asked for. The message says why."""


class ResourceLimitError(RuntimeError):
    """The work is too large for a limit. The message names the limit and what to try."""


class FileFormatError(ValueError):
    """A file is damaged, ambiguous or of an unknown kind. The message names the place."""
