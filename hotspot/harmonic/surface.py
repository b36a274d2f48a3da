"""Response surfaces: the stress range of each hot spot as a function of the operating variables."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from weldtoe.hotspot.harmonic.interpolation import HIGHEST, Spline, Surface
from weldtoe.hotspot.harmonic.product import choose_curves, fit_product
from weldtoe.hotspot.harmonic.ratio import fit_ratio, ratio_parameters
from weldtoe.hotspot.harmonic.ridge import bell_profile, fit_ridge, mode_profile, ridge_parameters
from weldtoe.hotspot.harmonic.runs import Runs
from weldtoe.hotspot.harmonic.tracking import can_track, fit_tracked
from weldtoe.hotspot.harmonic.trends import TrendFit, fit_constant, fit_quadratic

_MARGIN = 0.8
"""A later, less simple surface is taken only if its error is below this share of the best."""
_CLOSE = 0.003
_FAIR = 0.02
_TRACKED_FAVOUR = 0.7
"""A tracked mode interpolates from level to level, so leaving one out overstates its error most."""
_PEAK_PENALTY = 2
_PROBES = 256
_HIGHEST_OUTSIDE = 2.0


@dataclass(frozen=True, eq=False)
class Surfaces:
    """The surfaces of n hot spots, in MPa. Each passes through all its runs.

    Attributes:
        runs: where they were sampled.
        ranges: (n, runs) what they were fitted to.
        name: (n,) the kind of each surface.
        residuals: (n, runs) trend less run, before the surface was made to pass through the runs.
        left_out: (n, m) the errors at runs whose level was left out of the fit.
        left_out_runs: (m,) which runs those were.
        peak: (n,) the highest value found within the sampled range.
    """

    runs: Runs
    ranges: np.ndarray
    name: np.ndarray
    residuals: np.ndarray
    left_out: np.ndarray
    left_out_runs: np.ndarray
    peak: np.ndarray
    _spline: Spline
    _fits: list[Surface]
    _fit_of: np.ndarray
    _row_in_fit: np.ndarray

    def at(self, points: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """(rows, k) ranges at (k, d) points, in the precision of the points."""
        scaled = self.runs.scale(points).astype(points.dtype)
        weights = self._spline.weights(scaled)
        values = np.empty((len(rows), len(points)), dtype=points.dtype)
        for index in np.unique(self._fit_of[rows]):
            own = self._fit_of[rows] == index
            values[own] = self._fits[index].at(scaled, weights, self._row_in_fit[rows[own]])
        values *= self.ranges[rows].max(axis=1, keepdims=True).astype(points.dtype)
        return np.minimum(
            values, (_HIGHEST_OUTSIDE * self.peak[rows, None]).astype(points.dtype), out=values
        )

    @property
    def ceiling(self) -> np.ndarray:
        """(n,) what no value exceeds, however far outside the sampled range."""
        return _HIGHEST_OUTSIDE * self.peak

    @property
    def sse(self) -> np.ndarray:
        """(n,) the trend's sum of squared errors, in MPa²."""
        return (self.residuals**2).sum(axis=1)

    @property
    def rmse(self) -> np.ndarray:
        """(n,) √(SSE / runs)."""
        return np.sqrt(self.sse / len(self.runs))

    @property
    def r2(self) -> np.ndarray:
        """(n,) the share of the runs' variance that the trend explains. 1 where there is none."""
        total = self.ranges.var(axis=1) * len(self.runs)
        varies = total > (1e-6 * self.ranges.max(axis=1)) ** 2
        return 1 - np.divide(self.sse, total, out=np.zeros_like(total), where=varies)

    @property
    def left_out_error(self) -> np.ndarray:
        """(n,) the root mean square of `left_out`. NaN if no variable has three levels."""
        if not self.left_out.shape[1]:
            return np.full(len(self.ranges), np.nan)
        return np.sqrt((self.left_out**2).mean(axis=1))


def fit_surfaces(runs: Runs, responses: np.ndarray, choice: str = "auto") -> Surfaces:
    """Give each hot spot the simplest surface that predicts left-out levels about as well as any.

    Args:
        runs: the operating points.
        responses: (n, runs) stress ranges in MPa, turned by the stress's phase where it is known.
        choice: "auto", or the name of the one kind to use.
    """
    ranges = np.abs(responses)
    largest = ranges.max(axis=1, keepdims=True)
    unit = np.where(largest > 0, largest, 1)
    responses = responses / unit
    points, count = runs.scaled, len(ranges)
    folds = [mask for axis in range(points.shape[1]) for mask in runs.folds(axis)]
    left_out_runs = np.array([run for mask in folds for run in np.flatnonzero(mask)], dtype=int)
    fold_weights = [Spline(points[~out]).weights(points[out]) for out in folds]
    spline = Spline(points)
    from scipy.stats import qmc  # slow to import, and only vibration needs it

    probes = 2 * qmc.Halton(points.shape[1], scramble=False).random(_PROBES).astype(np.float32) - 1

    fits: list[Surface] = []
    names: list[str] = []
    fit_of, row_in_fit = np.zeros((2, count), dtype=int)
    least, peak = np.full(count, np.inf), np.ones(count)
    residuals, left_out = np.zeros(ranges.shape), np.zeros((count, len(left_out_runs)))
    for name, fit, good_enough, favour in _candidates(runs, responses, folds, choice):
        rows = np.flatnonzero(least > good_enough)
        if not len(rows):
            continue
        own, sizes = responses[rows], np.abs(responses[rows])
        errors = np.empty((len(rows), 0))
        for out, weights in zip(folds, fold_weights, strict=True):
            trend = fit(points[~out], own[:, ~out])
            guess = Surface(trend, points[~out], sizes[:, ~out]).at(points[out], weights)
            errors = np.hstack([errors, guess - sizes[:, out]])
        error = np.sqrt((errors**2).sum(axis=1) / max(len(left_out_runs), 1))
        trend = fit(points, own)
        surface = Surface(trend, points, sizes)
        highest = np.maximum(surface.at(probes, spline.weights(probes)).max(axis=1), 1)
        # A peak that no run shows must be earned by predicting far better than the others do.
        # A surface that runs into its bound is wild, whatever it predicts at the runs.
        error = favour * error * highest**_PEAK_PENALTY + (highest >= HIGHEST)
        won = np.flatnonzero(error < _MARGIN * least[rows])
        taken = rows[won]
        least[taken], peak[taken], left_out[taken] = error[won], highest[won], errors[won]
        residuals[taken] = trend(points, won) - sizes[won]
        fit_of[taken], row_in_fit[taken] = len(fits), won
        fits.append(surface)
        names.append(name)
    return Surfaces(
        runs,
        ranges,
        np.array(names)[fit_of],
        residuals * largest,
        left_out * largest,
        left_out_runs,
        peak * largest[:, 0],
        spline,
        fits,
        fit_of,
        row_in_fit,
    )


class _Candidate(NamedTuple):
    name: str
    fit: TrendFit
    good_enough: float = _CLOSE
    """The error at which a hot spot need not try it."""
    favour: float = 1.0
    """A factor on its error."""


def _candidates(
    runs: Runs, responses: np.ndarray, folds: list[np.ndarray], choice: str
) -> Iterator[_Candidate]:
    """The kinds of surface that the runs can carry, simplest first."""
    points = runs.scaled
    kept = len(runs) - max((mask.sum() for mask in folds), default=0)
    if choice in ("auto", "product"):
        yield _Candidate("product", partial(fit_product, kinds=choose_curves(runs, responses)))
    if choice in ("auto", "polynomial"):
        yield _Candidate("polynomial", fit_quadratic)
    if choice in ("auto", "resonance"):
        for degrees in (0, 1), (1, 2), (2, 2):
            if degrees == (0, 1) or ratio_parameters(points, degrees) <= kept:
                yield _Candidate("resonance", partial(fit_ratio, degrees=degrees))
        if can_track(runs):
            yield _Candidate("resonance", partial(fit_tracked, runs=runs), favour=_TRACKED_FAVOUR)
    if choice in ("auto", "interpolation"):
        yield _Candidate("interpolation", fit_constant)
    if choice in ("auto", "resonance"):
        for degrees in (2, 2), (1, 1), (0, 1):
            if ridge_parameters(points, degrees) <= kept:
                for profile in mode_profile, bell_profile:
                    fit = partial(fit_ridge, degrees=degrees, profile=profile)
                    yield _Candidate("resonance", fit, _FAIR)
                break
