"""The columns of a table beside the two ends: edge data, and words about direction."""

from __future__ import annotations

import ast
import re
import warnings
from collections.abc import Sequence
from typing import Any

from eulerzdd.io.graphs.contents import Columns
from eulerzdd.io.text import sizes
from eulerzdd.io.text.headers import plain
from eulerzdd.io.text.table import Table
from eulerzdd.io.text.values import column_values, is_number, tidy

__all__ = ["ARROWS", "declared_directions", "further_columns", "networkx_columns"]

ARROWS = {
    **dict.fromkeys(["--", "-", "–", "—", "<->", "<-->", "↔"], False),
    **dict.fromkeys(["->", "-->", "=>", ">", "→", "<-", "<--", "←"], True),
}
"""The signs between two ends, and whether each is directed."""

_TYPES = {"directed": True, "undirected": False, "mutual": False}
_ANSWERS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def declared_directions(body: Table, header: list[str], taken: Sequence[int]) -> set[bool]:
    """What the rows say of their direction, in Gephi's column ``Type`` or in one ``directed``."""
    names, first = list(map(plain, header)), list(map(plain, body.row(0)))
    for i in range(max(len(names), len(first))):
        name, cell = "".join(names[i : i + 1]), "".join(first[i : i + 1])
        if i not in taken and (name in ("type", "directed") or cell in _TYPES):
            meanings = _TYPES | _ANSWERS if name == "directed" else _TYPES
            words = set(map(plain, body.columns([i])[0])) - {""}
            if words & meanings.keys():
                return {meanings.get(word, False) for word in words}
    return set()


def further_columns(body: Table, header: list[str], taken: Sequence[int]) -> Columns:
    """The columns other than `taken`. Without a heading, a first one of numbers is ``weight``."""
    columns: Columns = {}
    for i in range(int(body.widths.max(initial=0))):
        if i in taken:
            continue
        words, places = body.columns([i])
        rows = places[:, 0].tolist()
        if not header and (data := networkx_columns(words, rows)) is not None:
            columns |= data
            continue
        values = column_values(words, body.delimiter)
        name = tidy(header[i]) if i < len(header) else ""
        if not header and i == max(taken) + 1 and any(map(is_number, words)):
            name = "weight"
        columns[name if name and name not in columns else f"column{i + 1}"] = [
            values[row] for row in rows
        ]
    return columns


def networkx_columns(words: list[str], rows: list[int]) -> Columns | None:
    """From the dicts that NetworkX writes after each edge: literals, never code."""
    if not all(word[:1] == "{" and len(word) < 10_000 for word in words):
        return None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About odd escapes, as if the file were source code.
            records = [ast.literal_eval(re.sub(r"\bnp\.\w+\(", "(", word)) for word in words]
    except (ValueError, TypeError, SyntaxError, MemoryError, RecursionError, OverflowError):
        return None
    if not all(isinstance(record, dict) for record in records):
        return None
    keys: dict[Any, None] = dict.fromkeys(key for record in records for key in record)
    sizes.check_limit(len(keys), sizes.MAX_COLUMNS, "edge attributes", "remove some")
    return {str(key): [records[row].get(key) for row in rows] for key in keys}
