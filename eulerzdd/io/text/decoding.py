"""From a path or a stream to clean UTF-8 text. Every graph, position and trail file enters here."""

from __future__ import annotations

import codecs
import gzip
import io
import os
import re
import warnings
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any, TypeAlias

from eulerzdd.errors import FileFormatError, InputError, InputTypeError
from eulerzdd.io.text import sizes
from eulerzdd.wording import option, say

__all__ = ["Input", "Source", "as_text", "line_at", "opened", "path_of", "read_text", "suffix_of"]

Source: TypeAlias = "str | os.PathLike[str] | IO[bytes] | IO[str]"

_BLOCK = 1 << 22
_SAMPLE = 1 << 16

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = {
    b"PK\x03\x04": ("a ZIP archive or a spreadsheet", "Unpack it, or save it as CSV."),
    b"\xd0\xcf\x11\xe0": ("an Excel workbook", "Save it as CSV."),
    b"BZh91AY": ("compressed with bzip2", "Unpack it, or use gzip."),
    b"\xfd7zXZ": ("compressed with xz", "Unpack it, or use gzip."),
    b"\x28\xb5\x2f\xfd": ("compressed with Zstandard", "Unpack it, or use gzip."),
}
_CODE_PAGES = ("cp1252", "cp932", "latin-1")
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,99}encoding\s*=\s*["']([\w.-]+)""")


def path_of(source: Source) -> str | None:
    """Return the path of a file that is given by one, or that was opened from one."""
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return os.fsdecode(name) if isinstance(name, str | os.PathLike) else None


def suffix_of(source: Source) -> str:
    """Return the file name's extension in lower case, past any ``.gz``; empty if there is none."""
    return os.path.splitext((path_of(source) or "").lower().removesuffix(".gz"))[1]


class Input:
    """An open file whose beginning, `head`, can be looked at before it is read."""

    def __init__(self, stream: IO[Any], encoding: str | None) -> None:
        self._stream = stream
        self.encoding = encoding if isinstance(stream.read(0), bytes) else "utf-8"
        self.head = self._next_block()
        while b"\n" not in self.head and len(self.head) < _SAMPLE and (more := self._next_block()):
            self.head += more

    def whole(self, check: Callable[[int], None] | None = None) -> bytes:
        """Read the whole file, and decompress it if it is gzipped.

        `check` is called with each size as soon as it is known, and raises if that is too large.
        """
        check = check or _check_size
        with suppress(OSError, AttributeError):  # Not every stream has a size.
            check(os.fstat(self._stream.fileno()).st_size)
        data = _drain(self._stream, check, self.head)
        return _gunzip(data, check) if data.startswith(b"\x1f\x8b") else data

    def lines(self, longest: int) -> Iterator[bytes]:
        """Yield each line as soon as it has arrived.

        A line that grows past `longest` bytes is yielded without waiting for its end.
        """
        block, rest = self.head, b""
        while block:
            *lines, rest = (rest + block).splitlines(keepends=True)
            if rest.endswith(b"\n") or len(rest) > longest:
                lines, rest = [*lines, rest], b""
            yield from lines
            block = self._next_block()
        yield rest

    def _next_block(self) -> bytes:
        """Read the bytes that have arrived, without waiting for a full block."""
        return _as_bytes(getattr(self._stream, "read1", self._stream.read)(_SAMPLE))


@contextmanager
def opened(source: Source, encoding: str | None = None) -> Iterator[Input]:
    if encoding is not None and not _is_encoding(encoding):
        raise InputError(f"unknown encoding {encoding!r}", "Try utf-8, utf-16, cp1252 or cp932.")
    if isinstance(source, str | os.PathLike):
        if "\0" in os.fsdecode(source):
            raise InputError("the path has a NUL character")
        with open(source, "rb") as file:
            yield Input(file, encoding)
    elif hasattr(source, "read"):
        try:
            yield Input(source, encoding)
        except UnicodeDecodeError as error:
            cause = f"the file was opened as text, but is not valid {error.encoding}"
            raise FileFormatError(cause, "Pass its path, or open it in binary mode.") from None
    else:
        raise InputTypeError(f"expected a path or an open file, not {type(source).__name__}")


def read_text(source: Source, encoding: str | None = None) -> bytes:
    """Read a whole file, decompress it, and return it as clean UTF-8 (see `as_text`)."""
    with opened(source, encoding) as file:
        return as_text(file.whole(), file.encoding)


def as_text(data: bytes, encoding: str | None) -> bytes:
    """Convert `data` to valid UTF-8, with ``\\n`` line ends and no byte-order mark."""
    for magic, (what, way_out) in _NOT_TEXT.items():
        if data.startswith(magic):
            raise FileFormatError(f"the file is {what}", way_out)

    raw, data = data, _as_utf8(data, encoding)
    _check_size(len(data))
    if not data.isascii():
        data = data.replace(codecs.BOM_UTF8, b"")  # Concatenated files have marks inside.
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if b"\0" in data:
        raise FileFormatError(
            f"line {line_at(data, data.index(0))} has a NUL byte: the file is not text",
            *_another_encoding(raw, ("utf-16-le", "utf-32-le", "utf-32-be")),
        )
    return data.removesuffix(b"\x1a")  # The end-of-file mark of DOS.


def line_at(data: bytes, offset: int) -> int:
    """The number of the line that holds `offset`."""
    return data.count(b"\n", 0, offset) + 1


def _check_size(size: int) -> None:
    sizes.check_limit(size, sizes.MAX_BYTES, "bytes of text")


def _as_bytes(block: str | bytes) -> bytes:
    return block.encode(errors="surrogatepass") if isinstance(block, str) else block


def _drain(
    stream: IO[Any] | gzip.GzipFile, check: Callable[[int], None], head: bytes = b""
) -> bytes:
    content = io.BytesIO()
    content.write(head)
    check(len(head))
    while block := stream.read(_BLOCK):
        content.write(_as_bytes(block))
        check(content.tell())
    return content.getvalue()


def _gunzip(data: bytes, check: Callable[[int], None]) -> bytes:
    try:
        return _drain(gzip.GzipFile(fileobj=io.BytesIO(data)), check)
    except (OSError, EOFError, zlib.error) as error:
        raise FileFormatError(f"the gzip data is damaged or cut short ({error})") from None


def _is_encoding(name: str) -> bool:
    try:
        "a".encode(name)
    except (LookupError, TypeError, ValueError):
        return False
    return True


def _as_utf8(data: bytes, asked: str | None) -> bytes:
    marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    encoding = marked or asked or _unmarked_utf16(data)
    if encoding is None and data.isascii() and b"\x1b$B" not in data[:_SAMPLE]:
        return data
    encoding = encoding or _unmarked_encoding(data)
    try:
        return data.decode(encoding).encode()
    except UnicodeError as error:
        line = line_at(data, getattr(error, "start", 0))
        advice = _another_encoding(data, ("utf-8", *_CODE_PAGES))
        raise FileFormatError(f"line {line} is not valid {encoding}", *advice) from None


def _another_encoding(data: bytes, candidates: tuple[str, ...]) -> list[str]:
    """Return a way out that names the first of `candidates` in which `data` is text, if any.

    A file with a byte-order mark gets none, since the mark would override the option.
    """
    for name in () if data.startswith(tuple(_BYTE_ORDER_MARKS)) else candidates:
        if (text := _decoded(data, name)) and "\0" not in text and re.search(r"[ -~]", text):
            return [say("Name the file's encoding, as in {}.", option("encoding", name))]
    return []


def _unmarked_utf16(data: bytes) -> str | None:
    """Recognise UTF-16 without a byte-order mark, and return its name or None.

    Delimiters and line ends are ASCII, which UTF-16 pads with a zero byte. So zeros gather at
    either the even or the odd offsets.
    """
    sample = data[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if abs(even - odd) * 16 <= len(sample):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None


def _unmarked_encoding(data: bytes) -> str:
    """Work out the encoding of a file that has no byte-order mark.

    Take the one that an XML declaration names, or UTF-8 if that is valid. Otherwise take, with a
    warning, the first code page that gives plausible text.
    """
    if data.isascii():  # ASCII gets here only if it has the escape that opens Japanese text.
        return "iso2022_jp"
    declared = _XML_ENCODING.match(data[:_SAMPLE])
    name = declared[1].decode() if declared else "utf-8"
    if _is_encoding(name) and not name.lower().startswith("utf"):
        return name
    try:
        data.decode()
    except UnicodeDecodeError as error:
        first = error.start
    else:
        return "utf-8"
    # Guess a code page only if almost all before the first bad byte is ASCII. Bad bytes after real
    # multi-byte UTF-8 mean damage, or concatenated files.
    if len(data[:first].decode()) + 2 > first:
        for encoding in ("cp932", "euc_jp", "cp1252"):
            looks_right = _looks_western if encoding == "cp1252" else _looks_japanese
            text = _decoded(data, encoding)
            if text and looks_right("".join(_FOREIGN_RUN.findall(text, 0, first + _SAMPLE))):
                text = (
                    "the file is not UTF-8 and was read as {}; {} confirms that, or names another"
                )
                warnings.warn(say(text, encoding, option("encoding", encoding)), UnicodeWarning, 2)
                return encoding
    raise FileFormatError(
        f"line {line_at(data, first)} is not UTF-8 (byte 0x{data[first]:02x}), and the code page "
        "is unclear",
        *_another_encoding(data, _CODE_PAGES),
    )


# A run of non-ASCII characters, with the ASCII character on each side of it.
_FOREIGN_RUN = re.compile(r"[\0-\x7f]?[^\0-\x7f]+[\0-\x7f]?")


def _looks_japanese(text: str) -> bool:
    """Whether the non-ASCII characters look Japanese.

    Most must be kana or common kanji. Few may stand alone after a Latin letter, as a misread
    accented letter would.
    """
    foreign = re.findall(r"[^\0-\x7f]", text)
    common = sum(b"\x81\x40" <= c.encode("cp932", "replace") <= b"\x98\x72" for c in foreign)
    inside_words = len(re.findall(r"[A-Za-z][^\0-\x7f](?![^\0-\x7f])", text))
    return common >= 0.8 * len(foreign) and 2 * inside_words < len(foreign)


def _looks_western(text: str) -> bool:
    """Whether the non-ASCII characters look Western European.

    They must be accented letters or common signs, with fewer than four such letters in a row, and
    without the pairs that UTF-8 gives when it is misread.
    """
    return not re.search(
        r"[^\0-\x7fÀ-ÿŒœŠšŽž\xa0¡¿£§©«®°±²µ·ªº»½€–—‘’“”„…•™]|[À-ÿ]{4}|Ã[\xa0-¿]", text
    )
