from collections.abc import Mapping
from typing import Any, final

import numpy as np
from numpy.typing import NDArray

from thin._images import Images

__version__: str

@final
class Outcome:
    def __new__(cls, images: Images, settings: Mapping[str, object]) -> Outcome: ...
    @property
    def warnings(self) -> list[str]: ...
    def table(self, name: str) -> dict[str, NDArray[Any] | list[str]]: ...
    def paths(self) -> tuple[NDArray[np.float64], NDArray[np.uintp]]: ...
    def encode(self, extension: str) -> NDArray[np.uint8]: ...

def skeletons(
    images: Images, settings: Mapping[str, object], out: NDArray[np.uint8], value: int
) -> list[str]: ...
