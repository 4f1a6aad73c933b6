"""Arrays of every layout. Their draws must be those of the same letters as bytes."""

import array
import re

import numpy as np
import pytest

from eulerzdd import ResourceLimitError
from eulerzdd.sequences import (
    count_shuffles,
    de_bruijn_graph,
    iter_shuffles,
    shuffle_each,
    shuffles,
)

BATCH = np.random.default_rng(0).integers(5, size=(6, 40), dtype=np.uint8)  # 4 is no letter
LAYOUTS = {
    "plain": np.array,
    "fortran": np.asfortranarray,
    "strided": lambda a: np.repeat(a, 2, axis=-1)[..., ::2],
    "backwards": lambda a: np.flip(np.flip(a).copy()),
    "read-only": lambda a: np.broadcast_to(a, a.shape),
}
each_layout = pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)


def expected(**options):
    drawn = shuffle_each([row.tobytes() for row in BATCH], 2, 3, seed=1, **options)
    return np.array([[list(one) for one in row] for row in drawn])


def same(found, wanted):
    assert (found.dtype, found.shape) == (wanted.dtype, wanted.shape)
    assert found.flags.writeable
    return (found == wanted).all()


def one_hot(letters, dtype="u1", letters_first=False):
    rows = np.eye(5, 4, dtype=dtype)[letters]
    return rows.swapaxes(-1, -2) if letters_first else rows


@each_layout
@pytest.mark.parametrize("dtype", ["u1", "i1", "i8", ">i4", "S1", "U1", ">U1"])
def test_letters_come_out_as_they_went_in(dtype, layout):
    letters = np.array([*"ACGTU"] if "S" in dtype or "U" in dtype else range(5), dtype)
    given = layout(letters[BATCH])
    assert same(shuffle_each(given, 2, 3, seed=1), letters[expected()])
    assert same(shuffles(given[0], 2, 3, seed=1), letters[expected()[0]])
    assert count_shuffles(given[0], 2) == count_shuffles(BATCH[0].tobytes(), 2)
    assert (given == letters[BATCH]).all()


@each_layout
@pytest.mark.parametrize("dtype", ["?", "u1", "f2", ">f4"])
@pytest.mark.parametrize("axis", [1, 2, -1, -2])
def test_one_hot_along_either_axis(axis, dtype, layout):
    def form(letters):
        return one_hot(letters, dtype, letters_first=axis in (1, -2))

    given, own_axis = layout(form(BATCH)), axis - (axis > 0)
    assert same(shuffle_each(given, 2, 3, seed=1, letter_axis=axis), form(expected()))
    assert same(shuffles(given[0], 2, 3, seed=1, letter_axis=own_axis), form(expected()[0]))
    assert count_shuffles(given[0], 2, letter_axis=own_axis) == count_shuffles(BATCH[0], 2)
    assert (given == form(BATCH)).all()


def test_options_apply_to_arrays():
    wanted = expected(circular=True, fixed=b"\4")
    assert ((wanted == 4) == (BATCH == 4)[:, None]).all()
    options = {"seed": 1, "circular": True}
    assert (shuffle_each(BATCH.astype(int), 2, 3, fixed=[4], **options) == wanted).all()
    found = shuffle_each(one_hot(BATCH), 2, 3, fixed=4, letter_axis=2, **options)
    assert same(found, one_hot(wanted))
    for dtype in ("u1", "S1"):
        letters = np.frombuffer(b"ABCDN", dtype)
        assert same(shuffle_each(letters[BATCH], 2, 3, fixed="N", **options), letters[wanted])


@pytest.mark.parametrize("dtype", ["i2", ">i4", "i8"])
def test_numbers_beyond_a_byte(dtype):
    letters = np.array([-1, 255, 256, 511, 0], dtype)
    drawn = shuffles(letters[[0, 1, 0, 2, 0, 3, 4, 3, 1, 3, 2, 3, 0]], 2, 50, seed=1, fixed=[0])
    assert drawn.dtype == letters.dtype and (drawn[:, 6] == 0).all()
    assert len(np.unique(drawn, axis=0)) == count_shuffles(drawn[0], 2, fixed=[0]) == 4


def test_one_hot_with_many_letters():
    letters = [299, 0, 299, 255, 299, 256]
    drawn = shuffles(np.eye(300)[letters], 2, 20, seed=1, letter_axis=1).argmax(axis=2)
    assert set(map(tuple, drawn.tolist())) == set(iter_shuffles(tuple(letters), 2))


class Foreign:
    """Another library's array. Each subclass offers one protocol."""

    def __init__(self, values):
        self._values = values


class ByArray(Foreign):
    def __array__(self, *args, **kwargs):
        return self._values.__array__(*args, **kwargs)


class ByInterface(Foreign):
    @property
    def __array_interface__(self):
        return self._values.__array_interface__


class ByDLPack(Foreign):
    def __dlpack__(self, **kwargs):
        return self._values.__dlpack__(**kwargs)

    def __dlpack_device__(self):
        return self._values.__dlpack_device__()


@pytest.mark.parametrize(
    "wrap",
    [
        ByArray,
        ByInterface,
        ByDLPack,
        lambda a: array.array("B", a),
        memoryview,
        np.ma.array,
    ],
)
def test_anything_that_numpy_can_view(wrap):
    assert same(shuffles(wrap(BATCH[0]), 2, 3, seed=1), np.uint8(expected()[0]))


def test_a_list_of_arrays_gives_lists_of_arrays():
    given = [one_hot(BATCH[0]), one_hot(BATCH[1]).tolist(), one_hot(BATCH[2, :7], "f4")]
    first, second, third = shuffle_each(given, 2, 3, seed=1, letter_axis=1)
    assert type(first) is list and (np.array([first, second]) == one_hot(expected()[:2])).all()
    assert [(a.shape, a.dtype) for a in third] == [((7, 4), "f4")] * 3


@pytest.mark.parametrize("dtype", ["U9", object])
def test_an_array_of_whole_strings_is_a_batch(dtype):
    texts = ["ACAGATCA", "TCTGTA"]
    wanted = np.array(shuffle_each(texts, 2, 3, seed=1), dtype)
    assert same(shuffle_each(np.array(texts, dtype), 2, 3, seed=1), wanted)


@pytest.mark.parametrize(("batch", "n", "length"), [(0, 2, 5), (3, 0, 5), (3, 2, 0)])
def test_empty_arrays_keep_their_shapes(batch, n, length):
    letters = np.zeros((batch, length), int)
    assert shuffle_each(letters, 2, n).shape == (batch, n, length)
    assert shuffle_each(one_hot(letters), 2, n, letter_axis=2).shape == (batch, n, length, 4)
    assert shuffles(np.zeros((4, length)), 2, n, letter_axis=0).shape == (n, 4, length)


def test_listing_and_the_graph_take_arrays():
    letters = np.array([0, 1, 0, 2, 0], "i2")
    listed = list(iter_shuffles(letters, 2))
    assert same(np.array(listed), np.array(list(iter_shuffles(letters.tolist(), 2)), "i2"))
    assert same(next(iter_shuffles(one_hot(letters), 2, letter_axis=1)), one_hot(listed[0]))
    assert list(de_bruijn_graph(letters, 2)) == [(0,), (1,), (2,)]
    with pytest.raises(ValueError, match="one axis"):
        de_bruijn_graph(one_hot(letters), 2)


@pytest.mark.parametrize(
    "place", [[1, 0, 1, 0], [0.25] * 4, [0, 2, 0, 0], [1, -1, 1, 0], [0, np.nan, 0, 0]]
)
def test_what_is_not_one_hot_is_refused_with_its_place(place):
    given = one_hot(BATCH, float)
    given[4, 17] = place
    for values, axis, index in [(given, 2, "[4, 17, :]"), (given.swapaxes(1, 2), 1, "[4, :, 17]")]:
        with pytest.raises(ValueError, match=re.escape(index)):
            shuffle_each(values, 2, 1, letter_axis=axis)
    with pytest.raises(ValueError, match=r"sequence 4: .*\[17, :\]"):
        shuffle_each(list(given), 2, 1, letter_axis=1)


@pytest.mark.parametrize(
    ("call", "given", "options", "error", "message"),
    [
        (shuffles, one_hot(BATCH[0]), {}, ValueError, "give letter_axis.*shuffle_each"),
        (shuffles, one_hot(BATCH[0]), {"letter_axis": 0}, ValueError, "with letter_axis=1"),
        (shuffles, one_hot(BATCH[0]), {"letter_axis": 2}, ValueError, "must be 0 or 1"),
        (shuffles, one_hot(BATCH), {"letter_axis": 2}, ValueError, "use shuffle_each"),
        (shuffles, BATCH[0], {"letter_axis": 0}, ValueError, "drop letter_axis"),
        (shuffles, "ACGT", {"letter_axis": 0}, ValueError, "one-hot arrays, not str"),
        (shuffles, [[1, 0], [1]], {"letter_axis": 1}, TypeError, "NumPy cannot view"),
        (shuffles, BATCH[0] / 2, {}, TypeError, "not float64"),
        (shuffles, np.array(["ACGT", "GT"]), {}, TypeError, "shuffle_each"),
        (shuffles, np.ma.masked_equal(BATCH[0], 4), {}, ValueError, "masked"),
        (shuffles, BATCH[0], {"fixed": "N"}, ValueError, "numbers up to 4"),
        (shuffles, np.eye(4), {"fixed": "N", "letter_axis": 0}, ValueError, "4 stands for"),
        (shuffles, np.broadcast_to(0, 2**31), {}, ResourceLimitError, "in parts"),
        (shuffle_each, one_hot(BATCH), {}, ValueError, "give letter_axis"),
        (shuffle_each, one_hot(BATCH), {"letter_axis": 0}, ValueError, "over the sequences"),
        (shuffle_each, BATCH[0], {}, ValueError, "use shuffles"),
        (shuffle_each, BATCH, {"max_memory": 100}, ResourceLimitError, "max_memory"),
    ],
)
def test_mistakes_are_named(call, given, options, error, message):
    with pytest.raises(error, match=message):
        call(given, 2, 1, **options)
