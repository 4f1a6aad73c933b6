from collections.abc import Sequence
from typing import type_check_only

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Ints

from .ranked import Trails, _Walk

class TooLarge(Exception): ...

class Plan:
    key_words: int
    steps: int
    def __init__(self, n: int, ends: Ints) -> None: ...
    def limbs_before(self, step: int) -> int: ...

@type_check_only
class Sweep:
    step: int
    records: int
    states_seen: int
    def advance(self, until: int, seconds: float) -> None: ...

class CountingSweep(Sweep):
    def __init__(
        self,
        plan: Plan,
        step: int,
        parts: Sequence[NDArray[np.uint64]],
        max_memory: int,
        threads: int,
    ) -> None: ...
    def take(self, shards: int) -> list[NDArray[np.uint64]]: ...

class IndexingSweep(Sweep):
    def __init__(
        self, plan: Plan, factors: NDArray[np.uint32], max_memory: int, threads: int
    ) -> None: ...
    @property
    def overflows(self) -> list[int]: ...
    def finish(self) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]: ...

class DagTrails(Trails):
    def __init__(
        self,
        first: NDArray[np.uint32],
        arcs: NDArray[np.uint32],
        position: Ints,
        fixed: Ints,
        loops: Ints,
        walk: _Walk,
        stem: int,
        max_memory: int,
    ) -> None: ...
    def run_from(self, digits: list[int], below: int, length: int) -> list[bytes]: ...
    def locate(self, mates: Ints) -> tuple[list[int], int] | None: ...
