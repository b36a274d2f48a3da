"""The local axes of Code_Aster's shells, which a MED file does not hold.

By default local x is global X projected on the shell (ANGL_REP = (0, 0)). The user may have chosen
other axes, and must have for plates normal to X. In an isotropic elastic plate the deviators of
membrane stress and strain are parallel, so the displacements show which axes were used.
"""

import numpy as np

from weldtoe.adapters.shell_geometry import mean_gradient, shell_normals, unit

_LEAST_PROJECTION = 1e-4
_LEAST_DEVIATOR = 1e-5
_SAME_AXES = np.radians(3)
_SAME_MODULUS = 0.02


def local_axes(
    corners: np.ndarray, displacements: np.ndarray | None, faces: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """(n, 3) local x and y; NaN where they are neither the default nor can be derived.

    Args:
        corners: (n, 3 or 4, 3).
        displacements: (n, 3 or 4, 3), if there are any.
        faces: (n, 2, k, 3) local xx, yy and xy on the two faces.
    """
    normals = shell_normals(corners)
    projected = np.array([1.0, 0, 0]) - normals[:, :1] * normals
    has_default = np.linalg.norm(projected, axis=1) > _LEAST_PROJECTION
    x_axis = unit(np.where(has_default[:, None], projected, corners[:, 2] - corners[:, 0]))
    y_axis = np.cross(normals, x_axis)
    angle = np.where(has_default, 0.0, np.nan)
    if displacements is not None:
        plane = np.stack([x_axis, y_axis], axis=1)
        gradient = plane @ mean_gradient(corners, displacements) @ plane.swapaxes(1, 2)
        (xx, xy), (yx, yy) = np.moveaxis(gradient, 0, -1)
        angle = _fitting_angle(angle, xx - yy + 1j * (xy + yx), faces)
    x_axis = np.cos(angle)[:, None] * x_axis + np.sin(angle)[:, None] * y_axis
    return x_axis, np.cross(normals, x_axis)


def _fitting_angle(default: np.ndarray, strain: np.ndarray, faces: np.ndarray) -> np.ndarray:
    """Deviators are complex numbers here, which turn by twice the angle of their axes."""
    xx, yy, xy = faces.mean(axis=(1, 2)).T
    stress = xx - yy + 2j * xy
    largest = np.abs(np.nan_to_num(faces)).max(initial=0)
    telling = (np.abs(stress) > _LEAST_DEVIATOR * largest) & np.isfinite(strain)
    if not telling.any():
        return default
    compliance = strain[telling] / stress[telling]
    derived, sizes = np.angle(compliance) / 2, np.abs(compliance)
    # Where the shear modulus is not that of the others, the premise does not hold.
    is_isotropic = np.abs(sizes - np.median(sizes)) < _SAME_MODULUS * np.median(sizes)
    is_default = np.abs(derived - default[telling]) < _SAME_AXES
    angle = default.copy()
    angle[telling] = np.where(is_default, 0, np.where(is_isotropic, derived, np.nan))
    return angle
