import json
import pickle
from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

from weldtoe.adapters.errors import InputError
from weldtoe.figures.response_surface import draw_response_surface
from weldtoe.hotspot.flags import Flag
from weldtoe.pipeline.block import Block
from weldtoe.pipeline.vibration import assess_vibration, describe_vibration, vibration_ranges
from weldtoe.reliability.loads.ranges import count_cycles
from weldtoe.study.crack import CrackSection
from weldtoe.study.fatigue import FatigueSection
from weldtoe.study.vibration import VibrationSection

RPM = {"distribution": "normal", "mean": 85, "std": 1}
FILL = {"distribution": "uniform", "lower": 0, "upper": 100}
SPEEDS = [{"rpm": rpm} for rpm in (80, 82.5, 85, 87.5, 90)]
GRID = [at | {"fill": fill} for at, fill in product(SPEEDS, (0, 25, 50, 75, 100))]
CRACK, FATIGUE = CrackSection(form_factor=1), FatigueSection()
LIMIT = 60.87235


def prepare(places, **keys):
    keys.setdefault("variables", {"rpm": RPM} | ({"fill": FILL} if "fill" in places[0] else {}))
    return VibrationSection(**keys).prepare({f"run{i}": at for i, at in enumerate(places)})


def block_of(places, amplitude, scf=1.0, membrane=1.0):
    surface = {f"run{i}": np.array([[amplitude(**at), 0, 0]]) for i, at in enumerate(places)}
    middle = {name: membrane * stress for name, stress in surface.items()}
    return Block(surface, middle, np.array([20.0]), 0.9, np.array([scf]))


def assess(places, amplitude, crack=CRACK, fatigue=FATIGUE, scf=1.0, membrane=1.0, **keys):
    block = block_of(places, amplitude, scf, membrane)
    vibration = pickle.loads(pickle.dumps(prepare(places, **keys)))
    answers = assess_vibration(block, vibration, crack, fatigue)
    return {name: v[0] for name, v in answers.columns.items()} | {"flags": answers.flags[0]}


def rising(rpm, **_):
    """An amplitude whose range meets the threshold two standard deviations above the mean."""
    return LIMIT / 2 * (1 + 0.05 * (rpm - 87)) * 1j


@pytest.mark.parametrize("places", [SPEEDS, GRID])
def test_the_pof_of_a_linear_response(places):
    found = assess(places, rising)
    assert found["crack_pof"] == pytest.approx(stats.norm.sf(2), rel=0.02)
    assert found["vibration_range_mpa"] == pytest.approx(1.15 * LIMIT)
    assert found["threshold_range_mpa"] == pytest.approx(LIMIT)
    assert found["flags"] == 0


def test_a_real_run_is_an_amplitude_too():
    assert assess(SPEEDS, lambda rpm: -10.0)["vibration_range_mpa"] == pytest.approx(20)


def test_the_scale_and_the_scf_both_raise_the_stress():
    found = assess(SPEEDS, lambda rpm: rising(rpm) / 3, scale=2, scf=1.5)
    assert found == pytest.approx(assess(SPEEDS, rising), rel=1e-4, abs=1e-6)


def test_correlated_variables():
    variables = {"rpm": RPM, "fill": {"distribution": "normal", "mean": 50, "std": 10}}
    pair = {"between": ("rpm", "fill"), "coefficient": -0.5}
    found = assess(
        GRID,
        lambda rpm, fill: rising(rpm + fill / 10 - 5),
        variables=variables,
        correlations=[pair],
    )
    assert found["crack_pof"] == pytest.approx(stats.norm.sf(2), rel=0.02)


def test_bending_is_milder_than_membrane_stress_with_the_default_form_factor():
    found = [assess(SPEEDS, rising, CrackSection(), membrane=share) for share in (1, 0)]
    expected = CrackSection().crack(False).threshold_range(20, np.array([0, 1]))
    assert_allclose([each["threshold_range_mpa"] for each in found], expected)
    assert expected[0] < expected[1] < LIMIT


@pytest.mark.parametrize(
    ("crack", "curve", "expected"),
    [
        (CRACK, "DNV-RP-C203:2016 D free-corrosion", 1),
        (CrackSection(free_corrosion=True), "FAT90", 1),
        (CrackSection(free_corrosion=False), "DNV-RP-C203:2016 D free-corrosion", 0),
    ],
)
def test_in_free_corrosion_any_vibration_grows_the_crack(crack, curve, expected):
    found = assess(SPEEDS, lambda rpm: 0.1j, crack, FatigueSection(curve=curve))
    assert found["crack_pof"] == pytest.approx(expected)


def test_noise_is_a_poor_fit_only_where_it_could_reach_the_threshold():
    for size, flags in (30, Flag.POOR_FIT), (0.1, 0):
        random = np.random.default_rng(0)
        found = assess(GRID, lambda size=size, random=random, **_: size * random.random())
        assert found["flags"] & int(Flag.POOR_FIT) == flags


def test_a_pof_from_beyond_the_runs_is_flagged():
    found = assess([{"rpm": rpm} for rpm in (78, 80, 82, 84, 86.8)], rising)
    assert found["flags"] == Flag.EXTRAPOLATED
    assert found["crack_pof"] == pytest.approx(stats.norm.sf(2), rel=0.02)


def test_running_far_from_the_runs_is_never_a_silent_zero():
    places = [{"rpm": rpm} for rpm in (40, 45, 50)]
    assert assess(places, lambda rpm: 1j)["flags"] == Flag.EXTRAPOLATED
    assert "100 % of the running time" in prepare(places).warnings[0]


@pytest.mark.parametrize(("damping", "warned"), [(0.01, True), (0.02, False), (None, False)])
def test_speeds_too_far_apart_for_the_damping(damping, warned):
    warnings = prepare(GRID, damping_ratio=damping).warnings
    assert ["could hide" in warning for warning in warnings] == [True] * warned


def test_damage_from_running_hours_against_quadrature():
    keys = {"running_hours": 1000, "orders": [{"order": 6}]}

    def rate(rpm):
        stress = 2 * abs(rising(rpm))
        life = max(2e6 * (90 / stress) ** 3, 1e7 * (90 * 0.2 ** (1 / 3) / stress) ** 5)
        return stats.norm.pdf(rpm, 85) * 1000 * 60 * rpm * 6 / life

    damage = assess(GRID, rising, **keys)["vibration_damage"]
    assert damage == pytest.approx(integrate.quad(rate, 78, 92)[0], rel=0.005)
    ranges = vibration_ranges(block_of(GRID, rising), prepare(GRID, **keys))
    assert count_cycles(ranges) == pytest.approx(1000 * 60 * 85 * 6, rel=1e-4)


TWO_ORDERS = [at | {"order": order} for at, order in product(SPEEDS, (3, 6))]


@pytest.mark.parametrize(("phases", "expected"), [((), 4), ((0,), 25 / 8)])
def test_unit_loads_are_scaled_by_the_makers_table(phases, expected):
    orders = [
        {"order": 3, "rpm": (70, 100), "moments": (0, 15), "phases_deg": phases},
        {"order": 6, "moments": (5,), "phases_deg": phases},
    ]
    found = assess(TWO_ORDERS, lambda rpm, order: order / 3 + 0j, orders=orders)
    assert found["vibration_range_mpa"] == pytest.approx(10 * expected)


def test_the_makers_table_from_a_file(tmp_path):
    path = tmp_path / "moments.csv"
    path.write_text("Order;Speed;Moment [kNm];Phase [deg]\n6;95;10;90\n3;70;10;0\n6;70;10;90\n")
    angle = np.linspace(0, 2 * np.pi, 10_000)
    found = assess(TWO_ORDERS, lambda **_: 1 + 0j, orders_file=path)
    expected = 10 * np.ptp(np.cos(angle) + np.cos(2 * angle + np.pi / 2))
    assert found["vibration_range_mpa"] == pytest.approx(expected, rel=1e-5)


def test_one_frequency_sweep_serves_every_order():
    sweep = [{"frequency": hertz} for hertz in np.arange(1, 30, 0.1)]
    orders = [{"order": 3, "moments": (2,)}, {"order": 6, "moments": (0.5,)}]
    # The range is 2 × (2 × 3 + 0.5 × 6) × rpm / 60 × the factor.
    found = assess(sweep, lambda frequency: frequency * 1j, orders=orders, scale=LIMIT / 87 / 0.3)
    assert found["crack_pof"] == pytest.approx(stats.norm.sf(2), rel=0.02)
    assert len(prepare(sweep, orders=orders).cases) < 60


@pytest.mark.parametrize(
    ("places", "keys", "cause"),
    [
        ([{}], {}, "no case is a harmonic run"),
        ([*GRID, {"rpm": 80}], {}, "has no fill"),
        ([*SPEEDS, SPEEDS[0]], {}, "'run0' and 'run5' are the same run"),
        (GRID[:5], {}, "every run has rpm = 80"),
        (GRID[::6], {}, "change together"),
        (SPEEDS, {"running_hours": 10}, "cycles cannot be counted"),
        (SPEEDS, {"orders": [{"order": 3}, {"order": 6}]}, "which order"),
        (TWO_ORDERS, {"orders": [{"order": 3}]}, "order 6 has no load"),
        (TWO_ORDERS, {"orders": [{"order": k} for k in (3, 6, 9)]}, "order 9 has no case"),
        (SPEEDS, {"orders": [{"order": 3, "rpm": (9, 10), "moments": (1, 1)}]}, "no speed"),
        (SPEEDS, {"orders": [{"order": 3, "moments": (0,)}]}, "every load is zero"),
        ([{"frequency": 5}, {"frequency": 6}], {}, "without an order"),
        ([{"rpm": 60, "order": 6, "frequency": 5}], {}, "5 Hz is not order 6"),
        ([{"rpm": 80 + i / 1000, "fill": i} for i in range(2001)], {}, "limit is 2000"),
    ],
)
def test_runs_that_cannot_be_used_are_explained(places, keys, cause):
    with pytest.raises(InputError, match=cause):
        prepare(places, **keys)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("6,80,1,0\n6,80,2,0", "line 3.*listed twice"),
        ("6,80,1,0\n6,90,2,", "line 3.*no phase"),
        ("6,80,1,0\n6,90,-2,0", "line 3.*moments"),
    ],
)
def test_a_bad_makers_table_is_refused_by_line(tmp_path, rows, cause):
    path = tmp_path / "moments.csv"
    path.write_text("order,rpm,moment,phase\n" + rows)
    with pytest.raises(InputError, match=cause):
        prepare(SPEEDS, orders_file=path)


def test_every_method_agrees_on_a_plane_with_a_random_threshold():
    scatter = {"distribution": "normal", "mean": 63, "std": 63 * 0.05}
    crack = CrackSection(form_factor=1, threshold_mpa_sqrt_mm=scatter)
    [found] = describe_vibration(block_of(GRID, rising), prepare(GRID), crack, FATIGUE)
    assert_allclose([m["pof"] for m in found["methods"]], [stats.norm.sf(np.sqrt(2))] * 5, 0.03)


@pytest.mark.parametrize("names", [["rpm"], ["rpm", r"$\fill$"], ["rpm", "depth", "trim"]])
@pytest.mark.parametrize("size", [0, 1])
def test_a_description_is_plain_data_that_can_be_drawn(names, size, tmp_path):
    places = [dict(zip(names, at, strict=True)) for at in product((80, 85, 90), repeat=len(names))]
    vibration = prepare(places, variables=dict.fromkeys(names, RPM))
    block = block_of(places, lambda **at: size * rising(**at))
    [found] = describe_vibration(block, vibration, CRACK, FATIGUE)
    assert found["methods"][0]["pof"] == pytest.approx(size * stats.norm.sf(2), rel=0.02)
    figure = draw_response_surface(json.loads(json.dumps(found, allow_nan=False)))
    figure.savefig(tmp_path / "surface.png", dpi=30)
    assert figure.axes[0].lines[0].get_ydata()[-1] == pytest.approx(size * 1.15 * LIMIT, abs=0.01)
