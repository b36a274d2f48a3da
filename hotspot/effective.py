"""The effective hot-spot stress range of DNV-RP-C203."""

import numpy as np

SHEAR_WEIGHT = 0.81
_NEWTON_STEPS = 12
_ROUNDING_MPA = 1e-9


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


def loaded_across(components: np.ndarray, alpha: float) -> np.ndarray:
    """Whether stress across the weld, not along it, is the larger part of (..., 3) components."""
    return np.abs(components[..., 0]) > alpha * np.abs(components[..., 1]) + _ROUNDING_MPA


def _worst_phase(amplitudes: np.ndarray, alpha: float | np.ndarray) -> np.ndarray:
    across, along, shear = np.moveaxis(amplitudes, -1, 0)
    # (σ⊥, 0.9 τ∥) traces an ellipse; this is its semi-major axis.
    power = np.abs(across) ** 2 + SHEAR_WEIGHT * np.abs(shear) ** 2
    first = np.sqrt((power + np.abs(across**2 + SHEAR_WEIGHT * shear**2)) / 2)
    principal = _largest_principal((across + along) / 2, (across - along) / 2, shear)
    return np.maximum(first, alpha * principal)


def _largest_principal(centre: np.ndarray, half: np.ndarray, shear: np.ndarray) -> np.ndarray:
    """The largest normal stress over all phases and directions, from Mohr's circle.

    Its square, |centre + half cos θ + shear sin θ|², is a quadratic on the unit circle. In that
    quadratic's own axes the maximum lies in a known quadrant, where it is the only one.
    """
    hh, ss, hs = np.abs(half) ** 2, np.abs(shear) ** 2, (half * shear.conj()).real
    spread, turn = np.hypot(hh - ss, 2 * hs), np.arctan2(2 * hs, hh - ss) / 2
    on_half, on_shear = (centre * half.conj()).real, (centre * shear.conj()).real
    major = np.abs(on_half * np.cos(turn) + on_shear * np.sin(turn))
    minor = np.abs(on_shear * np.cos(turn) - on_half * np.sin(turn))
    mean = np.abs(centre) ** 2 + (hh + ss) / 2
    # Newton's steps on the tangent of the angle rise to the root, as the equation is concave.
    tangent, least = np.zeros_like(mean), 1e-12 * mean + 1e-300
    for _ in range(_NEWTON_STEPS):
        cosine = 1 / np.sqrt(1 + tangent * tangent)
        miss = minor - tangent * (spread * cosine + major)
        tangent += miss / (spread * cosine * cosine * cosine + major + least)
    cosine = 1 / np.sqrt(1 + tangent * tangent)
    return np.sqrt(mean + spread * (cosine**2 - 0.5) + 2 * cosine * (major + minor * tangent))
