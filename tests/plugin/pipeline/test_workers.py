import json
import subprocess
import sys
import time

import pandas as pd
import pytest
from distributed import Client

import weldtoe
from tests.models import linear, study, tee

RUNS = 12


@pytest.fixture(scope="module")
def many_files(tmp_path_factory):
    """A study of several files and zones, and its serial result."""
    folder, joint = tmp_path_factory.mktemp("many"), tee()
    for number in range(RUNS):
        joint.grid(wave=linear(number)).save(folder / f"load{number}.vtu")
    conditions = [
        {"range": [f"load{number}", f"load{number + 1}"], "fraction": 2 / RUNS}
        for number in range(0, RUNS, 2)
    ]
    data = study(
        model={"file": folder / "load0.vtu"},
        cases=None,
        case_series=[{"pattern": folder / "load*.vtu", "top": "wave_top", "bottom": "wave_bottom"}],
        loading={
            "kind": "weibull",
            "conditions": conditions,
            "exceedance": 1e-2,
            "shape": 1,
            "cycles": 1e8,
        },
        zones=[{"name": f"z{x}", "box": [[x, -9, -9], [x + 40, 9, 9]]} for x in range(0, 200, 40)],
    )
    return data, weldtoe.assess(data).hotspots


@pytest.fixture
def cluster(tmp_path):
    """A real scheduler on loopback with two worker processes: its address, and the workers."""
    started, address_file = [], tmp_path / "scheduler.json"

    def start(*arguments):
        command = [
            sys.executable,
            "-m",
            "dask",
            *arguments,
            "--host",
            "127.0.0.1",
            "--no-dashboard",
        ]
        command += ["--dashboard-address", "127.0.0.1:0", "--scheduler-file", address_file]
        started.append(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))

    try:
        start("scheduler", "--port", "0")
        for _ in range(2):
            start("worker", "--no-nanny", "--nthreads", "1")
        deadline = time.monotonic() + 120
        while not (address_file.exists() and address_file.read_text().endswith("}")):
            assert time.monotonic() < deadline, "the scheduler did not start"
            time.sleep(0.1)
        address = json.loads(address_file.read_text())["address"]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, started[1:]
    finally:
        for process in started:
            process.kill()
            process.wait()


def test_local_workers_give_the_serial_result(many_files):
    data, serial = many_files
    pd.testing.assert_frame_equal(
        weldtoe.assess(data, workers=2).hotspots, serial, check_exact=True
    )


def test_a_cluster_gives_the_serial_result_even_if_a_worker_is_killed(
    many_files, cluster, tmp_path
):
    (data, serial), (address, workers) = many_files, cluster
    whole = weldtoe.assess(data, scheduler=address, cache=tmp_path / "first")
    pd.testing.assert_frame_equal(whole.hotspots, serial, check_exact=True)

    def kill_midway(stage, done, total):
        if stage == "Reading result files" and done == 2:
            workers[0].kill()

    result = weldtoe.assess(
        data, scheduler=address, cache=tmp_path / "second", progress=kill_midway
    )
    assert workers[0].wait(10) != 0
    pd.testing.assert_frame_equal(result.hotspots, serial, check_exact=True)
