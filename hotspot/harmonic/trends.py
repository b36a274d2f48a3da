"""The smooth part of a response surface, and the plainest kinds of it.

A trend is fitted to (n, runs) responses at (runs, d) points scaled from −1 to 1. A response is
complex: its size is the range over the hot spot's largest, and its angle is the stress's phase.
"""

from collections.abc import Callable

import numpy as np

from weldtoe.hotspot.harmonic.least_squares import fit_terms, monomials, polynomial, powers_up_to

Rows = np.ndarray | slice

Trend = Callable[[np.ndarray, Rows], np.ndarray]
"""(rows, k) values at (k, d) scaled points, in the precision of the points."""

TrendFit = Callable[[np.ndarray, np.ndarray], Trend]
"""Fits a trend to points and responses."""


def fit_quadratic(points: np.ndarray, responses: np.ndarray) -> Trend:
    """A polynomial of the second degree, with the products of the variables."""
    powers = powers_up_to(2, points)
    weights = np.ones(responses.shape)
    coefficients = fit_terms(monomials(points, powers), np.abs(responses), weights)
    return lambda at, rows: polynomial(coefficients[rows], monomials(at, powers))


def fit_constant(points: np.ndarray, responses: np.ndarray) -> Trend:
    """The mean, which leaves the whole shape to interpolation."""
    mean = np.abs(responses).mean(axis=1, keepdims=True)
    return lambda at, rows: np.repeat(mean[rows].astype(at.dtype), len(at), axis=1)
