"""PoF, tailored FAT, required FAT and utilisation from D(θ), after Deul et al. (2023).

Scaling a class by k is scaling stress by 1/k, so each class is a value of θ.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.fatigue.damage import DamageFunction, MinerDamage, as_loaded
from weldtoe.reliability.fatigue.damage_table import NO_DAMAGE, DamageTable
from weldtoe.reliability.fatigue.lattice import common_scale, on_lattice
from weldtoe.reliability.fatigue.quadrature import LARGEST_BETA, FailureIntegral
from weldtoe.reliability.fatigue.uncertainty import TARGET_LIMITS, Uncertainty, uncertainty_set
from weldtoe.reliability.loads.ranges import StressRanges
from weldtoe.reliability.loads.weibull import WeibullRanges

_TOLERANCE = 1e-4
_LATTICE_TOLERANCE = 2e-6
_UNLOADED = np.array([[LARGEST_BETA], [np.inf], [0.0], [np.inf]])


@dataclass(frozen=True, eq=False)
class FatigueResult:
    """(n,) arrays, NaN where `converged` is False.

    Attributes:
        damage: on the design curve, with no uncertainty.
        pof: the probability of failure within the assessed life.
        tailored_fat: the class whose ordinary check gives the life reached with the target PoF.
        required_fat: the class at which the damage is exactly 1.
        utilisation: required over tailored; at most 1 exactly when `pof` is at most the target.
        allowable_factor: the factor on all stresses that brings `pof` to the target; infinite
            where there is no stress, and NaN unless it was asked for.
    """

    damage: np.ndarray
    pof: np.ndarray
    tailored_fat: np.ndarray
    required_fat: np.ndarray
    utilisation: np.ndarray
    allowable_factor: np.ndarray
    converged: np.ndarray


def tailored_fat(
    ranges: StressRanges, curve: SNCurve, *, uncertainty: str = "DNV-1", target_pof: float = 0.025
) -> FatigueResult:
    """Assess n hot spots whose ranges in MPa hold every factor, after Deul et al. (2023).

    `uncertainty` is "DNV-1", "DNV-2", "DNV-3", "JCSS" or "Reference".
    """
    damage = MinerDamage(ranges, curve)
    return tailor(damage, curve, uncertainty_set(uncertainty), target_pof, allowable=True)


def tailor(
    damage: DamageFunction,
    curve: SNCurve,
    uncertainty: Uncertainty,
    target_pof: float,
    *,
    allowable: bool = False,
) -> FatigueResult:
    """Assess n hot spots. `curve` gives the scatter and the name of the class."""
    if not TARGET_LIMITS[0] <= target_pof <= TARGET_LIMITS[1]:
        raise ValueError("the target PoF lies between 1e-12 and 0.999")
    integral = FailureIntegral(curve, uncertainty)

    def solve(function: DamageFunction, tolerance: float = _LATTICE_TOLERANCE) -> np.ndarray:
        return _solve(function, integral, target_pof, tolerance, allowable)

    loaded = as_loaded(damage)
    if not len(damage):
        answers = np.empty((4, 0))
    elif (scale := common_scale(damage)) is not None:
        answers = on_lattice(damage, scale, solve, _UNLOADED)
    else:
        answers = solve(damage, _TOLERANCE)
    beta, at_failure, at_target, at_allowable = answers
    unloaded = np.isposinf(at_failure)
    if unloaded.any():
        at_target[unloaded] = _vanishing_limit(damage.vanishing_slope, integral, target_pof)
    converged = ~np.isnan(loaded + beta + at_target)
    pof = np.where(unloaded, 0.0, ndtr(-beta))
    # The two verdicts are equal in theory; this keeps rounding from parting them.
    ratio = np.exp(at_target - at_failure)
    passes = pof <= target_pof
    utilisation = np.where(passes, np.minimum(ratio, 1), np.maximum(ratio, np.nextafter(1, 2)))
    required = curve.fat * np.exp(-at_failure)
    tailored = curve.fat * np.exp(-at_target)
    tailored = np.where(utilisation == ratio, tailored, required / np.maximum(utilisation, 1))
    tailored = np.where(passes, tailored, np.minimum(tailored, np.nextafter(required, 0)))
    columns = {
        "damage": loaded,
        "pof": pof,
        "tailored_fat": tailored,
        "required_fat": required,
        "utilisation": utilisation,
        "allowable_factor": np.exp(at_allowable),
    }
    known = {name: np.where(converged, values, np.nan) for name, values in columns.items()}
    return FatigueResult(**known, converged=converged)


def _solve(
    damage: DamageFunction,
    integral: FailureIntegral,
    target: float,
    tolerance: float,
    allowable: bool,
) -> np.ndarray:
    """(4, n): β, then ln θ at D = 1, at the tailored class, and at the allowable stress."""
    table = DamageTable(damage, *integral.core)
    rows = np.arange(len(damage))
    zero = np.zeros(len(damage))
    lowest, highest = integral.levels(target) if allowable else (0.0, 0.0)
    table.refine(zero + min(lowest, 0), zero + max(highest, 0), tolerance)
    beta = integral.beta(table)
    level = integral.damage_at_target(table, target)
    at_allowable = integral.allowable(table, target) if allowable else zero + np.nan
    table.refine(level, level, tolerance)
    at_failure, at_target = table.log_theta(np.stack([zero, level], axis=1), rows).T
    # Where the target is met for ever, below a cut-off, any class gives that life. This one
    # joins on to the classes of higher stresses.
    at_target = np.where(level <= NO_DAMAGE, integral.theta_exceeded_by(target), at_target)
    answers = np.stack([beta, at_failure, at_target, at_allowable])
    answers[:, table.unloaded] = _UNLOADED
    answers[:, ~table.converged] = np.nan
    return answers


def _vanishing_limit(slope: float, integral: FailureIntegral, target: float) -> float:
    """ln θ of the tailored class as the stress tends to zero."""
    if np.isinf(slope):
        return integral.theta_exceeded_by(target)
    power_law = MinerDamage(WeibullRanges(np.ones(1), 1.0, 1.0), SNCurve("", (slope,), 0.0))
    return float(_solve(power_law, integral, target, _LATTICE_TOLERANCE, False)[2, 0])
