"""The variables of a netCDF file, classic or HDF5."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from weldtoe.adapters.damage import reading
from weldtoe.adapters.errors import InputError

_MOST_COMPRESSION = 1000
# netCDF fills what was never written with 9.97e36.
_NEVER_WRITTEN = 9e36


class Variables:
    """Arrays by name. What is read is a copy, so that the file can be closed."""

    def __init__(self, variables: Any, file_size: int) -> None:
        self._variables = variables
        self._most_values = _MOST_COMPRESSION * file_size

    def __contains__(self, name: str) -> bool:
        return name in self._variables

    def read(self, name: str, *index: int) -> np.ndarray:
        """The whole variable, or the part at the leading `index`."""
        if np.prod(self._variables[name].shape[len(index) :], dtype=float) > self._most_values:
            raise ValueError(f"{name} claims more values than the file can hold")
        values = np.array(self._variables[name][index or slice(None)])
        if values.dtype.kind == "f":
            return np.where(np.abs(values) < _NEVER_WRITTEN, values.astype(float), np.nan)
        return values.astype(np.int64) if values.dtype.kind in "iu" else values

    def names(self, name: str) -> list[str]:
        """The rows of a character variable; none if it is absent."""
        return [_text(row.tobytes()) for row in self.read(name)] if name in self else []

    def attribute(self, name: str, key: str) -> str:
        if hasattr(self._variables[name], "attrs"):
            return _text(self._variables[name].attrs[key])
        return _text(getattr(self._variables[name], key, b""))


@contextmanager
def open_variables(path: Path) -> Iterator[Variables]:
    with path.open("rb") as stream:
        mark = stream.read(4)
    if mark == b"CDF\x05":
        remedy = "Convert it with: nccopy -k nc4 IN OUT"
        raise InputError("netCDF's CDF-5 variant is not read", path, remedy=remedy)
    with reading(path, "Exodus II"):
        if mark.startswith(b"CDF"):
            from scipy.io import netcdf_file

            # Made in two steps so that it is closed here even if its header is damaged. Closing
            # warns while an error still refers to an array.
            with path.open("rb") as stream:
                classic: Any = netcdf_file.__new__(netcdf_file)
                try:
                    classic.__init__(stream, mmap=True)
                    yield Variables(classic.variables, path.stat().st_size)
                finally:
                    with warnings.catch_warnings():
                        warnings.simplefilter("ignore", RuntimeWarning)
                        classic.close()
        else:
            import h5py

            with h5py.File(path, "r") as file:
                yield Variables(file, path.stat().st_size)


def _text(value: bytes | str) -> str:
    text = value.decode(errors="replace") if isinstance(value, bytes) else value
    return text.partition("\0")[0].strip()
