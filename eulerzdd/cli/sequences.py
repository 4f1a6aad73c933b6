"""The commands on a FASTA file: ``shuffle``, and ``count``, ``list`` and ``sample`` with --word."""

from __future__ import annotations

import gzip
import re
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import chain, count
from typing import IO, Any

from eulerzdd.cli.inputs import open_input
from eulerzdd.cli.output import write_records
from eulerzdd.cli.report import Exit, note
from eulerzdd.errors import FileFormatError, InputError
from eulerzdd.io.fasta import Record, read_fasta, write_fasta
from eulerzdd.io.text.escapes import printable
from eulerzdd.runtime.run import Run
from eulerzdd.runtime.seeds import seed_bits
from eulerzdd.sequences import count_shuffles, iter_shuffles
from eulerzdd.sequences.draws import BYTES_PER_DRAW, Shuffler, draw_each
from eulerzdd.sequences.encoding import encode
from eulerzdd.sequences.recipe import Recipe

__all__ = ["shuffle", "words"]

_FOR_GRAPHS = (
    "family source circuits rule positions eulerize directed input_format header comments "
    "delimiter columns scheduler checkpoint both_ways lonlat backend approximate edge_data "
    "network layer crs split snap one_pen"
)
_BATCH_BYTES = 1 << 23  # the size of the draws that one call makes together
_ONLY_IN_PROTEINS = re.compile(rb"[EFILPQefilpq]")


def shuffle(options: Namespace) -> Exit:
    """Write `--limit` shuffles of each record as FASTA, to `--output` or standard output."""
    output = None if options.output == "-" else options.output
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
    limits = {"max_memory": options.max_memory, "progress": options.progress}
    if options.command == "sample":
        for record, _, letters in _draws(_read(options), options):
            yield {"name": record.name, "sequence": letters.decode()}
    elif options.command == "count":
        for record in _read(options):
            number = count_shuffles(
                record.letters,
                options.word,
                circular=options.circular,
                fixed=options.fixed,
                **limits,
            )
            yield {"name": record.name, "count": number}
    else:
        first, limit = options.offset, options.limit
        for record in _read(options):
            indices = count(first) if limit is None else range(first, first + limit)
            found = iter_shuffles(record.letters, options.word, first, **limits)
            for index, letters in zip(indices, found, strict=False):
                yield {"name": record.name, "index": index, "sequence": letters.decode()}


def _as_lines(result: dict[str, Any]) -> list[str]:
    """Format a result as text: only the count or the sequence, without the record's name."""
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
    """Yield the FASTA records. Warn once if a record has runs of N that a shuffle would scatter."""
    # A user who fixes N has most likely overlooked n, and the other way round. One who fixes other
    # letters has made a choice.
    loose = b"Nn".translate(None, (options.fixed or "").encode())
    is_noted = options.command == "list" or (options.fixed is not None and len(loose) != 1)
    for record in read_fasta(open_input(options.graph), options.encoding):
        if not is_noted and (gap := _gap_letter(record.letters, loose)):
            is_noted = True
            note(
                f"the record {record.name!r} has runs of {gap}, which are shuffled like any "
                "letters. --fixed Nn keeps them in place."
            )
        yield record


def _gap_letter(letters: bytes, unknown: bytes) -> str | None:
    """Find one of the `unknown` bases that occurs in a run. In a protein, N is asparagine."""
    for base in unknown:
        # A search for one byte is many times faster than one for two.
        if base in letters and bytes([base, base]) in letters:
            return None if _ONLY_IN_PROTEINS.search(letters) else chr(base)
    return None


def _created(path: str) -> IO[str]:
    if path.lower().endswith(".gz"):
        return gzip.open(path, "wt", compresslevel=4, encoding="utf-8")
    return open(path, "w", encoding="utf-8")


def _draws(records: Iterator[Record], options: Namespace) -> Iterator[tuple[Record, int, bytes]]:
    """Yield ``(record, number, letters)`` for each shuffle of each record.

    The shuffles are the ones that `shuffle_each` would draw for the whole file. They are drawn a
    batch at a time, so that the file may be larger than memory.
    """
    recipe = Recipe(options.word, options.circular, options.fixed)
    seed, n, first = seed_bits(options.seed), options.limit, 0
    run = Run(options.max_memory, options.threads)
    room = min(_BATCH_BYTES, run.memory // 4)
    for batch in _batches(records, room // max(n, 1)):
        if len(batch) > 1:
            drawn = draw_each([record.letters for record in batch], recipe, seed, first, n, run)
        else:
            drawn = [
                _draws_of_one(batch[0].letters, recipe, seed, range(first, first + n), room, run)
            ]
        for record, shuffles in zip(batch, drawn, strict=True):
            for number, letters in enumerate(shuffles):
                yield record, number, letters
        first += n * len(batch)


def _batches(records: Iterator[Record], room: int) -> Iterator[list[Record]]:
    """Group the records so that one draw of each record in a batch fits in `room` bytes in all.

    A record that is larger than `room` is a batch by itself.
    """
    batch: list[Record] = []
    used = 0
    try:
        for record in records:
            size = len(record.letters) + BYTES_PER_DRAW
            if batch and used + size > room:
                yield batch
                batch, used = [], 0
            batch.append(record)
            used += size
            if used > room:  # yield a huge record now, before the next is read into memory
                yield batch
                batch, used = [], 0
    except (FileFormatError, OSError):
        if batch:  # the records before the fault still get their shuffles
            yield batch
        raise
    if batch:
        yield batch


def _draws_of_one(
    letters: bytes, recipe: Recipe, seed: int, numbers: range, room: int, run: Run
) -> Iterator[bytes]:
    """Yield the draws of one sequence that have these `numbers`, a few at a time.

    Each call draws as many as fit in `room` bytes, or one for each core if that is more and memory
    allows it.
    """
    shuffler, size = Shuffler(encode(letters, recipe), recipe), len(letters) + BYTES_PER_DRAW
    step = max(room // size, min(run.cores, run.memory // size), 1)
    for first in numbers[::step]:
        yield from shuffler.draw(seed, first, min(step, numbers.stop - first), run)
