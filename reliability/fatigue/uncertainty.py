"""The model uncertainties of a fatigue assessment, after Deul et al. (2023), Table 1."""

import re
from dataclasses import dataclass
from math import hypot, log, log1p, sqrt
from typing import Literal

import numpy as np

from weldtoe.reliability.curves.curve import SNCurve

TARGET_LIMITS = (1e-12, 0.999)
"""The target PoFs that can be worked to."""


@dataclass(frozen=True)
class Factor:
    """A random factor on stress with mean 1. A negative value counts as its absolute value."""

    distribution: Literal["normal", "lognormal"] = "normal"
    cov: float = 0.0

    def __post_init__(self) -> None:
        if self.distribution not in ("normal", "lognormal"):
            raise ValueError("a factor on stress is normal or lognormal")
        if not (self.cov == 0 or 0.01 <= self.cov <= 1):
            raise ValueError("the CoV of a factor on stress is 0, or between 0.01 and 1")

    def log_value(self, u: np.ndarray) -> np.ndarray:
        """ln |θ| at the standard normal values u."""
        if self.distribution == "normal":
            return np.log(np.maximum(np.abs(1 + self.cov * u), 1e-12))
        variance = log1p(self.cov**2)
        return sqrt(variance) * u - variance / 2


@dataclass(frozen=True)
class Uncertainty:
    """Two factors on stress, and the CoV of the log-normal Miner sum at failure, of mean 1."""

    global_model: Factor = Factor()
    local_model: Factor = Factor()
    miner_cov: float = 0.0

    def __post_init__(self) -> None:
        if not 0 <= self.miner_cov <= 2:
            raise ValueError("the CoV of the Miner sum lies between 0 and 2")

    @property
    def stress_cov(self) -> float:
        """The two factors' CoVs, added in quadrature."""
        return hypot(self.global_model.cov, self.local_model.cov)

    def resistance(self, curve: SNCurve) -> tuple[float, float]:
        """The mean and standard deviation of ln R, where failure is design damage above R.

        The curve's scatter moves all its pieces along the life axis, so it merges with the Miner
        sum into this one log-normal variable.
        """
        miner = log1p(self.miner_cov**2)
        scatter = curve.log_sd * log(10)
        return curve.mean_offset * log(10) - miner / 2, sqrt(miner + scatter**2)


UNCERTAINTY_SETS = {
    "DNV-1": Uncertainty(Factor("normal", 0.20), Factor("normal", 0.10), 0.30),
    "DNV-2": Uncertainty(Factor("normal", 0.15), Factor("normal", 0.05), 0.30),
    "DNV-3": Uncertainty(Factor("normal", 0.25), Factor(), 0.30),
    "JCSS": Uncertainty(Factor("lognormal", 0.10), Factor("lognormal", 0.20), 0.30),
    "Reference": Uncertainty(),
}


def uncertainty_set(name: str) -> Uncertainty:
    """One of the named sets. Case and separators do not matter."""
    for known, uncertainty in UNCERTAINTY_SETS.items():
        if re.sub(r"[\W_]", "", name).upper() == known.replace("-", "").upper():
            return uncertainty
    raise ValueError(
        f"unknown uncertainty set '{name}'. Choose from: {', '.join(UNCERTAINTY_SETS)}"
    )
