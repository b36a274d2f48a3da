"""Kleivane and Leira's surface: a product of one curve for each variable."""

from math import prod

import numpy as np

from weldtoe.hotspot.harmonic.curves import CurveKind, Curves, fit_curves
from weldtoe.hotspot.harmonic.least_squares import fit_terms, monomials, powers_up_to
from weldtoe.hotspot.harmonic.runs import Runs
from weldtoe.hotspot.harmonic.trends import Trend

_SWEEPS = 3
_MARGIN = 0.8
_EXACT = 1e-4


def choose_curves(runs: Runs, responses: np.ndarray) -> np.ndarray:
    """(n, d) the kinds of curve that best predict left-out levels; the simpler if it is close."""
    ranges = np.abs(responses)
    factors = _first_factors(runs.scaled, ranges)
    kinds = np.full((len(ranges), len(factors)), CurveKind.LINE)
    for axis, column in enumerate(runs.scaled.T):
        x, values, weights = _averaged(column, ranges, factors[:axis] + factors[axis + 1 :])
        folds = [np.isin(x, column[mask]) for mask in runs.folds(axis)]
        kept = len(x) - max((mask.sum() for mask in folds), default=len(x))
        least = np.full(len(ranges), np.inf)
        exact = _EXACT**2 * (weights * values**2).sum(axis=1)
        for kind in (kind for kind in CurveKind if kind.parameters <= kept):
            codes = np.full(len(ranges), kind)
            squares = np.zeros(len(ranges))
            for out in folds:
                curves = fit_curves(codes, x[~out], values[:, ~out], weights[:, ~out])
                squares += (weights[:, out] * (curves.at(x[out]) - values[:, out]) ** 2).sum(axis=1)
            better = (squares < _MARGIN**2 * least) & (least > exact)
            kinds[better, axis], least[better] = kind, squares[better]
    return kinds


def fit_product(points: np.ndarray, responses: np.ndarray, kinds: np.ndarray) -> Trend:
    """Fit each curve to the ranges averaged over the other variables, divided by their curves.

    On a full grid that is the paper's product of averaged curves over the grand mean. On other
    runs the curves depend on each other, so they are fitted in turn a few times.
    """
    ranges = np.abs(responses)
    factors = _first_factors(points, ranges)
    curves: dict[int, Curves] = {}
    for _ in range(1 if _is_grid(points) else _SWEEPS):
        for axis, column in enumerate(points.T):
            others = factors[:axis] + factors[axis + 1 :]
            curves[axis] = fit_curves(kinds[:, axis], *_averaged(column, ranges, others))
            levels, level = np.unique(column, return_inverse=True)
            factors[axis] = curves[axis].at(levels)[:, level]

    def product(at: np.ndarray, rows: np.ndarray | slice) -> np.ndarray:
        values = curves[0].at(at[:, 0].copy(), rows)
        for axis in range(1, len(curves)):
            values *= curves[axis].at(at[:, axis].copy(), rows)
        return values

    return product


def _is_grid(points: np.ndarray) -> bool:
    return prod(len(np.unique(column)) for column in points.T) == len(points)


def _first_factors(points: np.ndarray, ranges: np.ndarray) -> list[np.ndarray]:
    """For each variable, a first guess at its curve's (n, runs) values."""
    if _is_grid(points):
        return [np.ones(ranges.shape)] * points.shape[1]
    powers = powers_up_to(2, points, mixed=False)
    terms = monomials(points, powers)
    coefficients = fit_terms(terms, np.log(np.maximum(ranges, 1e-12)), ranges)
    return [np.exp(np.clip(coefficients[:, own] @ terms[own], -20, 20)) for own in powers.T > 0]


def _averaged(
    column: np.ndarray, ranges: np.ndarray, others: list[np.ndarray]
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A variable's levels, and (n, levels) the values and weights for its curve."""
    levels, level = np.unique(column, return_inverse=True)
    members = np.eye(len(levels))[level]
    weights = prod(others, start=np.ones(ranges.shape)) @ members
    weights += 1e-9 * weights.max(axis=1, keepdims=True) + 1e-30
    return levels, ranges @ members / weights, weights
