"""`thinning`, with the signature and the pixels of `cv2.ximgproc`."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from thin._arrays import checked
from thin._skeleton import plainly

__all__ = ["THINNING_GUOHALL", "THINNING_ZHANGSUEN", "thinning"]

THINNING_ZHANGSUEN = 0
THINNING_GUOHALL = 1
_ALGORITHMS = {THINNING_ZHANGSUEN: "zhang-suen", THINNING_GUOHALL: "guo-hall-opencv"}


def thinning(
    src: ArrayLike, dst: ArrayLike | None = None, thinningType: int = THINNING_ZHANGSUEN
) -> NDArray[np.uint8]:
    """Thins the pixels above 127, and returns a new array of 0 and 255.

    As in OpenCV, `dst` is not written to, and the outermost rows and columns are never deleted.
    """
    array = checked(src, "src")
    if array.dtype != np.uint8:
        raise TypeError(f"src holds {array.dtype}; give uint8, with 255 for the object")
    if array.shape[2:] not in ((), (1,)):
        raise ValueError(f"src has {array.shape[2]} channels; give one")
    if thinningType not in _ALGORITHMS:
        raise ValueError("thinningType must be THINNING_ZHANGSUEN or THINNING_GUOHALL")
    is_object = array.reshape(array.shape[:2]) > 127
    return plainly(is_object, 255, algo=_ALGORITHMS[thinningType], border="keep")
