import json

import numpy as np
import pytest

from tests.command import weldtoe
from tests.models import tee, uniform
from tests.reliability.fitting.test_fits import limited


def write(path, tests, header="stress_range_mpa,cycles,runout"):
    rows = zip(tests.stress_range, tests.cycles.round(), tests.runout.astype(int), strict=True)
    path.write_text("\n".join([header, *(f"{s:g},{n:.0f},{r}" for s, n, r in rows)]))
    return path


def answer(*arguments):
    return json.loads(weldtoe("fit", *arguments, "--json").stdout)


@pytest.mark.parametrize(
    "options", [["linear"], ["linear", "--censored"], ["rflm"], ["life", "--stress-range", 140]]
)
def test_a_saved_curve_brings_its_own_scatter_to_the_mesh(tmp_path, options):
    tests, curve, plot = (
        write(tmp_path / "t.csv", limited(0)),
        tmp_path / "c.toml",
        tmp_path / "p.png",
    )
    fat = answer(tests, "--model", *options, "--curve", curve, "--plot", plot)["curve"]["fat"]
    assert plot.read_bytes().startswith(b"\x89PNG")
    assert "format_version = 1" in curve.read_text()
    loading = {"kind": "histogram", "range": "wave", "blocks": [{"cycles": 2e6}]}
    fatigue = {"curve": str(curve), "uncertainty": "Reference"}
    weld = tee(length=40).assess(uniform(yy=fat / 1.12), loading=loading, fatigue=fatigue).welds
    assert (weld["damage"][0], weld["pof"][0]) == pytest.approx((1, 0.025), rel=1e-3)
    assert "Design curve for a study" in weldtoe("fit", tests, "--model", *options).output


def test_the_laminate_panel_in_cycles(shared):
    found = answer(shared / "files/sn_data/LaminatePanel.csv", "--model", "rflm")
    keys = ["beta0", "beta1", "sigma", "mu_limit", "sigma_limit", "log_likelihood"]
    expected = [37.180, 5.100, 0.289, 5.366, 0.031, -86.221]
    assert [found[key] for key in keys] == pytest.approx(expected, abs=5e-3)
    assert any("fall short of the design curve" in warning for warning in found["warnings"])


def test_runouts_are_found_with_or_without_a_column(shared):
    marked, plain = (
        answer(shared / f"files/sn_data/fatigue-data-{name}.csv") for name in ("fractures", "plain")
    )
    assert (marked["runouts"], marked["log_a"]) == (8, plain["log_a"])
    assert any("No column marks the run-outs" in warning for warning in plain["warnings"])


def test_an_amplitude_is_doubled(tmp_path):
    ranges = answer(write(tmp_path / "a.csv", limited(0)))
    amplitudes = answer(write(tmp_path / "b.csv", limited(0), "Stress amplitude,Cycles,Runout"))
    assert amplitudes["log_a"] - ranges["log_a"] == pytest.approx(3 * np.log10(2))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("range,cycles\n100,1e5\n100,2e5", [], "2 failure(s) cannot identify"),
        ("range,cycles\n100,1e5\n-1,2e5", [], "line 3"),
        ("range,cycles\n100,1e5\n200,2e5", ["--model", "life"], "--stress-range: 100, 200"),
        ("range,cycles\n100,1e5", ["--form", "sev"], "an option of --model rflm"),
    ],
)
def test_bad_input(tmp_path, text, options, message):
    (tmp_path / "t.csv").write_text(text)
    outcome = weldtoe("fit", tmp_path / "t.csv", *options)
    assert (outcome.exit_code, message in outcome.output) == (2, True)
