"""Correlated variables by the Nataf model: a normal copula with their linear correlation."""

from collections.abc import Mapping
from itertools import combinations

import numpy as np
from numpy.polynomial.hermite_e import hermegauss, hermevander
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike
from scipy.special import factorial

from weldtoe.reliability.engine.variables import Variable

Correlation = Mapping[tuple[str, str], float] | ArrayLike
"""Linear correlation coefficients: by pair of names, or a matrix in the order of the variables."""

_NODES = 64
_TERMS = 24
_BISECTIONS = 45


def mixing_matrix(variables: Mapping[str, Variable], correlation: Correlation) -> np.ndarray:
    """L, (..., d, d), such that the variables at z = L·u have this correlation.

    The leading axes are those of the variables' parameters.
    """
    names = list(variables)
    wanted = _as_matrix(names, correlation)
    shape = np.broadcast_shapes(*(np.shape(v.from_standard(0.0)) for v in variables.values()))
    copula = np.tile(np.eye(len(names)), (*shape, 1, 1))
    for i, j in combinations(range(len(names)), 2):
        if wanted[i, j] == 0:
            continue
        # Mehler's formula: the linear correlation is a power series in the copula's.
        first, second = (_hermite_terms(variables[names[k]], len(shape)) for k in (i, j))
        series = first * second
        low, high = np.full(shape, -1.0), np.full(shape, 1.0)
        least, most = (polyval(end, series, tensor=False) for end in (low, high))
        if np.any((wanted[i, j] <= least) | (wanted[i, j] >= most)):
            raise ValueError(
                f"The distributions of {names[i]} and {names[j]} allow a correlation between "
                f"{np.nanmax(least):.3f} and {np.nanmin(most):.3f}, not {wanted[i, j]}"
            )
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            beyond = polyval(middle, series, tensor=False) > wanted[i, j]
            low, high = np.where(beyond, low, middle), np.where(beyond, middle, high)
        copula[..., i, j] = copula[..., j, i] = np.where(np.isnan(most), 0, middle)
    try:
        return np.linalg.cholesky(copula)
    except np.linalg.LinAlgError:
        raise ValueError(
            "The correlations contradict each other: their matrix is not positive definite"
        ) from None


def _as_matrix(names: list[str], correlation: Correlation) -> np.ndarray:
    matrix = np.eye(len(names))
    if isinstance(correlation, Mapping):
        for pair, coefficient in correlation.items():
            if len(set(pair) & set(names)) != 2:
                raise ValueError(f"A correlation is between two of {names}, not {pair}")
            if correlation.get(pair[::-1], coefficient) != coefficient:
                raise ValueError(f"The correlation of {pair} is given twice")
            i, j = (names.index(name) for name in pair)
            matrix[i, j] = matrix[j, i] = coefficient
    else:
        matrix = np.asarray(correlation, dtype=float)
    if not (
        matrix.shape == (len(names), len(names))
        and np.allclose(matrix, matrix.T)
        and np.allclose(matrix.diagonal(), 1)
    ):
        raise ValueError(
            f"The correlation matrix must be symmetric, {len(names)} by {len(names)}, "
            "with ones on its diagonal"
        )
    return matrix


def _hermite_terms(variable: Variable, weld_axes: int) -> np.ndarray:
    """(X − mean) / std in orthonormal Hermite polynomials of u. NaN for a constant."""
    nodes, weights = hermegauss(_NODES)
    basis = hermevander(nodes, _TERMS) / np.sqrt(factorial(np.arange(_TERMS + 1)))
    values = variable.from_standard(nodes.reshape(-1, *[1] * weld_axes))
    terms = np.tensordot(basis.T * weights, values - values[0], 1)
    terms[0] = 0
    with np.errstate(invalid="ignore"):
        return terms / np.sqrt(np.sum(terms**2, axis=0))
