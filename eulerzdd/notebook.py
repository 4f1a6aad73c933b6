"""How results show themselves in a notebook: as small tables of HTML, with users' text escaped."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape

__all__ = ["table"]

_CELL = "text-align: left; white-space: pre-wrap"
_MAX_CHARACTERS = 600


def table(title: str, rows: Iterable[tuple[object, object]] = ()) -> str:
    """HTML with a title, and a name and a value in each row. Long values are cut short.

    >>> "&lt;b&gt;" in table("Trail", [("nodes", "<b>")])
    True
    """
    cells = "".join(
        f'<tr><th style="{_CELL}">{_text(name)}</th><td style="{_CELL}">{_text(value)}</td></tr>'
        for name, value in rows
    )
    # The classes keep MathJax from reading dollar signs in a node's name as mathematics.
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<strong>{_text(title)}</strong><table>{cells}</table></div>"
    )


def _text(value: object) -> str:
    text = str(value)
    return escape(text[:_MAX_CHARACTERS] + "…" * (len(text) > _MAX_CHARACTERS))
