"""The parts of a message about a file, worded for users of the command and of the library."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager

from eulerzdd.errors import FileFormatError, ResourceLimitError

__all__ = ["naming_file", "option", "shown"]

_SHOWN_CHARACTERS = 60


def option(name: str, value: bool | str) -> str:
    """An option as a flag and as a keyword.

    >>> option("header", False)
    '--no-header (header=False)'
    >>> option("format", "java")
    "--input-format java (format='java')"
    """
    flag = "input-format" if name == "format" else name.replace("_", "-")
    if isinstance(value, bool):
        return f"--{'' if value else 'no-'}{flag} ({name}={value})"
    return f"--{flag} {repr(value) if value in ';| &~' else value} ({name}={value!r})"


def shown(text: str) -> str:
    """A file's text in quotes, short and without control characters."""
    return repr(text[:_SHOWN_CHARACTERS]) + ("..." if len(text) > _SHOWN_CHARACTERS else "")


@contextmanager
def naming_file(source: object) -> Iterator[None]:
    """Put the path, if `source` is one, before the message of a refusal."""
    try:
        yield
    except (FileFormatError, ResourceLimitError) as error:
        if isinstance(source, str | os.PathLike):
            error.amend(place=os.fsdecode(source))
        raise
