"""Figures that sum up any stress ranges."""

import numpy as np
from numpy.typing import ArrayLike

from weldtoe.reliability.loads.ranges import StressRanges, count_cycles

_LOG_LIMITS = (-40.0, 24.0)
_HALVINGS = 36
_FIT_POINTS = 25


def equivalent_range(ranges: StressRanges, slope: float, cycles: float | None = None) -> np.ndarray:
    """(n,) (Σ S^m / cycles)^(1/m): the constant range that does the same damage on one slope m.

    `cycles` is by default the number that the ranges have, which gives E(S^m)^(1/m).
    """
    zero = np.zeros((len(ranges), 1))
    total = ranges.moment(slope, zero, zero + np.inf)[:, 0]
    count = count_cycles(ranges) if cycles is None else cycles
    return np.asarray((total / np.where(total == 0, 1, count)) ** (1 / slope))


def range_exceeded(ranges: StressRanges, cycles: ArrayLike) -> np.ndarray:
    """(n, k) the largest range that so many cycles reach; 0 where there are not so many.

    `cycles` is (k,) or (n, k). One cycle gives the lifetime extreme: Ayyub et al. (2002), eq. 32.
    """
    counts = np.zeros((len(ranges), 1)) + np.asarray(cycles, dtype=float)
    low, high = (np.full(counts.shape, limit) for limit in _LOG_LIMITS)
    no_limit = np.full(counts.shape, np.inf)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        reached = ranges.moment(0, np.exp(middle), no_limit) >= counts * (1 - 1e-12)
        low, high = np.where(reached, middle, low), np.where(reached, high, middle)
    return np.where(low == _LOG_LIMITS[0], 0.0, np.exp(high))


def fit_weibull(ranges: StressRanges) -> tuple[np.ndarray, np.ndarray]:
    """(n,) scale in MPa and shape; NaN with under 100 cycles, or ranges that hardly differ.

    A straight line is fitted to ln S against ln(−ln P), at probabilities of exceedance P that are
    evenly spread in their logarithm from 0.1 down to once in the life.
    """
    count = count_cycles(ranges)[:, None]
    known = count >= 100
    log_count = np.log(np.where(known, count, 100))
    minus_log_p = np.log(10) + (log_count - np.log(10)) * np.linspace(0, 1, _FIT_POINTS)
    stress = range_exceeded(ranges, count * np.exp(-minus_log_p))
    x, y = np.log(minus_log_p), np.log(np.where(known & (stress > 0), stress, np.nan))
    centred = x - x.mean(axis=1, keepdims=True)
    rise = (centred * y).sum(axis=1) / (centred**2).sum(axis=1)
    rise = np.where(rise > 0.02, rise, np.nan)
    return np.exp(y.mean(axis=1) - rise * x.mean(axis=1)), 1 / rise
