"""Adjacency lists: a node and then its neighbours.

They come marked (``a -> b,c`` or ``a: b c``), packed into one cell (``a,"b,c"``) or bare
(``a b c``), the last as NetworkX writes them.
"""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from eulerzdd.arcs import Mask, is_mirrored
from eulerzdd.errors import FileFormatError
from eulerzdd.graph import Ints
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.directions import from_arcs, from_neighbours
from eulerzdd.io.graphs.given import Fit, Given
from eulerzdd.io.graphs.oneway import with_arrows
from eulerzdd.io.graphs.tables import multiline
from eulerzdd.io.graphs.tables.columns import ARROWS
from eulerzdd.io.graphs.tables.nodes import nodes_of
from eulerzdd.io.text.messages import shown
from eulerzdd.io.text.table import SPACES, Table, quote_tuples, read_table
from eulerzdd.io.text.values import is_number
from eulerzdd.labels import numbered

__all__ = ["fit_bare", "fit_marked", "fit_packed", "read"]

_MARK = re.compile("<->|-{1,2}>|=>|→|--|:|：|=")
_ARROW = re.compile("(?<![<-])-{1,2}>|=>|→".encode())
_LINK = re.compile(rb"<-{1,2}>|--")
_BY_NETWORKX = re.compile(rb"^# GMT \w{3} \w{3} ", re.MULTILINE)
_HEADING = re.compile(r"(?i)\W*\w+\W+(neighbou?rs?|adjacen\w+|successors|targets|connections)\W*")
_NAME = re.compile(r"[^][{}\s,;|'\"]+")
_BRACKETS = bytes.maketrans(b"[]{}", b"    ")


def fit_marked(given: Given) -> Fit:
    """Tell how well the file fits a list with a sign after each node, as in ``a: b c``."""
    given, _ = _with_one_arrow(given)
    if (mark := _mark(given)) is None:
        return Fit.NO
    lines = [line for line in given.lines if mark in line]
    keys, rests = zip(*(map(str.strip, line.split(mark, 1)) for line in lines), strict=True)
    if mark in ARROWS:
        is_in_names = mark == "--" and all(re.search(r"[\s,;|]\S+--", rest) for rest in rests)
        return Fit.NO if is_in_names else _fit_arrows(lines, mark)
    targets = list(map(_NAME.findall, rests))
    named = {name for names in targets for name in names}
    is_square = set(map(len, targets)) == {len(keys)} and all(map(is_number, named))
    if is_square and (named <= {"0", "1"} or named.isdisjoint(keys)):
        return Fit.NO  # These are the rows of a matrix.
    if all(re.search(rf"{mark}([\s[{{,;|]|$)", line) for line in given.lines[1:]):
        return Fit.SURE
    is_once = not any(mark in rest for rest in rests)
    return Fit.SURE if is_once and not named.isdisjoint(keys) else Fit.NO


def _fit_arrows(lines: list[str], arrow: str) -> Fit:
    """Tell how well lines with an arrow fit an adjacency list.

    Rows such as ``a -> b 2.5`` and ``a,->,b`` do not fit: they are single edges, perhaps with data.
    """
    if any(re.search(rf"([,;|])\s*{arrow}\s*\1", line) for line in lines):
        return Fit.NO
    rows = [line.split(None, 3) for line in lines]
    further = {row[3] for row in rows if row[3:]}
    are_edges = (
        set(map(len, rows)) in ({3}, {4})
        and all(row[1] == arrow and not re.search("[,;|[{]", row[2]) for row in rows)
        and all(is_number(cell) or cell[0] in ":([{" for cell in further)
    )
    if not are_edges:
        return Fit.SURE
    keys = {row[0] for row in rows}
    return Fit.MAYBE if len(keys) == len(rows) and len(further) > 1 and further <= keys else Fit.NO


def fit_packed(given: Given) -> Fit:
    """Tell how well the file fits two columns, of nodes and of lists, as in ``a,"b,c"``."""
    rows = given.rows
    if not len(rows) or rows.widths.max() != 2 or rows.widths.min() < 1:
        return Fit.NO
    sample = given.sample[_has_heading(given) :]
    lists = [names for row in sample if len(names := _NAME.findall("".join(row[1:]))) > 1]
    if not lists or len({row[0] for row in sample}) < len(sample):
        return Fit.NO
    keys = set(rows.columns([0])[0])
    are_listed = 2 * sum(keys.issuperset(names) for names in lists) > len(lists)
    are_whole = any(row[-1] in keys for row in sample if len(_NAME.findall(row[-1])) > 1)
    return Fit.SURE if (are_listed or _has_heading(given)) and not are_whole else Fit.NO


def fit_bare(given: Given) -> Fit:
    """Tell how well the file fits rows of a node and its neighbours, as in ``a b c``.

    Each row must begin with a different node. The fit is best if every neighbour has a row too.
    """
    rows, sample = given.rows[_has_heading(given) :], given.sample[_has_heading(given) :]
    if not sample or given.names_its_ends or sample[0][:1] == [""]:
        return Fit.NO
    if len({tuple(row[:1]) for row in sample}) < len(sample):
        return Fit.NO
    if _BY_NETWORKX.search(given.preamble):
        return Fit.SURE
    least, most = int(rows.widths.min()), int(rows.widths.max())
    if least < 1 or most < 2 or least == most == 2:
        return Fit.NO
    if len(rows) > len(sample) and not _look_like_neighbours(sample, rows):
        return Fit.NO
    words, arcs, listed, _ = _arcs(rows)
    if listed < len(rows):
        return Fit.NO
    # Some neighbours have no row. A list that gives each edge at one end only may leave out its
    # last nodes.
    if len(words) > listed:
        is_ragged = len(np.unique(rows.widths)) > 2 and len(words) <= 2 * listed
        return Fit.MAYBE if is_ragged else Fit.NO
    # A word alone in its row, which no row names, may be a title.
    least = int(rows.widths[(rows.widths > 1) | np.isin(np.arange(listed), arcs)].min())
    if most == least == 2:
        return Fit.NO
    are_numbers = is_number(words[listed - 1])
    if is_mirrored(arcs):
        may_be_weights = least == most == 3 and are_numbers
        return (Fit.LIKELY if listed > 3 else Fit.MAYBE) if may_be_weights else Fit.SURE
    if least == 1 and most > 2:
        return Fit.SURE
    # Rows of one width may be a path or a cycle, with weights that happen to be nodes too.
    if least == most:
        return Fit.NO if are_numbers and not _is_balanced(arcs, most) else Fit.MAYBE
    return Fit.LIKELY if most - least > 1 else Fit.MAYBE


def read(given: Given) -> GraphFile:
    if multiline.fit(given):  # NetworkX's users name both kinds of list ".adjlist".
        return multiline.read(given)
    given.refuse_doubtful_comments()
    given, has_arrow = _with_one_arrow(given)
    mark = _mark(given)
    if mark:
        rows = _unmarked(given, mark)
    elif fit_packed(given):
        rows = _unpacked(given)
    else:
        rows = given.rows
    rows = rows[_has_heading(given) :]
    if not len(rows):
        raise FileFormatError("the file has no node")
    rows.refuse_misplaced_quotes()
    words, arcs, listed, row_of_arc = _arcs(rows)
    if mark is not None:
        words = [word[1:-1] if re.fullmatch("'.+'", word) else word for word in words]
        are_names = not any(map(is_number, words[:listed]))
        for word in words[listed:]:
            is_weight = are_names and is_number(word)
            if is_weight or mark in word or re.search(r"\([-\d.]+\)$|^[^(]*\)$", word):
                raise FileFormatError(
                    f"the neighbour {shown(word)} looks like a weight or a path",
                    "Write paths and weights as an edge list, with one edge on a line.",
                )
    nodes, vertex = nodes_of(words, rows)
    if mark in ARROWS:
        is_arrow = np.array([ARROWS[mark]])
        if has_arrow is not None:
            line_ends = np.flatnonzero(np.frombuffer(rows.data, dtype=np.uint8) == ord("\n"))
            is_arrow = has_arrow[np.searchsorted(line_ends, rows.starts[row_of_arc])]
        return with_arrows(from_arcs(nodes, vertex[arcs], False), is_arrow, given.options)
    read = from_arcs(nodes, vertex[arcs], True)
    return from_neighbours(read, given.options, one_sided=None if mark else True)


def _with_one_arrow(given: Given) -> tuple[Given, Mask | None]:
    """Rewrite a file that mixes ``->`` and ``--`` so that every line has ``->``.

    Also return a mask of the lines that had an arrow. Any other file is returned as it is, with
    None.
    """
    signs = [_MARK.search(re.sub(r'"[^"]*"', "", line)) for line in given.lines]
    if 2 * sum(sign is not None and sign[0] in ARROWS for sign in signs) <= len(signs):
        return given, None
    if not (_LINK.search(given.data) and _ARROW.search(given.data)):
        return given, None
    lines = given.data.split(b"\n")
    has_arrow = [bool(_ARROW.search(line)) for line in lines]
    rewritten = (
        (_ARROW if is_arrow else _LINK).sub(b"->", line, count=1)
        for line, is_arrow in zip(lines, has_arrow, strict=True)
    )
    kinds = {
        is_arrow
        for line, is_arrow in zip(lines, has_arrow, strict=True)
        if not line.lstrip().startswith((b"#", b"%", b"//")) and (is_arrow or _LINK.search(line))
    }
    if len(kinds) < 2:
        return given, None
    return replace(given, data=b"\n".join(rewritten)), np.array(has_arrow)


def _mark(given: Given) -> str | None:
    """Return the sign, such as ``:`` or ``->``, that follows each line's node; or None.

    Every line must have it, except a title and the lines of nodes without neighbours.
    """
    lines = [re.sub(r'"[^"]*"', "", line) for line in given.lines]
    found = _MARK.search(lines[-1]) or _MARK.search(lines[0]) if lines else None
    if not found or found[0] == given.options.delimiter:
        return None
    mark = found[0]
    keys = [line.partition(mark)[0].strip(" \t,;|") for line in lines if mark in line]
    are_rows = any(re.search(r"[,;|\t{]", re.sub(r"\(.*\)", "", key)) for key in keys)
    if are_rows or 2 * len(keys) <= len(lines):
        return None
    if mark not in ARROWS and all(re.search(r"\s.*\s", key) for key in keys):
        return None  # The colon is in a time of day, after an edge's two ends.
    return mark if all(mark in line or len(line.split()) < 2 for line in lines[1:]) else None


def _unmarked(given: Given, mark: str) -> Table:
    """Return the rows as a table, with the mark replaced by the neighbours' delimiter."""
    lines = [re.sub(r'"[^"]*"|\([^()]*\)', "x", line).rstrip(",;") for line in given.lines]
    parts = [[part.strip() for part in line.split(mark, 1)] for line in lines if mark in line]
    used = (sign for sign in ",;|\t" if any(sign in rest for _, rest in parts))
    has_long_names = any(" " in key for key, _ in parts)
    asked = given.options.delimiter or next(used, "\t" if has_long_names else SPACES)
    delimiter = read_table(b"", asked).delimiter
    data = re.sub(rb"(?m)[,;][ \t]*$", b"", given.data.translate(_BRACKETS))
    is_title = mark not in given.lines[0] and len(given.lines[0].split()) > 1
    if is_title and not _has_heading(given):
        data = given.preamble + b"\n" + data[len(given.preamble) :].partition(b"\n")[2]
    key = rb'(?m)^((?:"[^"\n]*")?[^\n]*?)'
    data = re.sub(key + re.escape(mark.encode()), rb"\1" + delimiter.encode(), data)
    return given.without_comments(Table.split(quote_tuples(data), delimiter))


def _unpacked(given: Given) -> Table:
    """Return rows such as ``a,"b,c"`` as a table with a cell for each neighbour."""
    words, places = given.rows.columns((0, 1))
    inner = "[,;|]" if any(re.search("[,;|]", word) for word in words) else r"\s+"
    cells = [re.sub(inner, "\t", re.sub(r"[][{}'\"\n]", "", word)) for word in words]
    text = "".join(f"{words[key]}\t{cells[listed]}\n" for key, listed in places.tolist())
    return Table.split(text.encode(), "\t")


def _has_heading(given: Given) -> bool:
    """Whether the first line is a heading such as ``node: neighbours``."""
    return len(given.lines) > 1 and bool(_HEADING.fullmatch(given.lines[0]))


def _arcs(rows: Table) -> tuple[list[str], Ints, int, Ints]:
    """Return the words, the arcs between them, how many words begin a row, and each arc's row.

    The words that begin a row come first.
    """
    words, places, row = rows.filled()
    firsts = rows.widths.cumsum() - rows.widths
    is_neighbour = np.array([bool(word.strip()) for word in words])[places]
    is_neighbour[firsts] = False
    used, renumbered = numbered(np.concatenate([places[firsts], places[is_neighbour]]))
    keys, neighbours = np.split(renumbered, [len(rows)])
    arcs = np.column_stack([keys[row[is_neighbour]], neighbours])
    words = [words[place] for place in np.array(used).tolist()]
    return words, arcs, int(keys.max()) + 1, row[is_neighbour]


def _look_like_neighbours(sample: list[list[str]], rows: Table) -> bool:
    """Whether the rows' last cells vary as neighbours do, or the rows differ in width.

    An edge list with weights seldom does either, so this cheaply rules out a long one.
    """
    lasts = {row[-1] for row in sample if row}
    return 2 * len(lasts) > len(sample) or len(np.unique(rows.widths)) > 1


def _is_balanced(arcs: Ints, width: int) -> bool:
    """Whether the arcs have no loop or repeat, and every in-degree is `width` - 1."""
    is_simple = (arcs[:, 0] != arcs[:, 1]).all() and len(np.unique(arcs, axis=0)) == len(arcs)
    return bool(is_simple and (np.bincount(arcs[:, 1]) == width - 1).all())
