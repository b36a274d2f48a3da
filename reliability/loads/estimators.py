"""The stress ranges of a stationary Gaussian stress, from the moments of its spectrum.

A moment is λn = ∫ f^n G(f) df, with f in Hz and G one-sided, in MPa²/Hz.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import trapezoid

from weldtoe.reliability.loads.weibull import WeibullRanges

Estimator = Literal["narrow-band", "wirsching-light", "dirlik", "tovo-benasciutti"]
Moments = Mapping[int, np.ndarray]

ORDERS: dict[Estimator, tuple[int, ...]] = {
    "narrow-band": (0, 2),
    "wirsching-light": (0, 2, 4),
    "dirlik": (0, 1, 2, 4),
    "tovo-benasciutti": (0, 1, 2, 4),
}
"""The moments that each estimator needs."""

# The broad-band formulas tend to the narrow band as α2 → 1, but are 0/0 there.
_NARROWEST = 1 - 1e-5
_TINY = 1e-100
# Wirsching and Light's fit is not carried beyond this slope; holding it there is the safe side.
_STEEPEST_FITTED = 10


class Term(NamedTuple):
    """Weibull ranges of this scale in MPa and this shape, at `rate` cycles a second."""

    scale: np.ndarray
    shape: float
    rate: np.ndarray


def weibull_terms(moments: Moments, estimator: Estimator, slope: float) -> list[Term]:
    """Each estimator as a sum of Weibull distributions, so that it serves any S-N curve.

    Only Wirsching-Light depends on `slope`: it is a factor on the damage of that slope.
    """
    variance = np.maximum(moments[0], _TINY)
    scale, rate = np.sqrt(8 * moments[0]), np.sqrt(moments[2] / variance)
    if estimator == "narrow-band":
        return [Term(scale, 2, rate)]
    alpha2 = np.minimum(moments[2] / np.sqrt(variance * np.maximum(moments[4], _TINY)), 1)
    if estimator == "wirsching-light":
        fitted = min(slope, _STEEPEST_FITTED)
        a, b = 0.926 - 0.033 * fitted, max(1.587 * fitted - 2.323, 0)
        return [Term(scale, 2, rate * (a + (1 - a) * (1 - np.sqrt(1 - alpha2**2)) ** b))]
    alpha2 = np.clip(alpha2, 1e-9, _NARROWEST)
    alpha1 = moments[1] / np.sqrt(variance * np.maximum(moments[2], _TINY))
    alpha1 = np.clip(alpha1, alpha2, 1)
    peaks, gap = rate / alpha2, alpha1 - alpha2
    if estimator == "tovo-benasciutti":
        b = gap * (1.112 * (1 - alpha1) * (1 - alpha2) * np.exp(2.11 * alpha2) + gap)
        b = np.minimum(b / (1 - alpha2) ** 2, 1)
        return [Term(scale, 2, b * rate), Term(alpha2 * scale, 2, (1 - b) * peaks)]
    d1 = 2 * alpha2 * gap / (1 + alpha2**2)
    rest = 1 - alpha2 - d1 + d1**2
    r = (alpha2 * (1 - alpha1) - d1**2) / rest
    d2 = np.minimum(rest / np.maximum(1 - r, _TINY), 1 - d1)
    # Dirlik's Q = 1.25 (α2 − D3 − D2 R) / D1 is 1.25 D1.
    return [
        Term(scale, 2, (1 - d1 - d2) * peaks),
        Term(np.minimum(np.abs(r), 1) * scale, 2, d2 * peaks),
        Term(1.25 / np.sqrt(2) * d1 * scale, 1, d1 * peaks),
    ]


@dataclass(frozen=True, eq=False)
class StationaryRanges:
    """The ranges of n spectra, from their (n,) moments by order, over a number or (n,) seconds."""

    moments: Moments
    seconds: float | np.ndarray
    estimator: Estimator

    def __len__(self) -> int:
        return len(self.moments[0])

    def moment(self, slope: float, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
        terms = weibull_terms(self.moments, self.estimator, slope)
        parts = (WeibullRanges(t.scale, t.shape, t.rate * self.seconds) for t in terms)
        return np.asarray(sum(part.moment(slope, lower, upper) for part in parts))


def spectrum_ranges(
    frequency: ArrayLike, density: ArrayLike, seconds: float, estimator: Estimator = "narrow-band"
) -> StationaryRanges:
    """The ranges in so many seconds of stress with a one-sided spectrum.

    Args:
        frequency: (f,) rising, in Hz.
        density: (f,) or (n, f), in MPa²/Hz. Its moments are taken by the trapezium rule.
        seconds: the duration.
        estimator: "narrow-band", "wirsching-light", "dirlik" or "tovo-benasciutti".
    """
    hertz, spectra = np.asarray(frequency, float), np.atleast_2d(np.asarray(density, float))
    if estimator not in ORDERS:
        raise ValueError(f"unknown estimator '{estimator}'. Choose from: {', '.join(ORDERS)}")
    if hertz.shape != spectra.shape[1:] or len(hertz) < 2 or not np.all(np.diff(hertz) > 0):
        raise ValueError("a spectrum needs two or more rising frequencies, with a density at each")
    if not (hertz[0] >= 0 and np.all(spectra >= 0) and np.isfinite(spectra).all() and seconds > 0):
        raise ValueError("frequencies, densities and the duration are finite and not negative")
    moments = {order: trapezoid(spectra * hertz**order, hertz) for order in ORDERS[estimator]}
    return StationaryRanges(moments, seconds, estimator)
