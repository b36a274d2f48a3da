import numpy as np
import pytest
from scipy.stats import norm

import weldtoe
from tests.models import tee, uniform

BLOCK = {"kind": "histogram", "range": "wave", "blocks": [{"cycles": 2.5e5}], "years": 25}
SIMPLE = {
    "law": {"coefficients": 5.21e-13, "exponents": 3},
    **{"geometry_factor": 1.12, "initial_depth_mm": 0.5, "critical_depth_mm": 10},
}
STRESS = uniform(yy=100 / 1.12)


def worst(loading=BLOCK, field=STRESS, fatigue=None, **growth):
    result = tee(length=40).assess(field, loading=loading, growth=growth, fatigue=fatigue or {})
    return result, result.welds.iloc[0]


def test_life_pof_and_inspection_year_in_closed_form():
    result, weld = worst(fatigue={"uncertainty": "Reference"}, **SIMPLE)
    life = 538_778 / 1e4
    assert weld["growth_life_years"] == pytest.approx(life, rel=1e-3)
    assert weld["growth_pof"] == pytest.approx(norm.cdf(np.log10(25 / life) / 0.2), rel=0.02)
    due = life * 10 ** (0.2 * norm.ppf(0.025))
    assert weld["next_inspection_year"] == pytest.approx(due, rel=0.01)
    on_mesh = np.nanmin(result.mesh["next_inspection_year"])
    assert on_mesh == pytest.approx(weld["next_inspection_year"])


def test_an_inspection_that_found_nothing_buys_time():
    (_, before), (result, after) = worst(**SIMPLE), worst(**SIMPLE, inspections=[{"year": 8}])
    assert after["growth_pof"] < before["growth_pof"]
    assert after["next_inspection_year"] > before["next_inspection_year"] > 8
    assert result.run["details"][0]["growth"]["inspections"] == [8]


def test_a_history_grows_a_crack_as_its_histogram_does(tmp_path):
    (tmp_path / "loads.csv").write_text("time,wave\n0,0\n1,1\n2,0")
    history = {"kind": "history", "file": tmp_path / "loads.csv", "repeats": 2.5e5, "years": 25}
    columns = ["growth_life_years", "growth_pof"]
    assert worst(history)[1][columns].tolist() == pytest.approx(worst()[1][columns].tolist())


def test_bending_grows_a_crack_more_slowly_than_tension():
    def bending(name, points, normal):
        return STRESS(name, points, normal) * normal[:, 2:]

    assert worst(field=bending)[1]["growth_life_years"] > 1.3 * worst()[1]["growth_life_years"]


def test_growth_needs_a_duration():
    with pytest.raises(weldtoe.InputError, match="Give years"):
        worst(BLOCK | {"years": None})


def test_a_zone_with_a_target_beta_gets_its_allowable_range():
    zones = [{"name": "all", "kind": "side", "target_beta": 3}]
    weld = tee(length=40).assess(STRESS, zones=zones).welds.iloc[0]
    assert weld["beta"] == pytest.approx(norm.isf(weld["pof"]))
    allowed = tee(length=40).assess(uniform(yy=weld["allowable_range_mpa"] / 1.12), zones=zones)
    assert allowed.welds["beta"][0] == pytest.approx(3, abs=1e-3)
