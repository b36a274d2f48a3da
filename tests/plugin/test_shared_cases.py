"""The reference cases, from the command to hotspots.csv, within the tolerances that they state."""

import numpy as np
import pandas as pd
import pytest

from tests.command import run

FRAME = [f"{vector}_{axis}" for vector in ("dir", "normal") for axis in "xyz"]
EXACT = {"stress_range_mpa": 1e-3, "damage": 2e-3, "tailored_fat": 2e-3, "pof": 1e-2}


@pytest.mark.parametrize(
    ("case", "tolerances"),
    [
        ("tee", EXACT),
        ("tee-peak", EXACT),
        ("cruciform-untidy", EXACT),
        ("tee-vibration", {"crack_pof": 0.05}),
    ],
)
def test_shell_case(shared, tmp_path, case, tolerances):
    folder = shared / "cases" / case
    assert run(folder / "study.toml", tmp_path).exit_code == 0
    found, expected = pd.read_csv(tmp_path / "hotspots.csv"), pd.read_csv(folder / "expected.csv")
    assert (found["kind"] == "side").all()
    likeness = found[FRAME].to_numpy() @ expected[FRAME].to_numpy().T
    assert likeness.max(axis=1) == pytest.approx(2, abs=1e-3)
    toe = likeness.argmax(axis=1)
    assert np.bincount(toe).tolist() == [len(found) // len(expected)] * len(expected)
    for name, within in (tolerances | {"thickness_mm": 1e-6}).items():
        assert found[name].to_numpy() == pytest.approx(expected[name].to_numpy()[toe], rel=within)
