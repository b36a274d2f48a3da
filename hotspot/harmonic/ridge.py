"""A resonance found from the ranges alone: a ridge that may lie between the runs, at any angle."""

from collections.abc import Callable

import numpy as np

from weldtoe.hotspot.harmonic.least_squares import (
    fit_terms,
    gram,
    monomials,
    polynomial,
    powers_up_to,
    solve,
)
from weldtoe.hotspot.harmonic.trends import Rows, Trend

_STEPS = 12
_FIRST_FLOOR = 0.5
"""The first guess at the floor, as a share of the smallest range."""

Profile = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]
"""A ridge's cross-section and its slope, at a distance in widths."""


def mode_profile(distance: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """1 / √(1 + L²): the response of one mode."""
    square = 1 / (1 + distance * distance)
    height = np.sqrt(square)
    return height, -distance * square * height


def bell_profile(distance: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """exp(−L² / 2): the paper's Gaussian."""
    height = np.exp(-np.minimum(distance * distance, 60) / 2)
    return height, -distance * height


def ridge_parameters(points: np.ndarray, degrees: tuple[int, int]) -> int:
    """The number of runs that `fit_ridge` needs at least."""
    heights = powers_up_to(degrees[0], points, mixed=False)
    return len(heights) + len(powers_up_to(degrees[1], points)) + 1


def fit_ridge(
    points: np.ndarray, responses: np.ndarray, degrees: tuple[int, int], profile: Profile
) -> Trend:
    """exp(P) (profile(L) + floor), for polynomials P and L of these degrees.

    L is the distance from the crest. All hot spots take their Levenberg-Marquardt steps together.
    """
    height_powers = powers_up_to(degrees[0], points, mixed=False)
    distance_powers = powers_up_to(degrees[1], points)
    heights, distances = monomials(points, height_powers), monomials(points, distance_powers)
    ranges = np.maximum(np.abs(responses), 1e-6)
    logs, split = np.log(ranges), len(heights)
    terms = (heights, distances, np.ones((1, len(points))))

    def compare(parameters: np.ndarray) -> np.ndarray:
        """The errors of the logarithm, and its derivatives by P, L and the floor."""
        shape, slope = profile(parameters[:, split:-1] @ distances)
        shape = shape + parameters[:, -1:]
        error = logs - parameters[:, :split] @ heights - np.log(shape)
        return np.array([error, np.ones_like(shape), slope / shape, 1 / shape])

    first, floor = _first_distance(points, ranges), _FIRST_FLOOR * ranges.min(axis=1, keepdims=True)
    level = (ranges * (logs - np.log(profile(first)[0] + floor))).sum(axis=1) / ranges.sum(axis=1)
    parameters = np.hstack(
        [np.outer(level, np.eye(split)[0]), fit_terms(distances, first, ranges), floor]
    )
    state = compare(parameters)
    damping = np.full(len(ranges), 1e-2)
    for _ in range(_STEPS):
        parts = list(zip(terms, state[1:], strict=True))
        normal = np.block([[gram(a, b, ranges * u * v) for b, v in parts] for a, u in parts])
        right = np.hstack([(ranges * u * state[0]) @ a.T for a, u in parts])
        np.einsum("nii->ni", normal)[...] *= 1 + damping[:, None]
        trial = parameters + solve(normal, right)
        trial[:, -1] = np.maximum(trial[:, -1], parameters[:, -1] / 5)
        new = compare(trial)
        better = (ranges * (new[0] ** 2 - state[0] ** 2)).sum(axis=1) < 0
        parameters[better], state[:, better] = trial[better], new[:, better]
        damping *= np.where(better, 0.2, 8)

    def ridge(at: np.ndarray, rows: Rows) -> np.ndarray:
        height = polynomial(parameters[rows, :split], monomials(at, height_powers))
        distance = polynomial(parameters[rows, split:-1], monomials(at, distance_powers))
        shape = profile(distance)[0] + parameters[rows, -1:].astype(at.dtype)
        return np.exp(np.clip(height, -30, 30)) * shape

    return ridge


def _first_distance(points: np.ndarray, ranges: np.ndarray) -> np.ndarray:
    """(n, runs) a first L. Near a resonance, 1 / range² is a trough along the line L = 0."""
    powers = powers_up_to(2, points)
    coefficients = fit_terms(monomials(points, powers), ranges**-2.0, ranges**4)
    axes = np.eye(points.shape[1])
    second = powers[:, :, None] * (powers[:, None, :] - axes) * (powers.sum(1) == 2)[:, None, None]
    curvatures, directions = np.linalg.eigh(np.tensordot(coefficients, second / 2, 1))
    curvature, across = np.maximum(curvatures[:, -1], 1e-2), directions[:, :, -1]
    gradient = coefficients @ (powers * (powers.sum(axis=1) == 1)[:, None])
    bottom = np.clip(-(gradient * across).sum(axis=1) / (2 * curvature), -3, 3)
    steepness = np.sqrt(curvature) * ranges.max(axis=1)
    return steepness[:, None] * (across @ points.T - bottom[:, None])
