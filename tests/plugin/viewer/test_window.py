"""`weldtoe view` on a virtual display, driven by real keys and clicks."""

import json
import os
import shutil
import subprocess
import sys
import time

import pytest

import weldtoe

pytestmark = pytest.mark.skipif(
    not (shutil.which("Xvfb") and shutil.which("xdotool")), reason="needs Xvfb and xdotool"
)

# The real command, which also tells its state, and where things are, after each redraw.
SPY = """
import json, os, sys
from weldtoe.cli.app import main
from weldtoe.viewer.window import Viewer

redraw = Viewer._redraw

def tell(viewer):
    redraw(viewer)
    chosen = viewer.selection
    worst = chosen.scene.result.welds.loc[0, ["x_mm", "y_mm", "z_mm"]].to_numpy(float)
    x, y, _ = viewer.project(worst)
    state = {
        "quantity": chosen.quantity.name, "zone": chosen.zone, "cut": chosen.cut_axis,
        "shown": len(chosen.rows()), "picked": chosen.picked,
        "points": 0 if chosen.picked is None else len(chosen.readout_points()),
        "worst_at": [round(x), round(viewer.plotter.render_window.GetSize()[1] - y)],
    }
    with open("state.new", "w") as file:
        json.dump(state, file)
    os.replace("state.new", "state.json")

Viewer._redraw = tell
main()
"""


@pytest.fixture
def display():
    reader, writer = os.pipe()
    command = ["Xvfb", "-displayfd", str(writer), "-screen", "0", "1400x850x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, pass_fds=[writer], stderr=subprocess.DEVNULL) as server:
        os.close(writer)
        with os.fdopen(reader) as number:
            environment = os.environ | {"DISPLAY": f":{number.readline().strip()}"}
        yield environment
        server.terminate()


def test_switch_filter_cut_and_pick(opengl, demo, display, tmp_path):
    def send(*words):
        subprocess.run(["xdotool", *map(str, words)], env=display, check=True, timeout=60)

    def state(condition):
        deadline, path, found = time.monotonic() + 60, tmp_path / "state.json", None
        while not (path.exists() and condition(found := json.loads(path.read_text()))):
            assert time.monotonic() < deadline and window.poll() is None, found
            time.sleep(0.05)
        return found

    result = weldtoe.Result.load(demo)
    window = subprocess.Popen([sys.executable, "-c", SPY, "view", demo], env=display, cwd=tmp_path)
    try:
        send("search", "--sync", "--onlyvisible", "--name", "weldtoe", "windowmove", 0, 0)
        send("mousemove", 700, 20, "key", "Up")
        first = state(lambda now: now["shown"] < len(result.hotspots))
        assert first["quantity"] == "utilisation"
        assert first["shown"] == (result.hotspots["utilisation"] > 0.5).sum()

        send("mousemove", *first["worst_at"], "click", 1)
        picked = state(lambda now: now["picked"] is not None)
        assert result.hotspots["weld"][picked["picked"]] == result.welds["weld"][0]
        assert picked["points"] == 1

        send("mousemove", 700, 20, "mousedown", 1, "mousemove", 800, 60, "mouseup", 1)
        send("key", "Right")
        turned = state(lambda now: now["quantity"] != "utilisation")
        assert turned["worst_at"] != first["worst_at"]

        send("key", "z")
        assert state(lambda now: now["zone"] == 0)["shown"] == result.zones["hot_spots"][0]
        send("key", "c")
        state(lambda now: now["cut"] != first["cut"])
        send("key", "q")
        assert window.wait(30) == 0
    finally:
        window.kill()
        window.wait()


def test_without_a_display_the_report_is_suggested(opengl, demo):
    environment = {key: value for key, value in os.environ.items() if "DISPLAY" not in key}
    command = [sys.executable, "-m", "weldtoe", "view", demo]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)
    assert (done.returncode, "report.html" in done.stderr) == (2, True)
