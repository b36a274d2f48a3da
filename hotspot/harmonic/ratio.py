"""A resonance found from the phases of the runs. It may lie between them, and may move."""

import numpy as np

from weldtoe.hotspot.harmonic.least_squares import (
    gram,
    monomials,
    polynomial,
    powers_up_to,
    solve,
)
from weldtoe.hotspot.harmonic.trends import Rows, Trend


def ratio_parameters(points: np.ndarray, degrees: tuple[int, int]) -> int:
    """The number of runs that `fit_ratio` needs at least."""
    return sum(len(powers_up_to(degree, points)) for degree in degrees) - 1


def fit_ratio(points: np.ndarray, responses: np.ndarray, degrees: tuple[int, int]) -> Trend:
    """|N / D| for complex polynomials N and D of these degrees, the form of a transfer function.

    A mode's D is 1 − (ω/ωn)² + 2iζω/ωn. The phase turns as a resonance is passed, so the runs
    show where it lies even if none meets it. N − response × D = 0 is linear in both (Levy, 1959).
    """
    upper_powers, lower_powers = (powers_up_to(degree, points) for degree in degrees)
    upper, lower = monomials(points, upper_powers), monomials(points, lower_powers[1:])
    ranges = np.abs(responses)
    # The linear form weighs each error by |D|, which is least at the peak. This undoes that.
    weights = (ranges + 0.1) ** 2
    mixed = -gram(upper, lower, weights * responses)
    normal = np.block(
        [
            [gram(upper, upper, weights), mixed],
            [mixed.conj().transpose(0, 2, 1), gram(lower, lower, weights * ranges**2)],
        ]
    )
    right = np.hstack([(weights * responses) @ upper.T, -(weights * ranges**2) @ lower.T])
    solution = solve(normal, right)
    numerator = solution[:, : len(upper)]
    denominator = np.hstack([np.ones((len(solution), 1)), solution[:, len(upper) :]])

    def ratio(at: np.ndarray, rows: Rows) -> np.ndarray:
        values = _squared_size(numerator[rows], monomials(at, upper_powers))
        values /= _squared_size(denominator[rows], monomials(at, lower_powers)) + 1e-20
        return np.sqrt(values, out=values)

    return ratio


def _squared_size(coefficients: np.ndarray, terms: np.ndarray) -> np.ndarray:
    return polynomial(coefficients.real, terms) ** 2 + polynomial(coefficients.imag, terms) ** 2
