"""From the words of a table to nodes, with a note on words that may not be the nodes meant."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence

import numpy as np

from eulerzdd.errors import FileFormatError
from eulerzdd.graph import Ints
from eulerzdd.io.text.messages import note, shown
from eulerzdd.io.text.table import Table
from eulerzdd.io.text.values import node_values
from eulerzdd.labels import numbered

__all__ = ["nodes_of"]

_GAPS = {"nan", "na", "<na>", "n/a", "#n/a", "null", "none", "-", "?", "total", "sum"}
# What may differ between two spellings of one name, each on a line of its own.
_NOISE = [
    (" ", " +", ""),
    ("\n0", r"\n0+(?=\d)", "\n"),
    (".0", r"\.0+\n", "\n"),
    *((f"{sign}\n", f"{sign}\n", "\n") for sign in ",;"),
    ("'", "'", ""),
]


def nodes_of(words: Sequence[str], rows: Table | None = None) -> tuple[tuple[Hashable, ...], Ints]:
    """The nodes that different words name, and the vertex of each word. They come from `rows`."""
    values = node_values(words)
    if not isinstance(values[0], str):
        return numbered(values)
    names: list[str] = values  # type: ignore[assignment]
    text = "\n".join(["", *names, ""])
    if "\n\n" in text or text.count("\n") > len(names) + 1:
        _refuse_broken_name(words, names, rows)
    nodes, vertex = numbered(names)
    _note_spellings(names, text, len(nodes))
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


def _note_spellings(names: list[str], text: str, distinct: int) -> None:
    folded = text.casefold()
    for sign, pattern, replacement in _NOISE:
        if sign in folded:
            folded = re.sub(pattern, replacement, folded)
    if folded == text:
        return
    keys = folded.split("\n")[1:-1]
    if len(set(keys)) == distinct:
        return
    seen: dict[str, str] = {}
    a, b = next(
        (seen[k], n) for k, n in zip(keys, names, strict=True) if seen.setdefault(k, n) != n
    )
    how = "letter case" if a.casefold() == b.casefold() else "spelling"
    note(
        f"{shown(a)} and {shown(b)} differ only in {how}, and were kept as two nodes; "
        "if they are one, write them alike"
    )
