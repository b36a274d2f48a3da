"""Values at MED's element nodes or Gauss points, with a shell's levels apart."""

from itertools import product

import numpy as np

from weldtoe.adapters.med.fields import Piece
from weldtoe.adapters.med.mesh import Geometry

_ROUNDING = 1e-6


def at_element_nodes(piece: Piece, geometry: Geometry, values: np.ndarray) -> np.ndarray:
    """(n, levels, k, c) from (n, points × levels, c): the first k nodes, or the centre.

    A shell's levels run from its bottom to its top, and are stored together for each point.
    """
    count, stored, columns = values.shape
    if piece.place == "ELNO":
        levels = values.reshape(count, geometry.node_count, -1, columns).swapaxes(1, 2)
        return levels[:, :, : geometry.cell_type.nodes]
    if stored == 1:
        return values[:, None]
    nodes, points = piece.gauss_points()
    # The list of points is repeated for each level.
    points = points[: len(np.unique(points, axis=0))]
    levels = values.reshape(count, len(points), -1, columns).swapaxes(1, 2)
    for used in (geometry.cell_type.nodes, geometry.cell_type.corners):
        weights = _extrapolation(nodes[:used], points)
        if weights is not None:
            return weights @ levels
    return levels.mean(axis=2, keepdims=True)


def is_truncated(values: np.ndarray) -> bool:
    """Whether (n, nodes, c) shell stresses are really the start of a list with three levels.

    Code_Aster writes such fields with one value declared for each node. They show in that every
    second value of three, the mid-surface's, is the mean of its neighbours.
    """
    stream = values.reshape(-1, values.shape[2])
    bottom, middle, top = (stream[level : len(stream) // 3 * 3 : 3] for level in range(3))
    tolerance = _ROUNDING * np.abs(np.nan_to_num(stream)).max(initial=0)
    if (np.abs(bottom + top - 2 * middle) > tolerance).any():
        return False
    # Triangles of constant stress pass the test too, and so does a uniform field.
    varying = top - bottom if values.shape[1] == 3 else stream - stream[:1]
    return bool((np.abs(varying) > tolerance).any())


def _extrapolation(nodes: np.ndarray, points: np.ndarray) -> np.ndarray | None:
    """(nodes, points) the least-squares fit of the nodes' own shape functions, if determined."""
    # The lowest monomials that are independent on the nodes span those functions.
    powers: list[tuple[int, ...]] = []
    for power in sorted(product(range(3), repeat=nodes.shape[1]), key=sum):
        if np.linalg.matrix_rank(_monomials(nodes, [*powers, power])) > len(powers):
            powers.append(power)
    sampled = _monomials(points, powers)
    if np.linalg.matrix_rank(sampled, tol=_ROUNDING) < len(nodes):
        return None
    return _monomials(nodes, powers) @ np.linalg.pinv(sampled)


def _monomials(points: np.ndarray, powers: list[tuple[int, ...]]) -> np.ndarray:
    return (points[:, None] ** np.array(powers)).prod(axis=2)
