import csv

import numpy as np
import pytest

from weldtoe.reliability.curves.catalogue import sn_curve
from weldtoe.reliability.curves.classes import standard_class_below
from weldtoe.reliability.curves.curve import SNCurve


def rows(shared, name):
    with (shared / "reference" / "standards" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_every_c203_curve_has_its_published_constants(shared):
    table = [row for row in rows(shared, "dnv_rp_c203_sn_curves.csv") if row["curve"] != "T"]
    assert len(table) == 3 * 3 * 14
    for row in table:
        curve = sn_curve(f"DNV-RP-C203:{row['edition']} {row['curve']} {row['environment']}")
        published = [float(row[key]) for key in ("m1", "log_a1", "m2", "log_a2") if row[key]]
        assert [value for piece in curve.pieces for value in piece[:2]] == pytest.approx(published)
        assert (curve.thickness_exponent, curve.edition) == (float(row["k"]), row["edition"])
        assert curve.reference_thickness == float(row["t_ref_mm"])


def test_every_cg0129_curve_has_its_published_constants(shared):
    for row in rows(shared, "dnv_cg_0129_sn_curves.csv"):
        curve = sn_curve(f"DNV-CG-0129 {row['curve']}")
        assert curve.slopes == (float(row["m1"]), float(row["m2"]))
        assert curve.pieces[1].log_intercept == pytest.approx(float(row["log_k2"]), abs=2e-3)
        assert curve.fat == pytest.approx(float(row["fat_mpa"]), rel=1e-3)


@pytest.mark.parametrize(
    ("name", "stress", "cycles"),
    [
        ("DNV-RP-C203:2016 C air", 170, 795_523.9),
        ("DNV-RP-C203:2016 C cp", 170, 316_703.8),
        ("DNV-RP-C203:2016 C free-corrosion", 170, 265_248.7),
        ("DNV-RP-C203 D", 100, 1_458_814),
        ("DNV-RP-C203 D", 40, 39_418_495),
        ("FAT90", 90, 2e6),
        ("IIW FAT100", 100 * 0.2 ** (1 / 3) / 2, 32e7),
    ],
)
def test_lives(name, stress, cycles):
    assert sn_curve(name).cycles(stress) == pytest.approx(cycles, rel=1e-6)
    assert sn_curve(name).range_at(cycles) == pytest.approx(stress, rel=1e-6)


def test_eurocode_has_its_knee_and_cutoff():
    curve = sn_curve("EC3 71")
    assert (*curve.knees, curve.cutoff) == pytest.approx((0.737 * 71, 0.405 * 71), rel=1e-3)
    assert curve.cycles(28) == np.inf


BS7608_AT_1E7 = {"B": 100.3, "C": 78.2, "D": 53.4, "E": 47.0, "F": 39.8}
BS7608_AT_1E7 |= {"F2": 35.1, "G": 29.1, "W": 25.1, "S": 82.2, "T": 52.6}


@pytest.mark.parametrize(("letter", "at_1e7"), BS7608_AT_1E7.items())
def test_bs7608_design_curves(letter, at_1e7):
    old, new = (sn_curve(f"BS7608:{year} {letter}") for year in (1993, 2014))
    assert new.range_at(1e7) == pytest.approx(at_1e7, abs=0.06)
    assert (old.cycles(old.knees)[0], new.cycles(new.knees)[0]) == pytest.approx((1e7, 5e7))
    corroding = sn_curve(f"BS7608:2014 {letter} free corrosion")
    assert corroding.cycles(200) == pytest.approx(new.cycles(200) / 3)


def test_thickness_correction_starts_at_the_reference():
    curve = sn_curve("DNV-RP-C203 D air")
    lives = curve.cycles(100 * curve.thickness_factor([10, 25, 40]))
    assert lives == pytest.approx([1_458_814, 1_458_814, 1_100_343], rel=1e-6)


@pytest.mark.parametrize("spelling", ["fat 90", "FAT-90", "Fat90,0"])
def test_spelling_does_not_matter(spelling):
    assert sn_curve(spelling) == sn_curve("FAT90")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("D", "different standards"),
        ("DNV-RP-C203 C air", "needs its edition"),
        ("DNV-RP-C203:1999 D", "no edition 1999"),
        ("BS7608 D", "needs its edition"),
        ("DNV-CG-0129 D free-corrosion", "no environment"),
        ("FAT0", "between 5 and 1000"),
        ("steel", "unknown S-N curve"),
    ],
)
def test_an_ambiguous_or_unknown_name_is_refused(name, message):
    with pytest.raises(ValueError, match=message):
        sn_curve(name)


def test_a_curve_through_points_passes_through_them():
    curve = SNCurve.through("own", [50, 200, 100], [1e8, 1e5, 1e6])
    assert curve.cycles([200, 100, 50]) == pytest.approx([1e5, 1e6, 1e8])


def test_classes_round_down():
    rounded = standard_class_below([71, 70.99, 35.5, 500, np.nan])
    np.testing.assert_array_equal(rounded, [71, 63, 35, 160, np.nan])
