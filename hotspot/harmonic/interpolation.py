"""What makes a trend pass through its runs."""

import numpy as np
from scipy.spatial.distance import cdist

from weldtoe.hotspot.harmonic.trends import Rows, Trend

HIGHEST = 10.0
"""No surface rises above this many times its largest run."""

_OFFSET = 0.05
"""Added before logarithms are taken, so that runs with next to no stress do not shape the rest."""


class Spline:
    """The cubic spline through scattered points: a sum of distances cubed, and a plane.

    scipy's RBFInterpolator solves for given values. This gives the weights of any values, which
    all hot spots share.
    """

    def __init__(self, points: np.ndarray) -> None:
        # Distances count in steps between levels, so that a fine sweep in one variable is
        # interpolated along itself.
        steps = np.array([len(np.unique(column)) - 1 for column in points.T])
        self._stretch = steps / steps.max()
        self._centres = points * self._stretch
        rows = self._terms(points)
        extra = rows.shape[1] - len(points)
        system = np.vstack([rows, np.hstack([rows[:, -extra:].T, np.zeros((extra, extra))])])
        self._inverse = np.linalg.pinv(system, 1e-14, hermitian=True)[:, : len(points)]

    def weights(self, at: np.ndarray) -> np.ndarray:
        """(runs, k) the share of each run's value at each point."""
        return (self._terms(at) @ self._inverse).T.astype(at.dtype)

    def _terms(self, at: np.ndarray) -> np.ndarray:
        distances = cdist(at * self._stretch, self._centres)
        return np.hstack([distances * distances * distances, np.ones((len(at), 1)), at])


def through_runs(trend: Trend, points: np.ndarray, spline: Spline, ranges: np.ndarray) -> Trend:
    """The trend times a spline of what it misses by, so that it cannot cut below a peak run."""

    def lifted(at: np.ndarray, rows: Rows) -> np.ndarray:
        return np.clip(trend(at, rows), 0, 2 * HIGHEST) + _OFFSET

    misses = np.log((ranges + _OFFSET) / lifted(points, slice(None)))

    def surface(at: np.ndarray, rows: Rows) -> np.ndarray:
        values = misses[rows].astype(at.dtype) @ spline.weights(at)
        np.exp(np.clip(values, -30, 30, out=values), out=values)
        values *= lifted(at, rows)
        values -= _OFFSET
        return np.clip(values, 0, HIGHEST, out=values)

    return surface
