"""`skeletonize` and `thin`, with the signatures and the pixels of `skimage.morphology`."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from thin._arrays import checked
from thin._skeleton import plainly

__all__ = ["skeletonize", "thin"]


def skeletonize(image: ArrayLike, *, method: str | None = None) -> NDArray[np.bool_]:
    """Thins by "zhang", the default for two axes, or by "lee", the default for three."""
    array = checked(image)
    if method not in (None, "zhang", "lee"):
        raise ValueError(f"method is {method!r}; give 'zhang', 'lee' or None")
    if method == "zhang" and array.ndim == 3:
        raise ValueError("method 'zhang' is only for two axes; give 'lee'")
    algo = "lee" if method == "lee" or array.ndim == 3 else "zhang-suen-skimage"
    return plainly(array, 1, algo=algo).view(np.bool_)


def thin(image: ArrayLike, max_num_iter: float | None = None) -> NDArray[np.bool_]:
    """Thins by Guo and Hall's rule. A `max_num_iter` of None or 0 sets no limit."""
    array = checked(image)
    if array.ndim != 2:
        raise ValueError("image has three axes, but thin takes two; use skeletonize")
    has_a_limit = max_num_iter and max_num_iter != math.inf
    limit = math.ceil(max(max_num_iter or 0, 0)) if has_a_limit else None
    return plainly(array, 1, algo="guo-hall", max_iterations=limit).view(np.bool_)
