"""Shuffles of a sequence that keep the count of every word of length k.

A sequence is a `str`, `bytes`, a list or tuple of hashable letters, an array of integers or
characters, or a one-hot array. Letters are compared as they are: ``a`` is not ``A``, and ``N`` is a
letter like any other unless it is `fixed`. A sequence of at most k letters is its own only shuffle.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, Any, TypeVar, overload

from numpy.typing import ArrayLike, NDArray

from eulerzdd.errors import InputError
from eulerzdd.labels import LabelledGraph
from eulerzdd.runtime.run import Run
from eulerzdd.runtime.seeds import Seed, seed_bits
from eulerzdd.sequences import words
from eulerzdd.sequences.arrays import CodedArray, as_array, is_array
from eulerzdd.sequences.draws import Shuffler, draw_each
from eulerzdd.sequences.encoding import encode_one
from eulerzdd.sequences.recipe import Fixed, Recipe, integer
from eulerzdd.trail import darts_of

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["count_shuffles", "de_bruijn_graph", "iter_shuffles", "shuffle_each", "shuffles"]

Letters = TypeVar("Letters", str, bytes, bytearray, list[Any], tuple[Any, ...])

# Runs are cached, because checking a new one's limits takes as long as shuffling a short sequence.
# They have no deadline, so they can be reused.
_run = lru_cache(maxsize=8, typed=True)(Run)


@overload
def shuffles(  # type: ignore[overload-overlap]
    sequence: Letters,
    k: int,
    n: int,
    seed: Seed = None,
    *,
    circular: bool = False,
    fixed: Fixed = None,
    letter_axis: None = None,
    max_memory: float | None = None,
    threads: int | None = None,
) -> list[Letters]: ...
@overload
def shuffles(
    sequence: ArrayLike,
    k: int,
    n: int,
    seed: Seed = None,
    *,
    circular: bool = False,
    fixed: Fixed = None,
    letter_axis: int | None = None,
    max_memory: float | None = None,
    threads: int | None = None,
) -> NDArray[Any]: ...
def shuffles(
    sequence: Any,
    k: int,
    n: int,
    seed: Seed = None,
    *,
    circular: bool = False,
    fixed: Fixed = None,
    letter_axis: int | None = None,
    max_memory: float | None = None,
    threads: int | None = None,
) -> Any:
    """Draw `n` independent, exactly uniform shuffles of one sequence.

    A shuffle has the same first k - 1 letters, and the same count of every word of k letters.

    Parameters
    ----------
    sequence
        A `str`, `bytes`, a list or tuple of hashable letters, or anything that NumPy can view: one
        axis of integers or characters, or with `letter_axis` a one-hot array. It is not changed.
    k
        The length of the words whose counts are kept: 1 for letters, 2 for dinucleotides.
    n
        The number of draws.
    seed
        The same seed gives the same draws, on any number of threads. It may be a `random.Random`
        or a NumPy generator.
    circular
        Take the sequence as a ring. The words that wrap round count too, and rotations of a ring
        are one shuffle. A ring may come in different rotations in different draws.
    fixed
        Letters that stay where they are, such as ``"Nn"``. Each stretch between them is shuffled
        by itself. For an array of numbers, give numbers.
    letter_axis
        The axis of a one-hot array that runs over the letters. They are numbered along it from 0.
        A position that is all zeros counts as one more letter, with the next number: 4 for DNA.
    max_memory
        The bytes that the result may take. By default, most of the free memory.
    threads
        The threads that share the draws. By default, all cores.

    Returns
    -------
    list or numpy.ndarray
        A list of `n` sequences of the type given. For an array, one array with the same type of
        entry and the shape ``(n, *sequence.shape)``.

    Raises
    ------
    ValueError
        If an array has the wrong shape or is not one-hot. The message names the place.
    TypeError
        If `sequence` is of none of these types.
    ResourceLimitError
        If the result needs more than `max_memory`.

    Warns
    -----
    UserWarning
        If `sequence` is a list of long strings. Those are for `shuffle_each`.

    Examples
    --------
    >>> sorted(set(shuffles("ACAGAT", 2, 20, seed=1)))
    ['ACAGAT', 'AGACAT']
    >>> sorted(set(shuffles("ACAGATNNNTT", 2, 20, seed=1, fixed="N")))
    ['ACAGATNNNTT', 'AGACATNNNTT']
    >>> import numpy as np
    >>> shuffles(np.eye(4)[[0, 1, 0, 2, 0, 3]], 2, 10, letter_axis=1).shape
    (10, 6, 4)
    """
    recipe, n = Recipe(k, circular, fixed, letter_axis), _number_of_draws(n)
    shuffler = Shuffler(encode_one(sequence, recipe), recipe)
    return shuffler.draw(seed_bits(seed), 0, n, _run(max_memory, threads))


def shuffle_each(
    sequences: Iterable[Any] | ArrayLike,
    k: int,
    n: int,
    seed: Seed = None,
    *,
    circular: bool = False,
    fixed: Fixed = None,
    letter_axis: int | None = None,
    max_memory: float | None = None,
    threads: int | None = None,
) -> Any:
    """Draw `n` shuffles of each of many sequences, in one call that all threads share.

    All draws are independent, also those of equal sequences.

    Parameters
    ----------
    sequences
        A list or other iterable of sequences, of any lengths and types. Or a *batch*: an array
        with a sequence at each index of its first axis.
    letter_axis
        The axis of the letters, in the array that is given: 1 for a batch of the shape
        ``(batch, 4, length)``, and 0 for a list of arrays of the shape ``(4, length)``.
    k, n, seed, circular, fixed, max_memory, threads
        As for `shuffles`.

    Returns
    -------
    list of list, or numpy.ndarray
        For each sequence a list of `n` shuffles. For a batch, one array with the same type of
        entry and the shape ``(batch, n, ...)``.

    Raises
    ------
    ValueError, TypeError, ResourceLimitError
        As for `shuffles`. A single string in place of `sequences` is a `TypeError`.

    Warns
    -----
    UserWarning
        If `sequences` looks like ``(name, sequence)`` pairs, or like one one-hot sequence.

    Examples
    --------
    >>> shuffle_each(["ACAGAT", "TCTGTA"], 2, 2, seed=1)
    [['ACAGAT', 'AGACAT'], ['TCTGTA', 'TCTGTA']]
    >>> import numpy as np
    >>> batch = np.random.default_rng(0).integers(4, size=(1000, 50), dtype=np.uint8)
    >>> shuffle_each(batch, 2, 3).shape
    (1000, 3, 50)
    """
    recipe, run = Recipe(k, circular, fixed, letter_axis), Run(max_memory, threads)
    return draw_each(sequences, recipe, seed_bits(seed), 0, _number_of_draws(n), run)


def count_shuffles(
    sequence: Letters | ArrayLike,
    k: int,
    *,
    circular: bool = False,
    fixed: Fixed = None,
    letter_axis: int | None = None,
    max_memory: float | None = None,
    progress: bool | None = None,
) -> int:
    """Count the different shuffles of a sequence, exactly.

    The count needs a determinant with a row for each different word of k - 1 letters, so it is
    limited to some thousands of such words. `shuffles` has no such limit.

    Parameters
    ----------
    sequence, k, circular, fixed, letter_axis
        As for `shuffles`.
    max_memory
        The bytes that the determinant may take. By default, most of the free memory.
    progress
        Whether to show a progress bar. By default, it appears at a terminal after a second.

    Returns
    -------
    int
        The number of shuffles among which `shuffles` draws. The sequence itself is one of them.

    Raises
    ------
    ResourceLimitError
        If the determinant is too large.
    ValueError, TypeError
        As for `shuffles`.

    Examples
    --------
    >>> count_shuffles("ACAGAT", 2), count_shuffles("ACAGAT", 1)
    (2, 120)
    >>> count_shuffles("ACACAGAG", 2, circular=True)
    2
    >>> count_shuffles("ACAGATNNNTCTGTA", 2, fixed="N")
    4
    """
    recipe, run = Recipe(k, circular, fixed, letter_axis), Run(max_memory, progress=progress)
    return words.count(encode_one(sequence, recipe), recipe, run)


def iter_shuffles(
    sequence: Letters | ArrayLike,
    k: int,
    start: int = 0,
    *,
    letter_axis: int | None = None,
    max_memory: float | None = None,
    progress: bool | None = None,
) -> Iterator[Any]:
    """Yield each shuffle of a sequence once, in a fixed order.

    Parameters
    ----------
    sequence, k, letter_axis
        As for `shuffles`.
    start
        The number of shuffles to skip.
    max_memory, progress
        As for `count_shuffles`. They matter only for a large `start`.

    Returns
    -------
    iterator
        The shuffles, each of the type given.

    Raises
    ------
    ResourceLimitError
        If skipping to a large `start` needs a determinant that is too large.
    ValueError, TypeError
        As for `shuffles`.

    Examples
    --------
    >>> list(iter_shuffles([1, 2, 1, 3, 1], 2))
    [[1, 3, 1, 2, 1], [1, 2, 1, 3, 1]]
    """
    from eulerzdd.api.sets import enumerate_trails

    recipe = Recipe(k, letter_axis=letter_axis)
    coded = encode_one(sequence, recipe)
    found = words.WordGraph(coded.codes, coded.width, recipe.overlap)
    trails = enumerate_trails(
        LabelledGraph(found.graph, range(found.graph.n)),
        distinct="vertices",
        method="best",
        max_memory=max_memory,
        progress=progress,
    )
    return (coded.decode(found.spell(darts_of(trail))) for trail in trails.between(start))


def de_bruijn_graph(sequence: Letters | ArrayLike, k: int) -> nx.MultiDiGraph[Any]:
    """Build the graph with an edge for each word, from its first k - 1 letters to its last.

    Parameters
    ----------
    sequence, k
        As for `shuffles`, but not a one-hot array.

    Returns
    -------
    networkx.MultiDiGraph
        Its nodes are strings, bytes or tuples. The first node is the start of the sequence, so
        the trails from the default source spell the shuffles.

    Raises
    ------
    ValueError, TypeError
        As for `shuffles`.

    Examples
    --------
    >>> list(de_bruijn_graph("ATATC", 3).edges())
    [('AT', 'TA'), ('AT', 'TC'), ('TA', 'AT')]
    """
    import networkx as nx

    if is_array(sequence) and (axes := as_array(sequence).ndim) > 1:
        raise InputError(f"de_bruijn_graph takes an array with one axis of letters, not {axes}")
    recipe = Recipe(k)
    coded = encode_one(sequence, recipe)
    letters: Any = as_array(sequence).tolist() if isinstance(coded, CodedArray) else sequence
    if isinstance(letters, bytearray | list):
        letters = tuple(letters) if isinstance(letters, list) else bytes(letters)
    overlap = min(recipe.overlap, len(letters))
    G: nx.MultiDiGraph[Any] = nx.MultiDiGraph()
    nx.add_path(G, (letters[i : i + overlap] for i in range(len(letters) - overlap + 1)))
    return G


def _number_of_draws(n: int) -> int:
    if (n := integer("n", n)) < 0:
        raise InputError(f"cannot draw {n} shuffles")
    return n
