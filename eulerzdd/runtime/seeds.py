"""The argument `seed`."""

from __future__ import annotations

import random
from typing import TypeAlias

import numpy as np

__all__ = ["Seed", "generator"]

Seed: TypeAlias = int | str | random.Random | None


def generator(seed: Seed) -> random.Random:
    """The caller's own generator, or a new one; for None, one that the system seeds."""
    if isinstance(seed, random.Random):
        return seed
    return random.Random(int(seed) if isinstance(seed, np.integer) else seed)
