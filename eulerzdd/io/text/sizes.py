"""How large a file may be."""

from eulerzdd.errors import ResourceLimitError

__all__ = [
    "MAX_BYTES",
    "MAX_COLUMNS",
    "MAX_DOCUMENT_BYTES",
    "MAX_EDGES",
    "MAX_LINES",
    "MAX_NETWORKX_ITEMS",
    "MAX_NODES",
    "MAX_PBF_BYTES",
    "SMALLER_AREA",
    "check_document",
    "check_limit",
]

MAX_BYTES = 2**30  # After decompression, and as UTF-8. Offsets into the text have 32 bits.
MAX_EDGES = 50_000_000
MAX_NODES = 10_000_000
MAX_COLUMNS = 1_000

# These limits are for data that is held as Python objects, at some hundreds of bytes each.
MAX_DOCUMENT_BYTES = 2**27
MAX_NETWORKX_ITEMS = 10_000_000
MAX_LINES = 2_000_000  # of a map
MAX_PBF_BYTES = 2**26  # PBF is compressed: this holds about as much as the largest text.

SMALLER_AREA = "cut out a smaller area"
"""The advice for a map that is too large."""


def check_limit(size: int, limit: int, unit: str, advice: str = "") -> None:
    """Raise `ResourceLimitError` if `size` exceeds `limit`.

    `advice` becomes the way out. It is given without a capital or a full stop.
    """
    if size > limit:
        advice = advice or "build a NumPy array of the edges and pass that to the library"
        cause = f"the file has more than {limit:,} {unit}, the limit"
        raise ResourceLimitError(cause, f"{advice[0].upper()}{advice[1:]}.")


def check_document(data: bytes, kind: str, advice: str = "an edge list may be larger") -> None:
    """Refuse a file that is too large to be read into Python objects."""
    check_limit(len(data), MAX_DOCUMENT_BYTES, f"bytes of {kind}", advice)
