"""The envelope of saved sets and checkpoints: versioned, checksummed, and written atomically.

A file is 8 magic bytes, a 4-byte version, and blocks. A block is an 8-byte length, that many bytes,
and the CRC-32 of everything in the file before it, checksums aside. A length of all ones, with its
checksum, ends the file. Numbers are little-endian.
"""

from __future__ import annotations

import json
import os
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from eulerzdd.errors import FileFormatError
from eulerzdd.io.atomic import replacing

__all__ = ["Container"]

_END = 2**64 - 1
_CHUNK = 1 << 26  # Read and write this many bytes at a time, so that Ctrl-C is noticed.


@dataclass(frozen=True)
class Container:
    """One kind of binary file. Its first block is a JSON object, and the others are arrays.

    `version` is the newest that can be read, and the default for writing. A caller may write an
    older one, so that older releases can read the file.
    """

    kind: str
    magic: bytes
    version: int

    def write(
        self,
        path: str | os.PathLike[str],
        header: dict[str, Any],
        arrays: Iterable[NDArray[Any]],
        version: int | None = None,
    ) -> None:
        """Replace the file at `path`. If anything fails, it stays as it was."""
        if os.path.exists(path) and not os.path.isfile(path):
            raise OSError(f"cannot save to {os.fspath(path)!r}: it is not a regular file")
        with replacing(path) as file:
            self._write(file, version or self.version, header, arrays)

    def _write(
        self, file: IO[bytes], version: int, header: dict[str, Any], arrays: Iterable[NDArray[Any]]
    ) -> None:
        checksum = 0

        def put(data: bytes | memoryview) -> None:
            nonlocal checksum
            for begin in range(0, len(data), _CHUNK):
                checksum = zlib.crc32(data[begin : begin + _CHUNK], checksum)
                file.write(data[begin : begin + _CHUNK])

        def put_block(length: int, data: bytes | memoryview) -> None:
            put(length.to_bytes(8, "little"))
            put(data)
            file.write(checksum.to_bytes(4, "little"))

        put(self.magic + version.to_bytes(4, "little"))
        text = json.dumps(header, separators=(",", ":")).encode()
        put_block(len(text), text)
        for array in arrays:
            put_block(array.nbytes, array.reshape(-1).view(np.uint8).data)
        put_block(_END, b"")

    def read(
        self, path: str | os.PathLike[str]
    ) -> tuple[dict[str, Any], Iterator[NDArray[np.uint8]]]:
        """Return the header, and an iterator over the other blocks.

        Each block's checksum is verified before the block is yielded.
        """
        blocks = self._blocks(path)
        first = next(blocks, np.zeros(0, dtype=np.uint8))
        try:
            header = json.loads(first.tobytes())
        except (ValueError, RecursionError):
            header = None
        if not isinstance(header, dict):
            raise self.damaged(path, "its header is not a JSON object")
        return header, blocks

    def damaged(self, path: str | os.PathLike[str], how: str) -> FileFormatError:
        return FileFormatError(f"the {self.kind} {os.fspath(path)!r} is damaged: {how}")

    def _blocks(self, path: str | os.PathLike[str]) -> Iterator[NDArray[np.uint8]]:
        with open(path, "rb") as file:
            size, checksum = os.fstat(file.fileno()).st_size, 0

            def get(length: int) -> NDArray[np.uint8]:
                nonlocal checksum
                if length > size - file.tell():
                    raise self.damaged(path, "it is truncated, or a length was altered")
                data = np.zeros(length, dtype=np.uint8)
                for begin in range(0, length, _CHUNK):
                    chunk = data[begin : begin + _CHUNK].data
                    file.readinto(chunk)
                    checksum = zlib.crc32(chunk, checksum)
                return data

            def number(length: int) -> int:
                return int.from_bytes(get(length).tobytes(), "little")

            if not self.magic.startswith(file.peek()[: len(self.magic)]):
                raise FileFormatError(f"{os.fspath(path)!r} is not a {self.kind} of eulerzdd")
            get(len(self.magic))
            if not 1 <= (version := number(4)) <= self.version:
                newer = version > self.version
                raise FileFormatError(
                    f"the {self.kind} {os.fspath(path)!r} has format version {version}, and this "
                    f"eulerzdd reads up to version {self.version}"
                    + ": it is from a newer release, so upgrade"
                    * newer
                )
            while True:
                length = number(8)
                block = get(0 if length == _END else length)
                if file.read(4) != checksum.to_bytes(4, "little"):
                    raise self.damaged(path, "a checksum is wrong, so it was altered or truncated")
                if length == _END:
                    break
                yield block
            if file.read(1):
                raise self.damaged(path, "it goes on after its end")
