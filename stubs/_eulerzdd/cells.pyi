from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Ints

def find_rows(data: bytes, delimiter: str, limit: int) -> tuple[NDArray[np.uint32], Ints]: ...
def number_cells(
    data: bytes, delimiter: str, starts: NDArray[np.uint32], columns: Sequence[int], max_words: int
) -> tuple[Ints, list[str]]: ...
