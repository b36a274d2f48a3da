"""What every loading gives: the stress ranges of each hot spot over its life."""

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
