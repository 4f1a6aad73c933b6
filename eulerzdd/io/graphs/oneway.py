"""Handles files in which some edges are one-way and others two-way.

A graph is either directed or undirected, so each edge's kind is kept beside it, in
`GraphFile.oneway` and in the edge data ``oneway``. Only the postman obeys it. Any other use of such
a file gets a note.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Container
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from eulerzdd.arcs import Mask, is_mirrored
from eulerzdd.errors import FileFormatError
from eulerzdd.graph import Ints
from eulerzdd.io.graphs.contents import Columns, GraphFile
from eulerzdd.io.graphs.directions import count_listed_twice, each_once, listed_twice
from eulerzdd.io.graphs.given import Reading
from eulerzdd.io.text.headers import plain
from eulerzdd.io.text.messages import counted, shown
from eulerzdd.turns.geometry import line_of
from eulerzdd.wording import Words, note, option, say

__all__ = ["BLANKS", "settle_oneway", "signs_of_words", "with_arrows"]

_FORWARD, _BOTH, _BACKWARD = 1, 0, -1
_YES_OR_NO = {"yes": 1, "true": 1, "1": 1, "no": 0, "false": 0, "0": 0}
# The words for a direction in OpenStreetMap, Esri, R, osm2pgrouting, and spreadsheets in other
# languages.
_SIGNS = {
    **_YES_OR_NO,
    **dict.fromkeys(["y", "t", "x", "ft", "forward", "ja", "wahr", "oui", "vrai"], _FORWARD),
    **dict.fromkeys(["n", "f", "b", "both", "2", "unknown", "alternating"], _BOTH),
    **dict.fromkeys(["nein", "falsch", "non", "faux"], _BOTH),
    **dict.fromkeys(["-1", "tf", "reverse", "reversed", "backward"], _BACKWARD),
}
_SIGNS_OF_GEOFABRIK = {**_SIGNS, "f": _FORWARD, "t": _BACKWARD}
BLANKS = ("", "none", "nan", "na", "<na>", "null")  # how programs write a missing value


class _Statement(NamedTuple):
    """What a column says of each edge's direction."""

    column: str
    signs: Ints
    is_plain: bool = False  # whether it holds only yes and no, which `postman` can read


def with_arrows(read: GraphFile, is_arrow: Mask, options: Reading) -> GraphFile:
    """Set the direction of a graph whose edges each say whether they are directed.

    Raises
    ------
    FileFormatError
        If both kinds occur, unless the options choose one or the caller obeys both.
    """
    read = replace(read, has_arrows=bool(is_arrow.any()))
    if is_arrow.all() or not is_arrow.any() or options.drops_direction:
        return read.with_edges(directed=options.is_directed(bool(is_arrow.any())))
    if not options.mixed and not options.directed:
        alike = say(
            "Make them all alike with {} or {}.",
            option("directed", True),
            option("directed", False),
        )
        raise FileFormatError(
            "the file has both directed and undirected edges, and a graph has one kind",
            alike,
            Words(
                'With the first, postman(G, oneway="oneway") still obeys both kinds.',
                "Only 'postman' obeys both kinds.",
            ),
        )
    read = read.with_edges(directed=options.is_directed())
    return replace(read.with_columns({"oneway": is_arrow.tolist()}), oneway=is_arrow)


def settle_oneway(read: GraphFile, options: Reading, *, is_map: bool) -> GraphFile:
    """Apply the columns that state the edges' directions, and note any that will be ignored.

    For a digraph, or a caller that takes mixed graphs, each one-way edge is turned to begin at the
    node where it may be entered. In a plain undirected graph the ends stay as they are, and the
    edge data ``from`` names that node. In the digraph of a map, a two-way street becomes two arcs.
    """
    if options.drops_direction or read.oneway is not None:
        return read
    read, stated = _by_costs(read)
    if (stated := stated or _by_flags(read, options)) is None:
        return read
    directed, is_oneway = read.graph.structure.directed, stated.signs != _BOTH
    name = stated.column if _is_flag_name(stated.column) else "oneway"
    if not stated.is_plain:
        read = read.with_columns({name: is_oneway.tolist()})
    is_backward = (stated.signs == _BACKWARD) != (is_oneway & _begins_at_head(read))

    if not directed and not options.mixed:
        if not is_oneway.any():
            return read
        is_doubled = listed_twice(read.with_edges(~is_oneway, directed=False)).any()
        _note_ignored(int(is_oneway.sum()), stated.column, name, bool(is_doubled))
        return read.with_columns({"from": _entrances(read, is_oneway, is_backward)})

    read = replace(_turned(read, is_backward, stated.signs == _BACKWARD), oneway=is_oneway)
    two_way = read.with_edges(~is_oneway, directed=False)
    if is_oneway.all() or (directed and not is_map and is_mirrored(two_way.graph.structure.ends)):
        return read
    if _lists_all_twice(two_way):
        return read.with_edges(directed=True)
    if directed and is_map:
        lacks_reverse = ~is_oneway
        lacks_reverse[~is_oneway] = ~listed_twice(two_way)
        return _with_reverses(read, lacks_reverse)
    if not directed and (pairs := count_listed_twice(two_way)):
        if not read.column_named("geometry"):
            note(
                f"the file lists {counted(pairs, 'two-way street')} in both directions, and each "
                "was taken once; list two different streets in the same direction to keep both"
            )
        return read.with_edges(directed=True)  # in which the postman pairs them up
    if directed and not options.mixed:
        note(
            f"the column {stated.column!r} makes {counted(int((~is_oneway).sum()), 'edge')} "
            "two-way, which is ignored here: every edge is an arrow; only 'postman' obeys it"
        )
    return read


def signs_of_words(words: Container[str], has_fclass: bool) -> dict[str, int]:
    """Say what each word of a column ``oneway`` means: 1 forwards, -1 backwards, 0 both ways.

    ``f`` and ``t`` are false and true, except in Geofabrik's layers. Those have the word ``b``
    among their `words`, or a column ``fclass``.
    """
    return _SIGNS_OF_GEOFABRIK if has_fclass or "b" in words else _SIGNS


def _is_flag_name(name: str) -> bool:
    return plain(name) in ("oneway", "isoneway")


def _by_flags(read: GraphFile, options: Reading) -> _Statement | None:
    """Read a column ``oneway``. A blank is two-way, unless the file itself is a digraph."""
    name = next(filter(_is_flag_name, read.columns), None)
    if name is None:
        return None
    words = [str(value).strip().lower().removesuffix(".0") for value in read.columns[name]]
    uses = Counter(words)
    directed = read.graph.structure.directed
    blank = _FORWARD if directed and options.directed is None else _BOTH
    signs = signs_of_words(uses, read.column_named("fclass") is not None)
    signs = signs | dict.fromkeys(BLANKS, blank)
    if unknown := [word for word in uses if word not in signs]:
        note(
            f"the column {name!r} has values such as {shown(unknown[0])} on "
            f"{counted(sum(uses[word] for word in unknown), 'edge')}, which were read as blank; "
            "it may hold yes, no, or -1 for the opposite direction"
        )
    is_plain = uses.keys() <= _YES_OR_NO.keys()
    return _Statement(name, np.array([signs.get(w, blank) for w in words], np.int32), is_plain)


def _by_costs(read: GraphFile) -> tuple[GraphFile, _Statement | None]:
    """Read directions from pgRouting's ``cost`` and ``reverse_cost``: negative means closed.

    Edges that are closed both ways are dropped. For an edge that is open only backwards, the two
    costs are swapped, so that ``cost`` is that of the open direction. So are other such pairs, like
    ``cost_s`` and ``reverse_cost_s``.
    """
    name, reverse_name = read.column_named("cost"), read.column_named("reverse_cost")
    if reverse_name is None:
        return read, None
    backs = read.column(reverse_name)
    forths = read.column(name) if name else [None] * len(backs)
    forth, back = (np.array(list(map(_as_float, costs))) for costs in (forths, backs))
    if (is_closed := (forth < 0) & (back < 0)).any():
        note(f"left out {counted(int(is_closed.sum()), 'edge')} with a negative cost both ways")
        return _by_costs(read.with_edges(~is_closed, directed=read.graph.structure.directed))
    for column, costs in (name, forths), (reverse_name, backs):
        if words := [c for c in costs if isinstance(c, str) and c.strip().lower() not in BLANKS]:
            note(
                f"the column {column!r} has text such as {shown(words[0])}, so it closes no "
                "direction there; write a closed one as -1"
            )
    if differing := np.count_nonzero((forth >= 0) & (back >= 0) & ~np.isclose(forth, back, atol=0)):
        note(
            f"{reverse_name!r} differs from {name!r} on {counted(int(differing), 'two-way edge')}; "
            "a cost that depends on the direction is not modelled, and one column serves for both"
        )
    signs = (back < 0).astype(np.int32) - (forth < 0)
    if not signs.any():
        return read, None
    swapped: Columns = {}
    for reverse in [name for name in read.columns if plain(name).startswith("reversecost")]:
        if own := read.column_named(plain(reverse).removeprefix("reverse")):
            rows = zip(read.column(own), read.column(reverse), signs, strict=True)
            pairs = [(b, f) if sign < 0 else (f, b) for f, b, sign in rows]
            swapped[own], swapped[reverse] = map(list, zip(*pairs, strict=True))
    return read.with_columns(swapped), _Statement(reverse_name, signs)


def _as_float(value: Any) -> float:
    return float(value) if isinstance(value, int | float) and abs(value) < 1e300 else math.nan


def _begins_at_head(read: GraphFile) -> Mask:
    """Mark the edges whose data ``from`` is their second end, as in OSMnx's undirected graphs."""
    structure = read.graph.structure
    if read.has_arrows or "from" not in read.columns:
        return np.zeros(structure.m, dtype=np.bool_)
    pairs = zip(read.columns["from"], read.graph.labels(structure.ends[:, 1]), strict=True)
    at_head: Mask = np.array([str(a) == str(b) for a, b in pairs], np.bool_) & ~structure.loops
    return at_head


def _entrances(read: GraphFile, is_oneway: Mask, is_backward: Mask) -> list[Any]:
    """List the node at which each one-way edge begins. Other edges keep their ``from``, if any."""
    ends = read.graph.structure.ends
    nodes = read.graph.labels(np.where(is_backward, ends[:, 1], ends[:, 0]))
    others = read.columns.get("from", [None] * len(ends))
    return [
        node if flag and str(node) != str(other) else other
        for node, flag, other in zip(nodes, is_oneway, others, strict=True)
    ]


def _turned(read: GraphFile, has_ends_swapped: Mask, has_shape_reversed: Mask) -> GraphFile:
    """Swap the ends of some edges, and reverse the shapes of some."""
    if not has_ends_swapped.any() and not has_shape_reversed.any():
        return read
    changed: Columns = {}
    if name := read.column_named("geometry"):
        changed[name] = shapes = list(read.columns[name])
        for edge in np.flatnonzero(has_shape_reversed).tolist():
            if (line := line_of(shapes[edge])) is not None:
                shapes[edge] = line[::-1]
    # After the swap, columns such as x1 and y1 would describe the wrong end. So first store the
    # positions with the nodes.
    placed = {n: read.node_data.get(n, {}) | {"pos": p} for n, p in read.positions.items()}
    ends = read.graph.structure.ends
    turned = read.with_ends(np.where(has_ends_swapped[:, None], ends[:, ::-1], ends))
    return replace(
        turned.with_columns(changed), node_data=read.node_data | placed, graph_data=read.about
    )


def _lists_all_twice(two_way: GraphFile) -> bool:
    """Whether the file lists all these two-way edges once from each end, as OSMnx does."""
    structure = two_way.graph.structure
    if not two_way.lists_arcs or not is_mirrored(structure.ends):
        return False
    return not each_once(two_way).all()


def _with_reverses(read: GraphFile, is_two_way: Mask) -> GraphFile:
    """Return the digraph in which each two-way edge is followed by a reversed copy."""
    edges = np.arange(len(is_two_way)).repeat(1 + is_two_way)
    is_copy = np.diff(edges, prepend=-1) == 0
    return _turned(read.with_edges(edges, directed=True), is_copy, is_copy)


def _note_ignored(number: int, column: str, attribute: str, is_doubled: bool) -> None:
    """Note that one-way edges are ignored. Only in a digraph are two opposite edges one street."""
    condition = ", if the file is read with directed=True" * is_doubled
    consequence = Words(
        f'which only postman(G, oneway="{attribute}") obeys{condition}',
        "which is ignored here, and only 'postman' obeys",
    )
    text = "{!r} makes {} one-way, {}; {} confirms that direction does not matter"
    note(say(text, column, counted(number, "edge"), consequence, option("directed", False)))
