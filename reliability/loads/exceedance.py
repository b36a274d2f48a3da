"""A long-term exceedance curve, given by points."""

import numpy as np
from numpy.typing import ArrayLike

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_LARGEST_DROP = 1.0


class ExceedanceCurve:
    """One hot spot's ranges: `cycles[i]` of them reach `ranges[i]`, with log N linear between.

    The cycles of the highest point all have its range. There are none below the lowest point.
    """

    def __init__(self, ranges: ArrayLike, cycles: ArrayLike) -> None:
        order = np.argsort(ranges)
        stress, counts = np.asarray(ranges, float)[order], np.asarray(cycles, float)[order]
        if len(stress) < 2 or not (stress[0] >= 0 and np.all(np.diff(stress) > 0)):
            raise ValueError("an exceedance curve needs two or more different ranges, from 0 up")
        if not (np.all(np.diff(counts) <= 0) and counts[-1] > 0):
            raise ValueError("the cycles of an exceedance curve fall as the range rises, above 0")
        # Extra points keep each stretch gentle enough for one Gauss rule.
        logs = np.log(counts)
        extra = np.interp(np.arange(logs[-1], logs[0], _LARGEST_DROP), logs[::-1], stress[::-1])
        self._ranges = np.union1d(stress, extra)
        self._logs = np.interp(self._ranges, stress, logs)
        self._decay = np.append(-np.diff(self._logs) / np.maximum(np.diff(self._ranges), 1e-300), 0)

    def __len__(self) -> int:
        return 1

    def moment(self, slope: float, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
        ranges = self._ranges
        whole = self._within(slope, np.arange(len(ranges) - 1), ranges[1:])
        sums = np.append(0, np.cumsum(whole))
        top = np.exp(self._logs[-1]) * ranges[-1] ** slope

        def up_to(limit: np.ndarray) -> np.ndarray:
            end = np.clip(limit, ranges[0], ranges[-1])
            stretch = np.searchsorted(ranges, end, side="right") - 1
            total = sums[stretch] + top * (limit >= ranges[-1])
            inside = end > ranges[stretch]
            total[inside] += self._within(slope, stretch[inside], end[inside])
            return np.asarray(total)

        return np.maximum(up_to(upper) - up_to(lower), 0)

    def _within(self, slope: float, stretch: np.ndarray, end: np.ndarray) -> np.ndarray:
        """Σ S^slope from the start of each stretch to `end`."""
        start, decay, logs = self._ranges[stretch], self._decay[stretch], self._logs[stretch]
        half, total = (end - start) / 2, np.zeros(len(end))
        for node, weight in zip(_NODES, _WEIGHTS, strict=True):
            step = half * (1 + node)
            total += weight * (start + step) ** slope * np.exp(logs - decay * step)
        return np.asarray(total * half * decay)
