"""The stress range when several engine orders act at once."""

import numpy as np

from weldtoe.hotspot.effective import SHEAR_WEIGHT, effective_range

_SAMPLES_PER_CYCLE = 24
_VALUES_AT_ONCE = 2**20
_CLIMBS = 3
_NEWTON_STEPS = 2
_TURNED = np.array([[1, 0, 0], [1, 1, 1], [0, 1, 0], [1, 1, -1]])
_SHEARED = np.array([[1, 0, 0], [1, 0, 1], [0, 0, 1], [1, 0, -1]])


def combined_range(
    amplitudes: np.ndarray, orders: np.ndarray, phased: np.ndarray, alpha: float
) -> np.ndarray:
    """The effective range of Σ Re(amplitude × exp(i × order × crank angle)), peak to peak.

    Args:
        amplitudes: (orders, ..., 3) complex σ⊥, σ∥ and τ∥ in MPa.
        orders: (orders,) cycles per revolution; multiples of 0.5 where `phased`.
        phased: (orders,) whether the phase is known. The others add their whole range.
        alpha: the factor on principal stresses.

    Returns:
        (...) ranges in MPa.
    """
    together = phased & (phased.sum() > 1)
    total = np.zeros(amplitudes.shape[1:-1])
    for alone in np.flatnonzero(~together):
        total += effective_range(amplitudes[alone], alpha)
    if together.any():
        halves = np.round(2 * orders[together]).astype(int)
        harmonics = halves // np.gcd.reduce(halves)
        flat = amplitudes[together].reshape(len(harmonics), -1, 3)
        step = _VALUES_AT_ONCE // (_SAMPLES_PER_CYCLE * harmonics.max())
        for start in range(0, flat.shape[1], step):
            some = slice(start, start + step)
            total.reshape(-1)[some] += _largest_swing(flat[:, some], harmonics, alpha)
    return total


def _largest_swing(amplitudes: np.ndarray, harmonics: np.ndarray, alpha: float) -> np.ndarray:
    """The effective range is the largest of many linear combinations of the components.

    The worst two instants for a combination and the worst combination for two instants are both
    easy to find, and alternating between them can only climb.
    """
    largest = np.zeros(amplitudes.shape[1])
    for combination, starts in (_normal_stress, _TURNED), (_across_and_shear, _SHEARED):
        for start in starts:
            swing = start[None]
            for _ in range(_CLIMBS):
                swing = _swing(amplitudes, harmonics, combination(swing))
            largest = np.maximum(largest, effective_range(swing, alpha))
    return largest


def _normal_stress(swing: np.ndarray) -> np.ndarray:
    """(k, 3) the factors on the components that give the largest principal stress."""
    across, along, shear = (swing * np.where(swing[:, :1] + swing[:, 1:2] < 0, -1, 1)).T
    angle = np.arctan2(2 * shear, across - along)
    return np.column_stack([(1 + np.cos(angle)) / 2, (1 - np.cos(angle)) / 2, np.sin(angle)])


def _across_and_shear(swing: np.ndarray) -> np.ndarray:
    return swing * [1, 0, SHEAR_WEIGHT]


def _swing(amplitudes: np.ndarray, harmonics: np.ndarray, factors: np.ndarray) -> np.ndarray:
    """(k, 3) the stresses where a combination of them is highest, less where it is lowest."""
    signal = (amplitudes * factors).sum(axis=2).T
    count = _SAMPLES_PER_CYCLE * harmonics.max()
    spacing = 2 * np.pi / count
    waves = np.exp(1j * spacing * np.outer(harmonics, np.arange(count)))
    history = np.hstack([signal.real, -signal.imag]) @ np.vstack([waves.real, waves.imag])
    angles = spacing * np.array([history.argmax(axis=1), history.argmin(axis=1)])
    for _ in range(_NEWTON_STEPS):
        terms = signal * np.exp(1j * angles[..., None] * harmonics)
        slope, bend = terms.imag @ harmonics, terms.real @ harmonics**2
        step = np.divide(slope, bend, out=np.zeros_like(slope), where=bend != 0)
        angles -= np.clip(step, -spacing, spacing)
    highest, lowest = np.exp(1j * angles[..., None] * harmonics)
    return np.einsum("ko,oki->ki", highest - lowest, amplitudes).real
