"""What a long count sees of its checkpoint. io/store/directory.py keeps one on disk."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Ints

__all__ = ["Checkpoint", "Journal", "Words"]

Words = NDArray[np.uint64]


class Journal:
    """The state of one count: a position and some arrays. This base class keeps nothing."""

    @property
    def begun(self) -> bool:
        """Whether there is something to `read`."""
        return False

    @property
    def due(self) -> bool:
        """Whether it is time to `write`."""
        return False

    def read(self, end: int) -> tuple[int, Iterator[Words]] | None:
        """The last position written, which is at most `end`, and its arrays, flat."""
        return None

    def write(self, position: int, parts: Iterable[Words]) -> None:
        """Replace the state, whole or not at all."""

    def finish(self, position: int, parts: Iterable[Words]) -> None:
        """Write the final state, unless the count was so quick that redoing it costs nothing."""


class Checkpoint(Protocol):
    def journal(self, method: str, ends: Ints) -> Journal:
        """The journal of counting this graph, numbered this way, by this method."""
