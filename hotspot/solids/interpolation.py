"""Weights on the rows of a load case, for points inside solid elements."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from weldtoe.adapters.mesh import Mesh
from weldtoe.adapters.stress import NO_ROW, StressLayout
from weldtoe.hotspot.flags import Flag
from weldtoe.hotspot.solids.faces import ABSENT
from weldtoe.hotspot.vectors import dot

_LEAST_SPREAD = 0.05
"""The variance of the centres that resolves a gradient, in units of the element's own."""
_POINTS_AT_ONCE = 20_000


@dataclass(frozen=True, eq=False)
class Samples:
    """m points.

    Attributes:
        weights: (m, rows) on `Stress.top`.
        flags: (m,) `Flag` bits.
    """

    weights: sparse.csr_array
    flags: np.ndarray


def from_nodes(
    layout: StressLayout, slots: np.ndarray, ends: np.ndarray, values: np.ndarray
) -> Samples:
    """Interpolates with quadratic shape functions, or linearly where mid-side rows are lacking.

    Args:
        slots: (m, nodes) the corners, then the mid-side nodes, or `ABSENT`.
        ends: (m, mid-side nodes, 2) the columns of the corners on either side.
        values: (m, nodes) the shape functions.
    """
    rows = np.where(slots == ABSENT, NO_ROW, layout.rows[slots])
    corners, values = slots.shape[1] - ends.shape[1], values.copy()
    for middle in range(ends.shape[1]):
        lacking = np.flatnonzero(rows[:, corners + middle] == NO_ROW)
        for end in ends[lacking, middle].T:
            values[lacking, end] += values[lacking, corners + middle] / 2
    is_empty = ((rows == NO_ROW) & (slots != ABSENT))[:, :corners].any(axis=1)
    point, node = np.nonzero((rows != NO_ROW) & ~is_empty[:, None])
    entries = values[point, node], (point, rows[point, node])
    weights = sparse.csr_array(entries, (len(slots), row_count(layout)))
    return Samples(weights, is_empty * np.uint16(Flag.NO_STRESS))


def from_centres(
    mesh: Mesh,
    layout: StressLayout,
    cells: np.ndarray,
    points: np.ndarray,
    normal: np.ndarray,
    slab: np.ndarray,
) -> Samples:
    """Fits a linear field to the centres of the cells that touch each of `cells`.

    Args:
        points: (m, 3) where the fit is evaluated.
        normal: (m, 3) of the plate.
        slab: (m, 2) the heights above each point between which the plate lies. Cells with their
            centres beyond belong to the weld or to another member, and are left out.
    """
    touching = _touching(mesh, layout, cells)
    centres = np.zeros((mesh.cell_count, 3))
    used = np.union1d(touching.indices, cells)
    centres[used] = _moments(mesh, used)[0]
    weights, flags = [], []
    for first in range(0, len(cells), _POINTS_AT_ONCE):
        part = slice(first, first + _POINTS_AT_ONCE)
        own = cells[part]
        point, other = touching[part].nonzero()
        height = dot(centres[other] - points[part][point], normal[part][point])
        lowest, highest = slab[part][point].T
        inside = ((height > lowest) & (height < highest)) | (other == own[point])
        point, other = point[inside], other[inside]

        # In these coordinates the element is as long as it is wide and deep.
        variances, axes = np.linalg.eigh(_moments(mesh, own)[1])
        scale = axes / np.sqrt(np.maximum(variances, 1e-9 * variances[:, 2:]))[:, None]
        offsets = np.einsum("mi,mij->mj", centres[other] - points[part][point], scale[point])
        values, is_resolved = _linear_fit(point, offsets, len(own))
        rows = layout.rows[mesh.offsets[other]]
        weights.append(sparse.csr_array((values, (point, rows)), (len(own), row_count(layout))))
        flags.append(~is_resolved * np.uint16(Flag.COARSE_MESH))
    return Samples(sparse.csr_array(sparse.vstack(weights)), np.concatenate(flags))


def has_centre_value(mesh: Mesh, layout: StressLayout, cells: np.ndarray) -> np.ndarray:
    return layout.at_centre[cells] & (layout.rows[mesh.offsets[cells]] != NO_ROW)


def row_count(layout: StressLayout) -> int:
    return int(layout.rows.max(initial=0)) + 1


def merged(layout: StressLayout, count: int, parts: list[tuple[np.ndarray, Samples]]) -> Samples:
    """`count` points, from parts that each say which of them they hold."""
    weights = sparse.csr_array((count, row_count(layout)))
    flags = np.zeros(count, dtype=np.uint16)
    for which, samples in parts:
        places = np.ones(len(which)), (which, np.arange(len(which)))
        weights += sparse.csr_array(places, (count, len(which))) @ samples.weights
        flags[which] = samples.flags
    return Samples(weights, flags)


def _linear_fit(point: np.ndarray, offsets: np.ndarray, count: int) -> tuple[np.ndarray, ...]:
    """Weighted least squares for the value at offset 0, and whether all gradients are resolved."""
    total = sparse.csr_array(
        (np.ones(len(point)), (point, np.arange(len(point)))), (count, len(point))
    )
    share = 1 / (1 + dot(offsets, offsets) / 4) ** 2
    share /= (total @ share)[point]
    mean = total @ (share[:, None] * offsets)
    centred = offsets - mean[point]
    products = np.einsum("m,mi,mj->mij", share, centred, centred).reshape(-1, 9)
    spread, axes = np.linalg.eigh((total @ products).reshape(-1, 3, 3))
    is_resolved = spread > _LEAST_SPREAD
    lever = np.einsum("ni,nij->nj", mean, axes) * is_resolved / np.maximum(spread, _LEAST_SPREAD)
    lever = np.einsum("nij,nj->ni", axes, lever)
    return share * (1 - dot(centred, lever[point])), np.asarray(is_resolved.all(axis=1))


def _touching(mesh: Mesh, layout: StressLayout, cells: np.ndarray) -> sparse.csr_array:
    """(len(cells), all cells) true for solids with a centre value that share a node."""
    incidence = sparse.csr_array(
        (np.ones(len(mesh.connectivity), dtype=bool), mesh.connectivity, mesh.offsets),
        (mesh.cell_count, len(mesh.points)),
    )
    usable = np.flatnonzero(has_centre_value(mesh, layout, np.arange(mesh.cell_count)))
    usable = usable[~mesh.is_shell[usable]]
    shared = sparse.csr_array(incidence[cells] @ incidence[usable].T)
    shape = len(cells), mesh.cell_count
    return sparse.csr_array((shared.data, usable[shared.indices], shared.indptr), shape)


def _moments(mesh: Mesh, cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The mean (n, 3) and the covariance (n, 3, 3) of each cell's corners."""
    mean, covariance = np.zeros((len(cells), 3)), np.zeros((len(cells), 3, 3))
    for count in np.unique(mesh.corner_counts[cells]):
        chosen = mesh.corner_counts[cells] == count
        nodes = np.sort(mesh.connectivity[mesh.slots(cells[chosen], count)], axis=1)
        share = np.diff(nodes, axis=1, prepend=-1) != 0
        share = share / share.sum(axis=1, keepdims=True)
        mean[chosen] = np.einsum("nk,nki->ni", share, mesh.points[nodes])
        centred = mesh.points[nodes] - mean[chosen, None]
        covariance[chosen] = (share[..., None] * centred).transpose(0, 2, 1) @ centred
    return mean, covariance
