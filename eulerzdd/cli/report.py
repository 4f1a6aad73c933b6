"""What the command says beside its results: notes on standard error, and exit codes."""

from __future__ import annotations

import re
import sys
from contextlib import suppress
from enum import IntEnum

from eulerzdd.io.text.escapes import printable
from eulerzdd.wording import for_command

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
    r'\b(method|backend|distinct)="(\w+)"': r"--\1 \2",
    r"\bsmallest=True": "--smallest",
    r"\bmax_seconds\b": "--max-seconds",
    r"\btry a seed\b": "try a --seed",
    r"\bmax_memory\b": "--max-memory",
    r"a Dask client=|\bclient=": "--scheduler",
    r"\bcheckpoint=": "--checkpoint",
    r"\ballow=": "--rule",
    r"\b(count|find|estimate)_(?:trail|circuit)s?\b": r"'\1'",
    r"\bcheapest_\w+\(G, rules\.u_turn\)": "'cheapest --cost u-turns'",
    r"\bcheapest_(?:trail|circuit)\b": "'cheapest'",
    r"\bsample_(?:trail|circuit)s\b": "'sample --approximate'",
    r"\bstrokes covers\b": "'strokes' covers",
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
            sys.stderr.write(f"eulerzdd: {printable(str(for_command(message)))}\n")
