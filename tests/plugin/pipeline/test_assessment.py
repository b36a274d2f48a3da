import json
import subprocess
import sys
from dataclasses import replace

import meshio
import numpy as np
import pandas as pd
import pytest
import pyvista as pv
from scipy.special import gamma, gammainc, gammaincc

import weldtoe
from tests.command import run
from tests.models import X, Y, Z, build, flat, gusset, linear, study, tee, uniform

LOW = uniform(yy=10, zz=10)
NUMBERS = ["stress_range_mpa", "damage", "pof", "tailored_fat", "required_fat", "utilisation"]


def test_damage_by_hand():
    row = tee().assess(uniform(yy=50)).welds.iloc[0]
    scale, knee = 56 / np.log(100), 90 * 0.2 ** (1 / 3)
    upper = (scale / knee) ** 3 * gamma(4) * gammaincc(4, knee / scale)
    lower = (scale / knee) ** 5 * gamma(6) * gammainc(6, knee / scale)
    assert row["stress_range_mpa"] == pytest.approx(56)
    assert row["damage"] == pytest.approx(10 * (upper + lower), rel=1e-3)
    assert row["utilisation"] == pytest.approx(row["required_fat"] / row["tailored_fat"])


def test_the_files_of_a_run(tmp_path):
    outcome = run(gusset().write(tmp_path, linear()), out := tmp_path / "out")
    assert outcome.exit_code == 0
    assert "Weld roots are not assessed" in outcome.output
    assert {path.name for path in out.glob("[!.]*")} == {
        *("hotspots.csv", "welds.csv", "zones.csv", "mesh.vtu", "lines.vtp", "run.json")
    }
    hotspots, welds = pd.read_csv(out / "hotspots.csv"), pd.read_csv(out / "welds.csv")
    assert set(hotspots) <= set(welds)
    assert welds["utilisation"][0] == hotspots["utilisation"].max()
    mesh = pv.read(out / "mesh.vtu")
    worst = hotspots.groupby("element")["utilisation"].max()
    assert mesh["utilisation"][worst.index - mesh["element_id"][0]] == pytest.approx(worst)
    assert np.isfinite(mesh["utilisation"]).sum() == len(worst)
    assert set(NUMBERS) <= set(meshio.read(out / "mesh.vtu").cell_data)
    record = json.loads((out / "run.json").read_text("utf-8"))
    assert (record["format_version"], record["counts"]["hot_spots"]) == (1, 52)
    assert set(record["checksums"]) == {
        str(tmp_path / name) for name in ("study.toml", "joint.vtu")
    }
    assert record["study"]["hotspot"]["method"] == "dnv-b"


def test_a_saved_result_loads_whole(tmp_path):
    result = gusset().assess(linear(), zones=[{"name": "=1+1", "kind": "end"}])
    result.save(tmp_path, report=False, parquet=True)
    loaded = weldtoe.Result.load(tmp_path)
    for name in ("hotspots", "welds", "zones"):
        pd.testing.assert_frame_equal(getattr(loaded, name), getattr(result, name), False)
        pd.testing.assert_frame_equal(
            pd.read_parquet(tmp_path / f"{name}.parquet"), getattr(result, name), False
        )
    assert "'=1+1" in pd.read_csv(tmp_path / "zones.csv")["zone"].tolist()


@pytest.mark.parametrize(
    ("length", "mm", "stress", "mpa"), [("m", 1000, "Pa", 1e-6), ("in", 25.4, "ksi", 6.894757293)]
)
def test_units_change_nothing(length, mm, stress, mpa):
    joint = gusset(20, cell="tri3", jitter=0.2)
    grid = joint.grid(wave=linear())
    grid.points = grid.points / mm
    grid["thickness"], grid["wave_top"] = grid["thickness"] / mm, grid["wave_top"] / mpa
    grid["wave_bottom"] = grid["wave_bottom"] / mpa
    other = weldtoe.assess(study(model={"length_unit": length, "stress_unit": stress}), mesh=grid)
    pd.testing.assert_frame_equal(other.hotspots, joint.assess(linear()).hotspots, rtol=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_utilisation_is_at_most_one_exactly_where_pof_meets_the_target(seed):
    target = 10 ** np.random.default_rng(seed).uniform(-5, -0.5)

    def field(name, points, normal):
        return np.outer(10 + 0.05 * points[:, 0], [0, 1, 1, 0, 0, 0])

    table = tee(length=2000).assess(field, fatigue={"target_pof": target}).hotspots
    assert (table["utilisation"] <= 1).tolist() == (table["pof"] <= target).tolist()
    assert (table["utilisation"] <= 1).tolist() == (table["verdict"] == "pass").tolist()
    assert 0 < (table["utilisation"] <= 1).mean() < 1


def test_a_range_is_a_difference_and_a_complex_case_is_an_amplitude():
    fields = {"hog": uniform(yy=70), "sag": uniform(yy=20), "run": uniform(yy=15 + 20j)}
    cases = {name: {"top": f"{name}_top", "bottom": f"{name}_bottom"} for name in ("hog", "sag")}
    cases["run"] = {face: [f"run_{face}", f"run_{face}_imag"] for face in ("top", "bottom")}
    for names in (["hog", "sag"], ["sag", "hog"], ["run"]):
        result = weldtoe.assess(
            study(cases=cases, loading={"range": names}), mesh=tee().grid(**fields)
        )
        assert result.welds["stress_range_mpa"][0] == pytest.approx(56)


def test_the_last_zone_wins_and_overrides():
    zones = [
        {
            "name": "fore",
            "box": [[100, -9, -9], [200, 9, 9]],
            "target_pof": 0.001,
            "method": "dnv-a",
        },
        {"name": "tip", "box": [[180, -9, -9], [200, 9, 9]], "fatigue": {"curve": "FAT71"}},
    ]
    result = tee().assess(uniform(yy=50, zz=50), zones=zones)
    by_zone = result.hotspots.groupby("zone")
    assert by_zone.size().to_dict() == {"default": 20, "fore": 16, "tip": 4}
    ranges = by_zone["stress_range_mpa"].max().to_dict()
    assert ranges == pytest.approx({"default": 56, "fore": 50, "tip": 56})
    assert result.zones["target_pof"].tolist() == [0.025, 0.001, 0.025]
    assert result.zones["fat_class"].tolist() == [63, 50, 56]


def test_a_missing_stress_is_empty_and_never_passes(tmp_path):
    path = tee().write(tmp_path, LOW)
    assert run(path, tmp_path / "out", "--check").exit_code == 0
    grid = pv.read(tmp_path / "joint.vtu")
    grid["wave_top"][[0, 5]] = [[np.nan], [np.inf]]  # at the weld, and far from it
    grid.save(tmp_path / "joint.vtu")
    outcome = run(path, tmp_path / "out", "--check")
    assert outcome.exit_code == 3
    assert "1 hot spots could not be assessed" in outcome.output
    result = weldtoe.Result.load(tmp_path / "out")
    empty = result.hotspots.query("flags == 'no-stress'")
    assert len(empty) == 1
    assert empty[NUMBERS].isna().all(axis=None)
    assert result.welds["verdict"].tolist() == ["not assessed"]


def test_a_huge_placeholder_is_no_stress():
    assert set(tee().assess(uniform(yy=3e38, zz=3e38)).hotspots["flags"]) == {"no-stress"}


def test_one_empty_side_of_a_weld_end_is_reported():
    def field(name, points, normal):
        lost = np.linalg.norm(points - [70, 10, 0], axis=1) < 1
        return np.where(lost[:, None], np.nan, uniform(xx=10)(name, points, normal))

    ends = gusset(20).assess(field).hotspots.query("kind == 'end'")
    assert ends["verdict"].tolist() == ["pass", "not assessed"]


@pytest.mark.parametrize(
    ("size", "field", "tables", "status"),
    [
        (20, LOW, {}, 0),
        (20, uniform(yy=80), {}, 3),
        (20, uniform(yy=35), {}, 0),
        (20, uniform(yy=35), {"fatigue": {"dff": 10}}, 3),
        (40, LOW, {}, 3),
        (40, LOW, {"check": {"accept": ["coarse-mesh"]}}, 0),
        (40, LOW, {"hotspot": {"screening": {"tee": 1.5}}}, 0),
    ],
)
def test_check(tmp_path, size, field, tables, status):
    path = tee(size).write(tmp_path, field, **tables)
    assert run(path, tmp_path / "out", "--check").exit_code == status
    assert run(path, tmp_path / "out").exit_code == 0


@pytest.mark.parametrize(
    ("field", "tables", "count"),
    [
        (uniform(yy=50), {}, 20),
        (uniform(xx=50), {}, 0),
        (uniform(yy=50), {"hotspot": {"plain_joint_factor": 1.3}}, 0),
        (uniform(yy=50), {"fatigue": {"scf": 1.2}}, 0),
    ],
)
def test_plain_joint(field, tables, count):
    assert (tee().assess(field, **tables).hotspots["flags"] == "plain-joint").sum() == count


def test_warnings():
    assert not tee().assess(linear()).warnings
    assert "holds no plate bending" in tee().assess(LOW).warnings[0]
    assert "far above yield" in tee().assess(uniform(yy=5e7)).warnings[-1]
    assert "FAT 100" in tee().assess(linear(), fatigue={"curve": "FAT125"}).warnings[0]
    assert "length_unit" in tee().assess(linear(), model={"length_unit": "m"}).warnings[0]
    loose = flat("loose", 50 * Y + 7 * X, 100 * X, 60 * Z, 20, 8)
    assert "without sharing" in gusset(more=[loose]).assess(linear()).warnings[0]


def test_beams_are_counted():
    grid = tee().grid(wave=linear())
    cells = np.append(grid.cells, [2, 0, 1, 2, 1, 2])
    both = pv.UnstructuredGrid(
        cells, np.append(grid.celltypes, [pv.CellType.LINE] * 2), grid.points
    )
    for name, values in grid.cell_data.items():
        both.cell_data[name] = np.concatenate([values, values[:2]])
    assert "were not assessed: 2 beam" in weldtoe.assess(study(), mesh=both).warnings[-1]


def test_a_series_of_cases_by_pattern_or_table(tmp_path):
    joint = build([flat(n, 0 * X, 40 * X, 60 * d, 20, 20) for n, d in (("a", Y), ("b", Z))])
    for level in (10, 60):
        joint.grid(wave=uniform(yy=level)).save(tmp_path / f"load{level}.vtu")
    (tmp_path / "cases.csv").write_text("Name;File\nload10;load10.vtu\nload60;load60.vtu\n")
    for source in ({"pattern": tmp_path / "load{level}.vtu"}, {"table": tmp_path / "cases.csv"}):
        data = study(
            model={"file": tmp_path / "load10.vtu"},
            cases=None,
            case_series=[{"top": "wave_top", "bottom": "wave_bottom", **source}],
            loading={"range": ["load60", "load10"]},
        )
        assert weldtoe.assess(data).welds["stress_range_mpa"][0] == pytest.approx(56)


def test_further_welds_can_be_described():
    joint = gusset(more=[flat("rib", 70 * Y - 160 * X, 320 * X, 40 * Z, 10, 10)])
    report = {"worst": 0, "welds": ["W_0_70_*"]}
    assert [d["weld"] for d in joint.assess(LOW, report=report).run["details"]] == ["W_0_70_0"]


def test_a_model_far_from_the_origin_in_single_precision():
    joint = gusset(20).shuffled(4)
    points = (joint.mesh.points + np.array([2.5e5, 2e4, 2e4])).astype(np.float32).astype(float)
    moved = replace(joint, mesh=replace(joint.mesh, points=points))
    near, far = (j.assess(uniform(xx=50, yy=20)).hotspots for j in (joint, moved))
    assert np.sort(far["stress_range_mpa"]) == pytest.approx(
        np.sort(near["stress_range_mpa"]), 2e-3
    )


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import weldtoe.cli.app", "numpy pydantic rich.console"),
        ("import weldtoe.reliability.engine", "vtkmodules pandas"),
        ("import weldtoe; weldtoe.assess('study.toml')", "numba scipy.stats scipy.optimize jinja2"),
    ],
)
def test_only_what_is_needed_is_imported(tmp_path, code, unwanted):
    tee().write(tmp_path, LOW)
    command = [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"]
    loaded = subprocess.run(
        command, cwd=tmp_path, capture_output=True, text=True, check=True
    ).stdout
    assert not set(unwanted.split()) & set(loaded.split())
