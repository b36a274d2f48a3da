"""What users stored with a release opens, whole, in every later one."""

import json
from pathlib import Path

import pandas as pd
import pytest

import weldtoe

VERSION_1 = Path(__file__).with_name("version_1")


def test_results_of_version_1_open_and_can_be_drawn_again(tmp_path):
    result = weldtoe.Result.load(VERSION_1 / "out")
    for name in ("hotspots", "welds", "zones"):
        stored = pd.read_csv(VERSION_1 / f"out/{name}.csv").select_dtypes("number").dropna(axis=1)
        pd.testing.assert_frame_equal(
            getattr(result, name)[list(stored)], stored, check_dtype=False
        )
    assert result.run == json.loads((VERSION_1 / "out/run.json").read_text(encoding="utf-8"))
    assert result.lines.n_cells == len(result.hotspots)
    result.save(tmp_path)
    assert result.welds["weld"][0] in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_study_and_a_curve_of_version_1_give_what_they_gave():
    now, then = weldtoe.assess(VERSION_1 / "study.toml"), weldtoe.Result.load(VERSION_1 / "out")
    for name in then.hotspots.select_dtypes("number"):
        assert now.hotspots[name].tolist() == pytest.approx(then.hotspots[name].tolist(), rel=1e-3)
