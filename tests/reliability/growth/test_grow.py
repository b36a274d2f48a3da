from math import gamma, pi

import numpy as np
import pytest
from scipy.integrate import quad

from tests.reliability.growth.simulation import march
from weldtoe.reliability.growth import ParisLaw, SurfaceCracks, grow, paris_law
from weldtoe.reliability.loads.blocks import RangeBlocks
from weldtoe.reliability.loads.weibull import WeibullRanges

SIMPLE, AIR = paris_law("bs 7910 simple air"), paris_law("BS7910 air")


def constant(*ranges, cycles=1.0):
    return RangeBlocks(np.array(ranges, dtype=float)[:, None], np.array([cycles]))


def through_crack(ranges, law):
    return SurfaceCracks(ranges, law, 20, critical_depth=10, geometry_factor=1.12)


def test_life_and_depth_match_the_closed_form():
    growth = grow(through_crack(constant(100, cycles=3e5), SIMPLE), 0.5)
    assert growth.life * 3e5 == pytest.approx(538_778, rel=1e-4)
    depth = (0.5**-0.5 - 5.21e-13 * (112 * pi**0.5) ** 3 * 3e5 / 2) ** -2
    assert growth.depth == pytest.approx(depth, rel=1e-3)


def test_weibull_ranges_act_through_their_moment():
    ranges = WeibullRanges(np.array([12.0]), 0.9, 1e7)
    growth = grow(through_crack(ranges, ParisLaw((5.21e-13,), (3,))), 0.5)
    assert growth.life == pytest.approx(538_778e6 / (1e7 * 12**3 * gamma(1 + 3 / 0.9)), rel=1e-4)


def test_two_stages_match_quadrature():
    def cycles_per_mm(a):
        delta_k = 1.12 * 80 * (pi * a) ** 0.5
        return 1 / min(4.8e-18 * delta_k**5.1, 5.86e-13 * delta_k**2.88)

    expected, _ = quad(cycles_per_mm, 0.5, 10, points=[1.52])
    assert grow(through_crack(constant(80), AIR), 0.5).life == pytest.approx(expected, rel=5e-4)


def test_the_threshold_is_sharp():
    limit = 63 / (1.12 * (pi * 0.5) ** 0.5)
    growth = grow(through_crack(constant(0, 0.999 * limit, 1.001 * limit), SIMPLE), 0.5)
    assert growth.life[:2].tolist() == [np.inf, np.inf]
    assert growth.depth[:2] == pytest.approx(0.5)
    assert growth.life[2] == pytest.approx(538_778 * (100 / (1.001 * limit)) ** 3, rel=1e-3)


def test_a_small_range_joins_in_once_the_crack_is_deep_enough():
    ranges = RangeBlocks(np.array([[100.0, 20.0]]), np.array([1.0, 125.0]))
    joins = (63 / (1.12 * 20)) ** 2 / pi
    # From there on the small ranges double the rate.
    share = (0.5**-0.5 - joins**-0.5 + (joins**-0.5 - 10**-0.5) / 2) / (0.5**-0.5 - 10**-0.5)
    life = grow(through_crack(ranges, SIMPLE), 0.5).life
    assert life == pytest.approx(538_778 * share, rel=5e-3)


@pytest.mark.parametrize(
    ("aspect", "depth", "membrane", "deep", "surface"),
    [
        (1, 0.2, 1, 0.6676, 0.7437),
        (1, 0.2, 0, 0.4879, 0.6767),
        (0.5, 0.2, 1, 0.9196, 0.7244),
        (0.5, 0.2, 0, 0.6876, 0.6672),
        (0.2, 0.2, 1, 1.1221, 0.5590),
        (0.2, 0.6, 1, 1.5612, 0.8560),
        (0.2, 0.6, 0, 0.5522, 0.6700),
        (2, 0.4, 1, 0.4222, 0.6735),
        (2, 0.4, 0, 0.1425, 0.5957),
    ],
)
def test_one_cycle_grows_each_point_by_its_newman_raju_factor(
    aspect, depth, membrane, deep, surface
):
    a, law = 10 * depth, ParisLaw((1e-9,), (1,))
    # A critical depth just ahead makes the step short enough to show the rate at the start.
    cracks = SurfaceCracks(constant(1), law, 10, membrane, a * 1.00001, attachment_length=None)
    growth = grow(cracks, a, aspect)
    per_factor = 1e-9 * (pi * a) ** 0.5
    assert (growth.depth - a) / per_factor == pytest.approx(deep, rel=2e-3)
    assert (growth.half_length - a / aspect) / per_factor == pytest.approx(surface, rel=2e-3)


@pytest.mark.parametrize("share", [0, 0.5, 1, 1.6])
def test_toe_cracks_match_small_steps_on_the_formulas(share):
    ranges, cycles = np.array([120.0, 70, 40, 20]), np.array([1e6, 1e7, 5e7, 2e8])
    time, _, half_length = march(AIR, ranges, cycles, 16, share, 0.2, 0.5)
    growth = grow(SurfaceCracks(RangeBlocks(ranges[None], cycles), AIR, 16, share), 0.2, 0.5)
    assert growth.life == pytest.approx(time[-1], rel=3e-3)
    assert growth.half_length == pytest.approx(half_length[-1], rel=3e-3)


def test_bending_a_short_attachment_and_no_toe_each_lengthen_life():
    def life(**options):
        return grow(SurfaceCracks(constant(100), AIR, 20, **options), 0.2).life

    assert life() < life(membrane_share=0)
    assert life() == life(attachment_length=41) < life(attachment_length=15)
    assert life(attachment_length=15) < life(attachment_length=None)


def test_each_crack_is_grown_by_itself():
    random = np.random.default_rng(1)
    stress, thickness, share = random.uniform([20, 6, 0], [200, 60, 1], (20, 3)).T

    def life(rows):
        cracks = SurfaceCracks(constant(*stress[rows]), AIR, thickness[rows], share[rows], None, 30)
        return grow(cracks, 0.3).life

    assert life(slice(None))[7:9] == pytest.approx(life(slice(7, 9)), rel=1e-12)


def test_unknown_stress_gives_no_life_and_a_critical_crack_has_none_left():
    life = grow(SurfaceCracks(constant(np.nan, 50), AIR, 10), [0.1, 9]).life
    assert np.isnan(life[0])
    assert life[1] == 0


@pytest.mark.parametrize(
    ("name", "transition"),
    [("air", 196), ("free-corrosion", 1098), ("cp-850", 323), ("cp-1100", 517)],
)
def test_the_stages_meet_where_bs_7910_has_them(name, transition):
    assert paris_law(f"BS7910 {name}").transition == pytest.approx(transition, abs=1)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: paris_law("air"), "Choose from: BS7910 air"),
        (lambda: ParisLaw((1e-13, 1e-18), (3, 5)), "larger exponent"),
        (lambda: ParisLaw((1e-13,), (3, 5)), "one or two stages"),
        (lambda: SurfaceCracks(constant(1), AIR, 10, critical_depth=11), "at most the thickness"),
        (lambda: grow(SurfaceCracks(constant(1), AIR, 10), 0), "must be positive"),
        (lambda: grow(SurfaceCracks(constant(1), AIR, 10), 1, 3), "between 0.01 and 2"),
    ],
)
def test_impossible_input_is_refused(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_a_horizon_changes_no_size_and_no_shorter_life():
    cracks = SurfaceCracks(WeibullRanges(np.array([10.0, 40.0]), 1.0, 1e7), AIR, 20)
    whole, short = grow(cracks, 0.5), grow(cracks, 0.5, horizon=1)
    assert whole.life[1] < 1 < whole.life[0]
    assert (short.life.tolist(), *short.depth) == ([np.inf, whole.life[1]], *whole.depth)


def test_cracks_that_share_a_table_grow_as_they_do_with_their_own():
    scales = np.geomspace(3, 60, 9)
    shared, own = (
        grow(SurfaceCracks(WeibullRanges(scales, 0.9, cycles), AIR, 20), 0.5).life
        for cycles in (1e7, np.full(9, 1e7))
    )
    assert shared == pytest.approx(own, rel=2e-3)
