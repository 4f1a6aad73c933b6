"""Runs the command that the options name. Only results go to standard output."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Iterator
from typing import Any

from eulerzdd import errors
from eulerzdd.cli import counts, trails
from eulerzdd.cli.info import info
from eulerzdd.cli.inputs import open_input
from eulerzdd.cli.output import write_records
from eulerzdd.cli.report import Exit
from eulerzdd.cli.subject import Subject, subjects

__all__ = ["run"]


def run(options: Namespace) -> Exit:
    if options.word:
        from eulerzdd.cli import sequences

        return (sequences.shuffle if options.command == "shuffle" else sequences.words)(options)
    if options.command in ("count", "estimate"):
        return (counts.count if options.command == "count" else counts.estimate)(options)
    (subject,) = subjects(options)
    try:
        return _ON_ONE_GRAPH[options.command](subject, options) or Exit.DONE
    except errors.NoTrailError as error:
        raise errors.NoTrailError(subject.why_none(str(error))) from None


def _verify(subject: Subject, options: Namespace) -> Exit:
    from eulerzdd.io.trails.reader import read_trails
    from eulerzdd.verify import verify_trail

    graph, source, faults = subject.graph, subject.source, []

    def records() -> Iterator[dict[str, Any]]:
        file = open_input(options.trails)
        for walk in read_trails(file, graph, format=options.trail_format, source=source):
            reason = verify_trail(graph, walk, source).reason
            if subject.circuits and not reason and len(walk.heads) and walk.heads[-1] != walk.start:
                reason = "the trail does not end where it starts"
            faults.append(reason is not None)
            yield {"valid": reason is None, "reason": reason}

    write_records(
        records(), options.format, lambda r: ["valid" if r["valid"] else f"invalid: {r['reason']}"]
    )
    return Exit.NO if any(faults) else Exit.DONE


_ON_ONE_GRAPH: dict[str, Callable[[Subject, Namespace], Exit | None]] = {
    "list": trails.listed,
    "sample": trails.sample,
    "find": trails.find,
    "cheapest": trails.cheapest,
    "strokes": trails.strokes,
    "draw": trails.draw,
    "verify": _verify,
    "save": lambda subject, options: subject.nonempty().save(options.output),
    "info": info,
}
