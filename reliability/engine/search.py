"""The point of a limit surface nearest to the origin, for all welds at once.

Sequential quadratic programming on ½|u|² with g(u) = 0. The first step is Hasofer, Lind, Rackwitz
and Fiessler's. Later ones learn the curvature by damped BFGS updates, and are halved until an
augmented Lagrangian falls (Nocedal and Wright, Numerical Optimization, chapter 18).
"""

from dataclasses import dataclass

import numpy as np

from weldtoe.reliability.engine.space import StandardSpace, dot, length

# In standard deviations. One more step follows, so the error in beta is about its square.
_TOLERANCE = 1e-3
_DIFFERENCE = 1e-6
_MOST_ROUNDS = 200
_SHORTEST_FRACTION = 1e-7
_FIRST_REACH = 10.0
_PENALTY = 10.0
# A start beside the origin does not stay on a line of symmetry, where the gradient may vanish or
# the stationary point may be the farthest one.
_START = 0.02


@dataclass(frozen=True)
class NearestPoint:
    """u and the unit gradient `normal` there, (variables, welds). NaN where not converged."""

    u: np.ndarray
    normal: np.ndarray
    beta: np.ndarray
    converged: np.ndarray


@np.errstate(all="ignore")
def nearest_point(space: StandardSpace) -> NearestPoint:
    """Each round calls the limit state once. No weld's path depends on another's."""
    size, shape = space.dimension, space.shape
    u = np.multiply.outer(_START * np.sqrt(np.linspace(1, 2, size)), np.ones(shape))
    inverse_hessian = np.multiply.outer(np.eye(size), np.ones(shape))
    margin, gradient = _linearise(space, u)
    fraction = np.ones(shape)
    for rounds in range(_MOST_ROUNDS + 1):
        step, multiplier = _newton_step(u, margin, gradient, inverse_hessian)
        slope = length(gradient)
        normal = gradient / slope
        aside = length(u - dot(u, normal) * normal)
        converged = np.maximum(abs(margin) / slope, aside) < _TOLERANCE
        searching = ~converged & np.isfinite(multiplier) & (fraction > _SHORTEST_FRACTION)
        if rounds == _MOST_ROUNDS or not searching.any():
            break

        taken = fraction * np.minimum(1, (_FIRST_REACH + length(u)) / length(step))
        move = np.where(searching, taken * step, 0)
        trial = u + move
        new_margin, new_gradient = _linearise(space, trial)
        rise = dot(u, move) + dot(move, move) / 2
        rise += (new_margin - margin) * (multiplier + _PENALTY * (new_margin + margin) / slope**2)
        new_slope = length(new_gradient)
        better = searching & (rise < 0) & np.isfinite(new_slope) & (new_slope > 0)

        expected = -taken * (u + multiplier * gradient)
        found = move + multiplier * (new_gradient - gradient)
        _learn_curvature(inverse_hessian, move, expected, found, better)
        u = np.where(better, trial, u)
        margin = np.where(better, new_margin, margin)
        gradient = np.where(better, new_gradient, gradient)
        fraction = np.where(better, 1, fraction / 2)

    u = u + step
    beta = -np.sign(dot(u, normal)) * length(u)
    # The far side of a failure region is stationary too, but faces the wrong way.
    converged &= (beta * np.sign(space.at_origin) > -_TOLERANCE) & (length(step) < 100 * _TOLERANCE)
    # The last step turned u closer to the true normal than the last gradient is.
    normal = np.where(abs(beta) > 0.1, -u / beta, normal)
    u, normal, beta = (np.where(converged, array, np.nan) for array in (u, normal, beta))
    return NearestPoint(u, normal, beta[()], converged)


def _linearise(space: StandardSpace, u: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    points = np.repeat(u[:, None], len(u) + 1, axis=1)
    for variable in range(len(u)):
        points[variable, variable + 1] += _DIFFERENCE
    margins = space.margin(points)
    return margins[0], (margins[1:] - margins[0]) / _DIFFERENCE


def _newton_step(
    u: np.ndarray, margin: np.ndarray, gradient: np.ndarray, inverse_hessian: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The step to the optimum of the quadratic model, and its Lagrange multiplier."""
    inward, across = _times(inverse_hessian, u), _times(inverse_hessian, gradient)
    multiplier = (margin - dot(gradient, inward)) / dot(gradient, across)
    return -inward - multiplier * across, multiplier


def _learn_curvature(
    inverse_hessian: np.ndarray,
    move: np.ndarray,
    expected: np.ndarray,
    found: np.ndarray,
    where: np.ndarray,
) -> None:
    """Update in place, from the expected and the found change in the Lagrangian's gradient."""
    assumed, measured = dot(move, expected), dot(move, found)
    # Powell's damping keeps the matrix positive definite.
    trust = np.where(measured < 0.2 * assumed, 0.8 * assumed / (assumed - measured), 1)
    change = expected + trust * (found - expected)
    curvature = dot(move, change)
    image = _times(inverse_hessian, change)
    partner = ((1 + dot(change, image) / curvature) / 2 * move - image) / curvature
    update = move[:, None] * np.where(where, partner, 0)
    inverse_hessian += update
    inverse_hessian += update.swapaxes(0, 1)


def _times(matrix: np.ndarray, vector: np.ndarray) -> np.ndarray:
    return np.einsum("ij...,j...->i...", matrix, vector)
