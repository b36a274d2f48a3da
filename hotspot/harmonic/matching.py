"""The hot spots of one mesh, found again on another mesh of the same structure."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from weldtoe.hotspot.spots import HotSpots, Kind

_ALIGNED = np.cos(np.radians(25))
_ASIDE = 0.5
"""How far apart two meshes may put the same toe, in plate thicknesses."""
_REACH = 0.75
"""How far along its toe a station speaks, as a share of the way to its farther neighbour."""
_CANDIDATES = 6


class _Toes(NamedTuple):
    """For each of n hot spots, its place among the stations of its toe."""

    neighbours: np.ndarray
    """(n, 2) the stations before and after it, or its own index where there is none."""
    spacing: np.ndarray
    """(n,) the distance to the farther of them. 0 unless it is a `side` hot spot."""
    bow: np.ndarray
    """(n,) a bound on how far a curved toe strays from the straight line there."""


def match_hot_spots(reference: HotSpots, other: HotSpots) -> sparse.csr_array:
    """(len(reference), len(other)) weights that carry stresses to the reference's hot spots.

    A match has the same kind, direction and face, and lies on the same line. Along a toe, stresses
    are linear through the two nearest stations. A row is empty where there is no match.
    """
    shape = (len(reference), len(other))
    if not all(shape):
        return sparse.csr_array(shape)
    toes = _toes(other)
    rows, nearest = _nearest(reference, other, toes)
    offset = reference.position[rows] - other.position[nearest]
    chords = other.position[toes.neighbours[nearest]] - other.position[nearest, None]
    squares = (chords**2).sum(axis=2)
    shares = np.einsum("ni,nki->nk", offset, chords) / np.maximum(squares, 1e-12)
    # The neighbour on the hot spot's own side, or beyond a toe's last station the only one.
    side = np.where(squares > 0, shares, -np.inf).argmax(axis=1)
    share = shares[np.arange(len(rows)), side].round(6)
    columns = np.r_[nearest, toes.neighbours[nearest, side]]
    weights = sparse.csr_array((np.r_[1 - share, share], (np.r_[rows, rows], columns)), shape)
    weights.eliminate_zeros()
    return weights


def _nearest(reference: HotSpots, other: HotSpots, toes: _Toes) -> tuple[np.ndarray, np.ndarray]:
    """The reference's hot spots that have a match, and the nearest match of each."""
    lever = 2 * np.median(np.maximum(toes.spacing, other.thickness))
    tree = KDTree(_features(other, lever))
    ranks = np.arange(min(_CANDIDATES, len(other))) + 1
    candidates = tree.query(_features(reference, lever), ranks)[1]
    tangent, bow = np.cross(other.normal, other.direction), _toes(reference).bow
    sort, other_sort = _sort(reference), _sort(other)
    nearest = np.full(len(reference), -1)
    for column in candidates.T:
        rows = np.flatnonzero(nearest < 0)
        found = column[rows]
        offset = reference.position[rows] - other.position[found]
        along = (offset * tangent[found]).sum(axis=1)
        aside = np.linalg.norm(offset - along[:, None] * tangent[found], axis=1)
        slack = _ASIDE * reference.thickness[rows]
        fits = (
            (sort[rows] == other_sort[found])
            & _aligned(reference, rows, other, found)
            & (aside <= slack + bow[rows] + toes.bow[found])
            & (np.abs(along) <= np.maximum(slack, _REACH * toes.spacing[found]))
        )
        nearest[rows[fits]] = found[fits]
    rows = np.flatnonzero(nearest >= 0)
    return rows, nearest[rows]


def _sort(spots: HotSpots) -> np.ndarray:
    """A number for the kind, and for the side of a weld's extension."""
    return 2 * spots.kind.astype(int) + (spots.twin_of != np.arange(len(spots)))


def _features(spots: HotSpots, lever: float) -> np.ndarray:
    turned = lever * np.column_stack([spots.direction, spots.normal, 1e3 * _sort(spots)])
    return np.hstack([spots.position, turned])


def _aligned(one: HotSpots, rows: np.ndarray, two: HotSpots, others: np.ndarray) -> np.ndarray:
    return ((one.direction[rows] * two.direction[others]).sum(axis=1) > _ALIGNED) & (
        (one.normal[rows] * two.normal[others]).sum(axis=1) > _ALIGNED
    )


def _toes(spots: HotSpots) -> _Toes:
    sides = np.flatnonzero(spots.kind == Kind.SIDE)
    sides = sides[np.lexsort((spots.station[sides], spots.toe[sides]))]
    before, after = sides[:-1], sides[1:]
    joined = (spots.toe[before] == spots.toe[after]) & _aligned(spots, before, spots, after)
    neighbours = np.repeat(np.arange(len(spots))[:, None], 2, axis=1)
    neighbours[after[joined], 0], neighbours[before[joined], 1] = before[joined], after[joined]

    def farthest(vectors: np.ndarray) -> np.ndarray:
        return np.linalg.norm(vectors[neighbours] - vectors[:, None], axis=2).max(axis=1)

    spacing = farthest(spots.position)
    bow = spacing * np.maximum(farthest(spots.direction), farthest(spots.normal)) / 2
    # A station with no neighbour stands for an equal share of its weld.
    alone = sides[spacing[sides] == 0]
    stations = np.bincount(spots.toe[sides])[spots.toe[alone]]
    spacing[alone] = spots.welds.length[spots.weld[alone]] / stations
    return _Toes(neighbours, spacing, bow)
