"""Paris' law in one or two stages, and the constants of BS 7910."""

import re
from dataclasses import dataclass
from math import inf, log10

import numpy as np

from weldtoe.reliability.loads.ranges import StressRanges


@dataclass(frozen=True)
class ParisLaw:
    """da/dN = A ΔK^m in mm a cycle, with ΔK in MPa√mm. Of two stages the slower holds.

    Attributes:
        coefficients: the median A of each stage, from low ΔK to high.
        exponents: m of each stage.
        threshold: a range whose ΔK is at most this grows no crack.
        log_sd: the standard deviation of log10 A. Both stages scatter together.
    """

    coefficients: tuple[float, ...]
    exponents: tuple[float, ...]
    threshold: float = 0.0
    log_sd: float = 0.0
    name: str = "own law"

    def __post_init__(self) -> None:
        if not 1 <= len(self.coefficients) == len(self.exponents) <= 2:
            raise ValueError("a growth law has one or two stages, each with its A and its m")
        if not all(0 < value < inf for value in (*self.coefficients, *self.exponents)):
            raise ValueError("the coefficients and exponents of a growth law must be positive")
        if len(self.exponents) == 2 and self.exponents[0] <= self.exponents[1]:
            raise ValueError("the first stage, that of low ΔK, must have the larger exponent")
        if not (self.threshold >= 0 and self.log_sd >= 0):
            raise ValueError("the threshold and the scatter must not be negative")

    @property
    def transition(self) -> float:
        """The ΔK at which the first stage ends."""
        if len(self.exponents) == 1:
            return inf
        rise = log10(self.coefficients[1] / self.coefficients[0])
        return float(10 ** min(rise / (self.exponents[0] - self.exponents[1]), 300))

    # Internal.
    def advance(self, ranges: StressRanges, intensity: np.ndarray) -> np.ndarray:
        """(n, k) the growth in mm over all the ranges, where ΔK is `intensity` times the range."""
        bounds = (self.threshold, max(self.threshold, self.transition), inf)
        total = np.zeros(intensity.shape)
        stages = zip(self.coefficients, self.exponents, bounds, bounds[1:], strict=False)
        for coefficient, exponent, lower, upper in stages:
            if upper > lower:
                moment = ranges.moment(exponent, lower / intensity, upper / intensity)
                total += coefficient * intensity**exponent * np.maximum(moment, 0)
        return total


# The mean laws for R ≥ 0.5, as for welded joints. The scatter is that of the wider stage, from the
# distance to the law at two standard deviations. The simple laws are upper bounds.
_LAWS = (
    ParisLaw((4.80e-18, 5.86e-13), (5.10, 2.88), 63, 0.320, "BS7910 air"),
    ParisLaw((5.37e-14, 5.67e-7), (3.42, 1.11), 0, 0.253, "BS7910 free-corrosion"),
    ParisLaw((4.80e-18, 6.00e-12), (5.10, 2.67), 63, 0.320, "BS7910 cp-850"),
    ParisLaw((4.80e-18, 5.25e-8), (5.10, 1.40), 63, 0.320, "BS7910 cp-1100"),
    ParisLaw((5.21e-13,), (3.0,), 63, 0.171, "BS7910 simple air"),
    ParisLaw((2.3e-12,), (3.0,), 0, 0.171, "BS7910 simple marine"),
)


def paris_law(name: str) -> ParisLaw:
    """A law of BS 7910, such as "BS7910 air". Case and separators do not matter."""
    for law in _LAWS:
        if _folded(law.name) == _folded(name):
            return law
    known = ", ".join(law.name for law in _LAWS)
    raise ValueError(f"unknown growth law '{name}'. Choose from: {known}")


def _folded(name: str) -> str:
    return re.sub(r"[\W_]", "", name).upper()
