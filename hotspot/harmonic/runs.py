"""Where the harmonic runs lie among the operating variables."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import ConvexHull

_MOST_FOLDS = 4
_MOST_HULL_VARIABLES = 4
_MARGIN = 0.4
"""How far a surface is followed beyond the runs, in half spans."""


@dataclass(frozen=True, eq=False)
class Runs:
    """The operating points of the runs.

    Attributes:
        points: (runs, d) distinct points in the variables' own units, spanning all d directions.
        speed: which of the variables the frequency is proportional to, if that is known.
    """

    points: np.ndarray
    speed: int | None = None

    def __len__(self) -> int:
        return len(self.points)

    @cached_property
    def scaled(self) -> np.ndarray:
        """(runs, d) the points with each variable running from −1 to 1."""
        return self.scale(self.points)

    @cached_property
    def levels(self) -> np.ndarray:
        """(d,) the number of distinct values of each variable."""
        return np.array([len(np.unique(column)) for column in self.points.T])

    def scale(self, points: np.ndarray) -> np.ndarray:
        """Scale (k, d) points like the runs, and hold those that lie far beyond them."""
        lowest, highest = self.points.min(axis=0), self.points.max(axis=0)
        scaled = (2 * points - lowest - highest) / (highest - lowest)
        return np.clip(scaled, -1 - _MARGIN, 1 + _MARGIN)

    def folds(self, axis: int) -> list[np.ndarray]:
        """(runs,) masks that each leave out whole levels of one variable.

        The end levels stay in, since a surface is there to interpolate. Of many levels, every
        fourth is left out at once.
        """
        level = np.unique(self.points[:, axis], return_inverse=True)[1]
        inner = (level > 0) & (level < level.max())
        masks = (inner & (level % _MOST_FOLDS == turn) for turn in range(_MOST_FOLDS))
        return [mask for mask in masks if mask.any()]

    def outside(self, points: np.ndarray) -> np.ndarray:
        """(k,) whether each point lies beyond the runs' hull, or in many variables their box."""
        scaled = self.scale(points)
        if self._faces is None:
            return (np.abs(scaled) > 1 + 1e-9).any(axis=1)
        return (scaled @ self._faces[:, :-1].T + self._faces[:, -1] > 1e-9).any(axis=1)

    @cached_property
    def _faces(self) -> np.ndarray | None:
        if not 1 < self.points.shape[1] <= _MOST_HULL_VARIABLES:
            return None
        return np.unique(ConvexHull(self.scaled).equations.round(12), axis=0)
