"""Geometry and read-outs on disk, so that memory holds few cases and a rerun reads none.

An entry is a folder of plain arrays and one JSON file. It appears whole, by a rename, or not at
all.
"""

import dataclasses
import json
import re
import shutil
import tempfile
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, TypeVar, get_type_hints

import numpy as np

Record = TypeVar("Record")

_INDEX = "entry.json"
_OURS = re.compile(r"[0-9a-f]{40}(\..+)?")


@dataclasses.dataclass(frozen=True)
class Cache:
    """Dataclasses of arrays, stored in `folder` under keys from `checksums.digest`."""

    folder: Path

    def store(self, key: str, record: Any) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        staging = Path(tempfile.mkdtemp(prefix=f"{key}.", dir=self.folder))
        try:
            index = _write(record, staging, "record")
            (staging / _INDEX).write_text(json.dumps(index), encoding="utf-8")
            staging.chmod(self.folder.stat().st_mode)
            try:
                staging.rename(self.folder / key)
            except OSError:
                # Another worker may have been first, with the same content.
                if not (self.folder / key / _INDEX).is_file():
                    raise
        finally:
            shutil.rmtree(staging, ignore_errors=True)

    def load(self, key: str, kind: type[Record]) -> Record:
        """The entry, with its arrays mapped from disk: they are read where they are used."""
        entry = self.folder / key
        return _read(json.loads((entry / _INDEX).read_text(encoding="utf-8")), kind, entry)

    def array(self, key: str, field: str) -> np.ndarray:
        """One array of an entry, without the cost of opening the rest."""
        return _mapped(self.folder / key / f"record.{field}.npy")

    def find(self, key: str, kind: type[Record]) -> Record | None:
        """The entry, or None. A damaged one is removed."""
        try:
            return self.load(key, kind)
        except (OSError, ValueError, EOFError, KeyError, TypeError):
            self.discard(key)
            return None

    def discard(self, key: str) -> None:
        shutil.rmtree(self.folder / key, ignore_errors=True)

    def keep_only(self, keys: Collection[str]) -> None:
        for entry in list(self.folder.iterdir()):
            if _OURS.fullmatch(entry.name) and entry.name not in keys:
                self.discard(entry.name)


def _mapped(path: Path) -> np.ndarray:
    return np.asarray(np.load(path, "r", allow_pickle=False))


def _write(value: Any, folder: Path, name: str) -> dict[str, Any]:
    if isinstance(value, np.ndarray):
        array = value.astype(str) if value.dtype.kind in "OT" else value
        np.save(folder / f"{name}.npy", array, allow_pickle=False)
        return {"array": f"{name}.npy"}
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value)]
        return {"fields": {n: _write(getattr(value, n), folder, f"{name}.{n}") for n in names}}
    if isinstance(value, Mapping) and any(isinstance(v, np.ndarray) for v in value.values()):
        # A model may have thousands of sets: they share one file.
        sizes = {key: len(members) for key, members in value.items()}
        return {"sizes": sizes, **_write(np.concatenate(list(value.values())), folder, name)}
    return {"plain": value}


def _read(index: dict[str, Any], kind: Any, folder: Path) -> Any:
    if "fields" in index:
        hints = get_type_hints(kind)
        return kind(**{n: _read(part, hints[n], folder) for n, part in index["fields"].items()})
    if "array" not in index:
        return index["plain"]
    array = _mapped(folder / Path(index["array"]).name)
    if "sizes" not in index:
        return array
    pieces = np.split(array, np.cumsum(list(index["sizes"].values()))[:-1])
    return dict(zip(index["sizes"], pieces, strict=True))
