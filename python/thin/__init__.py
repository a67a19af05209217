"""Reduces the shapes in an array to lines one pixel wide, and measures them.

`skeleton` gives the lines as an array, and `lines` gives them as tables and paths. The modules
`thin.skimage` and `thin.opencv` have the signatures and the pixels of those libraries.
"""

from thin import opencv, skimage
from thin._keywords import Keywords
from thin._lines import Lines, lines
from thin._native import __version__
from thin._skeleton import skeleton

__all__ = ["Keywords", "Lines", "__version__", "lines", "opencv", "skeleton", "skimage"]
