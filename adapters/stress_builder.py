"""Collects one load case from parts that each serve some of the cells."""

import numpy as np

from weldtoe.adapters.mesh import Mesh
from weldtoe.adapters.stress import NO_ROW, Stress, StressLayout


class StressBuilder:
    """Cells that no part serves have no result. A later part replaces an earlier one."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        self._rows = np.full(len(mesh.connectivity), NO_ROW)
        self._at_centre = np.zeros(mesh.cell_count, dtype=bool)
        # Row 0 is never referred to. It keeps the arrays valid when there are no parts.
        self._top = [np.full((1, 6), np.nan)]
        self._bottom = [self._top[0]]

    @property
    def served(self) -> np.ndarray:
        """(cells,) true where a cell has a result at its first node."""
        return self._rows[self._mesh.offsets[:-1]] != NO_ROW

    def add(self, cells: np.ndarray, top: np.ndarray, bottom: np.ndarray | None = None) -> None:
        """`top` and `bottom` are (cells, k, 6): at the centre if k is 1, else the first k nodes."""
        count = top.shape[1]
        rows = self._append(top, bottom).reshape(len(cells), count)
        slots, owners, local = self._slots(cells)
        used = rows[owners, np.minimum(local, count - 1)]
        self._rows[slots] = used if count == 1 else np.where(local < count, used, NO_ROW)
        self._at_centre[cells] = count == 1

    def add_nodal(
        self, cells: np.ndarray, top: np.ndarray, bottom: np.ndarray | None = None
    ) -> None:
        """`top` and `bottom` are (nodes, 6) for all nodes of the mesh, and serve `cells`."""
        slots = self._slots(cells)[0]
        self._rows[slots] = self._append(top, bottom)[self._mesh.connectivity[slots]]
        self._at_centre[cells] = False

    def build(self) -> Stress:
        top = np.concatenate(self._top)
        has_faces = any(a is not b for a, b in zip(self._top, self._bottom, strict=True))
        bottom = np.concatenate(self._bottom) if has_faces else top
        return Stress(StressLayout(self._rows, self._at_centre), top, bottom)

    def _append(self, top: np.ndarray, bottom: np.ndarray | None) -> np.ndarray:
        """The rows that the values get; `NO_ROW` for those that are not all numbers."""
        first = sum(map(len, self._top))
        upper = top.reshape(-1, 6)
        lower = upper if bottom is None else bottom.reshape(-1, 6)
        self._top.append(upper)
        self._bottom.append(lower)
        is_given = np.isfinite(upper).all(axis=1) & np.isfinite(lower).all(axis=1)
        return np.where(is_given, first + np.arange(len(upper)), NO_ROW)

    def _slots(self, cells: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """All slots of `cells`, with each one's position in `cells` and within its cell."""
        counts = self._mesh.node_counts[cells]
        owners = np.repeat(np.arange(len(cells)), counts)
        local = np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]
        return self._mesh.offsets[cells][owners] + local, owners, local
