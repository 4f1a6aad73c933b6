"""The argument `max_seconds`."""

from __future__ import annotations

import math
import time
from numbers import Real
from typing import Any

from eulerzdd.errors import InputError, OutOfTime

__all__ = ["Deadline", "OutOfTime"]

_PATIENCE = 10.0


class Deadline:
    """A time by which work must end. Kernels call `check` some twenty times a second."""

    def __init__(self, max_seconds: float | None) -> None:
        seconds: object = math.inf if max_seconds is None else max_seconds
        if not (isinstance(seconds, Real) and float(seconds) > 0):
            raise InputError(f"max_seconds must be a positive number, not {max_seconds!r}")
        self.seconds = float(seconds)
        self._due = time.monotonic() + self.seconds

    @property
    def left(self) -> float:
        return max(self._due - time.monotonic(), 0)

    def check(self) -> None:
        if not self.left:
            raise OutOfTime

    def patient(self) -> Deadline:
        """The deadline for work without which there is no answer at all."""
        return Deadline(max(self.left, _PATIENCE))

    def __reduce__(self) -> tuple[Any, ...]:
        """Another machine's clock has another zero."""
        return Deadline, (max(self.left, 1e-9),)

    def expire(self) -> None:
        """Let all work that checks this deadline end now."""
        self._due = -math.inf
