"""A sparse matrix's determinant modulo a prime. It imports little, since a worker may run it."""

from __future__ import annotations

__all__ = ["determinant"]


def determinant(size: int, entries: list[tuple[int, int, int]], prime: int) -> int:
    """`entries` are (row, column, value)."""
    from flint import nmod_mat

    matrix = nmod_mat(size, size, prime)
    for row, column, value in entries:
        matrix[row, column] = value
    return int(matrix.det())
