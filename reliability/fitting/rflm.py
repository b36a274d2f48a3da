"""The random fatigue limit model, fitted by maximum likelihood."""

from dataclasses import dataclass, replace
from math import exp, isclose

from scipy.special import chdtri

from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.fitting.limit_curves import QuantileCurve, scatter_of
from weldtoe.reliability.fitting.limit_model import Form, RandomLimitModel
from weldtoe.reliability.fitting.limit_search import SIGMA, SIGMA_LIMIT, LimitSearch, Peak
from weldtoe.reliability.fitting.specimens import FatigueTests, NotIdentifiedError

PARAMETERS = ("beta0", "beta1", "sigma", "mu_limit", "sigma_limit")
Interval = tuple[float | None, float | None]

_LEAST_FAILURES, _LEAST_LEVELS = 7, 3
# Half the 95 % point of chi-square with one degree of freedom.
_EVIDENCE_OF_LIMIT = 1.92
# A scatter is not identified if the likelihood is within this of its value with none.
_NO_GAIN = 1e-3
_MOST_EARLY = 0.08


@dataclass(frozen=True, eq=False)
class RflmFit:
    """The likeliest model.

    Attributes:
        model: gives probabilities and quantile curves. A scatter that is not identified is
            negligible in it.
        log_likelihood: with the density of ln N.
        unidentified: by parameter, why the tests cannot tell its value.
    """

    tests: FatigueTests
    model: RandomLimitModel
    log_likelihood: float
    unidentified: dict[str, str]
    _summit: Peak

    @property
    def parameters(self) -> dict[str, float | None]:
        """The five estimates, with None for one that is not identified."""
        known = {name: getattr(self.model, name) for name in PARAMETERS}
        return known | dict.fromkeys(self.unidentified)

    @property
    def design(self) -> QuantileCurve:
        """The paper's design curve for constant amplitude, with its two phases."""
        return QuantileCurve(self.model)

    def interval(self, parameter: str, confidence: float = 0.95) -> Interval:
        """The profile-likelihood interval. An end that the tests do not bound is None."""
        if not 0 < confidence < 1:
            raise ValueError("the confidence must lie between 0 and 1")
        search, index = LimitSearch(self.tests, self.model.form), PARAMETERS.index(parameter)
        drop = float(chdtri(1, 1 - confidence)) / 2
        ends = [search.interval_end(self._summit, index, side, drop) for side in (-1, 1)]
        if index in (SIGMA, SIGMA_LIMIT):
            ends = [None if end is None else exp(end) for end in ends]
        return ends[0], ends[1]

    def curve(self, name: str = "RFLM fit") -> SNCurve:
        """The design curve for variable amplitude: slope 5 beyond 1e7 cycles, and no cut-off.

        Its scatter follows from the distance to the median curve, made by the same rule.
        """
        design = self.design.variable_amplitude(name)
        scatter = scatter_of(design, QuantileCurve(self.model, 0.5).variable_amplitude(name))
        return replace(
            design,
            standard=f"random fatigue limit model of {len(self.tests)} tests",
            mean_offset=scatter["mean_offset"],
            log_sd=scatter["log_sd"],
            unconfirmed=(*self.unidentified.values(), *self._unsafe(design)),
        )

    def _unsafe(self, design: SNCurve) -> list[str]:
        """Where the tests are flatter than m = 3, the continuation runs above them."""
        tests = self.tests
        early = int((~tests.runout & (tests.cycles < design.cycles(tests.stress_range))).sum())
        if early <= 1 + _MOST_EARLY * tests.failures:
            return []
        return [
            f"{early} of {tests.failures} failures fall short of the design curve. Its slope of 3 "
            "below 3e5 cycles is meant for welded steel, and is unsafe for these tests"
        ]


def fit_rflm(tests: FatigueTests, form: Form = "normal") -> RflmFit:
    """Fit the model, with run-outs censored. It needs no starting values.

    Raises `NotIdentifiedError` where the tests show no fatigue limit, or cannot tell the curve.
    """
    tests.require_failures(_LEAST_FAILURES, "the five parameters of a random fatigue limit")
    if tests.failure_levels < _LEAST_LEVELS:
        raise NotIdentifiedError(
            f"failures at {tests.failure_levels} stress range(s) cannot identify both the slope "
            f"and the fatigue limit: it takes {_LEAST_LEVELS}. Use the linear model"
        )
    search = LimitSearch(tests, form)
    summit = search.summit()
    if summit.value - search.without_limit() < _EVIDENCE_OF_LIMIT:
        raise NotIdentifiedError(
            "the tests cannot identify a fatigue limit: a straight line explains them as well. "
            "Use the linear model, or add tests at lower stress ranges"
        )
    unidentified, point = {}, summit.point
    for index in (SIGMA, SIGMA_LIMIT):
        without = point.copy()
        without[index] = search.bounds[index, 0]
        if search.climb(without, index).value > summit.value - _NO_GAIN:
            name = PARAMETERS[index]
            unidentified[name] = (
                f"the tests cannot identify {name}: they are likeliest with no such scatter, so "
                "the design curve may be too high"
            )
    for name, value, ends in zip(PARAMETERS, point, search.bounds, strict=True):
        at_end = any(isclose(value, end, abs_tol=1e-4) for end in ends)
        if (at_end and name not in unidentified) or len(unidentified) > 1:
            raise NotIdentifiedError(
                f"the tests cannot identify {name}: the likelihood has no maximum. Use the linear "
                "model, or add tests"
            )
    return RflmFit(tests, search.model(point), summit.value, unidentified, summit)
