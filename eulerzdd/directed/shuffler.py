"""A sequence as the kernels take it, and its shuffles."""

from __future__ import annotations

import operator
from collections.abc import Hashable
from typing import Any, Generic, TypeVar

import numpy as np
from _eulerzdd import directed as kernels

from eulerzdd.errors import InputError, InputTypeError, ResourceLimitError
from eulerzdd.graph import Ints, Multigraph
from eulerzdd.labels import numbered
from eulerzdd.runtime.run import Run
from eulerzdd.units import format_count

__all__ = ["Letters", "Shuffler", "threads_for"]

Letters = TypeVar("Letters", str, bytes, bytearray, list[Any], tuple[Any, ...])

_TYPES = (str, bytes, bytearray, list, tuple)
_MAX_LETTERS = 2**31 - 2
_LETTERS_PER_THREAD = 20_000  # fewer take less time than starting one
_SMALL_BYTES = 1 << 20  # less is not worth asking the system how much is free
_BYTES_PER_DRAW = 100  # beside its letters


class Shuffler(Generic[Letters]):
    """A sequence and a word length. Each letter is `width` bytes of `codes`."""

    def __init__(self, sequence: Letters, k: int) -> None:
        if not isinstance(sequence, _TYPES):
            raise InputTypeError(
                f"a sequence is a str, bytes, a list or a tuple, not {type(sequence).__name__}; "
                "convert it with str() or list()"
            )
        if (k := operator.index(k)) < 1:
            raise InputError(f"a word has at least 1 letter, not {k}")
        if len(sequence) > _MAX_LETTERS:
            raise ResourceLimitError(
                f"the sequence has {len(sequence):,} letters, and the limit is {_MAX_LETTERS:,}; "
                "shuffle it in parts"
            )
        self.sequence: Letters = sequence
        self.overlap = min(k - 1, len(sequence))
        self._alphabet: tuple[Hashable, ...] = ()
        self._draws: kernels.Draws | None = None
        self._codes, self._width = self._encode()

    def graph(self) -> Multigraph:
        """A digraph whose trails from vertex 0, as sequences of vertices, are the shuffles.

        Arc i is the word at position i. Words of one letter would all be loops at one vertex, so
        each is two arcs, to a vertex for the letter and back.
        """
        words = kernels.number_words(self._codes, self._width, self._length_of_vertex)
        if self._length_of_vertex != self.overlap:
            words = np.insert(words + 1, np.arange(len(words) + 1), 0)
        ends = np.column_stack([words[:-1], words[1:]])
        return Multigraph(int(words.max()) + 1, ends, directed=True)

    def spell(self, darts: Ints) -> Letters:
        """The sequence of a trail of `graph`."""
        codes = np.frombuffer(self._codes, dtype=f"u{self._width}")
        words = darts >> 1 if self._length_of_vertex == self.overlap else darts[::2] >> 2
        letters = [codes[: self.overlap], codes[self.overlap :][words]]
        return self._decode(np.concatenate(letters).tobytes())

    def draw(self, seed: int, first: int, n: int, run: Run) -> list[Letters]:
        """Draws number `first` and on of the 64-bit `seed`."""
        length = len(self.sequence)
        needed = n * (_BYTES_PER_DRAW + length * (8 if self._alphabet else self._width))
        if needed > _SMALL_BYTES or run.max_memory:
            what = f"a list of {format_count(n)} shuffles of {length:,} letters"
            run.require(what, needed)
        if self._draws is None:
            self._draws = kernels.sequence_draws(self._codes, self._width, self.overlap)
        draws: list[Any] = self._draws.take(seed, first, n, threads_for(n, length, run))
        if not isinstance(self.sequence, bytes):
            for i, codes in enumerate(draws):  # in place, so that only one is held twice
                draws[i] = self._decode(codes)
        return draws

    @property
    def _length_of_vertex(self) -> int:
        return self.overlap or min(len(self.sequence), 1)

    def _encode(self) -> tuple[bytes, int]:
        sequence = self.sequence
        if isinstance(sequence, str):
            try:
                return sequence.encode("latin-1"), 1
            except UnicodeEncodeError:
                return sequence.encode("utf-32-le", "surrogatepass"), 4
        if isinstance(sequence, (bytes, bytearray)):
            return bytes(sequence), 1
        try:
            self._alphabet, codes = numbered(sequence)
        except TypeError as error:
            raise InputTypeError(f"the letters of a sequence must be hashable: {error}") from None
        width = 1 if len(self._alphabet) <= 256 else 4
        return codes.astype(f"u{width}").tobytes(), width

    def _decode(self, codes: bytes) -> Letters:
        sequence = self.sequence
        if isinstance(sequence, str):
            return codes.decode("latin-1" if self._width == 1 else "utf-32-le", "surrogatepass")
        if isinstance(sequence, bytes):
            return codes
        if isinstance(sequence, bytearray):
            return bytearray(codes)
        numbers = memoryview(codes).cast("B" if self._width == 1 else "I")
        letters = map(self._alphabet.__getitem__, numbers)
        return list(letters) if isinstance(sequence, list) else tuple(letters)


def threads_for(draws: int, length: int, run: Run) -> int:
    """As many threads as the work repays."""
    useful = draws * length // _LETTERS_PER_THREAD
    return min(useful, draws, run.cores) if useful > 1 else 1
