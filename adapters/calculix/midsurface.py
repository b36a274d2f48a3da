"""Shell nodes, thickness and junctions, from the expanded geometry alone.

Where plates meet, or the thickness, offset or sense of the normal changes, CalculiX gives each
plate its own pair of nodes and ties them in a *knot*. A knot's pairs have consecutive ids, and
unused ids follow them. That, and not distance alone, finds the junctions: the file has six digits.
"""

from dataclasses import dataclass

import numpy as np

from weldtoe.adapters.calculix.expansion import Collapsed, sharing_groups
from weldtoe.adapters.mesh import Mesh

_IDS_PER_PAIR = 3
_MOST_PLATES_AT_A_KNOT = 24
# The largest shell offset that is looked for, in thicknesses.
_LARGEST_OFFSET = 2.0


@dataclass(frozen=True, eq=False)
class Pairs:
    """The geometry of the pairs of nodes.

    Attributes:
        ids: (pairs,) the id of the bottom node.
        middle: (pairs, 3) the point half way between the faces.
        span: (pairs, 3) from the bottom face to the top one; zero for a solid's node.
        length: (pairs,) the length of `span`.
        rounding: (pairs, 3) the step of the last digit that the file gives for each coordinate.
    """

    ids: np.ndarray
    middle: np.ndarray
    span: np.ndarray
    length: np.ndarray
    rounding: np.ndarray

    @classmethod
    def of(cls, expanded: Mesh, collapsed: Collapsed) -> "Pairs":
        bottom, top = expanded.points[collapsed.bottom], expanded.points[collapsed.top]
        size = np.maximum(np.abs(bottom), np.abs(top))
        rounding = 10.0 ** (np.floor(np.log10(np.maximum(size, 1e-30))) - 5)
        ids, span = expanded.node_ids[collapsed.bottom], top - bottom
        return cls(ids, (bottom + top) / 2, span, np.linalg.norm(span, axis=1), rounding)

    @property
    def tolerance(self) -> np.ndarray:
        """(pairs,) how far apart two points may seem that are the same."""
        return 1.01 * np.linalg.norm(self.rounding, axis=1) + 1e-3 * self.length

    def distance_from_axis(self, pairs: np.ndarray, points: np.ndarray) -> np.ndarray:
        """How far each of `points` lies from the line through its pair."""
        arm, span = points - self.middle[pairs], self.span[pairs]
        along = (arm * span).sum(axis=1) / np.maximum(self.length[pairs] ** 2, 1e-60)
        along = np.clip(along, -_LARGEST_OFFSET, _LARGEST_OFFSET)
        return np.linalg.norm(arm - along[:, None] * span, axis=1)


def measure_thickness(pairs: Pairs, collapsed: Collapsed) -> tuple[np.ndarray, np.ndarray]:
    """(cells,) the thickness, NaN where the cell was not expanded, and its greatest error.

    Cells that share pairs have one thickness, unless it is given by node. They all get the
    roundest number that fits every pair, so that rounding makes no false thickness steps.
    """
    rows, counts = collapsed.rows, collapsed.counts
    error = (np.abs(pairs.span) * pairs.rounding).sum(axis=1) / np.maximum(pairs.length, 1e-30)
    error = 1.01 * error + 1e-6 * pairs.length
    starts = np.cumsum(counts) - counts
    groups = sharing_groups(rows, counts)
    lowest, highest = np.zeros(groups.max() + 1), np.full(groups.max() + 1, np.inf)
    np.maximum.at(lowest, groups, np.maximum.reduceat((pairs.length - error)[rows], starts))
    np.minimum.at(highest, groups, np.minimum.reduceat((pairs.length + error)[rows], starts))

    is_uniform = (lowest <= highest)[groups]
    by_cell = np.add.reduceat(pairs.length[rows], starts) / counts
    thickness = np.where(is_uniform, _roundest(lowest, highest)[groups], by_cell)
    doubt = np.where(
        is_uniform, (highest - lowest)[groups], np.maximum.reduceat(error[rows], starts)
    )
    return np.where(collapsed.is_expanded, thickness, np.nan), doubt


def _roundest(lowest: np.ndarray, highest: np.ndarray) -> np.ndarray:
    centre = (lowest + highest) / 2
    decade = np.floor(np.log10(np.maximum(centre, 1e-30)))
    best = centre
    for digits in range(5, -1, -1):
        for halves in (2, 1):
            scale = halves * 10.0 ** (digits - decade)
            rounded = np.rint(centre * scale) / scale
            best = np.where((lowest <= rounded) & (rounded <= highest), rounded, best)
    return best


def join_pairs(pairs: Pairs, collapsed: Collapsed) -> tuple[np.ndarray, np.ndarray]:
    """(pairs,) the node that each pair was expanded from, and (nodes, 3) where those lie."""
    is_shell = pairs.length > 0
    follows = (np.diff(pairs.ids) == _IDS_PER_PAIR) & is_shell[1:] & is_shell[:-1]
    apart = np.linalg.norm(np.diff(pairs.middle, axis=0), axis=1)
    coincides = follows & (apart <= pairs.tolerance[1:])
    joins = coincides | _offset_knots(pairs, follows)

    points = pairs.middle
    if (joins & ~coincides).any():
        points = points - _offsets(pairs, collapsed, np.flatnonzero(joins))[:, None] * pairs.span
    nodes = np.concatenate([[0], np.cumsum(~joins)])
    sums = np.column_stack([np.bincount(nodes, coordinate) for coordinate in points.T])
    return nodes, sums / np.bincount(nodes)[:, None]


def _offset_knots(pairs: Pairs, follows: np.ndarray) -> np.ndarray:
    """Which pairs join the next: counting back from a gap in the ids, those whose axes all meet."""
    joins = np.zeros(len(follows), dtype=bool)
    tolerance = (1 + 2 * _LARGEST_OFFSET) * pairs.tolerance
    # Far from the origin the tolerance could otherwise reach the next node of a fine mesh.
    tolerance = np.minimum(tolerance, np.maximum(pairs.tolerance, 0.2 * pairs.length))
    first = np.flatnonzero(np.append(~follows, True))
    for size in range(1, _MOST_PLATES_AT_A_KNOT):
        first = first[first > 0] - 1
        first = first[follows[first]]
        for member in range(1, size + 1):
            first = first[_gap_between_axes(pairs, first, first + member) <= tolerance[first]]
        joins[first] = True
    return joins


def _gap_between_axes(pairs: Pairs, one: np.ndarray, other: np.ndarray) -> np.ndarray:
    u, v, arm = pairs.span[one], pairs.span[other], pairs.middle[other] - pairs.middle[one]
    uu, vv, uv = (u * u).sum(axis=1), (v * v).sum(axis=1), (u * v).sum(axis=1)
    # The small term keeps parallel axes, which are equally near all along, at the middle.
    determinant = uu * vv * (1 + 1e-4) - uv**2
    along = ((arm * u).sum(axis=1) * vv - (arm * v).sum(axis=1) * uv) / determinant
    along = np.clip(along, -_LARGEST_OFFSET, _LARGEST_OFFSET)
    return pairs.distance_from_axis(other, pairs.middle[one] + along[:, None] * u)


def _offsets(pairs: Pairs, collapsed: Collapsed, joined: np.ndarray) -> np.ndarray:
    """(pairs,) each plate's offset in thicknesses: the least that bring the knots together."""
    from scipy.sparse import coo_array
    from scipy.sparse.linalg import lsqr

    plates = np.empty(len(pairs.ids), dtype=np.int64)
    groups = sharing_groups(collapsed.rows, collapsed.counts)
    plates[collapsed.rows] = np.repeat(groups, collapsed.counts)
    equations = np.tile(np.arange(3 * len(joined)), 2)
    unknowns = np.repeat(plates[np.concatenate([joined, joined + 1])], 3)
    spans = np.concatenate([pairs.span[joined], -pairs.span[joined + 1]]).ravel()
    matrix = coo_array((spans, (equations, unknowns)), (3 * len(joined), groups.max() + 1))
    misfit = (pairs.middle[joined] - pairs.middle[joined + 1]).ravel()
    damping = 1e-3 * pairs.length[joined].mean()
    return lsqr(matrix.tocsr(), misfit, damp=damping, atol=1e-10, btol=1e-10)[0][plates]
