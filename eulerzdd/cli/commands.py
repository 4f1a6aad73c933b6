"""One function for each command. Only results go to standard output."""

from __future__ import annotations

import json
import random
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from itertools import islice
from typing import Any

from eulerzdd import api, errors
from eulerzdd.api.posing import pose
from eulerzdd.api.routes import find_trail
from eulerzdd.cli.info import describe
from eulerzdd.cli.inputs import open_input
from eulerzdd.cli.report import Exit, note
from eulerzdd.cli.subject import Subject, subjects
from eulerzdd.io.text.escapes import printable
from eulerzdd.io.text.names import Names
from eulerzdd.io.trails.writer import write_trails
from eulerzdd.structure.endpoints import endpoints
from eulerzdd.trail import Trail
from eulerzdd.trailset import TrailSet

__all__ = ["run"]

_CONNECT_SECONDS = 10
_BATCH = 1000


def run(options: Namespace) -> Exit:
    """Run the command that `options` names. Only ``count`` takes a file of several graphs."""
    if options.command == "count":
        return _count(options)
    (subject,) = subjects(options)
    try:
        return _COMMANDS[options.command](subject, options)
    except errors.NoTrailError as error:
        raise errors.NoTrailError(subject.why_none(str(error))) from None


def _count(options: Namespace) -> Exit:
    with _client(options.scheduler) as client:
        records = ({"count": count} for count in _counts(options, client))
        _write_records(records, options.format, lambda record: [str(record["count"])])
    return Exit.DONE


def _counts(options: Namespace, client: Any) -> Iterator[int]:
    """Each is out before the next graph is read. Only a lone graph is told why it has no trail."""
    for before, subject in enumerate(subjects(options, several=True)):
        if before and options.checkpoint:
            raise ValueError("--checkpoint keeps the count of one graph, not of several")
        count, reason = _counted(subject, client)
        yield count
        if subject.file.line is not None:
            sys.stdout.flush()
    if not count and not before:
        reason = reason or pose(subject.graph, subject.source, circuits=subject.circuits)[1]
        if reason:
            note(f"there is no trail: {subject.why_none(reason)}")


def _counted(subject: Subject, client: Any) -> tuple[int, str | None]:
    """The count, and the reason that an empty set gives."""
    checkpoint = subject.options.checkpoint
    if subject.saved is not None or subject.allow is not None:
        if client or checkpoint:
            raise ValueError("--scheduler and --checkpoint go with neither --rule nor a saved set")
        trails = subject.trails()
        return trails.count(), trails.reason
    counter = api.count_circuits if subject.circuits else api.count_trails
    return counter(subject.graph, client=client, checkpoint=checkpoint, **subject.arguments), None


def _list(subject: Subject, options: Namespace) -> Exit:
    first = options.offset
    stop = None if options.limit is None else first + options.limit
    trails: Iterable[Trail]
    if subject.method == "backtrack" or subject.distinct == "vertices":
        if subject.circuits or subject.allow or subject.method not in ("auto", "backtrack"):
            raise ValueError(
                "backtracking, which --distinct vertices needs, takes no --circuits, --rule or "
                "other --method"
            )
        if first > sys.maxsize:
            raise errors.ResourceLimitError("backtracking would never reach that --offset")
        endpoints(subject.graph, subject.source)
        lazy = api.iter_trails(subject.graph, subject.source, distinct=subject.distinct)
        trails = _at_most(options.limit, islice(lazy, first, None))
    else:
        trails = _nonempty(subject).between(first, stop)
    write_trails(trails, sys.stdout, options.format, first_index=_numbered(options, first))
    return Exit.DONE


def _sample(subject: Subject, options: Namespace) -> Exit:
    trails, generator = _nonempty(subject), random.Random(options.seed)
    sizes = (min(_BATCH, left) for left in range(options.limit, 0, -_BATCH))
    drawn = (trail for size in sizes for trail in trails.sample(size, generator))
    write_trails(drawn, sys.stdout, options.format)
    return Exit.DONE


def _find(subject: Subject, options: Namespace) -> Exit:
    write_trails([_one_trail(subject)], sys.stdout, options.format)
    return Exit.DONE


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

    _write_records(
        records(), options.format, lambda r: ["valid" if r["valid"] else f"invalid: {r['reason']}"]
    )
    return Exit.NO if any(faults) else Exit.DONE


def _cheapest(subject: Subject, options: Namespace) -> Exit:
    from eulerzdd.rules import turning_angle

    cost = turning_angle(subject.graph, subject.require_positions("cheapest"))
    found = _at_most(options.limit, _nonempty(subject).cheapest(cost))
    write_trails(found, sys.stdout, options.format)
    return Exit.DONE


def _draw(subject: Subject, options: Namespace) -> Exit:
    from eulerzdd.drawing import draw, draw_line_graph

    if options.line_graph:
        draw_line_graph(subject.graph, subject.source, path=options.output)
        return Exit.DONE
    shown: Trail | list[Trail] | None
    if options.sample is not None:
        shown = _nonempty(subject).sample(options.sample, options.seed)
    elif options.trail is not None:
        trails = _nonempty(subject)
        if options.trail >= trails.count():
            raise ValueError(f"--trail counts from 0, and there are only {trails.count()} trails")
        shown = trails[options.trail]
    else:
        try:
            shown = _one_trail(subject)
        except errors.NoTrailError as error:
            note(f"drawing the bare graph, as there is no trail: {subject.why_none(str(error))}")
            shown = None
    draw(subject.graph, shown, pos=subject.positions, path=options.output)
    return Exit.DONE


def _save(subject: Subject, options: Namespace) -> Exit:
    _nonempty(subject).save(options.output)
    return Exit.DONE


def _info(subject: Subject, options: Namespace) -> Exit:
    def as_text(record: dict[str, Any]) -> Iterator[str]:
        for name, value in record.items():
            shown = ("yes" if value else "no") if isinstance(value, bool) else value
            yield f"{name.replace('_', ' ')}: {shown}"

    _write_records([describe(subject)], options.format, as_text)
    return Exit.DONE


_COMMANDS: dict[str, Callable[[Subject, Namespace], Exit]] = {
    command.__name__.removeprefix("_"): command
    for command in (_list, _sample, _find, _verify, _cheapest, _draw, _save, _info)
}


def _nonempty(subject: Subject) -> TrailSet:
    trails = subject.trails()
    if not trails:
        raise errors.NoTrailError(trails.reason)
    return trails


def _one_trail(subject: Subject) -> Trail:
    if subject.saved is not None or subject.allow is not None:
        return _nonempty(subject)[0]
    if subject.circuits:
        endpoints(subject.graph, closed=True)
    return find_trail(subject.graph, subject.source)


def _at_most(limit: int | None, items: Iterable[Any]) -> Iterable[Any]:
    return islice(items, None if limit is None else min(limit, sys.maxsize))


def _numbered(options: Namespace, first: int) -> int | None:
    """Text stays bare; the formats for programs carry each trail's index."""
    return first if options.format in ("jsonl", "csv") else None


def _client(address: str | None) -> AbstractContextManager[Any]:
    if address is None:
        return nullcontext()
    try:
        from distributed import Client
    except ImportError:
        raise ImportError('--scheduler needs the extra "dask": pip install ".[dask]"') from None
    try:
        client: AbstractContextManager[Any] = Client(address, timeout=_CONNECT_SECONDS)  # type: ignore[no-untyped-call]
    except (OSError, RuntimeError) as error:
        raise ValueError(f"no Dask scheduler answers at {address}: {error}") from None
    return client


def _write_records(
    records: Iterable[dict[str, Any]],
    format: str,
    as_lines: Callable[[dict[str, Any]], Iterable[str]],
) -> None:
    for position, record in enumerate(records):
        if format == "jsonl":
            print(json.dumps(record))
        elif format == "csv":
            if not position:
                print(",".join(record))
            print(",".join(map(_cell, record.values())))
        else:
            print(*map(printable, as_lines(record)), sep="\n")


def _cell(value: Any) -> str:
    return "" if value is None else Names([value]).quoted("[,;]", spreadsheet=True)[0]
