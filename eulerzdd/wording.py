"""Text that names an argument or a function, worded for the library and for the command.

The library says ``max_memory`` where the command says ``--max-memory``. Only the parts that are
marked as such differ, so a user's own text is never rewritten.
"""

from __future__ import annotations

import shlex
import sys
import warnings

__all__ = ["Words", "for_command", "function", "note", "option", "say"]

# The arguments whose flags have another name.
_FLAGS = {"allow": "rule", "client": "scheduler", "format": "input-format"}


class Words(str):
    """A string in the library's wording, whose attribute `command` has the command line's.

    Either wording may be empty.
    """

    command: str

    def __new__(cls, library: str, command: str) -> Words:
        words = super().__new__(cls, library)
        words.command = command
        return words

    def __reduce__(self) -> tuple[type[Words], tuple[str, str]]:
        return Words, (str(self), self.command)


def for_command(text: object) -> object:
    """The command's wording of `text`. Anything but `Words` is the same for both."""
    return text.command if isinstance(text, Words) else text


def say(template: str, *parts: object) -> Words:
    """Fill each ``{}`` of `template` with a part. Users' text must be a part, never the template.

    >>> words = say("{!r} needs a higher {}", "max_memory", option("max_memory"))
    >>> print(words, words.command, sep="\\n")
    'max_memory' needs a higher max_memory
    'max_memory' needs a higher --max-memory
    """
    return Words(template.format(*parts), template.format(*map(for_command, parts)))


def option(name: str, value: object = None) -> Words:
    """Name an argument, with its value if given: as a keyword, and for the command as a flag.

    >>> [(w, w.command) for w in (option("method", "zdd"), option("header", False))]
    [('method="zdd"', '--method zdd'), ('header=False', '--no-header')]
    """
    flag = _FLAGS.get(name, name.replace("_", "-"))
    if value is None:
        return Words(name if "_" in name else f"{name}=", f"--{flag}")
    if isinstance(value, bool):
        return Words(f"{name}={value}", f"--{flag}" if value else f"--no-{flag}")
    literal = f'"{value}"' if isinstance(value, str) and value.isidentifier() else repr(value)
    return Words(f"{name}={literal}", f"--{flag} {shlex.quote(str(value))}")


def function(name: str, command: str | None = None) -> Words:
    """Name a library function, and the `command` that does the same on the command line.

    By default the command is the part of `name` before the first underscore.

    >>> function("count_trails").command
    "'count'"
    """
    return Words(name, f"'{command or name.partition('_')[0]}'")


def note(message: str) -> None:
    """Warn of a guess that can change an answer. The warning points at the user's own call."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "eulerzdd":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, UserWarning, stacklevel=level)
