"""What the command says beside its results: notes on standard error, and exit codes."""

from __future__ import annotations

import sys
from contextlib import suppress
from enum import IntEnum

from eulerzdd.io.text.escapes import printable
from eulerzdd.wording import for_command

__all__ = ["Exit", "note"]


class Exit(IntEnum):
    DONE = 0
    NO = 1  # there is no trail, or the one given is wrong
    MISTAKE = 2
    TOO_LARGE = 3
    BUG = 4  # in eulerzdd, or a crash of a library
    INTERRUPTED = 130
    CLOSED_PIPE = 141


def note(message: str) -> None:
    """Write a line to standard error, in the command's wording. A closed stream is no error."""
    if sys.stderr is not None:  # `print` would fall back on standard output.
        with suppress(OSError, ValueError):
            sys.stderr.write(f"eulerzdd: {printable(str(for_command(message)))}\n")
