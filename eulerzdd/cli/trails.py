"""The commands that print or draw trails."""

from __future__ import annotations

import random
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from eulerzdd import errors
from eulerzdd.answers import Route
from eulerzdd.api import routes, sets
from eulerzdd.cli.output import trail_writer
from eulerzdd.cli.report import note
from eulerzdd.cli.subject import Subject
from eulerzdd.errors import InputError
from eulerzdd.structure.endpoints import endpoints
from eulerzdd.trail import Trail
from eulerzdd.wording import say

__all__ = ["cheapest", "draw", "find", "listed", "sample"]

_BATCH = 1000


def listed(subject: Subject, options: Namespace) -> None:
    first, write = options.offset, trail_writer(subject, options.offset)
    stop = None if options.limit is None else first + options.limit
    has_no_set = sets.why_no_set(subject.graph, subject.distinct, circuits=subject.circuits)
    if subject.method == "backtrack" or (has_no_set and subject.method == "auto"):
        write(_at_most(options.limit, _backtracked(subject, first)))
    else:
        write(subject.nonempty().between(first, stop))


def sample(subject: Subject, options: Namespace) -> None:
    trail_writer(subject)(_drawn(subject, options.limit))


def find(subject: Subject, options: Namespace) -> None:
    trail_writer(subject)([_one_trail(subject)])


def cheapest(subject: Subject, options: Namespace) -> None:
    """Print the cheapest trails.

    One route is found by a search, which works at any width. Several routes, or a named engine,
    need the set of all trails.
    """
    write, has_engine = trail_writer(subject), subject.method != "auto" or options.backend
    if options.limit == 1 and not has_engine:
        write([_route(subject)])
    else:
        cost = subject.places.cost(options.cost)
        write(_at_most(options.limit, subject.nonempty().cheapest(cost)))


def draw(subject: Subject, options: Namespace) -> None:
    from eulerzdd import drawing

    if options.line_graph:
        drawing.draw_line_graph(subject.graph, subject.source, path=options.output)
        return
    shown: Trail | list[Trail] | None
    if options.sample is not None and options.approximate:
        shown = list(_drawn(subject, options.sample))
    elif options.sample is not None:
        shown = subject.nonempty().sample(options.sample, options.seed)
    elif options.trail is not None:
        trails = subject.nonempty()
        if options.trail >= trails.count():
            raise InputError(f"--trail counts from 0, and there are only {trails.count()} trails")
        shown = trails[options.trail]
    elif options.cost is not None:
        shown = _route(subject).trail
    else:
        try:
            shown = _one_trail(subject)
        except errors.NoTrailError as error:
            reason = subject.why_none(error.message)
            note(say("drawing the bare graph, as there is no trail: {}", reason))
            shown = None
    drawing.draw(subject.graph, shown, pos=subject.places.geometry, path=options.output)


def _backtracked(subject: Subject, first: int) -> Iterator[Trail]:
    """List the trails from position `first` on by backtracking, which needs no set."""
    graph, distinct = subject.graph, subject.distinct
    if subject.allow:
        why = ", which --distinct vertices needs here," * (subject.method != "backtrack")
        raise InputError(f"backtracking{why} cannot obey --rule")
    if first > sys.maxsize:
        instead = "; --method best starts anywhere" * subject.graph.structure.directed
        raise errors.ResourceLimitError(f"backtracking would never reach that --offset{instead}")
    endpoints(graph, subject.source, closed=subject.circuits)  # raises if there is no trail
    if subject.circuits:
        return islice(sets.iter_circuits(graph, distinct=distinct), first, None)
    return islice(sets.iter_trails(graph, subject.source, distinct=distinct), first, None)


def _drawn(subject: Subject, number: int) -> Iterable[Trail]:
    if subject.options.approximate and subject.saved is None:
        from eulerzdd.api.estimates import sample_circuits, sample_trails

        sampler = sample_circuits if subject.circuits else sample_trails
        return sampler(subject.graph, number, **subject.searching)
    trails, generator = subject.nonempty(), random.Random(subject.options.seed)
    sizes = (min(_BATCH, left) for left in range(number, 0, -_BATCH))
    return (trail for size in sizes for trail in trails.sample(size, generator))


def _one_trail(subject: Subject) -> Trail:
    smallest = subject.options.smallest
    if subject.saved is not None:
        if smallest:
            raise InputError("--smallest does not apply to a saved set; give the graph's file")
        return subject.nonempty()[0]
    if subject.circuits and (subject.allow or smallest):
        return routes.find_circuit(subject.graph, smallest=smallest, **subject.searching)
    if subject.circuits:
        endpoints(subject.graph, closed=True)  # raises unless the trails are closed
    return routes.find_trail(subject.graph, smallest=smallest, **subject.searching)


def _route(subject: Subject) -> Route:
    """Find one cheap route, with a note if it is not proved to be the cheapest."""
    cost = subject.places.cost(subject.options.cost)
    if subject.saved is not None:
        total, trail = next(subject.nonempty().cheapest(cost))
        return Route(trail, total, total, True)
    search = routes.cheapest_circuit if subject.circuits else routes.cheapest_trail
    route = search(subject.graph, cost, **subject.searching)
    if not route.optimal:
        gap = (
            f", {float((route.total - route.bound) / route.total):.2%} less" if route.total else ""
        )
        note(
            f"this route costs {float(route.total):.12g} and is not proved the cheapest; "
            f"none costs under {float(route.bound):.12g}{gap}"
        )
    return route


def _at_most(limit: int | None, items: Iterable[Any]) -> Iterable[Any]:
    return islice(items, None if limit is None else min(limit, sys.maxsize))
