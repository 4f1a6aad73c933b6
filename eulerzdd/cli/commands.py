"""Runs the command that the options name. Only results go to standard output."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable

from eulerzdd import errors
from eulerzdd.cli import counts, trails
from eulerzdd.cli.info import info
from eulerzdd.cli.output import check_outputs
from eulerzdd.cli.report import Exit
from eulerzdd.cli.subject import Subject, subjects

__all__ = ["run"]


def run(options: Namespace) -> Exit:
    if options.word:
        from eulerzdd.cli import sequences

        return (sequences.shuffle if options.command == "shuffle" else sequences.words)(options)
    if options.command in ("count", "estimate"):
        return (counts.count if options.command == "count" else counts.estimate)(options)
    if options.command in ("postman", "strokes", "draw"):
        check_outputs(options)
    if options.command == "postman":
        from eulerzdd.cli.postman import postman

        return postman(options)
    (subject,) = subjects(options)
    try:
        return _ON_ONE_GRAPH[options.command](subject, options) or Exit.DONE
    except errors.NoTrailError as error:
        raise errors.NoTrailError(subject.why_none(error.message)) from None


def _strokes(subject: Subject, options: Namespace) -> None:
    from eulerzdd.cli.strokes import strokes

    strokes(subject, options)


def _verify(subject: Subject, options: Namespace) -> Exit:
    from eulerzdd.cli.verdicts import verify

    return verify(subject, options)


_ON_ONE_GRAPH: dict[str, Callable[[Subject, Namespace], Exit | None]] = {
    "list": trails.listed,
    "sample": trails.sample,
    "find": trails.find,
    "cheapest": trails.cheapest,
    "strokes": _strokes,
    "draw": trails.draw,
    "verify": _verify,
    "save": lambda subject, options: subject.nonempty().save(options.output),
    "info": info,
}
