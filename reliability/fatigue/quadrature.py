"""The failure integral over the resistance R, for every hot spot of a damage table.

A weld fails when D(θ) > R. With x(y) the inverse of y = ln D(e^x), and ln R = μ + σu,

    PoF = ∫ P(ln θ > x(μ + σu)) φ(u) du,

which is summed by the trapezium rule. Nothing is sampled.
"""

from collections.abc import Callable
from math import hypot

import numpy as np
from scipy.special import ndtri

from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.fatigue.damage_table import NO_DAMAGE, DamageTable
from weldtoe.reliability.fatigue.stress_factor import stress_factor
from weldtoe.reliability.fatigue.uncertainty import Uncertainty

LARGEST_BETA = 40.0
"""Its PoF is zero in floating point."""

_SMALLEST_BETA = -8.5
_LARGEST_STEP = 0.1
_REACH = 5.5
_SCAN = np.arange(-38.0, 0.5)
_VALUES_AT_A_TIME = 200_000
_MOST_ITERATIONS = 80


class FailureIntegral:
    """The quadrature for one curve's scatter and one set of uncertainties.

    Attributes:
        core: the range of ln θ that holds all the probability that matters.
    """

    def __init__(self, curve: SNCurve, uncertainty: Uncertainty) -> None:
        self._mean, self._sd = uncertainty.resistance(curve)
        factors = (uncertainty.global_model, uncertainty.local_model)
        self._cov = uncertainty.stress_cov
        self._spread = hypot(self._sd, curve.slopes[0] * self._cov)
        if not self._spread:
            raise ValueError("a PoF needs some scatter, in the curve or in the uncertainties")
        self._factor = stress_factor(*factors) if self._cov else None
        self.core = (max(self.theta_exceeded_by(0.995), -1.5), self.theta_exceeded_by(1e-12))
        self._step = _LARGEST_STEP
        if self._factor and self._sd:
            self._step = min(self._step, self._factor.width * min(curve.slopes) / (4 * self._sd))

    def theta_exceeded_by(self, probability: float) -> float:
        """The ln θ that is exceeded with this probability."""
        return self._factor.exceeded_by(probability) if self._factor else 0.0

    def levels(self, target: float) -> tuple[float, float]:
        """The range of ln R that matters at a PoF near the target."""
        lowest, highest = self._mean + self._sd * self._nodes_for(target)[[0, -1]]
        return lowest, highest

    def beta(self, table: DamageTable) -> np.ndarray:
        """(n,) reliability index."""
        if not self._factor:
            beta = (self._mean - table.unscaled) / self._sd
            return np.clip(beta, _SMALLEST_BETA, LARGEST_BETA)
        rows = np.arange(len(table.unscaled))
        # The nodes are centred where the integrand peaks, however far into the tail that is.
        scan = self._terms(table, rows, np.tile(_SCAN, (len(rows), 1)), 0.0, 0.0)
        centre = np.round(_SCAN[np.argmax(scan, axis=1)] / self._step) * self._step
        zero = np.zeros(len(rows))
        return self._beta(table, rows, self._nodes(-_REACH, _REACH), centre, zero, zero)

    def damage_at_target(self, table: DamageTable, target: float) -> np.ndarray:
        """(n,) ln of the damage D(θ)/R that is exceeded with the target probability.

        The life reached with the target PoF is the assessed life divided by that damage.
        """
        beta = -ndtri(target)
        if not self._factor:
            level = table.unscaled - self._mean + beta * self._sd
            return np.where(table.unscaled > NO_DAMAGE, level, NO_DAMAGE)
        nodes = self._nodes_for(target)

        def margin(level: np.ndarray, rows: np.ndarray) -> np.ndarray:
            return self._beta(table, rows, nodes, 0 * level, level, 0 * level) - beta

        rows = np.arange(len(table.unscaled))
        onset = table.log_theta(np.full((len(rows), 1), NO_DAMAGE + 50), rows)[:, 0]
        for_ever = table.unloaded | (onset >= self.theta_exceeded_by(target))
        start = np.where(table.unscaled > NO_DAMAGE + 50, table.unscaled, 0.0)
        level = np.full(len(rows), NO_DAMAGE)
        rows = rows[~for_ever]
        guess = start[rows] - self._mean + beta * self._spread
        level[rows] = _rising_root(margin, rows, guess, 1 / self._spread, -NO_DAMAGE)
        return level

    def allowable(self, table: DamageTable, target: float) -> np.ndarray:
        """(n,) ln of the factor on stress that brings the PoF to the target."""
        beta = -ndtri(target)
        rows = np.arange(len(table.unscaled))
        weak = np.full((len(rows), 1), self._mean - beta * self._sd)
        guess = table.log_theta(weak, rows)[:, 0]
        if not self._factor:
            return guess
        nodes = self._nodes_for(target)

        def excess(shift: np.ndarray, rows: np.ndarray) -> np.ndarray:
            return beta - self._beta(table, rows, nodes, 0 * shift, 0 * shift, shift)

        return _rising_root(excess, rows, guess, 1 / self._cov, 60.0)

    def _nodes(self, lowest: float, highest: float) -> np.ndarray:
        return self._step * np.arange(np.floor(lowest / self._step), highest / self._step + 1)

    def _nodes_for(self, target: float) -> np.ndarray:
        beta = -ndtri(target)
        return self._nodes(-hypot(max(beta, 0), 4.5), hypot(min(beta, 0), 4.5))

    def _beta(
        self,
        table: DamageTable,
        rows: np.ndarray,
        nodes: np.ndarray,
        centre: np.ndarray,
        level: np.ndarray,
        shift: np.ndarray,
    ) -> np.ndarray:
        """β with R multiplied by e^level and the stress by e^shift."""
        total = np.empty(len(rows))
        size = _VALUES_AT_A_TIME // len(nodes) + 1
        for start in range(0, len(rows), size):
            part = slice(start, start + size)
            u = centre[part, None] + nodes
            terms = self._terms(table, rows[part], u, level[part, None], shift[part, None])
            total[part] = terms.sum(axis=1)
        pof = np.minimum(total * self._step / np.sqrt(2 * np.pi), 1)
        return np.clip(-ndtri(pof), _SMALLEST_BETA, LARGEST_BETA)

    def _terms(
        self,
        table: DamageTable,
        rows: np.ndarray,
        u: np.ndarray,
        level: float | np.ndarray,
        shift: float | np.ndarray,
    ) -> np.ndarray:
        assert self._factor
        x = table.log_theta(level + self._mean + self._sd * u, rows)
        return self._factor.exceedance(x - shift) * np.exp(-(u**2) / 2)


def _rising_root(
    function: Callable[[np.ndarray, np.ndarray], np.ndarray],
    rows: np.ndarray,
    guess: np.ndarray,
    slope: float,
    limit: float,
) -> np.ndarray:
    """Roots within ±limit by the secant method, halving the bracket where a step leaves it."""
    root = np.full(len(rows), np.nan)
    open_ = np.arange(len(rows))
    at = np.clip(guess, -limit, limit)
    low, high, slopes = (np.full(len(rows), value) for value in (-limit, limit, slope))
    value = function(at, rows)
    for iteration in range(_MOST_ITERATIONS):
        low, high = np.where(value < 0, at, low), np.where(value < 0, high, at)
        step = at - value / np.maximum(slopes, 1e-12)
        trusted = (low <= step) & (step <= high) & (iteration < 8 or iteration % 2 == 0)
        step = np.where(trusted, step, (low + high) / 2)
        done = np.abs(step - at) < 1e-5
        root[open_[done]] = step[done]
        open_, at, step, value, low, high = (a[~done] for a in (open_, at, step, value, low, high))
        if not open_.size:
            break
        new = function(step, rows[open_])
        slopes, at, value = (new - value) / (step - at), step, new
    return root
