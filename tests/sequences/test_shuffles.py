"""Shuffles of one sequence with two ends."""

import random
from collections import Counter
from itertools import permutations

import numpy as np
import pytest

from eulerzdd import ResourceLimitError, count_trails, sequences
from eulerzdd.sequences import count_shuffles, de_bruijn_graph, iter_shuffles, shuffles


def words(sequence, k):
    return Counter(tuple(sequence[i : i + k]) for i in range(len(sequence) - k + 1))


def is_shuffle(other, sequence, k):
    return other[: k - 1] == sequence[: k - 1] and words(other, k) == words(sequence, k)


def text(seed, length, letters="ACGT"):
    return "".join(random.Random(seed).choices(letters, k=length))


@pytest.mark.parametrize("seed", range(60))
def test_counts_lists_and_draws_equal_brute_force(seed):
    sequence, k = text(seed, seed % 9, ["ab", "aAN", "αβ"][seed % 7 % 3]), 1 + seed % 4
    arrangements = map("".join, set(permutations(sequence)))
    expected = sorted(other for other in arrangements if is_shuffle(other, sequence, k))
    assert count_shuffles(sequence, k) == len(expected)
    assert count_trails(de_bruijn_graph(sequence, k), distinct="vertices") == (
        len(expected) if k > 1 else 1
    )
    assert sorted(iter_shuffles(sequence, k)) == expected
    assert sorted(set(shuffles(sequence, k, 20 * len(expected), seed))) == expected


@pytest.mark.parametrize(
    ("sequence", "k"),
    [("ACAGGACTCAGTAN", 2), ("αγαββαγδγαβδαε", 2), ("0010111001101000", 3), ("aabbbc", 1)],
)
def test_draws_are_uniform(sequence, k):
    listed = list(iter_shuffles(sequence, k))
    seen = Counter(shuffles(sequence, k, 200 * len(listed), seed=1))
    chi_square = sum((seen[other] - 200) ** 2 / 200 for other in listed)
    assert len(listed) > 30
    assert abs(chi_square - len(listed) + 1) < 4 * (2 * len(listed)) ** 0.5


@pytest.mark.parametrize("k", [1, 2, 5, 8, 12, 40])
@pytest.mark.parametrize(
    "convert",
    [str, str.encode, list, tuple, lambda s: bytearray(s.encode()), lambda s: s + "\ud800😀"],
)
def test_long_shuffles_keep_words_and_type_on_any_threads(convert, k):
    repeat = text(0, 60)
    sequence = convert(repeat.join(text(i, 400, "ACGTNa") for i in range(12)))
    drawn = shuffles(sequence, k, 12, seed=5, threads=3)
    assert drawn == shuffles(sequence, k, 12, seed=np.int64(5), threads=1)
    assert drawn[0] != drawn[1] != shuffles(sequence, k, 2, seed=6)[1]
    assert type(drawn[0]) is type(sequence)
    assert is_shuffle(drawn[0], sequence, k)


@pytest.mark.parametrize("letters", [255, 256, 257, 1000])
def test_large_alphabets(letters):
    sequence = [*range(letters), *random.Random(1).choices(range(letters), k=3000)]
    for k in (1, 2):
        (drawn,) = shuffles(sequence, k, 1, seed="a seed")
        assert drawn != sequence and is_shuffle(drawn, sequence, k)


def test_many_exits_of_one_vertex_are_arranged_uniformly():
    sequence, draws = b"A" * 399 + b"C" * 199 + b"GGN", 20_000
    drawn = np.array([list(other) for other in shuffles(sequence, 1, draws, seed=1)])
    assert (np.sort(drawn, axis=1) == list(sequence)).all()
    for letter in b"ACGN":
        share, here = sequence.count(letter) / 601, drawn == letter
        variance = draws * share * (1 - share)
        chi_square = ((here.sum(axis=0) - draws * share) ** 2 / variance).sum()
        assert abs(chi_square - 601) < 4 * 1202**0.5
    neighbours = (drawn[:, 1:] == drawn[:, :-1]).sum(axis=1)
    expected = (399 * 398 + 199 * 198 + 2) / 601
    assert abs(neighbours.mean() - expected) < 4 * neighbours.std() / draws**0.5


@pytest.mark.parametrize("k", [2, 3, 5])
def test_a_long_sequence_of_four_letters_and_a_rare_end(k):
    sequence = text(k, 30_000) + "N"
    assert all(is_shuffle(other, sequence, k) for other in shuffles(sequence, k, 2, seed=1))


@pytest.mark.parametrize("sequence", ["", b"", [], "AC", ["x", 2], "ACG"])
def test_a_short_sequence_is_its_only_shuffle(sequence):
    assert shuffles(sequence, 3, 2) == [sequence] * 2
    assert shuffles(sequence, 10**30, 0) == []
    assert count_shuffles(sequence, 3) == 1
    assert de_bruijn_graph(sequence, 3).number_of_edges() == (len(sequence) == 3)


def test_a_hopeless_count_is_refused_and_draws_still_work():
    sequence = text(0, 400_000)
    with pytest.raises(ResourceLimitError, match=r"dense core.*drawing trails need no count"):
        count_shuffles(sequence, 10)
    assert is_shuffle(shuffles(sequence, 10, 1)[0], sequence, 10)


def test_the_graph_of_a_list_has_tuples():
    assert list(sequences.de_bruijn_graph([1, "a", 1], 2)) == [(1,), ("a",)]


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (("AC", 0, 1), ValueError, "at least 1"),
        (("AC", 2, -1), ValueError, "cannot draw"),
        (("AC", 2.0, 1), TypeError, "integer"),
        (({1, 2}, 2, 1), TypeError, "not set"),
        (([[1]], 2, 1), TypeError, "hashable"),
        (("AC", 2, 10**15), ResourceLimitError, "max_memory"),
        (("AC", 2, "3"), TypeError, "n must be an integer"),
    ],
)
def test_mistakes_are_named(arguments, error, message):
    with pytest.raises(error, match=message):
        shuffles(*arguments)
