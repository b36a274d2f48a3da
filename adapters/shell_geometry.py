"""Normals of shells, and gradients along them, from their three or four corners."""

import numpy as np

_QUAD = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
# (Gauss point, natural coordinate, corner): the derivatives of the linear shape functions.
_DERIVATIVES = {
    3: np.array([[[-1.0, 1, 0], [-1, 0, 1]]]),
    4: np.array([(_QUAD * (1 + _QUAD * point)[:, ::-1]).T / 4 for point in _QUAD / np.sqrt(3)]),
}


def unit(vectors: np.ndarray) -> np.ndarray:
    """(..., 3) of length one; NaN where there is no direction."""
    with np.errstate(all="ignore"):
        return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def shell_normals(corners: np.ndarray) -> np.ndarray:
    """(n, 3) unit normals from (n, 3 or 4, 3) corners."""
    return unit(np.cross(corners[:, 2] - corners[:, 0], corners[:, -1] - corners[:, 1]))


def mean_gradient(corners: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    """(n, 3, 3) ∂vᵢ/∂xⱼ along the shell, averaged over the Gauss points.

    `corners` and `vectors` are (n, 3 or 4, 3).
    """
    gradients = []
    for derivatives in _DERIVATIVES[corners.shape[1]]:
        first, second = np.moveaxis(derivatives @ corners, 1, 0)
        normal = np.cross(first, second)
        with np.errstate(all="ignore"):
            normal /= (normal**2).sum(axis=1, keepdims=True)
        dual = np.stack([np.cross(second, normal), np.cross(normal, first)], axis=1)
        gradients.append(np.swapaxes(derivatives @ vectors, 1, 2) @ dual)
    return np.mean(gradients, axis=0)
