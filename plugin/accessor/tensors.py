"""A load case as plain arrays on points or cells, averaged no more than the solver left it."""

import numpy as np

from weldtoe.adapters.mesh import Mesh
from weldtoe.adapters.stress import NO_ROW, Stress, StressLayout


def as_array(
    mesh: Mesh, layout: StressLayout, values: np.ndarray, cells: np.ndarray, notes: list[str]
) -> tuple[np.ndarray, bool]:
    """The (rows, 6) `values` of the masked `cells`, and whether they lie on the points.

    The array is (points, 6), (cells, 6) for centres, or (cells, 6 k) for k nodes of each cell. It
    is NaN where there is no result.
    """
    values = np.vstack([values, np.full(6, np.nan)])  # the row that NO_ROW picks
    owner = np.repeat(np.arange(mesh.cell_count), mesh.node_counts)
    local = np.arange(len(owner)) - mesh.offsets[owner]
    is_corner = local < mesh.corner_counts[owner]
    rows = np.where(cells[owner], layout.rows, NO_ROW)
    has_result = np.logical_and.reduceat((rows != NO_ROW) | ~is_corner, mesh.offsets[:-1])

    at_centre = layout.at_centre[has_result]
    if at_centre.all():
        return values[np.where(has_result, rows[mesh.offsets[:-1]], NO_ROW)], False
    if at_centre.any():
        notes.append("Some elements have stresses at their centres only, so all are given there.")
        sums = np.add.reduceat(np.where(is_corner[:, None], values[rows], 0), mesh.offsets[:-1])
        return sums / mesh.corner_counts[:, None], False

    is_complete = (rows != NO_ROW)[has_result[owner]].all()
    node_row = np.full(len(mesh.points), NO_ROW)
    node_row[mesh.connectivity[cells[owner]]] = rows[cells[owner]]
    if is_complete and np.array_equal(
        node_row[mesh.connectivity][cells[owner]], rows[cells[owner]]
    ):
        return values[node_row], True

    kept = cells[owner] & (is_complete | is_corner)
    padded = np.full((mesh.cell_count, local[kept].max() + 1), NO_ROW)
    padded[owner[kept], local[kept]] = rows[kept]
    return values[padded].reshape(mesh.cell_count, -1), False


def shared_rows(mesh: Mesh, layout: StressLayout) -> np.ndarray:
    """(cells, most nodes) the row of each element node."""
    labels = np.full((mesh.cell_count, mesh.node_counts.max()), NO_ROW)
    labels[np.arange(labels.shape[1]) < mesh.node_counts[:, None]] = layout.rows
    return labels


def von_mises(mesh: Mesh, stress: Stress) -> np.ndarray:
    """(cells,) the largest over each cell's nodes and faces, to look at."""
    by_row = np.fmax(*(_von_mises(face) for face in (stress.top, stress.bottom)))
    return np.fmax.reduceat(np.append(by_row, np.nan)[stress.layout.rows], mesh.offsets[:-1])


def _von_mises(tensor: np.ndarray) -> np.ndarray:
    normal, shear = tensor[:, :3].astype(float), tensor[:, 3:].astype(float)
    differences = normal - np.roll(normal, 1, axis=1)
    return np.sqrt((differences**2).sum(axis=1) / 2 + 3 * (shear**2).sum(axis=1))
