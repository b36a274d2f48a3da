from itertools import product

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import weldtoe
from tests.models import study, tee, uniform

LIMIT = 60.87235
CRACK = {"form_factor": 1}
RPM = {"distribution": "normal", "mean": 85, "std": 1}
FILL = {"distribution": "uniform", "lower": 0, "upper": 100}


def shaking(rpm):
    """Across the weld in the plates only. The range meets the threshold at 87 rpm and x = 100."""

    def field(name, points, normal):
        amplitude = LIMIT / 2 / 1.12 * (1 + 0.05 * (rpm - 87) + (points[:, 0] - 100) / 2000)
        return np.outer(amplitude * (name != "web") * (0.6 + 0.8j), [0, 1, 0, 0, 0, 0])

    return field


def exact_pof(x):
    return stats.norm.sf(2 - (x - 100) / 100)


def vibration_study(folder, joints, vibration=None, **tables):
    """A file for each filling level, each on its own one of `joints`."""
    speeds, fills, cases = (80, 83, 87, 90), np.linspace(0, 100, len(joints)), {}
    for fill, joint in zip(fills, joints, strict=True):
        fields = {f"rpm{rpm}": shaking(rpm) for rpm in speeds}
        joint.grid(wave=uniform(yy=40), **fields).save(folder / f"fill{fill:g}.vtu")
    for fill, rpm in product(fills, speeds):
        faces = {f: [f"rpm{rpm}_{f}", f"rpm{rpm}_{f}_imag"] for f in ("top", "bottom")}
        place = {"file": folder / f"fill{fill:g}.vtu", "at": {"rpm": rpm, "fill": fill}}
        cases[f"rpm{rpm}_fill{fill:g}"] = faces | place
    return study(
        model={"file": folder / "fill0.vtu"},
        cases=cases | {"wave": {"top": "wave_top", "bottom": "wave_bottom"}},
        vibration={"variables": {"rpm": RPM, "fill": FILL}} | (vibration or {}),
        **{"crack": CRACK, "loading": None} | tables,
    )


def on_plates(result):
    return result.hotspots[result.hotspots["thickness_mm"] == 20]


def test_runs_on_different_meshes(tmp_path):
    joints = [tee(), tee(12, cell="tri3", jitter=0.2), tee(30, cell="quad8")]
    result = weldtoe.assess(vibration_study(tmp_path, joints))
    plates = on_plates(result)
    assert_allclose(plates["crack_pof"], exact_pof(plates["x_mm"]), 0.02)
    assert (result.hotspots.drop(plates.index)["crack_pof"] == 0).all()
    assert result.welds["crack_pof"][0] == plates["crack_pof"].max()
    assert "crack_pof" in result.mesh.array_names


def test_a_hot_spot_that_a_run_lacks_is_empty_and_flagged(tmp_path):
    spots = weldtoe.assess(vibration_study(tmp_path, [tee(), tee(), tee(length=120)])).hotspots
    beyond = spots["x_mm"] > 120
    assert (spots["flags"].str.contains("no-match") == beyond).all()
    assert (spots["crack_pof"].isna() == beyond).all()


def test_a_zone_has_its_own_crack(tmp_path):
    wet = {"name": "wet", "curve": "DNV-RP-C203:2016 D free-corrosion"}
    cracked = {"name": "cracked", "depth_mm": 2, "half_length_mm": 4}
    zones = [
        wet | {"box": [[100, -50, -50], [200, 50, 50]]},
        cracked | {"box": [[0, -50, -50], [100, 50, 50]]},
    ]
    result = weldtoe.assess(vibration_study(tmp_path, [tee()] * 3, zones=zones))
    by_zone = on_plates(result).groupby("zone")["threshold_range_mpa"].max()
    assert by_zone.to_dict() == pytest.approx({"wet": 0, "cracked": LIMIT / 2})
    assert_allclose(on_plates(result)["crack_pof"], 1, 1e-3)


def test_waves_and_vibration_give_both_answers(tmp_path):
    def assess(**vibration):
        return on_plates(
            weldtoe.assess(vibration_study(tmp_path, [tee()] * 3, vibration, loading={}))
        )

    apart, together = assess(), assess(running_hours=100, orders=[{"order": 6}])
    assert_allclose(apart["crack_pof"], exact_pof(apart["x_mm"]), 0.02)
    assert_allclose(apart["stress_range_mpa"], 1.12 * 40)
    assert (together["damage"] > apart["damage"] + together["vibration_damage"]).all()
    assert (together["pof"] > apart["pof"]).all()


def test_the_reference_case(shared):
    case = shared / "cases" / "tee-vibration"
    spots, expected = (
        weldtoe.assess(case / "study.toml").hotspots,
        pd.read_csv(case / "expected.csv"),
    )
    axes = [f"{vector}_{axis}" for vector in ("dir", "normal") for axis in "xyz"]
    both = (
        spots.astype(dict.fromkeys(axes, float))
        .round(dict.fromkeys(axes, 6))
        .merge(expected, on=axes)
    )
    assert len(both) == len(spots)
    assert_allclose(both["crack_pof_x"], both["crack_pof_y"], 0.05)
    assert not spots["flags"].str.contains("poor-fit").any()
