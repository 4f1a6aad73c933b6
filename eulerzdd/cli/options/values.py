"""Parsers for the values of options. Each function reads one kind of value from a string."""

from __future__ import annotations

import math
import re
from argparse import ArgumentTypeError

__all__ = ["natural", "number", "positive", "seconds", "share", "size"]


def natural(word: str) -> int:
    if not word.isdecimal():
        raise ArgumentTypeError(f"{word!r} is not a whole number, 0 or more")
    return int(word)


def positive(word: str) -> int:
    if not word.isdecimal() or not int(word):
        raise ArgumentTypeError(f"{word!r} is not a whole number, 1 or more")
    return int(word)


def seconds(word: str) -> float:
    if not number(word.removesuffix("s")) > 0:
        raise ArgumentTypeError(f"{word!r} is not a positive number of seconds")
    return number(word.removesuffix("s"))


def share(word: str) -> float:
    value = number(word[:-1]) / 100 if word.endswith("%") else number(word)
    if not 0 < value < (math.inf if word.endswith("%") else 1):
        raise ArgumentTypeError(f"{word!r} is not a share such as 0.05 or 5%")
    return value


def number(word: str) -> float:
    """Read a float. Text that is not a number gives NaN, which fails every range check."""
    try:
        return float(word)
    except ValueError:
        return math.nan


def size(word: str) -> float:
    """Read a size in bytes. K, M, G and T are powers of 1,000, and Ki, Mi, Gi and Ti of 1,024."""
    match = re.fullmatch(r"(\d+\.?\d*(?:e\d\d?)?) ?(?:([kmgt])(i?))?b?", word.strip().lower())
    if not match or not float(match[1]):
        raise ArgumentTypeError(f"{word!r} is not a size such as 500M or 2G")
    power = " kmgt".index(match[2] or " ")
    return float(match[1]) * float((1024 if match[3] else 1000) ** power)
