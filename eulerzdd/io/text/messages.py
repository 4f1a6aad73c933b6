"""Parts of the messages about a file."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from eulerzdd.errors import FileFormatError, ResourceLimitError
from eulerzdd.wording import Words, say

__all__ = ["counted", "either", "joined", "naming_file", "shown"]

_SHOWN_CHARACTERS = 60


def counted(number: int, noun: str) -> str:
    """Write a number with its noun.

    >>> counted(1, "way"), counted(1200, "way")
    ('1 way', '1,200 ways')
    """
    return f"{number:,} {noun}{'s' * (number != 1)}"


def joined(options: Sequence[str]) -> Words:
    """Join options as "a, b or c", keeping the library's and the command's wording of each."""
    template = " or ".join(filter(None, [", ".join(["{}"] * (len(options) - 1)), "{}"]))
    return say(template, *options)


def either(*options: str) -> Words:
    """Return the way out for an ambiguous file: choose one of `options`."""
    return say("Say which with {}.", joined(options))


def shown(text: str) -> str:
    """Quote a file's text, cut short and with its control characters escaped."""
    return repr(text[:_SHOWN_CHARACTERS]) + ("..." if len(text) > _SHOWN_CHARACTERS else "")


@contextmanager
def naming_file(source: object) -> Iterator[None]:
    """Put the file's path before the message of a format or limit error raised in the block.

    If `source` is no path, the error is left as it is.
    """
    try:
        yield
    except (FileFormatError, ResourceLimitError) as error:
        if isinstance(source, str | os.PathLike):
            error.amend(place=os.fsdecode(source))
        raise
