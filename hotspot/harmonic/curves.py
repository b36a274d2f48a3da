"""Curves of one variable, fitted for many hot spots at once. The variable runs from −1 to 1."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from weldtoe.hotspot.harmonic.least_squares import fit_terms, polynomial

_RATES = np.linspace(0.2, 3.6, 24)
"""The Fourier curve's rates ω that are tried: up to little more than one wave over the runs."""


class CurveKind(IntEnum):
    """The kinds of curve, simplest first."""

    LINE = 0
    PARABOLA = 1
    GAUSSIAN = 2
    FOURIER = 3
    CUBIC = 4

    @property
    def parameters(self) -> int:
        return (2, 3, 3, 4, 4)[self]


@dataclass(frozen=True, eq=False)
class Curves:
    """One curve for each of n hot spots.

    Attributes:
        kind: (n,) `CurveKind` codes.
        parameters: (n, 4) a polynomial's coefficients, lowest first; those of a Gaussian's
            logarithm; or a, b, ω and φ of the Fourier curve a + b cos(ωx + φ).
    """

    kind: np.ndarray
    parameters: np.ndarray

    def at(self, x: np.ndarray, rows: np.ndarray | slice = slice(None)) -> np.ndarray:
        """(rows, k) values, none below zero."""
        kind, parameters = self.kind[rows], self.parameters[rows].astype(x.dtype)
        values = polynomial(parameters, _powers(x, 4))
        gaussian = kind == CurveKind.GAUSSIAN
        values[gaussian] = np.exp(np.clip(values[gaussian], -30, 8))
        fourier = kind == CurveKind.FOURIER
        mean, amplitude, rate, phase = parameters[fourier].T[..., None]
        values[fourier] = mean + amplitude * np.cos(rate * x + phase)
        return np.maximum(values, 0, out=values)


def fit_curves(kind: np.ndarray, x: np.ndarray, values: np.ndarray, weights: np.ndarray) -> Curves:
    """Fit each hot spot's kind of curve to its (n, k) values."""
    parameters = np.zeros((len(kind), 4))
    for code in map(CurveKind, np.unique(kind)):
        rows = kind == code
        y, w = values[rows], weights[rows]
        if code == CurveKind.FOURIER:
            parameters[rows] = _fit_fourier(x, y, w)
            continue
        if code == CurveKind.GAUSSIAN:
            # With these weights, errors of the logarithm count as errors of the values do.
            y, w = np.log(np.maximum(y, 1e-12)), w * y**2
        parameters[rows, : code.parameters] = fit_terms(_powers(x, code.parameters), y, w)
    return Curves(kind, parameters)


def _powers(x: np.ndarray, count: int) -> np.ndarray:
    return np.array([np.ones_like(x), x, x * x, x * x * x][:count])


def _fit_fourier(x: np.ndarray, values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """The curve is linear in all but its rate, so only the rate is searched for."""
    weights = weights / weights.sum(axis=1, keepdims=True)
    centred = weights * (values - (weights * values).sum(axis=1, keepdims=True))
    cos, sin = np.cos(np.outer(x, _RATES)), np.sin(np.outer(x, _RATES))
    mean_cos, mean_sin = weights @ cos, weights @ sin
    cc = weights @ (cos * cos) - mean_cos**2
    ss = weights @ (sin * sin) - mean_sin**2
    cs = weights @ (cos * sin) - mean_cos * mean_sin
    yc, ys = centred @ cos, centred @ sin
    explained = (ss * yc**2 - 2 * cs * yc * ys + cc * ys**2) / (np.abs(cc * ss - cs**2) + 1e-18)

    best = np.clip(explained.argmax(axis=1), 1, len(_RATES) - 2)
    before, middle, after = np.take_along_axis(explained, best[:, None] + [-1, 0, 1], axis=1).T
    vertex = (after - before) / np.maximum(2 * (2 * middle - before - after), 1e-30)
    rate = _RATES[best] + np.clip(vertex, -1, 1) * (_RATES[1] - _RATES[0])

    waves = np.exp(1j * rate[:, None] * x)
    mean_wave = (weights * waves).sum(axis=1)
    waves -= mean_wave[:, None]
    power = (weights * (waves.real**2 + waves.imag**2)).sum(axis=1)
    square, product = (weights * waves**2).sum(axis=1), (centred * waves).sum(axis=1)
    determinant = np.abs(power**2 - np.abs(square) ** 2) + 1e-18
    amplitude = 2 * (power * product.conj() - square.conj() * product) / determinant
    mean = (weights * values).sum(axis=1) - (amplitude * mean_wave).real
    return np.column_stack([mean, np.abs(amplitude), rate, np.angle(amplitude)])
