"""Turns the argument `seed` into a random generator, or into a seed for the kernels."""

from __future__ import annotations

import os
import random
from typing import TypeAlias, cast

import numpy as np

__all__ = ["Seed", "generator", "seed_bits"]

Seed: TypeAlias = "int | str | random.Random | np.random.Generator | None"


def generator(seed: Seed) -> random.Random:
    """Return `seed` if it is a `random.Random`, else a new generator that is seeded from it.

    For None, the operating system supplies the seed.
    """
    if isinstance(seed, random.Random):
        return seed
    if hasattr(seed, "bytes"):  # one of NumPy's generators
        return random.Random(cast("np.random.Generator", seed).bytes(16))
    return random.Random(int(seed) if isinstance(seed, np.integer) else seed)


def seed_bits(seed: Seed) -> int:
    """The seed as the 64 bits that the kernels take.

    A plain integer is used as it is, since seeding a generator costs more than a short draw.
    """
    if seed is None:
        return int.from_bytes(os.urandom(8), "little")
    if isinstance(seed, int | np.integer) and 0 <= int(seed) < 2**64:
        return int(seed)
    return generator(seed).getrandbits(64)
