"""The stress that is counted when σ⊥, σ∥ and τ∥ do not vary in proportion.

DNV-RP-C203's effective range is the largest range among two families of linear combinations:
σ⊥ cos φ + 0.9 τ∥ sin φ, and α times the normal stress in the direction φ. A history is counted in
the one combination that does the most damage. For proportional stress that is the effective range.
"""

from collections.abc import Callable

import numpy as np

from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.loads.rainflow import Residue, count_rainflow

_SHEAR_WEIGHT = 0.9
_SCANNED_ANGLES = 12
_REFINEMENTS = 2
_PROPORTIONAL = 1e-9

Family = Callable[[np.ndarray], np.ndarray]


def worst_direction(
    history: np.ndarray, alpha: float, curve: SNCurve, factor: np.ndarray, residue: Residue
) -> np.ndarray:
    """(n, 3) weights on σ⊥, σ∥ and τ∥.

    Args:
        history: (n, 3, samples) in MPa.
        alpha: the factor on principal stresses.
        curve: it judges the damage, without its cut-off.
        factor: (n,) on stress before it enters the curve.
        residue: as for `count_rainflow`.
    """

    def across(angle: np.ndarray) -> np.ndarray:
        return np.stack([np.cos(angle), 0 * angle, _SHEAR_WEIGHT * np.sin(angle)], axis=-1)

    def normal(angle: np.ndarray) -> np.ndarray:
        return alpha * np.stack([np.cos(angle) ** 2, np.sin(angle) ** 2, np.sin(2 * angle)], -1)

    centred = history - history.mean(axis=2, keepdims=True)
    variances, modes = np.linalg.eigh(centred @ centred.transpose(0, 2, 1))
    main = modes[:, :, -1]
    main = np.where(main[:, :1] + main[:, 1:2] < 0, -main, main)
    angles = (
        np.arctan2(_SHEAR_WEIGHT * main[:, 2], main[:, 0]),
        np.arctan2(2 * main[:, 2], main[:, 0] - main[:, 1]) / 2,
    )
    weights = np.stack([across(angles[0]), normal(angles[1])])
    merit = np.abs((weights * main).sum(axis=2))
    mixed = np.flatnonzero(variances[:, 1] > _PROPORTIONAL * variances[:, 2])
    if mixed.size:
        scaled = centred[mixed] * factor[mixed, None, None]
        for number, family in enumerate((across, normal)):
            best, merit[number, mixed] = _search(
                scaled, family, angles[number][mixed], curve, residue
            )
            weights[number, mixed] = family(best)
    return np.where((merit[0] >= merit[1])[:, None], weights[0], weights[1])


def combine(history: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """(n, samples) stress from the (n, 3, samples) history and (n, 3) weights."""
    return np.asarray((weights[:, None] @ history)[:, 0])


def _search(
    history: np.ndarray, family: Family, start: np.ndarray, curve: SNCurve, residue: Residue
) -> tuple[np.ndarray, np.ndarray]:
    """The (n,) angle of most damage, and ln of that damage: a scan, then ever finer parabolas."""

    def merit(angle: np.ndarray) -> np.ndarray:
        return _log_damage(combine(history, family(angle)), curve, residue)

    rows, step = np.arange(len(history)), np.pi / _SCANNED_ANGLES
    scan = np.array([merit(start + step * number) for number in range(_SCANNED_ANGLES)])
    peak = scan.argmax(axis=0)
    angle, best = start + step * peak, scan[peak, rows]
    before, after = scan[peak - 1, rows], scan[(peak + 1) % _SCANNED_ANGLES, rows]
    for refinement in range(_REFINEMENTS):
        if refinement:
            step /= 6
            before, after = merit(angle - step), merit(angle + step)
        shift = (after - before) / (2 * np.maximum(2 * best - before - after, 1e-12))
        trial = angle + step * np.clip(shift, -2, 2)
        value = merit(trial)
        angle, best = np.where(value > best, trial, angle), np.maximum(value, best)
    return angle, best


def _log_damage(series: np.ndarray, curve: SNCurve, residue: Residue) -> np.ndarray:
    cycles = count_rainflow(series, residue)
    corners = np.array([1e-30, *curve.knees[::-1], 1e30])
    pieces = np.array(curve.pieces)[::-1][[0, *range(len(curve.pieces))]]
    at_corners = pieces[:, 0] * np.log(corners) - pieces[:, 1] * np.log(10)
    damage = cycles.counts * np.exp(np.interp(np.log(cycles.ranges), np.log(corners), at_corners))
    return np.log(np.bincount(cycles.series, damage, len(series)) + 1e-300)
