"""Bad input exits with 2 and one message: the file, the place, the cause and the remedy."""

import re

import numpy as np
import pytest

import weldtoe
from tests.command import run
from tests.models import X, Y, build, flat, linear, tee

STUDY = """\
[model]
file = "joint.vtu"
length_unit = "mm"
stress_unit = "MPa"
thickness = "thickness"

[cases.wave]
top = "wave_top"
bottom = "wave_bottom"

[loading]
kind = "weibull"
range = ["wave"]
exceedance = 1e-2
shape = 1.0
cycles = 1e8

[fatigue]
curve = "FAT90"
uncertainty = "DNV-1"
target_pof = 0.025
"""
LAST = "target_pof = 0.025"


@pytest.fixture
def folder(tmp_path):
    tee().write(tmp_path, linear())
    return tmp_path


def refusal(folder, text):
    (folder / "study.toml").write_text(text, encoding="utf-8")
    outcome = run(folder / "study.toml", folder / "out")
    assert outcome.exit_code == 2
    (message,) = [line for line in outcome.output.splitlines() if not line.startswith("[")]
    assert not list(folder.glob("out/[!.]*"))
    return message


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("target_pof", "targt_pof", "study.toml: line 21, fatigue.targt_pof: .*mean 'target_pof'"),
        ("[fatigue]", "[fatige]", "line 18, fatige: unknown key. Did you mean 'fatigue'"),
        ('length_unit = "mm"', "", "length_unit.*mm"),
        ('"MPa"', '"Mpa"', "line 4, model.stress_unit: .*Did you mean 'MPa'"),
        ("0.025", "2.5", "line 21, .*between 0 and 1"),
        ("0.025", "0,025", "line 21.*decimal point"),
        ("0.025", "nan", "line 21, .*not allowed"),
        ("1e8", "1e300", "line 16, loading.cycles: 1e.300 is not allowed"),
        ("1e8", "true", "line 16, loading.cycles: true is not allowed"),
        ('"wave_top"', '"wav_top"', "joint.vtu: case 'wave'.*'wave_top'.*wave_bottom"),
        ('["wave"]', '["waves"]', "study.toml: .*waves.*Did you mean 'wave'"),
        ("FAT90", "FAT", "line 19, fatigue.curve: .*Choose from"),
        ('"weibull"', '"weibul"', "line 12, loading.kind: .*Did you mean 'weibull'"),
        ("joint.vtu", "none.vtu", "none.vtu: .*relative to the study"),
        ('"joint.vtu"', r'"C:\models\joint.vtu"', "line 2.*forward slashes"),
        ('thickness = "thickness"', "", "thickness"),
        (LAST, LAST + '\n[[zones]]\nname = "z"\nset = "DECK"', "line 24, .*no set 'DECK'"),
        (
            LAST,
            LAST + '\n[[zones]]\nname = "z"\nbox = [[0,5,5],[9,9,9]]',
            "line 22, .*matches no hot",
        ),
        (LAST, LAST + '\n[[zones]]\nname = "z"', "line 22, .*selects no hot spots"),
        (LAST, LAST + '\n[[zones]]\nname = "z"\nkind = "side"\ndf = 3', "line 25, .*mean 'dff'"),
        (LAST, LAST + '\n[[welds.exclude]]\njoint = "tee"', "excludes .*hot spots"),
        ("[model]", "format_version = 2\n[model]", "line 1, .*Upgrade weldtoe"),
    ],
)
def test_a_fault_in_the_study(folder, old, new, expected):
    assert re.search(expected, refusal(folder, STUDY.replace(old, new)))


@pytest.mark.parametrize(("kept", "expected"), [(0, "empty"), (0.6, "cut short")])
def test_a_truncated_result_file(folder, kept, expected):
    content = (folder / "joint.vtu").read_bytes()
    (folder / "joint.vtu").write_bytes(content[: int(kept * len(content))])
    assert re.search(f"joint.vtu: .*{expected}", refusal(folder, STUDY))


def test_a_case_on_another_mesh(folder):
    tee(length=220).grid(wave=linear()).save(folder / "other.vtu")
    text = STUDY.replace("[cases.wave]", '[cases.wave]\nfile = "other.vtu"')
    assert "other.vtu: case 'wave' is on another mesh" in refusal(folder, text)


def test_a_model_with_no_welds(folder):
    build([flat("plate", 0 * X, 100 * X, 100 * Y, 20, 10)]).write(folder, linear())
    assert "joint.vtu: the model has no welds" in refusal(folder, STUDY)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_study_saved_by_notepad_in_any_folder(tmp_path, encoding):
    folder = tmp_path / "Skrog 船体 [rev 2]"
    path = tee().write(folder, linear())
    text = STUDY + '[[zones]]\nname = "Bunn på skrog"\nkind = "side"\n'
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert run(path, folder / "résultats").exit_code == 0
    assert weldtoe.Result.load(folder / "résultats").zones["zone"].tolist() == ["Bunn på skrog"]


def test_a_mutated_study_gives_a_result_or_a_clear_error(folder):
    random, outcomes = np.random.default_rng(0), set()
    values = ["0", "-1", "1e308", "1e-308", '""', "[]", "{}", "[1, 2]", '"wave"', "inf", "9" * 400]
    lines = STUDY.splitlines()
    for _ in range(150):
        changed, row = lines.copy(), random.integers(len(lines))
        key, equals, _ = lines[row].partition("=")
        changed[row] = f"{key}= {random.choice(values)}" if equals else ""
        (folder / "study.toml").write_text("\n".join(changed), encoding="utf-8")
        outcomes.add(run(folder / "study.toml", folder / "out").exit_code)
    assert outcomes == {0, 2}
