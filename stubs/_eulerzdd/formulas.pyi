from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

def sum_slices(
    sizes: NDArray[np.int64],
    tops: NDArray[np.int64],
    edges: NDArray[np.int64],
    prime: int,
    slices: Sequence[tuple[Sequence[int], int]],
    threads: int,
) -> list[tuple[int, int]]: ...
