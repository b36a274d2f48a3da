"""The search for the likeliest random fatigue limit model, and for each parameter's interval.

A point of the search is (beta0, beta1, ln sigma, mu_limit, ln sigma_limit).
"""

from dataclasses import dataclass
from functools import cached_property
from math import exp, log, sqrt
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from weldtoe.reliability.fitting.families import FAMILIES, censored_regression
from weldtoe.reliability.fitting.limit_model import Form, RandomLimitModel
from weldtoe.reliability.fitting.specimens import FatigueTests

SIGMA, SIGMA_LIMIT = 2, 4
# The median limit as a share of the lowest range that broke a specimen, and its scatter.
_STARTS = ((0.3, 0.3), (0.6, 0.03), (0.7, 0.2), (0.9, 0.02), (0.9, 0.1), (1.1, 0.15))
# Keeps the first step modest in a parameter about which the tests say little.
_RESTRAINT = np.array([1e-3, 0.05, 1, 1, 1])
_PROFILE_TOLERANCE = 2e-3
_MOST_PROFILE_STEPS = 40


class Peak(NamedTuple):
    value: float
    point: np.ndarray


@dataclass(frozen=True, eq=False)
class LimitSearch:
    """The log-likelihood of some tests, with the density of ln N."""

    tests: FatigueTests
    form: Form

    @cached_property
    def bounds(self) -> np.ndarray:
        """(5, 2) the ends of the search. An estimate at one is not identified."""
        stress = np.log(self.tests.stress_range)
        limit = (stress.min() - 5, stress.max() + 1)
        return np.array([(-50, 400), (0.05, 40), np.log([0.003, 5]), limit, np.log([3e-4, 2])])

    def model(self, point: np.ndarray) -> RandomLimitModel:
        beta0, beta1, sigma, mu_limit, sigma_limit = map(float, point)
        return RandomLimitModel(beta0, beta1, exp(sigma), mu_limit, exp(sigma_limit), self.form)

    def summit(self) -> Peak:
        """The highest of the maxima reached from starts that span the possible limits."""
        tests, broken = self.tests, ~self.tests.runout
        lowest, life = tests.stress_range[broken].min(), np.log(tests.cycles[broken])
        peaks = []
        for share, scatter in _STARTS:
            excess = np.log(tests.stress_range[broken] - min(share, 0.9) * lowest)
            slope, intercept = np.polyfit(excess, life, 1)
            sigma = max(np.std(life - intercept - slope * excess), 0.05)
            start = [intercept, -slope, log(sigma), log(share * lowest), log(scatter)]
            peaks.append(self.climb(np.array(start)))
        return self.climb(max(peaks, key=lambda peak: peak.value).point, tolerance=1e-10)

    def without_limit(self) -> float:
        """The highest log-likelihood of a straight line."""
        tests = self.tests
        terms = np.column_stack([np.ones(len(tests)), np.log(tests.stress_range)])
        life, family = np.log(tests.cycles), FAMILIES[self.form]
        return censored_regression(terms, life, tests.runout, family)[2]

    def climb(self, start: np.ndarray, held: int | None = None, tolerance: float = 1e-6) -> Peak:
        """The nearest maximum, with one parameter held if asked.

        The parameters are strongly correlated, so the search runs along axes that the spread of
        the tests' gradients at the start makes independent.
        """
        low, high = self.bounds.T
        start = np.clip(start, low, high)
        free = np.arange(5) != held
        scores = self._terms(start)[1][:, free]
        spreads, directions = np.linalg.eigh(scores.T @ scores + np.diag(_RESTRAINT[free]))
        axes = np.zeros((5, len(spreads)))
        axes[free] = directions / np.sqrt(np.maximum(spreads, 1e-12 * spreads[-1]))

        def cost(step: np.ndarray) -> tuple[float, np.ndarray]:
            values, gradients = self._terms(np.clip(start + axes @ step, low, high))
            return -values.sum(), -gradients.sum(axis=0) @ axes

        walls, room = np.vstack([axes[free], -axes[free]]), np.array([start - low, high - start])
        room = room[:, free].ravel()
        inside = {"type": "ineq", "fun": lambda step: room + walls @ step, "jac": lambda _: walls}
        options = {"ftol": tolerance, "maxiter": 150}
        origin = np.zeros(len(spreads))
        found = minimize(
            cost, origin, jac=True, method="SLSQP", constraints=inside, options=options
        )
        return Peak(-float(found.fun), np.clip(start + axes @ found.x, low, high))

    def interval_end(self, summit: Peak, index: int, side: int, drop: float) -> float | None:
        """Where the profile likelihood has fallen by `drop`, below (−1) or above (1) the summit.

        None if it never falls so far.
        """
        centre, goal = summit.point[index], sqrt(2 * drop)
        reach = abs(self.bounds[index, (side + 1) // 2] - centre)
        scores = self._terms(summit.point)[1]
        spread = np.linalg.inv(scores.T @ scores + np.diag(_RESTRAINT))[index]
        # The root of twice the fall is almost linear in the distance.
        near, near_root, far, far_root = 0.0, 0.0, np.inf, np.inf
        point, trend = summit.point, side * spread / spread[index]
        distance = min(sqrt(spread[index]), reach)
        for _ in range(_MOST_PROFILE_STEPS):
            start = point + trend * (distance - near)
            start[index] = centre + side * distance
            peak = self.profile(start, index, summit.value - drop)
            root = sqrt(2 * max(summit.value - peak.value, 0))
            if abs(root - goal) < _PROFILE_TOLERANCE or far - near < 1e-5:
                break
            if root > goal:
                far, far_root = distance, root
            elif distance >= reach:
                return None
            else:
                trend = (peak.point - point) / (distance - near)
                near, near_root, point = distance, root, peak.point
            if np.isinf(far):
                distance = min(near * min(1.02 * goal / max(near_root, 1e-9), 2.5), reach)
            else:
                share = (goal - near_root) / (far_root - near_root)
                distance = near + (far - near) * min(max(share, 0.05), 0.95)
        return float(centre + side * distance)

    def profile(self, start: np.ndarray, held: int, enough: float) -> Peak:
        """The maximum with one parameter held. Below `enough`, other starts are tried.

        The likelihood is flat in the logarithm of a scatter near zero, which can trap the search.
        """
        peak = self.climb(start, held)
        for index, trap, fresh in ((SIGMA, 0.05, 0.25), (SIGMA_LIMIT, 0.01, 0.05)):
            if index != held and peak.point[index] < log(trap) and peak.value < enough + 0.1:
                again = peak.point.copy()
                again[index] = log(fresh)
                peak = max(peak, self.climb(again, held), key=lambda each: each.value)
        return peak

    def _terms(self, point: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        tests = self.tests
        stress, life = np.log(tests.stress_range), np.log(tests.cycles)
        return self.model(point).log_terms(stress, life, tests.runout)
