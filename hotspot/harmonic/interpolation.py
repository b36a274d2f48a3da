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


class Surface:
    """A trend times a spline of what it misses by, so that it cannot cut below a peak run."""

    def __init__(self, trend: Trend, points: np.ndarray, ranges: np.ndarray) -> None:
        self._trend = trend
        self._misses = np.log((ranges + _OFFSET) / self._lifted(points, slice(None)))

    def at(self, points: np.ndarray, weights: np.ndarray, rows: Rows = slice(None)) -> np.ndarray:
        """(rows, k) values at (k, d) scaled points, for the `Spline`'s weights there."""
        values = self._misses[rows].astype(points.dtype) @ weights
        np.exp(np.clip(values, -30, 30, out=values), out=values)
        values *= self._lifted(points, rows)
        values -= _OFFSET
        return np.clip(values, 0, HIGHEST, out=values)

    def _lifted(self, points: np.ndarray, rows: Rows) -> np.ndarray:
        values = self._trend(points, rows)
        np.clip(values, 0, 2 * HIGHEST, out=values)
        values += _OFFSET
        return values
