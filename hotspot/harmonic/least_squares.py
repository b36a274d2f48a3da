"""Many small least-squares fits on the same points."""

from itertools import combinations_with_replacement

import numpy as np

_RIDGE = 1e-11


def powers_up_to(degree: int, points: np.ndarray, mixed: bool = True) -> np.ndarray:
    """(terms, d) powers of a polynomial, without those that the points have too few levels for."""
    levels = np.array([len(np.unique(column)) for column in points.T])
    powers = np.array(
        [
            np.bincount(np.array(factors, dtype=int), minlength=len(levels))
            for total in range(degree + 1)
            for factors in combinations_with_replacement(range(len(levels)), total)
        ]
    )
    return powers[(powers < levels).all(axis=1) & (mixed | ((powers > 0).sum(axis=1) < 2))]


def monomials(points: np.ndarray, powers: np.ndarray) -> np.ndarray:
    """(terms, k) values at (k, d) points."""
    terms = np.ones((len(powers), len(points)), dtype=points.dtype)
    for term, axis in zip(*np.nonzero(powers), strict=True):
        for _ in range(powers[term, axis]):
            terms[term] *= points[:, axis]
    return terms


def polynomial(coefficients: np.ndarray, terms: np.ndarray) -> np.ndarray:
    """(n, k) values in the precision of the terms."""
    return coefficients.astype(terms.dtype) @ terms


def fit_terms(terms: np.ndarray, values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """(n, terms) coefficients that make Σ weight × error² least, for (n, k) values."""
    return solve(gram(terms, terms, weights), (weights * values) @ terms.T)


def gram(left: np.ndarray, right: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """(n, left terms, right terms) weighted sums of products, for (n, k) weights."""
    products = (left[:, None] * right).reshape(-1, left.shape[1])
    return (weights @ products.T).reshape(len(weights), len(left), len(right))


def solve(normal: np.ndarray, right: np.ndarray, ridge: float | np.ndarray = _RIDGE) -> np.ndarray:
    """Solve normal equations, in place. The ridge keeps singular ones solvable."""
    diagonal = np.einsum("nii->ni", normal)
    diagonal += (ridge * diagonal.real.mean(axis=1))[:, None] + 1e-100
    return np.linalg.solve(normal, right[..., None])[..., 0]
