"""Adds an option to several commands at once."""

from __future__ import annotations

from argparse import ArgumentParser
from functools import cache
from typing import Any

__all__ = ["GRAPHS", "RULED", "SETS", "WRITERS", "Adder"]

# The commands that share options.
SETS = "count list sample cheapest draw save info"
RULED = f"{SETS} estimate find"
GRAPHS = f"{RULED} verify strokes postman"
WRITERS = "list sample find cheapest"


class Adder:
    """Adds an option to each command in a space-separated list of names.

    The help shows the option under the current `section`. `absent` has the value, None or False,
    that each option takes in the commands that lack it. `commands` has those that take each flag.
    """

    def __init__(self, parsers: dict[str, ArgumentParser]) -> None:
        self.parsers, self.section = parsers, ""
        self.absent: dict[str, bool | None] = {}
        self.commands: dict[str, list[str]] = {}
        self._group = cache(lambda name, title: parsers[name].add_argument_group(title))

    def __call__(self, names: str, *flags: str, **details: Any) -> None:
        for name in names.split():
            place = self._group(name, self.section) if self.section else self.parsers[name]
            action = place.add_argument(*flags, **details)
        for flag in action.option_strings:
            self.commands.setdefault(flag, []).extend(names.split())
        self.absent[action.dest] = False if details.get("action") == "store_true" else None
