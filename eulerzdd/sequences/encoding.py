"""Finds out what kind of sequence a user gave, and encodes it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from eulerzdd.errors import Error, InputError, InputTypeError
from eulerzdd.sequences.arrays import as_array, encode_array, is_array
from eulerzdd.sequences.letters import Coded, CodedBytes, CodedItems, CodedText
from eulerzdd.sequences.recipe import Recipe
from eulerzdd.wording import note

__all__ = ["Group", "encode", "encode_groups", "encode_one"]

# Sequences end to end, and the length of each.
Group: TypeAlias = tuple[Coded, NDArray[np.int64]]

_LISTS = (list, tuple)
_PLAIN: list[tuple[Any, Callable[[Any, Recipe], Coded]]] = [
    (str, CodedText),
    ((bytes, bytearray), CodedBytes),
    (_LISTS, CodedItems),
]
# A short string in a list, such as a codon, is plausibly one letter. The strings are more likely
# whole sequences if each has `_LONG_EACH` characters or more, or they average `_LONG_ON_AVERAGE`.
_LONG_EACH = 8
_LONG_ON_AVERAGE = 20


def encode(sequence: Any, recipe: Recipe) -> Coded:
    """Encode a sequence of any kind."""
    if recipe.letter_axis is None:
        for kind, coded in _PLAIN:
            if isinstance(sequence, kind):
                recipe.check_length(len(sequence))
                return coded(sequence, recipe)
    elif isinstance(sequence, str | bytes | bytearray):
        raise InputError(f"letter_axis is for one-hot arrays, not {type(sequence).__name__}")
    if isinstance(sequence, _LISTS) or is_array(sequence):
        return encode_array(as_array(sequence), recipe)
    raise InputTypeError(
        f"a sequence is a str, bytes, a list, a tuple or an array, not {type(sequence).__name__}",
        "Convert it with str() or list().",
    )


def encode_one(sequence: Any, recipe: Recipe) -> Coded:
    """Encode a sequence, and warn if it looks like a list of whole sequences."""
    coded = encode(sequence, recipe)
    if type(coded) is CodedItems and _are_whole_sequences(coded.alphabet):
        note(
            f"each item of this {type(sequence).__name__} is taken as one letter, so no string is "
            "shuffled. To shuffle each string, give shuffle_each a list of the strings."
        )
    return coded


def encode_groups(sequences: Sequence[Any], recipe: Recipe) -> Iterator[Group]:
    """Encode many sequences. Consecutive ASCII strings or bytes are encoded in one step."""
    if _hold_whole_sequences(sequences):
        note(
            "each string is taken as one letter of the list or tuple that holds it, so none is "
            "shuffled. Give shuffle_each a flat list of the sequences, without their names."
        )
    done = 0
    for kind, consecutive in groupby(sequences, type):
        alike = list(consecutive)
        if joined := _joined(kind, alike, recipe):
            lengths = np.fromiter(map(len, alike), np.int64, len(alike))
            recipe.check_length(int(lengths.max()))
            yield joined, lengths
        else:
            for place, sequence in enumerate(alike, done):
                try:
                    coded = encode(sequence, recipe)
                except Error as error:
                    error.amend(place=f"sequence {place}")
                    raise
                yield coded, np.array([coded.length], np.int64)
        done += len(alike)


def _joined(kind: type, sequences: list[Any], recipe: Recipe) -> Coded | None:
    """Encode sequences of the type `kind` end to end, or return None if they must go one by one.

    Only bytes and ASCII strings are joined, since a letter's code there does not depend on the
    other sequences.
    """
    if recipe.letter_axis is not None:
        return None
    if issubclass(kind, bytes):
        return CodedBytes(b"".join(sequences), recipe)
    if issubclass(kind, str) and (text := "".join(sequences)).isascii():
        return CodedText(text, recipe)
    return None


def _hold_whole_sequences(sequences: Sequence[Any]) -> bool:
    """Say whether these look like ``(name, sequence)`` pairs, or like lists of whole sequences."""
    if not sequences or not isinstance(sequences[0], _LISTS):
        return False
    return _are_whole_sequences(sequences) or _are_whole_sequences(sequences[0])


def _are_whole_sequences(items: Sequence[Any]) -> bool:
    """Say whether the items are long strings, each alone or in a pair after its name."""
    lengths = []
    for item in items:
        string = item[1] if isinstance(item, _LISTS) and len(item) == 2 else item
        if not isinstance(string, str | bytes):
            return False
        lengths.append(len(string))
    if not lengths:
        return False
    return min(lengths) >= _LONG_EACH or sum(lengths) >= _LONG_ON_AVERAGE * len(lengths)
