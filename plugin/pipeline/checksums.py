"""Checksums of input files and of settings."""

import hashlib
import json
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

import weldtoe.adapters
import weldtoe.hotspot
from weldtoe.adapters.errors import InputError

_DECK_SUFFIXES = (".inp", ".bdf", ".dat", ".nas", ".comm")


class Checksums:
    """The SHA-256 of each file that a run reads, taken once."""

    def __init__(self) -> None:
        self.by_file: dict[Path, str] = {}
        self._stamps: dict[Path, tuple[int, int]] = {}

    def of(self, path: Path) -> str:
        if path not in self.by_file:
            try:
                self._stamps[path] = _stamp(path)
                with path.open("rb") as file:
                    self.by_file[path] = hashlib.file_digest(file, "sha256").hexdigest()
            except OSError as error:
                cause = f"cannot be read ({error.strerror})"
                remedy = "Check the path; in a study it is relative to the study file"
                raise InputError(cause, path, remedy=remedy) from None
        return self.by_file[path]

    def changed_since(self) -> list[Path]:
        """The files that were written to after their checksum was taken."""
        return [p for p, stamp in self._stamps.items() if not p.exists() or _stamp(p) != stamp]

    def with_decks(self, path: Path) -> list[Any]:
        """A result file's checksum, and the input decks beside it that a reader might pick up."""
        identity: list[Any] = [path.name, self.of(path)]
        for deck in sorted(path.parent.iterdir()):
            if deck.suffix.lower() in _DECK_SUFFIXES and deck.is_file():
                is_twin = deck.stem.lower() == path.stem.lower()
                identity += [deck.name, self.of(deck) if is_twin else None]
        return identity


def _stamp(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns


def digest(*parts: Any) -> str:
    """A key that changes with any of `parts`, and with the code that reads and reads out."""
    text = json.dumps([_code_digest(), *parts], default=_plain, sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:40]


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return hashlib.sha256(np.ascontiguousarray(value).data).hexdigest()
    if hasattr(value, "model_dump"):
        return value.model_dump(mode="json")
    raise TypeError(f"no checksum for a {type(value).__name__}")


@cache
def _code_digest() -> str:
    total = hashlib.sha256()
    for module_file in (weldtoe.adapters.__file__, weldtoe.hotspot.__file__, __file__):
        for source in sorted(Path(str(module_file)).parent.rglob("*.py")):
            total.update(source.read_bytes())
    return total.hexdigest()
