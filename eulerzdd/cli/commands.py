"""Runs the command that the options name. Only results go to standard output.

A command's module is imported when it runs, so that no command waits for another's libraries.
"""

from __future__ import annotations

from argparse import Namespace
from importlib import import_module
from typing import Any

from eulerzdd import errors
from eulerzdd.cli.output import check_outputs
from eulerzdd.cli.report import Exit

__all__ = ["run"]

# Each command's function, as "module.function". These take the options and read their own input.
_ON_ANY_INPUT = {
    "count": "counts.count",
    "estimate": "counts.estimate",
    "postman": "postman.postman",
    "shuffle": "sequences.shuffle",
}
# These take a `Subject` and the options.
_ON_ONE_GRAPH = {
    "list": "trails.listed",
    "sample": "trails.sample",
    "find": "trails.find",
    "cheapest": "trails.cheapest",
    "strokes": "strokes.strokes",
    "draw": "trails.draw",
    "verify": "verdicts.verify",
    "info": "info.info",
}


def run(options: Namespace) -> Exit:
    """Run a command, and return its exit code."""
    command = options.command
    if command in ("postman", "strokes", "draw", "shuffle"):
        check_outputs(options)
    if options.word and command != "shuffle":
        return _call("sequences.words", options)
    if command in _ON_ANY_INPUT:
        return _call(_ON_ANY_INPUT[command], options)

    from eulerzdd.cli.subject import subjects

    (subject,) = subjects(options)
    try:
        if command != "save":
            return _call(_ON_ONE_GRAPH[command], subject, options)
        subject.nonempty().save(options.output)
    except errors.NoTrailError as error:
        raise errors.NoTrailError(subject.why_none(error.message)) from None
    return Exit.DONE


def _call(name: str, *arguments: Any) -> Exit:
    module, function = name.split(".")
    return getattr(import_module(f"eulerzdd.cli.{module}"), function)(*arguments) or Exit.DONE
