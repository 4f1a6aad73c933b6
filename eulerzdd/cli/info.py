"""``info``: whether there is a trail, and what a count or a set would cost."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from eulerzdd.api import info as library
from eulerzdd.cli.output import write_records
from eulerzdd.cli.subject import Subject
from eulerzdd.wording import for_command

__all__ = ["info"]

_ARGUMENTS = ("source", "allow", "distinct", "method", "backend", "max_memory", "threads")


def info(subject: Subject, options: Namespace) -> None:
    def as_text(record: dict[str, Any]) -> Iterator[str]:
        for name, value in record.items():
            shown = ("yes" if value else "no") if isinstance(value, bool) else value
            yield f"{name.replace('_', ' ')}: {shown}"

    write_records([_describe(subject)], options.format, as_text)


def _describe(subject: Subject) -> dict[str, Any]:
    arguments = {name: value for name, value in subject.exactly.items() if name in _ARGUMENTS}
    if (saved := subject.saved) is None:
        facts = library.info(subject.graph, circuits=subject.circuits, **arguments)
    else:
        facts = library.graph_facts(subject.graph, subject.source, subject.circuits, saved.reason)
        if saved:
            facts |= {"count": saved.count(), "method": saved.method, "size": saved.nodes}
    if "reason" in facts:
        facts["reason"] = subject.why_none(facts["reason"])
    facts |= {end: str(facts[end]) for end in ("start", "goal") if end in facts}
    return {name: for_command(value) for name, value in facts.items()}
