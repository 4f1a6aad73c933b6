"""``verify``: whether each trail walks every edge once, and is one of those asked for."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from eulerzdd.cli.inputs import open_input
from eulerzdd.cli.output import write_records
from eulerzdd.cli.report import Exit
from eulerzdd.cli.subject import Subject
from eulerzdd.io.trails.reader import read_trails
from eulerzdd.verify import Claim, verify_trail

__all__ = ["verify"]


def verify(subject: Subject, options: Namespace) -> Exit:
    graph, source, faults = subject.graph, subject.source, []

    def records() -> Iterator[dict[str, Any]]:
        file = open_input(options.trails)
        for walk in read_trails(file, graph, format=options.trail_format, source=source):
            verdict = verify_trail(
                graph, walk, source, allow=subject.allow, circuit=subject.circuits
            )
            reason = verdict.reason or _outside(subject, walk)
            faults.append(reason is not None)
            yield {"valid": reason is None, "reason": reason}

    write_records(
        records(), options.format, lambda r: ["valid" if r["valid"] else f"invalid: {r['reason']}"]
    )
    return Exit.NO if any(faults) else Exit.DONE


def _outside(subject: Subject, walk: Claim) -> str | None:
    """Return a reason to reject an Euler trail that is not in the saved set, or else None."""
    if subject.saved is None or not len(walk.heads) or walk.steps(subject.graph) in subject.saved:
        return None
    return f"it is an Euler trail, but not one of the saved set{walk.caveat(subject.graph)}"
