"""One cantilever, solved by Sestra, CalculiX and Code_Aster: 3 m long, under 51.13 kN/m."""

import numpy as np
import pandas as pd
import pytest
import tomli_w

from tests.command import run
from tests.models import study

INERTIA = 2 * 180 * 13.5 * 200**2 + 8.6 * 400**3 / 12
PLATES = {f"elMyBeam_e{n}_top_fl_sh": 0.0135 for n in (1, 2, 4, 5)} | {"elMyBeam_e3_web_sh": 0.0086}
FILES = {
    "sesam/STATIC_SHELL_CANTILEVER_SESAMR1.SIF": (1, {}),
    "calculix_frd/static_shell_cantilever_calculix.frd": (2, {}),
    "med/static_shell_cantilever_code_aster.rmed": (1, {"thickness": PLATES}),
}


def test_flange_toes_at_mid_span_match_beam_theory_and_each_other(shared, tmp_path):
    found = []
    for name, (step, keys) in FILES.items():
        model = {"file": str(shared / "files" / name), "length_unit": "m", "stress_unit": "Pa"}
        data = study(cases={"wave": {"step": step}}) | {"model": model | keys}
        (tmp_path / "study.toml").write_text(tomli_w.dumps(data), encoding="utf-8")
        assert run(tmp_path / "study.toml", tmp_path / "out").exit_code == 0
        spots = pd.read_csv(tmp_path / "out/hotspots.csv")
        spots = spots.query("thickness_mm > 10 and 1400 < x_mm < 1600").sort_values("x_mm")
        moment = 51.13 * (3000 - spots["x_mm"].to_numpy()) ** 2 / 2
        # The toes are on the flanges' inner faces, and the stress runs along the weld.
        theory = 1.12 * 0.9 * moment * (200 - 13.5 / 2) / INERTIA
        assert len(spots) == 8
        assert spots["stress_range_mpa"].to_numpy() == pytest.approx(theory, rel=0.1)
        found.append(spots["stress_range_mpa"].mean())
    # CalculiX is the highest: its reduced-integration shells hold no plate bending.
    assert np.ptp(found) < 0.1 * np.mean(found)
