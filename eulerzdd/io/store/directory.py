"""A directory from which a long count resumes. docs/saved-format.md describes its files."""

from __future__ import annotations

import hashlib
import os
import time
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from eulerzdd.errors import FileFormatError
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.io.store.container import Container
from eulerzdd.runtime.journal import Journal, Words

__all__ = ["Directory"]

# A checkpoint also depends on the order search, the key layout, and the order of primes and terms.
# A change to any of them needs a new version.
_FORMAT = Container("checkpoint", b"\x89EZCK\r\n\x1a", 1)

_MIN_INTERVAL = 2.0  # seconds
_WORK_PER_WRITE = 20  # so that writing takes at most a twentieth of the time


class Directory:
    """The checkpoint of counting the circuits of one closed graph."""

    def __init__(self, path: str | os.PathLike[str], closed: Multigraph) -> None:
        self._path, self._closed = Path(path), closed

    def claim(self) -> None:
        """Create the directory for this graph, or check that it belongs to this graph.

        Raise `FileFormatError` if it holds another graph's checkpoint.
        """
        path, closed = self._path, self._closed
        self._path.mkdir(parents=True, exist_ok=True)
        manifest = self._path / "graph.checkpoint"
        identity = {"graph": _digest(closed.ends), "directed": closed.directed}
        if not manifest.exists():
            _FORMAT.write(manifest, identity, [])
        elif _FORMAT.read(manifest)[0] != identity:
            raise FileFormatError(
                f"the checkpoint {os.fspath(path)!r} belongs to another graph or source",
                "Give this count a directory of its own.",
            )
        for draft in self._path.glob(".*.checkpoint.*.tmp"):  # left by a run that was killed
            draft.unlink(missing_ok=True)

    def journal(self, method: str, ends: Ints) -> Journal:
        return _FileJournal(self._path / f"{method}-{_digest(ends)[:32]}.checkpoint")


def _digest(ends: Ints) -> str:
    return hashlib.sha256(ends.tobytes()).hexdigest()


class _FileJournal(Journal):
    """A journal in one file. The slower a write is, the later the next one is due."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._due = time.monotonic() + _MIN_INTERVAL

    @property
    def begun(self) -> bool:
        return self._path.exists()

    @property
    def due(self) -> bool:
        return time.monotonic() >= self._due

    def read(self, end: int) -> tuple[int, Iterator[Words]] | None:
        if not self.begun:
            return None
        header, blocks = _FORMAT.read(self._path)
        position = header.get("position")
        if header.get("name") != self._path.name:
            raise _FORMAT.damaged(self._path, "it was written for another count")
        if type(position) is not int or not 0 <= position <= end:
            raise _FORMAT.damaged(self._path, "its position is outside the count")
        return position, (block.view(np.uint64) for block in blocks)

    def write(self, position: int, parts: Iterable[Words]) -> None:
        began = time.monotonic()
        _FORMAT.write(self._path, {"name": self._path.name, "position": position}, parts)
        now = time.monotonic()
        self._due = now + max(_MIN_INTERVAL, _WORK_PER_WRITE * (now - began))

    def finish(self, position: int, parts: Iterable[Words]) -> None:
        if self.due or self.begun:
            self.write(position, parts)
