"""Many sequences in one call."""

import random
from collections import Counter

import numpy as np
import pytest
from scipy.stats import chisquare

from eulerzdd import ResourceLimitError
from eulerzdd.sequences import count_shuffles, shuffle_each, shuffles


def texts(count, longest, letters="ACGTN"):
    rng = random.Random(count)
    return ["".join(rng.choices(letters, k=rng.randint(0, longest))) for _ in range(count)]


@pytest.mark.parametrize("options", [{}, {"circular": True}, {"fixed": "N"}])
@pytest.mark.parametrize("k", [1, 2, 5])
def test_each_sequence_gets_the_next_draws_of_the_seed(k, options):
    kinds = [str, str, str.encode, str.encode, list, tuple, lambda s: bytearray(s.encode())]
    given = [kind(text) for kind, text in zip(kinds * 3, texts(21, 90), strict=True)]
    given += ["ACGTAGGA", "αβαγαβN", "ACCGTA"]
    drawn = shuffle_each(iter(given), k, 2, seed=7, **options)
    assert drawn == [
        shuffles(one, k, 2 * i + 2, seed=7, **options)[-2:] for i, one in enumerate(given)
    ]
    assert [type(draws[0]) for draws in drawn] == [type(one) for one in given]


@pytest.mark.parametrize(("count", "longest", "n"), [(3000, 60, 1), (700, 60, 7), (3, 9000, 30)])
def test_the_threads_change_nothing(count, longest, n):
    given = texts(count, longest)
    one, *others = (shuffle_each(given, 3, n, seed=1, threads=threads) for threads in (1, 2, 5))
    assert others == [one, one]
    assert [sorted(draws[-1]) for draws in one] == [sorted(text) for text in given]


def test_equal_sequences_get_independent_draws():
    drawn = [draws[0] for draws in shuffle_each(["ACAGATCA"] * 7200, 2, 1, seed=1)]
    pairs = Counter(zip(drawn[::2], drawn[1::2], strict=True))
    assert len(pairs) == count_shuffles("ACAGATCA", 2) ** 2
    assert chisquare(list(pairs.values())).pvalue > 1e-3


def test_nothing_to_draw():
    assert shuffle_each([], 2, 3) == []
    assert shuffle_each(["ACAGAT", b""], 2, 0) == [[], []]
    assert shuffle_each(["", ()], 2, 2) == [["", ""], [(), ()]]


@pytest.mark.parametrize("given", [["ACGTACGTAC", "GGATCCTA"], (b"A", b"ACGT" * 20), ["ACGT" * 9]])
def test_a_list_of_long_strings_is_warned_of(given):
    with pytest.warns(UserWarning, match="shuffle_each") as warned:
        assert shuffles(given, 2, 1) == [given]
        assert count_shuffles(given, 2) == 1
    assert [warning.filename for warning in warned] == [__file__] * 2


RECORDS = [("chr1", "ACAGATCAGG"), ("chr2", "TTGACAGATC")]


@pytest.mark.parametrize(
    ("function", "given"),
    [
        (shuffles, RECORDS),
        (shuffle_each, RECORDS),
        (shuffle_each, list(map(list, RECORDS))),
        (shuffle_each, [["ACAGATCAGG"] * 3]),
    ],
)
def test_named_or_nested_sequences_are_warned_of_once(function, given):
    with pytest.warns(UserWarning, match="shuffle_each a (flat )?list") as warned:
        function(given, 2, 1)
    assert [warning.filename for warning in warned] == [__file__]


@pytest.mark.parametrize("axis", [0, 1])
def test_one_one_hot_sequence_is_not_taken_for_a_batch_in_silence(axis):
    one_hot = np.moveaxis(np.eye(4)[[0, 1, 0, 2, 0, 3, 3]], 1, axis)
    with pytest.raises(TypeError, match=f"use shuffles, with letter_axis={axis}"):
        shuffle_each(one_hot, 2, 1)
    for kind in int, bool:
        with pytest.warns(UserWarning, match=f"use shuffles, with letter_axis={axis}"):
            shuffle_each(one_hot.astype(kind), 2, 1)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("ones", [0, 0.5])
def test_a_batch_of_binary_sequences_gets_no_warning(ones):
    batch = np.random.default_rng(1).random((4, 30)) < ones
    assert (shuffle_each(batch, 1, 1)[:, 0].sum(axis=1) == batch.sum(axis=1)).all()


@pytest.mark.filterwarnings("error")
def test_codons_and_words_are_letters():
    assert shuffle_each([["ATG", "TAA"], ("a", "word")], 2, 1) == [
        [["ATG", "TAA"]],
        [("a", "word")],
    ]
    assert count_shuffles(["ATG", "GCC", "ATG", "TAA"], 1) == 12
    assert count_shuffles(["a", "characteristically", "short", "sentence"], 1) == 24


@pytest.mark.parametrize(
    ("given", "n", "error", "message"),
    [
        ("ACGT", 1, TypeError, "use shuffles"),
        (b"ACGT", 1, TypeError, "use shuffles"),
        ({"name": "ACGT"}, 1, TypeError, "values"),
        ({"ACGT"}, 1, TypeError, "not set"),
        (["ACGT", "AC", None], 1, TypeError, "sequence 2: .* not NoneType"),
        (["ACGT"], -1, ValueError, "cannot draw"),
        (["ACGT"], 10**15, ResourceLimitError, "max_memory"),
    ],
)
def test_mistakes_are_named(given, n, error, message):
    with pytest.raises(error, match=message):
        shuffle_each(given, 2, n)
