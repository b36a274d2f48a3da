"""Stresses from a solver's local axes to global ones."""

import numpy as np

# The row and the column of xx yy zz xy yz xz in the stress tensor.
_ROW = [0, 1, 2, 0, 1, 0]
_COLUMN = [0, 1, 2, 1, 2, 2]


def plane_stress_to_global(
    in_plane: np.ndarray, x_axis: np.ndarray, y_axis: np.ndarray
) -> np.ndarray:
    """(..., 6) global xx yy zz xy yz xz of a shell's local stresses, real or complex.

    σ = σxx x⊗x + σyy y⊗y + σxy (x⊗y + y⊗x). Leading dimensions broadcast.

    Args:
        in_plane: (..., 3) local xx, yy and xy.
        x_axis: (..., 3) the local x axis, a unit vector in global coordinates.
        y_axis: (..., 3) likewise.
    """
    x_row, x_column = x_axis[..., _ROW], x_axis[..., _COLUMN]
    y_row, y_column = y_axis[..., _ROW], y_axis[..., _COLUMN]
    return (
        in_plane[..., 0:1] * (x_row * x_column)
        + in_plane[..., 1:2] * (y_row * y_column)
        + in_plane[..., 2:3] * (x_row * y_column + y_row * x_column)
    )


def stress_to_global(local: np.ndarray, axes: np.ndarray) -> np.ndarray:
    """(..., 6) global stresses from (..., 6) local ones, both xx yy zz xy yz xz.

    `axes` is (..., 3, 3) with the local unit axes as rows. Leading dimensions broadcast.
    """
    return (np.swapaxes(axes, -1, -2) @ as_tensor(local) @ axes)[..., _ROW, _COLUMN]


def as_tensor(stress: np.ndarray) -> np.ndarray:
    """(..., 3, 3) from (..., 6) xx yy zz xy yz xz."""
    return stress[..., [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]
