import csv

import numpy as np
import pytest
from scipy.optimize import brentq

from weldtoe.reliability.curves.catalogue import sn_curve
from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.fatigue import corrections
from weldtoe.reliability.fatigue.damage import CombinedDamage, MinerDamage, as_loaded, miner_damage
from weldtoe.reliability.fatigue.risk import accepted_pof
from weldtoe.reliability.loads.blocks import RangeBlocks
from weldtoe.reliability.loads.weibull import (
    WeibullRanges,
    cycles_from_length,
    shape_from_length,
    weibull_scale,
)


def allowable_range(curve, shape, damage=1.0):
    def excess(extreme):
        ranges = WeibullRanges(weibull_scale(np.array([extreme]), 1e-8, shape), shape, 1e8)
        return miner_damage(ranges, curve)[0] - damage

    return brentq(excess, 10, 3000)


def test_dnv_allowable_ranges_and_reduction_factors(shared):
    folder = shared / "reference" / "standards"
    with (folder / "dnv_rp_c203_allowable_range_1e8.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 224
    for row in rows:
        curve = sn_curve(f"DNV-RP-C203:2016 {row['curve']} {row['environment']}")
        ours = allowable_range(curve, float(row["weibull_shape"]))
        assert ours == pytest.approx(float(row["tabulated_mpa"]), rel=3e-3)
    with (folder / "dnv_rp_c203_reduction_factor_air_c_to_w3.csv").open() as file:
        for row in csv.DictReader(file):
            curve, shape = sn_curve("DNV-RP-C203 D"), float(row["weibull_shape"])
            reduced = allowable_range(curve, shape, float(row["usage_factor"]))
            assert reduced / allowable_range(curve, shape) == pytest.approx(
                float(row["recomputed"]), abs=2e-4
            )


def test_the_ship_length_gives_shape_and_cycles():
    cycles = cycles_from_length(200, 25, 0.85)
    assert (cycles, shape_from_length(100)) == pytest.approx((7.28572e7, 1.13), rel=1e-5)
    ranges = WeibullRanges(weibull_scale(np.array([50.0, 80, 100]), 1e-2, 1), 1.0, cycles)
    damage = miner_damage(ranges, sn_curve("DNV-CG-0129 D"))
    assert damage == pytest.approx([0.2269, 1.3042, 2.7622], rel=1e-3)


def test_waves_and_vibration_combine_by_the_dnv_rule():
    curve = SNCurve("", (3,), 12.164)
    wave = MinerDamage(WeibullRanges(np.array([10.0, 10, 0]), 1.0, 1e8), curve)
    vibration = MinerDamage(RangeBlocks(np.array([[4.0], [0], [4]]), np.array([5e9])), curve)
    low, high = 1e8 * 6e3 / 10**12.164, 5e9 * 64 / 10**12.164
    rule = high * (1 - 1e8 / 5e9) + 1e8 * ((high / 5e9) ** (1 / 3) + (low / 1e8) ** (1 / 3)) ** 3
    assert as_loaded(CombinedDamage(wave, vibration)) == pytest.approx([rule, low, high])


def test_vibration_below_a_cutoff_still_widens_the_waves():
    curve = sn_curve("EC3 90")
    wave = MinerDamage(RangeBlocks(np.array([[80.0]]), np.array([1e6])), curve)
    vibration = MinerDamage(RangeBlocks(np.array([[10.0]]), np.array([1e9])), curve)
    assert as_loaded(CombinedDamage(wave, vibration)) == pytest.approx([0.5])


def test_mean_stress_factors():
    ranges = np.full(4, 100.0)
    dnv = corrections.compression_factor(ranges, np.array([60.0, 0, -25, -80]), 0.8)
    assert dnv == pytest.approx([1, 0.9, 0.85, 0.8])
    csr = corrections.csr_mean_factor(ranges, np.array([200.0, 50, -50, -400]), 235)
    assert csr == pytest.approx([1, 0.95, 0.7, 0.3])
    shaken_down = corrections.csr_mean_factor(np.array([300.0]), np.array([200.0]), 355)
    assert shaken_down == pytest.approx([0.9 + 0.2 * 55 / 600])


def test_the_protection_lasts_as_long_however_long_the_life():
    lives = corrections.life_with_corrosion(np.array([2.0, 0.5, 0]), np.array([4.0, 1, 0]), 25, 20)
    assert lives == pytest.approx([12.5, 20 + (50 - 20) / 2, np.inf])


def test_the_risk_matrix():
    pofs = (1e-4, 1e-3, 1e-2, 0.05, 0.1)
    accepted = [accepted_pof(consequence, "moderate", pofs) for consequence in range(1, 6)]
    assert accepted == [0.1, 0.05, 1e-2, 1e-3, 1e-4]
    with pytest.raises(ValueError, match="more than a minor risk"):
        accepted_pof(4, "minor", pofs)
