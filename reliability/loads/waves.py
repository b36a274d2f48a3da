"""Wave spectra, spreading and the frequency of encounter, in m, s and rad/s."""

from functools import lru_cache
from math import pi, sqrt
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

GRAVITY = 9.81

Period = Literal["tz", "tp", "t01", "te"]
"""The zero-crossing period, the peak period, the mean period, and the energy period T0m1."""


def wave_spectrum(
    omega: ArrayLike, hs: ArrayLike, tp: ArrayLike, gamma: ArrayLike = 1.0
) -> np.ndarray:
    """JONSWAP, in m² s/rad, for the peak period `tp`. γ = 1 is Pierson-Moskowitz (Bretschneider).

    S = (1 − 0.287 ln γ) 5/16 Hs² ωp⁴ ω⁻⁵ exp(−1.25 (ωp/ω)⁴) γ^exp(−(ω − ωp)² / (2 σ² ωp²)),
    with σ = 0.07 up to the peak and 0.09 above it. The arguments broadcast.
    """
    peak = 2 * pi / np.asarray(tp, dtype=float)
    x = np.maximum(np.asarray(omega) / peak, 0.1)
    enhancement = np.power(gamma, np.exp(-(((x - 1) / np.where(x <= 1, 0.07, 0.09)) ** 2) / 2))
    shape = 5 / 16 * x**-5 * np.exp(-1.25 * x**-4) * enhancement * (1 - 0.287 * np.log(gamma))
    return np.asarray(np.square(hs) / peak * shape)


@lru_cache(maxsize=64)
def period_ratio(period: Period, gamma: float) -> float:
    """That period over the peak period, for the spectrum of this γ."""
    omega = np.geomspace(0.2, 1e4, 20_000)
    density = wave_spectrum(omega, 1.0, 2 * pi, gamma)
    # The steps are in proportion to ω.
    m = {order: density @ omega ** (order + 1) for order in (-1, 0, 1, 2)}
    return float({"tp": 1, "tz": sqrt(m[0] / m[2]), "t01": m[0] / m[1], "te": m[-1] / m[0]}[period])


def spectrum_parameters(
    hs: np.ndarray, periods: np.ndarray, period: Period, gamma: float | None
) -> tuple[np.ndarray, np.ndarray]:
    """Tp and γ of each sea state. Without `gamma`, γ = exp(5.75 − 1.15 Tp/√Hs), from 1 to 5."""
    if gamma is not None:
        return periods / period_ratio(period, gamma), np.full(len(hs), gamma)
    known = np.geomspace(1, 5, 17)
    ratios, gammas = [period_ratio(period, each) for each in known], np.ones(len(hs))
    # Tp and γ depend on each other, but weakly: each round cuts the error to under a half.
    for _ in range(30):
        tp = periods / np.interp(gammas, known, ratios)
        steepness = tp / np.sqrt(np.maximum(hs, 1e-9))
        gammas = np.where(steepness <= 3.6, 5, np.exp(np.clip(5.75 - 1.15 * steepness, 0, 2)))
    return tp, gammas


def encounter_frequency(omega: np.ndarray, heading: float, speed: float) -> np.ndarray:
    """|ω − ω² U cos β / g| in deep water, with the heading β in degrees and 180 for head seas."""
    return np.abs(omega - omega**2 * speed * np.cos(np.radians(heading)) / GRAVITY)


def spreading_weights(mean_headings: np.ndarray, headings: np.ndarray, power: float) -> np.ndarray:
    """(means, headings) the share of the wave energy in each of the rising headings, in degrees.

    The cosⁿ function is taken at each heading, times the sector that the heading stands for. Each
    row is then scaled to add up to 1.
    """
    gaps = np.diff(headings, append=headings[0] + 360)
    sectors = (gaps + np.roll(gaps, 1)) / 2
    cosines = np.cos(np.radians(headings - mean_headings[:, None]))
    weights = np.where(cosines > 1e-9, cosines, 0) ** power * sectors
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def widest_gap(mean_heading: float, headings: np.ndarray) -> float:
    """The widest sector with no heading in it, among those within 90° of the mean heading."""
    offsets = np.sort((headings - mean_heading + 180) % 360 - 180)
    edges = np.concatenate([offsets[-1:] - 360, offsets, offsets[:1] + 360])
    within = (edges[1:] > -90 + 1e-6) & (edges[:-1] < 90 - 1e-6)
    return float(np.diff(edges)[within].max())
