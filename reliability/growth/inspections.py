"""Inspections, and how likely each is to find a crack."""

from dataclasses import dataclass
from math import inf
from typing import Literal


@dataclass(frozen=True)
class Detection:
    """The probability of detection of DNV-RP-C210: PoD(x) = 1 − 1 / (1 + (x / x0)^exponent).

    Attributes:
        x0: the size in mm that is found half the time.
        measure: whether x is the crack's depth or its whole length on the surface.
    """

    x0: float
    exponent: float
    measure: Literal["depth", "length"] = "depth"

    def __post_init__(self) -> None:
        if not (0 < self.x0 < inf and 0 < self.exponent < inf):
            raise ValueError("x0 and the exponent of a detection curve must be positive")
        if self.measure not in ("depth", "length"):
            raise ValueError("a detection curve measures depth or length")


@dataclass(frozen=True)
class Inspection:
    """One that found nothing, `year` years after the start of service."""

    year: float
    detection: Detection

    def __post_init__(self) -> None:
        if not 0 <= self.year < inf:
            raise ValueError("the year of an inspection must not be negative")


DETECTION_CURVES = {
    "magnetic-good": Detection(0.40, 1.43),
    "magnetic-normal": Detection(0.45, 0.90),
    "magnetic-poor": Detection(1.16, 0.90),
    "visual-moderate": Detection(37.15, 0.954, "length"),
}
"""DNV-RP-C210's curves. "Magnetic" stands for eddy current, magnetic particle and ACFM."""
