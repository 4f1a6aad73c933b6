"""Users' text, made safe for a terminal and for XML."""

__all__ = ["printable"]


def printable(text: str, *, reversibly: bool = False) -> str:
    r"""Escape unprintable characters as Python does. With `reversibly`, double backslashes too.

    >>> print(printable("a\tb"), printable(r"a\tb", reversibly=True))
    a\tb a\\tb
    """
    if reversibly:
        text = text.replace("\\", "\\\\")
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c == "\u3000" else repr(c)[1:-1] for c in text)
