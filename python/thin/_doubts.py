"""Finds the arrays that were probably not meant as they will be taken."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Tuned: about this many pixels of each item are looked at. Fewer miss the zeros by chance, and more
# slow a small mask.
SAMPLES = 256

# Tuned: greys have over this many values, and under this share of zeros. With fewer values or more
# zeros, touching labels get the warning. With more values or fewer zeros, a dim image gets none.
FEW_VALUES = 8
FEW_ZEROS = 0.25

# Tuned: the sides of a colour image are at least this long. With less, a small rod gets the
# warning, and with more, an icon gets none.
SHORTEST_SIDE = 16


def doubts(array: NDArray[Any], settings: Mapping[str, Any]) -> Iterator[str]:
    """Yields at most one warning for a prepared array."""
    if settings["labels"] or settings["object"] is not None:
        return
    if (axis := _axis_of_colours(array, settings)) is not None:
        yield (
            f"an array of the shape {array.shape} is thinned as a volume; "
            f"if axis {axis} has the colours, give channel_axis={axis} and a threshold"
        )
    elif not settings["has_a_threshold"] and _has_greys(array, settings):
        yield (
            "hardly any pixel is 0, but so far only 0 divides the object from its background; "
            "give threshold for greys or probabilities, or labels=True for labels"
        )
    elif settings["inks"] is not None and not _suits_its_type(array):
        yield (
            f"the inks will have wrong colours, since these values do not suit {array.dtype}; "
            "give uint8, or floats from 0 to 1"
        )


def _axis_of_colours(array: NDArray[Any], settings: Mapping[str, Any]) -> int | None:
    shape = array.shape[settings["batch"] :]
    if len(shape) < 3 or settings["channel_axis"] is not None:
        return None
    if shape[2] in (3, 4) and min(shape[:2]) >= SHORTEST_SIDE:
        return -1
    # A mask of three slices is common enough.
    if shape[0] == 3 and min(shape[1:]) >= SHORTEST_SIDE and settings["has_a_threshold"]:
        return -3
    return None


def _suits_its_type(array: NDArray[Any]) -> bool:
    highest = np.fmax.reduce(array, axis=None, initial=0)
    if array.dtype.kind == "f":
        return bool(highest < 2)
    return bool(highest > (1 if array.itemsize == 1 else 255))


def _has_greys(array: NDArray[Any], settings: Mapping[str, Any]) -> bool:
    """Whether any item has hardly a 0 among its pixels, and yet is no mask."""
    if array.dtype.kind == "b" or array.size == 0:
        return False
    batch = settings["batch"]
    is_coloured = settings["channel_axis"] is not None
    shape = array.shape[:-1] if is_coloured else array.shape
    grid = (*[slice(None)] * batch, *_grid(shape[batch:], settings["within"]))
    sample = array[grid][..., :3].max(-1) if is_coloured else array[grid]
    is_plain = batch == 0 and settings["within"] is None and settings["has_data"] is None
    # This settles a usual mask in a fraction of the time.
    if is_plain and np.count_nonzero(sample) <= (1 - FEW_ZEROS) * sample.size:
        return False
    return any(_greys_among(sample, grid, array, settings))


def _greys_among(
    sample: NDArray[Any], grid: tuple[slice, ...], array: NDArray[Any], settings: Mapping[str, Any]
) -> Iterator[bool]:
    """For each item that has hardly a 0, whether it is no mask."""
    of_an_item = tuple(range(settings["batch"], sample.ndim))
    is_counted = np.ones(sample.shape, bool)
    if isinstance(settings["within"], np.ndarray):
        is_counted &= np.broadcast_to(settings["within"], array.shape[: sample.ndim])[grid]
    in_the_region = is_counted.sum(of_an_item)
    if settings["has_data"] is not None:
        is_counted &= settings["has_data"][grid]
    is_counted &= sample == sample
    with_data = is_counted.sum(of_an_item)
    zeros = (is_counted & (sample == 0)).sum(of_an_item)
    # Where most pixels have no data, those are the background.
    is_suspect = (zeros < FEW_ZEROS * with_data) & (2 * with_data > in_the_region)
    for index in map(tuple, np.argwhere(is_suspect)):
        item = array[index]
        values = np.unique(sample[index][is_counted[index]]).size
        if values > FEW_VALUES or settings["channel_axis"] is not None:
            yield True
        # A thin object on an even ground can lie between the samples.
        elif zeros[index] == 0 and settings["has_data"] is None:
            yield bool(item.all() and item.min() < item.max())


def _grid(shape: tuple[int, ...], within: object) -> Iterator[slice]:
    """The slices that pick the samples of one item, or of its box."""
    along_each = round(SAMPLES ** (1 / len(shape)))
    box = within if isinstance(within, tuple) else (slice(None),) * len(shape)
    for side, span in zip(shape, box, strict=True):
        start, end, _ = span.indices(side)
        yield slice(start, end, max((end - start) // along_each, 1))
