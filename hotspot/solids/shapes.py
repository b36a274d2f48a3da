"""Quadratic shape functions. A linear element is one whose mid-side values are its corners' means.

Natural coordinates run from 0 to 1.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from weldtoe.adapters.mesh import CellType, Mesh


@dataclass(frozen=True, eq=False)
class Shape:
    """A reference element.

    Attributes:
        corners: (corners, dimensions) natural coordinates.
        edges: the corners on either side of each mid-side node, in VTK's order.
        powers: the exponents of the polynomial's terms.
        simplex: how many of the first coordinates add up to at most 1.
        faces: of a solid, the corners round each face.
    """

    corners: np.ndarray
    edges: list[tuple[int, int]]
    powers: list[tuple[int, ...]]
    simplex: int
    faces: tuple[tuple[int, ...], ...] = ()

    @cached_property
    def nodes(self) -> np.ndarray:
        """(nodes, dimensions) natural coordinates."""
        return np.concatenate([self.corners, self.corners[self.edges].mean(axis=1)])

    @cached_property
    def _coefficients(self) -> np.ndarray:
        return np.linalg.inv(_terms(self.nodes, np.array(self.powers)))

    def values(self, natural: np.ndarray) -> np.ndarray:
        """(n, nodes) the shape functions at (n, dimensions) points."""
        return _terms(natural, np.array(self.powers)) @ self._coefficients

    def slopes(self, natural: np.ndarray) -> np.ndarray:
        """(n, dimensions, nodes) their derivatives."""
        powers = np.array(self.powers)
        by_axis = [
            (_terms(natural, np.maximum(powers - step, 0)) * (powers @ step)) @ self._coefficients
            for step in np.eye(powers.shape[1], dtype=int)
        ]
        return np.stack(by_axis, axis=1)

    def outside(self, natural: np.ndarray) -> np.ndarray:
        """(...) how far (..., dimensions) points lie outside the element; negative inside."""
        excess = natural[..., : self.simplex].sum(axis=-1) - 1
        for coordinate in np.moveaxis(natural, -1, 0):
            excess = np.maximum(excess, np.maximum(-coordinate, coordinate - 1))
        return excess

    def middle_of(self, first: int, second: int) -> int:
        """The mid-side node between two corners."""
        return len(self.corners) + [set(edge) for edge in self.edges].index({first, second})


def _terms(natural: np.ndarray, powers: np.ndarray) -> np.ndarray:
    terms = np.ones((len(powers), len(natural)))
    for coordinate, exponents in zip(natural.T, powers.T, strict=True):
        terms *= np.stack([np.ones(len(natural)), coordinate, coordinate**2])[exponents]
    return terms.T


def _ring(count: int, first: int = 0) -> list[tuple[int, int]]:
    return [(first + at, first + (at + 1) % count) for at in range(count)]


def _extruded(base: Shape) -> Shape:
    count = len(base.corners)
    corners = np.concatenate([np.insert(base.corners, 2, level, axis=1) for level in (0, 1)])
    edges = [*_ring(count), *_ring(count, count), *[(at, at + count) for at in range(count)]]
    linear = [power for power in base.powers if max(power) < 2 and sum(power) <= count - 2]
    powers = [(*power, z) for power in base.powers for z in (0, 1)] + [(*p, 2) for p in linear]
    sides = [(a, b, b + count, a + count) for a, b in _ring(count)]
    faces = (tuple(range(count)), tuple(range(count, 2 * count)), *sides)
    return Shape(corners, edges, powers, base.simplex, faces)


TRIANGLE = Shape(
    np.array([[0.0, 0], [1, 0], [0, 1]]),
    _ring(3),
    [power for power in product(range(3), repeat=2) if sum(power) <= 2],
    simplex=2,
)
QUADRILATERAL = Shape(
    np.array([[0.0, 0], [1, 0], [1, 1], [0, 1]]),
    _ring(4),
    [power for power in product(range(3), repeat=2) if sum(power) <= 3],
    simplex=1,
)
TETRAHEDRON = Shape(
    np.array([[0.0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]]),
    [*_ring(3), (0, 3), (1, 3), (2, 3)],
    [power for power in product(range(3), repeat=3) if sum(power) <= 2],
    simplex=3,
    faces=((0, 1, 2), (0, 1, 3), (1, 2, 3), (0, 2, 3)),
)
WEDGE = _extruded(TRIANGLE)
HEXAHEDRON = _extruded(QUADRILATERAL)

SOLID_SHAPES = {
    CellType.TET4: TETRAHEDRON,
    CellType.TET10: TETRAHEDRON,
    CellType.WEDGE6: WEDGE,
    CellType.WEDGE15: WEDGE,
    CellType.HEX8: HEXAHEDRON,
    CellType.HEX20: HEXAHEDRON,
}


def node_points(mesh: Mesh, cells: np.ndarray, cell_type: CellType) -> np.ndarray:
    """(n, nodes, 3) with the mid-side points of a linear element filled in."""
    points = mesh.points[mesh.connectivity[mesh.slots(cells, cell_type.nodes)]]
    if cell_type.nodes > cell_type.corners:
        return points
    return np.concatenate([points, points[:, SOLID_SHAPES[cell_type].edges].mean(axis=2)], axis=1)
