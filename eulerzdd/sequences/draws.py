"""Draws shuffles of one sequence, or of many in one call.

The draws of a seed are numbered, and each has its own stream of random numbers. So a draw depends
only on its sequence, the seed and its number, however the work is divided among calls and threads.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np
from _eulerzdd import directed as kernels
from numpy.typing import NDArray

from eulerzdd.directed.threads import threads_for
from eulerzdd.errors import InputTypeError
from eulerzdd.runtime.run import Run
from eulerzdd.sequences.arrays import as_array, encode_array, holds_strings, is_array
from eulerzdd.sequences.encoding import Group, encode_groups
from eulerzdd.sequences.letters import Coded
from eulerzdd.sequences.recipe import Recipe
from eulerzdd.units import format_count

__all__ = ["BYTES_PER_DRAW", "Shuffler", "draw_each"]

BYTES_PER_DRAW = 100  # the overhead of one draw as a Python object in a list

_SMALL_BYTES = 1 << 20  # up to this size, the system is not asked how much memory is free
_BYTES_PER_JOB = 50  # the kernel's overhead for each sequence of a batch


class Shuffler:
    """Draws shuffles of one sequence. It is set up once, and all threads share it."""

    def __init__(self, coded: Coded, recipe: Recipe) -> None:
        self._coded, self._recipe = coded, recipe
        self._draws: kernels.Draws | None = None

    def draw(self, seed: int, first: int, n: int, run: Run) -> Any:
        """Make the draws numbered ``first`` to ``first + n - 1`` for the 64-bit `seed`."""
        coded, recipe = self._coded, self._recipe
        length = coded.length
        _require(n * (BYTES_PER_DRAW + length * coded.decoded_width), n, run)
        if self._draws is None:
            self._draws = kernels.sequence_draws(
                coded.codes, coded.width, coded.fixed, recipe.overlap, recipe.circular
            )
        return coded.decode_draws(self._draws.take(seed, first, n, threads_for(n, n * length, run)))


def draw_each(sequences: Any, recipe: Recipe, seed: int, first: int, n: int, run: Run) -> Any:
    """Make `n` draws for each sequence of a list or an array, numbered from `first` on."""
    is_one = isinstance(sequences, str | bytes | bytearray)
    if not is_one and is_array(sequences):
        return _draw_array(as_array(sequences), recipe, seed, first, n, run)
    if is_one or isinstance(sequences, Mapping | Set) or not isinstance(sequences, Iterable):
        way_out = "Give it .values()." if isinstance(sequences, Mapping) else ""
        raise InputTypeError(
            f"shuffle_each takes a list or an array of sequences, not {type(sequences).__name__}",
            "For one sequence, use shuffles." if is_one else way_out,
        )
    sequences = list(sequences)
    groups = list(encode_groups(sequences, recipe))
    # The codes and the decoded letters are held for a moment beside the result.
    letters = sum(len(coded.codes) + 2 * coded.length * coded.decoded_width for coded, _ in groups)
    _require(n * (letters + 2 * BYTES_PER_DRAW * len(sequences)), n * len(sequences), run)
    outputs = _draw_groups(groups, recipe, seed, first, n, run)
    draws = []
    for (coded, lengths), codes in zip(groups, outputs, strict=True):
        draws += coded.decode_each(codes.data, lengths, n)
    return draws


def _draw_array(
    array: NDArray[Any], recipe: Recipe, seed: int, first: int, n: int, run: Run
) -> NDArray[Any]:
    if array.ndim == 1 and holds_strings(array):
        shuffled = draw_each(array.tolist(), recipe, seed, first, n, run)
        draws = np.empty((len(array), n), array.dtype)
        # Assign one by one, or NumPy would unpack a draw that is a list into a further axis.
        for i, j in np.ndindex(draws.shape):
            draws[i, j] = shuffled[i][j]
        return draws
    coded = encode_array(array, recipe, batch=True)
    _require(
        n * coded.length * coded.decoded_width + _BYTES_PER_JOB * len(array), n * len(array), run
    )
    lengths = np.full(len(array), coded.each, np.int64)
    (codes,) = _draw_groups([(coded, lengths)], recipe, seed, first, n, run)
    return coded.decode_array(codes.data, len(array), n)


def _draw_groups(
    groups: list[Group], recipe: Recipe, seed: int, first: int, n: int, run: Run
) -> list[NDArray[np.uint8]]:
    """Return for each group the codes of all its draws, end to end."""
    filled = [
        (coded.codes, coded.width, coded.fixed, lengths, np.empty(n * len(coded.codes), np.uint8))
        for coded, lengths in groups
    ]
    if letters := n * sum(coded.length for coded, _ in groups):
        threads = threads_for(n * sum(len(lengths) for _, lengths in groups), letters, run)
        kernels.draw_groups(filled, recipe.overlap, recipe.circular, seed, first, n, threads)
    return [output for *_, output in filled]


def _require(needed: int, draws: int, run: Run) -> None:
    """Raise `ResourceLimitError` if the `needed` bytes for so many `draws` do not fit in memory."""
    if needed > _SMALL_BYTES or run.max_memory:
        run.require(f"drawing {format_count(draws)} shuffles", needed)
