"""The skeleton as an array."""

import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from thin import _native
from thin._arrays import as_labels, as_mask, checked
from thin._keywords import Keywords, settled

if TYPE_CHECKING:
    from typing_extensions import Unpack


def objects_in(array: NDArray[Any], settings: Mapping[str, Any]) -> NDArray[Any]:
    """Returns the mask or the labels that the settings ask for."""
    if settings["object"] is not None:
        # 0.1 is another number in 32 bits than in 64.
        kind = array.dtype if array.dtype.kind == "f" else None
        is_chosen = np.isin(array, np.asarray(settings["object"], kind))
        array = np.where(is_chosen, array, 0) if settings["labels"] else is_chosen
    return as_labels(array) if settings["labels"] else as_mask(array)


def run(objects: NDArray[Any], settings: Mapping[str, Any]) -> _native.Outcome:
    native = _native.thin_labels if settings["labels"] else _native.thin_mask
    return native(objects, settings)


def warn(outcome: _native.Outcome) -> None:
    for message in outcome.warnings():
        warnings.warn(message, stacklevel=3)


def to_bytes(outcome: _native.Outcome, shape: tuple[int, ...], value: int) -> NDArray[np.uint8]:
    """Returns `value` for the skeleton, and 0 elsewhere."""
    pixels = np.empty(shape, np.uint8)
    outcome.fill_mask(pixels, value)
    return pixels


def plainly(array: NDArray[Any], value: int, **keywords: object) -> NDArray[np.uint8]:
    """Thins a mask without a warning, as other libraries do."""
    outcome = _native.thin_mask(as_mask(array), settled(keywords, array.ndim, is_measured=False))
    return to_bytes(outcome, array.shape, value)


def skeleton(image: ArrayLike, **keywords: "Unpack[Keywords]") -> NDArray[Any]:
    """Thins an array of two or three axes, in which whatever is not 0 is the object.

    Returns a new array of booleans. With `labels=True`, each value is thinned by itself, and the
    result has the input's values and type. `Keywords` lists the other keywords.
    """
    array = checked(image)
    settings = settled(keywords, array.ndim, is_measured=False)
    outcome = run(objects_in(array, settings), settings)
    warn(outcome)
    if not settings["labels"]:
        return to_bytes(outcome, array.shape, 1).view(np.bool_)
    labels = np.zeros(array.shape, np.int64)
    outcome.fill_labels(labels)
    return labels.astype(array.dtype, copy=False)
