"""Checks arrays, and makes the plain copies that the native code takes."""

import os
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray


def checked(image: ArrayLike, name: str = "image") -> NDArray[Any]:
    """Returns the image as an array of real numbers with two or three axes."""
    array, _ = with_its_mask(image, name)
    if array.ndim not in (2, 3):
        raise ValueError(f"{name} has the shape {array.shape}; give an array of two or three axes")
    return array


def with_its_mask(image: ArrayLike, name: str) -> tuple[NDArray[Any], NDArray[np.bool_] | None]:
    """Returns an array of real numbers, and which of them are masked if any are."""
    if isinstance(image, str | os.PathLike):
        raise TypeError(f"{name} is a path; read the file first, and give its array")
    is_masked = None
    try:
        # Most arrays are plain, and need not wait for NumPy to import its masked arrays.
        if type(image) is not np.ndarray:
            image = np.ma.asanyarray(image)
            is_masked = np.ma.getmaskarray(image) if np.ma.is_masked(image) else None
        array = np.asarray(image)
    except ValueError:
        raise ValueError(f"{name} is ragged; give rows of equal length") from None
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} holds {array.dtype}; give booleans, integers or floats")
    return array, is_masked


def as_mask(array: NDArray[Any]) -> NDArray[np.uint8]:
    """Returns one byte for each pixel, which is 0 only where the array is 0."""
    one_byte = array if array.itemsize == 1 else np.not_equal(array, 0)
    return np.ascontiguousarray(one_byte).view(np.uint8)


def is_a_number_but_zero(array: NDArray[Any]) -> NDArray[np.bool_]:
    """Unlike `array != 0`, this is false for NaN."""
    return (array < 0) | (array > 0)


def as_labels(array: NDArray[Any]) -> NDArray[np.int64]:
    """Returns a copy of the values as 64-bit integers, with 0 for NaN."""
    if array.dtype.kind == "f":
        array = np.where(np.isnan(array), 0, array)
    with np.errstate(invalid="ignore"):
        labels = array.astype(np.int64, order="C")
    if not np.can_cast(array.dtype, np.int64) and not np.array_equal(labels, array):
        raise ValueError("labels needs whole numbers that fit in int64; convert the image first")
    return labels


def as_tones(array: NDArray[Any]) -> NDArray[Any]:
    """Returns the values in a type that the native code has, in this machine's byte order."""
    kind = array.dtype.newbyteorder("=")
    if kind.kind == "b":
        kind = np.dtype(np.uint8)
    elif kind.kind == "f":
        kind = np.dtype(np.float32 if kind.itemsize <= 4 else np.float64)
    return np.require(array, kind, ["C_CONTIGUOUS", "ALIGNED"])


def with_channels_last(array: NDArray[Any], axis: int, batch: int) -> NDArray[Any]:
    if not -array.ndim <= axis < array.ndim:
        raise ValueError(f"channel_axis is {axis}, but the image has {array.ndim} axes")
    if axis % array.ndim < batch:
        raise ValueError(f"channel_axis is {axis}, which is an axis of the batch")
    if array.shape[axis] not in (1, 3, 4):
        raise ValueError(
            f"channel_axis has {array.shape[axis]} values; give 1, 3 or 4, for grey, RGB or RGBA"
        )
    return np.moveaxis(array, axis, -1)


def as_bytes(array: NDArray[Any]) -> NDArray[np.uint8]:
    """Returns the bytes of a contiguous array, along one axis."""
    return array.ravel().view(np.uint8)
