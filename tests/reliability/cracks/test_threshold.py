import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from weldtoe.reliability.cracks.threshold import Crack, threshold_range
from weldtoe.reliability.engine import LogNormal, Normal

FIXED = {"depth": Normal(0.5, 0), "half_length": Normal(1, 0), "threshold": Normal(63, 0)}


def test_threshold_ranges_of_kleivane_and_leira():
    ranges = threshold_range(np.array([0.2, 0.5, 0.6]), np.array([0.5, 1, 1]), 63, [1, 1, 0.95])
    assert_allclose(ranges, [91.41, 60.87, 61.67], atol=0.005)


def test_the_default_form_factor_by_hand():
    # a/t = 0.025 and a/c = 0.5. The surface point governs, with Mk at a depth of 0.15 mm.
    plain = (1.085 + 0.7314 * 0.025**2) * (1.1 + 0.35 * 0.025**2) * np.sqrt(0.5 / 1.4665)
    membrane = plain * 0.615 * 0.0075**-0.31
    bending = plain * (1 - 0.395 * 0.025) * 0.45 * 0.0075**-0.31
    expected = 63 / np.sqrt(np.pi * 0.5) / np.array([membrane, bending])
    assert_allclose(Crack(**FIXED).threshold_range(20, np.array([0, 1])), expected, 1e-4)
    assert expected.max() < 60.87


def test_lognormal_parameters_give_a_lognormal_threshold_range():
    threshold, factor = LogNormal(140, 56), LogNormal(1, 0.2)
    crack = Crack(**FIXED | {"threshold": threshold}, form_factor=factor)
    found = crack.threshold_ranges(np.array([10.0]), np.zeros(1))
    median = threshold_range(0.5, 1, threshold.median, factor.median)
    exact = stats.lognorm(np.hypot(threshold.log_std, factor.log_std), scale=median)
    probabilities = np.array([1e-6, 1e-4, 0.01, 0.5, 0.99])
    assert_allclose(found.below(exact.ppf(probabilities)[None], [0])[0], probabilities, 0.02)
    assert found.quantile(0.01) == pytest.approx(exact.ppf(0.01), rel=0.005)


def test_four_random_parameters_agree_with_sampling_in_any_plate():
    random = np.random.default_rng(0)
    variables = {
        "depth": LogNormal(0.5, 0.2),
        "half_length": LogNormal(1.5, 0.6),
        "threshold": Normal(80, 12),
    }
    samples = {name: v.from_standard(random.normal(size=100_000)) for name, v in variables.items()}
    thickness, bending = np.array([8.0, 21.0, 50.0]), np.array([0.03, 0.96, 0.5 + 0.2j])
    for crack in Crack(**variables), Crack(**variables, form_factor=Normal(1.1, 0.1)):
        factor = {"form_factor": random.normal(1.1, 0.1, 100_000)} if crack.form_factor else {}
        sampled = crack.threshold_range(thickness[:, None], bending[:, None], **samples, **factor)
        ranges = np.quantile(sampled, [0.05, 0.5], axis=1).T
        found = crack.threshold_ranges(thickness, bending).below(ranges, np.arange(3))
        assert_allclose(found, [[0.05, 0.5]] * 3, 0.04)


def test_with_no_threshold_any_range_but_zero_grows_the_crack():
    crack = Crack(LogNormal(0.5, 0.2), Normal(1, 0), Normal(0, 0))
    found = crack.threshold_ranges(np.array([10.0]), np.zeros(1))
    assert found.below(np.array([[0, 1e-3]]), [0]).tolist() == [[0, 1]]
