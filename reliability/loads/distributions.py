"""The six distributions of stress ranges in Ayyub et al. (2002), with E(S^m) in closed form."""

from dataclasses import dataclass
from math import exp, isfinite, lgamma, log, log1p, sqrt

import numpy as np
from scipy.special import betainc, ndtr

from weldtoe.reliability.loads.ranges import StressRanges
from weldtoe.reliability.loads.weibull import WeibullRanges, gamma_between

PARAMETERS = {
    "weibull": ("scale", "shape"),
    "exponential": ("mean",),
    "rayleigh": ("rms",),
    "shifted-exponential": ("lower", "mean"),
    "lognormal": ("mean", "std"),
    "beta": ("upper", "mean", "std"),
}
# Beyond this ratio of shift to spread, the closed form leaves the floating-point range.
_LARGEST_SHIFT = 500


def distributed_ranges(name: str, cycles: float, **parameters: float) -> StressRanges:
    """So many cycles of one hot spot, from a named distribution with its parameters in MPa.

    The names and parameters: weibull (scale, shape), exponential (mean), rayleigh (rms, the root
    of the mean square range), shifted-exponential (lower, mean), lognormal (mean, std), and beta,
    which lies between 0 and an upper end (upper, mean, std).
    """
    if name not in PARAMETERS:
        raise ValueError(f"unknown distribution '{name}'. Choose from: {', '.join(PARAMETERS)}")
    if set(parameters) != set(PARAMETERS[name]):
        raise ValueError(f"the {name} distribution takes {' and '.join(PARAMETERS[name])}")
    if not all(value > 0 and isfinite(value) for value in (cycles, *parameters.values())):
        raise ValueError("the cycles and the parameters are finite and above zero")
    match name, [parameters[key] for key in PARAMETERS[name]]:
        case "weibull", [scale, shape]:
            return WeibullRanges(np.array([scale], float), shape, cycles)
        case "exponential" | "rayleigh", [scale]:
            return WeibullRanges(np.array([scale], float), 2 if name == "rayleigh" else 1, cycles)
        case "shifted-exponential", [lower, mean]:
            if (mean - lower) * _LARGEST_SHIFT < lower:
                raise ValueError("the mean must lie at least 0.2 % above the lower end")
            return _ShiftedExponential(cycles, lower, mean - lower)
        case "lognormal", [mean, std]:
            variance = log1p((std / mean) ** 2)
            return _LogNormal(cycles, log(mean) - variance / 2, sqrt(variance))
    upper, mean, std = (parameters[key] for key in PARAMETERS["beta"])
    size = mean * (upper - mean) / std**2 - 1
    if size <= 0:
        raise ValueError("a beta distribution needs std² below mean × (upper − mean)")
    return _Beta(cycles, upper, size * mean / upper, size * (1 - mean / upper))


@dataclass(frozen=True)
class _Single:
    cycles: float

    def __len__(self) -> int:
        return 1


@dataclass(frozen=True)
class _ShiftedExponential(_Single):
    """E(S^m) = e^(a/λ) λ^m Γ(1 + m, a/λ), which holds for a slope that is not whole too."""

    shift: float
    spread: float

    def moment(self, slope: float, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
        start, end = (np.maximum(limit, self.shift) / self.spread for limit in (lower, upper))
        share = gamma_between(1 + slope, start, end) * exp(self.shift / self.spread)
        return self.cycles * exp(slope * log(self.spread) + lgamma(1 + slope)) * share


@dataclass(frozen=True)
class _LogNormal(_Single):
    """E(S^m) = exp(m λ + m² ζ² / 2)."""

    log_mean: float
    log_sd: float

    def moment(self, slope: float, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
        centre = self.log_mean + slope * self.log_sd**2
        with np.errstate(divide="ignore"):
            start, end = ((np.log(limit) - centre) / self.log_sd for limit in (lower, upper))
        share = np.where(start > 0, ndtr(-start) - ndtr(-end), ndtr(end) - ndtr(start))
        return np.asarray(self.cycles * np.exp(slope * (self.log_mean + centre) / 2) * share)


@dataclass(frozen=True)
class _Beta(_Single):
    """E(S^m) = S0^m Γ(m + q) Γ(q + r) / (Γ(q) Γ(m + q + r))."""

    top: float
    q: float
    r: float

    def moment(self, slope: float, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
        q, r = self.q + slope, self.r
        start, end = (np.minimum(limit / self.top, 1) for limit in (lower, upper))
        share = np.where(
            start > q / (q + r),
            betainc(r, q, 1 - start) - betainc(r, q, 1 - end),
            betainc(q, r, end) - betainc(q, r, start),
        )
        log_ratio = lgamma(q) + lgamma(self.q + r) - lgamma(self.q) - lgamma(q + r)
        return np.asarray(self.cycles * self.top**slope * exp(log_ratio) * share)
