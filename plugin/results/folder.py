"""The output folder, whose results are replaced all at once or not at all.

New files are written to a hidden folder first. Then the old ones move aside, run.json first, and
the new ones move in, run.json last. So a folder with a run.json holds one whole run, and a swap
that was cut short is undone by whoever opens the folder next.
"""

import json
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from weldtoe.adapters.errors import InputError

FORMAT_VERSION = 1
TABLES = ("hotspots", "welds", "zones")
RECORD = "run.json"
CACHE = ".weldtoe-cache"
MAPS = {
    "tailored_fat": "fat_map.png",
    "utilisation": "utilisation_map.png",
    "required_fat": "required_fat_map.png",
    "life_years": "life_map.png",
    "pof": "pof_map.png",
    "crack_pof": "crack_pof_map.png",
}

_OUTPUTS = (
    *(f"{table}.{suffix}" for table in TABLES for suffix in ("csv", "parquet")),
    *("mesh.vtu", "lines.vtp", "report.html", *MAPS.values(), RECORD),
)
_NEW = ".weldtoe-new-"
_OLD = ".weldtoe-old"
_INCOMING = "incoming.json"


def refuse_overwriting(
    folder: Path, inputs: Iterable[Path], names: Iterable[str] = _OUTPUTS
) -> None:
    """Raise `InputError` if the results could not go into `folder`, or would replace an input."""
    if folder.exists() and not folder.is_dir():
        raise InputError("this is a file, not a folder", folder, remedy="Choose another output")
    outputs = [folder / name for name in names if (folder / name).exists()]
    for source in (path for path in inputs if outputs and path.exists()):
        if any(output.samefile(source) for output in outputs):
            cause = "this input would be overwritten by the results"
            raise InputError(cause, source, remedy="Choose another output folder")
    for output in outputs:
        if output.is_dir():
            raise InputError("a folder is in the way of a result", output, remedy="Move it")


@contextmanager
def replacing(folder: Path, inputs: Iterable[Path]) -> Iterator[Path]:
    """Gives an empty folder to write into. Its files then replace the results in `folder`."""
    refuse_overwriting(folder, inputs)
    folder.mkdir(parents=True, exist_ok=True)
    _undo_swap(folder)
    for leftover in folder.glob(f"{_NEW}*"):
        shutil.rmtree(leftover, ignore_errors=True)
    staging = Path(tempfile.mkdtemp(prefix=_NEW, dir=folder))
    try:
        yield staging
        _swap(staging, folder)
    finally:
        _undo_swap(folder)
        shutil.rmtree(staging, ignore_errors=True)


@contextmanager
def replacing_file(path: Path) -> Iterator[Path]:
    """Gives a path to write to. Once that is done, the file takes the place of `path`."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=_NEW, dir=path.parent) as staging:
        yield Path(staging, path.name)
        Path(staging, path.name).replace(path)


def write_record(run: dict[str, Any], staging: Path) -> None:
    """Write run.json, which lists the files beside it."""
    files = [name for name in _OUTPUTS if (staging / name).exists()]
    text = json.dumps(run | {"files": files}, indent=1, ensure_ascii=False, allow_nan=False)
    (staging / RECORD).write_text(text + "\n", encoding="utf-8")


def read_record(folder: Path) -> dict[str, Any]:
    _undo_swap(folder)
    path, remedy = folder / RECORD, "Give the folder that `weldtoe run --out` wrote"
    try:
        run = json.loads(path.read_text(encoding="utf-8"))
        stored = run["format_version"]
    except (FileNotFoundError, NotADirectoryError):
        raise InputError("there are no results here", folder, remedy=remedy) from None
    except (ValueError, KeyError, TypeError):
        raise InputError("this is not the record of a run", path, remedy=remedy) from None
    if stored != FORMAT_VERSION:
        cause = f"this weldtoe reads results of version {FORMAT_VERSION}, not {stored}"
        raise InputError(cause, path, "format_version", "Upgrade weldtoe")
    return run


def _swap(staging: Path, folder: Path) -> None:
    incoming = [name for name in _OUTPUTS if (staging / name).exists()]
    for name in incoming:
        with (staging / name).open("rb+") as file:
            os.fsync(file.fileno())
    try:
        earlier = read_record(folder).get("files", [])
    except InputError:
        earlier = []
    old = folder / _OLD
    old.mkdir()
    for name in reversed(_OUTPUTS):
        if (name in incoming or name in earlier) and (folder / name).exists():
            (folder / name).rename(old / name)
    (staging / _INCOMING).write_text(json.dumps(incoming), encoding="utf-8")
    (staging / _INCOMING).rename(old / _INCOMING)
    for name in incoming:
        (staging / name).rename(folder / name)


def _undo_swap(folder: Path) -> None:
    """Bring back the earlier results unless the swap came to its end, and clear up."""
    old = folder / _OLD
    if not old.is_dir():
        return
    if not (folder / RECORD).exists():
        if (old / _INCOMING).exists():
            for name in set(json.loads((old / _INCOMING).read_text("utf-8"))) & set(_OUTPUTS):
                (folder / name).unlink(missing_ok=True)
            (old / _INCOMING).unlink()
        for name in _OUTPUTS:
            if (old / name).exists():
                (old / name).rename(folder / name)
    shutil.rmtree(old)
