"""The probability that a crack reaches its critical depth, by year, and after inspections."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf, log

import numpy as np
from scipy.special import ndtr, ndtri

from weldtoe.reliability.engine.variables import Variable
from weldtoe.reliability.fatigue.stress_factor import stress_factor
from weldtoe.reliability.fatigue.uncertainty import Uncertainty
from weldtoe.reliability.growth.cracks import SurfaceCracks, follow
from weldtoe.reliability.growth.inspections import Inspection
from weldtoe.reliability.growth.paths import sum_failures

# The lowest and highest standard normal value, and the first step, of the trapezoidal rule.
_DEPTH_GRID, _STRESS_GRID = (-4.0, 6.0, 1.0), (-5.0, 7.0, 0.5)
_SHALLOWEST_MM = 1e-3
_TIMES = np.geomspace(1 / 400, 1, 36)
_TOLERANCE, _WORST_ACCEPTED = 0.04, 0.3
_MOST_PATHS = 6000
_LEAST_EVIDENCE = 1e-5


@dataclass(frozen=True, eq=False)
class PofHistory:
    """The PoF of n cracks, given that the inspections up to `start` found nothing.

    Attributes:
        start: the year of the last inspection, or 0.
        years: (k,) rising, after `start`.
        pof: (n, k) by each of those years. NaN where the integral did not converge, or where the
            model all but rules out that nothing was found.
    """

    start: float
    years: np.ndarray
    pof: np.ndarray

    def at(self, year: float) -> np.ndarray:
        """(n,) the PoF by a year from `start` to the last of `years`."""
        if not self.start <= year <= self.years[-1]:
            raise ValueError(f"the year must lie between {self.start:g} and {self.years[-1]:g}")
        if year <= self.years[0]:
            return self.pof[:, 0] * (year - self.start) / (self.years[0] - self.start)
        node = int(np.searchsorted(self.years, year)) - 1
        logs = np.log(np.array([*self.years[node : node + 2], year]) - self.start)
        before, after = _probit(self.pof[:, node : node + 2]).T
        between = ndtr(before + (after - before) * (logs[2] - logs[0]) / (logs[1] - logs[0]))
        return np.asarray(np.minimum(between, self.pof[:, node + 1]))

    @np.errstate(divide="ignore", invalid="ignore", over="ignore")
    def year_reaching(self, target: float) -> np.ndarray:
        """(n,) the year in which the PoF passes the target; infinite if not within `years`."""
        above = self.pof > target
        node, rows = np.maximum(above.argmax(axis=1), 1), np.arange(len(self.pof))
        before, after = _probit(self.pof[rows, node - 1]), _probit(self.pof[rows, node])
        waits = self.years - self.start
        share = (ndtri(target) - before) / (after - before)
        wait = waits[node - 1] * (waits[node] / waits[node - 1]) ** share
        wait = np.where(above[:, 0], waits[0] * target / self.pof[:, 0], wait)
        year = np.where(above[:, -1], self.start + wait, inf)
        return np.where(np.isnan(self.pof[:, -1]), np.nan, year)


def _probit(pof: np.ndarray) -> np.ndarray:
    return np.asarray(ndtri(np.clip(pof, 1e-300, 1 - 1e-15)))


class RandomGrowth:
    """Cracks whose initial depth, growth constant and stress are random and independent.

    Args:
        years: the time that the cracks' ranges cover.
        depth: the initial depth in mm. Values below 0.001 mm count as that.
        aspect: the initial depth over half length.
        uncertainty: its two factors multiply all stresses. Its Miner sum is not used.
    """

    def __init__(
        self,
        cracks: SurfaceCracks,
        years: float,
        depth: Variable,
        aspect: float,
        uncertainty: Uncertainty,
    ) -> None:
        if not 0 < years < inf:
            raise ValueError("the ranges must cover a positive time")
        self._years, self._depth, self._uncertainty = years, depth, uncertainty
        self._log_aspect = log(aspect)
        self._sigma = max(cracks.law.log_sd * log(10), 1e-9)
        shallow, median = self._depths(np.array([-2.0, 0.0]))
        low, high = self._log_stresses(np.array([-2.5, 6.0]))
        self._tables = cracks.tabulate(shallow, (min(low, 0), max(high, 0)))
        growth = follow(*self._tables, cracks.each(median), cracks.each(aspect))
        self.life = years * growth.life
        """(n,) in years, with the median depth and growth constant, and the stress as given."""

    def history(
        self,
        until: float,
        inspections: Sequence[Inspection] = (),
        least_pof: float = 1e-6,
        rows: Sequence[int] | None = None,
    ) -> PofHistory:
        """P(failed by t | nothing found), from the last inspection to the year `until`.

        A crack that has failed is always found. The grid is refined for each crack until every PoF
        above `least_pof` has settled. `rows` picks some of the cracks.
        """
        start = max((inspection.year for inspection in inspections), default=0.0)
        if not start < until < inf:
            raise ValueError("the last year must come after the last inspection, and after 0")
        years = np.append(start + (until - start) * _TIMES[:-1], until)
        chosen = np.arange(len(self.life)) if rows is None else np.array(rows, dtype=np.intp)
        table = np.array([self._row(inspection) for inspection in inspections]).reshape(-1, 4)
        times = np.append(start, years) / self._years
        known = ~np.isnan(self.life[chosen])
        pof = np.full((len(chosen), len(years)), np.nan)
        pof[known] = self._integrate(chosen[known], times, table, least_pof, np.ones(2))
        return PofHistory(start, years, pof)

    def _row(self, inspection: Inspection) -> tuple[float, ...]:
        curve = inspection.detection
        column, x0 = (1, curve.x0) if curve.measure == "depth" else (2, curve.x0 / 2)
        return inspection.year / self._years, column, log(x0), curve.exponent

    def _depths(self, u: np.ndarray) -> np.ndarray:
        return np.maximum(self._depth.from_standard(u), _SHALLOWEST_MM)

    def _log_stresses(self, u: np.ndarray) -> np.ndarray:
        if not self._uncertainty.stress_cov:
            return np.zeros(len(u))
        factor = stress_factor(self._uncertainty.global_model, self._uncertainty.local_model)
        return np.array([factor.exceeded_by(probability) for probability in ndtr(-u)])

    def _integrate(
        self,
        rows: np.ndarray,
        times: np.ndarray,
        inspections: np.ndarray,
        least_pof: float,
        fineness: np.ndarray,
    ) -> np.ndarray:
        """(rows, times − 1) PoF. Leaving out every other node shows which variable needs more."""
        u, depth_weights = _nodes(_DEPTH_GRID, fineness[0], self._depth.std > 0)
        v, stress_weights = _nodes(_STRESS_GRID, fineness[1], self._uncertainty.stress_cov > 0)
        depths = np.column_stack([np.log(self._depths(u)), depth_weights])
        stresses = np.column_stack([self._log_stresses(v), stress_weights])
        variables = (self._log_aspect, depths, stresses, self._sigma)
        sums = sum_failures(*self._tables, rows, *variables, times, inspections)
        whole = sums.sum(axis=(1, 2))
        pof = _shares(whole)
        halved = np.stack([_shares(sums[:, 0].sum(axis=1)), _shares(sums[:, :, 0].sum(axis=1))])
        error = (np.abs(halved - pof) / np.maximum(pof, least_pof)).max(axis=2).T
        pof[whole.sum(axis=1) < _LEAST_EVIDENCE] = np.nan
        for finer in ((True, False), (False, True), (True, True)):
            unsettled = ((error > _TOLERANCE) == finer).all(axis=1) & ~np.isnan(pof[:, 0])
            growth = np.where(finer, 2, 1)
            if len(u) * len(v) * growth.prod() > _MOST_PATHS:
                pof[unsettled & (error.max(axis=1) > _WORST_ACCEPTED)] = np.nan
            elif unsettled.any():
                pof[unsettled] = self._integrate(
                    rows[unsettled], times, inspections, least_pof, fineness * growth
                )
        return pof


def _nodes(
    grid: tuple[float, float, float], fineness: float, varies: bool
) -> tuple[np.ndarray, np.ndarray]:
    lowest, highest, step = grid
    count = round((highest - lowest) / step * fineness) + 1
    u = np.linspace(lowest, highest, count) if varies else np.zeros(1)
    weights = np.exp(-(u**2) / 2)
    return u, weights / weights.sum()


def _shares(sums: np.ndarray) -> np.ndarray:
    running = np.cumsum(sums, axis=1)
    return running[:, :-1] / np.maximum(running[:, -1:], 1e-300)
