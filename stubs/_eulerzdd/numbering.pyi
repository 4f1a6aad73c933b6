import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Ints

def by_appearance(
    values: NDArray[np.int64], low: int, range: int
) -> tuple[Ints, NDArray[np.int64]]: ...
def parallel_ranks(n: int, ends: Ints, directed: bool) -> Ints: ...
