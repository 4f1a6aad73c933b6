"""Turns Python's own sequences into the bytes that the kernels take, and back."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
from _eulerzdd import directed as kernels
from numpy.typing import NDArray

from eulerzdd.errors import InputError, InputTypeError
from eulerzdd.labels import numbered
from eulerzdd.sequences.recipe import Recipe

__all__ = [
    "Buffer",
    "Coded",
    "CodedBytes",
    "CodedItems",
    "CodedText",
    "check_fixed_characters",
    "fixed_codes",
]

Buffer: TypeAlias = "bytes | bytearray | memoryview"

_FIRST_PRINTABLE = 32


class Coded(ABC):
    """One sequence, or several end to end, with each letter as a *code* of `width` bytes.

    Attributes
    ----------
    codes : bytes
        The code of each letter in turn.
    fixed : bytes
        The codes of the letters that stay in place.
    decoded_width : int
        The bytes that a letter takes in the user's own form.
    """

    codes: bytes
    fixed = b""
    width = decoded_width = 1

    @property
    def length(self) -> int:
        return len(self.codes) // self.width

    @abstractmethod
    def decode(self, codes: Buffer) -> Any:
        """Turn codes into one sequence of the user's own type."""

    def decode_draws(self, draws: list[Any]) -> Any:
        """Turn a list with the codes of each draw into the result of `shuffles`."""
        for i, codes in enumerate(draws):  # in place, so that only one draw is held twice
            draws[i] = self.decode(codes)
        return draws

    def decode_each(self, codes: Buffer, lengths: NDArray[np.int64], n: int) -> list[list[Any]]:
        """Decode `n` draws of each sequence, given end to end, into one list for each sequence."""
        return kernels.cut_draws(self.decode(codes), lengths, n)


class CodedBytes(Coded):
    """`bytes` or a `bytearray`, which are their own codes."""

    def __init__(self, sequence: bytes | bytearray, recipe: Recipe) -> None:
        self.codes = bytes(sequence)
        self._type = bytearray if isinstance(sequence, bytearray) else bytes
        if recipe.fixed:
            self.fixed = fixed_codes(recipe, np.dtype(np.uint8))
            check_fixed_characters(recipe, np.frombuffer(self.codes, np.uint8))

    def decode(self, codes: Buffer) -> bytes | bytearray:
        return self._type(codes)

    def decode_draws(self, draws: list[Any]) -> Any:
        return draws if self._type is bytes else super().decode_draws(draws)


class CodedText(Coded):
    """A `str`. Its codes are its code points, in one byte each if they all fit."""

    def __init__(self, sequence: str, recipe: Recipe) -> None:
        try:
            self.codes, self._encoding = sequence.encode("latin-1"), "latin-1"
        except UnicodeEncodeError:
            self.codes, self._encoding = sequence.encode("utf-32-le", "surrogatepass"), "utf-32-le"
            self.width = self.decoded_width = 4
        if recipe.fixed:
            self.fixed = fixed_codes(recipe, np.dtype(f"<u{self.width}"), numbers=False)

    def decode(self, codes: Buffer) -> str:
        return str(codes, self._encoding, "surrogatepass")


class CodedItems(Coded):
    """A list or a tuple. Its different letters, the `alphabet`, are numbered as they appear."""

    decoded_width = 8

    def __init__(self, sequence: list[Any] | tuple[Any, ...], recipe: Recipe) -> None:
        self._type = list if isinstance(sequence, list) else tuple
        try:
            self.alphabet, numbers = numbered(sequence)
        except TypeError as error:
            raise InputTypeError(
                f"the letters of a sequence must be hashable: {error}",
                "A nested list that is one-hot needs letter_axis.",
                "For several sequences, use shuffle_each.",
            ) from None
        self.width = 1 if len(self.alphabet) <= 256 else 4
        self.codes = numbers.astype(f"u{self.width}").tobytes()
        if recipe.fixed:
            if all(isinstance(letter, int | np.integer) for letter in self.alphabet):
                check_fixed_characters(recipe, np.array(self.alphabet))
            stay = self._named_by(recipe.fixed)
            places = [i for i, letter in enumerate(self.alphabet) if letter in stay]
            self.fixed = np.array(places, f"u{self.width}").tobytes()

    def _named_by(self, fixed: str | bytes | tuple[Any, ...]) -> set[Hashable]:
        """The letters that `fixed` names.

        A string is one letter if the alphabet has it, such as "NNN" among codons. Otherwise each of
        its characters is a letter, which the sequence may hold as text, as a byte or as a number.
        """
        if isinstance(fixed, tuple):
            return set(fixed)
        if fixed in self.alphabet:
            return {fixed}
        points = list(map(ord, fixed) if isinstance(fixed, str) else fixed)
        return {*points, *map(chr, points), *(bytes([p]) for p in points if p < 256)}

    def decode(self, codes: Buffer) -> Sequence[Any]:
        numbers = memoryview(codes).cast("B" if self.width == 1 else "I")
        return self._type(map(self.alphabet.__getitem__, numbers))


def check_fixed_characters(recipe: Recipe, numbers: NDArray[Any]) -> None:
    """Refuse characters in `fixed` if the sequence's `numbers` are too small to stand for text."""
    fixed = recipe.fixed
    if isinstance(fixed, bytes):
        has_characters = max(fixed) >= _FIRST_PRINTABLE
    else:
        has_characters = any(
            isinstance(letter, str | bytes) and len(letter) == 1 for letter in fixed
        )
    if has_characters and numbers.size and numbers.max() < _FIRST_PRINTABLE:
        raise InputError(
            f"fixed= has characters, but the letters are numbers up to {numbers.max()}",
            "Give the numbers that stay in place, as in fixed=[4].",
        )


def fixed_codes(recipe: Recipe, dtype: np.dtype[Any], *, numbers: bool = True) -> bytes:
    """Pack the fixed letters as integers of `dtype`. A character stands for its code point.

    A letter that does not fit `dtype` cannot occur in the sequence, and is left out. `numbers` is
    false for text. There an integer is refused, since the user most likely meant a position.
    """

    def points() -> Iterator[int]:
        for letter in recipe.fixed:
            if isinstance(letter, str | bytes) and len(letter) == 1:
                yield ord(letter)
            elif isinstance(letter, int | np.integer) and (
                numbers or isinstance(recipe.fixed, bytes)
            ):
                yield int(letter)
            else:
                raise InputError(f"fixed= takes letters, and {letter!r} is not one letter")

    limits = np.iinfo(dtype)
    return np.array([p for p in points() if limits.min <= p <= limits.max], dtype).tobytes()
