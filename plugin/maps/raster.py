"""Triangles to pixels, by OpenGL in a process of its own: without OpenGL, VTK may crash."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from weldtoe.adapters.errors import InputError

_SCRIPT = Path(__file__).with_name("raster_process.py")
_PATIENCE_S = 300
_REMEDY = {
    "win32": "Install the graphics driver, or Mesa (osmesa.dll on the PATH)",
    "darwin": "Run it from a logged-in desktop session",
}.get(
    sys.platform,
    "Install OSMesa: `apt install libosmesa6` on Debian and Ubuntu, "
    "`dnf install mesa-libOSMesa` on Fedora and RHEL",
)


class NoOpenGLError(InputError):
    """Nothing can be rendered on this machine."""

    def __init__(self) -> None:
        super().__init__("there is no working OpenGL", remedy=_REMEDY)


def rasterise(
    points: np.ndarray, triangles: np.ndarray, width: int, height: int
) -> tuple[np.ndarray, np.ndarray]:
    """(height, width) the nearest triangle or -1, and its depth or -inf. Row 0 is the lowest.

    `points` are (n, 3) in pixels: to the right, upwards and towards the eye.
    """
    image = _run(points, triangles, width, height)
    return image["triangle"], image["depth"]


def can_open_window() -> bool:
    """Whether VTK finds a display. Raises `NoOpenGLError` where it cannot render at all."""
    window = str(_run(np.eye(3) * 8, np.array([[0, 1, 2]]), 8, 8)["window"])
    return "EGL" not in window and "OSOpenGL" not in window


def _run(points: np.ndarray, triangles: np.ndarray, *size: int) -> dict[str, np.ndarray]:
    with TemporaryDirectory() as folder:
        scene, image = Path(folder, "scene.npz"), Path(folder, "image.npz")
        np.savez(scene, points=points.astype(np.float32), triangles=triangles, size=size)
        command = [sys.executable, "-P", str(_SCRIPT), str(scene), str(image)]
        try:
            subprocess.run(command, capture_output=True, timeout=_PATIENCE_S, check=True)
        except subprocess.SubprocessError as error:
            raise NoOpenGLError from error
        with np.load(image) as arrays:
            return dict(arrays)
