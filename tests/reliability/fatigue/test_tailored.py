from math import gamma, log, log1p, sqrt

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import gammainc, gammaincc, ndtr

from weldtoe.reliability.curves.catalogue import sn_curve
from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.fatigue.damage import MinerDamage
from weldtoe.reliability.fatigue.tailored import tailor
from weldtoe.reliability.fatigue.uncertainty import UNCERTAINTY_SETS, Factor, Uncertainty
from weldtoe.reliability.loads.blocks import RangeBlocks
from weldtoe.reliability.loads.weibull import WeibullRanges

FAT90, DNV1 = sn_curve("FAT90"), UNCERTAINTY_SETS["DNV-1"]
KNEE = 90 * 0.2 ** (1 / 3)


def weibull_damage(scale, shape=0.9, cycles=1e8):
    """Equation 7 of Deul et al., on FAT 90."""
    ratio = scale / KNEE
    x, steep, shallow = ratio**-shape, 1 + 3 / shape, 1 + 5 / shape
    above = ratio**3 * gamma(steep) * gammaincc(steep, x)
    return cycles / 1e7 * (above + ratio**5 * gamma(shallow) * gammainc(shallow, x))


def exact_pof(damage_at, uncertainty, step=0.1):
    """Integrates over the two stress factors, where the product integrates over the resistance."""

    def nodes(factor):
        u = np.arange(-6.013, 9, step) if factor.cov else np.zeros(1)
        variance, weights = log1p(factor.cov**2), np.exp(-(u**2) / 2)
        lognormal = np.exp(sqrt(variance) * u - variance / 2)
        values = np.abs(1 + factor.cov * u) if factor.distribution == "normal" else lognormal
        return values, weights / weights.sum()

    (a, a_weights), (b, b_weights) = map(nodes, (uncertainty.global_model, uncertainty.local_model))
    miner = log1p(uncertainty.miner_cov**2)
    mean, sd = 0.4 * log(10) - miner / 2, sqrt(miner + (0.2 * log(10)) ** 2)
    with np.errstate(divide="ignore"):
        return a_weights @ ndtr((np.log(damage_at(np.outer(a, b))) - mean) / sd) @ b_weights


def assess(ranges, curve=FAT90, uncertainty=DNV1, target=0.025, **options):
    return tailor(MinerDamage(ranges, curve), curve, uncertainty, target, **options)


@pytest.mark.parametrize("as_mixture", [False, True])
@pytest.mark.parametrize("name", UNCERTAINTY_SETS)
def test_pof_is_within_half_a_per_cent_down_to_1e_9(name, as_mixture):
    scales, uncertainty = np.geomspace(2, 25, 25), UNCERTAINTY_SETS[name]
    exact = np.array(
        [exact_pof(lambda theta, q=q: weibull_damage(q * theta), uncertainty) for q in scales]
    )
    ranges = WeibullRanges(scales[:, None] if as_mixture else scales, 0.9, 1e8)
    result, wanted = assess(ranges, uncertainty=uncertainty), exact > 1e-10
    assert exact.min() < 1e-9 and exact.max() > 0.5
    assert result.damage == pytest.approx(weibull_damage(scales), rel=1e-10)
    assert result.pof[wanted] == pytest.approx(exact[wanted], rel=5e-3, abs=0)


@pytest.mark.parametrize("name", ["FAT90", "EC3 90"])
def test_pof_of_blocks_with_kinks_and_a_cutoff(name):
    curve, cycles = sn_curve(name), np.array([1e4, 1e6, 1e8])
    blocks = np.outer(np.geomspace(0.35, 1.3, 12), [150, 60, 25])
    uncertainty = UNCERTAINTY_SETS["DNV-3"]
    exact = np.array(
        [
            exact_pof(
                lambda theta, row=row: (cycles / curve.cycles(theta[..., None] * row)).sum(-1),
                uncertainty,
                step=2e-4,
            )
            for row in blocks
        ]
    )
    ours = assess(RangeBlocks(blocks, cycles), curve, uncertainty).pof
    assert ours[exact > 1e-10] == pytest.approx(exact[exact > 1e-10], rel=5e-3, abs=0)


@pytest.mark.parametrize("target", [0.2, 1e-3, 1e-9])
def test_the_classes_meet_their_definitions(target):
    result = assess(WeibullRanges(np.array([12.0]), 0.9, 1e8), target=target, allowable=True)

    def excess(scale, cycles):
        return exact_pof(lambda theta: weibull_damage(scale * theta, cycles=cycles), DNV1) - target

    life = 10 ** brentq(lambda exponent: excess(12, 10**exponent), 3, 10)
    tailored = brentq(lambda fat: weibull_damage(12 * 90 / fat, cycles=life) - 1, 5, 500)
    assert result.tailored_fat[0] == pytest.approx(tailored, rel=2e-4)
    assert weibull_damage(12 * 90 / result.required_fat[0]) == pytest.approx(1, rel=1e-5)
    allowable = brentq(lambda scale: excess(scale, 1e8), 1, 50)
    assert 12 * result.allowable_factor[0] == pytest.approx(allowable, rel=2e-4)


def test_one_slope_and_lognormal_factors_have_a_closed_form():
    curve, own = SNCurve("", (3,), 12.0), Uncertainty(Factor("lognormal", 0.3), miner_cov=0.2)
    stress = np.array([[30.0], [60.0], [120.0]])
    mean = 0.4 * log(10) - log1p(0.04) / 2 + 3 * log1p(0.09) / 2
    sd = sqrt(log1p(0.04) + (0.2 * log(10)) ** 2 + 9 * log1p(0.09))
    expected = ndtr((np.log(1e6 * stress[:, 0] ** 3 / 1e12) - mean) / sd)
    assert assess(RangeBlocks(stress, np.array([1e6])), curve, own).pof == pytest.approx(
        expected, rel=1e-3
    )


@pytest.mark.parametrize("curve", ["FAT90", "EC3 71", "DNV-RP-C203 D cp", "BS7608:2014 F"])
@pytest.mark.parametrize("name", ["DNV-1", "JCSS", "Reference"])
def test_utilisation_is_at_most_1_exactly_when_pof_is_at_most_the_target(curve, name):
    random, curve, uncertainty = np.random.default_rng(1), sn_curve(curve), UNCERTAINTY_SETS[name]
    target, shape = 10 ** random.uniform(-7, -1), random.uniform(0.6, 1.5)
    for ranges in (
        lambda factor: WeibullRanges(10 * factor, shape, 1e8),
        lambda factor: RangeBlocks(np.outer(factor, [120, 40]), np.array([1e5, 1e7])),
    ):
        limit = assess(ranges(np.ones(1)), curve, uncertainty, target, allowable=True)
        offsets = random.choice([-1, 1], 300) * 10 ** random.uniform(-9, 0.3, 300)
        result = assess(
            ranges(limit.allowable_factor * np.exp(offsets)), curve, uncertainty, target
        )
        assert result.converged.all()
        np.testing.assert_array_equal(result.utilisation <= 1, result.pof <= target)
        clear = np.abs(offsets) > 1e-3
        np.testing.assert_array_equal((result.utilisation <= 1)[clear], offsets[clear] < 0)
        assert result.utilisation == pytest.approx(result.required_fat / result.tailored_fat)


@pytest.mark.parametrize("as_mixture", [False, True])
def test_no_stress_is_safe_and_unknown_stress_is_empty(as_mixture):
    scales = np.array([0, 1e-6, np.nan, 1e4])
    result = assess(WeibullRanges(scales[:, None] if as_mixture else scales, 1.0, 1e8))
    np.testing.assert_array_equal(result.converged, [True, True, False, True])
    assert result.pof == pytest.approx([0, 0, np.nan, 1], nan_ok=True, abs=2e-3)
    assert (result.damage[0], result.utilisation[0]) == (0, 0)
    assert result.tailored_fat[0] == pytest.approx(result.tailored_fat[1], rel=1e-3)


def test_an_answer_does_not_depend_on_the_other_hot_spots():
    for scales in (np.array([3.0, 11.0, 40.0]), np.array([[3.0], [11.0], [40.0]])):
        together, alone = (assess(WeibullRanges(s, 1.0, 1e8)) for s in (scales, scales[1:2]))
        assert together.pof[1] == pytest.approx(alone.pof[0], rel=1e-9)


def test_a_pof_needs_scatter():
    with pytest.raises(ValueError, match="needs some scatter"):
        assess(WeibullRanges(np.ones(1), 1.0, 1.0), SNCurve("", (3,), 12, log_sd=0), Uncertainty())
