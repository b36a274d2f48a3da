"""The shape functions of shells with 3, 4, 6 and 8 nodes."""

import numpy as np

from weldtoe.adapters.mesh import CellType
from weldtoe.hotspot.vectors import dot, unit

_XI = np.array([-1.0, 1, 1, -1])
_ETA = np.array([-1.0, -1, 1, 1])
_NEWTON_STEPS = 12
_STEP = 1e-3

# Natural coordinates by the number of corners.
CENTRE = {3: np.array([1 / 3, 1 / 3]), 4: np.zeros(2)}
EDGE_MIDDLES = {
    3: np.array([[0.5, 0], [0.5, 0.5], [0, 0.5]]),
    4: np.array([[0.0, -1], [1, 0], [0, 1], [-1, 0]]),
}


def shape_functions(cell_type: CellType, natural: np.ndarray) -> np.ndarray:
    """(n, nodes) values at (n, 2) natural coordinates."""
    xi, eta = natural[:, :1], natural[:, 1:]
    if cell_type.corners == 3:
        area = np.hstack([1 - xi - eta, xi, eta])
        if cell_type.nodes == 3:
            return area
        return np.hstack([area * (2 * area - 1), 4 * area * np.roll(area, -1, axis=1)])
    bilinear = (1 + xi * _XI) * (1 + eta * _ETA) / 4
    if cell_type.nodes == 4:
        return bilinear
    along_xi, along_eta = (1 - xi**2) / 2, (1 - eta**2) / 2
    middles = [
        along_xi * (1 - eta),
        along_eta * (1 + xi),
        along_xi * (1 + eta),
        along_eta * (1 - xi),
    ]
    return np.hstack([bilinear * (xi * _XI + eta * _ETA - 1), *middles])


def position(cell_type: CellType, nodes: np.ndarray, natural: np.ndarray) -> np.ndarray:
    """(n, 3) points in cells whose nodes lie at (n, nodes, 3)."""
    return np.einsum("nk,nki->ni", shape_functions(cell_type, natural), nodes)


def normal(cell_type: CellType, nodes: np.ndarray, natural: np.ndarray) -> np.ndarray:
    """(n, 3) unit normals of the curved surface."""
    along_xi, along_eta = _tangents(cell_type, nodes, natural)
    return unit(np.cross(along_xi, along_eta))


def locate(cell_type: CellType, nodes: np.ndarray, points: np.ndarray) -> np.ndarray:
    """(n, 2) the natural coordinates nearest to `points`, by Gauss-Newton steps."""
    nodes = nodes - points[:, None]
    natural = np.tile(CENTRE[cell_type.corners], (len(points), 1))
    moving = np.arange(len(points))
    for _ in range(_NEWTON_STEPS):
        miss = position(cell_type, nodes, natural[moving])
        u, v = _tangents(cell_type, nodes, natural[moving])
        uu, uv, vv, mu, mv = dot(u, u), dot(u, v), dot(v, v), dot(miss, u), dot(miss, v)
        determinant = np.maximum(uu * vv - uv**2, 1e-12 * (uu + vv) ** 2 + 1e-200)
        step = np.column_stack([vv * mu - uv * mv, uu * mv - uv * mu]) / determinant[:, None]
        natural[moving] -= np.clip(step, -1.5, 1.5)
        unsettled = np.abs(step).max(axis=1) > 1e-7
        moving, nodes = moving[unsettled], nodes[unsettled]
        if not len(moving):
            break
    return natural


def _tangents(cell_type: CellType, nodes: np.ndarray, natural: np.ndarray) -> list[np.ndarray]:
    # Central differences are exact here: no function is more than quadratic in one coordinate.
    slopes = (
        shape_functions(cell_type, natural + step) - shape_functions(cell_type, natural - step)
        for step in _STEP * np.eye(2)
    )
    return [np.einsum("nk,nki->ni", slope, nodes) / (2 * _STEP) for slope in slopes]
