"""The tables of nodes and of branches as a graph of NetworkX."""

import importlib
import math
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from numpy.typing import NDArray

# NetworkX need not be installed, so its types cannot be named.
Graph: TypeAlias = Any

# These hold floats in a table only because some of their cells are missing.
WHOLE = ("parent", "strahler", "stroke")


def to_networkx(nodes: Mapping[str, NDArray[Any]], branches: Mapping[str, NDArray[Any]]) -> Graph:
    try:
        networkx = importlib.import_module("networkx")
    except ImportError:
        raise ImportError("to_networkx needs NetworkX; run pip install networkx") from None
    graph = networkx.MultiDiGraph() if "is_root" in nodes else networkx.MultiGraph()
    graph.add_nodes_from((row["node"], row) for row in _rows(nodes))
    edges = (row for row in _rows(branches) if row["kind"] != "dot")
    graph.add_edges_from((row["from"], row["to"], row["branch"], row) for row in edges)
    return graph


def _rows(table: Mapping[str, NDArray[Any]]) -> Iterator[dict[str, Any]]:
    """Each row in Python's own types, without its missing cells."""
    for cells in zip(*(column.tolist() for column in table.values()), strict=True):
        yield {
            name: int(cell) if name in WHOLE else cell
            for name, cell in zip(table, cells, strict=True)
            if not (isinstance(cell, float) and math.isnan(cell))
        }
