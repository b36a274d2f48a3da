import numpy as np
import pytest

import weldtoe
from examples.modelling.calculix import solve
from examples.pipe_support.analysis import solve_runs
from examples.pipe_support.structure import Resolution, build, deck
from weldtoe.figures.response_surface import draw_response_surface

QUICK = Resolution(fine=80.0, coarse=600.0, modes=4)


def test_the_surface_predicts_a_filling_level_that_calculix_solves_apart(calculix, tmp_path):
    result = weldtoe.assess(solve_runs(tmp_path, resolution=QUICK))
    assert not result.hotspots["flags"].str.contains("no-match").any()
    assert result.hotspots["crack_pof"].notna().all()
    worst = result.run["details"][0]["vibration"]
    assert len(worst["runs"]["at"]) == 25
    assert draw_response_surface(worst).axes

    solve(deck(build(85, QUICK), QUICK.modes), tmp_path / "fill85")
    more = weldtoe.assess(tmp_path / "study.toml").run["details"][0]["vibration"]["runs"]
    solved = np.array(more["range_mpa"])[np.array(more["at"])[:, 1] == 85]
    assert worst["grid"]["axes"][1][34] == 85
    assert worst["grid"]["range_mpa"][34][::10] == pytest.approx(solved, rel=0.1)
