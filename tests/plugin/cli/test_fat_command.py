import json

import pytest
from typer.testing import CliRunner

from weldtoe.cli.app import app


def fat(*arguments):
    return CliRunner().invoke(app, ["fat", *map(str, arguments)])


def test_the_default_is_the_table_of_deul_et_al():
    table = json.loads(fat("--json").stdout)
    assert table["tailored_fat"]["DNV-1"] == pytest.approx([65.0, 71.3, 77.2, 84.7, 94.7], abs=0.1)
    assert table["pof_by_dff"]["JCSS"][0] == pytest.approx(0.146, abs=1e-3)
    assert table["life_cycles"] == pytest.approx(3.661e7, rel=1e-3)
    assert "2.5 % 71.3 76.7" in " ".join(fat().stdout.split())


def test_own_curve_and_uncertainties_give_the_lectures_exercise(tmp_path):
    (curve := tmp_path / "curve.toml").write_text("slopes = [3]\nlog_a = 12.164")
    (own := tmp_path / "own.toml").write_text("global_model = { cov = 0.2 }")
    load = ("--scale", 9, "--shape", 0.9, "--cycles", 8.5e7)
    table = json.loads(fat("--curve", curve, "--uncertainty", own, *load, "--json").stdout)
    assert table["damage"] == pytest.approx(0.39335, rel=1e-4)
    assert table["pof"][str(own)] == pytest.approx(0.0076068, rel=1e-3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--pof", 2.5], "2.5 % is 0.025"),
        (["--scale", 9, "--range", 100], "Keep one"),
        (["--curve", "D"], "different standards"),
        (["--uncertainty", "DNV-9"], "unknown uncertainty set"),
        (["--shape", "nan"], "not allowed"),
        (["--curve", "EC3 90", "--scale", 0.01], "below the curve's cut-off"),
    ],
)
def test_bad_options_are_explained(arguments, message):
    result = fat(*arguments)
    assert result.exit_code == 2
    assert message in result.output
