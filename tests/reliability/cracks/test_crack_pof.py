import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from weldtoe.reliability.cracks.pof import crack_pof
from weldtoe.reliability.cracks.threshold import Crack, ThresholdRanges, threshold_range
from weldtoe.reliability.engine import LogNormal, Normal, form


def integrate(stress, thresholds, dimensions, outside=lambda u: np.zeros(len(u), bool)):
    if not isinstance(thresholds, ThresholdRanges):
        thresholds = ThresholdRanges(np.array(thresholds, dtype=float))
    return crack_pof(
        lambda u, rows: np.tile(stress(u), (len(rows), 1)),
        np.full(len(thresholds.nominal), 1e6),
        thresholds,
        lambda u: u,
        outside,
        dimensions,
    )


@pytest.mark.parametrize("dimensions", [1, 2, 3, 4, 6, 8])
def test_a_plane_in_any_number_of_variables(dimensions):
    beta = np.array([-2, 0, 1.5, 2.5])
    direction = np.arange(1, dimensions + 1) / np.linalg.norm(np.arange(1, dimensions + 1))
    result = integrate(lambda u: 100 + 10 * u @ direction, 100 + 10 * beta, dimensions)
    assert_allclose(result.pof, stats.norm.sf(beta), 0.03)


def test_the_stated_error_holds_far_into_the_tail():
    beta = np.linspace(0, 5.5, 60)
    result = integrate(lambda u: 100 + u @ [6, 8], 100 + 10 * beta, 2)
    assert (np.abs(result.pof - stats.norm.sf(beta)) < 3 * result.error).all()
    assert (result.error < 0.05 * result.pof)[beta < 4.75].all()


def test_four_failure_regions_all_count_where_form_sees_one():
    exact = 1 - (1 - 2 * stats.norm.sf(3)) ** 2
    assert integrate(lambda u: np.abs(u).max(axis=1), [3], 2).pof == pytest.approx(exact, rel=0.02)
    variables = {"x": Normal(0, 1), "y": Normal(0, 1)}
    assert form(lambda x, y: 3 - np.maximum(abs(x), abs(y)), variables).pof < 0.26 * exact


@pytest.mark.parametrize("centre", [0.3, 1.1, 2.4, 3.3])
def test_a_narrow_resonance_is_not_missed(centre):
    def stress(u):
        return 100 / np.hypot(1, (u @ [0.8, 0.6] - centre) / 0.02)

    exact = stats.norm.cdf(centre + 0.02) - stats.norm.cdf(centre - 0.02)
    assert integrate(stress, [100 / np.sqrt(2)], 2).pof == pytest.approx(exact, rel=0.03)


def test_a_random_threshold_against_a_lognormal_range():
    threshold = LogNormal(63, 15)
    crack = Crack(Normal(0.5, 0), Normal(1, 0), threshold, Normal(1, 0))
    thresholds = crack.threshold_ranges(np.array([10.0]), np.zeros(1))
    margin = np.log(threshold_range(0.5, 1, threshold.median, 1) / 20)
    exact = stats.norm.sf(margin / np.hypot(0.2, threshold.log_std))
    result = integrate(lambda u: 20 * np.exp(0.2 * u[:, 0]), thresholds, 1)
    assert result.pof == pytest.approx(exact, rel=0.02)


def test_the_part_outside_the_runs_is_told_apart():
    result = integrate(lambda u: np.abs(u[:, 0]), [2], 2, lambda u: u[:, 0] > 2.5)
    assert result.outside == pytest.approx(stats.norm.sf(2.5), rel=0.03)


def test_a_hot_spot_does_not_depend_on_the_others_of_its_block():
    alone, among = (integrate(lambda u: 5 + u @ [0.6, 0.8], t, 2).pof for t in ([7], [9, 7, 5]))
    assert among[1] == pytest.approx(alone[0], rel=1e-6)
