from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Ints

_Floats: TypeAlias = NDArray[np.float64]
_Check: TypeAlias = Callable[[], object]

class Sites:
    stuck: int
    count: int
    slots: int
    def __init__(
        self,
        degrees: Ints,
        ports: Ints,
        directed: bool,
        costs: _Floats,
        ring: Ints,
        clashes: Ints,
        check: _Check,
    ) -> None: ...
    def bound(self, check: _Check) -> float: ...
    def always_even(self, check: _Check) -> bool: ...

class Walk:
    circuits: int
    def __init__(self, sites: Sites, seed: int, stream: int) -> None: ...
    def mates(self) -> Ints: ...
    def join(self, check: _Check) -> None: ...
    def scatter(self, check: _Check) -> float: ...
    def glide(self, knots: _Floats, sweeps: int, check: _Check) -> _Floats: ...
    def visit(self, log_lambda: float, spacing: int, count: int, check: _Check) -> Ints: ...
    def anneal(self, schedule: _Floats, until_one: bool, check: _Check) -> None: ...
