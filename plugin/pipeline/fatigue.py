"""From a block's stresses to its damage, PoF and tailored FAT class."""

from typing import Any

import numpy as np
from scipy.special import ndtri

from weldtoe.adapters.errors import InputError
from weldtoe.hotspot.flags import Flag
from weldtoe.loadings.loading import BlockRanges, Loading
from weldtoe.pipeline.block import Answers, Block
from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.fatigue import corrections
from weldtoe.reliability.fatigue.damage import (
    CombinedDamage,
    DamageFunction,
    MinerDamage,
    WeightedDamage,
    as_loaded,
)
from weldtoe.reliability.fatigue.tailored import tailor
from weldtoe.reliability.fatigue.weights import uncertainty_weights
from weldtoe.reliability.loads.ranges import StressRanges
from weldtoe.study.fatigue import FatigueSection
from weldtoe.study.risk import RiskSection


def fatigue_cases(fatigue: FatigueSection) -> tuple[str, ...]:
    """The cases that are read besides those of the loading."""
    return (fatigue.mean_stress.case,) if fatigue.mean_stress else ()


def assess_fatigue(
    block: Block,
    loading: Loading,
    fatigue: FatigueSection,
    risk: RiskSection,
    vibration: StressRanges | None = None,
) -> Answers:
    """The fatigue columns of hotspots.csv.

    `vibration` holds the vibration cycles of the assessed life, before the SCF and the thickness
    correction. They are combined with the loading's by the DNV rule.
    """
    curve, uncertainty = fatigue.sn_curve(), fatigue.model_uncertainty()
    loaded = loading.at(block, curve)
    damage = damage_function(block, loaded, loading.years, fatigue, vibration)
    target, by_beta = fatigue.target(risk), fatigue.target_beta is not None
    result = tailor(damage, curve, uncertainty, target, allowable=by_beta)
    columns = {"stress_range_mpa": loaded.reference, "damage": result.damage}
    if loading.years:
        life = _life(damage, result.damage, loading.years, fatigue)
        columns["life_years"] = np.where(result.converged, life, np.nan)
    columns |= {
        "pof": result.pof,
        "tailored_fat": result.tailored_fat,
        "required_fat": result.required_fat,
        "utilisation": result.utilisation,
        "target_pof": np.full(len(block), target),
        "dff": np.full(len(block), fatigue.dff),
        "damage_dff": result.damage * fatigue.dff,
        **loading.columns(loaded.ranges, curve),
    }
    if by_beta:
        columns["beta"] = -ndtri(result.pof)
        # With no stress there is no spectrum to scale.
        factor = np.where(np.isfinite(result.allowable_factor), result.allowable_factor, np.nan)
        columns["allowable_range_mpa"] = loaded.reference * factor
    return Answers(columns, np.where(result.converged, 0, Flag.NOT_CONVERGED).astype(np.uint16))


def describe_fatigue(
    block: Block,
    loading: Loading,
    fatigue: FatigueSection,
    risk: RiskSection,
    vibration: StressRanges | None = None,
) -> list[dict[str, Any]]:
    """For each of a few hot spots: the curve, the target, the factors on stress, and the weights.

    `weights` holds the direction cosines at the design point, and is empty where there is none.
    """
    curve = fatigue.sn_curve()
    loaded = loading.at(block, curve)
    damage = damage_function(block, loaded, loading.years, fatigue, vibration)
    weights = uncertainty_weights(damage, curve, fatigue.model_uncertainty())
    factors = {
        "scf": block.scf,
        "thickness_factor": _thickness_factor(block, curve, fatigue),
        "mean_stress_factor": _mean_stress_factor(block, loaded, fatigue),
    }
    return [
        {
            "curve": curve.name,
            "target_pof": fatigue.target(risk),
            **{name: float(values[spot]) for name, values in factors.items()},
            "weights": {
                name: float(w[spot]) for name, w in weights.items() if np.isfinite(w[spot])
            },
        }
        for spot in range(len(block))
    ]


def damage_function(
    block: Block,
    loaded: BlockRanges,
    years: float | None,
    fatigue: FatigueSection,
    vibration: StressRanges | None = None,
) -> DamageFunction:
    """D(θ) with the SCF and every correction that the zone asks for."""
    mean_factor = _mean_stress_factor(block, loaded, fatigue)

    def on(curve: SNCurve) -> DamageFunction:
        factor = block.scf * _thickness_factor(block, curve, fatigue)
        wave = MinerDamage(loaded.ranges, curve, factor * mean_factor)
        if vibration is None:
            return wave
        return CombinedDamage(wave, MinerDamage(vibration, curve, factor))

    protected = on(fatigue.sn_curve())
    if not (corrosion := fatigue.corrosion):
        return protected
    if not years or years < corrosion.years:
        cause = "the corrosion period must lie within the assessed life"
        remedy = f"Give the [loading] years of {corrosion.years:g} or more"
        raise InputError(cause, None, "fatigue.corrosion.years", remedy)
    share, own = corrosion.years / years, fatigue.corrosion_curve()
    weights = (1 - share, share * (corrosion.damage_factor or 1))
    return WeightedDamage((protected, on(own) if own else protected), weights)


def _thickness_factor(block: Block, curve: SNCurve, fatigue: FatigueSection) -> np.ndarray:
    length = fatigue.attachment_length_mm or np.inf
    return curve.thickness_factor(corrections.effective_thickness(block.thickness, length))


def _mean_stress_factor(block: Block, loaded: BlockRanges, fatigue: FatigueSection) -> np.ndarray:
    if not (option := fatigue.mean_stress):
        return np.ones(len(block))
    across = block.surface[option.case][:, 0]
    if np.iscomplexobj(across):
        cause = f"case '{option.case}' is complex, and holds no mean stress"
        raise InputError(cause, None, "fatigue.mean_stress.case", "Name a static case")
    stress_range, mean = block.scf * loaded.reference, block.scf * across
    if option.rule == "csr":
        return corrections.csr_mean_factor(stress_range, mean, option.yield_mpa)
    return corrections.compression_factor(stress_range, mean, option.compression_weight)


def _life(
    damage: DamageFunction, total: np.ndarray, years: float, fatigue: FatigueSection
) -> np.ndarray:
    if corrosion := fatigue.corrosion:
        assert isinstance(damage, WeightedDamage)
        protected, corroding = map(as_loaded, damage.parts)
        corroding = corroding * (corrosion.damage_factor or 1)
        return corrections.life_with_corrosion(protected, corroding, years, years - corrosion.years)
    with np.errstate(divide="ignore", over="ignore"):
        return years / total
