from dataclasses import replace
from math import log, log1p

import numpy as np
import pytest
from scipy.special import ndtr, ndtri

from tests.reliability.growth.simulation import march
from weldtoe.reliability.engine import LogNormal, Normal
from weldtoe.reliability.fatigue.uncertainty import UNCERTAINTY_SETS, Factor, Uncertainty
from weldtoe.reliability.growth import (
    Detection,
    Inspection,
    ParisLaw,
    RandomGrowth,
    SurfaceCracks,
    paris_law,
)
from weldtoe.reliability.loads.blocks import RangeBlocks
from weldtoe.reliability.loads.weibull import WeibullRanges

YEARS, SAMPLES = 25, 40_000
DEPTH, AIR = LogNormal(0.15, 0.1), paris_law("BS7910 air")
RANGES, CYCLES = np.array([110.0, 60, 30]), np.array([1e5, 1e6, 1e7])
MAGNETIC, VISUAL = Detection(1.16, 0.9), Detection(37.15, 0.954, "length")


def through_cracks(stresses, law, cycles):
    ranges = RangeBlocks(np.array(stresses)[:, None], np.array([cycles]))
    return SurfaceCracks(ranges, law, 20, critical_depth=10, geometry_factor=1.12)


@pytest.mark.parametrize("log_sd", [0.2, 0.05, 0])
def test_lognormal_variables_give_a_lognormal_life(log_sd):
    stresses = np.array([45.0, 60, 100])
    cracks = through_cracks(stresses, ParisLaw((5.21e-13,), (3,), log_sd=log_sd), 5e5)
    growth = RandomGrowth(cracks, YEARS, Normal(0.5, 0), 1, Uncertainty(Factor("lognormal", 0.2)))
    life, variance = YEARS * 538_778 / 5e5 * (100 / stresses) ** 3, log1p(0.04)
    mean, sd = np.log(life) + 1.5 * variance, (9 * variance + (log_sd * log(10)) ** 2) ** 0.5
    history = growth.history(YEARS)
    assert growth.life == pytest.approx(life, rel=1e-4)
    for year in (14, YEARS):
        assert history.at(year) == pytest.approx(ndtr((log(year) - mean) / sd), rel=0.04)
    reached = np.exp(mean + sd * ndtri(0.01))
    expected = np.where(reached > YEARS, np.inf, reached)
    assert history.year_reaching(0.01) == pytest.approx(expected, rel=0.01)


def test_under_a_constant_range_only_the_cracks_above_the_threshold_fail():
    cracks = through_cracks([40.0], ParisLaw((5.21e-13,), (3,), 63, 0.1), 1e10)
    uncertainty = Uncertainty(Factor("lognormal", 0.2))
    pof = RandomGrowth(cracks, YEARS, DEPTH, 1, uncertainty).history(YEARS).at(YEARS)
    of_stress, of_depth = log1p(0.04), log1p((0.1 / 0.15) ** 2)
    margin = log(1.12 * 40 * (np.pi * 0.15) ** 0.5 / 63) - of_stress / 2 - of_depth / 4
    assert pof == pytest.approx(ndtr(margin / (of_stress + of_depth / 4) ** 0.5), rel=0.03)


@pytest.fixture(scope="module")
def fleet():
    """Welds that are drawn at random, and each grown by itself."""
    u = np.random.default_rng(7).standard_normal((4, SAMPLES))
    stress = np.abs((1 + 0.2 * u[0]) * (1 + 0.1 * u[1]))
    pace, depth = 10 ** (AIR.log_sd * u[2]), DEPTH.from_standard(u[3])
    time, depth, half_length = march(AIR, RANGES, CYCLES, 16, 0.6, depth, 0.62, stress, pace, 50)
    return YEARS * time, depth, 2 * half_length


@pytest.fixture(scope="module")
def growth():
    cracks = SurfaceCracks(RangeBlocks(RANGES[None], CYCLES), AIR, 16, 0.6)
    return RandomGrowth(cracks, YEARS, DEPTH, 0.62, UNCERTAINTY_SETS["DNV-1"])


def passing(fleet, inspections):
    """The lives of the welds in which inspections, themselves drawn at random, find nothing."""
    time, depth, length = fleet
    random, welds = np.random.default_rng(8), np.arange(SAMPLES)
    passed = np.ones(SAMPLES, dtype=bool)
    for inspection in inspections:
        curve = inspection.detection
        sizes = depth if curve.measure == "depth" else length
        after = np.clip((time <= inspection.year).sum(axis=0), 1, len(time) - 1)
        (t0, t1), (x0, x1) = (v[[after - 1, after], welds] for v in (time, sizes))
        size = x0 + (x1 - x0) * np.clip((inspection.year - t0) / (t1 - t0), 0, 1)
        found = random.random(SAMPLES) < 1 - 1 / (1 + (size / curve.x0) ** curve.exponent)
        passed &= ~found & (time[-1] > inspection.year)
    return time[-1, passed]


@pytest.mark.parametrize(
    "inspections",
    [
        [],
        [Inspection(10, MAGNETIC)],
        [Inspection(12, VISUAL)],
        [Inspection(0, MAGNETIC), Inspection(6, VISUAL), Inspection(13, MAGNETIC)],
    ],
)
def test_updating_matches_a_simulated_fleet(fleet, growth, inspections):
    lives = passing(fleet, inspections)
    history = growth.history(YEARS, inspections)
    [due] = history.year_reaching(0.005)
    for year in (due, 17, 21, YEARS):
        [pof] = history.at(year)
        assert np.mean(lives <= year) == pytest.approx(pof, abs=3.5 * (pof / len(lives)) ** 0.5)
    assert history.at(due) == pytest.approx(0.005)


def test_a_better_inspection_buys_more_time(growth):
    def due(*curves):
        inspections = [Inspection(5, curve) for curve in curves]
        return growth.history(60, inspections).year_reaching(0.01)[0]

    assert due() < due(replace(MAGNETIC, x0=1e9)) < due(MAGNETIC) < due(MAGNETIC, MAGNETIC)


def test_no_stress_never_fails_and_unknown_stress_has_no_answer():
    cracks = SurfaceCracks(WeibullRanges(np.array([0, np.nan, 15]), 1.0, 1e8), AIR, 16)
    growth = RandomGrowth(cracks, YEARS, DEPTH, 0.62, UNCERTAINTY_SETS["JCSS"])
    history = growth.history(YEARS, [Inspection(5, MAGNETIC)])
    np.testing.assert_array_equal(history.at(YEARS)[:2], [0, np.nan])
    np.testing.assert_array_equal(history.year_reaching(0.01)[:2], [np.inf, np.nan])
    assert np.all(np.diff(history.pof[2]) > 0)


def test_a_finding_that_the_model_rules_out_has_no_answer():
    cracks = SurfaceCracks(WeibullRanges(np.array([300.0]), 1.0, 1e8), AIR, 16)
    growth = RandomGrowth(cracks, YEARS, DEPTH, 0.62, UNCERTAINTY_SETS["JCSS"])
    assert growth.history(YEARS).at(1) == pytest.approx(1)
    assert np.isnan(growth.history(YEARS, [Inspection(20, MAGNETIC)]).pof).all()


def test_years_outside_the_history_are_refused(growth):
    with pytest.raises(ValueError, match="after the last inspection"):
        growth.history(5, [Inspection(5, MAGNETIC)])
    with pytest.raises(ValueError, match="between 5 and 25"):
        growth.history(YEARS, [Inspection(5, MAGNETIC)]).at(4)
