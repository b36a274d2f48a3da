"""Shells as flat facets with four sides.

A *side* is number ``4 * cell + k`` and runs from corner k to the next. A triangle repeats its first
corner, so its last side is void, like the collapsed side of a quadrilateral.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from weldtoe.adapters.mesh import SHELL_TYPES, CellType, Mesh
from weldtoe.hotspot.shells import shape
from weldtoe.hotspot.threads import in_chunks
from weldtoe.hotspot.vectors import dot, in_plane, norm, unit

_FLATTEST = 1e-6
_CHUNK = 32768


@dataclass(frozen=True, eq=False)
class Facets:
    """The geometry of every cell. A solid has only void sides.

    Attributes:
        corners: (cells, 4) nodes.
        normal: (cells, 3) unit vectors.
        centre: (cells, 3) where a solver gives a cell's single stress.
        degenerate: (cells,) shells with no area.
    """

    mesh: Mesh
    corners: np.ndarray
    normal: np.ndarray
    centre: np.ndarray
    degenerate: np.ndarray

    @classmethod
    def of(cls, mesh: Mesh) -> "Facets":
        count = mesh.cell_count
        corners, degenerate = np.empty((count, 4), dtype=np.int64), np.empty(count, dtype=bool)
        facets = cls(mesh, corners, np.empty((count, 3)), np.empty((count, 3)), degenerate)
        in_chunks(facets._measure, count, _CHUNK)
        return facets

    def _measure(self, chunk: slice) -> None:
        mesh = self.mesh
        is_triangle, is_shell = mesh.corner_counts[chunk] == 3, mesh.is_shell[chunk]
        slots = mesh.offsets[:-1][chunk, None] + np.arange(4)
        slots[is_triangle, 3] -= 3
        self.corners[chunk] = corners = mesh.connectivity[slots] * is_shell[:, None]
        a, b, c, d = (mesh.points.take(column, axis=0) for column in corners.T)
        centre = (a + b + c + d) / 4
        centre[is_triangle] += (centre[is_triangle] - a[is_triangle]) / 3
        for cell_type, chosen, nodes in self.quadratic(chunk.start + np.arange(len(centre))):
            centre[chosen] = shape.position(cell_type, nodes, shape.CENTRE[cell_type.corners][None])
        first, second = c - a, d - b
        area = np.cross(first, second)
        is_flat = norm(area) <= _FLATTEST * (dot(first, first) + dot(second, second))
        self.normal[chunk], self.centre[chunk] = unit(area), centre
        self.degenerate[chunk] = is_flat & is_shell

    def quadratic(self, cells: np.ndarray) -> Iterator[tuple[CellType, np.ndarray, np.ndarray]]:
        """As `by_type`, for the cells with mid-side nodes."""
        return self.by_type(cells, (CellType.TRI6, CellType.QUAD8))

    def by_type(
        self, cells: np.ndarray, types: tuple[CellType, ...] = SHELL_TYPES
    ) -> Iterator[tuple[CellType, np.ndarray, np.ndarray]]:
        """Each type, its positions in `cells`, and the (n, nodes, 3) points of its nodes."""
        mesh, codes = self.mesh, self.mesh.cell_types[cells]
        for cell_type in types:
            if len(chosen := np.flatnonzero(codes == cell_type)):
                nodes = mesh.connectivity[mesh.slots(cells[chosen], cell_type.nodes)]
                yield cell_type, chosen, mesh.points[nodes]

    def start(self, sides: np.ndarray) -> np.ndarray:
        return self.corners.ravel()[sides]

    def end(self, sides: np.ndarray) -> np.ndarray:
        return self.corners.ravel()[(sides & ~3) | ((sides + 1) & 3)]

    def span(self, sides: np.ndarray) -> np.ndarray:
        """The vectors from the sides' starts to their ends."""
        points = self.mesh.points
        return points.take(self.end(sides), axis=0) - points.take(self.start(sides), axis=0)

    def inward(self, sides: np.ndarray) -> np.ndarray:
        """Unit vectors in the facets, square to their sides."""
        return unit(np.cross(self.normal[sides >> 2], self.span(sides)))

    def middle_frame(self, sides: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The middle of each side and the inward unit vector there, on the curved element."""
        span, normal = self.span(sides), self.normal[sides >> 2]
        middle = self.mesh.points[self.start(sides)] + span / 2
        for cell_type, chosen, nodes in self.quadratic(sides >> 2):
            natural = shape.EDGE_MIDDLES[cell_type.corners][sides[chosen] & 3]
            middle[chosen] = shape.position(cell_type, nodes, natural)
            sound = ~self.degenerate[sides[chosen] >> 2]
            normal[chosen[sound]] = shape.normal(cell_type, nodes[sound], natural[sound])
        return middle, in_plane(np.cross(normal, span), unit(span))

    def relative_sense(self, sides: np.ndarray, others: np.ndarray) -> np.ndarray:
        """1 where two cells that share a side have their tops on the same face, else -1."""
        return np.where(self.start(sides) == self.start(others), -1, 1).astype(np.int8)

    def other_side_at(self, sides: np.ndarray, nodes: np.ndarray) -> np.ndarray:
        """The second side of the same cell that touches each of `nodes`."""
        all_four = (sides & ~3)[:, None] + np.arange(4)
        touches = (self.start(all_four) == nodes[:, None]) ^ (self.end(all_four) == nodes[:, None])
        return (sides & ~3) + (touches & (all_four != sides[:, None])).argmax(axis=1)

    def far_end(self, sides: np.ndarray, nodes: np.ndarray) -> np.ndarray:
        """The end of each side that is not in `nodes`."""
        return self.start(sides) + self.end(sides) - nodes

    def slots(self, sides: np.ndarray) -> np.ndarray:
        """(n, 3) the slots of the start, middle and end. With no middle node, the start again."""
        mesh, cells, number = self.mesh, sides >> 2, sides & 3
        first, corners = mesh.offsets[cells], mesh.corner_counts[cells]
        middle = number + np.where(mesh.node_counts[cells] > corners, corners, 0)
        return first[:, None] + np.column_stack([number, middle, (number + 1) % corners])
