"""The axes in which Nastran gives a shell's stresses."""

import numpy as np

from weldtoe.adapters.mesh import Mesh

# Along an edge with a mid-side node, the tangent at its start is (4 middle - 3 start - end).
_START, _MIDDLE, _END = -3.0, 4.0, -1.0


def shell_axes(mesh: Mesh, cells: np.ndarray, is_curved: bool) -> tuple[np.ndarray, np.ndarray]:
    """The x and y axis of shells with one number of corners; NaN where a shell is degenerate.

    CTRIA3 and CTRIAR have x from their first node to their second, and CQUAD4 and CQUADR have it
    between their diagonals: both are (cells, 1, 3). The curved CTRIA6 and CQUAD8 have axes at each
    corner, (cells, corners, 3), in the tangent plane. A CTRIA6 has x along ξ. A CQUAD8 has x and
    y at 45° to either side of the line half way between ξ and η.
    """
    count = int(mesh.corner_counts[cells[0]])
    corners = mesh.points[mesh.connectivity[mesh.slots(cells, count)]]
    with np.errstate(all="ignore"):
        if is_curved:
            xi, eta = _tangents(mesh, cells, corners)
        elif count == 3:
            xi, eta = corners[:, 1:2] - corners[:, :1], corners[:, 2:] - corners[:, :1]
        else:
            first = _unit(corners[:, 2:3] - corners[:, :1])
            second = _unit(corners[:, 3:] - corners[:, 1:2])
            xi, eta = first - second, first + second
        normal, x = _unit(np.cross(xi, eta)), _unit(xi)
        if is_curved and count == 4:
            x = _unit(x + np.cross(_unit(eta), normal))
        return x, np.cross(normal, x)


def _tangents(mesh: Mesh, cells: np.ndarray, corners: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """(cells, corners, 3) the derivatives of position by ξ and by η at each corner."""
    count = corners.shape[1]
    following, previous = np.roll(corners, -1, axis=1), np.roll(corners, 1, axis=1)
    middles = (corners + following) / 2
    is_full = mesh.node_counts[cells] > count
    nodes = mesh.connectivity[mesh.slots(cells[is_full], 2 * count)[:, count:]]
    middles[is_full] = mesh.points[nodes]
    ahead = _START * corners + _MIDDLE * middles + _END * following
    back = _START * corners + _MIDDLE * np.roll(middles, 1, axis=1) + _END * previous
    if count == 3:
        xi = [ahead[:, 0], -back[:, 1], back[:, 2] - ahead[:, 2]]
        eta = [back[:, 0], ahead[:, 1] - back[:, 1], -ahead[:, 2]]
    else:
        xi = [ahead[:, 0], -back[:, 1], -ahead[:, 2], back[:, 3]]
        eta = [back[:, 0], ahead[:, 1], -back[:, 2], -ahead[:, 3]]
    return np.stack(xi, axis=1), np.stack(eta, axis=1)


def _unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
