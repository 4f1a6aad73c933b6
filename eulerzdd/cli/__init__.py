"""The ``eulerzdd`` command: a thin layer on the library. docs/command.md is its manual."""

from __future__ import annotations

import io
import os
import sys
import traceback
import warnings
from collections.abc import Sequence

from eulerzdd import errors
from eulerzdd.cli.options import parse
from eulerzdd.cli.report import Exit, note
from eulerzdd.wording import say

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit code."""
    options = parse(arguments)
    sys.set_int_max_str_digits(0)
    # No command multiplies matrices, and BLAS's threads take longer to start than a small count.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        if sys.stdout.isatty():
            sys.stdout.reconfigure(errors="backslashreplace")
        else:
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda warning, *_, **__: note(_text_of(warning))
            warnings.simplefilter("default", UserWarning)
            warnings.simplefilter("ignore", DeprecationWarning)  # some are a UserWarning too
            from eulerzdd.cli.commands import run

            code = run(options)
            sys.stdout.flush()
            return code
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return Exit.CLOSED_PIPE
    except OSError as error:
        if error.filename is None:
            _discard_output()
        note(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        return Exit.MISTAKE
    except MemoryError:
        note("there is not enough memory")
        return Exit.TOO_LARGE
    except Exception as error:
        return _report(error)


def _report(error: Exception) -> Exit:
    """Print an error and return its exit code. An unexpected error is reported as a bug."""
    from networkx import NetworkXPointlessConcept, NodeNotFound

    if isinstance(error, errors.NoTrailError):
        note(say("there is no trail: {}", error.message))
        return Exit.NO
    if isinstance(error, errors.Error):
        note(error.message)
        if isinstance(error, errors.CrashError):
            return Exit.BUG
        return Exit.TOO_LARGE if isinstance(error, errors.ResourceLimitError) else Exit.MISTAKE
    if isinstance(error, NodeNotFound | NetworkXPointlessConcept):
        note(str(error))
        return Exit.MISTAKE
    for line in "".join(traceback.format_exception(error)).splitlines():
        note(line)
    note("this is a bug in eulerzdd, and no mistake of yours. Please report it with these lines.")
    return Exit.BUG


def _text_of(warning: Warning | str) -> str:
    """Return a warning's message itself: `str` would lose its wording for the command."""
    text = warning.args[0] if isinstance(warning, Warning) and warning.args else warning
    return text if isinstance(text, str) else str(warning)


def _discard_output() -> None:
    """Redirect standard output to the null device, so that the flush at exit cannot fail."""
    if sys.__stdout__ is not None and sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.__stdout__.fileno())
