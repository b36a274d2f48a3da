import json

from typer.testing import CliRunner

from tests.adapters.sample import LINEAR_SHELLS, make_sample
from tests.adapters.writers.grids import as_pyvista
from tests.adapters.writers.sesam import write_sif
from weldtoe.cli.app import app


def info(*arguments):
    return CliRunner().invoke(app, ["info", *map(str, arguments)])


def test_json_lists_the_mesh_cases_sets_and_fields(tmp_path):
    path = write_sif(tmp_path, make_sample(LINEAR_SHELLS)).source
    contents = json.loads(info(path, "--json").stdout)
    assert (contents["nodes"], contents["cells"]) == (21, 6)
    assert [(case["step"], case["name"]) for case in contents["cases"]] == [(1, "LC1"), (2, "LC2")]
    assert contents["sets"] == ["DECK", "SIDE"]
    assert contents["fields"] == ["RVSTRESS"]
    assert contents["thickness"] == [8, 10, 12]


def test_text_counts_the_cases_from_one(tmp_path):
    text = info(write_sif(tmp_path, make_sample(LINEAR_SHELLS)).source).stdout
    assert "Cells    6 (3 tri3, 3 quad4)\nPlates   8 to 12 thick\nUnits    mm, MPa" in text
    assert "Cases    1: LC1\n         2: LC2" in text


def test_a_mesh_format_needs_no_units_or_thickness(tmp_path):
    as_pyvista(make_sample())[0].save(path := tmp_path / "model.vtu")
    result = info(path)
    assert result.exit_code == 0
    assert "name the fields in the study" in result.stdout
    assert "top0, bottom0" in result.stdout


def test_names_cannot_steer_the_terminal(tmp_path):
    path = write_sif(tmp_path, make_sample(LINEAR_SHELLS)).source
    path.write_text(path.read_text().replace("LC1", "\x1b]0;LC\a"))
    assert "1: ?]0;LC?" in info(path).stdout


def test_a_bad_file_exits_with_two_and_one_message(tmp_path):
    (path := tmp_path / "job.frd").write_text("    1C\n")
    result = info(path)
    assert result.exit_code == 2
    assert "job.frd" in result.output
    assert "cut short" in result.output
