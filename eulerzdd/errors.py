"""The errors that the package raises on purpose. Any other exception is a bug.

`NoTrailError` loads on first use, because its base class imports all of NetworkX. A module that
must start quickly writes ``errors.NoTrailError`` where it raises or catches one.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from eulerzdd.wording import Words, for_command, say

__all__ = [
    "CrashError",
    "Error",
    "FileFormatError",
    "InputError",
    "InputTypeError",
    "MissingExtraError",
    "NoTrailError",
    "OutOfMemory",
    "OutOfTime",
    "ResourceLimitError",
]


class Error(Exception):
    """The base of the package's errors. Its message is the cause, and then the ways out.

    Attributes
    ----------
    cause : str
        What is wrong.
    ways_out : tuple of str
        What the user can do about it, a sentence each.
    """

    def __init__(self, cause: str = "", *ways_out: str) -> None:
        self.cause, self.ways_out = cause, ways_out
        super().__init__(self._worded(str))

    @property
    def message(self) -> Words:
        """The cause and the ways out as one text, worded for the library and for the command."""
        return Words(self._worded(str), self._worded(for_command))

    def _worded(self, wording: Callable[[str], object]) -> str:
        cause = str(wording(self.cause))
        if not any(self.ways_out):
            return cause
        ways_out = (str(wording(way_out)) for way_out in self.ways_out if way_out)
        return " ".join([cause.removesuffix(".") + ".", *ways_out])

    def amend(self, *ways_out: str, place: str | None = None) -> None:
        """Add ways out, or the place, to an error that the caller is about to raise again.

        Parameters
        ----------
        ways_out
            Sentences to put after the present ways out.
        place
            Where it happened, such as a file's name. It goes before the cause.

        Examples
        --------
        >>> error = Error("line 3 is empty")
        >>> error.amend("Delete it.", place="g.csv")
        >>> print(error)
        g.csv: line 3 is empty. Delete it.
        """
        cause = self.cause if place is None else say("{}: {}", place, self.cause)
        Error.__init__(self, cause, *self.ways_out, *ways_out)


class InputError(Error, ValueError):
    """An argument has a value that the call cannot take."""


class InputTypeError(Error, TypeError):
    """An argument has a type that the call cannot take."""


class FileFormatError(InputError):
    """A file is damaged, ambiguous or of an unknown kind. The message names the place."""


class ResourceLimitError(Error, RuntimeError):
    """The work is too large for a limit. The message names the limit and what to try."""


class OutOfMemory(ResourceLimitError):
    """The work needs more memory than it may use, or is predicted to."""


class OutOfTime(ResourceLimitError):
    """The work was not done within `max_seconds`, or is predicted not to be."""


class CrashError(Error, RuntimeError):
    """A library crashed in the worker process that ran it."""


class MissingExtraError(Error, ImportError):
    """An optional dependency is not installed. The message names the extra that has it."""

    @classmethod
    def of(cls, purpose: str, extra: str) -> MissingExtraError:
        """Make the error that says that `purpose`, such as "drawing", needs `extra` installed."""
        way_out = f'In a clone of eulerzdd, run: pip install ".[{extra}]"'
        return cls(say('{} needs the extra "{}"', purpose, extra), way_out)


if TYPE_CHECKING:
    from networkx import NetworkXError

    class NoTrailError(Error, NetworkXError):
        """The graph has no Euler trail from the source asked for. The message says why."""

else:

    def __getattr__(name):
        if name != "NoTrailError":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from networkx import NetworkXError

        about = "The graph has no Euler trail from the source asked for. The message says why."
        return globals().setdefault(name, type(name, (Error, NetworkXError), {"__doc__": about}))
