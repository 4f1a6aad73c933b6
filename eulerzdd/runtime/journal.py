"""The interface through which a long count saves and resumes its state.

io/store/directory.py implements it on disk.
"""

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
        """Return the last position written, at most `end`, and its arrays, flattened; or None."""
        return None

    def write(self, position: int, parts: Iterable[Words]) -> None:
        """Replace the saved state atomically."""

    def finish(self, position: int, parts: Iterable[Words]) -> None:
        """Write the final state, unless the count was so quick that redoing it costs nothing."""


class Checkpoint(Protocol):
    def journal(self, method: str, ends: Ints) -> Journal:
        """Return the journal for a count by `method` of the graph with exactly these `ends`."""
