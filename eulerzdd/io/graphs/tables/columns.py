"""The columns of a table beside the two ends: edge data, and words about direction."""

from __future__ import annotations

import ast
import re
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from eulerzdd.arcs import Mask
from eulerzdd.io.graphs.contents import Columns
from eulerzdd.io.text import sizes
from eulerzdd.io.text.headers import plain
from eulerzdd.io.text.table import Table
from eulerzdd.io.text.values import column_values, is_number, tidy

__all__ = ["ARROWS", "arrows_of", "declared_directions", "further_columns", "networkx_columns"]

ARROWS = {
    **dict.fromkeys(["--", "-", "–", "—", "<->", "<-->", "↔"], False),
    **dict.fromkeys(["->", "-->", "=>", ">", "→", "<-", "<--", "←"], True),
}
"""The signs between two ends, and whether each is directed."""

_SHAPE_NAMES = ("wkt", "geom", "thegeom", "wkbgeometry", "shape")
_TYPES = {"directed": True, "undirected": False, "mutual": False}
_ANSWERS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def arrows_of(body: Table) -> tuple[Mask, Mask]:
    """Read the signs such as ``->`` in the second column.

    Return a mask of the rows whose sign is directed, and a mask of those whose sign points left.
    """
    signs, places = body.columns([1])
    is_odd = np.array([sign not in ARROWS for sign in signs])
    body.refuse_words(is_odd, places, f"lacks the {signs[0]!r} of the rows before it")
    is_arrow = np.array([ARROWS[sign] for sign in signs])
    is_backward = is_arrow & np.array([sign[0] in "<←" for sign in signs])
    return is_arrow[places[:, 0]], is_backward[places[:, 0]]


def declared_directions(body: Table, header: list[str], taken: Sequence[int]) -> Mask | None:
    """Return a mask of the rows that Gephi's column ``Type``, or ``directed``, calls directed.

    Return None if the table has no such column.
    """
    names, first = list(map(plain, header)), list(map(plain, body.row(0)))
    for i in range(max(len(names), len(first))):
        name, cell = "".join(names[i : i + 1]), "".join(first[i : i + 1])
        if i not in taken and (name in ("type", "directed") or cell in _TYPES):
            meanings = _TYPES | _ANSWERS if name == "directed" else _TYPES
            cells, places = body.columns([i])
            words = list(map(plain, cells))
            if meanings.keys() & words:
                # A blank cell counts as directed only if all the filled cells do.
                blank = all(meanings.get(word, False) for word in words if word)
                is_arrow = np.array([meanings.get(word, blank and not word) for word in words])
                return is_arrow[places[:, 0]]
    return None


def further_columns(body: Table, header: list[str], taken: Sequence[int]) -> Columns:
    """Return the columns other than `taken` as edge data.

    In a table without a header, the column after the ends is named ``weight`` if it has numbers.
    """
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
        if plain(name) in _SHAPE_NAMES and any(word.startswith("LINESTRING") for word in words):
            columns.setdefault("geometry", columns[name])
    return columns


def networkx_columns(words: list[str], rows: list[int]) -> Columns | None:
    """Parse the dicts that NetworkX writes after each edge into columns; None if they are not.

    `rows` has each row's index into `words`. The dicts are read as literals, and never run.
    """
    if not all(word[:1] == "{" and len(word) < 10_000 for word in words):
        return None
    try:
        with warnings.catch_warnings():
            # Python warns about odd escapes, as if the file were source code.
            warnings.simplefilter("ignore")
            records = [ast.literal_eval(re.sub(r"\bnp\.\w+\(", "(", word)) for word in words]
    except (ValueError, TypeError, SyntaxError, MemoryError, RecursionError, OverflowError):
        return None
    if not all(isinstance(record, dict) for record in records):
        return None
    keys: dict[Any, None] = dict.fromkeys(key for record in records for key in record)
    sizes.check_limit(len(keys), sizes.MAX_COLUMNS, "edge attributes", "remove some")
    return {str(key): [records[row].get(key) for row in rows] for key in keys}
