import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"


def script(name, demo, out):
    command = [sys.executable, EXAMPLES / name, demo / "hold.frd", out]
    return subprocess.run(command, capture_output=True, text=True, timeout=200)


def test_after_an_fe_run(demo, tmp_path):
    assert script("after_fe_run.py", demo, tmp_path).returncode == 3
    found, expected = (pd.read_csv(folder / "hotspots.csv") for folder in (tmp_path, demo))
    assert found["damage"].tolist() == pytest.approx(expected["damage"].tolist())


def test_zone_fat_map(opengl, demo, tmp_path):
    lines = script("zone_fat_map.py", demo, tmp_path / "map.png").stdout.splitlines()
    assert [float(line.split()[-1]) for line in lines[1:]] == [80, 63, 50]
    assert (tmp_path / "map.png").stat().st_size > 50_000


def test_hull_screening(demo, tmp_path):
    assert script("hull_screening.py", demo, tmp_path / "list.csv").returncode == 0
    shortlist = pd.read_csv(tmp_path / "list.csv")
    assert shortlist["utilisation"].min() > 0.9
    assert pd.read_csv(demo / "welds.csv")["weld"][0] in set(shortlist["weld"])
