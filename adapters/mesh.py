"""The neutral mesh."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property

import numpy as np


class CellType(IntEnum):
    """The elements that are assessed, with VTK's codes and VTK's node order: corners first."""

    TRI3 = 5
    QUAD4 = 9
    TRI6 = 22
    QUAD8 = 23
    TET4 = 10
    TET10 = 24
    HEX8 = 12
    HEX20 = 25
    WEDGE6 = 13
    WEDGE15 = 26

    @property
    def nodes(self) -> int:
        return _NODES_AND_CORNERS[self][0]

    @property
    def corners(self) -> int:
        return _NODES_AND_CORNERS[self][1]


_NODES_AND_CORNERS = {
    CellType.TRI3: (3, 3),
    CellType.QUAD4: (4, 4),
    CellType.TRI6: (6, 3),
    CellType.QUAD8: (8, 4),
    CellType.TET4: (4, 4),
    CellType.TET10: (10, 4),
    CellType.HEX8: (8, 8),
    CellType.HEX20: (20, 8),
    CellType.WEDGE6: (6, 6),
    CellType.WEDGE15: (15, 6),
}

SHELL_TYPES = (CellType.TRI3, CellType.QUAD4, CellType.TRI6, CellType.QUAD8)


@dataclass(frozen=True, eq=False)
class Mesh:
    """Shell and solid elements. In a `Model`, lengths are in mm.

    A *cell* is an element's position in these arrays, and a *slot* a position in `connectivity`.
    A shell's normal follows its first three corners by the right-hand rule.

    Attributes:
        points: (nodes, 3) coordinates.
        cell_types: (cells,) `CellType` codes.
        connectivity: (slots,) positions in `points`, cell after cell.
        node_ids: (nodes,) the solver's ids.
        element_ids: (cells,) the solver's ids.
        thickness: (cells,) shell thickness; NaN for solids and where it is unknown.
        element_sets: cells by name.
        node_sets: positions in `points` by name.
    """

    points: np.ndarray
    cell_types: np.ndarray
    connectivity: np.ndarray
    node_ids: np.ndarray
    element_ids: np.ndarray
    thickness: np.ndarray
    element_sets: Mapping[str, np.ndarray] = field(default_factory=dict)
    node_sets: Mapping[str, np.ndarray] = field(default_factory=dict)

    @property
    def cell_count(self) -> int:
        return len(self.cell_types)

    @cached_property
    def node_counts(self) -> np.ndarray:
        """(cells,) the number of nodes of each cell."""
        return _by_code(0)[self.cell_types]

    @cached_property
    def corner_counts(self) -> np.ndarray:
        """(cells,) the number of corners of each cell."""
        return _by_code(1)[self.cell_types]

    @cached_property
    def offsets(self) -> np.ndarray:
        """(cells + 1,) the first slot of each cell, then the number of slots."""
        return np.concatenate([[0], np.cumsum(self.node_counts)])

    @cached_property
    def is_shell(self) -> np.ndarray:
        """(cells,) true for shells, false for solids."""
        return np.isin(self.cell_types, SHELL_TYPES)

    def slots(self, cells: np.ndarray, count: int) -> np.ndarray:
        """(len(cells), count) the first `count` slots of each of `cells`."""
        return self.offsets[cells, None] + np.arange(count)


def _by_code(column: int) -> np.ndarray:
    table = np.zeros(max(CellType) + 1, dtype=np.int64)
    for cell_type, counts in _NODES_AND_CORNERS.items():
        table[cell_type] = counts[column]
    return table
