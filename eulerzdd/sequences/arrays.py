"""Turns arrays of letters and one-hot arrays into the bytes that the kernels take, and back."""

from __future__ import annotations

from abc import abstractmethod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eulerzdd.errors import InputError, InputTypeError
from eulerzdd.sequences.letters import Buffer, Coded, check_fixed_characters, fixed_codes
from eulerzdd.sequences.recipe import Recipe
from eulerzdd.wording import note

__all__ = ["CodedArray", "as_array", "encode_array", "holds_strings", "is_array"]

_PROTOCOLS = ("__array__", "__array_interface__", "__array_struct__")


def is_array(value: Any) -> bool:
    """Say whether NumPy can view `value` by one of its protocols."""
    if any(hasattr(value, name) for name in (*_PROTOCOLS, "__dlpack__")):
        return True
    try:
        return memoryview(value) is not None
    except TypeError:
        return False


def as_array(value: Any) -> NDArray[Any]:
    """View `value` as a NumPy array, without importing the library that it comes from."""
    if hasattr(value, "mask") and np.ma.is_masked(value):
        raise InputError(
            "the array has masked entries",
            "Give them a letter with .filled(), and name it in fixed= if it must stay in place.",
        )
    only_dlpack = hasattr(value, "__dlpack__") and not any(hasattr(value, p) for p in _PROTOCOLS)
    try:
        return np.from_dlpack(value) if only_dlpack else np.asarray(value)
    except (TypeError, ValueError, RuntimeError, BufferError) as error:
        raise InputTypeError(f"NumPy cannot view this {type(value).__name__}: {error}") from None


def holds_strings(array: NDArray[Any]) -> bool:
    """Say whether the entries may be whole sequences: objects, or text of several characters."""
    kind = array.dtype.kind
    return kind in "OT" or (kind in "SU" and array.itemsize > (1 if kind == "S" else 4))


def encode_array(array: NDArray[Any], recipe: Recipe, *, batch: bool = False) -> CodedArray:
    """Encode one sequence, or with `batch` one for each index of the first axis."""
    one_hot = recipe.letter_axis is not None
    if array.ndim == 1 + batch + one_hot:
        return _OneHot(array, recipe) if one_hot else _Integers(array, recipe)
    what = "a batch" if batch else "a sequence"
    ways_out = []
    if array.ndim == 2 + batch and not one_hot:
        ways_out.append("If it is one-hot, give letter_axis.")
    if array.ndim == 1 + batch and one_hot:
        ways_out.append("If it is not one-hot, drop letter_axis.")
    if not batch and array.ndim in (2 + one_hot, 3):
        ways_out.append("For a sequence at each index of the first axis, use shuffle_each.")
    if batch and array.ndim == 1 + one_hot:
        ways_out.append("For one sequence, use shuffles.")
    axes = 1 + batch + one_hot
    raise InputError(
        f"the array has the shape {array.shape}, but {what} of {'one-hot ' * one_hot}letters has "
        f"{axes} {'axis' if axes == 1 else 'axes'}",
        *ways_out,
    )


class CodedArray(Coded):
    """An array with one sequence or a batch of them. Draws come back as an array too.

    Attributes
    ----------
    each : int
        The number of letters of one sequence.
    """

    each: int

    @abstractmethod
    def decode_array(self, codes: Buffer, *axes: int) -> NDArray[Any]:
        """Decode into an array whose shape is `axes` followed by the shape of one sequence."""

    def decode(self, codes: Buffer) -> NDArray[Any]:
        return self.decode_array(bytearray(codes))

    def decode_draws(self, draws: list[Any]) -> NDArray[Any]:
        return self.decode_array(bytearray().join(draws), len(draws))

    def decode_each(self, codes: Buffer, lengths: NDArray[np.int64], n: int) -> list[list[Any]]:
        return [list(draws) for draws in self.decode_array(codes, len(lengths), n)]


class _Integers(CodedArray):
    """An array of integers, booleans or single characters, coded in one byte each if all fit."""

    def __init__(self, array: NDArray[Any], recipe: Recipe) -> None:
        kind = array.dtype.kind
        if holds_strings(array):
            raise InputTypeError(
                f"the array holds strings or objects ({array.dtype}), not single letters",
                "If each is a whole sequence, give shuffle_each a flat array or a list of them.",
                "If each is one letter, such as a codon, convert the array with .tolist().",
            )
        as_one_hot = _advice_if_one_hot(array)
        if kind not in "biuSU":
            raise InputTypeError(
                f"an array of letters holds integers or characters, not {array.dtype}",
                as_one_hot or "If the numbers are whole, convert the array with .astype(int).",
            )
        if as_one_hot:
            note(f"each row of this array is shuffled as a sequence of 0s and 1s. {as_one_hot}")
        self.each = array.shape[-1]
        recipe.check_length(self.each)
        numbers = array if kind in "iu" else array.view(f"{array.dtype.byteorder}u{array.itemsize}")
        self._types = numbers.dtype, array.dtype
        if array.itemsize > 1 and numbers.min(initial=0) >= 0 and numbers.max(initial=0) < 256:
            numbers = numbers.astype(np.uint8)
        self._stored = numbers.dtype
        self.codes, self.width = numbers.tobytes(), numbers.itemsize
        self.decoded_width = array.itemsize + self.width
        if not recipe.fixed:
            return
        self.fixed = fixed_codes(recipe, self._stored, numbers=kind not in "SU")
        if kind not in "SU":
            check_fixed_characters(recipe, numbers)

    def decode_array(self, codes: Buffer, *axes: int) -> NDArray[Any]:
        integers, own = self._types
        numbers = np.frombuffer(codes, self._stored).reshape(*axes, self.each)
        return numbers.astype(integers, copy=False).view(own)


class _OneHot(CodedArray):
    """A one-hot array. A letter's code is its index on the letter axis.

    A position that is all zeros gets the next code after the last letter's.
    """

    def __init__(self, array: NDArray[Any], recipe: Recipe) -> None:
        axis = recipe.letter_axis or 0
        if axis not in (-2, -1, array.ndim - 2, array.ndim - 1):
            why = ", since axis 0 runs over the sequences" * (array.ndim == 3)
            raise InputError(
                f"letter_axis must be {array.ndim - 2} or {array.ndim - 1} for an array of the "
                f"shape {array.shape}{why}, not {axis}"
            )
        if array.dtype.kind not in "biuf":
            raise InputTypeError(f"a one-hot array holds numbers, not {array.dtype}")
        # The axis is counted from the end, so that it stays right when draws add axes in front.
        self._axis = axis % array.ndim - array.ndim
        self._shape, self._dtype = array.shape[-2:], array.dtype
        letters, self.each = array.shape[self._axis], array.shape[-3 - self._axis]
        recipe.check_length(self.each)
        self.width = 1 if letters < 256 else 4
        self.decoded_width = letters * array.itemsize + self.width
        codes = _indices(array, self._axis, np.dtype(f"u{self.width}"))
        if codes is None:
            raise _not_one_hot(array, self._axis)
        self.codes = codes.tobytes()
        if strays := [letter for letter in recipe.fixed if letter not in range(letters + 1)]:
            raise InputError(
                f"fixed= has {strays[0]!r}, but the letters of this one-hot array are the numbers "
                f"0 to {letters - 1}, and {letters} stands for a place with no letter set"
            )
        self.fixed = fixed_codes(recipe, codes.dtype)

    def decode_array(self, codes: Buffer, *axes: int) -> NDArray[Any]:
        indices = np.frombuffer(codes, f"u{self.width}").reshape(*axes, self.each)
        array = np.empty((*axes, *self._shape), self._dtype)
        for letter, plane in enumerate(np.moveaxis(array, self._axis, 0)):
            plane[...] = indices == letter
        return array


def _indices(array: NDArray[Any], axis: int, dtype: np.dtype[Any]) -> NDArray[Any] | None:
    """Find the index of the 1 at each place, or return None if the array is not one-hot.

    It goes letter by letter, since NumPy reduces along a short axis slowly.
    """
    is_one = array == 1
    planes = np.moveaxis(is_one, axis, 0)
    indices = np.full(planes.shape[1:], len(planes), dtype)
    for letter, plane in enumerate(planes):
        # A position with two letters set gets the lower index. The final check catches it, since
        # the array then has more nonzero entries than positions with a letter.
        np.minimum(indices, len(planes) - plane * dtype.type(len(planes) - letter), out=indices)
    places = np.count_nonzero(indices != len(planes))
    return indices if places == array.size - np.count_nonzero(array == 0) else None


def _advice_if_one_hot(batch: NDArray[Any]) -> str | None:
    """Say how to shuffle a batch that looks like one sequence in one-hot form, else return None."""
    if batch.ndim != 2 or batch.dtype.kind not in "biuf" or min(batch.shape) < 2:
        return None
    axis = 0 if batch.shape[0] < batch.shape[1] else 1
    # A real batch nearly always fails at its first place, so it need not be read whole.
    for part in (batch[:, :1] if axis == 0 else batch[:1]), batch:
        if _indices(part, axis, np.dtype("u4")) is None:
            return None
    if 2 * np.count_nonzero(batch) <= max(batch.shape):  # most places would have no letter
        return None
    return f"It looks like one sequence in one-hot form: use shuffles, with letter_axis={axis}."


def _not_one_hot(array: NDArray[Any], axis: int) -> InputError:
    """Make the error that names the first position with two 1s, or a value other than 0 and 1."""
    is_wrong = ((array != 0) & (array != 1)).any(axis) | ((array != 0).sum(axis) > 1)
    index: list[Any] = [int(i) for i in np.unravel_index(is_wrong.argmax(), is_wrong.shape)]
    index.insert(array.ndim + axis, slice(None))
    place = ", ".join(":" if isinstance(i, slice) else str(i) for i in index)
    values = np.array2string(array[tuple(index)], threshold=8, max_line_width=1000)
    other = -3 - axis
    way_out = "Each place needs a single 1 among zeros, or only zeros for an unknown letter."
    if (
        array.shape[other] < array.shape[axis]
        and _indices(array, other, np.dtype("u4")) is not None
    ):
        way_out = f"It is one-hot with letter_axis={array.ndim + other}."
    return InputError(f"the array is not one-hot: at [{place}] it has {values}", way_out)
