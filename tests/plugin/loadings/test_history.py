import json
import tracemalloc

import numpy as np
import pytest
import rainflow

import weldtoe
from tests import command
from tests.models import study, tee, uniform
from weldtoe.loadings.history import HistorySection
from weldtoe.reliability.curves.catalogue import sn_curve

ASTM = np.array([-2, 1, -3, 5, -1, 3, -4, 4, -2])
CASES = {name: {"top": f"{name}_top", "bottom": f"{name}_bottom"} for name in "ab"}


def miner(series):
    ranges, counts = np.array(rainflow.count_cycles(series)).T
    knee = 90 * 0.2 ** (1 / 3)
    return np.sum(counts / 1e7 * (ranges / knee) ** np.where(ranges > knee, 3, 5))


def write(folder, **columns):
    time = np.arange(len(next(iter(columns.values()))))
    values = np.column_stack([time, *columns.values()])
    np.savetxt(folder / "loads.csv", values, delimiter=",", header=",".join(["time", *columns]))
    (folder / "loads.csv").write_text((folder / "loads.csv").read_text().removeprefix("# "))
    return folder / "loads.csv"


def on_flange(a, b, cases=CASES, **loading):
    data = study(cases=cases, loading={"kind": "history", **loading})
    spots = weldtoe.assess(data, mesh=tee(length=40).grid(a=a, b=b)).hotspots
    return spots[spots["thickness_mm"] == 20].iloc[0]


def test_one_case_with_the_astm_example(tmp_path):
    spot = on_flange(uniform(yy=10), uniform(), file=write(tmp_path, a=ASTM), repeats=1000)
    assert spot["damage"] == pytest.approx(1000 * miner(11.2 * ASTM))
    assert spot[["stress_range_mpa", "cycles"]].tolist() == pytest.approx([100.8, 4000])
    assert "life_years" not in spot


def test_cases_are_added_before_they_are_counted(tmp_path):
    a, b = np.random.default_rng(0).normal(size=(2, 500))
    spot = on_flange(uniform(yy=20), uniform(yy=-15), file=write(tmp_path, b=b, a=a), years=2)
    repeats = 2 * 0.85 * 31.557e6 / 499
    assert spot["damage"] == pytest.approx(repeats * miner(1.12 * (20 * a - 15 * b)))
    assert spot["life_years"] == pytest.approx(2 / spot["damage"])


@pytest.mark.parametrize("stress", [{"yy": 20, "xy": 15}, {"xx": 30, "yy": -8, "xy": 9}])
def test_proportional_stress_is_counted_at_its_effective_range(tmp_path, stress):
    series = np.random.default_rng(1).normal(size=300)
    field = uniform(**stress)
    one = on_flange(field, field, file=write(tmp_path, a=series))
    two = on_flange(field, field, file=write(tmp_path, a=series / 4, b=3 * series / 4))
    assert two["damage"] == pytest.approx(one["damage"])


def test_other_stress_is_counted_in_its_worst_direction(tmp_path):
    a, b = np.random.default_rng(2).normal(size=(2, 200))
    spot = on_flange(uniform(yy=30, xx=5), uniform(xy=22, xx=12), file=write(tmp_path, a=a, b=b))
    across, along, shear = 1.12 * np.array([30 * a, 5 * a + 12 * b, 22 * b])
    scan = [
        miner(series)
        for c, s in zip(*(f(np.linspace(0, np.pi, 361)) for f in (np.cos, np.sin)), strict=True)
        for series in (
            across * c + 0.9 * shear * s,
            0.9 * (across * c * c + along * s * s + 2 * shear * s * c),
        )
    ]
    assert spot["damage"] == pytest.approx(max(scan), rel=1e-3)


def test_transient_steps_are_taken_in_the_order_of_their_times():
    order = {"a": 0.0, "c": 0.2, "b": 0.1, "d": 0.3}
    cases = {name: CASES["ab"[name in "bd"]] | {"at": {"time": t}} for name, t in order.items()}
    spot = on_flange(uniform(yy=-20), uniform(yy=80), cases, repeats=10, residue="closed")
    assert spot["damage"] == pytest.approx(20 / 2e6 * (112 / 90) ** 3)


def test_memory_does_not_grow_with_hot_spots_times_samples(tmp_path):
    a, b = np.random.default_rng(3).normal(size=(2, 50_000))
    section = HistorySection(kind="history", file=write(tmp_path, a=a, b=b))
    assert section.prepare({"a": {}, "b": {}}).block_size * 50_000 < 2e6
    data, peaks = study(cases=CASES, loading=section.model_dump(), report={"worst": 0}), []
    for length in (200, 800):
        grid = tee(length=length).grid(a=uniform(yy=9), b=uniform(yy=5))
        tracemalloc.start()
        weldtoe.assess(data, mesh=grid)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.3 * peaks[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,a,c\n0,1,1\n1,2,2", "'c' is no case of the study.*a, b"),
        ("time,a\n0,1\n2,2\n1,0", "line 4, column 'time': '1' is earlier"),
        ("time,a\n0,1\n1,nan\n2,0", "line 3, column 'a'"),
        ("time,a\n0,1\n1,1", "no factor ever changes"),
        ("0,1\n1,2", "this is no history"),
    ],
)
def test_bad_tables(tmp_path, text, message):
    (tmp_path / "loads.csv").write_text(text)
    with pytest.raises(weldtoe.InputError, match=f"loads.csv: .*{message}"):
        on_flange(uniform(), uniform(), file=tmp_path / "loads.csv")


def test_remarks_and_clock_times_are_passed_over(tmp_path):
    (tmp_path / "loads.csv").write_text("Uhrzeit;A;Remarks\n12:00;0;start\n12:01;1,5;\n12:02;0;")
    spot = on_flange(uniform(yy=50), uniform(), file=tmp_path / "loads.csv", repeats=7)
    assert spot[["stress_range_mpa", "cycles"]].tolist() == pytest.approx([84, 7])


def test_a_measured_series_needs_no_mesh(tmp_path):
    path, cycles = write(tmp_path, gauge=20 * ASTM), tmp_path / "cycles.csv"
    options = "--repeats", 1e5, "--scf", 1.5, "--counted", cycles, "--json"
    answer = json.loads(command.weldtoe("damage", path, *options).output)
    assert answer["damage"] == pytest.approx(1e5 * miner(30 * ASTM))
    assert answer["life_years"] == pytest.approx(8e5 / 31.557e6 / answer["damage"])
    assert answer["required_fat"] > sn_curve("FAT90").fat > answer["tailored_fat"]
    assert np.loadtxt(cycles, delimiter=",", skiprows=1)[:, 2].sum() == 4
    assert command.weldtoe("damage", path, "--counted", path).exit_code == 2


def test_a_measured_histogram(tmp_path):
    (path := tmp_path / "blocks.txt").write_text("Stress range (MPa);Cycles\n90;1 000 000\n180;1e5")
    assert "damage                0.9\n" in command.weldtoe("damage", path).output
    path.write_text("time,one,two\n0,1,2\n1,2,1")
    assert "--column" in command.weldtoe("damage", path).output
