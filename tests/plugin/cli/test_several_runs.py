import pandas as pd

from tests.command import run, weldtoe
from tests.models import X, Y, Z, build, flat, tee, uniform


def ribs(places):
    plates = [flat("plate", -100 * Y, 200 * X, 500 * Y, 20, 20)]
    plates += [flat(f"rib{y}", y * Y, 200 * X, 80 * Z, 20, 12) for y in places]
    return build(plates)


def by_rib(**levels):
    return lambda name, points, normal: uniform(zz=levels.get(name, 0))(name, points, normal)


def test_several_studies_are_ranked_and_a_bad_one_stops_none(tmp_path):
    levels = {"mild": 20, "broken": 50, "severe": 90}
    paths = [tee().write(tmp_path / name, uniform(yy=level)) for name, level in levels.items()]
    (tmp_path / "broken" / "joint.vtu").write_text("")
    outcome = weldtoe("run", *paths, "--out", tmp_path / "out", "--no-report")
    assert outcome.exit_code == 2
    assert "2 of 3 studies ran" in outcome.output
    summary = pd.read_csv(tmp_path / "out" / "summary.csv")
    assert summary["study"].tolist() == ["severe", "mild", "broken"]
    assert summary["verdict"].tolist() == ["fail", "pass", "not run"]
    assert (tmp_path / "out" / "severe" / "welds.csv").exists()
    sound = [paths[0], paths[2], "--out", tmp_path / "out", "--no-report"]
    assert weldtoe("run", *sound).exit_code == 0
    assert weldtoe("run", *sound, "--check").exit_code == 3


def test_compare(tmp_path):
    before = (
        ribs([0, 60, 120, 180, 240]),
        by_rib(rib0=30, rib60=60, rib120=30, rib180=30, rib240=60),
    )
    after = (
        ribs([0, 60, 120, 240, 340]),
        by_rib(rib0=60, rib60=30, rib120=30, rib240=float("nan"), rib340=9),
    )
    run(before[0].write(tmp_path / "a", before[1]), tmp_path / "before")
    renamed = {"rename": [{"name": "middle", "near": [50, 120, 0]}]}
    run(after[0].write(tmp_path / "b", after[1], welds=renamed), tmp_path / "after")
    folders = tmp_path / "before", tmp_path / "after"
    outcome = weldtoe("compare", *folders, "--out", tmp_path / "changes.csv")
    assert "2 worse, 1 new, 1 gone, 1 better, 1 same" in outcome.output
    table = pd.read_csv(tmp_path / "changes.csv").set_index("weld")
    assert table["change"].to_dict() == {
        **{"W_100_0_0": "worse", "W_100_240_0": "worse", "W_100_340_0": "new"},
        **{"W_100_180_0": "gone", "W_100_60_0": "better", "middle": "same"},
    }
    assert weldtoe("compare", *folders, "--out", folders[0] / "welds.csv").exit_code == 2
    assert weldtoe("compare", tmp_path / "a", folders[1]).exit_code == 2
