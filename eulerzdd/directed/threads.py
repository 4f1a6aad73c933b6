"""How many threads a set of draws repays."""

from __future__ import annotations

from eulerzdd.runtime.run import Run

__all__ = ["threads_for"]

_STEPS_PER_THREAD = 20_000  # fewer take less time than starting one


def threads_for(draws: int, steps: int, run: Run) -> int:
    """Choose the number of threads for `draws` draws that have `steps` steps in all."""
    useful = steps // _STEPS_PER_THREAD
    return min(useful, draws, run.cores) if useful > 1 else 1
