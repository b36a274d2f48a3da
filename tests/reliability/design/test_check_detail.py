from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize

from weldtoe.reliability.design.check import Detail, check_detail
from weldtoe.reliability.engine import LogNormal, Normal, Uniform

DETAIL = Detail(
    slope=3,
    cycles=1e7,
    stress_range=LogNormal(30, 3),
    miner=LogNormal(1, 0.48),
    intercept=LogNormal(2e12, 1e12),
    stress_factor=Normal(1, 0.1),
)


def test_lognormal_details_match_wirschings_closed_form():
    random = np.random.default_rng(3)
    slope, stress, target = random.uniform([[3], [5], [1]], [[5], [80], [5]], (3, 200))
    means = np.array(np.broadcast_arrays(stress, 0.9, 1e7 * 50**slope, 1.1))
    covs = random.uniform(0.05, 0.6, means.shape)
    result = check_detail(Detail(slope, 1e7, *map(LogNormal, means, covs * means)), target)

    powers = np.array(np.broadcast_arrays(-slope, 1, 1, -slope))
    variances = np.log1p(covs**2)
    spread = np.sqrt(np.sum(powers**2 * variances, axis=0))
    beta = (np.sum(powers * (np.log(means) - variances / 2), axis=0) - np.log(1e7)) / spread
    factors = np.exp(-target * powers * variances / spread - variances / 2)
    assert_allclose(result.beta, beta, atol=1e-5)
    design_stress = stress * np.exp((beta - target) * spread / slope)
    assert_allclose(result.design_stress_range, design_stress, rtol=1e-5)
    assert_allclose(list(result.partial_factors.values()), factors, rtol=1e-4)
    assert_allclose(result.allowable_cycles, np.prod((factors * means) ** powers, axis=0), 1e-4)
    assert 0 < result.passed.sum() < 200
    assert (result.passed == (beta >= target)).all()


@pytest.mark.parametrize("stress", [0.3, 10, 30, 200])
def test_a_normal_miner_sum_is_followed_down_to_zero(stress):
    constant = LogNormal(1, 0)
    detail = Detail(
        3, 1e7, LogNormal(stress, 0.1 * stress), Normal(1, 0.3), Normal(2e12, 0), constant
    )

    def distance(u):
        return np.hypot(u, (1 - 1e7 * detail.stress_range.from_standard(u) ** 3 / 2e12) / 0.3)

    nearest = distance(optimize.brute(distance, [(-20, 20)], Ns=400)[0])
    assert abs(check_detail(detail, 2).beta) == pytest.approx(nearest, abs=1e-3)


def test_a_target_that_no_stress_reaches_gives_nothing_and_fails():
    result = check_detail(replace(DETAIL, miner=Normal(1, 0.48)), 2.5)
    assert result.beta < 1 / 0.48
    assert np.isnan([result.design_stress_range, *result.partial_factors.values()]).all()
    assert not result.passed


def test_bounded_variables_that_cannot_fail_still_have_a_design_stress():
    def detail(stress):
        spread = Uniform(0.8, 1.2)
        return Detail(
            3, 1e7, Uniform(0.9 * stress, 1.1 * stress), spread, Uniform(1e12, 2e12), spread
        )

    result = check_detail(detail(10), 3)
    assert np.isnan(result.beta)
    assert result.passed
    assert check_detail(detail(result.design_stress_range), 3).beta == pytest.approx(3, abs=1e-3)


def test_total_cov_of_life():
    assert DETAIL.life_cov == pytest.approx(np.sqrt(0.48**2 + 0.5**2 + 9 * 0.02))


def test_impossible_numbers_are_refused():
    with pytest.raises(ValueError, match="cycles must be positive"):
        replace(DETAIL, cycles=0)
    with pytest.raises(ValueError, match="mean of miner"):
        replace(DETAIL, miner=Normal(-1, 1))
    with pytest.raises(ValueError, match="target_beta"):
        check_detail(DETAIL, 0)
