"""What the native code is given of an array."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from thin._arrays import as_bytes, as_labels, as_mask, ensure_two_or_three_axes, with_its_mask
from thin._keywords import settled


class Images(NamedTuple):
    """One image or volume, in reading order."""

    samples: NDArray[np.uint8]
    # It is "mask" for bytes, or "labels" for 64-bit integers.
    kind: str
    shape: tuple[int, ...]


def prepared(
    image: ArrayLike, keywords: Mapping[str, object], is_measured: bool
) -> tuple[NDArray[Any], dict[str, Any]]:
    """Checks the arguments of a call. Returns the array, and every setting."""
    array, is_masked = with_its_mask(image, "image")
    ensure_two_or_three_axes(array.shape, "image")
    settings = settled(keywords, array.ndim, is_measured)
    settings["has_data"] = None if is_masked is None else ~is_masked
    return array, settings


def objects_in(array: NDArray[Any], settings: Mapping[str, Any]) -> NDArray[Any]:
    """Returns the mask or the labels that the settings ask for. NaN is background."""
    if settings["object"] is not None:
        # 0.1 is another number in 32 bits than in 64.
        kind = array.dtype if array.dtype.kind == "f" else None
        is_chosen = np.isin(array, np.asarray(settings["object"], kind))
        array = np.where(is_chosen, array, 0) if settings["labels"] else is_chosen
    if settings["has_data"] is not None:
        array = np.where(settings["has_data"], array, array.dtype.type(0))
    if settings["labels"]:
        return as_labels(array)
    return as_mask((array < 0) | (array > 0) if array.dtype.kind == "f" else array)


def images_of(objects: NDArray[Any], settings: Mapping[str, Any]) -> Images:
    """Describes what `objects_in` returned."""
    return Images(as_bytes(objects), "labels" if settings["labels"] else "mask", objects.shape)
