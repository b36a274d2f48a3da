import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from weldtoe.reliability.engine import (
    Exponential,
    Gumbel,
    Normal,
    Uniform,
    Weibull,
    importance_sampling,
    monte_carlo,
)

STANDARD = {"a": Normal(0, 1), "b": Normal(0, 1)}
both_methods = pytest.mark.parametrize("method", [monte_carlo, importance_sampling])


@both_methods
def test_the_interval_holds_the_exact_value_95_times_in_100(method):
    limits, variables = np.array([0.5, 6.0]), {"a": Exponential(1), "b": Exponential(1)}
    exact = stats.gamma(2).sf(limits)
    runs = [
        method(lambda a, b: limits - a - b, variables, samples=2000, seed=s) for s in range(300)
    ]
    held = np.mean([(run.lower <= exact) & (exact <= run.upper) for run in runs], axis=0)
    assert_allclose(held, 0.95, atol=0.035)
    assert_allclose(np.mean([run.pof for run in runs], axis=0), exact, rtol=0.025)


@both_methods
def test_a_weld_depends_on_the_seed_and_not_on_its_neighbours(method):
    limits = np.linspace(2, 3, 40)
    together = method(lambda a, b: limits - a - b, STANDARD, samples=5000, seed=4).pof[0]
    alone, other = (method(lambda a, b: 2 - a - b, STANDARD, samples=5000, seed=s) for s in (4, 5))
    assert together == pytest.approx(alone.pof, rel=1e-9)
    assert other.pof != alone.pof


@both_methods
def test_memory_does_not_grow_with_the_samples(method):
    limits = np.linspace(2, 3, 1000)
    tracemalloc.start()
    method(lambda a, b: limits - a - b, STANDARD, samples=5000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 1000 * 5000 / 4


@both_methods
def test_nan_is_never_counted_as_safe(method):
    edge = np.array([-50, -2, np.nan])
    result = method(lambda a, b: 2 - a + 0 * np.sqrt(b - edge), STANDARD)
    assert_array_equal(result.converged, [True, False, False])
    assert np.isnan([result.pof[1:], result.lower[1:], result.upper[1:]]).all()


@both_methods
def test_both_of_two_failure_regions_count(method):
    result = method(lambda a, b: np.minimum(2.5 - a, 2.7 + b), STANDARD, samples=400_000)
    assert result.pof == pytest.approx(1 - stats.norm.cdf(2.5) * stats.norm.cdf(2.7), rel=0.05)


def test_no_failed_sample_gives_a_bound_and_no_zero():
    result = monte_carlo(lambda a, b: 9 - a, STANDARD, samples=1e4)
    assert not result.converged
    assert np.isnan(result.pof)
    assert (result.lower, result.upper) == pytest.approx((0, 1 - 0.025**1e-4))


def test_monte_carlo_has_the_exact_binomial_interval():
    result = monte_carlo(lambda a, b: 2 - a, STANDARD, samples=1000)
    peer = stats.binomtest(round(result.pof * 1000), 1000).proportion_ci()
    assert (result.lower, result.upper) == pytest.approx((peer.low, peer.high))


def test_importance_sampling_reaches_far_into_both_tails():
    betas = np.array([-45.0, -6, 6, 12, 45])
    result = importance_sampling(lambda a, b: betas - 0.6 * a - 0.8 * b, STANDARD)
    assert_allclose(result.beta, betas, atol=0.02)


def test_importance_sampling_gives_nothing_without_a_design_point():
    result = importance_sampling(lambda a, b: 1 + a**2 + b**2, STANDARD)
    assert not result.converged
    assert np.isnan(result.pof)


def test_samples_have_the_linear_correlation_asked_for():
    drawn = []

    def record(**values):
        drawn.append(np.reshape(list(values.values()), (3, -1)))
        return values["a"]

    matrix = np.array([[1, 0.7, -0.4], [0.7, 1, -0.2], [-0.4, -0.2, 1]])
    variables = {"a": Weibull(0.9, 1), "b": Uniform(0, 1), "c": Gumbel(0, 1)}
    monte_carlo(record, variables, matrix, samples=400_000)
    assert_allclose(np.corrcoef(np.hstack(drawn)), matrix, atol=0.005)


@both_methods
def test_too_few_samples_are_refused(method):
    with pytest.raises(ValueError, match="at least 2"):
        method(lambda a, b: 2 - a, STANDARD, samples=0)
