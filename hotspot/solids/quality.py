"""The size and shape of the first element beside a solid's toe."""

import numpy as np

from weldtoe.adapters.mesh import CellType, Mesh
from weldtoe.hotspot.solids.skin import Skin
from weldtoe.hotspot.spots import HotSpots, Kind
from weldtoe.hotspot.vectors import angle_between, dot, norm

_LARGEST_ASPECT = 4.0
_WIDEST_CORNER = 135.0
# The share of a plate's thickness that one element without mid-side nodes may take.
_DEEPEST_LINEAR = 0.6
_DEEPEST_CONSTANT_STRAIN = 0.3
_LONGEST_AT_END = 1.5
"""In thicknesses. Elements of 2t miss most of the concentration in examples/bracket."""
_ROUNDING = 1.02


def first_elements(
    mesh: Mesh, skin: Skin, spots: HotSpots, rows: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The `length`, `is_quadratic` and `distorted` of `Probes`, for the hot spots `rows`."""
    faces, cells = skin.side_between(spots.edge[rows]) // 4, spots.cell[rows]
    ring = 4 * faces[:, None] + np.arange(4) % skin.corners[faces, None]
    spans = skin.chord(ring)
    widest = angle_between(-spans, skin.chord(skin.following[ring])).max(axis=1)
    aspect = norm(spans).max(axis=1) / np.maximum(norm(spans).min(axis=1), 1e-100)
    distorted = (aspect > _ROUNDING * _LARGEST_ASPECT) | (widest > _ROUNDING * _WIDEST_CORNER)

    is_quadratic = mesh.node_counts[cells] > mesh.corner_counts[cells]
    slots = mesh.offsets[cells, None] + np.arange(8) % mesh.corner_counts[cells, None]
    depth = np.ptp(dot(mesh.points[mesh.connectivity[slots]], spots.normal[rows, None]), axis=1)
    is_tet = mesh.cell_types[cells] == CellType.TET4
    deepest = np.where(is_tet, _DEEPEST_CONSTANT_STRAIN, _DEEPEST_LINEAR) * spots.thickness[rows]
    distorted |= ~is_quadratic & (depth > deepest) & (spots.kind[rows] != Kind.EDGE)
    length = skin.extent(faces, spots.direction[rows])
    distorted |= (spots.kind[rows] == Kind.END) & (length > _LONGEST_AT_END * spots.thickness[rows])
    return length, is_quadratic, distorted
