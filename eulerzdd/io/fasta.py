"""FASTA files, read and written record by record, so that a file may be larger than memory."""

from __future__ import annotations

import gzip
import io
import os
import re
import string
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from typing import IO, Any, NamedTuple

from eulerzdd.errors import FileFormatError
from eulerzdd.io.text.decoding import read_text
from eulerzdd.io.text.messages import naming_file, shown

__all__ = ["Record", "read_fasta", "write_fasta"]

_BLOCK = 1 << 22
_WIDTH = 60
_SIGNS = "*-.?_~"  # stops, gaps and unknowns
_LETTERS = (string.ascii_letters + _SIGNS).encode()
_HEADER = re.compile(r"^[ \t]*>(.*)$", re.MULTILINE)
_STRAY = re.compile(rf"[^A-Za-z0-9\s{re.escape(_SIGNS)}]")
_NUMBERED = re.compile(r"^\s*\d+\s+[A-Za-z]|[A-Za-z]\s+\d+\s*$")
_PLAIN_START = re.compile(r"\ufeff?\s*[>;][^\0\ufffd]*")


class Record(NamedTuple):
    """One sequence of a FASTA file."""

    header: str  # without the ">"
    letters: bytes

    @property
    def name(self) -> str:
        """The first word of the header."""
        return "".join(self.header.split(maxsplit=1)[:1])


def read_fasta(
    source: str | os.PathLike[str] | IO[bytes], encoding: str | None = None
) -> Iterator[Record]:
    r"""Yield the records of a FASTA file. A file of one bare line is a record named "sequence".

    Parameters
    ----------
    source
        A path, or a file that is open for bytes. It may be gzipped.
    encoding
        The encoding of a file that has no byte-order mark and is not UTF-8.

    Yields
    ------
    Record
        Each record, as soon as it is read.

    Raises
    ------
    FileFormatError
        If the file is not FASTA, or has a character that is no letter. The message names the line.

    Examples
    --------
    >>> list(read_fasta(io.BytesIO(b">a first\r\nAC\r\ngN\r\n>b\r\n")))
    [Record(header='a first', letters=b'ACgN'), Record(header='b', letters=b'')]
    """
    with naming_file(source), ExitStack() as stack:
        if isinstance(source, str | os.PathLike):
            source = stack.enter_context(open(source, "rb"))
        try:
            yield from _records(_as_text(source, encoding, stack))
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            raise FileFormatError(f"the gzip data is damaged or cut short ({error})") from None


def write_fasta(record: Record, file: IO[str]) -> None:
    """Write a record to an open text file, in lines of 60 letters.

    Examples
    --------
    >>> import sys
    >>> write_fasta(Record("a first", b"ACGT"), sys.stdout)
    >a first
    ACGT
    """
    file.write(f">{record.header}\n")
    for begin in range(0, len(record.letters), _WIDTH << 12):
        block = record.letters[begin : begin + (_WIDTH << 12)].decode("ascii")
        file.write("".join([f"{block[i : i + _WIDTH]}\n" for i in range(0, len(block), _WIDTH)]))


def _as_text(source: Any, encoding: str | None, stack: ExitStack) -> IO[str]:
    """Open the bytes as text. FASTA in UTF-8 is streamed; anything else is decoded whole."""
    stream: Any = io.BufferedReader(source)
    stack.callback(stream.detach)
    if stream.peek().startswith(b"\x1f"):
        stream = stack.enter_context(gzip.GzipFile(fileobj=stream))
    if encoding is not None or not _is_plain(stream.peek(64)):
        stream = io.BytesIO(read_text(stream, encoding))
    text = io.TextIOWrapper(stream, "utf-8", errors="backslashreplace")
    stack.callback(text.detach)
    return text


def _is_plain(start: bytes) -> bool:
    """Whether `start` looks like FASTA in UTF-8. Its last character may be cut, and is ignored."""
    text = start.decode(errors="replace")[:-1]
    return bool(_PLAIN_START.fullmatch(text))


def _records(text: IO[str]) -> Iterator[Record]:
    header, line = None, 1
    parts: list[bytes] = []
    while block := text.read(_BLOCK) + text.readline():
        # Concatenated files have byte-order marks in the middle too, and DOS ends a file with
        # Ctrl-Z.
        block = block.replace("\ufeff", "").removesuffix("\x1a")
        pieces = _HEADER.split(block) if ">" in block else [block]
        for i, piece in enumerate(pieces):
            if i % 2 == 0:
                parts += _letters(piece, line) if header is not None else _bare(piece, line, parts)
                line += piece.count("\n")
                continue
            if header is not None:
                yield _joined(header, parts)
            elif parts:
                raise FileFormatError(f"line {line} has the first '>', but letters come before it")
            header = piece.strip()
    if header is None and not parts:
        raise FileFormatError("the file has no sequence")
    yield _joined("sequence" if header is None else header, parts)


def _joined(header: str, parts: list[bytes]) -> Record:
    """Make a record of `parts`, and empty that list for the next record."""
    record = Record(header, b"".join(parts))
    parts.clear()
    return record


def _letters(lines: str, first: int) -> list[bytes]:
    """Return the letters of some lines. `first` is the number of the first line."""
    letters = lines.encode().translate(None, b"\n \t")
    if not letters.translate(None, _LETTERS):
        return [letters]
    return [letters for _, letters in _checked(lines, first)]


def _bare(lines: str, first: int, before: list[bytes]) -> list[bytes]:
    """Return the letters that come before any header.

    Only one line of them is allowed, since several could be one sequence or one each.
    """
    if lines.lstrip().startswith("@"):
        raise FileFormatError("the file looks like FASTQ; convert it to FASTA")
    found: list[bytes] = []
    for number, letters in _checked(lines, first):
        if before or found:
            raise FileFormatError(
                f"the file is not FASTA: no line that begins with '>' comes before line {number}; "
                "put one such as '>name' before each sequence"
            )
        found.append(letters)
    return found


def _checked(lines: str, first: int) -> Iterator[tuple[int, bytes]]:
    """Yield the number and letters of each line, skipping blank lines and comments.

    Refuse a character that cannot be in a sequence, and a number that may be a position.
    """
    for number, line in enumerate(lines.split("\n"), first):
        if not line.strip() or line.lstrip().startswith((";", "#")):
            continue
        if stray := _STRAY.search(line):
            cure = "a header needs a line of its own" if stray[0] == ">" else "remove it"
            raise FileFormatError(
                f"line {number} has {stray[0]!r}, which is no letter of a FASTA sequence, in "
                f"{shown(line[max(stray.start() - 20, 0) :])}; {cure}"
            )
        if _NUMBERED.search(line):
            raise FileFormatError(
                f"line {number} has a number that may be a position or letters, in {shown(line)}; "
                "remove the number, or the blank beside it"
            )
        yield number, "".join(line.split()).encode()
