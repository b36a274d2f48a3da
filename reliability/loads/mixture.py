"""Thousands of Weibull distributions of one shape, gathered on a lattice of scales.

D(θ) is wanted at dozens of θ, and an incomplete gamma function for each θ, heading and sea state
would take all the time. So each distribution is shared among the three nearest lattice scales by a
quadratic B-spline. That widens every scale alike, by a known factor on each moment, which is
divided out. The partial moments of all hot spots are then one matrix product.
"""

from functools import lru_cache
from math import lgamma

import numpy as np
from numba import njit
from scipy.special import gammainc, gammaincc

_STEP = 0.02
_SCALES = 450
"""Scales more than e^9 times smaller than the largest are raised to that."""

_LIMIT_STEP = 0.06
_LOWEST_LIMIT = -16.0
_FLOOR = 1e-200
_MOST_TABLES_KEPT = 16


def gather(scale: np.ndarray, cycles: np.ndarray, top: np.ndarray, lattice: np.ndarray) -> None:
    """Add (j, n, k) distributions to an (n, nodes) lattice, whose (n,) `top` no scale exceeds."""
    with np.errstate(divide="ignore"):
        depth = np.log(top[:, None] / scale)
    _share_out(depth, cycles, lattice)


def empty_lattice(count: int) -> np.ndarray:
    return np.zeros((count, _SCALES + 3))


@njit(cache=True)
def _share_out(depth: np.ndarray, cycles: np.ndarray, lattice: np.ndarray) -> None:
    for spot in range(depth.shape[1]):
        nodes = lattice[spot]
        for group in range(depth.shape[0]):
            for member in range(depth.shape[2]):
                below = depth[group, spot, member]
                # No scale, no ranges.
                if below < np.inf:
                    position = min(max(below / _STEP, 0.0), _SCALES) + 0.5
                    node = np.uint32(position)
                    t, half = position - node, 0.5 * cycles[group, spot, member]
                    before, after = half * (1 - t) * (1 - t), half * t * t
                    nodes[node] += before
                    nodes[node + np.uint32(1)] += 2 * half - before - after
                    nodes[node + np.uint32(2)] += after


class LatticeRanges:
    """The ranges of a lattice that `gather` has filled with distributions of this shape."""

    def __init__(self, lattice: np.ndarray, top: np.ndarray, shape: float) -> None:
        self._lattice, self._top, self._shape = lattice, top[:, None], shape
        self._tables: dict[tuple[float, bool], np.ndarray] = {}

    def __len__(self) -> int:
        return len(self._top)

    def moment(self, slope: float, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
        if not lower.any():
            share = self._tail(slope, upper, above=False)
        elif np.isinf(upper).all():
            share = self._tail(slope, lower, above=True)
        else:
            below = [self._tail(slope, limit, above=False) for limit in (lower, upper)]
            above = [self._tail(slope, limit, above=True) for limit in (lower, upper)]
            share = np.where(below[1] < above[0], below[1] - below[0], above[0] - above[1])
        return np.asarray(self._top**slope * np.maximum(share, 0))

    def _tail(self, slope: float, limit: np.ndarray, above: bool) -> np.ndarray:
        """The moment on one side of the limit, by a cubic through its logarithm at four limits."""
        if (slope, above) not in self._tables:
            if len(self._tables) == _MOST_TABLES_KEPT:
                self._tables.clear()
            table = self._lattice @ _kernel(self._shape, slope, above)
            self._tables[slope, above] = np.log(table + 1e-300)
        table = self._tables[slope, above]
        with np.errstate(divide="ignore"):
            position = (np.log(limit / self._top) - _LOWEST_LIMIT) / _LIMIT_STEP
        last = table.shape[1] - 3
        cell = np.clip(position, 1, last).astype(int)
        t = np.clip(position - cell, 0, 1)
        place = cell + table.shape[1] * np.arange(len(table))[:, None]
        a, b, c, d = (table.ravel()[place + shift] for shift in (-1, 0, 1, 2))
        cubic, square = (d - a) / 6 + (b - c) / 2, (a + c) / 2 - b
        value = b + t * (c - b - square - cubic + t * (square + t * cubic))
        value = np.clip(value, np.minimum(b, c), np.maximum(b, c))
        if not above:
            # Far below every scale, the moment grows as a power of the limit.
            value += (slope + self._shape) * _LIMIT_STEP * np.minimum(position - 1, 0)
        return np.where((value > -400) & ~(above & np.isinf(limit)), np.exp(value), 0.0)


@lru_cache(maxsize=32)
def _kernel(shape: float, slope: float, above: bool) -> np.ndarray:
    """(scales, limits) the moment of one cycle on one side of each limit, with a top scale of 1."""
    log_scales = _STEP * (1 - np.arange(_SCALES + 3))[:, None]
    log_limits = np.arange(_LOWEST_LIMIT, 6.5 / shape + 0.2, _LIMIT_STEP)
    order, half = 1 + slope / shape, slope * _STEP / 2
    widening = (np.sinh(half) / half) ** 3 if half else 1.0
    share = (gammaincc if above else gammainc)(order, np.exp(shape * (log_limits - log_scales)))
    kernel = share * np.exp(slope * log_scales + lgamma(order)) / widening
    # Subnormal numbers would slow the matrix product tenfold.
    return np.asarray(np.maximum(kernel, _FLOOR))
