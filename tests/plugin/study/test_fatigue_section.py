from pathlib import Path

import pytest

from weldtoe.adapters.errors import InputError
from weldtoe.reliability.curves.catalogue import sn_curve
from weldtoe.study.curve_file import read_curve, write_curve
from weldtoe.study.fatigue import FatigueSection
from weldtoe.study.risk import RiskSection
from weldtoe.study.toml_file import validate


def fatigue(**table):
    return validate(table, FatigueSection, Path.cwd())


@pytest.mark.parametrize(
    ("table", "target"),
    [
        ({}, 0.025),
        ({"target_pof": 1e-3}, 1e-3),
        ({"target_beta": 3}, 1.3499e-3),
        ({"consequence": "Very high"}, 0.001),
        ({"consequence": 3}, 0.025),
    ],
)
def test_the_target_however_it_is_given(table, target):
    assert fatigue(**table).target(RiskSection()) == pytest.approx(target, rel=1e-4)


def test_an_own_curve_by_its_class():
    curve = fatigue(curve={"slopes": [3, 5], "fat": 90, "knee_cycles": [1e7]}).sn_curve()
    assert curve.cycles([200, 30]) == pytest.approx(sn_curve("FAT90").cycles([200, 30]))


@pytest.mark.parametrize("name", ["EC3 71", "BS7608:1993 F2"])
def test_a_curve_survives_its_file(name, tmp_path):
    write_curve(curve := sn_curve(name), tmp_path / "curve.toml")
    again, ranges = read_curve(tmp_path / "curve.toml"), [20, 30, 45, 200]
    assert again.cycles(ranges) == pytest.approx(curve.cycles(ranges))
    assert (again.log_sd, again.edition) == (curve.log_sd, curve.edition)


def test_a_class_above_100_is_warned_of():
    assert fatigue(curve="FAT100").warnings() == []
    assert "FAT 100 at most" in fatigue(curve="FAT112").warnings()[0]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"target_pof": 2.5}, "2.5 % is 0.025"),
        ({"target_pof": 0.1, "consequence": "low"}, "Keep one"),
        ({"curve": {"slopes": [3, 5], "fat": 90}}, "one knee fewer"),
        ({"curve": {"slopes": [3]}}, "one of fat and log_a"),
        ({"corrosion": {"years": 5}}, "one of curve and damage_factor"),
        ({"uncertainty": {"global_model": {"cov": 20}}}, "between 0.01 and 1"),
    ],
)
def test_bad_settings_are_explained(table, message):
    with pytest.raises(InputError, match=message):
        fatigue(**table)
