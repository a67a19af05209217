"""The skeleton as an array."""

import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from thin import _native
from thin._arrays import as_bytes, as_mask
from thin._doubts import doubts
from thin._images import Images, images_of, objects_in, prepared, shape_of
from thin._keywords import Keywords, count, settled

if TYPE_CHECKING:
    from typing_extensions import Unpack


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, stacklevel=3)


def plainly(array: NDArray[Any], value: int, **keywords: object) -> NDArray[np.uint8]:
    """Thins a mask without a warning, as other libraries do. The skeleton gets `value`."""
    settings = settled(keywords, array.ndim, is_measured=False)
    out = np.empty(array.shape, np.uint8)
    images = Images(as_bytes(as_mask(array)), "mask", (), array.shape, 1, None, None)
    _native.skeletons(images, settings, as_bytes(out), value)
    return out


def skeleton(
    image: ArrayLike, *, batch: int | None = None, **keywords: "Unpack[Keywords]"
) -> NDArray[Any]:
    """Thins an array of two or three axes, in which whatever is not 0 is the object.

    For greys, probabilities or colours, give `threshold`. With `batch`, that many leading axes
    count separate images or volumes.

    Returns a new array of booleans. With `labels=True`, each value is thinned by itself, and the
    result has the input's values and type. `Keywords` lists the other keywords.
    """
    leading = 0 if batch is None else count("batch", batch)
    array, settings = prepared(image, keywords, is_measured=False, batch=leading)
    warn(doubts(array, settings))
    objects = objects_in(array, settings)
    shape = shape_of(array, settings)
    out = np.zeros(shape, np.int64) if settings["labels"] else np.empty(shape, bool)
    warn(_native.skeletons(images_of(objects, settings), settings, as_bytes(out), 1))
    return out.astype(array.dtype, copy=False) if settings["labels"] else out
