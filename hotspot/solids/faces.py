"""The faces of solid elements that no other solid shares."""

from itertools import combinations

import numpy as np

from weldtoe.adapters.mesh import CellType, Mesh
from weldtoe.hotspot.solids.shapes import SOLID_SHAPES, node_points
from weldtoe.hotspot.vectors import dot

ABSENT = -1
# The columns that turn a face over, for a triangle and for a quadrilateral.
_REVERSED = np.array([[0, 2, 1, 3, 6, 5, 4, 7], [0, 3, 2, 1, 7, 6, 5, 4]])


def free_faces(mesh: Mesh) -> tuple[np.ndarray, np.ndarray]:
    """The cell (faces,) and the slots (faces, 8) of each free face.

    The slots are four corners, anticlockwise seen from outside, then the mid-side node after each
    corner. Those that a face lacks are `ABSENT`.
    """
    # A face is known by the sum of its corners' random labels, so that one sort pairs them all.
    labels = np.random.default_rng(0).integers(2**64, size=len(mesh.points), dtype=np.uint64)
    groups, keys = [], []
    for cell_type, shape in SOLID_SHAPES.items():
        cells = np.flatnonzero(mesh.cell_types == cell_type)
        corners = labels[mesh.connectivity[mesh.slots(cells, cell_type.corners)].T]
        for face in shape.faces:
            ring = corners[list(face)]
            groups.append((cells, cell_type, face))
            keys.append(np.where(ring == np.roll(ring, 1, axis=0), np.uint64(0), ring).sum(axis=0))
    is_free = np.split(_occurs_once(np.concatenate(keys)), np.cumsum([len(key) for key in keys]))
    found = [
        _face_slots(mesh, cells[free], cell_type, face)
        for (cells, cell_type, face), free in zip(groups, is_free, strict=False)
    ]
    cells, slots = (np.concatenate(part) for part in zip(*found, strict=True))
    keep = ~_is_split_interface(labels[mesh.connectivity[slots[:, :4]]], slots[:, 3] != ABSENT)
    return cells[keep], slots[keep]


def _occurs_once(keys: np.ndarray) -> np.ndarray:
    order = np.argsort(keys)
    repeats = np.flatnonzero(np.diff(keys[order]) == 0)
    once = np.ones(len(keys), dtype=bool)
    once[order[repeats]] = once[order[repeats + 1]] = False
    return once


def _face_slots(
    mesh: Mesh, cells: np.ndarray, cell_type: CellType, face: tuple[int, ...]
) -> tuple[np.ndarray, np.ndarray]:
    count, first = len(face), mesh.offsets[cells, None]
    slots: np.ndarray = np.full((len(cells), 2, 4), ABSENT)
    slots[:, 0, :count] = first + face
    if cell_type.nodes > cell_type.corners:
        pairs = zip(face, face[1:] + face[:1], strict=True)
        slots[:, 1, :count] = first + [SOLID_SHAPES[cell_type].middle_of(*pair) for pair in pairs]

    # Some solvers write wedges and tetrahedra as hexahedra with repeated nodes.
    nodes = mesh.connectivity[slots[:, 0, :count]]
    is_void = np.ones((len(cells), 4), dtype=bool)
    is_void[:, :count] = nodes == np.roll(nodes, -1, axis=1)
    order = np.argsort(is_void, axis=1, kind="stable")
    slots = np.take_along_axis(np.where(is_void[:, None], ABSENT, slots), order[:, None], axis=2)
    slots = slots.reshape(-1, 8)
    has_area = slots[:, 2] != ABSENT

    shape = SOLID_SHAPES[cell_type]
    ring, centre = shape.corners[list(face)], shape.corners.mean(axis=0, keepdims=True)
    outward = dot(np.cross(ring[1] - ring[0], ring[2] - ring[0]), ring[0] - centre[0])
    jacobian = shape.slopes(centre)[0] @ node_points(mesh, cells, cell_type)
    inward = outward * dot(jacobian[:, 0], np.cross(jacobian[:, 1], jacobian[:, 2])) < 0
    columns = _REVERSED[(slots[inward, 3] != ABSENT).astype(int)]
    slots[inward] = np.take_along_axis(slots[inward], columns, axis=1)
    return cells[has_area], slots[has_area]


def _is_split_interface(labels: np.ndarray, is_quad: np.ndarray) -> np.ndarray:
    """Where a quadrilateral face lies against two triangular ones, inside the solid."""
    inner = np.zeros(len(labels), dtype=bool)
    if is_quad.any() and not is_quad.all():
        halves = labels[is_quad][:, list(combinations(range(4), 3))].sum(axis=2)
        triangles = labels[~is_quad, :3].sum(axis=1)
        inner[is_quad] = np.isin(halves, triangles).any(axis=1)
        inner[~is_quad] = np.isin(triangles, halves)
    return inner
