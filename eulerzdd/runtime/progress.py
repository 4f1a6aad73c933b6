"""A progress bar for long work."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from typing import Any

__all__ = ["Bar"]

_DELAY = 1.0


def _is_watched() -> bool:
    """Whether standard error is a terminal or a notebook."""
    try:
        return "ipykernel" in sys.modules or sys.stderr.isatty()
    except (AttributeError, ValueError):  # a stand-in without isatty, or a closed file
        return False


class Bar:
    """A progress bar on standard error, which `wanted` turns on or off.

    If `wanted` is None, the bar appears only in a terminal or a notebook, and only after a second.
    """

    def __init__(self, title: str, wanted: bool | None) -> None:
        self._title = title
        self._is_shown = sys.stderr is not None and (_is_watched() if wanted is None else wanted)
        self._due = time.monotonic() + (0 if wanted else _DELAY)
        self._tqdm: Any = None

    def __enter__(self) -> Bar:
        self.show(0.0)
        return self

    def __exit__(self, *_: object) -> None:
        if self._tqdm is not None:
            self._tqdm.close()

    def show(self, fraction: float, remark: Callable[[], str] | None = None) -> None:
        """Move the bar forward to `fraction`. `remark` is called only if the bar is visible."""
        if self._tqdm is None:
            if not self._is_shown or time.monotonic() < self._due:
                return
            from tqdm import tqdm

            layout = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}<{remaining}{postfix}"
            self._tqdm = tqdm(total=1, desc=self._title, bar_format=layout, leave=False, miniters=0)
        if remark is not None:
            self._tqdm.set_postfix_str(remark(), refresh=False)
        self._tqdm.update(max(min(fraction, 0.999) - self._tqdm.n, 0))
