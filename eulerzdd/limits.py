"""The caller's limits, and the refusal of work that would pass them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from numbers import Integral, Real

from eulerzdd.errors import InputError, ResourceLimitError
from eulerzdd.runtime.cost import Cost
from eulerzdd.runtime.machine import free_memory, usable_cores
from eulerzdd.units import format_bytes

__all__ = ["ANY_WIDTH", "Limits"]

ANY_WIDTH = (
    "At any width, estimate_trails says about how many there are, sample_trails draws nearly "
    "uniformly, and find_trail and cheapest_trail give one."
)

_SHARE_OF_FREE = 0.8
# Predictions err, so only work well past the limit is refused unseen; the limit itself still holds.
_BENEFIT_OF_DOUBT = 2
_MAX_THREADS = 1024


@dataclass(frozen=True)
class Limits:
    """The arguments `max_memory`, `threads` and `progress`; None stands for the default."""

    max_memory: float | None = None
    threads: int | None = None
    progress: bool | None = None

    def __post_init__(self) -> None:
        memory: object = self.max_memory
        threads: object = self.threads
        if memory is not None and not (isinstance(memory, Real) and float(memory) > 0):
            raise InputError(f"max_memory must be a positive number of bytes, not {memory!r}")
        if threads is not None and not (isinstance(threads, Integral) and int(threads) > 0):
            raise InputError(f"threads must be a positive integer, not {threads!r}")

    @property
    def memory(self) -> int:
        """The bytes that may be used now."""
        if self.max_memory is None:
            return int(_SHARE_OF_FREE * free_memory())
        return int(min(self.max_memory, 2**62))

    @property
    def cores(self) -> int:
        return min(int(self.threads or usable_cores()), _MAX_THREADS)

    def admit(self, what: str, cost: Cost, advice: str) -> None:
        """Refuse work that is predicted to need far more memory than there is."""
        memory = self.memory
        if cost.memory > _BENEFIT_OF_DOUBT * memory:
            raise ResourceLimitError(
                f"{what} is predicted to have {cost.size} and to need about "
                f"{format_bytes(cost.memory)}, but {self._describe(memory)}. {advice}"
            )

    def require(self, what: str, needed: float) -> None:
        """Refuse work that is known to need more memory than there is."""
        memory = self.memory
        if needed > memory:
            raise ResourceLimitError(
                f"{what} needs {format_bytes(needed)}, but {self._describe(memory)}. Raise it."
            )

    @contextmanager
    def guard(self, what: str, advice: str) -> Iterator[int]:
        """Give the bytes that may be used, and turn running out of them into a clear error."""
        memory = self.memory
        try:
            yield memory
        except MemoryError:
            raise ResourceLimitError(
                f"{what} ran out of memory: {self._describe(memory)}. {advice}"
            ) from None

    def _describe(self, memory: int) -> str:
        default = " (by default, most of the free memory)" if self.max_memory is None else ""
        return f"max_memory is {format_bytes(memory)}{default}"
