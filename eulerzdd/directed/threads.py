"""Chooses how many threads are worth starting for a batch of draws."""

from __future__ import annotations

from eulerzdd.runtime.run import Run

__all__ = ["threads_for"]

_STEPS_PER_THREAD = 20_000  # fewer steps take less time than starting a thread


def threads_for(draws: int, steps: int, run: Run) -> int:
    """Choose the number of threads for `draws` draws that have `steps` steps in all."""
    useful = steps // _STEPS_PER_THREAD
    return min(useful, draws, run.cores) if useful > 1 else 1
