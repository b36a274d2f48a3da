"""The results of fatigue tests at constant amplitude."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike

MOST_TESTS = 5000
STRESS_LIMITS = (0.1, 1e4)
CYCLE_LIMITS = (1.0, 1e13)
# Ranges that differ by less than this share count as one level.
SAME_LEVEL = 0.02


class NotIdentifiedError(ValueError):
    """The tests cannot tell a parameter's value. The message says which, and what would help."""


class FatigueTests:
    """One entry for each specimen.

    Attributes:
        stress_range: (n,) in MPa, peak to peak.
        cycles: (n,) at failure, or at which the test was stopped.
        runout: (n,) True where it was stopped unbroken. By default all failed.
    """

    def __init__(self, stress_range: ArrayLike, cycles: ArrayLike, runout: ArrayLike = False):
        self.cycles = np.array(cycles, dtype=float)
        if self.cycles.ndim != 1 or not 0 < len(self.cycles) <= MOST_TESTS:
            raise ValueError(f"there must be from 1 to {MOST_TESTS} tests")
        if not np.isin(np.asarray(runout), (0, 1)).all():
            raise ValueError("runout must be true or false")
        self.stress_range = np.broadcast_to(stress_range, self.cycles.shape).astype(float)
        self.runout = np.broadcast_to(runout, self.cycles.shape).astype(bool)
        for name, (least, most) in (("stress_range", STRESS_LIMITS), ("cycles", CYCLE_LIMITS)):
            values = getattr(self, name)
            if not np.all((least <= values) & (values <= most)):
                raise ValueError(f"{name} must lie between {least:g} and {most:g}")

    def __len__(self) -> int:
        return len(self.cycles)

    @property
    def failures(self) -> int:
        """The number of specimens that broke."""
        return int(np.count_nonzero(~self.runout))

    # Internal.
    @property
    def failure_levels(self) -> int:
        """The number of distinct stress ranges at which specimens broke."""
        count, top = 0, 0.0
        for stress in np.unique(self.stress_range[~self.runout]):
            if stress > top:
                count, top = count + 1, stress * (1 + SAME_LEVEL)
        return count

    def where(self, chosen: np.ndarray) -> Self:
        """The tests for which this (n,) array is true."""
        return type(self)(self.stress_range[chosen], self.cycles[chosen], self.runout[chosen])

    # Internal.
    def require_failures(self, least: int, purpose: str) -> None:
        """Raise `NotIdentifiedError` if fewer specimens broke."""
        if self.failures < least:
            raise NotIdentifiedError(
                f"{self.failures} failure(s) cannot identify {purpose}: it takes at least {least}"
            )
