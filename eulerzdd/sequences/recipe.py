"""The arguments that say which rearrangements of a sequence are its shuffles."""

from __future__ import annotations

import operator
from collections.abc import Hashable, Iterable
from typing import Any, TypeAlias

import numpy as np

from eulerzdd.errors import InputError, InputTypeError, ResourceLimitError

__all__ = ["Fixed", "Recipe", "integer"]

Fixed: TypeAlias = "Iterable[Hashable] | int | None"

_MAX_LETTERS = 2**31 - 2


class Recipe:
    """The checked arguments `k`, `circular`, `fixed` and `letter_axis`.

    Attributes
    ----------
    overlap : int
        The letters that two consecutive words share, k - 1.
    fixed : str, bytes or tuple
        The letters that stay in place.
    """

    def __init__(
        self, k: int, circular: bool = False, fixed: Fixed = None, letter_axis: int | None = None
    ) -> None:
        if (k := integer("k", k)) < 1:
            raise InputError(f"a word has at least 1 letter, not {k}")
        self.overlap = k - 1 if k <= _MAX_LETTERS else _MAX_LETTERS
        self.circular = bool(circular)
        self.fixed = () if fixed is None else _listed(fixed)
        self.letter_axis = None if letter_axis is None else integer("letter_axis", letter_axis)

    def check_length(self, letters: int) -> None:
        """Refuse a sequence that is too long for the kernels.

        The limit is lower for a circular sequence, since its first k - 1 letters are appended to
        it.
        """
        limit = _MAX_LETTERS - (self.overlap if self.circular and self.overlap < letters else 0)
        if letters > limit:
            raise ResourceLimitError(
                f"the sequence has {letters:,} letters, and the limit is {limit:,}",
                "Shuffle it in parts.",
            )


def integer(name: str, value: Any) -> int:
    """Return the argument `name` as an `int`, or refuse it."""
    try:
        return operator.index(value)
    except TypeError:
        raise InputTypeError(f"{name} must be an integer, not {value!r}") from None


def _listed(fixed: Any) -> str | bytes | tuple[Any, ...]:
    if isinstance(fixed, str | bytes):
        return fixed
    if isinstance(fixed, bytearray):
        return bytes(fixed)
    if hasattr(fixed, "tolist"):  # an array, or one of its numbers
        fixed = fixed.tolist()
    letters = tuple(fixed) if isinstance(fixed, Iterable) else (fixed,)
    is_mask = len(letters) > 2 and all(isinstance(letter, bool | np.bool_) for letter in letters)
    if is_mask or isinstance(fixed, bool):
        raise InputTypeError(
            f"fixed= takes the letters that stay in place, not a {'mask' if is_mask else 'flag'}",
            'Give letters, as in fixed="Nn" or fixed=[4].',
        )
    try:
        hash(letters)
    except TypeError as error:
        raise InputTypeError(f"the letters of fixed= must be hashable: {error}") from None
    return letters
