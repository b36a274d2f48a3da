"""The crack PoF: the probability that the stress range exceeds the threshold range."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from weldtoe.reliability.cracks.strata import strata
from weldtoe.reliability.cracks.threshold import ThresholdRanges

_FIRST_POINTS = 32
_GROWTH = 4
_REACH = 3
_STEEPEST = 30
_RELATIVE_ERROR = 0.008
_SMALL_POF = 1e-4
"""Below it the relative error may grow, as the cube root: to 4 % at a PoF of 1e-6."""
_ABSOLUTE_ERROR = 1e-11
_VALUES_AT_ONCE = 2**16
_POINTS_AT_ONCE = 2048


@dataclass(frozen=True, eq=False)
class CrackPof:
    """The crack PoF of n hot spots.

    Attributes:
        pof: (n,).
        error: (n,) an estimate of its standard error.
        outside: (n,) the part of it that comes from points outside the sampled range.
    """

    pof: np.ndarray
    error: np.ndarray
    outside: np.ndarray


def crack_pof(
    ranges_at: Callable[[np.ndarray, np.ndarray], np.ndarray],
    ceiling: np.ndarray,
    thresholds: ThresholdRanges,
    from_standard: Callable[[np.ndarray], np.ndarray],
    outside: Callable[[np.ndarray], np.ndarray],
    dimensions: int,
) -> CrackPof:
    """Integrate P(threshold range < stress range) over the operating variables.

    Boxes cover the whole space, so the number and shape of the failure regions do not matter.
    Each hot spot adds points in the boxes where its PoF is least certain, until its error is small.

    Args:
        ranges_at: gives (rows, k) stress ranges in MPa for (k, d) points and (rows,) hot spots.
        ceiling: (n,) what those ranges never exceed.
        thresholds: the threshold ranges.
        from_standard: gives (k, d) points for (k, d) independent standard normal values.
        outside: gives (k,) whether points lie outside the sampled range.
        dimensions: d.
    """
    boxes = strata(dimensions)
    shape = (len(ceiling), len(boxes))
    counts = np.zeros(shape, dtype=np.int32)
    share, share_outside = np.zeros((2, *shape), dtype=np.float32)
    at_most = thresholds.below(ceiling[:, None], np.arange(len(ceiling)))
    errors = (at_most * boxes.probability).astype(np.float32)

    active = np.arange(len(ceiling))
    while len(active):
        had = counts[active]
        so_far = share[active] @ boxes.probability
        wanted = _least_certain(so_far, errors[active], had == 0, had >= boxes.most_points)
        for box, start, rows in _groups(wanted, counts, active):
            stop = max(_FIRST_POINTS, start * _GROWTH)
            points = from_standard(boxes.points(box, start, stop))
            sums, extremes = _sample(ranges_at, thresholds, points, outside(points), rows)
            counts[rows, box] = stop
            mean = share[rows, box] = (share[rows, box] * start + sums[:, 0]) / stop
            share_outside[rows, box] = (share_outside[rows, box] * start + sums[:, 1]) / stop
            possible = _possible_ranges(extremes, len(points) ** (-1 / dimensions), ceiling[rows])
            least, most = thresholds.below(possible, rows).T
            # Only the points next to the boundary can count wrongly.
            on_boundary = (stop * mean * (1 - mean) + 1) ** (1 - 1 / dimensions)
            errors[rows, box] = (
                boxes.probability[box] * (most - least) * np.sqrt(on_boundary / 2) / stop
            )
        active = active[wanted.any(axis=1)]
    # A box that was too rare to look into counts as the others do on average.
    seen = np.maximum((counts > 0) @ boxes.probability, _ABSOLUTE_ERROR)
    pof = np.minimum(share @ boxes.probability / seen, 1)
    return CrackPof(pof, np.linalg.norm(errors, axis=1), share_outside @ boxes.probability / seen)


def _possible_ranges(extremes: np.ndarray, spacing: float, ceiling: np.ndarray) -> np.ndarray:
    """(rows, 2) what a box may hold between its points and beyond the outermost.

    A resonance rises by factors, so the upper end is extrapolated in logarithms.
    """
    least, most = extremes.T
    ratio = np.minimum(most / np.maximum(least, 1e-30), _STEEPEST)
    highest = np.minimum(most * ratio ** (_REACH * spacing), ceiling)
    return np.column_stack([least - (most - least) * _REACH * spacing, highest])


def _least_certain(
    pof: np.ndarray, errors: np.ndarray, unseen: np.ndarray, spent: np.ndarray
) -> np.ndarray:
    """(n, boxes) where more points are needed and allowed."""
    unknown = (errors * unseen).sum(axis=1)
    squares = np.where(unseen | spent, 0, errors * errors)
    total = squares.sum(axis=1)
    at_most = pof + unknown + np.sqrt(total, dtype=float)
    allowed = _RELATIVE_ERROR * np.cbrt(at_most**2 * np.maximum(at_most, _SMALL_POF))
    allowed += _ABSOLUTE_ERROR
    largest = squares.max(axis=1, keepdims=True)
    rough = (total > allowed**2)[:, None] & (squares > largest / 6)
    # What the unseen boxes hold adds up, so each may hold only a small part of the error.
    return rough | (unseen & (errors > allowed[:, None] / 40))


def _groups(
    wanted: np.ndarray, counts: np.ndarray, active: np.ndarray
) -> Iterator[tuple[int, int, np.ndarray]]:
    """Each box, a number of points that it has had, and the hot spots that want the next ones."""
    for box in np.flatnonzero(wanted.any(axis=0)):
        rows = active[wanted[:, box]]
        had = counts[rows, box]
        for start in np.unique(had):
            yield int(box), int(start), rows[had == start]


def _sample(
    ranges_at: Callable[[np.ndarray, np.ndarray], np.ndarray],
    thresholds: ThresholdRanges,
    points: np.ndarray,
    outside: np.ndarray,
    rows: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """(rows, 2) the failures at all points and at those outside; the least and largest range."""
    # Single precision halves the time, and is far finer than any response surface.
    counted = np.column_stack([np.ones(len(points)), outside]).astype(np.float32)
    points = points.astype(np.float32)
    sums, extremes = np.zeros((len(rows), 2)), np.tile([np.inf, 0], (len(rows), 1))
    step = _VALUES_AT_ONCE // min(len(points), _POINTS_AT_ONCE)
    for first_point in range(0, len(points), _POINTS_AT_ONCE):
        chunk = slice(first_point, first_point + _POINTS_AT_ONCE)
        for first in range(0, len(rows), step):
            some = slice(first, first + step)
            ranges = ranges_at(points[chunk], rows[some])
            sums[some] += thresholds.below(ranges, rows[some]) @ counted[chunk]
            # numpy is slow to reduce short rows.
            ranges = np.asfortranarray(ranges) if len(ranges) > ranges.shape[1] else ranges
            extremes[some, 0] = np.minimum(extremes[some, 0], ranges.min(axis=1))
            extremes[some, 1] = np.maximum(extremes[some, 1], ranges.max(axis=1))
    return sums, extremes
