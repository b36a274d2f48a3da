"""Semi-elliptical cracks at weld toes, grown in depth and in length."""

from dataclasses import dataclass
from math import inf

import numpy as np

from weldtoe.reliability.cracks.geometry import DEEPEST_VALID, Values
from weldtoe.reliability.growth.laws import ParisLaw
from weldtoe.reliability.growth.paths import trace_cracks
from weldtoe.reliability.growth.tables import Geometry, Rates, tabulate_geometry, tabulate_rates
from weldtoe.reliability.loads.ranges import StressRanges

ASPECT_LIMITS = (0.01, 2.0)
# The rate is tabulated for geometry factors between these, and extrapolated beyond.
_LEAST_FACTOR, _MOST_FACTOR = 0.3, 6.0


@dataclass(frozen=True, eq=False)
class SurfaceCracks:
    """One crack at each of n hot spots. Lengths are in mm; values are numbers or (n,).

    Attributes:
        ranges: the stress ranges at the surface. They are taken as well mixed in time.
        thickness: of the plate.
        membrane_share: the membrane stress over the surface stress: 1 for tension, 0 for bending.
        critical_depth: where life ends; by default 0.8 of the thickness.
        attachment_length: from toe to toe, one number. None leaves out the toe magnification.
        geometry_factor: one constant Y in ΔK = Y Δσ √(π a), in place of all the formulas.
    """

    ranges: StressRanges
    law: ParisLaw
    thickness: Values
    membrane_share: Values = 1.0
    critical_depth: Values = None
    attachment_length: float | None = inf
    geometry_factor: float | None = None

    def __post_init__(self) -> None:
        if self.critical_depth is None:
            object.__setattr__(self, "critical_depth", np.multiply(DEEPEST_VALID, self.thickness))
        for name in ("thickness", "membrane_share", "critical_depth"):
            object.__setattr__(self, name, self.each(getattr(self, name)))
        if not np.all((self.critical_depth > 0) & (self.critical_depth <= self.thickness)):
            raise ValueError("the critical depth must be positive, and at most the thickness")
        if not np.all(np.isfinite(self.membrane_share + self.thickness)):
            raise ValueError("the thickness and the membrane share must be finite")
        if not all(v is None or v > 0 for v in (self.attachment_length, self.geometry_factor)):
            raise ValueError("the attachment length and the geometry factor must be positive")

    # Internal.
    def each(self, values: Values) -> np.ndarray:
        """(n,) the values, one for each crack."""
        return np.array(np.broadcast_to(values, len(self.ranges)), dtype=float)

    # Internal.
    def tabulate(
        self, shallowest: Values, log_stresses: tuple[float, float] = (0.0, 0.0)
    ) -> tuple[Geometry, Rates]:
        """The tables for cracks from this depth on, with ln of a factor on stress in this span."""
        geometry = tabulate_geometry(
            self.thickness,
            self.critical_depth,
            self.membrane_share,
            self.attachment_length,
            self.geometry_factor,
        )
        least = self.geometry_factor or _LEAST_FACTOR
        most = self.geometry_factor or _MOST_FACTOR * np.maximum(np.abs(self.membrane_share), 1)
        lowest = np.log(least * np.sqrt(np.pi * self.each(shallowest))) + log_stresses[0]
        highest = np.log(most * np.sqrt(np.pi * self.critical_depth)) + log_stresses[1]
        return geometry, tabulate_rates(self.ranges, self.law, lowest, highest)


@dataclass(frozen=True, eq=False)
class Growth:
    """(n,) arrays, NaN where the ranges are.

    Attributes:
        life: the passes through the ranges that it takes to reach the critical depth. Infinite
            where the crack does not grow, or stops.
        depth: in mm, after one pass or at failure.
        half_length: likewise.
    """

    life: np.ndarray
    depth: np.ndarray
    half_length: np.ndarray


def grow(
    cracks: SurfaceCracks, depth: Values, aspect: Values = 0.62, *, horizon: float = np.inf
) -> Growth:
    """Grow the cracks from this depth in mm and this depth over half length, on the median law.

    da/dN follows from ΔK at the deepest point and dc/dN from ΔK at the surface, with the factors
    of Newman and Raju and the toe magnification of BS 7910. The threshold applies to each range.
    A crack is followed for `horizon` passes, at least 1; if it lasts longer, its life is infinite.
    """
    if not horizon >= 1:
        raise ValueError("the horizon is at least one pass")
    if not np.all(np.greater(depth, 0) & np.isfinite(depth)):
        raise ValueError("the initial depth must be positive")
    return follow(*cracks.tabulate(depth), cracks.each(depth), cracks.each(aspect), horizon)


def follow(
    geometry: Geometry, rates: Rates, depth: np.ndarray, aspect: np.ndarray, horizon: float = np.inf
) -> Growth:
    """`grow`, on tables that are already made."""
    least, most = ASPECT_LIMITS
    if not np.all((least <= aspect) & (aspect <= most)):
        raise ValueError(f"depth over half length must lie between {least:g} and {most:g}")
    result = trace_cracks(geometry, rates, np.log(depth), np.log(aspect), float(horizon))
    result[0, result[0] > horizon] = np.inf
    return Growth(*np.where(rates.are_known, result, np.nan))
