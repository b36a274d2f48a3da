"""The straight S-N line, log10 N = log a − m log10 S, and its design curves."""

from dataclasses import dataclass
from math import log10, sqrt
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri, stdtrit

from weldtoe.reliability.curves.curve import FAT_CYCLES, SLOPE_LIMITS, SNCurve
from weldtoe.reliability.fitting.families import NORMAL, censored_regression
from weldtoe.reliability.fitting.specimens import FatigueTests, NotIdentifiedError

Rule = Literal["offshore", "eurocode"]
SURVIVAL = {"offshore": 0.975, "eurocode": 0.95}
KNEE_CYCLES = 1e7
THICKNESS_EXPONENT = 0.2


@dataclass(frozen=True, eq=False)
class LinearFit:
    """The mean line through fatigue tests.

    Attributes:
        log_sd: the standard deviation of log10 N about it. With censored run-outs it is the
            maximum-likelihood value, which the bounds raise by √(failures / degrees of freedom).
        degrees_of_freedom: the failures, less the line's fitted constants.
        slope_interval: 95 %, where the slope is fitted.
        censored: whether run-outs were used.
    """

    tests: FatigueTests
    slope: float
    log_a: float
    log_sd: float
    degrees_of_freedom: int
    slope_interval: tuple[float, float] | None
    censored: bool

    def median_life(self, stress_range: ArrayLike) -> np.ndarray:
        """The cycles on the mean line."""
        return np.asarray(10 ** (self.log_a - self.slope * np.log10(stress_range)))

    def prediction_bound(self, stress_range: ArrayLike, survival: float = 0.95) -> np.ndarray:
        """The life that one more specimen outlasts with this probability: the paper's eq. 2."""
        margin = self._margin(survival, self._leverage(np.log10(stress_range)))
        return np.asarray(self.median_life(stress_range) / 10**margin)

    def design_log_a(self, rule: Rule = "offshore") -> float:
        """The design line's intercept.

        `offshore` has 97.5 % survival and no leverage. `eurocode` has 95 %, with the leverage at
        the mean strength at 2e6 cycles.
        """
        strength = (self.log_a - log10(FAT_CYCLES)) / self.slope
        leverage = self._leverage(strength) if rule == "eurocode" else 0.0
        return float(self.log_a - self._margin(SURVIVAL[rule], leverage))

    def fat(self, rule: Rule = "offshore") -> float:
        """The design line's range in MPa at 2e6 cycles."""
        return float(10 ** ((self.design_log_a(rule) - log10(FAT_CYCLES)) / self.slope))

    def curve(self, rule: Rule = "offshore", name: str = "linear fit") -> SNCurve:
        """The design curve for variable amplitude: slope 2m − 1 beyond 1e7 cycles, and no cut-off.

        Its scatter is the tests', widened for their number, so that the share of welds that outlast
        the curve is the rule's.
        """
        design = self.design_log_a(rule)
        offset = self.log_a - design
        return SNCurve.from_knee_cycles(
            name,
            (self.slope, min(2 * self.slope - 1, SLOPE_LIMITS[1])),
            design,
            (KNEE_CYCLES,),
            standard=f"linear fit of {self.tests.failures} failures, {rule} rule",
            thickness_exponent=THICKNESS_EXPONENT,
            log_sd=float(offset / ndtri(SURVIVAL[rule])),
            mean_offset=offset,
        )

    def _leverage(self, log_stress: np.ndarray | float) -> np.ndarray | float:
        if self.tests.failure_levels == 1:
            return 0.0
        tested = np.log10(self.tests.stress_range[~self.tests.runout])
        return (log_stress - tested.mean()) ** 2 / (tested.var() * len(tested))

    def _margin(self, survival: float, leverage: np.ndarray | float) -> np.ndarray | float:
        count, freedom = self.tests.failures, self.degrees_of_freedom
        sd = self.log_sd * (sqrt(count / freedom) if self.censored else 1)
        return stdtrit(freedom, survival) * sd * np.sqrt(1 + 1 / count + leverage)


def fit_linear(tests: FatigueTests, slope: float | None = 3.0, censored: bool = False) -> LinearFit:
    """Regress log N on log S. `slope=None` fits the slope too.

    Run-outs are left out, or with `censored` count as lives that are at least that long.
    Raises `NotIdentifiedError` where the tests cannot tell the slope or the scatter.
    """
    least, most = SLOPE_LIMITS
    if slope is not None and not least <= slope <= most:
        raise ValueError(f"the slope must lie between {least:g} and {most:g}")
    constants = 2 if slope is None else 1
    tests.require_failures(constants + 2, "the scatter")
    if slope is None and tests.failure_levels < 2:
        raise NotIdentifiedError("failures at one stress range cannot identify the slope: fix it")
    broken, freedom = ~tests.runout, tests.failures - constants
    log_stress = np.log10(tests.stress_range)
    terms = np.column_stack([np.ones(len(tests)), -log_stress])[:, :constants]
    values = np.log10(tests.cycles) + (slope or 0) * log_stress
    line = np.linalg.lstsq(terms[broken], values[broken], rcond=None)[0]
    sd = unbiased = sqrt(np.sum((values - terms @ line)[broken] ** 2) / freedom)
    if sd < 1e-6:
        raise NotIdentifiedError(
            "the failures lie exactly on a line, and cannot identify a scatter"
        )
    censored = censored and bool(tests.runout.any())
    if censored:
        line, sd, _ = censored_regression(terms, values, tests.runout, NORMAL)
        unbiased = sd * sqrt(tests.failures / freedom)
    interval = None
    if slope is None:
        slope, spread = float(line[1]), log_stress[broken].std() * sqrt(tests.failures)
        half = float(stdtrit(freedom, 0.975) * unbiased / spread)
        interval = (slope - half, slope + half)
        if interval[0] <= 0 or not least <= slope <= most:
            raise NotIdentifiedError(
                f"the tests cannot identify a slope between {least:g} and {most:g}: its 95 % "
                f"interval runs from {interval[0]:.3g} to {interval[1]:.3g}. Fix the slope, or "
                "test over a wider span of stress"
            )
    return LinearFit(tests, float(slope), float(line[0]), sd, freedom, interval, censored)
