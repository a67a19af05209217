"""What the native code is given of an array."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from thin._arrays import as_bytes, as_labels, as_mask


class Images(NamedTuple):
    """One image or volume, in reading order."""

    samples: NDArray[np.uint8]
    # It is "mask" for bytes, or "labels" for 64-bit integers.
    kind: str
    shape: tuple[int, ...]


def objects_in(array: NDArray[Any], settings: Mapping[str, Any]) -> NDArray[Any]:
    """Returns the mask or the labels that the settings ask for."""
    if settings["object"] is not None:
        # 0.1 is another number in 32 bits than in 64.
        kind = array.dtype if array.dtype.kind == "f" else None
        is_chosen = np.isin(array, np.asarray(settings["object"], kind))
        array = np.where(is_chosen, array, 0) if settings["labels"] else is_chosen
    return as_labels(array) if settings["labels"] else as_mask(array)


def images_of(objects: NDArray[Any], settings: Mapping[str, Any]) -> Images:
    """Describes what `objects_in` returned."""
    return Images(as_bytes(objects), "labels" if settings["labels"] else "mask", objects.shape)
