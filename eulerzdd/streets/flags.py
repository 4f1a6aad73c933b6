"""Truth values as files and tables spell them."""

from __future__ import annotations

from typing import Any

__all__ = ["as_flag"]

_FLAGS: dict[str, bool | None] = {
    **dict.fromkeys(["true", "t", "yes", "y", "1", "1.0"], True),
    **dict.fromkeys(["false", "f", "no", "n", "0", "0.0"], False),
    **dict.fromkeys(["", "none", "null", "nan", "<na>"]),
}


def as_flag(value: Any) -> bool | None:
    """Read a truth value, 0 or 1, or the text of one. A blank is None; all else is a `ValueError`.

    OSMnx gives a list to an edge that it merged from several. A list is true if any item is.

    >>> [as_flag(value) for value in (" Yes", 0, "", "[False, True]")]
    [True, False, None, True]
    """
    words = str(value).lower().strip().strip("[]()").split(",")
    try:
        flags = [_FLAGS[word.strip(" '\"")] for word in words]
    except KeyError:
        raise ValueError(f"{value!r} is neither true nor false") from None
    return any(flags) or flags[0]
