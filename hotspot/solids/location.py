"""Finds the solid elements that hold points along straight lines."""

from dataclasses import dataclass

import numpy as np

from weldtoe.adapters.mesh import CellType, Mesh
from weldtoe.hotspot.solids.boxes import BoxTree
from weldtoe.hotspot.solids.chains import least_in_group
from weldtoe.hotspot.solids.faces import ABSENT
from weldtoe.hotspot.solids.shapes import SOLID_SHAPES, Shape, node_points
from weldtoe.hotspot.vectors import dot, norm

_NEWTON_STEPS = 12
_FURTHEST_OUTSIDE = 0.2
"""In natural coordinates. Facets and rounding can leave a point just outside the mesh."""


@dataclass(frozen=True, eq=False)
class Places:
    """Where m points lie.

    Attributes:
        cell: (m,) `ABSENT` for a point outside the solids.
        natural: (m, 3) coordinates in that cell.
    """

    cell: np.ndarray
    natural: np.ndarray


def locate(
    mesh: Mesh, origins: np.ndarray, spans: np.ndarray, shares: np.ndarray, nudges: np.ndarray
) -> Places:
    """The n × k points ``origins + shares * spans``, line after line.

    Where a point lies between cells, its line's small (n, 3) `nudges` chooses among them.
    """
    solids = np.flatnonzero(~mesh.is_shell)
    count = len(origins) * len(shares)
    places = Places(np.full(count, ABSENT), np.zeros((count, 3)))
    excess = np.full(count, _FURTHEST_OUTSIDE)
    for lines, boxes in _tree(mesh, solids).crossed(origins + nudges, spans):
        types = mesh.cell_types[solids[boxes]]
        for cell_type in map(CellType, np.unique(types)):
            line, cells = lines[types == cell_type], solids[boxes[types == cell_type]]
            nodes = node_points(mesh, cells, cell_type) - origins[line, None]
            pair, step, natural, outside = _invert(
                SOLID_SHAPES[cell_type], nodes, spans[line], shares, nudges[line]
            )
            point = line[pair] * len(shares) + step
            best = least_in_group(point, outside)
            best = best[outside[best] < excess[point[best]]]
            excess[point[best]] = outside[best]
            places.cell[point[best]], places.natural[point[best]] = cells[pair[best]], natural[best]
    return places


def _tree(mesh: Mesh, cells: np.ndarray) -> BoxTree:
    first, counts = mesh.offsets[cells], mesh.node_counts[cells]
    lower, upper = np.full((len(cells), 3), np.inf), np.full((len(cells), 3), -np.inf)
    for node in range(counts.max()):
        points = mesh.points.take(mesh.connectivity[first + node % counts], axis=0)
        np.minimum(lower, points, out=lower)
        np.maximum(upper, points, out=upper)
    margin = 0.02 * norm(upper - lower)[:, None]
    return BoxTree(lower - margin, upper + margin)


def _invert(
    shape: Shape, nodes: np.ndarray, spans: np.ndarray, shares: np.ndarray, nudges: np.ndarray
) -> tuple[np.ndarray, ...]:
    """For the points near each cell: the cell, the share, natural coordinates, how far outside."""
    centre = shape.corners.mean(axis=0, keepdims=True)
    middle, jacobian = shape.values(centre)[0] @ nodes, shape.slopes(centre)[0] @ nodes
    inverse = _inverse(jacobian)
    start, slope = centre - _times(middle, inverse), _times(spans, inverse)
    guess = start[:, None] + shares[:, None] * slope[:, None]
    # The linear guess is off by about as much as it is at the nodes, and by nothing in a cell with
    # straight and parallel edges.
    warp = np.abs(centre + (nodes - middle[:, None]) @ inverse - shape.nodes).max(axis=(1, 2))
    pair, step = np.nonzero(shape.outside(guess) < _FURTHEST_OUTSIDE + 3 * warp[:, None])

    natural, inverse = guess[pair, step], inverse[pair]
    todo = np.flatnonzero(warp[pair] > 1e-9)
    natural[todo] = np.clip(natural[todo], 0.01, 0.99)
    for _ in range(_NEWTON_STEPS):
        own, target = nodes[pair[todo]], shares[step[todo], None] * spans[pair[todo]]
        inverse[todo] = _inverse(shape.slopes(natural[todo]) @ own)
        change = _times(target - _times(shape.values(natural[todo]), own), inverse[todo])
        natural[todo] = np.clip(natural[todo] + change, -1, 2)
        todo = todo[(norm(change) > 1e-5) & (shape.outside(natural[todo]) < 0.9)]
    outside = shape.outside(natural + _times(nudges[pair], inverse))
    outside[todo] = np.inf
    outside[~inverse.any(axis=(1, 2))] = np.inf
    return pair, step, natural, outside


def _times(vectors: np.ndarray, matrices: np.ndarray) -> np.ndarray:
    return np.einsum("ni,nij->nj", vectors, matrices)


def _inverse(matrices: np.ndarray) -> np.ndarray:
    """(n, 3, 3), and zero for a singular matrix."""
    a, b, c = np.moveaxis(matrices, 1, 0)
    adjugate = np.stack([np.cross(b, c), np.cross(c, a), np.cross(a, b)], axis=2)
    volume = dot(a, adjugate[:, :, 0])
    return adjugate / np.where(volume == 0, np.inf, volume)[:, None, None]
