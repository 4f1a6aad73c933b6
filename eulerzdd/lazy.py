"""A cached property without a lock."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Generic, TypeVar

__all__ = ["cached_property"]

T = TypeVar("T")


class cached_property(Generic[T]):
    """A cached property that takes no lock, like that of `functools` from Python 3.12 on.

    In earlier versions, `functools` shares one lock among all instances. A long build on one set
    would then block every other set, and a process forked meanwhile would wait for ever. Without
    the lock, two threads may both compute the value, but both get the one that is stored first.
    """

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        value: T = vars(instance).setdefault(self._compute.__name__, self._compute(instance))
        return value
