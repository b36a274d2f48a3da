"""The second-order reliability method."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.special import erfcx, log_ndtr, ndtr, ndtri_exp

from weldtoe.reliability.engine.correlation import Correlation
from weldtoe.reliability.engine.search import NearestPoint, nearest_point
from weldtoe.reliability.engine.space import LimitState, StandardSpace, dot
from weldtoe.reliability.engine.variables import Variable

_DIFFERENCE = 0.01
_LARGEST_DISAGREEMENT = 0.02


@dataclass(frozen=True)
class SormResult:
    """Arrays over the welds, or numbers for a single problem. NaN where not `converged`."""

    beta: np.ndarray
    """The generalised reliability index, −Φ⁻¹(pof)."""
    pof: np.ndarray
    curvatures: np.ndarray
    """(variables − 1, welds), ascending. A positive one makes the failure region smaller."""
    converged: np.ndarray
    """False where FORM failed, or the surface has a kink or curves too much for the formula."""


@np.errstate(all="ignore")
def sorm(
    limit_state: LimitState,
    variables: Mapping[str, Variable],
    correlation: Correlation | None = None,
) -> SormResult:
    """FORM corrected for the main curvatures κ at the design point. Arguments as for `form`.

    PoF = Φ(−β) Π (1 + κ φ(β) / Φ(−β))^−½ (Hohenbichler and Rackwitz, 1988). Where β is negative
    the formula is applied to the safe region.
    """
    space = StandardSpace(limit_state, variables, correlation)
    point = nearest_point(space)
    side, distance = np.where(point.beta < 0, -1, 1), abs(point.beta)
    hazard = np.sqrt(2 / np.pi) / erfcx(distance / np.sqrt(2))
    curvatures, coarser = (_curvatures(space, point, n * _DIFFERENCE) for n in (1, 2))
    correction, check = (
        -np.log1p(side * hazard * kappa).sum(axis=0) / 2 for kappa in (curvatures, coarser)
    )
    beta = -side * ndtri_exp(log_ndtr(-distance) + correction)
    # At a kink the differences give a curvature that depends on their step.
    converged = np.isfinite(beta) & (abs(correction - check) < _LARGEST_DISAGREEMENT)
    beta = np.where(converged, beta, np.nan)[()]
    return SormResult(beta, ndtr(-beta), np.where(converged, curvatures, np.nan), converged)


def _curvatures(space: StandardSpace, point: NearestPoint, step: float) -> np.ndarray:
    u, normal = np.nan_to_num(point.u), np.nan_to_num(point.normal)

    def either_side(direction: np.ndarray) -> np.ndarray:
        return space.margin(np.stack([u + step * direction, u - step * direction], axis=1))

    centre = space.margin(u[:, None])[0]
    ahead, behind = either_side(normal)
    slope = (ahead - behind) / (2 * step)

    def bend(direction: np.ndarray) -> np.ndarray:
        return (either_side(direction).sum(axis=0) - 2 * centre) / (step**2 * slope)

    tangents = _tangents(normal)
    matrix = np.empty((*space.shape, len(tangents), len(tangents)))
    for i, tangent in enumerate(tangents):
        matrix[..., i, i] = bend(tangent)
    for i, j in combinations(range(len(tangents)), 2):
        mixed = bend(tangents[i] + tangents[j]) - matrix[..., i, i] - matrix[..., j, j]
        matrix[..., i, j] = matrix[..., j, i] = mixed / 2
    known = np.asarray(np.isfinite(matrix).all(axis=(-2, -1)))
    main = np.linalg.eigvalsh(np.where(known[..., None, None], matrix, 0))
    return np.where(known, np.moveaxis(main, -1, 0), np.nan)


def _tangents(normal: np.ndarray) -> np.ndarray:
    """Unit vectors at right angles to `normal` and each other, by a Householder reflection."""
    mirror = normal.copy()
    mirror[0] += np.where(normal[0] < 0, -1, 1)
    identity = np.eye(len(normal)).reshape(len(normal), len(normal), *[1] * (normal.ndim - 1))
    return (identity - 2 * mirror[:, None] * mirror / dot(mirror, mirror))[1:]
