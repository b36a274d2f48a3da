import numpy as np
import pytest
from scipy import stats

from weldtoe.reliability.loads import (
    CountedRanges,
    ExceedanceCurve,
    distributed_ranges,
    equivalent_range,
    range_exceeded,
)
from weldtoe.reliability.loads.statistics import fit_weibull

LOG_SD = np.sqrt(np.log(1.25))
DISTRIBUTIONS = [
    ("weibull", {"scale": 20, "shape": 0.8}, stats.weibull_min(0.8, scale=20)),
    ("exponential", {"mean": 20}, stats.expon(scale=20)),
    ("rayleigh", {"rms": 20}, stats.rayleigh(scale=20 / np.sqrt(2))),
    ("shifted-exponential", {"lower": 5, "mean": 20}, stats.expon(5, 15)),
    ("lognormal", {"mean": 20, "std": 10}, stats.lognorm(LOG_SD, scale=20 / np.sqrt(1.25))),
    ("beta", {"upper": 100, "mean": 20, "std": 10}, stats.beta(3, 12, scale=100)),
]


@pytest.mark.parametrize(("name", "parameters", "scipys"), DISTRIBUTIONS)
@pytest.mark.parametrize("slope", [3, 4.172])
def test_moments_of_the_six_distributions_match_quadrature(name, parameters, scipys, slope):
    ranges = distributed_ranges(name, 1e6, **parameters)
    limits = [(0, 30), (30, 60), (60, np.inf)]
    expected = [scipys.expect(lambda s: s**slope, lb=a, ub=min(b, 5e3)) for a, b in limits]
    found = ranges.moment(slope, *np.array(limits).T[:, None])[0]
    assert found / 1e6 == pytest.approx(expected, rel=1e-5)
    assert equivalent_range(ranges, slope) == pytest.approx(sum(expected) ** (1 / slope))
    assert range_exceeded(ranges, [100])[0] == pytest.approx(scipys.isf(1e-4))


def test_a_straight_exceedance_curve_is_the_exponential_distribution():
    curve = ExceedanceCurve([0, 300], [1e8, 1])
    scale = 300 / np.log(1e8)
    assert equivalent_range(curve, 3) == pytest.approx(scale * 6 ** (1 / 3), rel=1e-5)
    assert np.ravel(fit_weibull(curve)) == pytest.approx([scale, 1], rel=1e-6)


def test_the_equivalent_range_of_blocks():
    blocks = CountedRanges([100, 50], [1, 9])
    assert equivalent_range(blocks, 3) == pytest.approx(((100**3 + 9 * 50**3) / 10) ** (1 / 3))
