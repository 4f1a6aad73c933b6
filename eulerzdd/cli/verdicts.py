"""``verify``: whether each trail walks every edge once, and is one of those asked for."""

from __future__ import annotations

from argparse import Namespace
from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import Any

from eulerzdd.cli.inputs import open_input
from eulerzdd.cli.output import write_records
from eulerzdd.cli.report import Exit
from eulerzdd.cli.subject import Subject
from eulerzdd.io.trails.reader import read_trails
from eulerzdd.labels import LabelledGraph, Step
from eulerzdd.problem import has_parallel_edges
from eulerzdd.turns.callbacks import Allow
from eulerzdd.verify import Walk, verify_trail

__all__ = ["verify"]


def verify(subject: Subject, options: Namespace) -> Exit:
    graph, source, faults = subject.graph, subject.source, []

    def records() -> Iterator[dict[str, Any]]:
        file = open_input(options.trails)
        for walk in read_trails(file, graph, format=options.trail_format, source=source):
            reason = verify_trail(graph, walk, source).reason or _unwanted(subject, walk)
            faults.append(reason is not None)
            yield {"valid": reason is None, "reason": reason}

    write_records(
        records(), options.format, lambda r: ["valid" if r["valid"] else f"invalid: {r['reason']}"]
    )
    return Exit.NO if any(faults) else Exit.DONE


def _unwanted(subject: Subject, walk: Walk) -> str | None:
    """Why an Euler trail is not one that the options or the saved set ask for."""
    if not len(walk.heads):
        return None
    if subject.circuits and walk.heads[-1] != walk.start:
        return "the trail does not end where it starts"
    if subject.allow is None and subject.saved is None:
        return None
    steps = _steps(subject.graph, walk)
    reason = subject.allow and _breach(subject.allow, steps, subject.circuits)
    if not reason and subject.saved is not None and steps not in subject.saved:
        reason = "it is an Euler trail, but not one of the saved set"
    if reason and walk.keys is None and has_parallel_edges(subject.graph.structure):
        reason += " (it names no parallel edges, so they were taken in their order)"
    return reason


def _steps(graph: LabelledGraph, walk: Walk) -> list[Step]:
    steps = [walk.step(i) for i in range(len(walk.heads))]
    if not graph.keyed or walk.keys:
        return [step[: 2 + graph.keyed] for step in steps]
    bundle = tuple if graph.structure.directed else frozenset
    keys = defaultdict(list)
    for *ends, key in reversed(graph.edges(range(graph.structure.m))):
        keys[bundle(ends)].append(key)
    return [(*step, keys[bundle(step)].pop()) for step in steps]


def _breach(allow: Allow, steps: list[Step], is_circuit: bool) -> str | None:
    conflict = getattr(allow, "conflict", None)
    taken: dict[Hashable, list[tuple[Step, Step]]] = defaultdict(list)
    for number, turn in enumerate(zip(steps, steps[1:] + steps[:is_circuit], strict=False), 1):
        node = turn[0][1]
        if not allow(*turn) or (conflict and any(conflict(turn, other) for other in taken[node])):
            return f"the turn after step {number}, at {node!r}, breaks the rule"
        taken[node].append(turn)
    return None
