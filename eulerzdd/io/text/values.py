"""What the words in a table's cells stand for: nodes and numbers."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Hashable, Sequence
from typing import Any

__all__ = [
    "are_plain_integers",
    "as_numbers",
    "as_point",
    "column_values",
    "is_number",
    "node_values",
    "tidied",
    "tidy",
]

# Only the usual spelling is an integer node, so "007" and "7" stay apart. "7.0" counts as 7, since
# a spreadsheet or data frame writes that in a column with a missing value.
_INTEGER_NODE = re.compile(r"(?:0|-?[1-9][0-9]{0,29})(?:\.0+)?")
_INTEGER = re.compile(r"[+-]?[0-9]{1,30}")
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,29})(?:\.[0-9]+)?")
_DECIMAL = r"[+-]?(?:[0-9]+(?:{0}[0-9]*)?|{0}[0-9]+)(?:[eE][+-]?[0-9]+)?"
_GROUPED = r"[+-]?[1-9][0-9]{{0,2}}(?:[{1} '][0-9]{{3}})+(?:{0}[0-9]*)?"
_NUMBER = {
    ".": re.compile(f"{_DECIMAL}|{_GROUPED}".format(r"\.", ",")),
    ",": re.compile(f"{_DECIMAL}|{_GROUPED}".format(",", ".")),
}
_ASCII_DIGITS = str.maketrans("０１２３４５６７８９．，＋－−\xa0\u202f", "0123456789.,+--  ")
_PLAIN_SPACES = str.maketrans("\xa0\u202f", "  ")


def tidy(word: str) -> str:
    """Strip `word`, compose its accents (NFC), and turn no-break spaces into plain ones."""
    word = word.strip()
    if word.isascii():
        return word
    return unicodedata.normalize("NFC", word.strip("\u200b\u2060").translate(_PLAIN_SPACES))


def tidied(words: Sequence[str]) -> list[str]:
    """Each word made `tidy`."""
    return list(map(str.strip if all(map(str.isascii, words)) else tidy, words))


def is_number(word: str) -> bool:
    """Whether `word` is a number, with either decimal mark."""
    word = _with_ascii_digits(word)
    return any(pattern.fullmatch(word) for pattern in _NUMBER.values())


def _with_ascii_digits(word: str) -> str:
    return word if word.isascii() else word.translate(_ASCII_DIGITS)


def node_values(words: Sequence[str]) -> list[Hashable]:
    """Return the words as nodes: integers if every word is one, and otherwise `tidy` strings.

    >>> node_values(["1", "2.0"]), node_values(["1", " NA"])
    ([1, 2], ['1', 'NA'])
    """
    if are_plain_integers(words):
        return list(map(int, words))
    names = tidied(words)
    if all(map(_INTEGER_NODE.fullmatch, names)):
        return [int(name.partition(".")[0]) for name in names]
    return list(names)


def are_plain_integers(words: Sequence[str]) -> bool:
    """Whether every word is an unsigned integer with no leading zero and at most 30 digits.

    For speed, the tests run on the joined words and not on each word.
    """
    if not words or not words[0].isdecimal():
        return False
    digits, listed = "".join(words), ",".join(["", *words, ""])
    is_spelt_plainly = ",," not in listed and listed.count(",0") == listed.count(",0,")
    return (
        digits.isascii() and digits.isdecimal() and is_spelt_plainly and max(map(len, words)) <= 30
    )


def column_values(words: Sequence[str], delimiter: str) -> list[Any]:
    """Convert the words of one column to values: numbers if at least half are, and None if empty.

    The column as a whole decides whether the decimal mark is a point or a comma. A word that is
    still ambiguous stays text, so that it cannot enter a sum as the wrong number.

    >>> column_values(["1,250", "0,5", ""], ";"), column_values(["1,250", "3"], ",")
    ([1.25, 0.5, None], ['1,250', 3])
    """
    if all(map(_PLAIN_NUMBER.fullmatch, words)):
        return [float(word) if "." in word else int(word) for word in words]
    words = list(map(tidy, words))
    numbers = [_with_ascii_digits(word) for word in words if is_number(word)]
    if 2 * len(numbers) < sum(map(bool, words)):
        return [word or None for word in words]
    fitting = [mark for mark, pattern in _NUMBER.items() if all(map(pattern.fullmatch, numbers))]
    if len(fitting) != 1 and not any("," in word for word in numbers):
        fitting = ["."]
    elif len(fitting) == 2 and delimiter == ";":
        fitting = [","]
    return [_value(word, fitting or list(_NUMBER)) if word else None for word in words]


def as_numbers(values: list[Any]) -> list[Any]:
    """Parse the numbers in a column that holds only strings, as those of OSMnx's GraphML do."""
    if not all(value is None or isinstance(value, str) for value in values):
        return values
    return column_values([value or "" for value in values], ",")


def _value(word: str, marks: list[str]) -> int | float | str:
    """Return `word` as a number if the decimal `marks` give it one reading, and else as it is."""
    digits = _with_ascii_digits(word)
    if _INTEGER.fullmatch(digits):
        return word if re.match("0[0-9]", digits) else int(digits)  # "007" is a code, not 7.
    readings = {
        float(re.sub(f"[^-+0-9eE{mark}]", "", digits).replace(mark, "."))
        for mark in marks
        if _NUMBER[mark].fullmatch(digits)
    }
    return readings.pop() if len(readings) == 1 else word


def as_point(x: Any, y: Any) -> tuple[float, float] | None:
    """Two finite coordinates, or None."""
    try:
        point = float(x), float(y)
    except (TypeError, ValueError, OverflowError):
        return None
    return point if all(map(math.isfinite, point)) else None
