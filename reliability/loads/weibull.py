"""Weibull-distributed stress ranges: P(S > s) = exp(−(s / scale) ** shape)."""

from dataclasses import dataclass
from math import lgamma, log, log10
from typing import Any

import numpy as np
from scipy.special import gammainc, gammaincc

SECONDS_PER_YEAR = 31.557e6


@dataclass(frozen=True, eq=False)
class WeibullRanges:
    """One Weibull distribution for each hot spot, or a mixture of j of them.

    Attributes:
        scale: (n,) or (n, j), in MPa. Zero means no stress.
        shape: a number, or (j,). 2 is the Rayleigh distribution.
        cycles: a number, or an array that broadcasts against `scale`.
    """

    scale: np.ndarray
    shape: float | np.ndarray
    cycles: float | np.ndarray

    def __len__(self) -> int:
        return len(self.scale)

    # Internal.
    @property
    def differs_by_scale_alone(self) -> bool:
        """Whether all hot spots have one distribution, each multiplied by its own number."""
        return self.scale.ndim == 1 and np.ndim(self.cycles) == 0

    def moment(self, slope: float, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
        """n q^m [γ(1 + m/h, (upper/q)^h) − γ(1 + m/h, (lower/q)^h)], summed over the mixture."""
        scales = np.atleast_2d(self.scale.T)
        counts = np.atleast_2d(np.broadcast_to(self.cycles, self.scale.shape).T)
        shapes = np.broadcast_to(self.shape, len(scales))
        total = np.zeros(np.shape(lower))
        for scale, shape, count in zip(scales[..., None], shapes, counts[..., None], strict=True):
            order = 1 + slope / shape
            safe = np.where(scale == 0, 1.0, scale)
            with np.errstate(over="ignore", divide="ignore"):
                share = gamma_between(order, (lower / safe) ** shape, (upper / safe) ** shape)
                term = np.exp(slope * np.log(safe) + lgamma(order) + np.log(share))
            total += np.where(scale == 0, 0.0, count * term)
        return total


def gamma_between(order: float, start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """The gamma distribution's share between two points, taken from the tail that keeps digits."""
    if not start.any():
        return np.asarray(gammainc(order, end))
    if np.isinf(end).all():
        return np.asarray(gammaincc(order, start))
    start, end = np.broadcast_arrays(start, end)
    high = start > order
    share = np.empty(start.shape)
    share[high] = gammaincc(order, start[high]) - gammaincc(order, end[high])
    share[~high] = gammainc(order, end[~high]) - gammainc(order, start[~high])
    return np.maximum(share, 0)


def weibull_scale(stress_range: Any, exceedance: float, shape: float) -> Any:
    """The scale at which this share of the cycles exceeds the given range."""
    return stress_range / (-log(exceedance)) ** (1 / shape)


def shape_from_length(length: float) -> float:
    """DNV-CG-0129's shape for a ship of this rule length in m: 2.21 − 0.54 log10 L."""
    return 2.21 - 0.54 * log10(length)


def cycles_from_length(length: float, years: float, time_at_sea: float) -> float:
    """DNV-CG-0129's number of wave cycles, at 1 / (4 log10 L) a second while at sea."""
    return SECONDS_PER_YEAR * years * time_at_sea / (4 * log10(length))
