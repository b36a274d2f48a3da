"""A few constant stress ranges, each with its number of cycles."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, eq=False)
class RangeBlocks:
    """`ranges` is (n, j) in MPa, and `cycles` is (j,) or (n, j)."""

    ranges: np.ndarray
    cycles: np.ndarray

    def __len__(self) -> int:
        return len(self.ranges)

    def moment(self, slope: float, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
        total = np.zeros(np.shape(lower))
        terms = self.cycles * self.ranges**slope
        for stress, term in zip(self.ranges.T[..., None], terms.T[..., None], strict=True):
            total += term * ((lower < stress) & (stress <= upper))
        return total
