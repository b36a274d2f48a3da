"""From a block's harmonic stresses to its crack PoF."""

from typing import Any

import numpy as np

from weldtoe.hotspot.flags import Flag
from weldtoe.hotspot.harmonic.surface import Surfaces
from weldtoe.pipeline.block import Answers, Block
from weldtoe.pipeline.vibration_details import compare_methods, describe_surface
from weldtoe.pipeline.vibration_response import count_running_cycles, fit_response
from weldtoe.pipeline.vibration_runs import Vibration
from weldtoe.reliability.cracks.pof import CrackPof, crack_pof
from weldtoe.reliability.cracks.threshold import Crack, ThresholdRanges
from weldtoe.reliability.fatigue.corrections import effective_thickness
from weldtoe.reliability.fatigue.damage import MinerDamage, as_loaded
from weldtoe.reliability.loads.ranges import StressRanges
from weldtoe.study.crack import CrackSection
from weldtoe.study.fatigue import FatigueSection

_POOR_ERROR = 0.05
"""The left-out error, as a share of the largest run, beyond which a fit is poor."""
_HARMLESS = 0.25
"""No fit is poor where the surface stays below this share of the threshold range."""
_MATERIAL_SHARE = 0.1
_NEGLIGIBLE = 1e-3
"""As a share of the target PoF."""


def assess_vibration(
    block: Block, vibration: Vibration, crack: CrackSection, fatigue: FatigueSection
) -> Answers:
    """The vibration columns of hotspots.csv. Their stresses include the SCF."""
    response = fit_response(block, vibration)
    surfaces = response.surfaces
    thresholds = _crack(crack, fatigue).threshold_ranges(block.thickness, response.bending)
    result = _integrate(surfaces, block.scf, thresholds, vibration)
    flags = _flags(surfaces, block.scf, thresholds, result, vibration, crack.target_pof)
    columns = {
        "vibration_range_mpa": block.scf * surfaces.ranges.max(axis=1),
        "threshold_range_mpa": thresholds.nominal,
        "crack_pof": np.where(flags & int(Flag.NOT_CONVERGED), np.nan, result.pof),
        "crack_target_pof": np.full(len(block), crack.target_pof),
        "surface": surfaces.name,
        "surface_r2": surfaces.r2,
        "surface_error_mpa": block.scf * surfaces.left_out_error,
    }
    if vibration.running_hours:
        curve = fatigue.sn_curve()
        thickness = effective_thickness(block.thickness, fatigue.attachment_length_mm or np.inf)
        factor = block.scf * curve.thickness_factor(thickness)
        cycles = count_running_cycles(surfaces, vibration)
        columns["vibration_damage"] = as_loaded(MinerDamage(cycles, curve, factor))
    return Answers(columns, flags)


def vibration_ranges(block: Block, vibration: Vibration) -> StressRanges:
    """The stress cycles of the running hours, before the SCF and the thickness correction."""
    return count_running_cycles(fit_response(block, vibration).surfaces, vibration)


def describe_vibration(
    block: Block, vibration: Vibration, crack: CrackSection, fatigue: FatigueSection | None = None
) -> list[dict[str, Any]]:
    """For each of a few hot spots: the surface over its runs, and the PoF by each method."""
    response, flaw = fit_response(block, vibration), _crack(crack, fatigue or FatigueSection())
    surfaces, operation = response.surfaces, vibration.operation
    thresholds = flaw.threshold_ranges(block.thickness, response.bending)
    result = _integrate(surfaces, block.scf, thresholds, vibration)
    return [
        {
            **describe_surface(surfaces, row, block.scf[row], operation),
            "threshold_range_mpa": float(thresholds.nominal[row]),
            "target_pof": crack.target_pof,
            "pof_outside_runs": float(result.outside[row]),
            "methods": compare_methods(response, block, row, flaw, operation, result),
        }
        for row in range(len(block))
    ]


def _crack(crack: CrackSection, fatigue: FatigueSection) -> Crack:
    return crack.crack(corroding_curve="free-corrosion" in fatigue.sn_curve().name)


def _integrate(
    surfaces: Surfaces, scf: np.ndarray, thresholds: ThresholdRanges, vibration: Vibration
) -> CrackPof:
    factor = scf.astype(np.float32)
    return crack_pof(
        lambda points, rows: factor[rows, None] * surfaces.at(points, rows),
        scf * surfaces.ceiling,
        thresholds,
        vibration.operation.from_standard,
        vibration.runs.outside,
        len(vibration.operation.variables),
    )


def _flags(
    surfaces: Surfaces,
    scf: np.ndarray,
    thresholds: ThresholdRanges,
    result: CrackPof,
    vibration: Vibration,
    target: float,
) -> np.ndarray:
    matters = scf * surfaces.peak > _HARMLESS * thresholds.quantile(target)
    good = surfaces.left_out_error <= _POOR_ERROR * surfaces.ranges.max(axis=1)
    material = np.maximum(_MATERIAL_SHARE * result.pof, _NEGLIGIBLE * target)
    # Where the ship often runs beyond the runs, even a PoF of zero rests on extrapolation.
    beyond = (result.outside > material) | (vibration.time_outside > _MATERIAL_SHARE)
    unsettled = ~(result.error <= _MATERIAL_SHARE * np.maximum(result.pof, target))
    flags = (
        int(Flag.POOR_FIT) * (matters & ~good)
        | int(Flag.EXTRAPOLATED) * beyond
        | int(Flag.NOT_CONVERGED) * unsettled
    )
    return flags.astype(np.uint16)
