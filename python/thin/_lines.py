"""The skeleton as tables, paths and files."""

import itertools
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from thin import _native
from thin._doubts import doubts
from thin._files import write_whole
from thin._images import images_of, objects_in, prepared, shape_of
from thin._keywords import DEFAULTS, Keywords
from thin._networkx import Graph, to_networkx
from thin._skeleton import warn

if TYPE_CHECKING:
    from typing_extensions import Unpack

Table = dict[str, NDArray[Any]]
TABLES = ("stats", "branches", "components", "nodes", "points")


class Lines:
    """The result of `lines`. Each table maps the command's column names to arrays.

    A table is computed when it is first asked for. A pickle holds all tables and paths, and the
    input, from which `save` thins it again.
    """

    def __init__(self, objects: NDArray[Any], settings: dict[str, Any]) -> None:
        self._settings = settings
        self._shape = shape_of(objects, settings)
        self._outcome: _native.Outcome | None = _native.Outcome(
            images_of(objects, settings), settings
        )
        if self._is_a_mask():
            self._input = np.packbits(objects)
        else:
            # Labels are a copy already, but the caller may change the tones later.
            self._input = objects if settings["labels"] else objects.copy()
        self._tables: dict[str, Table] = {}
        self._paths: list[NDArray[np.float64]] | None = None

    @property
    def stats(self) -> Table:
        """One row of totals, or one for each label."""
        return self._table("stats")

    @property
    def branches(self) -> Table:
        """A row for each branch."""
        return self._table("branches")

    @property
    def components(self) -> Table:
        """A row for each component."""
        return self._table("components")

    @property
    def nodes(self) -> Table:
        """A row for each end, junction, dot and plain ring."""
        return self._table("nodes")

    @property
    def points(self) -> Table:
        """A row for each point along each branch."""
        return self._table("points")

    @property
    def paths(self) -> list[NDArray[np.float64]]:
        """For each branch, its points in pixels, with a column for each axis of the array."""
        if self._paths is None:
            coordinates, ends = self._computed().paths()
            spans = itertools.pairwise([0, *ends.tolist()])
            axes = len(self._shape)
            self._paths = [coordinates[start:end].reshape(-1, axes) for start, end in spans]
        return self._paths

    def to_networkx(self) -> Graph:
        """Returns a `networkx.MultiGraph`, or with `tree` a `MultiDiGraph` from the roots.

        Nodes and edges have their rows of the tables as attributes. An edge's key is its `branch`.
        """
        return to_networkx(self.nodes, self.branches)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes .svg or .dxf for two axes, .vtk for three, or .swc or .graphml for either.

        For .swc, give `pixel_size` in micrometres.
        """
        file = Path(path)
        write_whole(file, self._computed().encode(file.suffix.lower()).data)

    def _repr_svg_(self) -> str | None:
        return str(self._computed().encode(".svg").data, "utf-8") if len(self._shape) == 2 else None

    def __repr__(self) -> str:
        return f"<thin.Lines of an array of shape {self._shape}>"

    def __getstate__(self) -> dict[str, Any]:
        tables = {name: self._table(name) for name in TABLES}
        return {**self.__dict__, "_tables": tables, "_paths": self.paths, "_outcome": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # The pickle of an older release lacks the newer keywords.
        self.__dict__.update(state, _settings={**DEFAULTS, **state["_settings"]})

    def _is_a_mask(self) -> bool:
        return not self._settings["labels"] and self._settings["threshold"] is None

    def _table(self, name: str) -> Table:
        if name not in self._tables:
            self._tables[name] = {
                column: np.array(cells, str) if isinstance(cells, list) else cells
                for column, cells in self._computed().table(name).items()
            }
        return self._tables[name]

    def _computed(self) -> _native.Outcome:
        if self._outcome is None:
            objects = self._input
            if self._is_a_mask():
                objects = np.unpackbits(objects)[: np.prod(self._shape)].reshape(self._shape)
            self._outcome = _native.Outcome(images_of(objects, self._settings), self._settings)
        return self._outcome


def lines(image: ArrayLike, **keywords: "Unpack[Keywords]") -> Lines:
    """Thins an array as `skeleton` does, and returns its lines.

    Places are in pixels. With `pixel_size`, which follows the array's axes, lengths and widths are
    in its unit.
    """
    if "batch" in keywords:
        raise TypeError("batch is only for skeleton; call lines for each item")
    array, settings = prepared(image, keywords, is_measured=True)
    warn(doubts(array, settings))
    result = Lines(objects_in(array, settings), settings)
    warn(result._computed().warnings)
    return result
