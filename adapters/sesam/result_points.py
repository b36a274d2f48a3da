"""Which of a shell's result points lie at its corners, and the axes of its stresses.

RDPOINTS gives each point's coordinates. They, and no assumed order, tell corners and faces.
"""

import numpy as np

from weldtoe.adapters.assembly import UNKNOWN, positions_of
from weldtoe.adapters.mesh import CellType, Mesh
from weldtoe.adapters.sesam.records import Records, SifIndex

_FIRST_POINT, _UNUSED_POSITION, _MATRIX = 9, -1, 9
# The corners and the centre, on each face.
_POINT_COUNTS = {CellType.QUAD4: 10, CellType.TRI3: 8}
_TOLERANCE = 0.1


class ResultPoints:
    """The result points of the three- and four-node shells.

    Attributes:
        variant: (cells,) the number by which stresses refer to the points, or `UNKNOWN` where
            they do not lie at the corners of both faces.
        top: (cells, 4) the point at each corner of the top face.
        bottom: (cells, 4) likewise.
        axes: (cells, 2, 3) the local x and y axis.
        misfits: (cells,) true where the file gives points that do not fit the element.
    """

    def __init__(self, index: SifIndex, mesh: Mesh, element_numbers: np.ndarray) -> None:
        self.variant = np.full(mesh.cell_count, UNKNOWN)
        self.top, self.bottom = np.zeros((2, mesh.cell_count, 4), dtype=np.int8)
        self.axes = np.zeros((mesh.cell_count, 2, 3))
        self.misfits = np.zeros(mesh.cell_count, dtype=bool)
        self._mesh = mesh
        for piece in index.pieces("RDPOINTS"):
            records = piece.without_headers()
            cells = positions_of(records.integers(2), element_numbers)
            records, cells = records[cells != UNKNOWN], cells[cells != UNKNOWN]
            self.misfits[cells] = True
            lengths = records.integers(0)
            for cell_type, count in _POINT_COUNTS.items():
                is_plain = (records.integers(5) == count) & (records.integers(7) == 1)
                is_plain &= mesh.cell_types[cells] == cell_type
                for length in np.unique(lengths[is_plain]):
                    chosen = is_plain & (lengths == length)
                    with np.errstate(all="ignore"):
                        self._place(records[chosen], cells[chosen], cell_type, int(length))
        self.misfits &= self.variant == UNKNOWN

    def _place(self, records: Records, cells: np.ndarray, cell_type: CellType, length: int) -> None:
        mesh, count, values = self._mesh, _POINT_COUNTS[cell_type], records.columns(0, length)
        starts = _point_starts(values[0], count)
        if starts is None:
            return
        points = values[:, starts[:, None] + [1, 2, 3]].reshape(len(cells), 2, -1, 3)
        axes = values[:, -_MATRIX:].reshape(-1, 3, 3)
        corners = mesh.points[mesh.connectivity[mesh.slots(cells, cell_type.corners)]]
        normal = np.cross(corners[:, 2] - corners[:, 0], corners[:, -1] - corners[:, 1])
        size = np.sqrt(np.linalg.norm(normal, axis=1))
        normal /= size[:, None] ** 2

        # Measured in the shell's plane, since an eccentric shell's points lie beside its nodes.
        arms = (points[:, None, 0] + points[:, None, 1]) / 2 - corners[:, :, None]
        distances = _dot(arms, arms) - _dot(arms, normal[:, None, None]) ** 2
        nearest = distances.argmin(axis=2)
        height = _dot((points[:, 1] - points[:, 0]).mean(axis=1), normal)
        fits = (
            (values[:, starts] == np.arange(1, count + 1)).all(axis=1)
            & (distances.min(axis=2).max(axis=1) < (_TOLERANCE * size) ** 2)
            & ~(np.abs(np.abs(height) / mesh.thickness[cells] - 1) > _TOLERANCE)
            & (np.abs(height) > 0)
            & (np.abs(_dot(axes[:, 2], normal)) > 1 - _TOLERANCE)
            & (np.abs(axes @ axes.swapaxes(1, 2) - np.eye(3)).max(axis=(1, 2)) < 1e-3)
        )
        cells, nearest, is_upward = cells[fits], nearest[fits], height[fits, None] > 0
        self.variant[cells] = records.integers(1)[fits]
        self.top[cells, : cell_type.corners] = nearest + count // 2 * is_upward
        self.bottom[cells, : cell_type.corners] = nearest + count // 2 * ~is_upward
        self.axes[cells] = axes[fits, :2]


def _point_starts(record: np.ndarray, count: int) -> np.ndarray | None:
    """Where each point's number, x, y and z begin. A lone -1 stands for an unused position."""
    starts, position = [], _FIRST_POINT
    while position < len(record) - _MATRIX:
        if record[position] == _UNUSED_POSITION:
            position += 1
        else:
            starts.append(position)
            position += 4
    return np.array(starts) if len(starts) == count and position == len(record) - _MATRIX else None


def _dot(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    return np.einsum("...i,...i", one, other)
