"""Corrections for mean stress, attachment length and a period of corrosion."""

import numpy as np

_LEAST_YIELD = 315.0


def compression_factor(stress_range: np.ndarray, mean: np.ndarray, weight: float) -> np.ndarray:
    """DNV-RP-C203's (σt + p|σc|) / (σt + |σc|): a cycle's compressive part counts with weight p."""
    tensile_share = np.clip(0.5 + _ratio(mean, stress_range), 0, 1)
    return np.asarray(weight + (1 - weight) * tensile_share)


def csr_mean_factor(stress_range: np.ndarray, mean: np.ndarray, yield_stress: float) -> np.ndarray:
    """f_mean of the Common Structural Rules for welded joints, with shakedown. All in MPa."""
    shaken_down = np.minimum(mean, max(_LEAST_YIELD, yield_stress) - stress_range)
    s = _ratio(shaken_down, 2 * stress_range)
    return np.clip(0.9 + np.where(s >= 0, 0.2, 0.8) * s, 0.3, 1)


def effective_thickness(thickness: np.ndarray, attachment_length: float) -> np.ndarray:
    """DNV-RP-C203's min(14 + 0.66 L, t), with L from toe to toe. All in mm."""
    return np.minimum(thickness, 14 + 0.66 * attachment_length)


def life_with_corrosion(
    protected: np.ndarray, corroding: np.ndarray, years: float, protected_years: float
) -> np.ndarray:
    """The years to a damage of 1, from the damages that `years` in either state would do.

    The protection lasts `protected_years`, however long the life.
    """
    with np.errstate(divide="ignore", over="ignore"):
        left = years - protected * protected_years
        return np.where(left <= 0, years / protected, protected_years + left / corroding)


def _ratio(mean: np.ndarray, stress_range: np.ndarray) -> np.ndarray:
    return np.divide(mean, stress_range, out=np.ones(np.shape(mean)), where=stress_range > 0)
