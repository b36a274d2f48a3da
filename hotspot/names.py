"""Names for welds that say where they are, so that renumbering or remeshing changes none."""

import numpy as np

from weldtoe.adapters.mesh import Mesh
from weldtoe.hotspot.spots import HotSpots
from weldtoe.hotspot.vectors import norm

# Round coordinates and their halves must not sit on the border between two names.
_ROUND_UP_FROM = 0.5137


def weld_centres(mesh: Mesh, spots: HotSpots) -> np.ndarray:
    """(welds, 3) the centroid of each weld's line, in whole mm."""
    start, end = (mesh.points.take(column, axis=0) for column in spots.edge.T)
    count = len(spots.welds.names)
    has_sides = np.bincount(spots.weld, spots.kind == 0, count) > 0
    weight = (norm(end - start) + 1e-9) * ((spots.kind == 0) | ~has_sides[spots.weld])
    sums = [np.bincount(spots.weld, weight * column, count) for column in (start + end).T]
    centres = np.column_stack(sums) / (2 * np.bincount(spots.weld, weight, count)[:, None])
    return np.floor(centres + _ROUND_UP_FROM).astype(np.int64)


def place_names(centres: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """``W_x_y_z``. Of welds with one centre, such as rings, the longer get ``_2`` and so on."""
    order = np.lexsort((lengths, *centres.T[::-1]))
    is_new = np.diff(centres[order], axis=0, prepend=centres[order[:1]] - 1).any(axis=1)
    repeat = np.empty(len(order), dtype=np.int64)
    repeat[order] = np.arange(len(order)) - np.flatnonzero(is_new)[np.cumsum(is_new) - 1]
    rows = zip(centres.tolist(), repeat.tolist(), strict=True)
    return np.array(
        [f"W_{x}_{y}_{z}" + (f"_{n + 1}" if n else "") for (x, y, z), n in rows], object
    )
