"""Quadratic hexahedra and tetrahedra on a grid of points."""

import numpy as np

from examples.modelling.mesh import Block, quadratic

_CORNERS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
# Six tetrahedra round the diagonal from corner 0 to corner 6. Opposite faces are cut alike, so
# neighbouring cells match.
_SPLIT = [(0, 1, 2, 6), (0, 2, 3, 6), (0, 3, 7, 6), (0, 7, 4, 6), (0, 4, 5, 6), (0, 5, 1, 6)]


def hexahedra(name: str, grid: np.ndarray) -> Block:
    """A 20-node element for each cell of a right-handed (i, j, k, 3) grid of points."""
    return quadratic(name, "C3D20R", _cells(grid))


def tetrahedra(name: str, grid: np.ndarray) -> Block:
    """Six 10-node elements for each cell of a right-handed (i, j, k, 3) grid of points."""
    return quadratic(name, "C3D10", _cells(grid)[:, _SPLIT].reshape(-1, 4, 3))


def _cells(grid: np.ndarray) -> np.ndarray:
    ni, nj, nk = np.array(grid.shape[:3]) - 1
    corners = [grid[i : i + ni, j : j + nj, k : k + nk] for i, j, k in _CORNERS]
    return np.stack(corners, axis=3).reshape(-1, 8, 3)
