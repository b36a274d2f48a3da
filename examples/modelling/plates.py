"""Plates of 8-node shells on grid lines."""

import numpy as np
from numpy.typing import ArrayLike

from examples.modelling.grid import points
from examples.modelling.mesh import Block, quadratic


def rectangle(name: str, thickness: float, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Block:
    """A plate on the grid lines of two axes, at a single value of the third.

    Its normal is the cross product of those two axes, in the order x, y, z.
    """
    return quadratic(name, "S8R", _quads(points(x, y, z).squeeze()).reshape(-1, 4, 3), thickness)


def bracket(name: str, thickness: float, x: np.ndarray, y: float, z: np.ndarray) -> list[Block]:
    """A triangular bracket with its heel at (x[0], y, z[0]) and toes one element high.

    `x` and `z` are equally many grid lines. The elements stay rectangular, and 6-node triangles
    fill the steps along the free edge. That edge is straight if, after the first element, the
    sizes along one arm are those along the other in reverse.
    """
    quads = _quads(points(x, y, z).squeeze())
    count = len(quads)
    diagonal = np.add.outer(np.arange(count), np.arange(count))
    return [
        quadratic(name, "S8R", quads[diagonal < count], thickness),
        quadratic(name, "S6", quads[diagonal == count][:, [0, 1, 3]], thickness),
    ]


def _quads(grid: np.ndarray) -> np.ndarray:
    """(rows, columns, 4, 3) corners of the cells of a (rows + 1, columns + 1, 3) grid."""
    return np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2)
