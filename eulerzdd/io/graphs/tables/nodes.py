"""Turns the words of a table into nodes, and notes words that look like typos or missing values."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence

import numpy as np

from eulerzdd.errors import FileFormatError
from eulerzdd.graph import Ints
from eulerzdd.io.text.messages import shown
from eulerzdd.io.text.table import Table
from eulerzdd.io.text.values import node_values
from eulerzdd.labels import numbered
from eulerzdd.wording import note

__all__ = ["nodes_of"]

_GAPS = {"nan", "na", "<na>", "n/a", "#n/a", "null", "none", "-", "?", "total", "sum"}
# Replacements that remove what may differ between two spellings of one name. They apply to a text
# with one name on each line, so "\n" is the end of a name.
_NOISE = {" ": "", "'": "", ",\n": "\n", ";\n": "\n", ".0\n": "\n"}


def nodes_of(words: Sequence[str], rows: Table | None = None) -> tuple[tuple[Hashable, ...], Ints]:
    """Return the nodes that the distinct `words` name, and the vertex of each word.

    `rows` is the table that the words come from, so that an error can name the line.
    """
    values = node_values(words)
    if not isinstance(values[0], str):
        return numbered(values)
    names: list[str] = values  # type: ignore[assignment]
    text = "\n".join(["", *names, ""])
    if "\n\n" in text or text.count("\n") > len(names) + 1:
        _refuse_broken_name(words, names, rows)
    spellings = _folded(text).split("\n")[1:-1]
    if len(set(spellings)) == len(names):
        nodes, vertex = tuple(values), np.arange(len(names), dtype=np.int32)
    else:
        nodes, vertex = numbered(names)
        _note_spellings(names, spellings)
    if names[0].isdecimal() or names[-1].isdecimal():
        others = [name for name in names if not name.isdecimal()]
        if others and all(name.lower() in _GAPS for name in others):
            note(
                f"{shown(others[0])} was read as a node, though the others are numbers; "
                "if it marks a missing value or a footer, remove its rows"
            )
    return nodes, vertex


def _refuse_broken_name(words: Sequence[str], names: list[str], rows: Table | None) -> None:
    fault = "has a node whose name is empty or runs past the line"
    if rows is not None:
        broken = {word for word, name in zip(words, names, strict=True) if not name or "\n" in name}
        cells, places, row = rows.filled()
        found = np.array([cell in broken for cell in cells])[places]
        if found.any():
            raise rows.error(int(row[found.argmax()]), fault)
    raise FileFormatError(f"the file {fault}")


def _folded(text: str) -> str:
    """Normalise names, one on each line, so that near-identical spellings become equal."""
    text = text.casefold()
    for noise, replacement in _NOISE.items():
        if noise[0] in text:
            text = text.replace(noise, replacement)
    return re.sub(r"\n0+(?=\d)", "\n", text)


def _note_spellings(names: list[str], spellings: list[str]) -> None:
    first_with: dict[str, str] = {}
    for name, spelling in zip(names, spellings, strict=True):
        if (other := first_with.setdefault(spelling, name)) != name:
            how = "letter case" if other.casefold() == name.casefold() else "spelling"
            note(
                f"{shown(other)} and {shown(name)} differ only in {how}, and were kept as two "
                "nodes; if they are one, write them alike"
            )
            return
