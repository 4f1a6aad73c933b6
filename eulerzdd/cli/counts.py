"""``count`` and ``estimate``, which give a line for each graph of the input."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from eulerzdd.answers import Estimate
from eulerzdd.api.counts import count_circuits, count_trails
from eulerzdd.api.posing import pose_question
from eulerzdd.cli.output import write_records
from eulerzdd.cli.report import Exit, note
from eulerzdd.cli.subject import Subject, subjects
from eulerzdd.errors import InputError, MissingExtraError
from eulerzdd.turns.rule import NO_TRAIL_PASSES
from eulerzdd.wording import say

__all__ = ["count", "estimate"]

_CONNECT_SECONDS = 10


def count(options: Namespace) -> Exit:
    records = ({"count": answer.value} for answer in _answers(options))
    write_records(records, options.format, lambda record: [str(record["count"])])
    return Exit.DONE


def estimate(options: Namespace) -> Exit:
    records = (
        {"estimate": str(found), "value": found.value, "low": found.low, "high": found.high}
        | {"log10": found.log10 if found.value else None, "exact": found.exact}
        for found in _answers(options)
    )
    write_records(records, options.format, lambda record: [record["estimate"]])
    return Exit.DONE


def _answers(options: Namespace) -> Iterator[Estimate]:
    """Yield each graph's answer before reading the next.

    If the input has just one graph, and that has no trail, a note says why.
    """
    with _client(options.scheduler) as client:
        for before, subject in enumerate(subjects(options, several=True)):
            if before and options.checkpoint:
                raise InputError("--checkpoint keeps the count of one graph, not of several")
            yield (answer := _answer(subject, client))
            if subject.file.line is not None:
                sys.stdout.flush()
            if answer.value and answer.note:
                note(answer.note)
    if not answer.value and not before:
        note(say("there is no trail: {}", subject.why_none(answer.note or _reason(subject))))


def _answer(subject: Subject, client: Any) -> Estimate:
    """Count or estimate one graph's trails. An exact count is returned as an `Estimate` too."""
    options, checkpoint = subject.options, subject.options.checkpoint
    if subject.saved is not None:
        if client or checkpoint:
            raise InputError("--scheduler and --checkpoint do not apply to a saved set")
        trails = subject.trails()
        return Estimate.exactly(trails.count(), trails.reason)
    if options.command == "count":
        counter = count_circuits if subject.circuits else count_trails
        found = counter(subject.graph, client=client, checkpoint=checkpoint, **subject.exactly)
        return Estimate.exactly(found)
    from eulerzdd.api.estimates import estimate_circuits, estimate_trails

    estimator = estimate_circuits if subject.circuits else estimate_trails
    own = {"distinct": subject.distinct, "error": options.error, "client": client}
    return estimator(subject.graph, **own, **subject.searching)


def _reason(subject: Subject) -> str:
    graph, circuits = subject.graph, subject.circuits
    question = pose_question(graph, subject.source, circuits=circuits, allow=subject.allow)
    return question.reason or NO_TRAIL_PASSES


def _client(address: str | None) -> AbstractContextManager[Any]:
    """Connect to the Dask scheduler at `address`. Without an address, the context gives None."""
    if address is None:
        return nullcontext()
    try:
        from distributed import Client
    except ImportError:
        raise MissingExtraError.of("--scheduler", "dask") from None
    try:
        client: AbstractContextManager[Any] = Client(address, timeout=_CONNECT_SECONDS)  # type: ignore[no-untyped-call]
    except (OSError, RuntimeError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    return client
