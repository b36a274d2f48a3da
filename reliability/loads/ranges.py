"""What every loading gives: the stress ranges of each hot spot over its life."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np


class StressRanges(Protocol):
    """The stress ranges S, in MPa, that each of n hot spots sees during the assessed life.

    S-N curves and crack-growth laws are power laws in pieces, so these partial moments are all
    that either needs.
    """

    def __len__(self) -> int:
        """The number of hot spots."""

    def moment(self, slope: float, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
        """Σ S^slope over the cycles with lower < S ≤ upper.

        `lower` and `upper` are (n, k) in MPa, and may hold 0 and infinity. The result is (n, k).
        Slope 0 counts the cycles.
        """


@dataclass(frozen=True, eq=False)
class ScaledRanges:
    """Other ranges, multiplied by a positive (n,) factor."""

    ranges: StressRanges
    factor: np.ndarray

    def __len__(self) -> int:
        return len(self.ranges)

    def moment(self, slope: float, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
        factor = self.factor[:, None]
        return factor**slope * self.ranges.moment(slope, lower / factor, upper / factor)


@dataclass(frozen=True, eq=False)
class SummedRanges:
    """The cycles of several parts of a life, such as loading conditions, taken together."""

    parts: Sequence[StressRanges]

    def __len__(self) -> int:
        return len(self.parts[0])

    def moment(self, slope: float, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
        return np.asarray(sum(part.moment(slope, lower, upper) for part in self.parts))


@dataclass(frozen=True, eq=False)
class ProportionalRanges:
    """The ranges of one load, which each hot spot sees multiplied by its (n,) factor, 0 or more."""

    load: StressRanges
    factor: np.ndarray

    def __len__(self) -> int:
        return len(self.factor)

    def moment(self, slope: float, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
        loaded = self.factor[:, None] > 0
        factor = np.where(loaded, self.factor[:, None], 1.0)
        limits = ((limit / factor).reshape(1, -1) for limit in (lower, upper))
        return loaded * factor**slope * self.load.moment(slope, *limits).reshape(lower.shape)


def count_cycles(ranges: StressRanges) -> np.ndarray:
    """The (n,) number of cycles whose range is not zero."""
    zero = np.zeros((len(ranges), 1))
    return ranges.moment(0, zero, zero + np.inf)[:, 0]
