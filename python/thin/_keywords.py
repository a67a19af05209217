"""The keywords of `skeleton` and `lines`, and their checks."""

import math
import numbers
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypedDict, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from thin._arrays import is_a_number_but_zero, with_its_mask

# No count means more above this, and the native code holds it on any machine.
LARGEST = 2**63 - 1
MOST_THREADS = 1024

Region = tuple[slice, ...] | NDArray[np.bool_]


class Keywords(TypedDict, total=False):
    """Each is the flag of the command with that name, except `channel_axis` and `threads`."""

    threshold: float | str | None
    foreground: str | None
    sensitivity: int | None
    channel_axis: int | None
    algo: str | None
    labels: bool
    object: float | Sequence[float] | None
    within: ArrayLike | tuple[slice, ...] | None
    pixel_size: float | Sequence[float] | None
    border: str
    max_iterations: int | None
    clean: bool
    min_size: int | None
    fill_holes: int | None
    close_gaps: float | None
    outline: float | str | None
    tidy: bool
    prune: float | str | None
    longest_path: bool
    fit: bool
    ends: str | None
    tree: str | Sequence[float] | None
    path_to: str | Sequence[float] | None
    inks: int | None
    threads: int | None


def _flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, not {type(value).__name__}")
    return bool(value)


def _text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a name in a string, not {type(value).__name__}")
    return value


def _length(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}")
    if value < 0 or value != value:
        raise ValueError(f"{name} is {value}; give 0 or more")
    return float(value) if value < LARGEST else float(LARGEST)


def count(name: str, value: object) -> int:
    number = _length(name, value)
    if not number.is_integer():
        raise ValueError(f"{name} is {value}; give a whole number")
    return min(int(number), LARGEST)


def _from_one(name: str, value: object) -> int:
    if isinstance(value, numbers.Real) and value < 1:
        raise ValueError(f"{name} is {value}; give 1 or more")
    return count(name, value)


def _axis(name: str, value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be a whole number, not {type(value).__name__}")
    return int(value)


def _threshold(name: str, value: object) -> str:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, str):
        return value
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number or a name, not {type(value).__name__}")
    if not isinstance(value, int) and not math.isfinite(value):
        raise ValueError(f"{name} is {value}; give a finite number")
    return str(value if isinstance(value, int) else float(value))


def _sensitivity(name: str, value: object) -> str:
    return str(count(name, value))


def _threads(name: str, value: object) -> int:
    if isinstance(value, numbers.Real) and value < 1:
        raise ValueError(f"{name} is {value}; give 1 or more, or None for all cores")
    return min(count(name, value), MOST_THREADS)


def _length_or_text(name: str, value: object) -> str:
    return value if isinstance(value, str) else str(_length(name, value))


def _numbers(name: str, value: object) -> list[float]:
    values = np.asarray(value if isinstance(value, Sequence | np.ndarray) else [value], object)
    if not all(isinstance(item, numbers.Real | np.bool_) for item in values.flat):
        raise TypeError(f"{name} must be a number, or a sequence of numbers")
    return list(values.flat)


def _name_or_point(name: str, value: object) -> str:
    """Returns a point as the command takes it, with x first."""
    if isinstance(value, str) and "," not in value:
        return value
    if isinstance(value, str) or len(point := _numbers(name, value)) not in (2, 3):
        raise ValueError(
            f"{name} is {value!r}; give a name, or a tuple with a number for each axis"
        )
    return ",".join(str(float(at)) for at in reversed(point))


def _region(name: str, value: object) -> Region:
    if isinstance(value, tuple) and all(isinstance(span, slice) for span in value):
        if any(span.step not in (None, 1) for span in value):
            raise ValueError(f"{name} has a slice with a step; give whole ranges")
        return value
    region = cast(ArrayLike, value)
    if np.ndim(region) < 2:
        raise TypeError(
            f"{name} must be an array of booleans, or a tuple with a slice for each axis"
        )
    array, is_masked = with_its_mask(region, name)
    is_inside = is_a_number_but_zero(array)
    return is_inside if is_masked is None else is_inside & ~is_masked


# For each keyword, its default and the function that checks any other value.
KEYWORDS: dict[str, tuple[object, Callable[[str, object], object]]] = {
    "threshold": (None, _threshold),
    "foreground": (None, _text),
    "sensitivity": (None, _sensitivity),
    "channel_axis": (None, _axis),
    "algo": (None, _text),
    "labels": (False, _flag),
    "object": (None, _numbers),
    "within": (None, _region),
    "pixel_size": (None, _numbers),
    "border": ("background", _text),
    "max_iterations": (None, count),
    "clean": (False, _flag),
    "min_size": (None, count),
    "fill_holes": (None, count),
    "close_gaps": (None, _length),
    "outline": (None, _length_or_text),
    "tidy": (False, _flag),
    "prune": (None, _length_or_text),
    "longest_path": (False, _flag),
    "fit": (False, _flag),
    "ends": (None, _text),
    "tree": (None, _name_or_point),
    "path_to": (None, _name_or_point),
    "inks": (None, _from_one),
    "threads": (None, _threads),
}
DEFAULTS = {name: default for name, (default, _) in KEYWORDS.items()}

# With any of these, the object is found by its tones, and not by its values.
BY_TONE = ("threshold", "foreground", "channel_axis", "inks")


def settled(keywords: Mapping[str, object], axes: int, is_measured: bool) -> dict[str, Any]:
    """Returns every setting, in the form that the native code takes.

    `axes` counts neither those of a batch nor that of the colours.
    """
    settings: dict[str, Any] = {**DEFAULTS, "is_measured": is_measured}
    for name, value in keywords.items():
        if name not in KEYWORDS:
            raise TypeError(f"{name} is not a keyword; choose among {', '.join(KEYWORDS)}")
        if value is not None:
            settings[name] = KEYWORDS[name][1](name, value)
    settings["has_a_threshold"] = settings["threshold"] is not None
    if not keywords.keys().isdisjoint(BY_TONE):
        _settle_the_threshold(settings)
    if (sides := settings["pixel_size"]) is not None:
        if len(sides) not in (1, axes) or not all(1e-30 < side < 1e30 for side in sides):
            raise ValueError(f"pixel_size is {sides}; give one number above 0, or {axes} of them")
        settings["pixel_size"] = (sides * axes)[:axes][::-1]
    return settings


def _settle_the_threshold(settings: dict[str, Any]) -> None:
    for name in BY_TONE:
        if settings[name] is None:
            continue
        if settings["labels"] or settings["object"] is not None:
            other = "labels" if settings["labels"] else "object"
            raise ValueError(f"{name} does not go with {other}; give one of them")
        if settings["threshold"] is None:
            settings["threshold"] = "nonzero"
