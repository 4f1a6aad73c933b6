from collections.abc import Sequence
from typing import TypeAlias, type_check_only

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Ints

_Walk: TypeAlias = tuple[int, int, NDArray[np.bool_]]

@type_check_only
class Trails:
    def count(self) -> int: ...
    def at(self, ranks: Sequence[int]) -> list[bytes]: ...
    def run(self, first: int, length: int, stem: Sequence[int] = ()) -> list[bytes]: ...
    def rank(self, mates: Ints, stem: list[int] | None = None) -> int | None: ...
    def walk(self, mates: Ints) -> bytes: ...
