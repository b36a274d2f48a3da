"""What a crack's path looks up: its geometry factors, and its growth rate."""

from functools import cache
from math import log
from typing import NamedTuple

import numpy as np

from weldtoe.reliability.cracks.geometry import SURFACE_POINT_DEPTH, newman_raju, toe_magnification
from weldtoe.reliability.growth.laws import ParisLaw
from weldtoe.reliability.loads.ranges import ScaledRanges, StressRanges
from weldtoe.reliability.loads.weibull import WeibullRanges

# Even grids of ln(a/t) and ln(a/c), the latter with a node at the kink where a = c.
PLATE_DEPTHS = np.linspace(log(0.002), 0, 256)
TOE_DEPTHS = np.linspace(log(1e-5), 0, 1024)
ASPECTS = log(2) / 12 * np.arange(-120, 13)

_RATE_NODES, _SHARED_NODES = 192, 8192
_NO_GROWTH_MM = 1e-20
_ONSET_SEARCH = 14.0
_ONSET_BISECTIONS = 18


class Geometry(NamedTuple):
    """The geometry factors of n cracks.

    Attributes:
        plate: (PLATE_DEPTHS, ASPECTS, 4) the four factors of a plain plate.
        toe: (joints, TOE_DEPTHS, 2) Mk at the deepest point, for membrane and bending stress.
        joint: (n,) each crack's row of `toe`.
        weights: (n, 4) what multiplies each factor: the stress's part, and Mk at the surface.
        log_thickness: (n,) ln t.
        log_critical: (n,) ln of the critical depth.
    """

    plate: np.ndarray
    toe: np.ndarray
    joint: np.ndarray
    weights: np.ndarray
    log_thickness: np.ndarray
    log_critical: np.ndarray


class Rates(NamedTuple):
    """ln of the growth in mm under all the ranges, against x = ln(ΔK / range), for n cracks.

    Attributes:
        onset: (n,) nothing grows at a smaller x.
        start: (n,) x of the first node.
        per_step: (n,) nodes to a unit of x.
        row: (n,) each crack's row of `values`.
        values: (rows, nodes).
    """

    onset: np.ndarray
    start: np.ndarray
    per_step: np.ndarray
    row: np.ndarray
    values: np.ndarray

    @property
    def are_known(self) -> np.ndarray:
        """(n,) False for a crack whose ranges are NaN."""
        return np.asarray(np.isfinite(self.values).all(axis=1))[self.row]


def tabulate_geometry(
    thickness: np.ndarray,
    critical_depth: np.ndarray,
    membrane_share: np.ndarray,
    attachment_length: float | None,
    geometry_factor: float | None,
) -> Geometry:
    """Newman-Raju times Mk; without Mk if `attachment_length` is None; or one constant factor."""
    plate = _plate_factors()
    parts = np.stack([membrane_share, 1 - membrane_share], axis=1)
    toe, joint = np.ones((1, len(TOE_DEPTHS), 2)), np.zeros(len(thickness), dtype=np.intp)
    surface = parts
    if geometry_factor is not None:
        plate = np.full(plate.shape, float(geometry_factor))
    elif attachment_length is not None:
        # Mk is the same for all attachments longer than two thicknesses.
        lengths = np.clip(attachment_length / thickness, 1e-3, 3).round(3)
        lengths, joint = np.unique(lengths, return_inverse=True)
        toe = np.stack(toe_magnification(np.exp(TOE_DEPTHS), 1.0, lengths[:, None]), axis=-1)
        at_surface = toe_magnification(SURFACE_POINT_DEPTH, thickness, attachment_length)
        surface = parts * np.stack(at_surface, axis=1)
    weights = np.hstack([parts, surface])
    return Geometry(plate, toe, joint, weights, np.log(thickness), np.log(critical_depth))


@cache
def _plate_factors() -> np.ndarray:
    depth = np.exp(PLATE_DEPTHS)[:, None]
    return np.stack(newman_raju(depth, depth / np.exp(ASPECTS), 1.0), axis=-1)


def tabulate_rates(
    ranges: StressRanges, law: ParisLaw, lowest: np.ndarray, highest: np.ndarray
) -> Rates:
    """The rates between these (n,) x. They are NaN for a crack whose ranges are."""
    base, factor = ranges, np.ones(len(ranges))
    if isinstance(ranges, ScaledRanges):
        base, factor = ranges.ranges, ranges.factor
    if not (
        isinstance(base, WeibullRanges) and base.differs_by_scale_alone and all(base.scale > 0)
    ):
        return _tabulate(ranges, law, lowest, highest, _RATE_NODES)
    # One table serves all: a larger scale only shifts it.
    shift, unit = np.log(base.scale * factor), WeibullRanges(np.ones(1), base.shape, base.cycles)
    span = (lowest + shift).min(keepdims=True), (highest + shift).max(keepdims=True)
    one = _tabulate(unit, law, *span, _SHARED_NODES)
    row = np.zeros(len(shift), dtype=np.intp)
    return Rates(one.onset - shift, one.start - shift, one.per_step[row], row, one.values)


def _tabulate(
    ranges: StressRanges, law: ParisLaw, lowest: np.ndarray, highest: np.ndarray, nodes: int
) -> Rates:
    """A constant range starts to grow a crack abruptly, so that place is the first node."""

    def advance(x: np.ndarray) -> np.ndarray:
        return law.advance(ranges, np.exp(x))

    still, onset = lowest - _ONSET_SEARCH, highest + 2
    for _ in range(_ONSET_BISECTIONS):
        middle = (still + onset) / 2
        grows = advance(middle[:, None])[:, 0] > _NO_GROWTH_MM
        still, onset = np.where(grows, still, middle), np.where(grows, middle, onset)
    start = np.maximum(onset, lowest)
    step = np.maximum(highest - start, 1) / (nodes - 1)
    values = advance(start[:, None] + step[:, None] * np.arange(nodes))
    onset = np.where(values[:, 0] > _NO_GROWTH_MM, onset, np.inf)
    return Rates(
        onset, start, 1 / step, np.arange(len(start)), np.log(np.maximum(values, _NO_GROWTH_MM))
    )
