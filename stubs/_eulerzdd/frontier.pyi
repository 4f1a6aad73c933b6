from collections.abc import Callable
from typing import type_check_only

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Floats, Ints

from .ranked import Trails, _Walk

BUCKET_RECORDS: int
MAX_BUCKETS: int
CHUNK_BYTES: int

class TooLarge(Exception): ...

class Plan:
    key_words: int
    steps: int
    def __init__(self, n: int, ends: Ints) -> None: ...
    def limbs_before(self, step: int) -> int: ...
    def estimate_states(self, draws: Ints, max_work: int) -> Floats: ...

@type_check_only
class Sweep:
    step: int
    records: int
    states_seen: int
    def advance(
        self, until: int, seconds: float, check: Callable[[], object] | None = None
    ) -> None: ...

class CountingSweep(Sweep):
    packings: int
    def __init__(
        self,
        plan: Plan,
        step: int,
        records: int,
        max_memory: int,
        threads: int,
        chunk_bytes: int = ...,
    ) -> None: ...
    def add(self, records: NDArray[np.uint64]) -> None: ...
    def take(self, shards: int = 1, part: int = 0, parts: int = 1) -> list[NDArray[np.uint64]]: ...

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
