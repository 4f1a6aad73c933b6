"""Shuffles of a sequence that keep the count of every word of length k.

A sequence is a `str`, `bytes`, or a list or tuple of hashable letters. Letters are compared as they
are: ``N`` is one like any other, and ``a`` is not ``A``. A sequence of fewer than k letters has no
word, and is its own only shuffle.
"""

from __future__ import annotations

import operator
from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from eulerzdd.directed.shuffler import Letters, Shuffler
from eulerzdd.errors import InputError, ResourceLimitError
from eulerzdd.graph import Multigraph
from eulerzdd.labels import LabelledGraph
from eulerzdd.problem import bundle_sizes
from eulerzdd.runtime.run import Run
from eulerzdd.runtime.seeds import Seed, seed_bits
from eulerzdd.trail import darts_of

if TYPE_CHECKING:
    import networkx as nx

    from eulerzdd.trailset import TrailSet

__all__ = ["count_shuffles", "de_bruijn_graph", "iter_shuffles", "shuffles"]

# Beyond this, even to find out that the determinant is hopeless would take minutes.
_MAX_FORKS = 50_000
# Checking the limits takes longer than shuffling a short sequence.
_run = lru_cache(maxsize=8, typed=True)(Run)


def de_bruijn_graph(sequence: Letters, k: int) -> nx.MultiDiGraph[Any]:
    """The graph with an edge for each word of length `k`, from its first k - 1 letters to its last.

    The nodes are strings, bytes or tuples. The first is the start of the sequence, so the trails
    from the default source spell its shuffles.

    Examples
    --------
    >>> list(de_bruijn_graph("ATATC", 3).edges())
    [('AT', 'TA'), ('AT', 'TC'), ('TA', 'AT')]
    """
    import networkx as nx

    overlap = Shuffler(sequence, k).overlap
    frozen = bytes if isinstance(sequence, bytearray) else tuple
    letters = frozen(sequence) if isinstance(sequence, bytearray | list) else sequence
    G: nx.MultiDiGraph[Any] = nx.MultiDiGraph()
    nx.add_path(G, (letters[i : i + overlap] for i in range(len(letters) - overlap + 1)))
    return G


def shuffles(
    sequence: Letters,
    k: int,
    n: int,
    seed: Seed = None,
    *,
    max_memory: float | None = None,
    threads: int | None = None,
) -> list[Letters]:
    """`n` independent, exactly uniform draws among the sequences that `count_shuffles` counts.

    Parameters
    ----------
    k
        The length of the words whose counts are kept: 1 for letters, 2 for dinucleotides.
    seed
        The same seed gives the same draws, on any number of threads. It may be a `random.Random`.
    max_memory, threads
        The bytes that the list may take (by default most of what is free), and the threads that
        share the draws (all cores).

    Examples
    --------
    >>> sorted(set(shuffles("ACAGAT", 2, 20, seed=1)))
    ['ACAGAT', 'AGACAT']
    """
    if operator.index(n) < 0:
        raise InputError(f"cannot draw {n} shuffles")
    run = _run(max_memory, threads)
    return Shuffler(sequence, k).draw(seed_bits(seed), 0, operator.index(n), run)


def count_shuffles(
    sequence: Letters, k: int, *, max_memory: float | None = None, progress: bool | None = None
) -> int:
    """The exact number of different sequences with the same words and first k - 1 letters.

    It takes a determinant with a row for each word of k - 1 letters, so it reaches some thousands
    of those. More raise `ResourceLimitError`; `shuffles` has no such limit.

    Examples
    --------
    >>> count_shuffles("ACAGAT", 2), count_shuffles("ACAGAT", 1)
    (2, 120)
    """
    words = Shuffler(sequence, k).graph()
    forks = int((np.bincount(words.ends[bundle_sizes(words)[0], 0]) > 1).sum())
    if forks > _MAX_FORKS:
        raise ResourceLimitError(
            f"{forks:,} words of the sequence go on in more than one way, and a count allows "
            f"{_MAX_FORKS:,}. Drawing and listing shuffles need no count, and have no such limit."
        )
    return _trails(words, max_memory, progress).count()


def iter_shuffles(
    sequence: Letters,
    k: int,
    start: int = 0,
    *,
    max_memory: float | None = None,
    progress: bool | None = None,
) -> Iterator[Letters]:
    """Each of the sequences that `count_shuffles` counts, in a fixed order, from number `start` on.

    Examples
    --------
    >>> list(iter_shuffles([1, 2, 1, 3, 1], 2))
    [[1, 3, 1, 2, 1], [1, 2, 1, 3, 1]]
    """
    shuffler = Shuffler(sequence, k)
    trails = _trails(shuffler.graph(), max_memory, progress).between(start)
    return (shuffler.spell(darts_of(trail)) for trail in trails)


def _trails(words: Multigraph, max_memory: float | None, progress: bool | None) -> TrailSet:
    from eulerzdd.api.sets import enumerate_trails

    return enumerate_trails(
        LabelledGraph(words, range(words.n)),
        distinct="vertices",
        method="best",
        max_memory=max_memory,
        progress=progress,
    )
