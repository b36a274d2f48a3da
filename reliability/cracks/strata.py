"""Independent standard normal variables, cut into boxes of known probability."""

from functools import cache
from itertools import product

import numpy as np
from scipy.special import ndtr, ndtri

_BITS = 30
_NEGLIGIBLE = 1e-13
_CUTS = {
    1: np.linspace(-7, 0, 29),
    2: np.array([-6.2, -5.4, -4.6, -3.8, -3, -2.2, -1.4, -0.6, 0]),
    3: np.array([-5.6, -4.2, -2.8, -1.4, 0]),
    4: np.array([-4, -2, 0]),
    5: np.array([-2.5, 0]),
    6: np.array([-2]),
}


class Strata:
    """Boxes that reach far into the tails, each with its own fixed sequence of even points.

    Attributes:
        probability: (boxes,) adding to 1.
        most_points: how many each box has. Where the boxes are small, fewer are enough.
    """

    def __init__(self, dimensions: int) -> None:
        # In more variables than `_CUTS` lists, boxes would be too many, and there is just one.
        half = _CUTS.get(dimensions, np.empty(0))
        cuts = np.union1d(half, -half)
        below, above = np.r_[-np.inf, cuts], np.r_[cuts, np.inf]
        # Intervals above zero are mirrored, since probabilities near 1 have few digits.
        side = np.where(below >= 0, -1, 1)
        start = ndtr(np.minimum(side * below, side * above))
        width = ndtr(np.maximum(side * below, side * above)) - start
        boxes = np.array(list(product(range(len(side)), repeat=dimensions)))
        boxes = boxes[width[boxes].prod(axis=1) > _NEGLIGIBLE]
        self._side, self._start, self._width = side[boxes], start[boxes], width[boxes]
        self.probability = self._width.prod(axis=1)
        self.most_points = 2**13 if dimensions < 3 else 2**15 if dimensions < 5 else 2**17
        from scipy.stats import qmc  # slow to import, and few studies need it

        sequence = qmc.Sobol(dimensions, bits=_BITS, seed=1).random(self.most_points)
        self._sequence = (sequence * 2**_BITS).astype(np.int64)
        # With the same points in every box, the errors along a straight boundary would add up.
        self._shifts = np.random.default_rng(1).integers(2**_BITS, size=boxes.shape)

    def __len__(self) -> int:
        return len(self.probability)

    def points(self, box: int, start: int, stop: int) -> np.ndarray:
        """(k, d) equally likely points: a stretch of the box's Sobol' sequence."""
        unit = ((self._sequence[start:stop] ^ self._shifts[box]) + 0.5) / 2**_BITS
        return self._side[box] * ndtri(self._start[box] + self._width[box] * unit)

    def quadrature(self, fewest: int, most: int) -> tuple[np.ndarray, np.ndarray]:
        """(k, d) points and (k,) weights: `fewest` in rare boxes, `most` in the likeliest."""
        wanted = most * np.sqrt(self.probability / self.probability.max())
        counts = 2 ** np.round(np.log2(np.maximum(wanted, fewest))).astype(int)
        points = np.vstack([self.points(box, 0, count) for box, count in enumerate(counts)])
        return points, np.repeat(self.probability / counts, counts)


@cache
def strata(dimensions: int) -> Strata:
    """The boxes for this many variables."""
    return Strata(dimensions)
