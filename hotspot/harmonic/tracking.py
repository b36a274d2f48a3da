"""One mode, identified at each filling level and followed from level to level."""

import numpy as np

from weldtoe.hotspot.harmonic.least_squares import polynomial
from weldtoe.hotspot.harmonic.runs import Runs
from weldtoe.hotspot.harmonic.trends import Rows, Trend

_FEWEST_SPEEDS = 4
_REWEIGHTINGS = 3


def can_track(runs: Runs) -> bool:
    """Whether the runs are sweeps of the speed at three or more levels of one other variable."""
    if runs.speed is None or runs.points.shape[1] != 2:
        return False
    speeds = np.unique(runs.points[:, 1 - runs.speed], return_counts=True)[1]
    return len(speeds) > 2 and speeds.min() >= _FEWEST_SPEEDS


def fit_tracked(points: np.ndarray, responses: np.ndarray, runs: Runs) -> Trend:
    """|a / (1 − q ω²)| at each level, with the complex a and q interpolated without overshoot.

    q is the mode's mass over its stiffness. Added mass rises with the filling level in an S that
    no low polynomial follows, and that this needs no formula for.
    """
    axis = runs.speed
    assert axis is not None
    slowest, fastest = (float(pick(runs.points[:, axis])) for pick in (np.min, np.max))

    def squared_speed(at: np.ndarray) -> np.ndarray:
        return (1 + (at[:, axis] - 1) * ((fastest - slowest) / (2 * fastest))) ** 2

    levels, level = np.unique(points[:, 1 - axis], return_inverse=True)
    members, squares = np.eye(len(levels))[level], squared_speed(points)
    # response = a + q ω² response is linear, but weighs each error by the denominator.
    lever, weights = squares * responses, np.ones(responses.shape)
    for _ in range(_REWEIGHTINGS):
        total = weights @ members
        mean, mean_lever = ((weights * each) @ members / total for each in (responses, lever))
        arm = lever - mean_lever[:, level]
        spread = (weights * np.abs(arm) ** 2) @ members + 1e-12 * total
        mass = (weights * arm.conj() * (responses - mean[:, level])) @ members / spread
        weights = 1 / (np.abs(1 - mass[:, level] * squares) ** 2 + 1e-6)
    static = mean - mass * mean_lever

    # Slow to import, and only vibration needs it.
    from scipy.interpolate import CubicHermiteSpline, PchipInterpolator

    values = np.array([static.real, static.imag, mass.real, mass.imag])
    with np.errstate(over="ignore"):
        slopes = PchipInterpolator(levels, values, axis=2)(levels, 1)
    coefficients = np.concatenate([values, slopes], axis=2)
    basis = CubicHermiteSpline(levels, *np.split(np.eye(2 * len(levels)), 2))

    def tracked(at: np.ndarray, rows: Rows) -> np.ndarray:
        terms = basis(np.clip(at[:, 1 - axis], levels[0], levels[-1])).T.astype(at.dtype)
        upper = [polynomial(part[rows], terms) for part in coefficients[:2]]
        lower = [polynomial(part[rows], terms * squared_speed(at)) for part in coefficients[2:]]
        ratio = (upper[0] ** 2 + upper[1] ** 2) / ((1 - lower[0]) ** 2 + lower[1] ** 2 + 1e-20)
        return np.sqrt(ratio, out=ratio)

    return tracked
