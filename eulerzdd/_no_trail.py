"""The one exception that needs NetworkX. Import it from `eulerzdd.errors`."""

from networkx import NetworkXError


class NoTrailError(NetworkXError):
    """The graph has no Euler trail from the source asked for. The message says why."""

    __module__ = "eulerzdd.errors"
