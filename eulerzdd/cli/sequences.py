"""The commands on a FASTA file: ``shuffle``, and ``count``, ``list`` and ``sample`` with --word."""

from __future__ import annotations

import gzip
import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import chain, count
from typing import IO, Any

from eulerzdd.cli.inputs import open_input
from eulerzdd.cli.output import write_records
from eulerzdd.cli.report import Exit
from eulerzdd.directed.shuffler import Shuffler
from eulerzdd.errors import InputError
from eulerzdd.io.fasta import Record, read_fasta, write_fasta
from eulerzdd.io.text.escapes import printable
from eulerzdd.runtime.run import Run
from eulerzdd.runtime.seeds import seed_bits
from eulerzdd.sequences import count_shuffles, iter_shuffles

__all__ = ["shuffle", "words"]

_FOR_GRAPHS = (
    "family source circuits rule positions eulerize directed input_format header comments "
    "delimiter columns scheduler checkpoint both_ways lonlat backend approximate edge_data"
)
_BATCH_LETTERS = 1 << 23


def shuffle(options: Namespace) -> Exit:
    """Write `--limit` shuffles of each record as FASTA, to `--output` or standard output."""
    output = None if options.output == "-" else options.output
    if output and os.path.exists(output) and _is_input(options.graph, output):
        raise InputError(f"--output would overwrite the input, {output}; name another file")
    records = _read(options)
    first = next(records)  # A file that cannot be read leaves the output as it was.
    with ExitStack() as stack:
        file = stack.enter_context(_created(output)) if output else sys.stdout
        at_terminal = file.isatty()
        for record, number, letters in _draws(chain([first], records), options):
            header = f"{record.name}_shuffle{number + 1}{record.header[len(record.name) :]}"
            write_fasta(Record(printable(header) if at_terminal else header, letters), file)
    return Exit.DONE


def words(options: Namespace) -> Exit:
    """Write what ``count``, ``list`` or ``sample`` finds, record by record."""
    _check(options)
    write_records(_results(options), options.format, _as_lines)
    return Exit.DONE


def _results(options: Namespace) -> Iterator[dict[str, Any]]:
    run = {"max_memory": options.max_memory, "progress": options.progress}
    if options.command == "sample":
        for record, _, letters in _draws(_read(options), options):
            yield {"name": record.name, "sequence": letters.decode()}
    elif options.command == "count":
        for record in _read(options):
            yield {
                "name": record.name,
                "count": count_shuffles(record.letters, options.word, **run),
            }
    else:
        first, limit = options.offset, options.limit
        for record in _read(options):
            indices = count(first) if limit is None else range(first, first + limit)
            found = iter_shuffles(record.letters, options.word, first, **run)
            for index, letters in zip(indices, found, strict=False):
                yield {"name": record.name, "index": index, "sequence": letters.decode()}


def _as_lines(result: dict[str, Any]) -> list[str]:
    """A result as text: the bare count or sequence."""
    return [str(result["count"]) if "count" in result else result["sequence"]]


def _check(options: Namespace) -> None:
    for name in _FOR_GRAPHS.split():
        if getattr(options, name) not in (None, False):
            raise InputError(f"--{name.replace('_', '-')} is for graphs, and --word reads FASTA")
    if options.format not in ("text", "jsonl", "csv"):
        raise InputError(f"--format {options.format} is for graphs, and --word reads FASTA")
    if options.distinct not in (None, "vertices") or options.method not in (None, "auto", "best"):
        raise InputError("--word takes each different sequence once; drop --distinct and --method")


def _read(options: Namespace) -> Iterator[Record]:
    return read_fasta(open_input(options.graph), options.encoding)


def _created(path: str) -> IO[str]:
    if path.lower().endswith(".gz"):
        return gzip.open(path, "wt", compresslevel=4, encoding="utf-8")
    return open(path, "w", encoding="utf-8")


def _is_input(name: str, path: str) -> bool:
    try:
        return os.path.samestat(os.stat(sys.stdin.fileno() if name == "-" else name), os.stat(path))
    except (OSError, AttributeError):  # standard input is closed, or no file
        return False


def _draws(records: Iterator[Record], options: Namespace) -> Iterator[tuple[Record, int, bytes]]:
    """Each record's numbered shuffles. All are draws of one seed, so no two records share any."""
    seed, n, run = (
        seed_bits(options.seed),
        options.limit,
        Run(options.max_memory, options.threads),
    )
    for place, record in enumerate(records):
        shuffler = Shuffler(record.letters, options.word)
        batch = _BATCH_LETTERS // (len(record.letters) + 100) + run.cores
        for done in range(0, n, batch):
            drawn = shuffler.draw(seed, place * n + done, min(batch, n - done), run)
            for number, letters in enumerate(drawn, done):
                yield record, number, letters
