"""An RST file's stress records, in global axes and with each shell face in its place."""

import numpy as np

from weldtoe.adapters.ansys.elements import Group
from weldtoe.adapters.axes import as_tensor, stress_to_global
from weldtoe.adapters.shell_geometry import mean_gradient, shell_normals

_WITH_PRINCIPALS = 11
_NEGLIGIBLE_BENDING = 1e-4
_CLEAR_CORRELATION = 0.5


def euler_axes(angles: np.ndarray) -> np.ndarray:
    """(..., 3, 3) local axes as rows, from (..., 3) THXY, THYZ and THZX in degrees.

    They turn about z, then the new x, then the new y.
    """
    (c1, c2, c3), (s1, s2, s3) = (
        np.moveaxis(f(np.radians(angles)), -1, 0) for f in (np.cos, np.sin)
    )
    rows = [
        [c1 * c3 - s1 * s2 * s3, s1 * c3 + c1 * s2 * s3, -c2 * s3],
        [-s1 * c2, c1 * c2, s2],
        [c1 * s3 + s1 * s2 * c3, s1 * s3 - c1 * s2 * c3, c2 * c3],
    ]
    return np.moveaxis(np.array(rows), (0, 1), (-2, -1))


def stored_faces(group: Group, result: dict[str, np.ndarray]) -> np.ndarray:
    """(n, faces, corners, 6) global stresses in the order stored; NaN where there are none."""
    faces = 2 if group.is_shell else 1
    sizes = result["stresses_sizes"][group.rows]
    records = _padded(result["stresses"][group.rows], faces * group.points * _WITH_PRINCIPALS)
    local = np.full((len(sizes), faces, len(group.corners), 6), np.nan)
    for width in (6, _WITH_PRINCIPALS):
        stored = records[:, : faces * group.points * width].reshape(-1, faces, group.points, width)
        stored = stored[:, :, group.corners, :6]
        count = sizes / (group.points * width)
        whole = np.isin(count, (2, 3) if group.is_shell else (1,))
        local[whole] = stored[whole]
        membrane = group.is_membrane & (count == 1)
        local[membrane] = stored[membrane, :1]

    sizes = result["angles_sizes"][group.rows]
    angles = _padded(result["angles"][group.rows], 3 * group.points).reshape(-1, group.points, 3)
    # A short record holds one set of angles, for the centre.
    angles = np.where((sizes < 3 * group.points)[:, None, None], angles[:, :1], angles)
    has_no_axes = (sizes == 0) & (group.is_shell | group.has_own_axes)
    local[has_no_axes | group.is_dead] = np.nan
    turned = angles.any(axis=(1, 2))
    axes = euler_axes(angles[turned][:, None, group.corners])
    local[turned] = stress_to_global(local[turned], axes)
    return local


def bending_work(corners: np.ndarray, rotations: np.ndarray, faces: np.ndarray) -> np.ndarray:
    """(n, 2) Δσ : κ and |Δσ| |κ|, with Δσ the second stored face less the first.

    A plate's bending stress does positive work on its curvature κ = ∇(θ × n), so Δσ : κ is
    positive exactly when the second face is the top.
    """
    normals = shell_normals(corners)
    gradient = mean_gradient(corners, np.cross(rotations, normals[:, None]))
    curvature = (gradient + np.swapaxes(gradient, 1, 2)) / 2
    difference = as_tensor((faces[:, 1] - faces[:, 0]).mean(axis=1))
    sizes = np.linalg.norm(difference, axis=(1, 2)) * np.linalg.norm(curvature, axis=(1, 2))
    return np.nan_to_num(np.column_stack([(difference * curvature).sum(axis=(1, 2)), sizes]))


def is_top_first(work: np.ndarray, faces: list[np.ndarray]) -> bool | None:
    """From the sum of `bending_work` over shells of one kind. None if it does not tell."""
    if abs(work[0]) > _CLEAR_CORRELATION * work[1]:
        return bool(work[0] < 0)
    bending = max(np.nan_to_num(np.abs(f[:, 1] - f[:, 0])).max(initial=0) for f in faces)
    largest = max(np.nan_to_num(np.abs(f)).max(initial=0) for f in faces)
    return False if bending <= _NEGLIGIBLE_BENDING * largest else None


def _padded(records: np.ndarray, width: int) -> np.ndarray:
    return np.pad(records[:, :width], ((0, 0), (0, max(width - records.shape[1], 0))))
