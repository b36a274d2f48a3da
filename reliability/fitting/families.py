"""The two standard distributions of a logarithm, and a censored regression with either."""

from collections.abc import Callable
from dataclasses import dataclass
from math import log, pi

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_ndtr

Function = Callable[[np.ndarray], np.ndarray]


@dataclass(frozen=True, eq=False)
class Family:
    """A distribution with location 0 and scale 1.

    Attributes:
        score: the derivative of `log_pdf`.
        marks: rising values between which the density is smooth, and beyond which it is negligible.
    """

    log_pdf: Function
    log_sf: Function
    score: Function
    marks: np.ndarray

    def log_term(self, z: np.ndarray, censored: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """ln of the density, or of the survival in the censored rows; and its derivative."""
        value, slope = self.log_pdf(z), self.score(z)
        if censored.any():
            beyond = self.log_sf(z[censored])
            slope[censored] = -np.exp(value[censored] - beyond)
            value[censored] = beyond
        return value, slope


def _exp(z: np.ndarray) -> np.ndarray:
    return np.exp(np.minimum(z, 30))


NORMAL = Family(
    lambda z: -(z * z + log(2 * pi)) / 2,
    lambda z: log_ndtr(-z),
    np.negative,
    np.array([-7.5, -4.5, -2.2, 0, 2.2, 4.5, 7.5]),
)
SMALLEST_EXTREME = Family(
    lambda z: np.minimum(z, 30) - _exp(z),
    lambda z: -_exp(z),
    lambda z: 1 - _exp(z),
    np.array([-26, -14, -7.5, -3.5, -1, 0.7, 2, 3.3]),
)
FAMILIES = {"normal": NORMAL, "sev": SMALLEST_EXTREME}


def censored_regression(
    terms: np.ndarray, values: np.ndarray, censored: np.ndarray, family: Family
) -> tuple[np.ndarray, float, float]:
    """The b, σ and log-likelihood of values = terms · b + σ ε, by maximum likelihood.

    `terms` is (n, p). A censored value is a lower bound. The likelihood is concave in b / σ and
    1 / σ, so the search cannot stop at a local maximum.
    """
    first = np.linalg.lstsq(terms, values, rcond=None)[0]
    residuals = values - terms @ first
    spread, failures = residuals.std(), np.count_nonzero(~censored)
    basis, triangle = np.linalg.qr(terms / np.sqrt(len(values)))
    columns = np.column_stack([-basis * np.sqrt(len(values)), residuals / spread])

    def cost(point: np.ndarray) -> tuple[float, np.ndarray]:
        value, slope = family.log_term(columns @ point, censored)
        gradient = slope @ columns
        gradient[-1] += failures / point[-1]
        return -(value.sum() + failures * log(point[-1])), -gradient

    start = np.append(np.zeros(len(first)), min(1, 3 / np.abs(columns[:, -1]).max()))
    bounds = [(None, None)] * len(first) + [(1e-6, 1e6)]
    options = {"ftol": 1e-14, "gtol": 1e-9}
    found = minimize(cost, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
    sigma = spread / found.x[-1]
    coefficients = first + sigma * np.linalg.solve(triangle, found.x[:-1])
    return coefficients, float(sigma), float(-found.fun - failures * log(spread))
