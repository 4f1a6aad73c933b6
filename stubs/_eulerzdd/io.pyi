from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Ints

def find_rows(data: bytes, delimiter: str, limit: int) -> tuple[NDArray[np.uint32], Ints]: ...
def number_cells(
    data: bytes,
    delimiter: str,
    starts: NDArray[np.uint32],
    widths: Ints,
    columns: Sequence[int],
    max_words: int,
) -> tuple[Ints, list[str]]: ...

class Pieces:
    def extend(self, pieces: Iterable[str]) -> int:
        """Returns the index of the first."""

    def join(self, indices: Ints) -> str: ...
