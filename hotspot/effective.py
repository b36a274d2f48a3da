"""The effective hot-spot stress range of DNV-RP-C203."""

import numpy as np

SHEAR_WEIGHT = 0.81
_START_PHASES = np.pi * np.arange(12) / 12
_REFINEMENTS = 12


def effective_range(components: np.ndarray, alpha: float | np.ndarray) -> np.ndarray:
    """max(√(Δσ⊥² + 0.81 Δτ∥²), α|Δσ1|, α|Δσ2|), by DNV-RP-C203 (2010), section 4.3.

    Args:
        components: (..., 3) σ⊥, σ∥ and τ∥ in MPa. Real values are ranges. Complex values are
            amplitudes: their range is twice the amplitude, at the worst phase.
        alpha: the factor on the principal stresses; broadcasts against the result.

    Returns:
        (...) ranges in MPa.
    """
    if np.iscomplexobj(components):
        return 2 * _worst_phase(components, alpha)
    across, along, shear = np.moveaxis(components, -1, 0)
    principal = np.abs(across + along) / 2 + np.hypot((across - along) / 2, shear)
    return np.maximum(np.sqrt(across**2 + SHEAR_WEIGHT * shear**2), alpha * principal)


def _worst_phase(amplitudes: np.ndarray, alpha: float | np.ndarray) -> np.ndarray:
    across, along, shear = np.moveaxis(amplitudes, -1, 0)
    # (σ⊥, 0.9 τ∥) traces an ellipse; this is its semi-major axis.
    power = np.abs(across) ** 2 + SHEAR_WEIGHT * np.abs(shear) ** 2
    first = np.sqrt((power + np.abs(across**2 + SHEAR_WEIGHT * shear**2)) / 2)
    principal = _largest_principal((across + along) / 2, (across - along) / 2, shear)
    return np.maximum(first, alpha * principal)


def _largest_principal(centre: np.ndarray, half: np.ndarray, shear: np.ndarray) -> np.ndarray:
    """The largest normal stress over all phases and directions, from Mohr's circle."""
    best = np.full(centre.shape, -1.0)
    turn = np.ones(centre.shape, dtype=complex)
    for rotation in np.exp(1j * _START_PHASES):
        mean = (centre * rotation).real
        value = np.abs(mean) + np.hypot((half * rotation).real, (shear * rotation).real)
        turn = np.where(value > best, np.where(mean < 0, -rotation, rotation), turn)
        best = np.maximum(best, value)
    # The worst direction at a phase and the worst phase in a direction are both closed forms,
    # and alternating between them can only climb.
    for _ in range(_REFINEMENTS):
        angle = np.arctan2((shear * turn).real, (half * turn).real)
        normal_stress = centre + half * np.cos(angle) + shear * np.sin(angle)
        turn = np.exp(-1j * np.angle(normal_stress))
    return np.abs(normal_stress)
