import os

import pandas as pd
import pytest

import weldtoe
from tests.models import study, tee, uniform
from weldtoe.adapters import Model


@pytest.fixture
def files(tmp_path):
    for name, level in (("hog", 60), ("sag", 10)):
        tee().grid(wave=uniform(yy=level)).save(tmp_path / f"{name}.vtu", compression=None)
    return tmp_path


@pytest.fixture
def reads(monkeypatch):
    """The stems of the files whose stresses have been read."""
    names, read = [], Model.read

    def counted(self, **choice):
        names.append(self.path.stem)
        return read(self, **choice)

    monkeypatch.setattr(Model, "read", counted)
    return names


def assess(folder, cached=True, model=(), progress=None, **tables):
    fields = {"top": "wave_top", "bottom": "wave_bottom"}
    cases = {name: {"file": folder / f"{name}.vtu", **fields} for name in ("hog", "sag")}
    model = {"file": folder / "hog.vtu", **dict(model)}
    data = study(model=model, cases=cases, loading={"range": ["hog", "sag"]}, **tables)
    return weldtoe.assess(
        data, cache=folder / "cache" if cached else None, progress=progress
    ).hotspots


@pytest.mark.parametrize(
    ("change", "read_again"),
    [
        ({"fatigue": {"target_pof": 0.001, "curve": "FAT71", "scf": 1.2}}, []),
        ({"zones": [{"name": "fore", "box": [[100, -9, -9], [200, 9, 9]], "dff": 3}]}, []),
        ({"hotspot": {"alpha": 0.8}}, []),
        ({"hotspot": {"method": "dnv-a"}}, ["hog", "sag"]),
        ({"model": {"stress_unit": "ksi"}}, ["hog", "sag"]),
        ({"welds": {"exclude": [{"box": [[100, -9, -9], [200, 9, 9]]}]}}, ["hog", "sag"]),
    ],
)
def test_results_are_read_again_only_if_the_read_out_changes(files, reads, change, read_again):
    assess(files)
    reads.clear()
    rerun = assess(files, **change)
    assert reads == read_again
    pd.testing.assert_frame_equal(rerun, assess(files, cached=False, **change))


def test_a_file_changed_under_the_same_size_and_date_is_read_again(files, reads):
    assess(files)
    before = (files / "sag.vtu").stat()
    tee().grid(wave=uniform(yy=20)).save(files / "sag.vtu", compression=None)
    os.utime(files / "sag.vtu", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert (files / "sag.vtu").stat().st_size == before.st_size
    reads.clear()
    assert assess(files)["stress_range_mpa"].max() == pytest.approx(1.12 * 40)
    assert reads == ["sag"]


def test_an_interrupted_run_resumes(files, reads):
    def interrupt(stage, done, total):
        if reads:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        assess(files, progress=interrupt)
    assert reads == ["hog"]
    assert assess(files)["stress_range_mpa"].max() == pytest.approx(56)
    assert reads == ["hog", "sag"]


@pytest.mark.parametrize("pattern", ["*/*.surface.npy", "*/*.points.npy", "*/entry.json"])
def test_a_damaged_cache_is_rebuilt(files, pattern):
    first = assess(files)
    for path in (files / "cache").glob(pattern):
        path.write_bytes(path.read_bytes()[:-20])
    pd.testing.assert_frame_equal(assess(files), first)
