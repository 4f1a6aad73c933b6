"""What the command says beside its results: notes on standard error, and exit codes."""

from __future__ import annotations

import re
import sys
from contextlib import suppress
from enum import IntEnum

from eulerzdd.io.text.escapes import printable

__all__ = ["Exit", "explain", "note"]


class Exit(IntEnum):
    DONE = 0
    NO = 1  # there is no trail, or the one given is wrong
    MISTAKE = 2
    TOO_LARGE = 3
    INTERRUPTED = 130
    CLOSED_PIPE = 141


# The library's advice, in the command's terms.
_IN_FLAGS = {
    r'method="(\w+)"': r"--method \1",
    r"\bmax_memory\b": "--max-memory",
    r"a Dask client=|\bclient=": "--scheduler",
    r"\bcheckpoint=": "--checkpoint",
    r"\ballow=": "--rule",
    r"\bcount_trails\b": "'count'",
    r"\bfind_trail\b": "'find'",
    r"\biter_trails\b": "'list --method backtrack'",
}


def explain(message: str) -> str:
    for pattern, replacement in _IN_FLAGS.items():
        message = re.sub(pattern, replacement, message)
    return message


def note(message: str) -> None:
    """Where standard error is missing or closed, the results and the exit code still stand."""
    if sys.stderr is not None:  # `print` would fall back on standard output.
        with suppress(OSError, ValueError):
            sys.stderr.write(f"eulerzdd: {printable(message)}\n")
