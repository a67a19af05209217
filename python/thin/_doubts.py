"""Finds the arrays that were probably not meant as they will be taken."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Tuned: about this many values are looked at. Fewer miss the zeros by chance, and more slow a
# small mask.
SAMPLES = 1024

# Tuned: greys have over this many values, and under this share of zeros. With fewer values or more
# zeros, touching labels get the warning. With more values or fewer zeros, a dim image gets none.
FEW_VALUES = 8
FEW_ZEROS = 0.25

# Tuned: the sides of a colour image are at least this long. With less, a small rod gets the
# warning, and with more, an icon gets none.
SHORTEST_SIDE = 16


def doubts(array: NDArray[Any], settings: Mapping[str, Any]) -> Iterator[str]:
    """Yields at most one warning for a prepared array."""
    if array.dtype.kind == "b" or settings["labels"] or settings["object"] is not None:
        return
    shape = array.shape[settings["batch"] :]
    if settings["channel_axis"] is None and _has_the_shape_of_colours(shape):
        yield (
            f"an array of the shape {shape} is thinned as a volume; "
            "if its last axis has the colours, give channel_axis=-1 and a threshold"
        )
    elif not settings["has_a_threshold"] and _looks_grey(array, settings["has_data"]):
        yield (
            "hardly any value is 0, but only 0 counts as background; "
            "give threshold for greys or probabilities, or labels=True for labels"
        )


def _has_the_shape_of_colours(shape: tuple[int, ...]) -> bool:
    return len(shape) == 3 and shape[2] in (3, 4) and min(shape[:2]) >= SHORTEST_SIDE


def _looks_grey(array: NDArray[Any], has_data: NDArray[np.bool_] | None) -> bool:
    along_each = round(SAMPLES ** (1 / array.ndim))
    grid = tuple(slice(None, None, side // along_each or 1) for side in array.shape)
    sample = array[grid] if has_data is None else array[grid][has_data[grid[: has_data.ndim]]]
    zeros = sample.size - np.count_nonzero(sample)
    if zeros >= FEW_ZEROS * sample.size:
        return False
    if np.unique(sample).size > FEW_VALUES:
        return True
    # A thin object on an even ground can lie between the samples.
    return bool(zeros == 0 and has_data is None and array.all() and array.min() < array.max())
