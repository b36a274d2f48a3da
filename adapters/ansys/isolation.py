"""Runs the reader of RST records in another process, where a crash does no harm."""

import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from weldtoe.adapters.ansys import records
from weldtoe.adapters.errors import InputError

_LEAST_SECONDS = 120
_BYTES_PER_SECOND = 200_000


def read_records(path: Path, set_index: int | None = None) -> dict[str, np.ndarray]:
    """The arrays of the model, or of one result set."""
    _require_library(path)
    remedy = "Check that the file is complete, or export the stresses as a table"
    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder, "records.npz")
        which = [] if set_index is None else [str(set_index)]
        try:
            # From the file's folder, since the library opens only ASCII paths on Windows.
            # -P keeps that folder out of the import path.
            done = subprocess.run(
                [sys.executable, "-P", records.__file__, path.name, str(target), *which],
                cwd=path.parent,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
                errors="replace",
                timeout=_LEAST_SECONDS + path.stat().st_size / _BYTES_PER_SECOND,
            )
        except subprocess.TimeoutExpired:
            raise InputError("ansys-mapdl-reader hangs on it", path, remedy=remedy) from None
        if done.returncode == records.REFUSED and done.stdout:
            cause, _, remedy = done.stdout.strip().partition("\n")
            raise InputError(cause, path, remedy=remedy)
        if done.returncode:
            detail = done.stderr.strip().rpartition("\n")[2][:200] or f"status {done.returncode}"
            raise InputError(f"ansys-mapdl-reader crashed on it ({detail})", path, remedy=remedy)
        with np.load(target, allow_pickle=False) as arrays:
            return dict(arrays)


def _require_library(path: Path) -> None:
    try:
        is_installed = find_spec(records.LIBRARY) is not None
    except ImportError:
        is_installed = False
    if not is_installed:
        remedy = 'Install it with: pip install "weldtoe[ansys]"'
        raise InputError("Ansys results need the extra 'ansys'", path, remedy=remedy)
