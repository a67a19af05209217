"""What the native code is given of an array."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from thin._arrays import (
    as_bytes,
    as_labels,
    as_mask,
    as_tones,
    is_a_number_but_zero,
    with_channels_last,
    with_its_mask,
)
from thin._keywords import Region, settled


class Images(NamedTuple):
    """One image or volume, or a batch of them, in reading order."""

    samples: NDArray[np.uint8]
    # It is "mask" for bytes, "labels" for 64-bit integers, or the type of tones, such as "u2".
    kind: str
    # The sides of the axes that count the items, and the shape of one item.
    batch: tuple[int, ...]
    shape: tuple[int, ...]
    # The samples that lie side by side for each pixel.
    channels: int
    # For tones, a byte for each pixel, which is 0 where they are masked.
    has_data: NDArray[np.uint8] | None
    # A byte for each pixel, which is 0 outside the region. One region may serve all items.
    within: NDArray[np.uint8] | None


def prepared(
    image: ArrayLike, keywords: Mapping[str, object], is_measured: bool, batch: int = 0
) -> tuple[NDArray[Any], dict[str, Any]]:
    """Checks the arguments. Returns the array with any colours last, and every setting."""
    array, is_masked = with_its_mask(image, "image")
    axes = array.ndim - batch - (keywords.get("channel_axis") is not None)
    if axes not in (2, 3):
        left = "" if axes == array.ndim else f", which leaves {max(axes, 0)} for an item"
        advice = "; for several items, skeleton has batch" if axes > 3 else ""
        raise ValueError(
            f"image has the shape {array.shape}{left}, but needs two or three axes{advice}"
        )
    settings = settled(keywords, axes, is_measured)
    settings["batch"] = batch
    if (axis := settings["channel_axis"]) is not None:
        array = with_channels_last(array, axis, batch)
        is_masked = None if is_masked is None else np.asarray(is_masked.any(axis))
    settings["has_data"] = None if is_masked is None else ~is_masked
    if settings["within"] is not None:
        _ensure_the_region_fits(settings["within"], shape_of(array, settings), batch)
    return array, settings


def _ensure_the_region_fits(within: Region, shape: tuple[int, ...], batch: int) -> None:
    axes = len(shape) - batch
    if isinstance(within, tuple):
        if len(within) != axes:
            raise ValueError(f"within has {len(within)} slices; give one for each of {axes} axes")
    elif within.shape != shape[batch:]:
        suits = all(own in (1, side) for own, side in zip(within.shape, shape, strict=False))
        if within.shape[batch:] != shape[batch:] or not suits:
            raise ValueError(f"within has the shape {within.shape}, but the image has {shape}")


def shape_of(array: NDArray[Any], settings: Mapping[str, Any]) -> tuple[int, ...]:
    """The shape of a prepared array, without its colours."""
    return array.shape if settings["channel_axis"] is None else array.shape[:-1]


def objects_in(array: NDArray[Any], settings: Mapping[str, Any]) -> NDArray[Any]:
    """Returns the tones, the mask or the labels that the settings ask for. NaN is background."""
    if settings["threshold"] is not None:
        return as_tones(array)
    if settings["object"] is not None:
        # 0.1 is another number in 32 bits than in 64.
        kind = array.dtype if array.dtype.kind == "f" else None
        is_chosen = np.isin(array, np.asarray(settings["object"], kind))
        array = np.where(is_chosen, array, 0) if settings["labels"] else is_chosen
    if settings["has_data"] is not None:
        array = np.where(settings["has_data"], array, array.dtype.type(0))
    if settings["labels"]:
        return as_labels(array)
    return as_mask(is_a_number_but_zero(array) if array.dtype.kind == "f" else array)


def images_of(objects: NDArray[Any], settings: Mapping[str, Any]) -> Images:
    """Describes what `objects_in` returned."""
    whole = shape_of(objects, settings)
    batch = whole[: settings.get("batch", 0)]
    shape = whole[len(batch) :]
    kind = "labels" if settings["labels"] else "mask"
    has_data = None
    # An array with no pixels has no tones to divide.
    if settings["threshold"] is not None and objects.size > 0:
        kind = f"{objects.dtype.kind}{objects.itemsize}"
        has_data = None if settings["has_data"] is None else as_bytes(as_mask(settings["has_data"]))
    channels = 1 if settings["channel_axis"] is None else objects.shape[-1]
    within = None if settings["within"] is None else _region(settings["within"], batch, shape)
    return Images(as_bytes(objects), kind, batch, shape, channels, has_data, within)


def _region(within: Region, batch: tuple[int, ...], shape: tuple[int, ...]) -> NDArray[np.uint8]:
    if isinstance(within, tuple):
        region = np.zeros(shape, np.uint8)
        region[within] = 1
        return as_bytes(region)
    return as_bytes(
        as_mask(within if within.shape == shape else np.broadcast_to(within, batch + shape))
    )
