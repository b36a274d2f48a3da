"""The stresses of one load case, kept where the solver gave them."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weldtoe.adapters.mesh import Mesh

COMPONENTS = ("xx", "yy", "zz", "xy", "yz", "xz")
NO_ROW = -1


@dataclass(frozen=True, eq=False)
class StressLayout:
    """Which row of a `Stress` belongs to which node of which cell.

    A row that several cells share is a nodal average. A cell with rows at its corners and none at
    its mid-side nodes varies linearly. A cell with no row at a corner has no result.

    Attributes:
        rows: (slots,) the row at each slot of the mesh, or `NO_ROW`.
        at_centre: (cells,) true where a cell has one value, at its centre. All its slots then
            name that row.
    """

    rows: np.ndarray
    at_centre: np.ndarray

    @classmethod
    def at_centres(cls, mesh: Mesh) -> "StressLayout":
        """One row for each cell."""
        rows = np.repeat(np.arange(mesh.cell_count), mesh.node_counts)
        return cls(rows, np.ones(mesh.cell_count, dtype=bool))

    @classmethod
    def at_nodes(cls, mesh: Mesh) -> "StressLayout":
        """One row for each node."""
        return cls(mesh.connectivity, np.zeros(mesh.cell_count, dtype=bool))

    @classmethod
    def at_element_nodes(cls, mesh: Mesh) -> "StressLayout":
        """One row for each slot."""
        return cls(np.arange(len(mesh.connectivity)), np.zeros(mesh.cell_count, dtype=bool))

    # Internal.
    @cached_property
    def digest(self) -> str:
        """Equal for equal layouts, which can share one read-out operator."""
        digest = hashlib.sha256(np.ascontiguousarray(self.rows, dtype=np.int64).data)
        digest.update(np.ascontiguousarray(self.at_centre).data)
        return digest.hexdigest()


@dataclass(frozen=True, eq=False)
class Stress:
    """One load case in global axes. From a `Model` it is in MPa.

    Attributes:
        layout: where the rows lie.
        top: (rows, 6) xx yy zz xy yz xz, real or complex, NaN where there is no result. For a
            shell, the face that its normal points to. For a solid, its stress.
        bottom: (rows, 6) a shell's other face. For a solid, equal to `top`.
    """

    layout: StressLayout
    top: np.ndarray
    bottom: np.ndarray
