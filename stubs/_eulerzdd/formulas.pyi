from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

def kernels() -> list[tuple[str, int]]: ...

class Survey:
    hits: int
    tried: float
    terms: float
    pairs: float
    updates: float

class Part:
    slices: int
    def __init__(self, classes: NDArray[np.int64], edges: NDArray[np.int64]) -> None: ...
    def table_entries(self) -> int: ...
    def survey(self, samples: int) -> Survey: ...
    def sum_slices(
        self,
        first: int,
        count: int,
        fields: NDArray[np.int64],
        kernel: int,
        threads: int,
        check: Callable[[], object],
    ) -> list[int]: ...
