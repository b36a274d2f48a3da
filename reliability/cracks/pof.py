"""The crack PoF: the probability that the stress range exceeds the threshold range."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from weldtoe.reliability.cracks.strata import MOST_POINTS, strata
from weldtoe.reliability.cracks.threshold import ThresholdRanges

_FIRST_POINTS = 32
_GROWTH = 4
_RELATIVE_ERROR = 0.008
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
        wanted = _least_certain(share[active] @ boxes.probability, errors[active], counts[active])
        for box, start, rows in _groups(wanted, counts, active):
            stop = max(_FIRST_POINTS, start * _GROWTH)
            points = from_standard(boxes.points(box, start, stop))
            sums, extremes = _sample(ranges_at, thresholds, points, outside(points), rows)
            counts[rows, box] = stop
            mean = share[rows, box] = (share[rows, box] * start + sums[:, 0]) / stop
            share_outside[rows, box] = (share_outside[rows, box] * start + sums[:, 1]) / stop
            # The threshold may cross the box between the points, or beyond the outermost.
            reach = np.diff(extremes) * 2 * len(points) ** (-1 / dimensions) * [-1, 1]
            least, most = thresholds.below(extremes + reach, rows).T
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


def _least_certain(pof: np.ndarray, errors: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """(n, boxes) where more points are needed and allowed."""
    unseen = counts == 0
    unknown = (errors * unseen).sum(axis=1)
    squares = np.where(unseen | (counts >= MOST_POINTS), 0, errors.astype(float) ** 2)
    total = squares.sum(axis=1)
    allowed = _RELATIVE_ERROR * (pof + unknown + np.sqrt(total)) + _ABSOLUTE_ERROR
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
    step = _VALUES_AT_ONCE // min(len(points), _POINTS_AT_ONCE // 8)
    for first_point in range(0, len(points), _POINTS_AT_ONCE):
        chunk = slice(first_point, first_point + _POINTS_AT_ONCE)
        for first in range(0, len(rows), step):
            some = slice(first, first + step)
            ranges = ranges_at(points[chunk], rows[some])
            sums[some] += thresholds.below(ranges, rows[some]) @ counted[chunk]
            extremes[some, 0] = np.minimum(extremes[some, 0], ranges.min(axis=1))
            extremes[some, 1] = np.maximum(extremes[some, 1], ranges.max(axis=1))
    return sums, extremes
