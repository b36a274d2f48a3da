"""Results appear whole or not at all."""

import subprocess
import sys

import pytest

import weldtoe
from tests.command import run
from tests.models import tee, uniform

# Dies as if killed at the given rename, or finds the disk full at the given size of file.
FAILING_RUN = """
import os, pathlib, resource, signal, sys
import weldtoe

result, fault, limit = weldtoe.assess("study.toml"), sys.argv[1], int(sys.argv[2])
if fault == "full":
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))
    result.save("out", report=False)
for limit in range(limit):
    if child := os.fork():
        os.waitpid(child, 0)
        loaded = weldtoe.Result.load("out")
        parts = loaded.hotspots, loaded.welds, loaded.mesh.cell_data, loaded.lines.cell_data
        print(*{round(max(v for v in part["stress_range_mpa"] if v == v)) for part in parts})
        continue
    rename, calls = pathlib.Path.rename, iter(range(99))
    pathlib.Path.rename = lambda *a: os._exit(9) if next(calls) == limit else rename(*a)
    result.save("out", report=False)
    os._exit(0)
"""


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*")}


@pytest.fixture
def earlier(tmp_path):
    """The files of a first run at 56 MPa. The study beside them now gives 112 MPa."""
    run(tee().write(tmp_path, uniform(yy=50)), tmp_path / "out")
    tee().write(tmp_path, uniform(yy=100))
    return contents(tmp_path / "out")


def failing_run(folder, fault, limit):
    command = [sys.executable, "-c", FAILING_RUN, fault, str(limit)]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork and a limit on file size")
def test_a_kill_at_any_step_leaves_one_whole_run(tmp_path, earlier):
    lines = failing_run(tmp_path, "kill", 14).stdout.splitlines()
    assert lines == ["56"] * 13 + ["112"]


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork and a limit on file size")
def test_a_full_disk_leaves_the_earlier_results(tmp_path, earlier):
    assert "OSError" in failing_run(tmp_path, "full", 3000).stderr
    assert contents(tmp_path / "out") == earlier
    assert [path.name for path in (tmp_path / "out").glob(".*")] == [".weldtoe-cache"]


def test_no_stale_file_stays_and_other_files_do(tmp_path):
    path, out = tee().write(tmp_path, uniform(yy=50)), tmp_path / "out"
    run(path, out, "--parquet")
    assert (out / "welds.parquet").exists()
    (out / "notes.txt").write_text("mine")
    run(path, out)
    assert not list(out.glob("*.parquet"))
    assert (out / "notes.txt").read_text() == "mine"


def test_an_input_is_never_overwritten(tmp_path):
    path = tee().write(tmp_path, uniform(yy=50))
    path.write_text(path.read_text().replace("joint.vtu", "mesh.vtu"))
    model = (tmp_path / "joint.vtu").rename(tmp_path / "mesh.vtu").read_bytes()
    outcome = run(path, tmp_path)
    assert (outcome.exit_code, "would be overwritten" in outcome.output) == (2, True)
    with pytest.raises(weldtoe.InputError, match="would be overwritten"):
        weldtoe.assess(path).save(tmp_path, report=False)
    assert (tmp_path / "mesh.vtu").read_bytes() == model


def test_results_of_a_later_format_are_refused(tmp_path, earlier):
    record = tmp_path / "out" / "run.json"
    record.write_text(record.read_text().replace('"format_version": 1', '"format_version": 2'))
    with pytest.raises(weldtoe.InputError, match="Upgrade weldtoe"):
        weldtoe.Result.load(tmp_path / "out")
