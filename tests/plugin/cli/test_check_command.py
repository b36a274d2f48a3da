import json

import pytest

from weldtoe.adapters.errors import InputError
from weldtoe.cli.check import check

KSI = 6.894757293
INTERCEPT = 'intercept = { distribution = "lognormal", mean = 4.47e11, cov = 0.44 }'
CLASS_B = f"""
slope = 4
cycles = 1e5
target_beta = 3
stress_unit = "ksi"

[variables]
stress_range = {{ distribution = "lognormal", mean = 27.54, cov = 0.1 }}
miner = {{ distribution = "lognormal", mean = 1.0, cov = 0.48 }}
{INTERCEPT}
stress_factor = {{ distribution = "normal", mean = 1.0, cov = 0.1 }}
"""


@pytest.fixture
def run(tmp_path, capsys):
    def run(changes, as_json=True):
        text = CLASS_B
        for old, new in changes.items():
            assert old in text
            text = text.replace(old, new)
        path = tmp_path / "detail.toml"
        path.write_text(text)
        check(path, as_json)
        printed = capsys.readouterr().out
        return json.loads(printed) if as_json else printed

    return run


def test_ayyubs_class_b(run):
    answer = run({})
    assert answer["beta"] == pytest.approx(2.263, abs=5e-4)
    assert answer["pof"] == pytest.approx(0.0118, abs=5e-5)
    assert answer["partial_factors"] == pytest.approx(
        {"miner": 0.421, "intercept": 0.478, "stress_factor": 1.130, "stress_range": 1.151},
        abs=5e-4,
    )
    assert answer["passed"] is False
    assert answer["warnings"] == []


def test_the_design_stress_range_is_in_the_files_unit(run):
    named = {"slope = 4": 'detail = "munse 5"', INTERCEPT: "", "beta = 3": "beta = 2.5"}
    in_ksi = run({**named, "27.54": "6.96"})
    in_mpa = run({**named, "27.54": str(6.96 * KSI), 'stress_unit = "ksi"': ""})
    assert in_ksi["design_stress_range"] == pytest.approx(14.104, abs=1e-3)
    assert in_mpa["design_stress_range"] == pytest.approx(14.104 * KSI, rel=1e-4)
    assert (in_ksi["beta"], in_mpa["beta"]) == pytest.approx((5.641, 5.641), abs=5e-4)
    assert in_mpa["passed"] is True


def test_the_text_gives_the_verdict(run):
    text = run({}, as_json=False)
    assert "2.263 (target 3)" in text
    assert "FAILED" in text


def test_what_cannot_be_computed_is_null_and_explained(run):
    changes = {'"lognormal", mean = 1.0': '"normal", mean = 1.0'}
    answer = run(changes)
    assert answer["design_stress_range"] is None
    assert answer["passed"] is False
    assert "make it lognormal" in answer["warnings"][0]
    assert "not computed" in run(changes, as_json=False)


def test_a_logarithm_given_as_the_intercept_gets_a_warning(run):
    assert "not log A" in run({"4.47e11": "11.65"})["warnings"][-1]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"slope = 4": ""}, "slope: this key is missing"),
        ({INTERCEPT: ""}, "variables.intercept: this key is missing"),
        ({"slope = 4": 'detail = "BS7608 B"'}, "variables.intercept: BS7608 B sets this already"),
        ({"slope = 4": 'detail = "Q"'}, "line 2, detail: unknown detail"),
        ({"miner =": "minner ="}, "Did you mean 'miner'"),
        ({"cycles = 1e5": "cycles = 0"}, "cycles: 0 is not allowed"),
        ({'"normal", mean = 1.0': '"normal", mean = -1.0'}, "stress_factor: the mean must be"),
        ({", cov = 0.48": ""}, "miner: The lognormal distribution takes"),
        ({"cov = 0.1 ": "cov = 0 ", "0.48": "0", "0.44": "0"}, "nothing is random"),
    ],
)
def test_bad_input_names_the_place_and_the_cause(run, changes, message):
    with pytest.raises(InputError, match=message):
        run(changes)
