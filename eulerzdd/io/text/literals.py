"""Lists, tuples and dicts as programs print them. They are parsed, never run."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from eulerzdd.errors import FileFormatError
from eulerzdd.io.text import sizes
from eulerzdd.io.text.messages import shown

__all__ = ["opens", "parse"]

_WRAPPER = r"(?:\w+ ?= ?)?(?:\w*(?:View|array)(?=\())?"
_QUOTED = r""""[^"\n]*"|'[^'\n]*'"""
_WORD = r"[^][(){}:,;\s]+"
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,29}")
_FLOAT = re.compile(r"-?[0-9]{1,30}(?=[.e])(\.[0-9]*)?(e[-+]?[0-9]+)?")
_CLOSER = {"(": ")", "[": "]", "{": "}"}
_CONSTANTS = {"true": True, "false": False, "null": None, "none": None}
_MAX_DEPTH = 20


def opens(lines: Sequence[str]) -> bool:
    """Whether a file with these first lines holds literals, and not rows whose nodes are tuples."""
    first = re.sub(f"^{_WRAPPER}|{_QUOTED}", "", lines[0]) if lines else ""
    if first[:1] not in _CLOSER:
        return False
    depth = groups = 0
    for c in first:
        if not depth and c not in "([{,; \t":
            return False
        groups += not depth and c in "([{"
        depth += (c in "([{") - (c in ")]}")
    if groups == 1:
        return True
    return not first.endswith("}") and groups > 2 and (len(lines) == 1 or first.endswith(","))


def parse(data: bytes) -> Any:
    """Parse the text into lists, dicts and scalars. Tuples and sets become lists.

    Several values at the top level are returned as one list.

    >>> parse(b"(a, 'b c'), (1, 2.5, {'k': [0]})"), parse(b"[[0 1] [1 0]]")
    ([['a', 'b c'], [1, 2.5, {'k': [0]}]], [[0, 1], [1, 0]])
    """
    sizes.check_document(data, "text in brackets")
    text = re.sub(r"(?m)^[ \t]*#.*", "", data.decode())
    text = re.sub(r"\bnp\.\w+\(([^()]*)\)", r"\1", re.sub(rf"\A\s*{_WRAPPER}", "", text))
    word = f"{_WORD}(?: {_WORD})*" if "," in text else _WORD
    items: list[Any] = []
    outer: list[tuple[str, list[Any]]] = []
    for match in re.finditer(f"{_QUOTED}|{word}|[][(){{}}:]", text):
        token = match[0]
        if token in _CLOSER and len(outer) < _MAX_DEPTH:
            outer.append((_CLOSER[token], items))
            items = []
        elif outer and token == outer[-1][0]:
            value, items = _container(items, token), outer.pop()[1]
            items.append(value)
        elif token in "([{}])" or (token == ":" and not (outer and outer[-1][0] == "}")):
            line = text.count("\n", 0, match.start()) + 1
            raise FileFormatError(f"line {line} has a {shown(token)} out of place")
        else:
            items.append(... if token == ":" else _scalar(token))
    if outer:
        raise FileFormatError(f"the file ends before a closing {shown(outer[-1][0])}")
    return items[0] if len(items) == 1 and not _is_flat(items[0]) else items


def _is_flat(value: Any) -> bool:
    return isinstance(value, list) and not any(isinstance(item, list | dict) for item in value)


def _container(items: list[Any], closer: str) -> Any:
    """Build the list or dict that `closer` ends. In `items`, ``...`` stands for a colon."""
    if closer == ")" and len(items) == 1 and isinstance(items[0], list):
        return items[0]
    if closer != "}" or (items and ... not in items):
        return items
    keys = list(map(_as_key, items[::3]))
    if len(items) != 3 * items.count(...) or items[1::3] != [...] * len(set(keys)):
        raise FileFormatError("a dict does not have one value for each of its keys")
    return dict(zip(keys, items[2::3], strict=True))


def _as_key(item: Any) -> Any:
    if isinstance(item, dict):
        raise FileFormatError("a dict has a dict in one of its keys")
    return tuple(map(_as_key, item)) if isinstance(item, list) else item


def _scalar(token: str) -> Any:
    if len(token) > 1 and token[0] == token[-1] in "'\"":
        return token[1:-1]
    if _INTEGER.fullmatch(token):
        return int(token)
    if _FLOAT.fullmatch(token):
        return float(token)
    return _CONSTANTS.get(token.lower(), token)
