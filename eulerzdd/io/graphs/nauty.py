"""graph6, sparse6 and digraph6: a graph on each line, six bits to a character."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from eulerzdd.errors import FileFormatError
from eulerzdd.graph import Multigraph
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.given import Reading
from eulerzdd.io.text import sizes
from eulerzdd.io.text.messages import shown
from eulerzdd.labels import LabelledGraph

__all__ = ["FORMATS", "MAX_LINE_BYTES", "opens", "read"]

FORMATS = ("graph6", "sparse6", "digraph6")
MAX_LINE_BYTES = 2**22

_LINE = re.compile(rb"(?:>>(?:graph|sparse|digraph)6<<)?(?:([:&]?)(~~.{6}|~.{3}|[^~])(.*))?")
_FOREIGN = re.compile(rb"[^?-~]")
_BITS = np.unpackbits((np.arange(256) - 63).astype(np.uint8)[:, None], axis=1)[:, 2:]
_SAMPLE_BYTES, _SAMPLE_LINES = 2**12, 20


def opens(head: bytes) -> bool:
    """Whether a file that begins with `head` is in one of these formats.

    A line's length must match the number of vertices that it states, which rules out most words.
    """
    if re.match(rb">>(graph|sparse|digraph)6<<", head):
        return True
    lines = head[:_SAMPLE_BYTES].strip().splitlines()
    if len(lines) == 1 and len(head) >= _SAMPLE_BYTES:
        return not _FOREIGN.search(lines[0].lstrip(b":&"))
    whole = lines if len(lines) == 1 or head[:_SAMPLE_BYTES].endswith(b"\n") else lines[:-1]
    graphs = [line.strip() for line in whole[:_SAMPLE_LINES] if line.strip()]
    are_graphs = list(map(_is_as_written, graphs))
    # No other format has one word on each line. So if the first line is a graph, accept the file,
    # and let `read` report any line that is broken.
    are_words = not any(b"|" in line or _FOREIGN.search(line.lstrip(b":&")) for line in graphs)
    return bool(graphs) and (all(are_graphs) or (are_graphs[0] and are_words))


def _is_as_written(line: bytes) -> bool:
    """Whether `line` is a graph whose last character is padded with zero bits, as nauty pads it.

    Most short words that happen to have a valid length fail the test of the padding.
    """
    if not (parts := _parts(line)):
        return False
    kind, n, body = parts
    return kind == b":" or not body or not (body[-1] - 63) % 2 ** (-_bits(kind, n) % 6)


def read(lines: Iterable[bytes], options: Reading) -> Iterator[GraphFile]:
    """Yield the graph on each line. Each line may be in any of the three formats."""
    is_empty = True
    for number, line in enumerate(lines, 1):
        sizes.check_limit(
            len(line), MAX_LINE_BYTES, "bytes in a line", "an edge list may be larger"
        )
        line = line.strip()
        if not line or (line.startswith(b">>") and line.endswith(b"6<<")):
            continue
        if not (parts := _parts(line)):
            raise FileFormatError(
                f"line {number}, {shown(line[:99].decode(errors='replace'))}, "
                "is not a whole graph in graph6, sparse6 or digraph6"
            )
        kind, n, body = parts
        sizes.check_limit(n, sizes.MAX_NODES // 10, "vertices", "an edge list may be larger")
        if not n:
            raise FileFormatError(f"the graph of line {number} has no node")
        bits = _BITS.take(np.frombuffer(body, dtype=np.uint8), axis=0).reshape(-1)
        ends = np.array(_DECODERS[kind](n, bits), dtype=np.int32).T.copy()
        structure = Multigraph(n, ends, options.is_directed(kind == b"&"))
        is_empty = False
        yield GraphFile(
            LabelledGraph(structure, tuple(range(n))),
            lists_arcs=kind == b"&",
            line=number,
            may_state_direction=False,
        )
    if is_empty:
        raise FileFormatError("the file holds no graph")


def _parts(line: bytes) -> tuple[bytes, int, bytes] | None:
    """Split a line into its format's prefix, its number of vertices, and the encoded edges.

    Return None if the line is not a whole graph.
    """
    match = _LINE.fullmatch(line)
    if not match or not match[2] or _FOREIGN.search(line, match.start(2)):
        return None
    kind, size, body = match.groups()
    n = 0
    for digit in size[len(size) // 4 :]:  # Skip the tildes that announce a long size.
        n = n << 6 | digit - 63
    return (kind, n, body) if kind == b":" or len(body) == (_bits(kind, n) + 5) // 6 else None


def _bits(kind: bytes, n: int) -> int:
    return n * n if kind == b"&" else n * (n - 1) // 2


def _triangle(n: int, bits: NDArray[np.uint8]) -> tuple[NDArray[np.intp], ...]:
    """Decode graph6: the upper triangle of the adjacency matrix, column by column."""
    vertices = np.arange(n)
    lower = np.zeros((n, n), dtype=np.uint8)
    lower[vertices[:, None] > vertices] = bits[: n * (n - 1) // 2]
    return lower.T.nonzero()


def _square(n: int, bits: NDArray[np.uint8]) -> tuple[NDArray[np.intp], ...]:
    """Decode digraph6: the whole adjacency matrix, row by row."""
    return bits[: n * n].reshape(n, n).nonzero()


def _sparse(n: int, bits: NDArray[np.uint8]) -> tuple[NDArray[np.intp], ...]:
    """Decode sparse6: a sequence of pairs of a bit b and a vertex x.

    For each pair, the current vertex v grows by b. Then v jumps to x if x is larger, and otherwise
    (x, v) is an edge.
    """
    width = 1 + max((n - 1).bit_length(), 1)
    pairs = bits[: len(bits) // width * width].reshape(-1, width)
    steps, x = pairs[:, 0].cumsum(dtype=np.intp), np.zeros(len(pairs), dtype=np.intp)
    for column in pairs.T[1:]:
        x = 2 * x + column
    jumped = np.maximum.accumulate(np.append(0, x - steps))[:-1]
    v = steps + jumped
    is_edge = (x <= v) & (v < n)
    x, v = x[is_edge], v[is_edge]
    order = np.argsort(x, kind="stable")
    return x[order], v[order]


_DECODERS = {b"": _triangle, b"&": _square, b":": _sparse}
