"""The distribution of x = ln θ, where θ is the product of the two factors on stress."""

from dataclasses import dataclass
from functools import lru_cache
from math import hypot, log1p, sqrt

import numpy as np
from scipy.special import ndtr

from weldtoe.reliability.fatigue.uncertainty import Factor

_GRID = np.sinh(np.linspace(-4.0, 4.5, 3000))
_NODES = np.arange(-8.0, 30.0, 0.25)


@dataclass(frozen=True, eq=False)
class StressFactor:
    """ln P(ln θ > x), tabulated at rising x. `width` is the least change of x that matters."""

    x: np.ndarray
    log_exceedance: np.ndarray
    width: float

    def exceedance(self, x: np.ndarray) -> np.ndarray:
        """P(ln θ > x)."""
        return np.exp(np.interp(x, self.x, self.log_exceedance))

    def exceeded_by(self, probability: float) -> float:
        """The x that is exceeded with this probability."""
        return float(np.interp(-np.log(probability), -self.log_exceedance, self.x))


@lru_cache(maxsize=64)
def stress_factor(first: Factor, second: Factor) -> StressFactor:
    """Integrate the wider factor's exact tail over the narrower. One of them must vary."""
    narrow, wide = sorted((first, second), key=lambda factor: factor.cov)
    cov = hypot(narrow.cov, wide.cov)
    x = cov * _GRID
    nodes = _NODES if narrow.cov else np.zeros(1)
    weights = np.exp(-(nodes**2) / 2)
    tail = _exceedance(wide, x[:, None] - narrow.log_value(nodes)) @ (weights / weights.sum())
    with np.errstate(divide="ignore"):
        logs = np.minimum.accumulate(np.clip(np.log(tail), -800, 0))
    # In logarithms a normal factor narrows towards its upper tail.
    return StressFactor(x, logs, cov / (1 + 5 * cov))


def _exceedance(factor: Factor, x: np.ndarray) -> np.ndarray:
    if factor.distribution == "lognormal":
        variance = log1p(factor.cov**2)
        return np.asarray(ndtr(-(x + variance / 2) / sqrt(variance)))
    value = np.exp(x)
    return np.asarray(ndtr((1 - value) / factor.cov) + ndtr((-1 - value) / factor.cov))
