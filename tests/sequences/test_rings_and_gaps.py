"""Rings and fixed letters, against brute force over all short sequences."""

import random
from collections import Counter, defaultdict
from itertools import groupby, product

import numpy as np
import pytest
from scipy.stats import chisquare

from eulerzdd.sequences import count_shuffles, shuffle_each, shuffles


def words(text, k):
    return frozenset(Counter(text[i : i + k] for i in range(len(text) - k + 1)).items())


def kept(text, k, circular, fixed):
    """All that a shuffle keeps, straight from the definitions."""
    places = [i for i, letter in enumerate(text) if letter in fixed]
    if circular and not places:
        return words((text * k)[: len(text) + k - 1], k)
    turn = places[0] if circular else 0
    parts = groupby(text[turn:] + text[:turn], fixed.__contains__)
    parts = [("".join(part), stays) for stays, part in parts]
    return turn, *(part if stays else (part[: k - 1], words(part, k)) for part, stays in parts)


def shuffle_of(text, circular):
    """One name for all the rotations of a ring."""
    return min((text[i:] + text[:i] for i in range(len(text))), default="") if circular else text


def classes(letters, length, k, circular, fixed):
    found = defaultdict(list)
    for text in map("".join, product(letters, repeat=length)):
        found[kept(text, k, circular, fixed)].append(text)
    return found.values()


@pytest.mark.parametrize("k", [1, 2, 3])
@pytest.mark.parametrize(
    ("letters", "longest", "circular", "fixed"),
    [
        ("AC", 10, True, ""),
        ("ACγ", 6, True, ""),
        ("ACN", 6, False, "N"),
        ("ACN", 6, True, "N"),
        ("AγNn", 4, True, "Nn"),
    ],
)
def test_all_short_sequences(letters, longest, circular, fixed, k):
    options, rng = {"circular": circular, "fixed": fixed}, random.Random(k)
    for length in range(longest + 1):
        for alike in classes(letters, length, k, circular, fixed):
            text, expected = rng.choice(alike), {shuffle_of(other, circular) for other in alike}
            assert count_shuffles(text, k, **options) == len(expected), text
            drawn = set(shuffles(text, k, 20 * len(expected), seed=1, **options))
            assert drawn <= set(alike), text
            assert {shuffle_of(other, circular) for other in drawn} == expected, text


@pytest.mark.parametrize(
    ("text", "k", "fixed", "rings"),
    [
        ("ACACAGAG", 2, "", 2),
        ("AAAACCCC", 1, "", 10),
        ("AAAAAACCCCCC", 1, "", 80),
        ("αβ" * 6 + "αγ" * 6, 2, "", 80),
        ("AAC" * 2 + "AAG" * 4, 3, "", 3),
        ("AACC" * 4, 2, "", 309),
        ("ACAGATN" * 2, 2, "N", 3),
        ("CN" + "ACN" * 5 + "A", 1, "N", 14),
        ("ACNGTN" + "CANGTN", 1, "N", 10),
    ],
)
def test_rings_that_repeat_themselves_are_drawn_as_often_as_the_others(text, k, fixed, rings):
    """A plain uniform circuit would give the periodic ones half as often, or less."""
    assert count_shuffles(text, k, circular=True, fixed=fixed) == rings
    drawn = Counter(shuffles(text, k, 400 * rings, seed=2, circular=True, fixed=fixed))
    seen = Counter()
    for other, times in drawn.items():
        assert kept(other, k, True, fixed) == kept(text, k, True, fixed)
        seen[shuffle_of(other, True)] += times
    assert len(seen) == rings
    assert chisquare(list(seen.values())).pvalue > 1e-3
    periodic = [times for ring, times in seen.items() if ring in (ring + ring)[1:-1]]
    assert abs(sum(periodic) - 400 * len(periodic)) < 4 * (400 * len(periodic)) ** 0.5


def test_stretches_are_drawn_independently():
    text = "ACAGATNNNTCTGTA"
    assert count_shuffles(text, 2, fixed="N") == 4
    seen = Counter(shuffles(text, 2, 2000, seed=1, fixed="N"))
    assert len(seen) == 4
    assert chisquare(list(seen.values())).pvalue > 1e-3


def test_stretches_of_other_words_are_no_period():
    assert count_shuffles("ACAGATN" + "ACATAGN", 2, circular=True, fixed="N") == 2 * 2
    assert count_shuffles("AACN" + "ACCN", 1, circular=True, fixed="N") == 3 * 3


@pytest.mark.parametrize("k", [1, 2, 6, 14])
@pytest.mark.parametrize("fixed", ["", "N"])
@pytest.mark.parametrize("copies", [1, 6, 3000])
def test_long_rings_keep_their_words_on_any_threads(copies, fixed, k):
    part = "".join(random.Random(k).choices("ACGT", k=30_000 // copies))
    text = (part[:3] + "N" + part[3:]) * copies
    drawn = shuffles(text, k, 3, seed=1, circular=True, fixed=fixed, threads=3)
    assert [drawn] == shuffle_each([text], k, 3, seed=1, circular=True, fixed=fixed, threads=1)
    assert kept(drawn[2], k, True, fixed) == kept(text, k, True, fixed)
    assert drawn[2] != text or k > 2


def test_a_ring_with_many_rotations_to_reject():
    text = "A" * 100_000 + "C" * 100_000
    (drawn,) = shuffles(text, 1, 1, seed=1, circular=True)
    assert sorted(drawn) == sorted(text) and drawn[:100_000] != drawn[100_000:]


@pytest.mark.parametrize(
    ("sequence", "fixed"),
    [
        (b"ACAGATNNNTCTGTA", "N"),
        (bytearray(b"ACAGATNNNTCTGTA"), [ord("N")]),
        ("ACAGATNnNTCTGTA", b"Nn"),
        ("ACAGATNnNTCTGTA", {"N", "n", "γ"}),
        ("ACAGATŎNŎTCTGTA".replace("T", "Ŕ"), "ŎN"),
        (list("ACAGATNnNTCTGTA"), "Nn"),
        (tuple(3 * letter for letter in "ACAGATNNNTCTGTA"), "NNN"),
        ([1, 2, 1, 3, 1, 4, None, 4, 2, 4, 3, 4, 1], [None]),
        ([1, 2, 1, 3, 1, 4, 0, 4, 2, 4, 3, 4, 1], 0),
        ([*range(10, 300), 1, 2, 1, 3, 1, 4, 0, 4, 2, 4, 3, 4, 1], iter([0])),
    ],
)
def test_fixed_letters_of_every_type(sequence, fixed):
    assert count_shuffles(sequence, 2, fixed=fixed) == 4


GAPPED = "ACAGATNNNTCTGTA"
NUMBERS = ["ACGTN".index(letter) for letter in GAPPED]


@pytest.mark.parametrize("fixed", ["N", b"N", "Nn"])
@pytest.mark.parametrize(
    "letters", [list(GAPPED), list(GAPPED.encode()), [letter.encode() for letter in GAPPED]]
)
def test_a_fixed_character_is_found_as_text_as_a_byte_and_as_a_number(letters, fixed):
    assert count_shuffles(letters, 2, fixed=fixed) == 4


@pytest.mark.parametrize("fixed", ["N", b"N", ["N"]])
@pytest.mark.parametrize("kind", [list, bytes, np.array])
def test_characters_cannot_be_fixed_among_small_numbers(kind, fixed):
    assert count_shuffles(kind(NUMBERS), 2, fixed=[4]) == 4
    with pytest.raises(ValueError, match="numbers up to 4"):
        count_shuffles(kind(NUMBERS), 2, fixed=fixed)


@pytest.mark.parametrize("fixed", [np.array(NUMBERS) == 4, list(np.array(NUMBERS) == 4), False])
def test_a_mask_or_a_flag_is_not_read_as_the_letters_0_and_1(fixed):
    with pytest.raises(TypeError, match=r"not a (mask|flag)"):
        shuffles(np.array(NUMBERS), 2, 1, fixed=fixed)


def test_a_letter_that_is_not_there_changes_no_draw():
    text = "ACAGGACTCAGTA"
    assert shuffles(text, 2, 9, seed=1, fixed="N") == shuffles(text, 2, 9, seed=1)


@pytest.mark.parametrize("fixed", [[0, 5], ["NN"], True, [["N"]]])
def test_what_is_no_letter_cannot_be_fixed(fixed):
    with pytest.raises((ValueError, TypeError), match="fixed="):
        shuffles("ACAGATNN", 2, 1, fixed=fixed)
