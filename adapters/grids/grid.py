"""What PyVista and meshio hand over, and which of its cells are shells and solids."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from weldtoe.adapters.mesh import CellType

# Other VTK cells that serve, by code and node count. Nodes inside faces and cells are dropped.
_EQUIVALENTS = {
    (7, 3): CellType.TRI3,  # polygons
    (7, 4): CellType.QUAD4,
    (8, 4): CellType.QUAD4,  # pixel and voxel
    (11, 8): CellType.HEX8,
    (28, 9): CellType.QUAD8,  # biquadratic cells
    (29, 27): CellType.HEX20,
    (32, 18): CellType.WEDGE15,
    (34, 7): CellType.TRI6,
    (69, 3): CellType.TRI3,  # Lagrange cells
    (69, 6): CellType.TRI6,
    (70, 4): CellType.QUAD4,
    (70, 9): CellType.QUAD8,
    (71, 4): CellType.TET4,
    (71, 10): CellType.TET10,
    (72, 8): CellType.HEX8,
}
_IN_RASTER_ORDER = (8, 11)
_SKIPPED_KINDS = {"point": (1, 2), "beam": (3, 4, 21, 35, 68), "pyramid": (14, 27)}


@dataclass(frozen=True, eq=False)
class Grid:
    """Cells of any VTK type, with their arrays and their sets by position.

    `in_pieces` tells that the grid was joined from parts which repeat the nodes they share.
    """

    points: np.ndarray
    cell_types: np.ndarray
    offsets: np.ndarray
    connectivity: np.ndarray
    cell_arrays: dict[str, np.ndarray]
    node_arrays: dict[str, np.ndarray]
    component_names: dict[str, tuple[str, ...]] = field(default_factory=dict)
    cell_sets: dict[str, np.ndarray] = field(default_factory=dict)
    node_sets: dict[str, np.ndarray] = field(default_factory=dict)
    in_pieces: bool = False


@dataclass(frozen=True, eq=False)
class Selection:
    """The shells and solids of a grid: their places in it, their types and their nodes."""

    cells: np.ndarray | slice
    cell_types: np.ndarray
    connectivity: np.ndarray
    skipped: dict[str, int]


def select_cells(grid: Grid) -> Selection:
    """The cells that can be assessed. Nothing is copied where that is all of them."""
    counts = np.diff(grid.offsets)
    nodes_by_code = np.full(256, -1)
    nodes_by_code[list(CellType)] = [cell_type.nodes for cell_type in CellType]
    kept = nodes_by_code[grid.cell_types] == counts
    if kept.all():
        return Selection(slice(None), grid.cell_types, grid.connectivity, {})

    types = grid.cell_types.copy()
    for (code, count), cell_type in _EQUIVALENTS.items():
        matches = (grid.cell_types == code) & (counts == count)
        types[matches] = cell_type
        kept |= matches
    cells = np.flatnonzero(kept)
    used = nodes_by_code[types[cells]]
    local = np.arange(used.sum()) - np.repeat(np.cumsum(used) - used, used)
    is_raster = np.repeat(np.isin(grid.cell_types[cells], _IN_RASTER_ORDER), used)
    local[is_raster] = np.array([0, 1, 3, 2, 4, 5, 7, 6])[local[is_raster]]
    connectivity = grid.connectivity[np.repeat(grid.offsets[cells], used) + local]

    skipped: Counter[str] = Counter()
    for code, count in zip(*np.unique(grid.cell_types[~kept], return_counts=True), strict=True):
        kinds = (kind for kind, codes in _SKIPPED_KINDS.items() if code in codes)
        skipped[next(kinds, "other")] += int(count)
    return Selection(cells, types[cells], connectivity, dict(skipped))
