"""Checks arrays, and makes the plain copies that the native code takes."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray


def checked(image: ArrayLike, name: str = "image") -> NDArray[Any]:
    """Returns the image as an array of real numbers with two or three axes."""
    try:
        array = np.asarray(image)
    except ValueError:
        raise ValueError(f"{name} is ragged; give rows of equal length") from None
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} holds {array.dtype}; give booleans, integers or floats")
    if array.ndim not in (2, 3):
        raise ValueError(f"{name} has the shape {array.shape}; give an array of two or three axes")
    return array


def as_mask(array: NDArray[Any]) -> NDArray[np.uint8]:
    """Returns one byte for each pixel, which is 0 only for the background."""
    one_byte = array if array.itemsize == 1 else np.not_equal(array, 0)
    return np.ascontiguousarray(one_byte).view(np.uint8)


def as_labels(array: NDArray[Any]) -> NDArray[np.int64]:
    """Returns a copy of the values as 64-bit integers."""
    with np.errstate(invalid="ignore"):
        labels = array.astype(np.int64, order="C")
    if not np.can_cast(array.dtype, np.int64) and not np.array_equal(labels, array):
        raise ValueError("labels needs whole numbers that fit in int64; convert the image first")
    return labels


def as_bytes(array: NDArray[Any]) -> NDArray[np.uint8]:
    """Returns the bytes of a contiguous array, along one axis."""
    return array.reshape(-1).view(np.uint8)
