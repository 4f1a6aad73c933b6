"""Writes the command's results: trails, or records of named values."""

from __future__ import annotations

import json
import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from eulerzdd.errors import InputError
from eulerzdd.io.atomic import check_writable
from eulerzdd.io.formats import TRACK_FORMATS
from eulerzdd.io.text.escapes import printable
from eulerzdd.io.text.names import csv_cell
from eulerzdd.io.trails.writer import Written, write_trails

if TYPE_CHECKING:
    from eulerzdd.cli.subject import Subject

__all__ = ["check_outputs", "trail_writer", "write_records"]


def check_outputs(options: Namespace) -> None:
    """Refuse, before any work, an output file that cannot be written or that is an input."""
    paths = [*(options.outputs or ()), options.output, options.picture]
    for path in (path for path in paths if path not in (None, "-")):
        check_writable(path)
        for source in filter(None, (options.graph, options.positions)):
            if _is_same_file(path, source):
                raise InputError(f"{path} is the input, and would be lost", "Choose another name.")


def _is_same_file(path: str, source: str) -> bool:
    with suppress(OSError, ValueError, AttributeError):  # Either may be missing or closed.
        status = os.stat(sys.stdin.fileno() if source == "-" else source)
        return os.path.isfile(path) and os.path.samestat(os.stat(path), status)
    return False


def trail_writer(subject: Subject, first_index: int | None = None) -> Callable[[Written], object]:
    """Return a function that prints trails in the format that the options ask for.

    Missing positions or columns are reported now, before the work of finding the trails.
    """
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
    # Only JSON lines and CSV, which programs read, give each trail's index.
    first = first_index if format in ("jsonl", "csv") else None
    return lambda trails: write_trails(
        trails, sys.stdout, format, first_index=first, edge_data=data
    )


def write_records(
    records: Iterable[dict[str, Any]],
    format: str,
    as_lines: Callable[[dict[str, Any]], Iterable[str]],
) -> None:
    """Print records as JSON lines, as CSV, or as the text that `as_lines` gives for each."""
    for position, record in enumerate(records):
        if format == "jsonl":
            print(json.dumps(record))
        elif format == "csv":
            if not position:
                print(",".join(record))
            print(",".join(map(csv_cell, record.values())))
        else:
            print(*map(printable, as_lines(record)), sep="\n")
