"""Turns nodes and keys into words that are safe to print, and such words back into values."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence

from eulerzdd.io.text.escapes import printable
from eulerzdd.io.text.values import are_plain_integers, is_number, node_values, tidy
from eulerzdd.labels import LabelledGraph
from eulerzdd.lazy import cached_property

__all__ = ["Names", "csv_cell", "node_named"]

_FORMULA_OPENINGS = tuple("=+-@'＝＋－＠")


class Names:
    """A one-to-one mapping between distinct values, such as nodes, and printable words."""

    def __init__(self, values: Sequence[Hashable]) -> None:
        self.values = values
        self._are_integers = set(map(type, values)) == {int}

    @cached_property
    def words(self) -> list[str]:
        """Each value's text, with backslash escapes for what a terminal would not show.

        If text does not tell the values apart, as with ``1`` and ``"1"``, their `repr` is used.
        """
        words = list(map(str, self.values))
        if self._are_integers:
            return words
        if "" in words or len(set(words)) < len(words):
            words = list(map(repr, self.values))
        if len(set(words)) < len(words):
            words = [f"{word}#{place}" for place, word in enumerate(words)]
        return [printable(word, reversibly=True) for word in words]

    def quoted(self, special: str, *, spreadsheet: bool = False) -> list[str]:
        """Return the words as cells, quoting those that match the pattern `special`.

        A word with a quote, or a space at either end, is always quoted. For a `spreadsheet`, a word
        that would be read as a formula gets a leading apostrophe, as in Excel.
        """
        if self._are_integers:
            return self.words
        needs_quotes = re.compile(f'"|^ | $|{special}').search
        words = map(_as_text, self.words) if spreadsheet else self.words
        return ['"' + w.replace('"', '""') + '"' if needs_quotes(w) else w for w in words]

    def value(self, word: str, *, spreadsheet: bool = False) -> Hashable:
        """Return the value that `word` names. An unknown word is returned as it is."""
        if spreadsheet and word.startswith("'") and word[1:] in self._value_of:
            word = word[1:]
        if word in self._value_of:
            return self._value_of[word]
        return self._typed_value_of.get(str(node_values([word])[0]), word)

    def values_of(self, words: Sequence[str], *, spreadsheet: bool = False) -> list[Hashable]:
        """The `value` of each word, with a shortcut for numbered nodes."""
        if self._are_integers and are_plain_integers(words):
            return list(map(int, words))
        return [self.value(word, spreadsheet=spreadsheet) for word in words]

    @cached_property
    def _value_of(self) -> dict[str, Hashable]:
        return dict(zip(self.words, self.values, strict=True))

    @cached_property
    def _typed_value_of(self) -> dict[str, Hashable]:
        """The values by their tidy text without escapes, as a person would type it."""
        return {tidy(str(value)): value for value in reversed(self.values)}


def csv_cell(value: object) -> str:
    """Return a value as a CSV cell that a spreadsheet shows literally, never as a formula."""
    text = "" if value is None else str(value)
    return text and Names([text]).quoted("[,;]", spreadsheet=True)[0]


def _as_text(word: str) -> str:
    return (
        f"'{word}" if word.lstrip().startswith(_FORMULA_OPENINGS) and not is_number(word) else word
    )


def node_named(graph: LabelledGraph, word: str) -> Hashable:
    """Return the node that a word on the command line names, or raise `NodeNotFound`.

    >>> from eulerzdd.labels import as_labelled
    >>> graph = as_labelled([(7, (0, 1))])
    >>> node_named(graph, "7"), node_named(graph, "0,1")
    (7, (0, 1))
    """
    names = Names(graph.nodes)
    as_tuple = f"({', '.join(part.strip() for part in word.strip('()[] ').split(','))})"
    for node in map(names.value, (word, as_tuple)):
        if node in graph.vertex_of:
            return node

    from difflib import get_close_matches

    from networkx import NodeNotFound

    near = get_close_matches(word, names.words[:10_000])
    hint = "the nearest names are" if near else "its first nodes are"
    listed = ", ".join(map(repr, near or names.words[:5]))
    raise NodeNotFound(f"{word!r} is not a node of the graph; {hint} {listed}")
