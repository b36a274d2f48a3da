"""Many separate stress ranges for each hot spot, as rainflow counting or a histogram gives."""

import numpy as np
from numpy.typing import ArrayLike

_MOST_SLOPES_KEPT = 4


class CountedRanges:
    """Every range is kept as it is. Sorting them makes a partial moment a difference of two sums.

    Args:
        ranges: (c,) in MPa, one hot spot after the other.
        cycles: (c,) the number of cycles of each.
        first: (n + 1,) where each hot spot's ranges begin. By default there is one hot spot.

    Attributes:
        largest: (n,) the largest range.
    """

    def __init__(
        self, ranges: ArrayLike, cycles: ArrayLike, first: ArrayLike | None = None
    ) -> None:
        stress, counts = np.broadcast_arrays(np.ravel(ranges), np.ravel(cycles))
        if not (np.all(stress >= 0) and np.all(counts >= 0) and np.isfinite(stress + counts).all()):
            raise ValueError("ranges and their cycles are finite, and not negative")
        sizes = np.diff([0, len(stress)] if first is None else first)
        # Rows are padded with zeros. Each has at least one, where a search can always end.
        used = np.arange(sizes.max(initial=0) + 1) < sizes[:, None]
        padded, weights = np.zeros((2, *used.shape))
        padded[used], weights[used] = np.where(counts > 0, stress, 0), counts
        order = np.argsort(padded, axis=1)
        self._ranges = np.take_along_axis(padded, order, axis=1)
        self._cycles = np.take_along_axis(weights, order, axis=1)
        self._sums: dict[float, np.ndarray] = {}
        self.largest = self._ranges[:, -1]

    def __len__(self) -> int:
        return len(self._ranges)

    def moment(self, slope: float, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
        if slope not in self._sums:
            if len(self._sums) == _MOST_SLOPES_KEPT:
                self._sums.clear()
            self._sums[slope] = np.cumsum(self._cycles * self._ranges**slope, axis=1).ravel()
        sums = self._sums[slope]
        return np.asarray(sums[self._last_up_to(upper)] - sums[self._last_up_to(lower)])

    def _last_up_to(self, limit: np.ndarray) -> np.ndarray:
        """The flat place of each row's last range that is at most the (n, k) limit."""
        rows, size = self._ranges.shape
        ranges = self._ranges.ravel()
        place = np.broadcast_to(size * np.arange(rows)[:, None], limit.shape).copy()
        while size > 1:
            half = size // 2
            place += half * (ranges[place + half] <= limit)
            size -= half
        return place
