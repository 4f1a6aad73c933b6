"""Ranks the engines' offers for one request, and falls back from one to the next."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from itertools import islice, tee
from typing import Generic, TypeVar

from eulerzdd.engine import Engine, Request
from eulerzdd.errors import ResourceLimitError
from eulerzdd.lazy import cached_property
from eulerzdd.planner.engines import Engines, able_engines
from eulerzdd.runtime.run import Run

__all__ = ["NotQuick", "Plan"]

T = TypeVar("T")

_OVERDUE = 3  # an offer is overdue after a second plus this many times its predicted time


class NotQuick(ResourceLimitError):
    """No engine is quick enough for an attempt. This never reaches the user."""


class Plan(Generic[T]):
    """The offers for a request, best first. Each is planned only when it is looked at.

    `has_order` says that the answer is a set, whose order of trails depends on its engine. Every
    machine must then choose the same engine. So after a refusal for lack of free memory or of time,
    no other engine is tried.
    """

    def __init__(
        self, engines: Engines[T], request: Request, run: Run, *, has_order: bool = False
    ) -> None:
        self._has_order = has_order
        self.tried: list[Engine[T]] = []
        offers = _ranked(able_engines(engines, request, run), request, run)
        if request.is_attempt:
            offers = (offer for offer in offers if offer.cost.seconds <= request.seconds)
        (self._offers,) = tee(offers, 1)

    def __iter__(self) -> Iterator[Engine[T]]:
        return copy(self._offers)

    @cached_property
    def best(self) -> Engine[T]:
        for offer in self:
            return offer
        raise NotQuick

    def execute(self, run: Run) -> T:
        """Try the offers in order, and return the first answer.

        If all are refused, raise the refusal of the offer that was predicted to be quickest.
        """
        refusals: list[tuple[Engine[T], ResourceLimitError]] = []
        for place, offer in enumerate(self):
            if self._has_order and refusals:
                failed, refusal = refusals[-1]
                if offer.method != failed.method and run.depends_on_machine(refusal):
                    break
            self.tried.append(offer)
            try:
                return offer.execute(run if self._has_order else self._racing(offer, place, run))
            except _Overdue:
                continue
            except ResourceLimitError as error:
                if not run.seconds_left:
                    raise
                # Drop the traceback: it keeps alive memory that the next offer needs.
                refusals.append((offer, error.with_traceback(None)))
                error.__context__ = None
        if not refusals:
            raise NotQuick
        raise min(refusals, key=lambda pair: pair[0].cost.seconds)[1]

    def _racing(self, offer: Engine[T], place: int, run: Run) -> Run:
        """Return a run that abandons `offer` for the next one if it takes far too long.

        That happens once `offer` is overdue, and has also run for longer than the next offer is
        predicted to take. Work on a cluster is never abandoned.
        """
        before, allowed = run.seconds_used, 1 + _OVERDUE * offer.cost.seconds

        def watch() -> None:
            if (seconds := run.seconds_used - before) > allowed:
                for rival in islice(self, place + 1, place + 2):
                    if seconds > _seconds(rival, run) and run.admits(rival.cost):
                        raise _Overdue

        return run if run.client is not None else run.watched(watch)


class _Overdue(Exception):
    """Ends an offer whose prediction has proved wrong."""


def _ranked(engines: Engines[T], request: Request, run: Run) -> Iterator[Engine[T]]:
    """Yield each favoured offer as soon as it is made. Then refine and yield the others.

    Among those, work that a checkpoint has begun comes first, then work that fits the limits, and
    then the quickest.
    """
    if len(engines) == 1:
        request = replace(request, method=engines[0].method)
    others: list[Engine[T]] = []
    for engine in engines:
        for offer in engine.offers(request, run):
            if offer.is_favoured:
                yield offer
            else:
                others.append(offer)
    for offer in reversed(others):
        rivals = (rival.cost for rival in others if rival is not offer)
        offer.refine(min([request.seconds, *(c.seconds for c in rivals if run.admits(c))]))

    def rank(offer: Engine[T]) -> tuple[bool, bool, bool, float]:
        is_tight = run.client is None and offer.cost.memory > run.memory
        return not offer.has_begun(run), not run.admits(offer.cost), is_tight, _seconds(offer, run)

    yield from sorted(others, key=rank)


def _seconds(offer: Engine[T], run: Run) -> float:
    return offer.cost.seconds / (run.workers if offer.is_parallel else 1)
