"""Writes the command's results: trails, or records of named values."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from eulerzdd.io.formats import TRACK_FORMATS
from eulerzdd.io.text.escapes import printable
from eulerzdd.io.text.names import csv_cell
from eulerzdd.io.trails.writer import Written, write_trails

if TYPE_CHECKING:
    from eulerzdd.cli.subject import Subject

__all__ = ["trail_writer", "write_records"]


def trail_writer(subject: Subject, first_index: int | None = None) -> Callable[[Written], object]:
    """What the format needs is checked now, before the work."""
    format, wanted = subject.options.format, subject.options.edge_data
    if format in TRACK_FORMATS:
        from eulerzdd.io.trails.tracks import write_tracks
        from eulerzdd.turns.earth import on_earth

        earth = on_earth(subject.places.geometry, f"--format {format}")
        return lambda trails: write_tracks(trails, earth, sys.stdout, format, first_index)
    file, data = subject.file, None
    if wanted == "all":
        data = {name: values for name, values in file.columns.items() if name != "geometry"}
    elif wanted is not None:
        data = {name: file.column(name) for name in map(str.strip, wanted.split(","))}
    # Text stays bare; the formats for programs carry each trail's index.
    first = first_index if format in ("jsonl", "csv") else None
    return lambda trails: write_trails(
        trails, sys.stdout, format, first_index=first, edge_data=data
    )


def write_records(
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
            print(",".join(map(csv_cell, record.values())))
        else:
            print(*map(printable, as_lines(record)), sep="\n")
