import re
import tomllib
from dataclasses import replace

import pandas as pd
import pytest
from typer.testing import CliRunner

from tests.models import tee, uniform
from weldtoe.adapters import ResultFile, Step
from weldtoe.cli.app import app
from weldtoe.study.draft import draft_study


def weldtoe(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def with_units(study):
    text = study.read_text(encoding="utf-8")
    text = text.replace('# length_unit = ""', 'length_unit = "mm"')
    study.write_text(text.replace('# stress_unit = ""', 'stress_unit = "MPa"'), encoding="utf-8")


def ranges_from(study):
    done = weldtoe("run", study, "--out", study.parent / "out", "--no-report")
    assert done.exit_code == 0, done.output
    return pd.read_csv(study.parent / "out/hotspots.csv").query("kind == 'side'").stress_range_mpa


def test_units_are_left_to_the_user_and_nothing_is_overwritten(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tee().grid(hog=uniform(yy=60, zz=60), sag=uniform(yy=-40, zz=-40)).save("hold 1.vtu")
    assert "length_unit, stress_unit" in weldtoe("init", "hold 1.vtu").output
    study = tmp_path / "study.toml"
    written = tomllib.loads(study.read_text(encoding="utf-8"))
    assert written["model"] == {"file": "hold 1.vtu", "thickness": "thickness"}
    assert written["cases"]["sag"] == {"top": "sag_top", "bottom": "sag_bottom"}
    refused = weldtoe("run", study, "--out", "out")
    assert refused.exit_code == 2 and "length_unit" in refused.output

    with_units(study)
    before = study.read_bytes()
    assert weldtoe("init", "hold 1.vtu").exit_code == 2 and study.read_bytes() == before
    assert ranges_from(study).to_numpy() == pytest.approx(112)


def test_real_and_imaginary_fields_are_paired(tmp_path):
    tee().grid(run=uniform(yy=30 + 40j, zz=30 + 40j)).save(tmp_path / "a.vtu")
    weldtoe("init", tmp_path / "a.vtu", "--out", tmp_path / "studies/a.toml")
    with_units(tmp_path / "studies/a.toml")
    assert ranges_from(tmp_path / "studies/a.toml").to_numpy() == pytest.approx(112)


def test_any_name_stays_valid_toml():
    names = ['a"b', "c\\d", "e\n[model]", "f.g h", "\x7f\x00", "船 #1", "{x}"]
    mesh = replace(tee().mesh, element_sets={name: [0] for name in names})
    file = ResultFile(None, replace(mesh, thickness=mesh.thickness * float("nan")))
    file.steps, file.notes = [Step(name) for name in names], names
    text = draft_study(file, names[2]).text
    assert tomllib.loads(text)["model"] == {"file": names[2]}
    text = re.sub(r"(?m)^# (thickness\..*)", r"\1 12", text)
    filled = tomllib.loads(re.sub(r"(?m)^# (?=\[\[zones|name =|set =)", "", text))
    assert list(filled["model"]["thickness"]) == [zone["set"] for zone in filled["zones"]] == names
    assert [case["step"] for case in filled["cases"].values()] == [1, 2, 3, 4, 5, 6, 7]
