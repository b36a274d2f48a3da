"""The distribution of life at one stress range."""

from dataclasses import dataclass
from math import ceil, exp
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize_scalar
from scipy.special import chdtrc

from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.fitting.families import NORMAL, SMALLEST_EXTREME, censored_regression
from weldtoe.reliability.fitting.linear import Rule, fit_linear
from weldtoe.reliability.fitting.specimens import SAME_LEVEL, FatigueTests, NotIdentifiedError

_LEAST_EXPECTED = 5
_LEAST_FOR_LOCATION = 10
# ln of the gap between the location and the shortest life, over that life.
_LOG_GAPS = np.linspace(0, -9, 28)


@dataclass(frozen=True, eq=False)
class LifeDistribution:
    """One distribution, fitted by maximum likelihood.

    Attributes:
        parameters: `median` and `sigma` of ln N; or `shape`, `scale` and perhaps `location`.
        distribution: the frozen distribution of scipy.stats, over cycles.
        log_likelihood: with the density of N.
        chi_square_p: the p-value on equally likely bins. None with run-outs or too few tests.
        ks_distance: the largest gap to the share that had failed, by Kaplan and Meier.
    """

    parameters: dict[str, float]
    distribution: Any
    log_likelihood: float
    chi_square_p: float | None
    ks_distance: float

    @property
    def aic(self) -> float:
        """Akaike's criterion. The lowest is the best."""
        return 2 * len(self.parameters) - 2 * self.log_likelihood

    def failure_rate(self, cycles: ArrayLike) -> np.ndarray:
        """The probability of failing in the next cycle, for a weld that has lasted so far."""
        return np.asarray(
            np.exp(self.distribution.logpdf(cycles) - self.distribution.logsf(cycles))
        )


@dataclass(frozen=True, eq=False)
class LifeFit:
    """The distributions `lognormal`, `weibull2` and `weibull3` of the life at one stress range.

    Attributes:
        unidentified: for each that is missing from `distributions`, the reason.
    """

    tests: FatigueTests
    distributions: dict[str, LifeDistribution]
    unidentified: dict[str, str]

    @property
    def statistics(self) -> dict[str, float]:
        """Those of the failures' lives. `log_sd` is the standard deviation of log10 N."""
        lives = self.tests.cycles[~self.tests.runout]
        return {
            "median": float(np.median(lives)),
            "mean": float(lives.mean()),
            "sd": float(lives.std(ddof=1)),
            "log_sd": float(np.log10(lives).std(ddof=1)),
            "minimum": float(lives.min()),
            "maximum": float(lives.max()),
        }

    def curve(self, slope: float = 3.0, rule: Rule = "offshore", name: str = "life fit") -> SNCurve:
        """The design curve of an assumed slope through the log-normal life, as for a linear fit."""
        return fit_linear(self.tests, slope, censored=True).curve(rule, name)


def fit_life(tests: FatigueTests) -> LifeFit:
    """Fit the three distributions, with run-outs censored. All tests are at one stress range."""
    from scipy import stats  # slow to import, and no other fit needs it

    least, most = tests.stress_range.min(), tests.stress_range.max()
    if most > least * (1 + SAME_LEVEL):
        raise ValueError(f"the tests must be at one stress range, not {least:g} to {most:g} MPa")
    tests.require_failures(3, "a distribution of life")
    if np.log(tests.cycles[~tests.runout]).std() < 1e-6:
        raise NotIdentifiedError("the lives are all equal, and cannot identify a scatter")
    ones = np.ones((len(tests), 1))
    [mean], sigma, _ = censored_regression(ones, np.log(tests.cycles), tests.runout, NORMAL)
    lognormal = stats.lognorm(sigma, scale=exp(mean))
    found = {"lognormal": _judge(tests, {"median": exp(mean), "sigma": sigma}, lognormal)}
    shape, scale, _ = _weibull(tests, 0.0)
    weibull = stats.weibull_min(shape, 0, scale)
    found["weibull2"] = _judge(tests, {"shape": shape, "scale": scale}, weibull)
    try:
        location = _location(tests)
    except NotIdentifiedError as error:
        return LifeFit(tests, found, {"weibull3": str(error)})
    shape, scale, _ = _weibull(tests, location)
    parameters = {"shape": shape, "scale": scale, "location": location}
    found["weibull3"] = _judge(tests, parameters, stats.weibull_min(shape, location, scale))
    return LifeFit(tests, found, {})


def failed_share(tests: FatigueTests) -> tuple[np.ndarray, np.ndarray]:
    """The rising lives of the failures, and Kaplan and Meier's share that has failed at each."""
    order = np.lexsort((tests.runout, tests.cycles))
    broken = ~tests.runout[order]
    surviving = np.cumprod(1 - broken / np.arange(len(tests), 0, -1))
    return tests.cycles[order][broken], 1 - surviving[broken]


def _weibull(tests: FatigueTests, location: float) -> tuple[float, float, float]:
    """The shape, scale and log-likelihood with this location."""
    later = tests.cycles > location
    logs, runout = np.log(tests.cycles[later] - location), tests.runout[later]
    [centre], spread, value = censored_regression(
        np.ones((len(logs), 1)), logs, runout, SMALLEST_EXTREME
    )
    return 1 / spread, exp(centre), value - logs[~runout].sum()


def _location(tests: FatigueTests) -> float:
    """The local maximum below the shortest life. At that life the likelihood is unbounded."""
    tests.require_failures(_LEAST_FOR_LOCATION, "a Weibull location")
    shortest = tests.cycles[~tests.runout].min()

    def cost(log_gap: float) -> float:
        return -_weibull(tests, shortest * (1 - exp(log_gap)))[2]

    costs = np.array([cost(log_gap) for log_gap in _LOG_GAPS])
    rises = np.flatnonzero(np.diff(costs) > 0)
    if not rises.size:
        raise NotIdentifiedError(
            "the tests cannot identify a Weibull location: the likelihood has no maximum below "
            "the shortest life"
        )
    bracket = _LOG_GAPS[[rises[0] + 1, max(rises[0] - 1, 0)]]
    best = minimize_scalar(cost, bounds=bracket, method="bounded")
    return float(shortest * (1 - exp(best.x))) if best.fun < costs[0] else 0.0


def _judge(tests: FatigueTests, parameters: dict[str, float], fitted: Any) -> LifeDistribution:
    lives, after = failed_share(tests)
    likelihood = fitted.logpdf(lives).sum() + fitted.logsf(tests.cycles[tests.runout]).sum()
    shares = fitted.cdf(lives)
    distance = max((after - shares).max(), (shares - np.append(0, after[:-1])).max())
    bins = min(ceil(2 * len(lives) ** 0.4), len(lives) // _LEAST_EXPECTED)
    freedom, p_value = bins - 1 - len(parameters), None
    if freedom > 0 and not tests.runout.any():
        counts, expected = np.histogram(shares, bins, (0, 1))[0], len(lives) / bins
        p_value = float(chdtrc(freedom, np.sum((counts - expected) ** 2) / expected))
    return LifeDistribution(parameters, fitted, float(likelihood), p_value, float(distance))
