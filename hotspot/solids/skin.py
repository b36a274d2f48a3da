"""The outer surface of a mesh's solids, with its true curved geometry."""

from collections.abc import Iterator
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from weldtoe.adapters.mesh import Mesh
from weldtoe.hotspot.solids.faces import ABSENT, free_faces
from weldtoe.hotspot.solids.shapes import QUADRILATERAL, TRIANGLE, Shape
from weldtoe.hotspot.vectors import angle_about, dot, norm, unit

SHARP = 35.0
"""Degrees of turn at which an edge ends a surface, whichever way it turns."""

_FACE_SHAPES = ((TRIANGLE, np.array([0, 1, 2, 4, 5, 6])), (QUADRILATERAL, np.arange(8)))
_PROJECTION_STEPS = 8


class Skin:
    """Faces and how they join. A *side* is one face's view of an edge: ``4 * face + corner``.

    A side runs from that corner to the next, with its face on the left as seen from outside.

    Attributes:
        cell: (faces,) the cell of each face.
        slots: (faces, 8) as `free_faces` gives them.
        corners: (faces,) 3 or 4.
        points: (faces, 8, 3) at the slots. An absent mid-side node lies halfway along its edge.
        start: (sides,) the node at which a side starts; `ABSENT` for a triangle's fourth.
        following: (sides,) the next side round the face.
        twin: (sides,) the same edge in the face beyond; `ABSENT` unless just two faces meet.
    """

    def __init__(self, mesh: Mesh) -> None:
        self.cell, self.slots = free_faces(mesh)
        self.corners = np.where(self.slots[:, 3] == ABSENT, 3, 4)
        nodes = np.where(self.slots == ABSENT, ABSENT, mesh.connectivity[self.slots])
        self.start = nodes[:, :4].ravel()
        after = (np.arange(4) + 1) % self.corners[:, None]
        self.following = (4 * np.arange(len(self.cell))[:, None] + after).ravel()
        self._node_count = len(mesh.points)

        self.points = mesh.points[nodes].astype(float, copy=False)
        self.points[self.corners == 3, 3] = self.points[self.corners == 3, 0]
        face, corner = np.nonzero(nodes[:, 4:] == ABSENT)
        ends = self.points[face, corner] + self.points[face, after[face, corner]]
        self.points[face, corner + 4] = ends / 2

        sides = np.flatnonzero(self.start != ABSENT)
        keys = self._edge_keys(self.nodes_of(sides))
        order = np.argsort(keys)
        self._sides, self._keys = sides[order], keys[order]
        firsts = np.flatnonzero(np.diff(self._keys, prepend=-1))
        pairs = firsts[np.diff(firsts, append=len(keys)) == 2]
        one, other = self._sides[pairs], self._sides[pairs + 1]
        opposed = self.start[one] != self.start[other]
        self.twin = np.full(len(self.start), ABSENT)
        self.twin[one[opposed]], self.twin[other[opposed]] = other[opposed], one[opposed]

    @cached_property
    def turn(self) -> np.ndarray:
        """(sides,) degrees by which the surface turns at the middle of each edge.

        It is positive in a re-entrant corner, and -180 where there is no face beyond.
        """
        normals: np.ndarray = np.zeros((len(self.cell), 4, 3))
        for shape, columns, chosen in self._by_shape(np.arange(len(self.cell))):
            points = self.points[chosen][:, columns]
            for corner, slopes in enumerate(shape.slopes(shape.nodes[len(shape.corners) :])):
                normals[chosen, corner] = np.cross(slopes[0] @ points, slopes[1] @ points)
        normals = normals.reshape(-1, 3)
        sides = np.flatnonzero(self.twin > np.arange(len(self.twin)))
        beyond = self.twin[sides]
        turn = np.full(len(self.twin), -180.0)
        turn[sides] = angle_about(unit(self.chord(sides)), normals[beyond], normals[sides])
        turn[beyond] = turn[sides]
        return turn

    def nodes_of(self, sides: np.ndarray) -> np.ndarray:
        """(n, 2) the nodes at which `sides` start and end."""
        return np.stack([self.start[sides], self.start[self.following[sides]]], axis=1)

    def side_between(self, nodes: np.ndarray) -> np.ndarray:
        """(n,) the side from the first to the second of (n, 2) `nodes`, or `ABSENT`."""
        keys = self._edge_keys(nodes)
        at = np.minimum(np.searchsorted(self._keys, keys), len(self._keys) - 1)
        sides = self._sides[at]
        sides = np.where(self.start[sides] == nodes[:, 0], sides, self.twin[sides])
        return np.where(self._keys[at] == keys, sides, ABSENT)

    def first_point(self, sides: np.ndarray) -> np.ndarray:
        return self.points[sides // 4, sides % 4]

    def chord(self, sides: np.ndarray) -> np.ndarray:
        """(n, 3) from the start of `sides` to their end."""
        return self.first_point(self.following[sides]) - self.first_point(sides)

    def bulge(self, sides: np.ndarray) -> np.ndarray:
        """(n, 3) from the middle of the chord to the mid-side node."""
        middle = self.points[sides // 4, sides % 4 + 4]
        return middle - self.first_point(sides) - self.chord(sides) / 2

    def length(self, sides: np.ndarray) -> np.ndarray:
        """(n,) along the curve, by Huygens' rule."""
        chord, bulge = self.chord(sides), self.bulge(sides)
        return (4 * (norm(chord / 2 + bulge) + norm(chord / 2 - bulge)) - norm(chord)) / 3

    def frame(self, sides: np.ndarray, share: np.ndarray | float = 0.5) -> tuple[np.ndarray, ...]:
        """The point at a `share` of each side, the direction into its face, and the normal."""
        share = np.broadcast_to(share, sides.shape)[:, None]
        ends = [self._natural_corner(side) for side in (sides, self.following[sides])]
        point, normal = self.at(sides // 4, ends[0] + share * (ends[1] - ends[0]))
        tangent = self.chord(sides) + (4 - 8 * share) * self.bulge(sides)
        return point, unit(np.cross(normal, tangent)), normal

    def extent(self, faces: np.ndarray, direction: np.ndarray) -> np.ndarray:
        """(n,) the size of `faces` along unit `direction`."""
        return np.ptp(dot(self.points[faces, :4], direction[:, None]), axis=1)

    def weights(self, faces: np.ndarray, natural: np.ndarray) -> np.ndarray:
        """(n, 8) the shape functions at (n, 2) natural coordinates."""
        weights = np.zeros((len(faces), 8))
        for shape, columns, chosen in self._by_shape(faces):
            weights[np.ix_(chosen, columns)] = shape.values(natural[chosen])
        return weights

    def at(self, faces: np.ndarray, natural: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The points (n, 3) and the outward normals (n, 3) at (n, 2) natural coordinates."""
        point, tangents = self._mapped(faces, natural)
        return point, unit(np.cross(tangents[:, 0], tangents[:, 1]))

    def project(self, faces: np.ndarray, targets: np.ndarray) -> np.ndarray:
        """(n, 2) natural coordinates of the points of `faces` that are nearest to `targets`."""
        natural = np.full((len(faces), 2), 0.4)
        todo = np.arange(len(faces))
        for _ in range(_PROJECTION_STEPS):
            point, tangents = self._mapped(faces[todo], natural[todo])
            first, second = tangents[:, 0], tangents[:, 1]
            area = np.cross(first, second)
            across = np.cross(area, targets[todo] - point)
            across /= np.maximum(dot(area, area), 1e-300)[:, None]
            step = np.stack([dot(across, second), -dot(across, first)], axis=1)
            natural[todo] = np.clip(natural[todo] + step, -0.5, 1.5)
            todo = todo[np.abs(step).max(axis=1) > 1e-7]
        return natural

    def _mapped(self, faces: np.ndarray, natural: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        slopes = np.zeros((len(faces), 2, 8))
        for shape, columns, chosen in self._by_shape(faces):
            slopes[np.ix_(chosen, np.arange(2), columns)] = shape.slopes(natural[chosen])
        points = self.points[faces]
        return (self.weights(faces, natural)[:, None] @ points)[:, 0], slopes @ points

    def _by_shape(self, faces: np.ndarray) -> Iterator[tuple[Shape, np.ndarray, np.ndarray]]:
        for shape, columns in _FACE_SHAPES:
            if len(chosen := np.flatnonzero(self.corners[faces] == len(shape.corners))):
                yield shape, columns, chosen

    def _natural_corner(self, sides: np.ndarray) -> np.ndarray:
        is_apex = (self.corners[sides // 4] == 3) & (sides % 4 == 2)
        return QUADRILATERAL.corners[sides % 4 + is_apex]

    def _edge_keys(self, nodes: np.ndarray) -> np.ndarray:
        first, second = nodes.astype(np.int64).T
        return np.minimum(first, second) * self._node_count + np.maximum(first, second)


_SKINS: WeakKeyDictionary[Mesh, Skin] = WeakKeyDictionary()


def skin_of(mesh: Mesh) -> Skin:
    """The skin, which is built once and kept for as long as the mesh."""
    if mesh not in _SKINS:
        _SKINS[mesh] = Skin(mesh)
    return _SKINS[mesh]
