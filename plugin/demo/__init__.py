"""The demo's CalculiX results and study, which examples/hold builds."""

import lzma
from importlib.resources import files
from os import PathLike
from pathlib import Path

from weldtoe.adapters.errors import InputError
from weldtoe.results.folder import replacing_file

_STUDY = "study.toml"
_RESULTS = ("hold.frd", "hold.inp")


def unpack(folder: str | PathLike[str]) -> Path:
    """Write the demo's results and study into `folder`, and return the study's path.

    A file that is already there is kept as it is, so an edited study is never lost.
    """
    folder = Path(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name in (*_RESULTS, _STUDY):
            if not (folder / name).exists():
                # Half a file would be kept by every later run.
                with replacing_file(folder / name) as draft:
                    draft.write_bytes(_shipped(name))
    except OSError as error:
        raise InputError(
            f"the demo cannot be written here ({error.strerror})",
            folder,
            remedy="Choose another folder",
        ) from None
    return folder / _STUDY


def is_edited(study: Path) -> bool:
    """Whether `study` differs from the one that is shipped."""
    return study.read_bytes() != _shipped(_STUDY)


def _shipped(name: str) -> bytes:
    if name in _RESULTS:
        return lzma.decompress((files(__name__) / f"{name}.xz").read_bytes())
    return (files(__name__) / name).read_bytes()
